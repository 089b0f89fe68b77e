/* The embedded interpreter: its memory, its errors, and how it is stopped. */
#include <lualib.h>

#include "command/output.h"
#include "script/binding.h"

static const char SCRIPT_KEY = 0;

enum { RESERVE = 1 << 16 };

static void *allocate(void *env, void *block, size_t old_size, size_t size)
{
    if (size) {
        void *resized = mem_resize(env, block, size, 1);
        return resized || !block || size > old_size ? resized : block;
    }
    mem_free(block);
    return NULL;
}

struct script *script_of(lua_State *lua)
{
    lua_rawgetp(lua, LUA_REGISTRYINDEX, &SCRIPT_KEY);
    struct script *script = lua_touserdata(lua, -1);
    lua_pop(lua, 1);
    return script;
}

void script_register(lua_State *lua, struct script *script)
{
    lua_pushlightuserdata(lua, script);
    lua_rawsetp(lua, LUA_REGISTRYINDEX, &SCRIPT_KEY);
}

bool find_user_code(lua_State *lua, lua_Debug *frame)
{
    for (int level = 0; lua_getstack(lua, level, frame); level++)
        if (lua_getinfo(lua, "Sl", frame) && frame->currentline > 0 &&
            !starts_with(frame->source, OWN_CHUNK))
            return true;
    return false;
}

int raise_status(lua_State *lua, weir_status status)
{
    lua_Debug frame;
    const char *message = env_error(&script_of(lua)->bench->env, status);
    if (find_user_code(lua, &frame) && *frame.source == '@')
        lua_pushfstring(lua, "%s:%d: %s", frame.source + 1, frame.currentline, message);
    else
        lua_pushstring(lua, message);
    return lua_error(lua);
}

/* An error that is no string has no place yet. */
static int describe_error(lua_State *lua)
{
    lua_Debug frame;
    if (lua_type(lua, 1) == LUA_TSTRING) return 1;
    const char *message = luaL_tolstring(lua, 1, NULL);
    if (find_user_code(lua, &frame))
        lua_pushfstring(lua, "%s:%d: %s", frame.short_src, frame.currentline, message);
    return 1;
}

weir_status script_protect(struct script *script, lua_CFunction function, void *context)
{
    static const char FIRST_LINE[] = "prompt:1: ";
    lua_State *lua = script->lua;
    struct env *env = &script->bench->env;
    const int top = lua_gettop(lua);
    if (!lua_checkstack(lua, 4)) return WEIR_NO_MEMORY;
    lua_pushcfunction(lua, describe_error);
    lua_pushcfunction(lua, function);
    lua_pushlightuserdata(lua, context);
    const int outcome = lua_pcall(lua, 1, 0, top + 1);
    const char *message =
        outcome != LUA_OK && lua_type(lua, -1) == LUA_TSTRING ? lua_tostring(lua, -1) : "";
    if (outcome != LUA_OK)
        env_set_error(env, "%s",
                      message + (starts_with(message, FIRST_LINE) ? strlen(FIRST_LINE) : 0));
    lua_settop(lua, top);
    if (!script->reserve && lua_getallocf(lua, NULL) == allocate && mem_would_fit(env, 4 * RESERVE))
        script->reserve = mem_resize(env, NULL, RESERVE, 1);
    if (outcome == LUA_OK) return WEIR_OK;
    if (atomic_load(&env->interrupted)) return WEIR_INTERRUPTED;
    if (outcome != LUA_ERRMEM) return WEIR_INVALID;
    lua_gc(lua, LUA_GCCOLLECT);
    if (!mem_would_fit(env, RESERVE)) {
        mem_free(script->reserve);
        script->reserve = NULL;
    }
    return fail(env,
                "Lua is out of memory (the cap is %s); let go of large values, or raise the cap "
                "with --max-memory or `set max-memory`",
                BYTES(env->max_memory));
}

weir_status script_call_user(struct script *script, lua_CFunction function, void *context)
{
    script->bench->lua_depth++;
    const weir_status status = script_protect(script, function, context);
    script->bench->lua_depth--;
    return status;
}

enum { COROUTINE_PATIENCE = 10000 };

/* It fires at every instruction until the interruption is dealt with, so pcall cannot swallow it.
 */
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
    if (lua_isthread(lua, -1) || !lua_getupvalue(lua, -1, 1)) lua_pushvalue(lua, -1);
    if (lua_isthread(lua, -1))
        lua_sethook(lua_tothread(lua, -1), stop_if_interrupted, LUA_MASKCOUNT, COROUTINE_PATIENCE);
    lua_pop(lua, 1);
    return 1;
}

static void watch_coroutines(lua_State *lua, const char *maker)
{
    lua_getglobal(lua, "coroutine");
    lua_getfield(lua, -1, maker);
    lua_pushcclosure(lua, make_watched_coroutine, 1);
    lua_setfield(lua, -2, maker);
    lua_pop(lua, 1);
}

/* Lua's `warn` gives a message in pieces. One that is just "@off" or "@on" is a switch. */
static void hear_warning(void *context, const char *piece, int continues)
{
    struct script *script = context;
    const size_t used = strlen(script->warning);

    if (!used && !continues && *piece == '@') {
        if (!strcmp(piece, "@on") || !strcmp(piece, "@off"))
            script->mutes_warnings = piece[2] == 'f';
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
    *script = (struct script){ bench, lua_newstate(allocate, &bench->env) };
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
