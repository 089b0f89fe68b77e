/* Calling between C and Lua: memory, errors and their places. */
#include "script/binding.h"

static const char SCRIPT_KEY = 0;

enum { RESERVE = 1 << 16 };

void *script_allocate(void *env, void *block, size_t old_size, size_t size)
{
    if (!size) {
        mem_free(block);
        return NULL;
    }

    /* Lua counts on shrinking to work, so the block then stays as large as it was. */
    void *resized = mem_resize(env, block, size, 1);
    const bool shrinks = block && size <= old_size;
    return !resized && shrinks ? block : resized;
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

/* Takes the message from the top of the stack. The place of a single typed line says nothing. */
static void take_error(lua_State *lua, struct env *env)
{
    static const char FIRST_LINE[] = "prompt:1: ";
    const char *message = lua_type(lua, -1) == LUA_TSTRING ? lua_tostring(lua, -1) : "";

    if (starts_with(message, FIRST_LINE)) message += strlen(FIRST_LINE);
    env_set_error(env, "%s", message);
}

static void refill_reserve(struct script *script)
{
    struct env *env = &script->bench->env;
    const bool is_counted = lua_getallocf(script->lua, NULL) == script_allocate;

    if (!script->reserve && is_counted && mem_would_fit(env, 4 * RESERVE))
        script->reserve = mem_resize(env, NULL, RESERVE, 1);
}

static weir_status recover_memory(struct script *script)
{
    struct env *env = &script->bench->env;

    lua_gc(script->lua, LUA_GCCOLLECT);
    if (!mem_would_fit(env, RESERVE)) {
        mem_free(script->reserve);
        script->reserve = NULL;
    }
    return fail(env,
                "Lua is out of memory (the cap is %s); let go of large values, or raise the cap "
                "with --max-memory or `set max-memory`",
                BYTES(env->max_memory));
}

weir_status script_protect(struct script *script, lua_CFunction function, void *context)
{
    lua_State *lua = script->lua;
    struct env *env = &script->bench->env;
    const int top = lua_gettop(lua);
    if (!lua_checkstack(lua, 4)) return WEIR_NO_MEMORY;

    lua_pushcfunction(lua, describe_error);
    lua_pushcfunction(lua, function);
    lua_pushlightuserdata(lua, context);
    const int outcome = lua_pcall(lua, 1, 0, top + 1);

    if (outcome != LUA_OK) take_error(lua, env);
    lua_settop(lua, top);
    refill_reserve(script);

    if (outcome == LUA_OK) return WEIR_OK;
    if (atomic_load(&env->interrupted)) return WEIR_INTERRUPTED;
    return outcome == LUA_ERRMEM ? recover_memory(script) : WEIR_INVALID;
}

weir_status script_call_user(struct script *script, lua_CFunction function, void *context)
{
    script->bench->lua_depth++;
    const weir_status status = script_protect(script, function, context);
    script->bench->lua_depth--;
    return status;
}

void push_from_module(lua_State *lua, const char *module, const char *field)
{
    lua_getfield(lua, LUA_REGISTRYINDEX, "weir.require");
    lua_pushstring(lua, module);
    lua_call(lua, 1, 1);

    lua_getfield(lua, -1, field);
    lua_remove(lua, -2);
}
