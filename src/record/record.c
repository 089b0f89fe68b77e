#include "record/record.h"

#include <stdlib.h>

#include "base/replace.h"

static weir_status flush(struct recorder *recorder)
{
    TRY(recorder->text.status);
    const bool written =
        fputs(text_string(&recorder->text), recorder->file) >= 0 && !fflush(recorder->file);
    text_clear(&recorder->text);
    return written ? WEIR_OK : fail_errno(&recorder->bench->env, "write", recorder->path);
}

static weir_status bind_seat(struct recorder *recorder, struct seat *seat)
{
    if (!seat || seat->recorded == IN_RECORD) return WEIR_OK;
    const bool made_by_lua = seat->recorded == UNKNOWN_TO_RECORD && !seat->implicit;
    if (made_by_lua) write_declaration(recorder, seat->session->name);
    if (made_by_lua) text_printf(&recorder->text, "weir.session(\"%s\")\n", seat->session->name);
    const weir_status status = made_by_lua ? WEIR_OK : write_setup(recorder, seat->session);
    if (status != WEIR_OK) text_clear(&recorder->text);
    TRY(status);
    seat->recorded = IN_RECORD;
    return flush(recorder);
}

weir_status record_before(const struct call *call)
{
    struct workbench *bench = call->bench;
    const struct command *command = call->command;
    if (command->flags & UNRECORDED) return WEIR_OK;
    if (command->flags & RUNS_OTHERS)
        EACH (seat, &bench->seats) TRY(bind_seat(bench->recorder, *seat));
    if (!(command->flags & GLOBAL)) TRY(bind_seat(bench->recorder, call->seat));
    if (command->arguments[0] == ARG_SESSION && call->word_count)
        TRY(bind_seat(bench->recorder, seat_named(bench, call->words->text)));
    memcpy(bench->recorder->name_before, call->seat->session->name, NAME_SIZE);
    bench->recorder->end_before = tape_end(&call->seat->session->tape);
    bench->recorder->vertices_before = vertices_count(&call->seat->session->vertices);
    return WEIR_OK;
}

static void write_arguments(struct recorder *recorder, const struct call *call)
{
    struct text *text = &recorder->text;
    const bool is_new = !strcmp(call->command->name, "new");
    const bool names_session =
        call->command->flags & GIVES_SESSION && call->command->arguments[0] != ARG_SESSION;
    bool in_table = false;
    size_t index = 0;
    for (const struct word *word = call->words; word < call->words + call->word_count; word++) {
        const enum argument kind = word->key ? (!strcmp(word->key, "csv") ? ARG_OUTPUT : ARG_OTHER)
                                             : argument_kind(call->command, index++);
        text_printf(text, "%s%s%s", in_table && !word->key ? " }" : "",
                    word > call->words ? ", " : "", word->key && !in_table ? "{ " : "");
        in_table = word->key;
        if (word->key)
            text_printf(text, is_identifier(word->key) ? "%s = " : "[\"%s\"] = ", word->key);
        if (kind == ARG_INPUT || kind == ARG_OUTPUT)
            write_path(recorder, resolve_path(call->bench, word->text, kind == ARG_INPUT,
                                              (char[PATH_MAX]){ 0 }));
        else if (kind == ARG_SESSION)
            write_variable(text, word->text);
        else
            write_word(text, word->text);
    }
    if (names_session) text_printf(text, ", %s", in_table ? "" : "{ ");
    if (is_new && !call->options.value[options_find(call->options.known, "seed")].given)
        text_printf(text, "seed = %s, ", EXACT(number_at(call->result, "seed")));
    text_printf(text, "%s%s)\n", names_session ? "unique = true" : "",
                in_table || names_session ? " }" : "");
}

static void write_expectation(struct text *text, const char *place, const char *field,
                              const json_t *value)
{
    text_printf(text, "weir.expect(answer%s%s%s, ", place, field ? "." : "", field ? field : "");
    write_value(text, value);
    text_printf(text, field ? ", \"%s\")\n" : ")\n", field);
}

static bool is_scalar(const json_t *value)
{
    return json_is_number(value) || json_is_boolean(value) || json_is_string(value);
}

static bool is_checked(const struct command *command, const char *key, const json_t *value)
{
    const int place = word_index(command->fields, key, strlen(key));
    if (command->group != GROUP_ADDED)
        return place >= 0 && place < word_index(command->fields, "|", 1);
    return is_scalar(value) && is_identifier(key) &&
           word_index("ok command text", key, strlen(key)) < 0;
}

