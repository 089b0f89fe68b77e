/* Starting and closing the embedded interpreter. */
#include <lualib.h>

#include "command/output.h"
#include "script/binding.h"

/* Lua's `warn` gives a message in pieces. One that is just "@off" or "@on" is a switch. */
static void hear_warning(void *context, const char *piece, int continues)
{
    struct script *script = context;
    const size_t used = strlen(script->warning);

    if (!used && !continues && *piece == '@') {
        if (!strcmp(piece, "@on") || !strcmp(piece, "@off"))
            script->mutes_warnings = !strcmp(piece, "@off");
        return;
    }

    snprintf(script->warning + used, sizeof script->warning - used, "%s", piece);
    if (continues) return;
    if (!script->mutes_warnings) warn(&script->bench->env, "%s", script->warning);
    script->warning[0] = '\0';
}

struct start {
    struct script *script;
    char *const *arguments;
    int count;
};

static int start_interpreter(lua_State *lua)
{
    const struct start *start = lua_touserdata(lua, 1);

    luaL_openlibs(lua);
    watch_coroutines(lua, "create");
    watch_coroutines(lua, "wrap");

    lua_createtable(lua, start->count, 1);
    for (int i = 0; i < start->count; i++) {
        lua_pushstring(lua, start->arguments[i]);
        lua_rawseti(lua, -2, i + 1);
    }
    lua_setglobal(lua, "arg");

    open_module(lua, start->script);
    push_from_module(lua, "weir.embedded", "furnish");
    lua_call(lua, 0, 0);
    return 0;
}

weir_status script_open(struct workbench *bench, char *const *arguments, int count)
{
    struct script *script;
    TRY(ALLOC(&bench->env, script, 1));

    *script = (struct script){ bench, lua_newstate(script_allocate, &bench->env) };
    if (!script->lua) {
        mem_free(script);
        return WEIR_NO_MEMORY;
    }

    bench->script = script;
    lua_setwarnf(script->lua, hear_warning, script);
    return script_protect(script, start_interpreter, &(struct start){ script, arguments, count });
}

void script_close(struct workbench *bench)
{
    struct script *script = bench->script;
    if (!script) return;

    lua_close(script->lua);
    bench->script = NULL;
    mem_free(script->reserve);
    mem_free(script);
}
