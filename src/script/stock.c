/* The entry point for a stock Lua interpreter, which gets a workbench of its own. */
#include "command/handlers/catalog.h"
#include "script/binding.h"

struct hosted {
    struct workbench bench;
    struct script script;
};

static int close_hosted(lua_State *lua)
{
    workbench_free(&((struct hosted *)lua_touserdata(lua, 1))->bench);
    return 0;
}

WEIR_API int luaopen_weir(lua_State *lua);

int luaopen_weir(lua_State *lua)
{
    luaL_checkversion(lua);
    if (script_of(lua))
        return luaL_error(lua, "weir is loaded already, and cannot be loaded twice");

    /* It stays in the registry, and is closed with the interpreter. */
    struct hosted *hosted = lua_newuserdatauv(lua, sizeof *hosted, 0);
    workbench_init(&hosted->bench);
    lua_createtable(lua, 0, 1);
    lua_pushcfunction(lua, close_hosted);
    lua_setfield(lua, -2, "__gc");
    lua_setmetatable(lua, -2);
    lua_rawsetp(lua, LUA_REGISTRYINDEX, hosted);

    lua_rawgeti(lua, LUA_REGISTRYINDEX, LUA_RIDX_MAINTHREAD);
    hosted->script = (struct script){ &hosted->bench, lua_tothread(lua, -1) };
    hosted->bench.script = &hosted->script;

    if (workbench_open(&hosted->bench) != WEIR_OK) return luaL_error(lua, "not enough memory");
    return open_module(lua, &hosted->script);
}
