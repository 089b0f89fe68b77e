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

    /* What the lecturer types is one level down, and so does not wait in its turn. */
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

/* A function, or a table that is empty or holds rows. One that holds words is a list of files. */
static bool is_update_source(lua_State *lua, int index)
{
    if (!lua_istable(lua, index)) return lua_isfunction(lua, index);

    const int first = lua_rawgeti(lua, index, 1);
    lua_pop(lua, 1);
    return first == LUA_TTABLE || first == LUA_TNIL;
}

/* Beside updates from Lua, a file would be passed over in silence. */
static void refuse_files(lua_State *lua, const word_list *words)
{
    EACH (word, words)
        if (!word->key)
            raise_status(lua, fail(&script_of(lua)->bench->env,
                                   "feed takes updates or files, but not both; to feed %.100s, "
                                   "name it first, and put the options after it",
                                   word->text));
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

/* The handle is looked at afresh each time, as the lecturer may have dropped its session. */
static struct seat *seat_for(lua_State *lua, const struct command *command, bool own)
{
    return own ? own_seat(lua, command->name) : script_of(lua)->bench->current;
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
    collect_words(lua, has_source ? first + 1 : first, last, &holding->words);
    if (has_source) refuse_files(lua, &holding->words);

    struct call call = { .bench = bench,
                         .command = command,
                         .words = holding->words.at,
                         .word_count = holding->words.count,
                         .whole_lists = true,
                         .source = has_source ? send_lua_source : NULL,
                         .source_context = &source };

    const bool shown = is_stepping(script) && !(command->flags & UNRECORDED);
    if (shown) {
        spell_call(&call, &holding->text);
        await_lecturer(lua, seat_for(lua, command, own), text_string(&holding->text));
    }
    call.seat = seat_for(lua, command, own);

    if (has_source) {
        lua_pushvalue(lua, first);
        lua_rawsetp(lua, LUA_REGISTRYINDEX, &source);
    }

    watches_before(&call);
    const weir_status status = command_call(&call);
    holding->result = call.result;
    watches_after(&call, status);

    if (has_source) {
        lua_pushnil(lua);
        lua_rawsetp(lua, LUA_REGISTRYINDEX, &source);
    }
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

/* Pushes what command_call would give, with the warnings from this place in the list on. */
static void push_plain_result(lua_State *lua, const char *name, const json_t *warnings,
                              size_t first)
{
    lua_createtable(lua, 0, 2);
    lua_pushboolean(lua, true);
    lua_setfield(lua, -2, "ok");
    lua_pushstring(lua, name);
    lua_setfield(lua, -2, "command");

    for (size_t i = first; i < json_array_size(warnings); i++) {
        luaL_getsubtable(lua, -1, "warnings");
        push_json(lua, json_array_get(warnings, i));
        lua_rawseti(lua, -2, (lua_Integer)(i - first) + 1);
        lua_pop(lua, 1);
    }
}

static bool allows_shortcut(const struct script *script, const struct seat *seat)
{
    return !seat->busy && !is_paused(seat->session) && !script->step_depth &&
           !script->bench->bystanders[WATCHER];
}

/* `add` and `del` come by the million, so plain calls go round the words and the JSON. */
static int call_update(lua_State *lua)
{
    const struct script *script = lua_touserdata(lua, lua_upvalueindex(SCRIPT));
    const struct command *command = lua_touserdata(lua, lua_upvalueindex(COMMAND));
    struct workbench *bench = script->bench;
    struct seat *seat = own_seat(lua, command->name);

    const char *u = to_word(lua, 2, NUMBER_BUFFER);
    const char *v = to_word(lua, 3, NUMBER_BUFFER);
    const bool weighed = lua_type(lua, 4) == LUA_TNUMBER;
    const bool is_plain = u && v && lua_gettop(lua) == (weighed ? 4 : 3);
    if (!is_plain || !allows_shortcut(script, seat)) return call_method(lua);

    double weight = weighed ? lua_tonumber(lua, 4) : 1;
    RAISE_UNLESS_OK(lua, check_weight(&bench->env, &weight));
    if (!strcmp(command->name, "del")) weight = deletion_weight(weight, weighed);

    const size_t warned = json_array_size(bench->warnings);
    seat->busy = true;
    const weir_status status = session_update(seat->session, u, v, weight);
    seat->busy = false;
    RAISE_UNLESS_OK(lua, status);

    push_plain_result(lua, command->name, bench->warnings, warned);
    return 1;
}

enum manner { SILENT, SHOWN, TYPED_IN };

/* Comes back afterwards, unless the line has switched to another session. `visited` may be NULL. */
static weir_status run_visiting(struct lines *lines, struct seat *visited, const char *line)
{
    struct workbench *bench = lines->bench;
    const uint64_t home = bench->current->id;

    if (visited) bench->current = visited;
    const uint64_t away = bench->current->id;
    const weir_status status = lines_run_text(lines, line);

    if (bench->current->id == away && seat_with_id(bench, home))
        bench->current = seat_with_id(bench, home);
    return status;
}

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

    struct lines *lines = &push_holding(lua, bench)->lines;
    *lines = (struct lines){ bench, .silent = manner != TYPED_IN, .as_text = manner != SILENT,
                             .keeps_result = manner != TYPED_IN };

    /* A fault is the script's to deal with, and does not by itself set the exit status. */
    const bool failed = bench->failed;
    const weir_status status = run_visiting(lines, to_seat(lua, 3), line);
    bench->failed = failed;

    if (manner == TYPED_IN && status == WEIR_INTERRUPTED) script_resume(bench);
    if (manner != TYPED_IN && status != WEIR_OK)
        raise_status(lua, fail(&bench->env, "%s", text_at(lines->last_result, "error")));

    push_json(lua, lines->last_result);
    return 1;
}

/* core.session(name, lenient): a handle. If there is no such session, an error, or nothing. */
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
