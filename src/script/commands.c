/* The commands that run Lua. */
#include <stdlib.h>

#include "command/output.h"
#include "command/table.h"
#include "script/binding.h"
#include "script/classroom/classroom.h"

enum { STEP };

struct evaluation {
    struct call *call;
    bool unfinished;
};

/* lua/evaluate.lua compiles and runs the code. */
static int evaluate(lua_State *lua)
{
    struct evaluation *evaluation = lua_touserdata(lua, 1);
    struct call *call = evaluation->call;

    push_from_module(lua, "weir.evaluate",
                     *call->command->name == '=' ? "expression" : "statement");
    lua_pushstring(lua, call->argument[0]);
    lua_pushinteger(lua, (lua_Integer)call->bench->settings.items);
    lua_call(lua, 2, 1);

    evaluation->unfinished = lua_isnil(lua, -1);
    if (!evaluation->unfinished) put_lua_fields(lua, call->result);
    return 0;
}

static weir_status run_code(struct call *call)
{
    struct script *script = call->bench->script;
    struct evaluation evaluation = { call, false };
    const char *outer = script->code;
    if (!call->count) return ENTER_LUA_MODE;

    script->code = call->argument[0];
    const weir_status status = script_call_user(script, evaluate, &evaluation);
    script->code = outer;

    /* A recording may come to depend on a function, and defining one again is harmless. */
    const char *code = text_at(call->result, "code");
    if (starts_with(code, "function ") && !call->bench->lua_depth)
        PUT_TEXT(call->bench->definitions, code, code);
    return evaluation.unfinished ? INCOMPLETE : status;
}

static int run_scenario(lua_State *lua)
{
    push_from_module(lua, "weir.evaluate", "file");
    lua_pushstring(lua, lua_touserdata(lua, 1));
    lua_call(lua, 1, 0);
    return 0;
}

static weir_status source_lua(struct call *call, const char *path)
{
    struct script *script = call->bench->script;
    const unsigned outer = script->step_depth;

    if (option_on(&call->options, STEP)) script->step_depth = call->bench->depth;
    const weir_status status = script_call_user(script, run_scenario, (void *)path);
    script->step_depth = outer;
    return status;
}

struct offer {
    const char *prompt, *line;
};

static int call_offer(lua_State *lua)
{
    const struct offer *offer = lua_touserdata(lua, 1);

    push_from_module(lua, "weir.lesson", "offer_in_place");
    lua_pushstring(lua, offer->prompt);
    lua_pushstring(lua, offer->line);
    lua_call(lua, 2, 0);
    return 0;
}

/* The wait ends in an error when the lecturer leaves. */
static bool await_enter(struct lines *lines, const char *prompt, const char *line)
{
    struct workbench *bench = lines->bench;
    return script_protect(bench->script, call_offer, &(struct offer){ prompt, line }) == WEIR_OK &&
           !bench->quit;
}

static weir_status source_commands(struct call *call, const char *path)
{
    struct workbench *bench = call->bench;
    OWNED(lines_free)
    struct lines lines = { bench, path, .silent = bench->lua_depth > 0,
                           .await = option_on(&call->options, STEP) ? await_enter : NULL };

    const weir_status status = lines_run_stream(&lines, path);
    if (status == WEIR_OK || lines.silent) return status;
    return fail_as(call->env, REPORTED, "%s", text_at(lines.first_fault, "error"));
}

/* From Lua it may be given to a session that is not the current one. That is then only visited. */
static weir_status run_source(struct call *call)
{
    struct workbench *bench = call->bench;
    char buffer[PATH_MAX], folder[PATH_MAX];

    const char *path = resolve_path(bench, call->argument[0], true, buffer);
    const bool is_lua = ends_with_any_case(path, ".lua");
    snprintf(folder, sizeof folder, "%.*s", (int)(base_name(path) - path), path);
    PUT_TEXT(call->result, "file", path);
    PUT_FLAG(call->result, "lua", is_lua);

    const char *outer_folder = bench->folder;
    const uint64_t home = bench->current->id;
    const bool visits = call->seat->id != home;

    bench->current = call->seat;
    bench->folder = folder;
    const weir_status status = is_lua ? source_lua(call, path) : source_commands(call, path);

    bench->folder = outer_folder;
    if (visits && seat_with_id(bench, home)) bench->current = seat_with_id(bench, home);
    return status;
}

