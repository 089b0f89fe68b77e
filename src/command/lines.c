#include "command/lines.h"

#include "command/guesses.h"
#include "command/output.h"
#include "command/typed.h"

void lines_free(struct lines *lines)
{
    VEC_FREE(&lines->unfinished.chars);
    json_decref(lines->last_result);
    json_decref(lines->first_fault);
    lines->last_result = NULL;
    lines->first_fault = NULL;
}

static void add_place(const struct lines *lines, json_t *result)
{
    struct env *env = &lines->bench->env;

    env_set_error(env, "%s, line %s: %s", lines->source, EXACT((double)lines->number),
                  text_at(result, "error"));
    PUT_TEXT(result, "error", env->error);
}

/* Takes over the result, and shows it as `lines` asks. Returns `status`. */
static weir_status conclude(struct lines *lines, const struct command *command, json_t *result,
                            weir_status status)
{
    struct workbench *bench = lines->bench;
    const bool is_new_fault = status != WEIR_OK && status != REPORTED;

    json_decref(lines->last_result);
    lines->last_result = result;
    if (is_new_fault && lines->source) add_place(lines, result);
    if (status != WEIR_OK && !lines->first_fault) lines->first_fault = json_incref(result);

    if (lines->as_text) output_text(bench, command, result);
    if (lines->silent) return status;

    bench->failed |= status != WEIR_OK;
    if (!lines->as_text && !lines->hides_result) output_result(bench, command, result);
    if (is_new_fault && !bench->output_closed) output_error(bench, text_at(result, "error"));
    return status;
}

weir_status lines_fault(struct lines *lines, const char *name, weir_status status)
{
    return conclude(lines, NULL, failure_result(lines->bench, name, status), status);
}

static void report_time(struct workbench *bench, const struct command *command, double seconds)
{
    const double SLOW = 0.5;
    const enum when when = bench->settings.timing;
    const bool is_of_interest =
        bench->read_line && seconds >= SLOW && !(command->flags & UNRECORDED);
    if (when == WHEN_NEVER || (when == WHEN_AUTO && !is_of_interest)) return;

    SHEET(sheet, bench, stderr);
    say_as(&sheet.page, FAINT, seconds < SLOW ? "(%.3f s)\n" : "(%.2f s)\n", seconds);
}

static weir_status find_command(struct call *call, const struct word *first)
{
    struct workbench *bench = call->bench;
    const char *name = first->text;
    if (first->key)
        return fail(&bench->env,
                    "a line starts with a command, not with `%s=`; for Lua, start it with `lua`",
                    first->key);

    const bool known = command_named(bench, name) || algorithm_named(bench->algorithms.at, name);
    const char *advice = known ? NULL : advice_for_guess(name);
    if (advice) return fail(&bench->env, "there is no command `%s`; %s", name, advice);
    return command_find(bench, name, &call->command);
}

/* These commands free memory, or get the work out of it, so they must work at a full cap. */
static bool is_way_out(const struct command *command)
{
    return is_built_in(command, "set stop drop use save quit record status sessions help");
}

static weir_status call_within_cap(struct call *call)
{
    ON_RESERVE(&call->bench->env, is_way_out(call->command));
    return command_call(call);
}

static weir_status tell_before(const struct call *call)
{
    struct workbench *bench = call->bench;
    ON_RESERVE(&bench->env, false);

    for (size_t role = 0; role < BYSTANDER_ROLES; role++) {
        struct bystander *bystander = bench->bystanders[role];
        if (bystander && bystander->before) TRY(bystander->before(bystander, call));
    }
    return WEIR_OK;
}

static void tell_after(const struct call *call, weir_status outcome)
{
    struct workbench *bench = call->bench;
    ON_RESERVE(&bench->env, false);

    for (size_t role = 0; role < BYSTANDER_ROLES; role++) {
        struct bystander *bystander = bench->bystanders[role];
        if (bystander && bystander->after) bystander->after(bystander, call, outcome);
    }
}

static weir_status run_call(struct lines *lines, struct call *call)
{
    struct workbench *bench = lines->bench;
    const double start = seconds_now();
    OWNED(fallback_restore)
    __attribute__((unused)) const struct fallback outer = fallback_enter(bench, call->command);

    weir_status status = tell_before(call);
    if (status != WEIR_OK) return lines_fault(lines, call->command->name, status);

    status = call_within_cap(call);
    if (status == INCOMPLETE || status == ENTER_LUA_MODE) {
        json_decref(call->result);
        return status;
    }

    status = conclude(lines, call->command, call->result, status);
    if (!lines->silent) report_time(bench, call->command, seconds_now() - start);
    tell_after(call, status);
    return status;
}

weir_status lines_run_words(struct lines *lines, const word_list *words)
{
    struct workbench *bench = lines->bench;
    struct word topic = { 0 };
    struct call call = { .bench = bench,
                         .seat = bench->current,
                         .words = words->at + 1,
                         .word_count = words->count - 1,
                         .whole_lists = bench->settings.json || lines->keeps_result };

    const weir_status status = find_command(&call, words->at);
    if (status != WEIR_OK) return lines_fault(lines, words->at->text, status);

    topic.text = (char *)help_asked_for(&call);
    if (topic.text) {
        call.command = command_named(bench, "help");
        call.words = &topic;
        call.word_count = 1;
    }

    if (lines->typed && !user_confirms(&call)) return WEIR_OK;
    return run_call(lines, &call);
}

static void enter_lua_mode(struct lines *lines)
{
    if (lines->bench->read_line && !lines->lua_mode && !lines->as_text)
        output_note(lines->bench, "Lua mode; `exit` or Ctrl-D leaves it");
    lines->lua_mode = true;
}

