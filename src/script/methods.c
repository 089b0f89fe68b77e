/* Commands as methods of a session, or as functions of the module. */
#include "command/output.h"
#include "follow/watch.h"
#include "script/binding.h"

/* Each method is a closure over these. */
enum { SCRIPT = 1, COMMAND };

/* A finaliser can still run after the sessions have been closed. */
static struct workbench *open_bench(lua_State *lua)
{
    struct workbench *bench = script_of(lua)->bench;
    if (!bench->current) luaL_error(lua, "weir is closing");
    return bench;
}

static struct seat *own_seat(lua_State *lua, const char *method)
{
    struct seat *seat = to_seat(lua, 1);
    if (!seat)
        raise_status(lua, fail(&script_of(lua)->bench->env, "call it with a colon, as in g:%s(...)",
                               method));
    return seat;
}

static bool is_stepping(const struct script *script)
{
    return script->step_depth && script->step_depth == script->bench->depth;
}

/* Shows the lecturer what comes next, and lets them use the prompt first. */
static void await_lecturer(lua_State *lua, const struct seat *seat, const char *line)
{
    struct workbench *bench = script_of(lua)->bench;
    push_from_module(lua, "weir.lesson", "offer");
    push_handle(lua, seat);
    lua_pushstring(lua, line);
    bench->depth++;
    const int outcome = lua_pcall(lua, 2, 0, 0);
    bench->depth--;
    if (outcome != LUA_OK) lua_error(lua);
}

static void spell_call(const struct call *call, struct text *line)
{
    text_printf(line, "%s", call->command->name);
    for (const struct word *word = call->words; word < call->words + call->word_count; word++) {
        text_printf(line, " %s%s", word->key ? word->key : "", word->key ? "=" : "");
        text_add_word(line, word->text);
    }
    if (call->source) text_printf(line, " # a list from Lua");
}

static bool is_update_source(lua_State *lua, int index)
{
    if (!lua_istable(lua, index)) return lua_isfunction(lua, index);
    const int first = lua_rawgeti(lua, index, 1);
    lua_pop(lua, 1);
    return first == LUA_TTABLE || first == LUA_TNIL;
}

static int push_outcome(lua_State *lua, const struct call *call, weir_status status)
{
    if (status == INCOMPLETE || status == ENTER_LUA_MODE)
        status = fail(&call->bench->env, "the Lua code is not finished");
    RAISE_UNLESS_OK(lua, status);
    const struct seat *made = call->command->flags & GIVES_SESSION
                                  ? seat_named(call->bench, text_at(call->result, "name"))
                                  : NULL;
    if (made)
        push_handle(lua, made);
    else
        push_json(lua, call->result);
    return 1;
}

/* The arguments start at `first`. Without `own`, the call is about the current session. */
static int call_command(lua_State *lua, const struct command *command, bool own, int first)
{
    struct workbench *bench = open_bench(lua);
    struct script *script = script_of(lua);
    struct lua_source source = { script };
    const int last = lua_gettop(lua);
    const bool has_source = !strcmp(command->name, "feed") && is_update_source(lua, first);
    struct holding *holding = push_holding(lua, bench);
    collect_words(lua, first + has_source, last, &holding->words);
    struct call call = { bench,
                         command,
                         NULL,
                         holding->words.at,
                         holding->words.count,
                         true,
                         has_source ? send_lua_source : NULL,
                         &source };
    const bool shown = is_stepping(script) && !(command->flags & UNRECORDED);
    if (shown) spell_call(&call, &holding->text);
    if (shown)
        await_lecturer(lua, own ? own_seat(lua, command->name) : bench->current,
                       text_string(&holding->text));
    lua_pushvalue(lua, has_source ? first : last + 1);
    lua_rawsetp(lua, LUA_REGISTRYINDEX, &source);
    call.seat = own ? own_seat(lua, command->name) : bench->current;

    watches_before(&call);
    const weir_status status = command_call(&call);
    holding->result = call.result;
    watches_after(&call, status);

    lua_pushnil(lua);
    lua_rawsetp(lua, LUA_REGISTRYINDEX, &source);
    if (shown) output_text(bench, command, call.result);
    return push_outcome(lua, &call, status);
}

static int call_function(lua_State *lua)
{
    return call_command(lua, lua_touserdata(lua, lua_upvalueindex(COMMAND)), false, 1);
}

static int call_method(lua_State *lua)
{
    const struct command *command = lua_touserdata(lua, lua_upvalueindex(COMMAND));
    const bool names_itself = command->flags & GLOBAL && command->arguments[0] == ARG_SESSION;
    own_seat(lua, command->name);
    return call_command(lua, command, true, names_itself ? 1 : 2);
}

