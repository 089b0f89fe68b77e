/* Finding a command and calling it. */
#include "command/command.h"

#include <unistd.h>

#include "command/output.h"

enum { MAX_DEPTH = 40 };

weir_status commands_add(struct workbench *bench, const struct command *table)
{
    for (; table->name; table++) TRY(VEC_PUSH(&bench->env, &bench->commands, table));
    return WEIR_OK;
}

const struct command *command_named(const struct workbench *bench, const char *name)
{
    if (!strcmp(name, "exit")) name = "quit";
    if (!strcmp(name, "?")) name = "help";
    EACH (command, &bench->commands)
        if (!strcmp((*command)->name, name)) return *command;
    return NULL;
}

weir_status command_find(struct workbench *bench, const char *name, const struct command **command)
{
    struct env *env = &bench->env;

    *command = command_named(bench, name);
    if (*command) return WEIR_OK;

    if (algorithm_named(bench->algorithms.at, name))
        return fail(env, "`%s` is an algorithm; start it with `run %s`", name, name);
    if (strpbrk(name, "(:"))
        return fail(env, "there is no command `%.80s`; for Lua, start the line with `=` or `lua`",
                    name);
    if (*name >= '0' && *name <= '9')
        return fail(
            env,
            "there is no command `%.80s`; to read edges, use `feed FILE`, or `weir -` for a pipe",
            name);

    struct guess guess = { .typed = name };
    EACH (other, &bench->commands) guess_offer(&guess, (*other)->name);
    return fail(env, "there is no command `%.80s`%s", name,
                guess.hint[0] ? guess.hint : "; `help` lists them");
}

enum argument argument_kind(const struct command *command, size_t index)
{
    size_t count = 0;
    while (count < COUNT_OF(command->arguments) && command->arguments[count] != ARG_NONE) count++;

    if (index < count) return command->arguments[index];
    return count && command->flags & REPEATS ? command->arguments[count - 1] : ARG_NONE;
}

static weir_status set_option(struct call *call, const struct word *word)
{
    const struct option *known = call->command->options;
    const int index = options_find(known, word->key);
    const char *value = word->text;

    if (index >= 0 && known[index].is_input)
        value = resolve_path(call->bench, value, true, call->input);
    return options_set(call->env, &call->options, call->command->name, word->key, value);
}

static weir_status check_count(const struct call *call)
{
    const struct command *command = call->command;
    const char *space = *command->usage ? " " : "";

    if (call->count < command->required && !call->source)
        return fail(call->env, "too few arguments; write `%s%s%s`", command->name, space,
                    command->usage);
    if (!call->count || argument_kind(command, call->count - 1) != ARG_NONE) return WEIR_OK;

    const bool takes_some = command->arguments[0] != ARG_NONE;
    return fail(call->env, "too many arguments; write `%s%s%s`%s", command->name, space,
                command->usage, takes_some ? ", with quotes around a name that has spaces" : "");
}

weir_status call_parse(struct call *call)
{
    const struct command *command = call->command;

    options_init(&call->options, command->options);
    TRY(ALLOC(call->env, call->argument, call->word_count + 1));

    for (const struct word *word = call->words; word < call->words + call->word_count; word++) {
        if (!word->key)
            call->argument[call->count++] = word->text;
        else if (!command->options && command->arguments[0] == ARG_VERTEX)
            return fail(call->env,
                        "%s takes no options; if `%s=%.60s` is a label, put it in quotes",
                        command->name, word->key, word->text);
        else if (!(command->flags & OWN_OPTIONS))
            TRY(set_option(call, word));
    }
    return check_count(call);
}

weir_status call_whole(const struct call *call, size_t index, uint64_t fallback, uint64_t *value)
{
    *value = fallback;
    if (index >= call->count) return WEIR_OK;

    const char *text = call->argument[index];
    if (parse_whole(text, strlen(text), value)) return WEIR_OK;
    return fail(call->env, "`%.60s` will not do: %s takes a whole number, zero or more", text,
                call->command->name);
}

static weir_status run_handler(struct call *call)
{
    struct seat *seat = call->command->flags & (GLOBAL | RUNS_OTHERS) ? NULL : call->seat;

    if (call->bench->depth > MAX_DEPTH)
        return fail(call->env,
                    "commands are nested more than %d deep; check for a script that runs itself",
                    MAX_DEPTH);
    TRY(call_parse(call));
    if (!seat) return call->command->run(call);

    TRY(seat_require(call->bench, seat->session->name, &seat));
    const uint64_t passes = seat->session->passes;

    seat->busy = true;
    const weir_status status = call->command->run(call);
    seat->busy = false;

    if (status != WEIR_OK || call->command->flags & UNCOUNTED) seat->session->passes = passes;
    return status;
}

static void put_failure(json_t *result, struct workbench *bench, weir_status status)
{
    PUT_FLAG(result, "ok", false);
    PUT_TEXT(result, "error", env_error(&bench->env, status));
}

static json_t *new_result(const char *name)
{
    json_t *result = json_object();
    PUT_FLAG(result, "ok", true);
    PUT_TEXT(result, "command", name);
    return result;
}

json_t *failure_result(struct workbench *bench, const char *name, weir_status status)
{
    json_t *result = new_result(name);
    put_failure(result, bench, status);
    return result;
}

/* What a failed handler has put there is dropped, unless it says more than the error alone. */
static void conclude_result(struct call *call, weir_status status)
{
    struct workbench *bench = call->bench;

    if (status != WEIR_OK && !call->shows_failure) {
        json_decref(call->result);
        call->result = new_result(call->command->name);
    }
    if (status != WEIR_OK) put_failure(call->result, bench, status);
    if (bench->warnings) put(call->result, "warnings", bench->warnings);
}

weir_status command_call(struct call *call)
{
    struct workbench *bench = call->bench;
    json_t *outer_warnings = bench->warnings;

    call->env = &bench->env;
    call->session = call->seat->session;
    call->result = new_result(call->command->name);
    bench->warnings = NULL;
    bench->bar.command_start = seconds_now();
    bench->bar.task = NULL;

    bench->depth++;
    const weir_status status = call->result ? run_handler(call) : WEIR_NO_MEMORY;
    bench->depth--;

    /* The terminal has echoed ^C, which is wiped off as a bar would be. */
    if (status == WEIR_INTERRUPTED && bench->read_line && isatty(STDERR_FILENO))
        bench->bar.visible = true;
    output_clear_progress(bench);

    mem_free(call->argument);
    call->argument = NULL;
    conclude_result(call, status);
    bench->warnings = outer_warnings;
    return status;
}
