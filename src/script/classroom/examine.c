/* lua/mark.lua chooses the streams and shrinks them. This gives it a cell to run the student's code
 * in, a judge for the edges, and a way to report. */
#include "script/classroom/examine.h"

#include "script/classroom/apart.h"
#include "script/classroom/cell.h"

struct sitting {
    const struct exam *exam;
    const char *path;
    int channel;
};

/* An edge from Lua. Its labels last as long as the list. */
struct listed {
    const char *u, *v;
    double weight;
};

/* It raises no error, as lua/mark.lua has made the list, so the caller's cleanups are safe. */
static struct listed listed_at(lua_State *lua, int list, lua_Unsigned index)
{
    lua_rawgeti(lua, list, (lua_Integer)index);
    for (int field = 1; field <= 4; field++) lua_rawgeti(lua, -field, field);

    const double weight = lua_tonumber(lua, -2);
    const struct listed listed = { lua_tostring(lua, -4), lua_tostring(lua, -3),
                                   lua_toboolean(lua, -1) ? -weight : weight };
    lua_pop(lua, 5);
    return listed;
}

enum { STREAM = 1, KEPT, SEED };

static weir_status send_stream(void *lua, struct sink *sink)
{
    SCOPED_VEC(edge_list, updates);

    for (lua_Unsigned i = 1; i <= lua_rawlen(lua, STREAM); i++) {
        const struct listed listed = listed_at(lua, STREAM, i);
        struct edge update = { .weight = listed.weight };

        TRY(vertices_add(sink->vertices, listed.u, strlen(listed.u), &update.u));
        TRY(vertices_add(sink->vertices, listed.v, strlen(listed.v), &update.v));
        TRY(VEC_PUSH(sink->vertices->env, &updates, update));
    }
    return updates.count ? sink->take(sink, updates.at, updates.count) : WEIR_OK;
}

static weir_status rule(lua_State *lua, const struct exam *exam, struct ruling *ruling)
{
    const struct session_settings settings = { .seed = (uint64_t)lua_tointeger(lua, SEED) };
    struct env *env = &exam->bench->env;
    OWNED(session_free) struct session *session = NULL;
    SCOPED_VEC(edge_list, kept);
    struct appended appended;

    TRY(session_create(env, "exam", settings, &session));
    TRY(session_append(session, send_stream, lua, false, &appended));

    for (lua_Unsigned i = 1; i <= lua_rawlen(lua, KEPT); i++) {
        const struct listed listed = listed_at(lua, KEPT, i);
        struct edge edge = { .weight = listed.weight };

        TRY(session_vertex(session, listed.u, &edge.u));
        TRY(session_vertex(session, listed.v, &edge.v));
        TRY(VEC_PUSH(env, &kept, edge));
    }
    return task_judge(&exam->task, session, &kept, ruling);
}

/* judge(stream, kept, seed): the fault or nil, the most edges allowed, and the most passes. */
static int judge(lua_State *lua)
{
    const struct sitting *sitting = lua_touserdata(lua, lua_upvalueindex(1));
    struct ruling ruling = { 0 };

    RAISE_UNLESS_OK(lua, rule(lua, sitting->exam, &ruling));
    lua_pushstring(lua, ruling.fault[0] ? ruling.fault : NULL);
    lua_pushnumber(lua, ruling.most_edges);
    lua_pushinteger(lua, ruling.passes);
    return 3;
}

static int report(lua_State *lua)
{
    const struct sitting *sitting = lua_touserdata(lua, lua_upvalueindex(1));
    OWNED(json_release) json_t *fields = json_object();

    put_lua_fields(lua, fields);
    job_report(sitting->channel, fields);
    return 0;
}

static json_t *describe_exam(const struct sitting *sitting)
{
    const struct exam *exam = sitting->exam;
    const struct task *task = &exam->task;
    json_t *fields = json_object();

    put(fields, "options", options_value(&task->options));
    PUT_NUMBER(fields, "seed", exam->seed);
    PUT_NUMBER(fields, "most_bytes", exam->most_bytes);
    PUT_FLAG(fields, "weighted", exam->weighted);
    PUT_FLAG(fields, "deletions", task->algorithm->follows_deletions);
    PUT_FLAG(fields, "linear", task->algorithm->linear);
    PUT_FLAG(fields, "cuts", task->promise.cuts);
    PUT_FLAG(fields, "components", task->promise.components);
    PUT_FLAG(fields, "by_chance", task->by_chance);
    return fields;
}

static int call_examiner(lua_State *lua)
{
    static const luaL_Reg tools[] = {
        { "cell", new_cell }, { "judge", judge }, { "report", report }, { 0 }
    };
    struct sitting *sitting = lua_touserdata(lua, 1);
    struct holding *holding = push_holding(lua, sitting->exam->bench);

    push_from_module(lua, "weir.mark", "examine");
    lua_pushstring(lua, sitting->path);

    holding->result = describe_exam(sitting);
    push_json(lua, holding->result);
    lua_pushlightuserdata(lua, sitting);
    luaL_setfuncs(lua, tools, 1);

    lua_call(lua, 2, 0);
    return 0;
}

void examine(void *context, size_t index, int channel)
{
    const struct exam *exam = context;
    struct env *env = &exam->bench->env;
    struct sitting sitting = { exam, exam->paths.at[index].text, channel };

    env->threads = 1;
    MUTED(env, MUTE_WARNINGS_AND_PROGRESS);

    const weir_status status = script_call_user(exam->bench->script, call_examiner, &sitting);
    if (status == WEIR_OK) return;

    OWNED(json_release) json_t *fields = json_object();
    PUT_TEXT(fields, "trouble", env_error(env, status));
    job_report(channel, fields);
}