/* `add` and `del` come by the million, so plain calls go round the words and the JSON. */
static int call_update(lua_State *lua)
{
    const struct script *script = lua_touserdata(lua, lua_upvalueindex(SCRIPT));
    const struct command *command = lua_touserdata(lua, lua_upvalueindex(COMMAND));
    struct workbench *bench = script->bench;
    struct seat *seat = own_seat(lua, command->name);
    const char *u = to_word(lua, 2, NUMBER_BUFFER), *v = to_word(lua, 3, NUMBER_BUFFER);
    const bool weighed = lua_type(lua, 4) == LUA_TNUMBER, deletes = *command->name == 'd';
    double weight = weighed ? lua_tonumber(lua, 4) : 1;
    if (!u || !v || lua_gettop(lua) != 3 + weighed || seat->busy || script->step_depth ||
        is_paused(seat->session) || bench->bystanders[WATCHER])
        return call_method(lua);
    RAISE_UNLESS_OK(lua, check_weight(&bench->env, &weight));
    const size_t warned = json_array_size(bench->warnings);
    seat->busy = true;
    const weir_status status =
        session_update(seat->session, u, v, deletes ? deletion_weight(weight, weighed) : weight);
    seat->busy = false;
    RAISE_UNLESS_OK(lua, status);
    lua_createtable(lua, 0, 2);
    lua_pushboolean(lua, true);
    lua_setfield(lua, -2, "ok");
    lua_pushstring(lua, command->name);
    lua_setfield(lua, -2, "command");
    for (size_t i = warned; i < json_array_size(bench->warnings); i++, lua_pop(lua, 1)) {
        luaL_getsubtable(lua, -1, "warnings");
        push_json(lua, json_array_get(bench->warnings, i));
        lua_rawseti(lua, -2, (lua_Integer)(i - warned) + 1);
    }
    return 1;
}

enum manner { SILENT, SHOWN, TYPED_IN };

/* core.exec(line, manner, session): the result of the line's last command. */
static int run_line(lua_State *lua)
{
    static const char *const manners[] = { "silent", "shown", "typed", NULL };
    struct workbench *bench = open_bench(lua);
    const char *line = luaL_checkstring(lua, 1);
    enum manner manner = (enum manner)luaL_checkoption(lua, 2, NULL, manners);
    lua_settop(lua, 3);
    if (manner == SILENT && is_stepping(script_of(lua))) {
        await_lecturer(lua, lua_isnil(lua, 3) ? bench->current : to_seat(lua, 3), line);
        manner = SHOWN;
    }
    struct holding *holding = push_holding(lua, bench);
    struct seat *visited = to_seat(lua, 3);
    const uint64_t home = bench->current->id, away = visited ? visited->id : home;
    const bool failed = bench->failed;
    holding->lines =
        (struct lines){ bench, .silent = manner != TYPED_IN, .as_text = manner != SILENT,
                        .keeps_result = manner != TYPED_IN };
    if (visited) bench->current = visited;
    const weir_status status = lines_run_text(&holding->lines, line);
    if (bench->current->id == away && seat_with_id(bench, home))
        bench->current = seat_with_id(bench, home);
    bench->failed = failed;
    if (manner == TYPED_IN && status == WEIR_INTERRUPTED) script_resume(bench);
    if (manner != TYPED_IN)
        RAISE_UNLESS_OK(
            lua, status == WEIR_OK
                     ? status
                     : fail(&bench->env, "%s", text_at(holding->lines.last_result, "error")));
    push_json(lua, holding->lines.last_result);
    return 1;
}

/* core.session(name, lenient) */
static int find_session(lua_State *lua)
{
    struct workbench *bench = open_bench(lua);
    struct seat *seat =
        lua_isnoneornil(lua, 1) ? bench->current : seat_named(bench, luaL_checkstring(lua, 1));
    if (!seat && lua_toboolean(lua, 2)) return 0;
    if (!seat) RAISE_UNLESS_OK(lua, seat_require(bench, lua_tostring(lua, 1), &seat));
    push_handle(lua, seat);
    return 1;
}

/* core.bind(name, as_method): a function for the command; or nil, and why not. */
static int bind_command(lua_State *lua)
{
    struct script *script = script_of(lua);
    const struct command *command;
    if (command_find(script->bench, luaL_checkstring(lua, 1), &command) != WEIR_OK) {
        lua_pushnil(lua);
        lua_pushstring(lua, script->bench->env.error);
        return 2;
    }
    const bool updates = !strcmp(command->name, "add") || !strcmp(command->name, "del");
    const lua_CFunction function = !lua_toboolean(lua, 2) ? call_function
                                   : updates              ? call_update
                                                          : call_method;
    lua_pushlightuserdata(lua, script);
    lua_pushlightuserdata(lua, (void *)command);
    lua_pushcclosure(lua, function, 2);
    return 1;
}

void open_methods(lua_State *lua)
{
    static const luaL_Reg core[] = {
        { "exec", run_line }, { "session", find_session }, { "bind", bind_command }, { 0 }
    };
    luaL_setfuncs(lua, core, 0);
}