static const struct option source_options[] = {
    [STEP] = { "step", OPTION_SWITCH, "off",
               "show each command, and wait for Enter before running it" },
    { 0 }
};
static const struct option quiz_options[] = {
    { "seed", OPTION_WHOLE, NULL, "which questions to ask, instead of the session's seed", NULL, 0,
      0x1p53 },
    { "n", OPTION_WHOLE, "5", "how many questions", NULL, 1, 1000 },
    { "answers", OPTION_SWITCH, "on", "`off` prints the questions alone, as a sheet" },
    { 0 }
};

#define RUNS_LUA (GLOBAL | RUNS_OTHERS)

const struct command script_commands[] = {
    { .name = "lesson",
      .usage = "[NAME]",
      .group = GROUP_SHOWING,
      .flags = RUNS_LUA | UNRECORDED,
      .arguments = { ARG_WORD },
      .words = "forest kconnect spanner l0 sketch mst estimate sparsifier limits passes windows "
               "triangles",
      .options = lesson_options,
      .help = "Take a guided lesson, or list them. NAME may be a number, or a teacher's own .lua "
              "file. Without a terminal it runs straight through.",
      .example = "lesson forest",
      .fields = "| lessons name asked right file slides",
      .run = run_lesson,
      .show = show_lesson },
    { .name = "quiz",
      .usage = "[TOPIC]",
      .group = GROUP_SHOWING,
      .flags = RUNS_LUA | UNRECORDED,
      .arguments = { ARG_WORD },
      .words = "forest kforest spanner msf sketch strength cell cancel weight estimate limits "
               "passes windows triangles",
      .options = quiz_options,
      .help = "Answer seeded questions, marked by the algorithms. Without a terminal it prints "
              "them with their answers.",
      .example = "quiz spanner n=2 seed=7",
      .fields = "| questions asked right",
      .run = run_classroom },
    { .name = "mark",
      .usage = "ALGO FILE.lua...",
      .group = GROUP_SHOWING,
      .flags = RUNS_LUA | UNRECORDED | OWN_OPTIONS | REPEATS,
      .required = 2,
      .arguments = { ARG_ALGORITHM, ARG_INPUT },
      .options = mark_options,
      .help = "Hold students' algorithms to the promise and the size of ALGO. It takes ALGO's "
              "options, and a teacher's own .lua file can stand for it. Each file runs in a "
              "process of its own, with no way to files or programs. A failure is shrunk to a "
              "small stream, and `replay` has the commands to step through it. A file that fails "
              "does not fail the command.",
      .example = "mark forest samples/homework_*.lua",
      .fields = "| task count passed " TABLE_FIELDS,
      .run = run_mark,
      .show = show_mark },
    { .name = "source",
      .usage = "FILE",
      .group = GROUP_SCRIPTING,
      .flags = RUNS_LUA,
      .required = 1,
      .arguments = { ARG_INPUT },
      .options = source_options,
      .help = "Run a Lua scenario, or a file of commands. A name that ends in .lua is Lua. "
              "Scenarios are trusted code: they can do whatever you can.",
      .example = "source samples/tour.lua",
      .fields = "| file lua",
      .run = run_source },
    { .name = "lua",
      .usage = "[CODE]",
      .group = GROUP_SCRIPTING,
      .flags = RUNS_LUA | RAW,
      .arguments = { ARG_OTHER },
      .help = "Run the rest of the line as Lua, or enter Lua mode. Unfinished code goes on in the "
              "next line. A leading `local` is left out, so that the variable lasts.",
      .example = "lua for i = 1, 5 do main:add(i, i + 1) end",
      .fields = "| code expression value text",
      .run = run_code,
      .show = show_lua_text },
    { .name = "=",
      .usage = "EXPR",
      .group = GROUP_SCRIPTING,
      .flags = RUNS_LUA | RAW,
      .required = 1,
      .arguments = { ARG_OTHER },
      .help =
          "Print a Lua value. A session's name is a variable, and every command is a method of it.",
      .example = "gen petersen; = main:mincut().value",
      .fields = "| code expression value text",
      .run = run_code,
      .show = show_lua_text },
    { 0 }
};
