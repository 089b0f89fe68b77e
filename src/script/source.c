/* Feeding a session from a Lua list or iterator. */
#include "script/binding.h"

/* Places on the stack while a row is read. Its fields are [SIGN] U V [WEIGHT]. */
enum { SOURCE = 2, ROW, FIRST_FIELD, FIELDS = 4, OP_FIELD = FIRST_FIELD + FIELDS, TIME_FIELD };

enum { ROOM = 4096 };

struct rows {
    struct lua_source *source;
    double times[ROOM];
    enum time_kind kind;      /* of the batch; TIME_NONE until a row has brought a time */
    enum time_kind next_kind; /* of the row at hand */
    double latest;
};

static weir_status flush(struct rows *rows)
{
    struct lua_source *source = rows->source;
    const size_t count = source->count;
    source->count = 0;

    source->sink->culprit = NO_CULPRIT;
    source->sink->times = rows->kind ? rows->times : NULL;
    source->sink->time_kind = rows->kind;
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

static bool starts_with_sign(lua_State *lua)
{
    return lua_isnil(lua, OP_FIELD) && !lua_isnil(lua, FIRST_FIELD + 2) &&
           lua_type(lua, FIRST_FIELD) == LUA_TSTRING && is_sign(lua_tostring(lua, FIRST_FIELD));
}

static weir_status read_update(lua_State *lua, struct vertices *vertices, struct edge *update)
{
    struct env *env = vertices->env;
    const bool signed_row = starts_with_sign(lua);
    const int first = signed_row ? FIRST_FIELD + 1 : FIRST_FIELD;
    const int sign = signed_row ? FIRST_FIELD : OP_FIELD;

    const char *op = lua_isnil(lua, sign) ? "+" : lua_tostring(lua, sign);
    const char *u = to_word(lua, first, NUMBER_BUFFER);
    const char *v = to_word(lua, first + 1, NUMBER_BUFFER);
    const bool weighed = !lua_isnil(lua, first + 2);
    const bool too_long = !signed_row && !lua_isnil(lua, first + 3);

    int numeric = true;
    update->weight = weighed ? lua_tonumberx(lua, first + 2, &numeric) : 1;
    if (!u || !v || !numeric || !is_sign(op) || too_long)
        return fail(env,
                    "write it as { U, V } or { U, V, WEIGHT }, with op = \"-\" for a deletion");

    TRY(check_weight(env, &update->weight));
    if (*op == '-') update->weight = deletion_weight(update->weight, weighed);

    TRY(vertices_add(vertices, u, strlen(u), &update->u));
    return vertices_add(vertices, v, strlen(v), &update->v);
}

static void unpack_row(lua_State *lua)
{
    lua_settop(lua, ROW);
    for (int field = 1; field <= FIELDS; field++) lua_geti(lua, ROW, field);
    lua_getfield(lua, ROW, "op");

    if (lua_getfield(lua, ROW, "weight") != LUA_TNIL)
        lua_copy(lua, -1, FIRST_FIELD + (starts_with_sign(lua) ? 3 : 2));
    lua_pop(lua, 1);

    lua_getfield(lua, ROW, "time");
}

/* Fills the places up to TIME_FIELD, or returns false at the end. An iterator may return a row, or
 * the fields themselves. A hole in a list is a row without fields, and so an error. */
static bool push_fields(lua_State *lua, lua_Integer number)
{
    const bool is_list = lua_istable(lua, SOURCE);

    lua_settop(lua, SOURCE);
    if (is_list) {
        lua_geti(lua, SOURCE, number);
    } else {
        lua_pushvalue(lua, SOURCE);
        lua_call(lua, 0, FIELDS);
    }
    if (lua_isnil(lua, ROW) && !(is_list && number <= luaL_len(lua, SOURCE))) return false;

    if (lua_istable(lua, ROW)) {
        unpack_row(lua);
    } else {
        lua_pushnil(lua);
        lua_insert(lua, ROW);
        lua_settop(lua, TIME_FIELD);
    }
    return true;
}

static weir_status read_time(lua_State *lua, struct rows *rows)
{
    struct sink *sink = rows->source->sink;
    if (lua_isnil(lua, TIME_FIELD)) return WEIR_OK;

    const char *text = to_word(lua, TIME_FIELD, NUMBER_BUFFER);
    if (!text)
        return fail(sink->vertices->env, "write its time as a number, or as a date in a string");

    if (!rows->next_kind) rows->next_kind = sink->stream_time_kind;
    return time_parse(sink->vertices->env, text, &rows->next_kind, &rows->latest);
}

static weir_status take_row(lua_State *lua, struct rows *rows, lua_Integer number)
{
    struct lua_source *source = rows->source;
    struct env *env = &source->script->bench->env;
    struct edge update;

    /* A batch has times for all its updates or for none, so the first time starts a new one. */
    weir_status status = read_time(lua, rows);
    if (status == WEIR_OK && rows->next_kind != rows->kind) {
        TRY(flush(rows));
        rows->kind = rows->next_kind;
    }

    if (status == WEIR_OK) status = read_update(lua, source->sink->vertices, &update);
    if (status == WEIR_INVALID) return fail(env, "update %s: %s", COUNT(number), env->error);
    TRY(status);

    rows->times[source->count] = rows->latest;
    source->batch[source->count++] = update;
    return source->count == source->room ? flush(rows) : WEIR_OK;
}

static int send_all(lua_State *lua)
{
    struct rows *rows = lua_touserdata(lua, 1);
    struct lua_source *source = rows->source;

    lua_rawgetp(lua, LUA_REGISTRYINDEX, source);
    for (lua_Integer number = 1; source->status == WEIR_OK && push_fields(lua, number); number++)
        source->status = take_row(lua, rows, number);
    return 0;
}

weir_status send_lua_source(void *context, struct sink *sink)
{
    SCOPED(struct edge *, batch);
    struct lua_source *source = context;
    struct rows rows = { source };
    TRY(ALLOC(sink->vertices->env, batch, ROOM));
    *source = (struct lua_source){ source->script, sink, batch, .room = ROOM };

    weir_status status = script_protect(source->script, send_all, &rows);
    if (status == WEIR_OK) status = source->status;
    if (status == WEIR_OK || sink->keeps_prefix) TRY(flush(&rows));
    return status;
}
