/* The state of an algorithm that is written in Lua, as a figure. lua/portray.lua chooses its words.
 */
#include "script/algorithm/scripted.h"
#include "summary/exhibit/figures.h"

struct portrait {
    const struct summary *summary;
    const struct focus *focus;
    struct exhibit *exhibit;
};

static void add_to_set(lua_State *lua, const char *label)
{
    lua_pushboolean(lua, true);
    lua_setfield(lua, -2, label);
}

static void push_labels_in_focus(lua_State *lua, const struct portrait *portrait)
{
    const struct edge *update = portrait->focus->update;

    lua_newtable(lua);
    EACH (x, &portrait->focus->vertices) add_to_set(lua, NAME(portrait->summary, *x));
    if (!update) return;

    add_to_set(lua, NAME(portrait->summary, update->u));
    add_to_set(lua, NAME(portrait->summary, update->v));
}

/* The row is on top of the stack. */
static void add_row(lua_State *lua, struct exhibit *exhibit)
{
    const int row = lua_gettop(lua);

    FIGURE_ROW(exhibit, TONE_PLAIN, "%s", string_field(lua, row, "head"));
    for (lua_Integer i = 1; lua_rawgeti(lua, row, i) == LUA_TTABLE; i++) {
        const bool is_lit = lua_getfield(lua, row + 1, "lit") != LUA_TNIL;

        FIGURE_CELL(exhibit, is_lit ? TONE_LIT : TONE_PLAIN, "%s",
                    string_field(lua, row + 1, "text"));
        lua_settop(lua, row);
    }
}

static int call_portray(lua_State *lua)
{
    const struct portrait *portrait = lua_touserdata(lua, 1);

    push_from_module(lua, "weir.portray", "rows");
    lua_rawgetp(lua, LUA_REGISTRYINDEX, portrait->summary);
    push_labels_in_focus(lua, portrait);
    lua_pushinteger(lua, (lua_Integer)portrait->focus->most);
    lua_call(lua, 3, 1);

    const int rows = lua_gettop(lua);
    FIGURE(portrait->exhibit, FIGURE_LISTS, "Its state");
    for (lua_Integer i = 1; lua_rawgeti(lua, rows, i) == LUA_TTABLE; i++) {
        add_row(lua, portrait->exhibit);
        lua_settop(lua, rows);
    }
    return 0;
}

weir_status scripted_inspect(struct summary *self, const struct focus *focus,
                             struct exhibit *exhibit)
{
    TRY(exhibit_edges(self, focus, exhibit));
    return script_protect(scripted_of(self)->script, call_portray,
                          &(struct portrait){ self, focus, exhibit });
}
