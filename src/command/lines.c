#include "command/lines.h"

#include <stdlib.h>

#include "command/output.h"
#include "record/record.h"
#include "stream/read/input.h"
#include "stream/read/unpack.h"

void lines_free(struct lines *lines)
{
    VEC_FREE(&lines->unfinished.chars);
    json_decref(lines->last_result);
    json_decref(lines->first_fault);
    lines->last_result = lines->first_fault = NULL;
}

static weir_status conclude(struct lines *lines, const struct command *command, json_t *result,
                            weir_status status)
{
    struct workbench *bench = lines->bench;
    json_decref(lines->last_result);
    lines->last_result = result;
    if (status != WEIR_OK && status != REPORTED && lines->source) {
        env_set_error(&bench->env, "%s, line %s: %s", lines->source, EXACT((double)lines->number),
                      text_at(result, "error"));
        PUT_TEXT(result, "error", bench->env.error);
    }
    if (status != WEIR_OK && !lines->first_fault) lines->first_fault = json_incref(result);
    if (lines->as_text) output_text(bench, command, result);
    if (lines->silent) return status;
    bench->failed |= status != WEIR_OK;
    if (!lines->as_text && !lines->hides_result) output_result(bench, command, result);
    if (status != WEIR_OK && status != REPORTED && !bench->output_closed)
        output_error(bench, text_at(result, "error"));
    return status;
}

static weir_status conclude_fault(struct lines *lines, const char *name, weir_status status)
{
    return conclude(lines, NULL, failure_result(lines->bench, name, status), status);
}

static void report_time(struct workbench *bench, const struct command *command, double seconds)
{
    const double SLOW = 0.5;
    const enum when when = bench->settings.timing;
    if (when == WHEN_NEVER || (when == WHEN_AUTO && (!bench->read_line || seconds < SLOW ||
                                                     (command->flags & UNRECORDED))))
        return;
    SHEET(sheet, bench, stderr);
    say_as(&sheet.page, FAINT, seconds < SLOW ? "(%.3f s)\n" : "(%.2f s)\n", seconds);
}

weir_status lines_run_words(struct lines *lines, const word_list *words)
{
    struct workbench *bench = lines->bench;
    const bool recorded = bench->recorder && !bench->lua_depth;
    const double start = seconds_now();
    struct call call = { .bench = bench,
                         .seat = bench->current,
                         .words = words->at + 1,
                         .word_count = words->count - 1,
                         .whole_lists = bench->settings.json || lines->keeps_result };
    weir_status status =
        words->at->key
            ? fail(&bench->env,
                   "a line starts with a command, not with `%s=`; for Lua, start it with `lua`",
                   words->at->key)
            : command_find(bench, words->at->text, &call.command);
    if (status == WEIR_OK && recorded) status = record_before(&call);
    if (status != WEIR_OK) return conclude_fault(lines, words->at->text, status);
    status = command_call(&call);
    if (status == INCOMPLETE || status == ENTER_LUA_MODE) {
        json_decref(call.result);
        return status;
    }
    if (status == WEIR_OK && recorded) record_after(&call);
    if (status != WEIR_OK && recorded && call.command->flags & RUNS_OTHERS &&
        !(call.command->flags & UNRECORDED))
        warn(&bench->env, "this is left out of the recording; if it changed a session before it "
                          "failed, the replay will differ");
    status = conclude(lines, call.command, call.result, status);
    if (!lines->silent) report_time(bench, call.command, seconds_now() - start);
    return status;
}