/* Runs a command whose one argument is the rest of the line, unless that is blank. */
static weir_status run_raw(struct lines *lines, const char *name, const char *rest)
{
    struct env *env = &lines->bench->env;
    OWNED(words_free) word_list words = { 0 };

    rest += strspn(rest, " \t");
    weir_status status = words_add(env, &words, NULL, name);
    if (status == WEIR_OK && rest[strspn(rest, "\r")]) status = words_add(env, &words, NULL, rest);
    if (status != WEIR_OK) return lines_fault(lines, name, status);

    lines->unfinished.env = env;
    text_clear(&lines->unfinished);
    status = lines_run_words(lines, &words);

    if (status == INCOMPLETE) text_printf(&lines->unfinished, "%s %s\n", name, words.at[1].text);
    if (status == ENTER_LUA_MODE) enter_lua_mode(lines);
    return status == INCOMPLETE || status == ENTER_LUA_MODE ? WEIR_OK : status;
}

/* The name of the RAW command that the line starts with, if it does. */
static const char *raw_command(const struct workbench *bench, const char *line)
{
    EACH (each, &bench->commands) {
        const char *name = (*each)->name;
        if ((*each)->flags & RAW && starts_with(line, name) &&
            (*name == '=' || strchr(" \t\r", line[strlen(name)])))
            return name;
    }
    return NULL;
}

bool lines_go_on(const struct lines *lines, weir_status status)
{
    const struct workbench *bench = lines->bench;

    if (bench->quit) return false;
    if (status == WEIR_OK) return true;
    return bench->settings.keep_going && !lines->silent && check_interrupt(&bench->env) == WEIR_OK;
}

static weir_status run_next(struct lines *lines, const char **line)
{
    struct workbench *bench = lines->bench;
    OWNED(words_free) word_list words = { 0 };

    *line += strspn(*line, " \t");
    const char *raw = raw_command(bench, *line);
    if (raw) {
        const char *rest = *line + strlen(raw);
        *line = "";
        return run_raw(lines, raw, rest);
    }

    const weir_status status = words_read(&bench->env, line, &words);
    if (status == WEIR_OK) return words.count ? lines_run_words(lines, &words) : WEIR_OK;

    *line = "";
    return lines_fault(lines, words.count && words.at->text ? words.at->text : "", status);
}

static weir_status run_lua_line(struct lines *lines, const char *line)
{
    line += strspn(line, " \t");
    const size_t length = strcspn(line, " \t\r");
    if (!*line) return WEIR_OK;

    if (word_index("exit quit end .", line, length) >= 0 &&
        !line[length + strspn(line + length, " \t\r")]) {
        lines->lua_mode = false;
        return WEIR_OK;
    }
    return run_raw(lines, "=", line + (*line == '='));
}

weir_status lines_run(struct lines *lines, const char *line)
{
    OWNED(text_free) struct text joined = { .env = &lines->bench->env };
    weir_status first = WEIR_OK;
    ON_RESERVE(&lines->bench->env, true);

    lines->number++;
    if (lines->unfinished.chars.count) {
        text_printf(&joined, "%s%s", text_string(&lines->unfinished), line);
        text_clear(&lines->unfinished);
        if (joined.status != WEIR_OK) return lines_fault(lines, "lua", joined.status);
        line = text_string(&joined);
    } else if (lines->lua_mode) {
        return run_lua_line(lines, line);
    }

    for (weir_status status = WEIR_OK; *line && lines_go_on(lines, status);) {
        if (check_interrupt(&lines->bench->env) != WEIR_OK)
            return lines_fault(lines, "", WEIR_INTERRUPTED);
        status = run_next(lines, &line);
        if (first == WEIR_OK) first = status;
    }
    return first;
}

weir_status lines_finish(struct lines *lines, weir_status status)
{
    if (!lines->unfinished.chars.count || !lines_go_on(lines, status)) return status;
    return lines_fault(
        lines, "lua",
        fail(&lines->bench->env, "the input ends in the middle of Lua code; close what is open"));
}

weir_status lines_run_text(struct lines *lines, const char *text)
{
    OWNED(text_free) struct text line = { .env = &lines->bench->env };
    weir_status first = WEIR_OK;
    ON_RESERVE(&lines->bench->env, true);

    for (weir_status status = WEIR_OK; *text && lines_go_on(lines, status);) {
        const size_t length = strcspn(text, "\r\n");

        text_clear(&line);
        text_add(&line, text, length);
        text += length;
        if (*text) text += starts_with(text, "\r\n") ? 2 : 1;

        status = line.status == WEIR_OK ? lines_run(lines, text_string(&line))
                                        : lines_fault(lines, "", line.status);
        if (first == WEIR_OK) first = status;
    }
    return lines_finish(lines, first);
}

void lines_prompt(const struct lines *lines, char *prompt, size_t size)
{
    const struct session *session = lines->bench->current->session;
    const enum time_kind kind = session_time_kind(session);
    char position[2 * NUMBER_SIZE] = "";
    char time[2 * NUMBER_SIZE] = "";

    if (lines->unfinished.chars.count || lines->lua_mode) {
        snprintf(prompt, size, "%s", lines->unfinished.chars.count ? " ...> " : "lua> ");
        return;
    }

    if (is_paused(session))
        snprintf(position, sizeof position, " %s/%s", EXACT((double)session->cursor.position),
                 EXACT((double)session->tape.length));
    if (kind != TIME_NONE && (session->cursor.position || session_now(session) != 0))
        snprintf(time, sizeof time, " @%s", TIME_BRIEF(session_now(session), kind));
    snprintf(prompt, size, "%s%s%s> ", session->name, position, time);
}
