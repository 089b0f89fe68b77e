/* Feeding a session from a Lua list or iterator. */
#include "script/binding.h"

enum { FIRST_FIELD = 4, FIELDS = 4, OP_FIELD = FIRST_FIELD + FIELDS };

static weir_status flush(struct lua_source *source)
{
    const size_t count = source->count;
    source->count = 0;
    source->sink->culprit = NO_CULPRIT;
    const weir_status status =
        count ? source->sink->take(source->sink, source->batch, count) : WEIR_OK;
    struct env *env = &source->script->bench->env;
    if (status == WEIR_INVALID && source->sink->culprit != NO_CULPRIT)
        return fail(env, "update %s: %s", COUNT(source->sent + source->sink->culprit + 1),
                    env->error);
    source->sent += count;
    return status;
}

static bool is_sign(const char *word)
{
    return word && (!strcmp(word, "+") || !strcmp(word, "-"));
}

/* Here and below, the fields and then `op` are on the stack. */
static bool starts_with_sign(lua_State *lua)
{
    return lua_isnil(lua, OP_FIELD) && !lua_isnil(lua, FIRST_FIELD + 2) &&
           lua_type(lua, FIRST_FIELD) == LUA_TSTRING && is_sign(lua_tostring(lua, FIRST_FIELD));
}

static weir_status read_update(lua_State *lua, struct vertices *vertices, struct edge *update)
{
    struct env *env = vertices->env;
    const bool has_op = !lua_isnil(lua, OP_FIELD);
    const bool signed_row = starts_with_sign(lua);
    const char *op =
        has_op || signed_row ? lua_tostring(lua, has_op ? OP_FIELD : FIRST_FIELD) : "+";
    const int first = FIRST_FIELD + signed_row;
    const char *u = to_word(lua, first, NUMBER_BUFFER), *v = to_word(lua, first + 1, NUMBER_BUFFER);
    const bool weighed = !lua_isnil(lua, first + 2);
    int numeric = true;
    update->weight = weighed ? lua_tonumberx(lua, first + 2, &numeric) : 1;
    if (!u || !v || !numeric || !is_sign(op) || (!signed_row && !lua_isnil(lua, first + 3)))
        return fail(env,
                    "write it as { U, V } or { U, V, WEIGHT }, with op = \"-\" for a deletion");
    TRY(check_weight(env, &update->weight));
    if (*op == '-') update->weight = deletion_weight(update->weight, weighed);
    TRY(vertices_add(vertices, u, strlen(u), &update->u));
    return vertices_add(vertices, v, strlen(v), &update->v);
}

/* An iterator may return a row, or the fields themselves. */
static bool push_fields(lua_State *lua, lua_Integer number)
{
    lua_settop(lua, FIRST_FIELD - 2);
    if (lua_istable(lua, 2)) {
        lua_geti(lua, 2, number);
    } else {
        lua_pushvalue(lua, 2);
        lua_call(lua, 0, FIELDS);
    }
    if (lua_isnil(lua, 3))
        return lua_istable(lua, 2) && number <= luaL_len(lua, 2) &&
               (lua_settop(lua, OP_FIELD), true);
    if (lua_istable(lua, 3)) {
        lua_settop(lua, 3);
        for (int field = 1; field <= FIELDS; field++) lua_geti(lua, 3, field);
        lua_getfield(lua, 3, "op");
        if (lua_getfield(lua, 3, "weight") != LUA_TNIL)
            lua_copy(lua, -1, FIRST_FIELD + 2 + starts_with_sign(lua));
        lua_pop(lua, 1);
    } else {
        lua_pushnil(lua);
        lua_insert(lua, 3);
        lua_settop(lua, OP_FIELD);
    }
    return true;
}

static int send_all(lua_State *lua)
{
    struct lua_source *source = lua_touserdata(lua, 1);
    struct env *env = &source->script->bench->env;
    lua_rawgetp(lua, LUA_REGISTRYINDEX, source);
    for (lua_Integer number = 1; source->status == WEIR_OK && push_fields(lua, number); number++) {
        const weir_status status =
            read_update(lua, source->sink->vertices, &source->batch[source->count]);
        if (status == WEIR_INVALID) env_set_error(env, "update %s: %s", COUNT(number), env->error);
        source->count += status == WEIR_OK;
        source->status = status != WEIR_OK               ? status
                         : source->count == source->room ? flush(source)
                                                         : WEIR_OK;
    }
    return 0;
}

weir_status send_lua_source(void *context, struct sink *sink)
{
    enum { ROOM = 4096 };
    struct lua_source *source = context;
    SCOPED(struct edge *, batch);
    TRY(ALLOC(sink->vertices->env, batch, ROOM));
    *source = (struct lua_source){ source->script, sink, batch, .room = ROOM };
    weir_status status = script_protect(source->script, send_all, source);
    if (status == WEIR_OK) status = source->status;
    if (status == WEIR_OK || sink->keeps_prefix) TRY(flush(source));
    return status;
}
