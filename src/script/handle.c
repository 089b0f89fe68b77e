/* A session as a Lua value. */
#include "script/binding.h"

#define HANDLE "weir.session"

struct handle {
    struct workbench *bench;
    uint64_t id;
    char name[NAME_SIZE];
};

void push_handle(lua_State *lua, const struct seat *seat)
{
    struct handle *handle = lua_newuserdatauv(lua, sizeof *handle, 0);

    handle->bench = script_of(lua)->bench;
    handle->id = seat->id;
    memcpy(handle->name, seat->session->name, NAME_SIZE);
    luaL_setmetatable(lua, HANDLE);
}

struct seat *to_seat(lua_State *lua, int index)
{
    const struct handle *handle = luaL_testudata(lua, index, HANDLE);
    if (!handle) return NULL;

    struct workbench *bench = handle->bench;
    struct seat *seat = seat_with_id(bench, handle->id);
    if (!seat)
        raise_status(lua, fail(&bench->env,
                               "the session %s has been dropped, so its handle is of no more use",
                               handle->name));
    return seat;
}

/* The table of methods, which lua/weir.lua fills as they are needed, is the upvalue. */
static int index_handle(lua_State *lua)
{
    if (lua_rawequal(lua, 2, lua_upvalueindex(2)))
        lua_pushstring(lua, ((const struct handle *)luaL_checkudata(lua, 1, HANDLE))->name);
    else
        lua_gettable(lua, lua_upvalueindex(1));
    return 1;
}

static int describe_handle(lua_State *lua)
{
    const struct handle *handle = luaL_checkudata(lua, 1, HANDLE);
    lua_pushfstring(lua, "session %s%s", handle->name,
                    seat_with_id(script_of(lua)->bench, handle->id) ? "" : " (dropped)");
    return 1;
}

static int compare_handles(lua_State *lua)
{
    const struct handle *a = luaL_testudata(lua, 1, HANDLE), *b = luaL_testudata(lua, 2, HANDLE);
    lua_pushboolean(lua, a && b && a->id == b->id);
    return 1;
}

void open_handles(lua_State *lua)
{
    static const luaL_Reg events[] = { { "__tostring", describe_handle },
                                       { "__eq", compare_handles },
                                       { 0 } };

    luaL_newmetatable(lua, HANDLE);
    luaL_setfuncs(lua, events, 0);

    luaL_getsubtable(lua, -2, "methods");
    lua_pushliteral(lua, "name");
    lua_pushcclosure(lua, index_handle, 2);
    lua_setfield(lua, -2, "__index");
    lua_pop(lua, 1);
}
