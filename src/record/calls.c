/* For `record`: Lua that repeats one command, and checks its answer. */
#include "command/typed.h"
#include "record/record.h"

static void write_argument(struct recorder *recorder, enum argument kind, const char *word)
{
    const bool is_file = (kind == ARG_INPUT || kind == ARG_OUTPUT) && strcmp(word, "-") != 0;
    char buffer[PATH_MAX];

    if (is_file)
        write_path(recorder, resolve_path(recorder->bench, word, kind == ARG_INPUT, buffer));
    else if (kind == ARG_SESSION)
        write_variable(&recorder->text, word);
    else
        write_word(&recorder->text, word);
}

static bool makes_session(const struct command *command)
{
    return command->flags & GIVES_SESSION && command->arguments[0] != ARG_SESSION;
}

/* Each run of options becomes a table. Returns whether the last table is still open. */
static bool write_words(struct recorder *recorder, const struct call *call)
{
    struct text *text = &recorder->text;
    bool in_table = false;
    size_t arguments = 0;

    for (size_t i = 0; i < call->word_count; i++) {
        const struct word *word = &call->words[i];
        if (in_table && !word->key) text_printf(text, " }");
        if (i) text_printf(text, ", ");
        if (!in_table && word->key) text_printf(text, "{ ");
        in_table = word->key != NULL;

        if (word->key) {
            text_printf(text, is_identifier(word->key) ? "%s = " : "[\"%s\"] = ", word->key);
            write_argument(recorder, option_kind(call->command, word->key), word->text);
        } else {
            write_argument(recorder, argument_kind(call->command, arguments), word->text);
            arguments++;
        }
    }
    return in_table;
}

/* A new session must not depend on the names and the seed that the replay happens to find. */
static void write_arguments(struct recorder *recorder, const struct call *call)
{
    struct text *text = &recorder->text;
    const bool in_table = write_words(recorder, call);

    if (!makes_session(call->command)) {
        text_printf(text, in_table ? " })\n" : ")\n");
        return;
    }

    const int seed = options_find(call->options.known, "seed");
    text_printf(text, in_table ? ", " : ", { ");
    if (seed >= 0 && !call->options.value[seed].given)
        text_printf(text, "seed = %s, ", EXACT(number_at(call->result, "seed")));
    text_printf(text, "unique = true })\n");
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
    /* Of a script's own command: what is wording, or depends on how the result is shown. */
    static const char UNCHECKED_FIELDS[] =
        "ok command text passes using started sentence terms note "
        "stored refinable rows_shown chart to plot";
    if (command->group == GROUP_ADDED)
        return is_scalar(value) && is_identifier(key) && !is_one_of(UNCHECKED_FIELDS, key);

    const int place = word_index(command->fields, key, strlen(key));
    return place >= 0 && place < word_index(command->fields, "|", 1);
}

/* The lists of records that a result may hold, and what is expected of each record. */
static const struct {
    const char *name;
    const char *fields; /* NULL for all that are the same in every run */
    size_t most;
} lists[] = { { "events", "action", 20 }, { "summaries", "edges", 20 }, { "rows", NULL, 5 } };

static void write_record(struct text *text, const char *place, const json_t *record,
                         const char *fields)
{
    const char *key;
    json_t *value;

    json_object_foreach ((json_t *)record, key, value) {
        const bool wanted =
            fields ? is_one_of(fields, key) : !is_one_of("seconds bytes reason", key);
        if (wanted && is_scalar(value) && is_identifier(key))
            write_expectation(text, place, key, value);
    }
}

static void write_lists(struct text *text, const json_t *result)
{
    for (size_t list = 0; list < COUNT_OF(lists); list++) {
        const json_t *records = json_object_get(result, lists[list].name);
        const size_t count = MIN(json_array_size(records), lists[list].most);

        for (size_t i = 0; i < count; i++) {
            char place[NAME_SIZE];
            snprintf(place, sizeof place, ".%s[%zu]", lists[list].name, i + 1);
            write_record(text, place, json_array_get(records, i), lists[list].fields);
        }
    }
}

static void write_expectations(struct text *text, const struct workbench *bench,
                               const json_t *result)
{
    enum { LONGEST = 20 };
    const struct command *command = command_named(bench, text_at(result, "command"));
    const char *key;
    json_t *value;
    if (!command) return;

    /* A longer list may have been cut short for showing. */
    const size_t longest = MIN(LONGEST, bench->settings.items);
    json_object_foreach ((json_t *)result, key, value)
        if (is_checked(command, key, value) && json_array_size(value) <= longest)
            write_expectation(text, "", key, value);

    const json_t *vertices = json_object_get(result, "vertices");
    const bool is_empty = json_is_number(vertices) && json_number_value(vertices) == 0;
    if (command->group != GROUP_ADDED && !is_empty) write_lists(text, result);
}

/* A value is expected again only if a session gave it; any other might be the time of day. */
static bool is_repeatable(const struct workbench *bench, const char *code)
{
    char name[NAME_SIZE];

    snprintf(name, sizeof name, "%.*s", (int)strcspn(code, ":"), code);
    return seat_named(bench, name) && !strstr(code, "seconds");
}

static void write_code(struct text *text, const struct call *call)
{
    const char *code = text_at(call->result, "code");
    const char *end_of_comment = strstr(code, "--") ? "\n" : "";
    if (!flag_at(call->result, "expression")) {
        text_printf(text, "do %s%s end\n", code, end_of_comment);
        return;
    }

    const json_t *value = json_object_get(call->result, "value");
    const bool is_checked_whole = is_scalar(value) && is_repeatable(call->bench, code);
    if (is_checked_whole || json_is_object(value) || json_is_array(value))
        text_printf(text, "answer = %s\nprint(weir.format(answer))\n", code);
    else
        text_printf(text, "print(%s%s)\n", code, end_of_comment);

    if (is_checked_whole) write_expectation(text, "", NULL, value);
    write_expectations(text, call->bench, value);
}

static weir_status write_call(struct recorder *recorder, const struct call *call)
{
    const struct command *command = call->command;
    struct text *text = &recorder->text;
    OWNED(text_free) struct text expectations = { .env = call->env };

    if (makes_session(command))
        write_declaration(recorder, text_at(call->result, "name"));
    else
        write_expectations(&expectations, call->bench, call->result);
    if (expectations.chars.count) text_printf(text, "answer = ");

    if (!(command->flags & GLOBAL)) write_variable(text, recorder->name_before);
    text_printf(text, command->flags & GLOBAL ? "weir.%s(" : ":%s(", command->name);
    write_arguments(recorder, call);
    text_printf(text, "%s", text_string(&expectations));
    return expectations.status;
}

weir_status write_command(struct recorder *recorder, const struct call *call)
{
    const unsigned flags = call->command->flags;
    struct text *text = &recorder->text;

    /* The commands of a .weir file have been written one by one. */
    if (!strcmp(call->command->name, "source") && !flag_at(call->result, "lua")) return WEIR_OK;

    if (flags & GLOBAL && flags & RUNS_OTHERS) {
        text_printf(text, "weir.use(");
        write_variable(text, recorder->name_before);
        text_printf(text, ")\n");
    }
    if (!(flags & RAW)) return write_call(recorder, call);

    write_code(text, call);
    return WEIR_OK;
}