static void write_expectations(struct text *text, const struct workbench *bench,
                               const json_t *result)
{
    enum { LONGEST = 20 };
    const struct command *command = command_named(bench, text_at(result, "command"));
    const char *key;
    json_t *value;
    size_t i;
    if (!command) return;
    json_object_foreach ((json_t *)result, key, value)
        if (is_checked(command, key, value) &&
            json_array_size(value) <= MIN(LONGEST, bench->settings.items))
            write_expectation(text, "", key, value);
    for (const char *const *list = (const char *const[]){ "events", "rows", "summaries", NULL };
         *list && command->group != GROUP_ADDED; list++) {
        const char *field = !strcmp(*list, "events") ? "action" : "edges";
        json_array_foreach (json_object_get(result, *list), i, value) {
            char place[48];
            snprintf(place, sizeof place, ".%s[%zu]", *list, i + 1);
            if (i < LONGEST && number_at(result, "vertices") > 0)
                write_expectation(text, place, field, json_object_get(value, field));
        }
    }
}

/* A value is expected again only if a session gave it; any other might be the time of day. */
static void write_code(struct text *text, const struct call *call)
{
    const char *code = text_at(call->result, "code"), *end = strstr(code, "--") ? "\n" : "";
    const json_t *value = json_object_get(call->result, "value");
    char name[NAME_SIZE];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(code, ":"), code);
    const bool checked =
        is_scalar(value) && seat_named(call->bench, name) && !strstr(code, "seconds");
    if (!flag_at(call->result, "expression")) {
        text_printf(text, "do %s%s end\n", code, end);
        return;
    }
    if (checked || json_is_object(value) || json_is_array(value))
        text_printf(text, "answer = %s\nprint(weir.format(answer))\n", code);
    else
        text_printf(text, "print(%s%s)\n", code, end);
    if (checked) write_expectation(text, "", NULL, value);
    write_expectations(text, call->bench, value);
}

static weir_status write_call(struct recorder *recorder, const struct call *call)
{
    const struct command *command = call->command;
    struct text *text = &recorder->text;
    OWNED(text_free) struct text expectations = { .env = call->env };
    write_expectations(&expectations, call->bench, call->result);
    if (command->flags & GIVES_SESSION && command->arguments[0] != ARG_SESSION) {
        write_declaration(recorder, text_at(call->result, "name"));
        seat_named(call->bench, text_at(call->result, "name"))->recorded = IN_RECORD;
    }
    text_printf(text, "%s", expectations.chars.count ? "answer = " : "");
    if (!(command->flags & GLOBAL)) write_variable(text, recorder->name_before);
    text_printf(text, command->flags & GLOBAL ? "weir.%s(" : ":%s(", command->name);
    write_arguments(recorder, call);
    text_printf(text, "%s", text_string(&expectations));
    return expectations.status;
}

/* What came through a pipe cannot be read again, so the scenario spells it out. */
static bool fed_from_pipe(const struct call *call)
{
    for (size_t i = 0; i < call->word_count; i++) {
        struct stat status;
        const char *path =
            resolve_path(call->bench, call->words[i].text, true, (char[PATH_MAX]){ 0 });
        if (!call->words[i].key &&
            (!strcmp(path, "-") || stat(path, &status) || !S_ISREG(status.st_mode)))
            return true;
    }
    return false;
}

static weir_status write_command(struct recorder *recorder, const struct call *call)
{
    struct text *text = &recorder->text;
    const char *name = call->command->name;
    if (!strcmp(name, "feed") && fed_from_pipe(call)) {
        TRY(write_stream(recorder, call->session, recorder->end_before, recorder->vertices_before));
        write_variable(text, recorder->name_before);
        text_printf(text, ":seek(%s)\n", EXACT(number_at(call->result, "position")));
        return WEIR_OK;
    }
    /* The commands of a .weir file have been written one by one. */
    if (!strcmp(name, "source") && !flag_at(call->result, "lua")) return WEIR_OK;
    if (call->command->flags & GLOBAL && call->command->flags & RUNS_OTHERS) {
        text_printf(text, "weir.use(");
        write_variable(text, recorder->name_before);
        text_printf(text, ")\n");
    }
    if (!(call->command->flags & RAW)) return write_call(recorder, call);
    write_code(text, call);
    return WEIR_OK;
}