static weir_status run_raw(struct lines *lines, const char *name, const char *rest)
{
    struct env *env = &lines->bench->env;
    OWNED(words_free) word_list words = { 0 };
    rest += strspn(rest, " \t");
    weir_status status = words_add(env, &words, NULL, name);
    if (status == WEIR_OK && rest[strspn(rest, "\r")]) status = words_add(env, &words, NULL, rest);
    if (status != WEIR_OK) return conclude_fault(lines, name, status);
    lines->unfinished.env = env;
    text_clear(&lines->unfinished);
    status = lines_run_words(lines, &words);
    if (status == INCOMPLETE) text_printf(&lines->unfinished, "%s %s\n", name, words.at[1].text);
    if (status == ENTER_LUA_MODE && lines->bench->read_line && !lines->lua_mode && !lines->as_text)
        output_note(lines->bench, "Lua mode; `exit` or Ctrl-D leaves it");
    lines->lua_mode |= status == ENTER_LUA_MODE;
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

static bool goes_on_after(const struct lines *lines, weir_status status)
{
    const struct workbench *bench = lines->bench;
    return !bench->quit && (status == WEIR_OK || (bench->settings.keep_going && !lines->silent &&
                                                  check_interrupt(&bench->env) == WEIR_OK));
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
    return conclude_fault(lines, words.count && words.at->text ? words.at->text : "", status);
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
    lines->number++;
    if (lines->unfinished.chars.count) {
        text_printf(&joined, "%s%s", text_string(&lines->unfinished), line);
        text_clear(&lines->unfinished);
        if (joined.status != WEIR_OK) return conclude_fault(lines, "lua", joined.status);
        line = text_string(&joined);
    } else if (lines->lua_mode) {
        return run_lua_line(lines, line);
    }
    for (weir_status status = WEIR_OK; *line && goes_on_after(lines, status);) {
        if (check_interrupt(&lines->bench->env) != WEIR_OK)
            return conclude_fault(lines, "", WEIR_INTERRUPTED);
        status = run_next(lines, &line);
        if (first == WEIR_OK) first = status;
    }
    return first;
}

static weir_status check_finished(struct lines *lines, weir_status status)
{
    if (!lines->unfinished.chars.count || !goes_on_after(lines, status)) return status;
    return conclude_fault(
        lines, "lua",
        fail(&lines->bench->env, "the input ends in the middle of Lua code; close what is open"));
}

weir_status lines_run_text(struct lines *lines, const char *text)
{
    OWNED(text_free) struct text line = { .env = &lines->bench->env };
    weir_status first = WEIR_OK;
    for (weir_status status = WEIR_OK; *text && goes_on_after(lines, status);) {
        const size_t length = strcspn(text, "\r\n");
        text_clear(&line);
        text_add(&line, text, length);
        text += length + (text[length] != '\0') + starts_with(text + length, "\r\n");
        status = line.status == WEIR_OK ? lines_run(lines, text_string(&line))
                                        : conclude_fault(lines, "", line.status);
        if (first == WEIR_OK) first = status;
    }
    return check_finished(lines, first);
}

static weir_status next_command_line(struct lines *lines, struct input *in, struct text *line,
                                     bool *more)
{
    struct span span;
    TRY(input_line(in, &span));
    *more = span.at != NULL;
    if (!*more) return WEIR_OK;
    if (span.length > MAX_LINE || memchr(span.at, 0, span.length)) {
        lines->number++;
        return fail(in->env, "this is not a line of commands; to read a graph, use `feed`");
    }
    const size_t mark = span.length >= 3 && !memcmp(span.at, "\xef\xbb\xbf", 3) ? 3 : 0;
    text_clear(line);
    if (!utf8_valid(span.at, span.length) && decode_windows(span, line) == WEIR_OK) return WEIR_OK;
    text_clear(line);
    text_add(line, span.at + mark, span.length - mark);
    return line->status;
}

/* Shows the next line. Whatever is typed in its place is run first. False at the end of input. */
static bool await_enter(struct lines *lines, const char *line)
{
    struct workbench *bench = lines->bench;
    const bool is_remark = strchr("#", line[strspn(line, " \t")]);
    char prompt[PROMPT_SIZE];
    for (bool waits = bench->read_line && !is_remark; waits;) {
        OWNED(lines_free) struct lines aside = { bench, .as_text = true };
        const bool failed = bench->failed;
        lines_prompt(lines, prompt, sizeof prompt);
        char *typed = bench->read_line(bench, prompt, line);
        if (!typed) return false;
        waits = *typed && strcmp(typed, line) != 0;
        if (waits) (void)lines_run_text(&aside, typed);
        free(typed);
        bench->failed = failed;
        if (!waits || bench->quit) return !bench->quit;
    }
    SHEET(sheet, bench, text_output(bench));
    lines_prompt(lines, prompt, sizeof prompt);
    say_as(&sheet.page, is_remark ? FAINT : TYPED, "%s%s\n", is_remark ? "" : prompt, line);
    return true;
}

weir_status lines_run_stream(struct lines *lines, const char *path)
{
    struct env *env = &lines->bench->env;
    OWNED(file_close) struct file_input file = { 0 };
    OWNED(input_close) struct input decoded = { 0 };
    OWNED(text_free) struct text line = { .env = env };
    struct input *in = &file.input;
    weir_status first = WEIR_OK, status = file_open(env, &file, path);
    if (status == WEIR_OK && S_ISREG(file.status.st_mode)) status = input_need(in, HEAD_SIZE);
    const char *wide =
        status == WEIR_OK && in->buffer.count ? wide_encoding_of(input_unread(in)) : NULL;
    if (wide) status = decode_open(in = &decoded, &file.input, wide);
    if (status != WEIR_OK) lines->source = NULL;
    for (bool more = true; status == WEIR_OK;) {
        status = next_command_line(lines, in, &line, &more);
        if (status != WEIR_OK || !more) break;
        if (lines->stepping && !await_enter(lines, text_string(&line))) return first;
        const weir_status outcome = lines_run(lines, text_string(&line));
        if (first == WEIR_OK) first = outcome;
        if (!goes_on_after(lines, outcome)) return first;
    }
    return status == WEIR_OK ? check_finished(lines, first)
                             : conclude_fault(lines, "source", status);
}

void lines_prompt(const struct lines *lines, char *prompt, size_t size)
{
    const struct session *session = lines->bench->current->session;
    if (lines->unfinished.chars.count || lines->lua_mode)
        snprintf(prompt, size, "%s", lines->unfinished.chars.count ? " ...> " : "lua> ");
    else if (is_paused(session))
        snprintf(prompt, size, "%s %s/%s> ", session->name, EXACT((double)session->cursor.position),
                 EXACT((double)session->tape.length));
    else
        snprintf(prompt, size, "%s> ", session->name);
}
