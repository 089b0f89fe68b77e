/* Running an algorithm that is written in Lua: each function of the descriptor calls its code. */
#include "script/algorithm/scripted.h"

struct scripted_state {
    struct promise promise;
    bool changed;
};

struct work {
    struct summary *summary;
    const struct edge *updates;
    size_t count;
    struct text *fault;
    uint32_t pass;
    bool *again;
    const struct question *question;
    json_t *fields;
    size_t *bytes;
};

static weir_status enter_lua(lua_CFunction function, struct work work)
{
    struct summary *self = work.summary;
    struct script *script = scripted_of(self)->script;

    script->bench->depth++;
    const weir_status status = script_call_user(script, function, &work);
    script->bench->depth--;

    return status == WEIR_INVALID
               ? fail(self->env, "%s failed: %s", self->algorithm->name, self->env->error)
               : status;
}

/* Pushes one of the algorithm's functions, and the state to call it with. */
static void push_method(lua_State *lua, const struct summary *self, const char *name)
{
    push_defined(lua, self->algorithm, name);
    lua_rawgetp(lua, LUA_REGISTRYINDEX, self);
}

static void push_ends(lua_State *lua, const struct summary *self, struct edge edge)
{
    const double weight = fabs(edge.weight);
    lua_pushstring(lua, NAME(self, edge.u));
    lua_pushstring(lua, NAME(self, edge.v));
    if (is_whole(weight))
        lua_pushinteger(lua, (lua_Integer)weight);
    else
        lua_pushnumber(lua, weight);
}

static void push_edges(lua_State *lua, const struct summary *self, const struct edge *edges,
                       size_t count)
{
    lua_createtable(lua, (int)MIN(count, INT_MAX), 0);
    for (size_t i = 0; i < count; i++) {
        lua_createtable(lua, 3, 0);
        push_ends(lua, self, edges[i]);
        for (int field = 3; field > 0; field--) lua_rawseti(lua, -1 - field, field);
        lua_rawseti(lua, -2, (lua_Integer)i + 1);
    }
}

static int call_init(lua_State *lua)
{
    const struct summary *self = ((struct work *)lua_touserdata(lua, 1))->summary;
    push_defined(lua, self->algorithm, "init");
    push_options(lua, &self->options);
    lua_pushinteger(lua, (lua_Integer)self->seed);
    lua_call(lua, 2, 1);
    lua_rawsetp(lua, LUA_REGISTRYINDEX, self);
    return 0;
}

static double number_field(lua_State *lua, const char *field)
{
    const double number = lua_getfield(lua, -1, field) == LUA_TBOOLEAN ? lua_toboolean(lua, -1)
                                                                       : lua_tonumber(lua, -1);
    lua_pop(lua, 1);
    return number;
}

/* lua/define.lua has checked the fields. */
static void read_promise(lua_State *lua, struct summary *self)
{
    struct promise *promise = &((struct scripted_state *)self->state)->promise;
    push_method(lua, self, "promises");
    lua_pushinteger(lua, self->vertices);
    lua_call(lua, 2, 1);
    *promise = (struct promise){ .trust = WEIR_UNCHECKED,
                                 .parity = number_field(lua, "bipartite") != 0,
                                 .small_cuts = (uint32_t)number_field(lua, "kconnected"),
                                 .stretch = number_field(lua, "stretch"),
                                 .cut_error = number_field(lua, "cuts"),
                                 .tree_factor = number_field(lua, "mst"),
                                 .girth = (uint32_t)number_field(lua, "girth"),
                                 .edge_bound = number_field(lua, "edges") };
    promise->cuts = promise->cut_error > 0;
    promise->components = number_field(lua, "components") != 0 || promise->small_cuts ||
                          promise->stretch > 0 || promise->tree_factor > 0;
    const char *note = string_field(lua, -1, "note");
    snprintf(promise->note, sizeof promise->note, "%s", note ? note : "");
    snprintf(promise->terms, sizeof promise->terms, "as its Lua code claims");
    snprintf(promise->bound, sizeof promise->bound, "%s",
             promise->edge_bound > 0 ? "claimed" : "none claimed");
}

/* The results of `update` are on the stack: its decision, its reason and its line. A third result
 * that names no line is ignored, as it was before there were lines. */
static void narrate(lua_State *lua, const struct summary *self, bool deletes)
{
    static const char *const ACTIONS[2][2] = { { "dropped", "kept" }, { "ignored", "removed" } };
    const lua_Integer line = lua_tointeger(lua, -1);

    if (line >= 1 && line <= MAX_LINES) SHOW(self->observer, .line = (uint32_t)line);
    tell(self->observer, ACTIONS[deletes][lua_toboolean(lua, -3)], "%s",
         lua_isstring(lua, -2) ? lua_tostring(lua, -2) : "its `update` gave no reason");
}

static int call_update(lua_State *lua)
{
    const struct work *work = lua_touserdata(lua, 1);
    struct summary *self = work->summary;
    push_method(lua, self, "update");

    for (size_t i = 0; i < work->count; i++) {
        const struct edge update = work->updates[i];

        lua_pushvalue(lua, 2);
        lua_pushvalue(lua, 3);
        push_ends(lua, self, update);
        lua_pushboolean(lua, is_deletion(update));
        lua_call(lua, 5, 3);

        if (lua_toboolean(lua, -3) && !scripted_of(self)->lists_edges)
            RAISE_UNLESS_OK(lua, summary_keep(self, update));
        if (self->observer) narrate(lua, self, is_deletion(update));
        lua_settop(lua, 3);
    }

    read_promise(lua, self);
    return 0;
}

