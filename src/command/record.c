#include "command/record.h"

#include <ctype.h>
#include <stdlib.h>

#include "base/replace.h"

#define RESERVED                                                                                 \
    "and break do else elseif end false for function goto if in local nil not or repeat return " \
    "then true until while weir answer print _G"

void write_string(struct text *text, const char *string)
{
    text_add(text, "\"", 1);
    for (size_t left = strlen(string), size; left; left -= size, string += size) {
        size = utf8_character(string, left);
        if (!size || utf8_is_control(string)) {
            text_printf(text, "\\x%02x", (unsigned char)*string);
            size = 1;
            continue;
        }
        text_add(text, "\\", *string == '"' || *string == '\\');
        text_add(text, string, size);
    }
    text_add(text, "\"", 1);
}

void write_word(struct text *text, const char *word)
{
    double number;
    const bool numeric = parse_number(word, strlen(word), &number) && number >= 0 &&
                         number < 1e15 && isdigit((unsigned char)*word);
    if (numeric && !strcmp(word, EXACT(number)))
        text_printf(text, "%s", word);
    else
        write_string(text, word);
}

static bool is_identifier(const char *name)
{
    for (const char *c = name; *c; c++)
        if (*c & 0x80 ||
            !(isalpha((unsigned char)*c) || *c == '_' || (c > name && isdigit((unsigned char)*c))))
            return false;
    return word_index(RESERVED, name, strlen(name)) < 0;
}

void write_variable(struct text *text, const char *session, bool declares)
{
    text_printf(text,
                !is_identifier(session) ? "_G[\"session %s\"]"
                : declares              ? "local %s"
                                        : "%s",
                session);
    if (declares) text_printf(text, " = ");
}

/* A file beside the scenario is named from there, and a sample by its own name, so that both can
 * move. */
void write_path(struct recorder *recorder, const char *path)
{
    char folder[PATH_MAX], samples[PATH_MAX], real_samples[PATH_MAX];
    SCOPED struct text whole = { .env = recorder->text.env };
    const size_t own = (size_t)(base_name(recorder->path) - recorder->path);
    text_printf(&whole, "%.*s.", (int)(base_name(path) - path), path);
    const bool found = realpath(text_string(&whole), folder);
    const bool is_sample = found && find_samples(samples) && realpath(samples, real_samples) &&
                           !strcmp(folder, real_samples);
    text_clear(&whole);
    text_printf(&whole, "%s%s%s",
                is_sample ? "samples"
                : found   ? folder
                          : "",
                found && folder[1] ? "/" : "", found ? base_name(path) : path);
    const bool beside = !strncmp(text_string(&whole), recorder->path, own);
    if (beside) text_printf(&recorder->text, "weir.path(");
    write_string(&recorder->text, text_string(&whole) + (beside ? own : 0));
    if (beside) text_printf(&recorder->text, ")");
}

static void write_value(struct text *text, const json_t *value) // NOLINT(misc-no-recursion)
{
    if (json_is_string(value)) write_string(text, text_of(value));
    if (json_is_number(value)) text_printf(text, "%s", EXACT(json_number_value(value)));
    if (json_is_boolean(value)) text_printf(text, json_is_true(value) ? "true" : "false");
    if (!json_is_array(value)) return;
    text_printf(text, "{");
    for (size_t i = 0; i < json_array_size(value); i++) {
        text_printf(text, i ? ", " : " ");
        write_value(text, json_array_get(value, i));
    }
    text_printf(text, " }");
}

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
    if (made_by_lua) write_variable(&recorder->text, seat->session->name, true);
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
            write_variable(text, word->text, false);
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
    text_printf(text, "weir.expect(answer%s.%s, ", place, field);
    write_value(text, value);
    text_printf(text, ", \"%s\")\n", field);
}

static void write_expectations(struct text *text, const struct call *call)
{
    enum { LONGEST = 20 };
    const json_t *row;
    size_t i;
    for (const char *at = call->command->fields; *at && *at != '|'; at += strspn(at, " ")) {
        char field[32];
        snprintf(field, sizeof field, "%.*s", (int)strcspn(at, " "), at);
        at += strlen(field);
        const json_t *value = json_object_get(call->result, field);
        if (value && json_array_size(value) <= MIN(LONGEST, call->bench->settings.items))
            write_expectation(text, "", field, value);
    }
    for (const char *const *list = (const char *const[]){ "events", "rows", "summaries", NULL };
         *list; list++) {
        const char *field = !strcmp(*list, "events") ? "action" : "edges";
        json_array_foreach (json_object_get(call->result, *list), i, row) {
            char place[48];
            snprintf(place, sizeof place, ".%s[%zu]", *list, i + 1);
            if (i < LONGEST && number_at(call->result, "vertices") > 0)
                write_expectation(text, place, field, json_object_get(row, field));
        }
    }
}

static weir_status write_call(struct recorder *recorder, const struct call *call)
{
    const struct command *command = call->command;
    struct text *text = &recorder->text;
    SCOPED struct text expectations = { .env = call->env };
    write_expectations(&expectations, call);
    if (command->flags & GIVES_SESSION && command->arguments[0] != ARG_SESSION) {
        write_variable(text, text_at(call->result, "name"), true);
        seat_named(call->bench, text_at(call->result, "name"))->recorded = IN_RECORD;
    }
    text_printf(text, "%s", expectations.chars.count ? "answer = " : "");
    if (!(command->flags & GLOBAL)) write_variable(text, recorder->name_before, false);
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
        write_variable(text, recorder->name_before, false);
        text_printf(text, ":seek(%s)\n", EXACT(number_at(call->result, "position")));
        return WEIR_OK;
    }
    /* The commands of a .weir file have been written one by one. */
    if (!strcmp(name, "source") && !flag_at(call->result, "lua")) return WEIR_OK;
    if (call->command->flags & GLOBAL && call->command->flags & RUNS_OTHERS) {
        text_printf(text, "weir.use(");
        write_variable(text, recorder->name_before, false);
        text_printf(text, ")\n");
    }
    if (!(call->command->flags & RAW)) return write_call(recorder, call);
    text_printf(text, flag_at(call->result, "expression") ? "print(%s%s)\n" : "do %s%s end\n",
                text_at(call->result, "code"),
                strstr(text_at(call->result, "code"), "--") ? "\n" : "");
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

static weir_status start_recording(struct call *call, const char *path)
{
    struct workbench *bench = call->bench;
    struct recorder *recorder = bench->recorder;
    recorder->bench = bench;
    recorder->text.env = call->env;
    TRY(check_writable(bench, path));
    TRY(replace_file(call->env, path, "", 0));
    if (!realpath(path, recorder->path) || !(recorder->file = fopen(path, "ae")))
        return fail_errno(call->env, "write", path);
    EACH (seat, &bench->seats) (*seat)->recorded = OLDER_THAN_RECORD;
    text_printf(&recorder->text,
                "-- Recorded by weir " WEIR_VERSION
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