void record_after(const struct call *call)
{
    struct recorder *recorder = call->bench->recorder;
    if (!recorder || call->command->flags & UNRECORDED) return;
    weir_status status = write_command(recorder, call);
    if (status == WEIR_OK) status = flush(recorder);
    recorder->commands++;
    if (status == WEIR_OK) return;
    warn(call->env, "the recording has ended before this command: %s",
         env_error(call->env, status));
    recorder_stop(call->bench);
}

void recorder_stop(struct workbench *bench)
{
    if (!bench->recorder) return;
    if (bench->recorder->file) fclose(bench->recorder->file);
    mem_free(bench->recorder->text.chars.at);
    mem_free(bench->recorder);
    bench->recorder = NULL;
}

static void write_definitions(struct recorder *recorder)
{
    OWNED(json_release) json_t *written = json_object();
    const char *name;
    json_t *origin;
    json_object_foreach (recorder->bench->definitions, name, origin) {
        const char *source = text_of(origin);
        if (json_object_get(written, source)) continue;
        put(written, source, json_true());
        text_printf(&recorder->text, *source == '@' ? "weir.source(" : "do %s\nend\n", source);
        if (*source != '@') continue;
        write_path(recorder, source + 1);
        text_printf(&recorder->text, ")\n");
    }
}

#define FIRST_WORDS "-- Recorded by weir "

static bool holds_other_work(const char *path)
{
    char start[sizeof FIRST_WORDS] = "";
    struct stat status;
    FILE *file = !stat(path, &status) && S_ISREG(status.st_mode) ? fopen(path, "re") : NULL;
    const bool other = file && fgets(start, sizeof start, file) && strcmp(start, FIRST_WORDS) != 0;
    if (file) fclose(file);
    return other;
}

static weir_status start_recording(struct call *call, const char *path)
{
    struct workbench *bench = call->bench;
    struct recorder *recorder = bench->recorder;
    recorder->bench = bench;
    recorder->text.env = call->env;
    TRY(check_writable(bench, path));
    if (holds_other_work(path))
        return fail(call->env, "%s is no recording, and will not be replaced; choose another name",
                    path);
    TRY(replace_file(call->env, path, "", 0));
    if (!realpath(path, recorder->path) || !(recorder->file = fopen(path, "ae")))
        return fail_errno(call->env, "write", path);
    EACH (seat, &bench->seats) (*seat)->recorded = OLDER_THAN_RECORD;
    text_printf(&recorder->text, FIRST_WORDS WEIR_VERSION
                ". Replay it with `weir FILE`, or a command at a time with `weir --step FILE`.\n"
                "local weir = require \"weir\"\nlocal answer\n");
    write_definitions(recorder);
    return flush(recorder);
}

static weir_status run_record(struct call *call)
{
    struct workbench *bench = call->bench;
    const char *path = resolve_path(bench, call->argument[0], false, (char[PATH_MAX]){ 0 });
    const bool stops = !strcmp(path, "off");
    if (stops && !bench->recorder)
        return fail(call->env, "nothing is being recorded; start with `record FILE.lua`");
    if (!stops && bench->recorder)
        return fail(call->env, "%s is being recorded; `record off` first", bench->recorder->path);
    if (!stops && !ends_with_any_case(path, ".lua"))
        return fail(call->env, "a scenario is Lua; name it %s.lua", path);
    PUT_FLAG(call->result, "recording", !stops);
    PUT_TEXT(call->result, "file", stops ? bench->recorder->path : path);
    PUT_NUMBER(call->result, "commands", stops ? bench->recorder->commands : 0);
    if (!stops) TRY(ALLOC(call->env, bench->recorder, 1));
    const weir_status status = stops ? WEIR_OK : start_recording(call, path);
    if (stops || status != WEIR_OK) recorder_stop(bench);
    return status;
}

static void show_record(struct page *page, const json_t *result)
{
    const double commands = number_at(result, "commands");
    if (flag_at(result, "recording"))
        say(page, "recording to %s; `record off` ends it\n", text_at(result, "file"));
    else
        say(page, "recorded %s command%s in %s\n", COUNT(commands), PLURAL(commands),
            text_at(result, "file"));
}

const struct command record_commands[] = {
    { .name = "record",
      .usage = "FILE.lua|off",
      .group = GROUP_SCRIPTING,
      .flags = GLOBAL | UNRECORDED,
      .required = 1,
      .arguments = { ARG_OUTPUT },
      .help = "Write what follows as a scenario that checks its answers. It includes the seed and "
              "the set-up of each session that it uses.",
      .example = "gen petersen; record demo.lua; mincut; record off; source demo.lua",
      .fields = "| recording file commands",
      .run = run_record,
      .show = show_record },
    { 0 }
};
