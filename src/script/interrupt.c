/* Stopping Lua code at Ctrl-C. */
#include "script/binding.h"

enum { COROUTINE_PATIENCE = 10000 };

/* It fires at each instruction until the interruption is over, so pcall cannot swallow it. */
static void stop_if_interrupted(lua_State *lua, lua_Debug *frame)
{
    const bool asked = atomic_load(&script_of(lua)->bench->env.interrupted);
    (void)frame;
    lua_sethook(lua, stop_if_interrupted, LUA_MASKCOUNT, asked ? 1 : COROUTINE_PATIENCE);
    if (asked) raise_status(lua, WEIR_INTERRUPTED);
}

void script_interrupt(struct workbench *bench)
{
    atomic_store(&bench->env.interrupted, true);
    if (bench->script) lua_sethook(bench->script->lua, stop_if_interrupted, LUA_MASKCOUNT, 1);
}

void script_resume(struct workbench *bench)
{
    if (bench->script) lua_sethook(bench->script->lua, NULL, 0, 0);
    atomic_store(&bench->env.interrupted, false);
}

/* A signal handler can reach only the main thread, so each coroutine keeps watch for itself. */
static int make_watched_coroutine(lua_State *lua)
{
    luaL_checktype(lua, 1, LUA_TFUNCTION);
    lua_pushvalue(lua, lua_upvalueindex(1));
    lua_pushvalue(lua, 1);
    lua_call(lua, 1, 1);

    /* `create` gives the thread, and `wrap` a function that has it as its upvalue. */
    if (lua_isthread(lua, -1) || !lua_getupvalue(lua, -1, 1)) lua_pushvalue(lua, -1);
    if (lua_isthread(lua, -1))
        lua_sethook(lua_tothread(lua, -1), stop_if_interrupted, LUA_MASKCOUNT, COROUTINE_PATIENCE);
    lua_pop(lua, 1);
    return 1;
}

void watch_coroutines(lua_State *lua, const char *maker)
{
    lua_getglobal(lua, "coroutine");
    lua_getfield(lua, -1, maker);
    lua_pushcclosure(lua, make_watched_coroutine, 1);
    lua_setfield(lua, -2, maker);
    lua_pop(lua, 1);
}