static uint32_t listed_vertex(lua_State *lua, const struct summary *self, int index)
{
    const char *label = to_word(lua, index, NUMBER_BUFFER);
    const uint32_t vertex = label ? vertices_find(self->names, label) : NO_VERTEX;
    if (vertex >= self->vertices)
        raise_status(lua, fail(self->env, "its `edges` names %s, which is no vertex",
                               label ? label : luaL_typename(lua, index)));
    return vertex;
}

static int call_edges(lua_State *lua)
{
    static const char SHAPE[] =
        "its `edges` must return a list of { U, V, WEIGHT }, without loops or negative weights";
    struct summary *self = ((struct work *)lua_touserdata(lua, 1))->summary;
    push_method(lua, self, "edges");
    lua_call(lua, 1, 1);
    if (!lua_istable(lua, 2)) raise_status(lua, fail(self->env, SHAPE));
    self->kept.count = 0;
    for (lua_Integer i = 1; lua_geti(lua, 2, i) != LUA_TNIL; i++, lua_settop(lua, 2)) {
        if (!lua_istable(lua, 3)) raise_status(lua, fail(self->env, SHAPE));
        for (int field = 1; field <= 3; field++) lua_geti(lua, 3, field);
        struct edge edge = { listed_vertex(lua, self, 4), listed_vertex(lua, self, 5),
                             lua_isnil(lua, 6)      ? 1
                             : lua_isnumber(lua, 6) ? lua_tonumber(lua, 6)
                                                    : -1 };
        if (edge.u == edge.v || check_weight(self->env, &edge.weight) != WEIR_OK)
            raise_status(lua, fail(self->env, SHAPE));
        RAISE_UNLESS_OK(lua, summary_keep(self, edge));
    }
    return 0;
}

static int call_check(lua_State *lua)
{
    const struct work *work = lua_touserdata(lua, 1);
    const struct summary *self = work->summary;
    push_method(lua, self, "check");
    push_edges(lua, self, self->kept.at, self->kept.count);
    push_edges(lua, self, work->updates, work->count);
    lua_call(lua, 3, 1);
    if (!lua_isnil(lua, -1)) text_printf(work->fault, "%s", lua_tostring(lua, -1));
    return 0;
}

static int call_finish(lua_State *lua)
{
    const struct work *work = lua_touserdata(lua, 1);

    push_method(lua, work->summary, "finish");
    lua_pushinteger(lua, work->pass);
    lua_call(lua, 2, 1);
    *work->again = lua_toboolean(lua, -1);

    read_promise(lua, work->summary);
    return 0;
}

static int call_answer(lua_State *lua)
{
    const struct work *work = lua_touserdata(lua, 1);
    const struct question *question = work->question;
    const int count = (int)MIN(question->word_count, INT_MAX / 2);

    luaL_checkstack(lua, count + 4, "too many arguments");
    push_method(lua, work->summary, "answer");
    lua_pushstring(lua, question->query);
    for (int i = 0; i < count; i++) lua_pushstring(lua, question->words[i]);
    lua_call(lua, 2 + count, 1);

    put_lua_fields(lua, work->fields);
    return 0;
}

static weir_status start(struct summary *self)
{
    return enter_lua(call_init, (struct work){ self });
}

static int forget_state(lua_State *lua)
{
    lua_pushnil(lua);
    lua_rawsetp(lua, LUA_REGISTRYINDEX, lua_touserdata(lua, 1));
    return 0;
}

static void stop(struct summary *self)
{
    (void)script_protect(scripted_of(self)->script, forget_state, self);
}

static weir_status update(struct summary *self, const struct edge *updates, size_t count)
{
    ((struct scripted_state *)self->state)->changed = true;
    return enter_lua(call_update, (struct work){ self, updates, count });
}

static weir_status settle(struct summary *self)
{
    struct scripted_state *state = self->state;
    if (state->changed && scripted_of(self)->lists_edges)
        TRY(enter_lua(call_edges, (struct work){ self }));
    state->changed = false;
    return WEIR_OK;
}

static void promise(const struct summary *self, struct promise *promise)
{
    *promise = ((const struct scripted_state *)self->state)->promise;
}

static weir_status check(struct summary *self, const edge_list *truth, struct text *fault)
{
    return enter_lua(call_check, (struct work){ self, truth->at, truth->count, fault });
}

static int call_measure(lua_State *lua)
{
    const struct work *work = lua_touserdata(lua, 1);

    push_from_module(lua, "weir.measure", "bytes");
    lua_rawgetp(lua, LUA_REGISTRYINDEX, work->summary);
    lua_call(lua, 1, 1);
    *work->bytes = (size_t)lua_tointeger(lua, -1);
    return 0;
}

/* It walks the whole state. Without the memory for that, only the kept edges count. */
static size_t bytes(const struct summary *self)
{
    size_t measured = 0;
    (void)script_protect(scripted_of(self)->script, call_measure,
                         &(struct work){ (struct summary *)self, .bytes = &measured });
    return measured;
}

static weir_status finish(struct summary *self, uint32_t pass, bool *again)
{
    ((struct scripted_state *)self->state)->changed = true;
    return enter_lua(call_finish, (struct work){ self, .pass = pass, .again = again });
}

weir_status scripted_solve(struct summary *self, const struct question *question,
                           struct answer *answer)
{
    OWNED(json_release) json_t *fields = json_object();

    TRY(allocated(fields));
    TRY(enter_lua(call_answer, (struct work){ self, .question = question, .fields = fields }));
    return answer_from_json(fields, answer);
}

const struct algorithm scripted_methods = {
    .state_size = sizeof(struct scripted_state),
    .scripted = true,
    .start = start,
    .stop = stop,
    .update = update,
    .promise = promise,
    .bytes = bytes,
    .settle = settle,
    .finish = finish,
    .check = check,
};
