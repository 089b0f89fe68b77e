#include "command/asking.h"

#include <stdio.h>
#include <stdlib.h>

#include "command/output.h"
#include "query/table.h"
#include "render/answer_text.h"

static weir_status run_query(struct call *call)
{
    return ask_query(call, NULL);
}

/* A query that a script added has no descriptor here, and needs none to be shown. */
void show_answer(struct page *page, const json_t *result)
{
    static const struct query plain = { 0 };
    const bool is_inner = json_object_get(result, "query");
    const struct query *query = query_named(text_at(result, is_inner ? "query" : "command"));

    say_answer(page, query ? query : &plain, result);
}

static void list_fields(struct query_command *row, const struct query *query)
{
    char *out = row->fields;
    assert(strlen(query->fields) < sizeof row->fields / 2);

    for (const char *c = query->fields; *c; c++)
        if (*c != '[' && *c != ']') *out++ = *c;

    snprintf(out, sizeof row->fields - (size_t)(out - row->fields), "%s using guarantee passes%s",
             query->noun ? " low high" : "", query->columns ? " " TABLE_FIELDS : "");
}

void query_command_init(struct query_command *row, const struct query *query)
{
    const enum argument kind = query->takes == TAKES_VERTICES ? ARG_VERTEX
                               : query->words                 ? ARG_WORD
                                                              : ARG_OTHER;
    row->command = (struct command){ .name = query->name,
                                     .usage = query->usage,
                                     .group = GROUP_QUERIES,
                                     .flags = query->most == ANY_NUMBER ? REPEATS : 0,
                                     .required = query->fewest,
                                     .words = query->words,
                                     .options = row->options,
                                     .help = query->help,
                                     .example = query->example,
                                     .fields = row->fields,
                                     .run = run_query,
                                     .show = show_answer,
                                     .query = query };
    for (size_t i = 0; i < MIN(query->most, COUNT_OF(row->command.arguments)); i++)
        row->command.arguments[i] = kind;

    size_t count = query_options(query, row->options);
    if (query->columns) count = options_copy(row->options, count, table_options);
    if (query->columns && query->plot.kind == PLOT_NONE) row->options[count - 1].name = NULL;

    list_fields(row, query);
}

weir_status add_query_commands(struct workbench *bench)
{
    size_t count = 0;
    while (queries[count]) count++;
    assert(count);

    /* Like the rows of the other commands, these are part of the program, and outside the cap. */
    bench->query_commands = calloc(count, sizeof *bench->query_commands);
    TRY(allocated(bench->query_commands));

    for (size_t i = 0; i < count; i++) {
        struct query_command *row = &bench->query_commands[i];
        query_command_init(row, queries[i]);
        TRY(VEC_PUSH(&bench->env, &bench->commands, &row->command));
    }
    return WEIR_OK;
}

static weir_status parse_as_query(const struct call *outer, const char *name,
                                  struct inner_call *inner)
{
    const struct command *command = command_named(outer->bench, name);
    if (!command || !command->query)
        return fail(outer->env, "`%.60s` is no query to %s; `help %s` has an example", name,
                    strcmp(outer->command->name, "explain") != 0 ? "ask" : "explain",
                    outer->command->name);

    inner->call = *outer;
    inner->call.command = command;
    inner->call.words = inner->words.at;
    inner->call.word_count = inner->words.count;
    inner->call.argument = NULL;
    inner->call.count = 0;
    return call_parse(&inner->call);
}

weir_status inner_call_parse(struct call *outer, struct inner_call *inner)
{
    const char *name = "";

    for (const struct word *word = outer->words; word < outer->words + outer->word_count; word++) {
        if (word->key && options_find(outer->command->options, word->key) >= 0)
            TRY(options_set(outer->env, &outer->options, outer->command->name, word->key,
                            word->text));
        else if (!word->key && !*name)
            name = word->text;
        else
            TRY(VEC_PUSH(outer->env, &inner->words, *word));
    }
    return parse_as_query(outer, name, inner);
}

weir_status inner_call_recall(const struct call *outer, struct inner_call *inner)
{
    const word_list *words = &outer->seat->recall.words;
    assert(words->count);

    TRY(VEC_APPEND(outer->env, &inner->words, words->at + 1, words->count - 1));
    return parse_as_query(outer, words->at[0].text, inner);
}

void inner_call_free(struct inner_call *inner)
{
    mem_free(inner->call.argument);
    VEC_FREE(&inner->words);
}

struct request request_of(const struct call *call)
{
    return (struct request){ .query = call->command->query,
                             .arguments = call->argument,
                             .count = call->count,
                             .options = &call->options,
                             .extra_algorithms = call->bench->algorithms.at,
                             .exact_fallback = call->bench->settings.exact_fallback };
}

static json_t *numbers_value(const number_list *numbers)
{
    json_t *list = json_array();
    EACH (number, numbers) json_array_append_new(list, number_value(*number));
    return list;
}

static weir_status put_field(const struct call *call, const struct vertices *names,
                             const struct field *field)
{
    json_t *result = call->result;

    switch (field->kind) {
    case VALUE_VERTICES: return put_labels(call, field->name, names, &field->vertices);
    case VALUE_EDGES: return put_edge_list(call, field->name, names, &field->edges);
    case VALUE_NUMBERS: put(result, field->name, numbers_value(&field->numbers)); break;
    case VALUE_FLAG: PUT_FLAG(result, field->name, field->number != 0); break;
    case VALUE_TEXT: PUT_TEXT(result, field->name, field->text); break;
    case VALUE_JSON:
        put(result, field->name, json_loads(field->text, JSON_DECODE_ANY, NULL));
        break;
    default: PUT_NUMBER(result, field->name, field->number);
    }
    return WEIR_OK;
}

static bool is_worth_refining(const struct call *call, const struct answer *answer)
{
    const struct query *query = call->command->query;
    const struct session *session = call->session;

    const bool is_loose = answer->low < answer->high || answer->guarantee == WEIR_UNCHECKED ||
                          (answer->guarantee == WEIR_BOUNDED && !query->noun);

    return is_loose && (query->by_passes || query->exactly) &&
           !tape_has_gap(&session->tape, 0, session->cursor.position);
}

static void put_trust(const struct call *call, const struct reply *reply)
{
    const struct answer *answer = &reply->answer;
    json_t *result = call->result;

    PUT_TEXT(result, "using", reply_using(reply));
    if (reply->live && reply->live->algorithm->stores_graph) PUT_FLAG(result, "stored", true);
    PUT_TEXT(result, "guarantee", guarantee_name(answer->guarantee));

    if (call->command->query->noun && answer->guarantee != WEIR_EXACT) {
        const bool stopped_early = answer->guarantee == WEIR_BOUNDED && isfinite(answer->low);
        if (isfinite(answer->high) || stopped_early) PUT_NUMBER(result, "low", answer->low);
        if (isfinite(answer->high)) PUT_NUMBER(result, "high", answer->high);
    }
    if (is_worth_refining(call, answer)) PUT_FLAG(result, "refinable", true);
    if (answer->guarantee == WEIR_WHP && answer->failure > 0)
        PUT_NUMBER(result, "failure", answer->failure);

    PUT_NUMBER(result, "passes", reply->passes);
    if (answer->terms[0]) PUT_TEXT(result, "terms", answer->terms);
    if (answer->note[0]) PUT_TEXT(result, "note", answer->note);
    if (reply->assumes[0]) PUT_TEXT(result, "assumes", reply->assumes);
}

weir_status put_reply(const struct call *call, const struct reply *reply)
{
    const struct answer *answer = &reply->answer;
    OWNED(text_free) struct text sentence = { .env = call->env };

    EACH (field, &answer->fields) TRY(put_field(call, answer->names, field));
    put_trust(call, reply);

    reply_say(call->command->query, reply, &sentence);
    PUT_TEXT(call->result, "sentence", text_string(&sentence));
    return sentence.status;
}

static void tell_of_start(const struct call *call, const struct reply *reply)
{
    OWNED(text_free) struct text chosen = { .env = call->env };
    const struct session *session = call->session;
    bool after_stale = false;

    EACH (live, &session->lives) after_stale |= is_stale(session, *live);
    after_stale &= !call->options.value[options_find(call->options.known, "using")].given;
    text_printf(&chosen, "%s", reply->live->algorithm->name);
    options_describe(&reply->live->options, false, &chosen);

    PUT_TEXT(call->result, "started", reply->live->name);
    output_note(call->bench, "started `%s`%s%s", text_string(&chosen),
                reply->passes == 1 ? " in one pass" : "",
                after_stale ? ", as it can follow deletions and the stale summaries cannot" : "");
}

static weir_status copy_words(const struct call *call, word_list *words)
{
    TRY(words_add(call->env, words, NULL, call->command->name));

    for (const struct word *word = call->words; word < call->words + call->word_count; word++)
        if (!word->key || options_find(table_options, word->key) < 0)
            TRY(words_add(call->env, words, word->key, word->text));
    return WEIR_OK;
}

void remember_mark(const struct call *call, struct answer *answer)
{
    struct recall *recall = &call->seat->recall;

    /* The vertices of a window are numbered apart from the session's. */
    if (answer->mark.kind == MARK_NONE || answer->names != &call->session->vertices) return;

    SWAP(recall->mark, answer->mark);
    recall->mark_position = call->session->cursor.position;
    recall->mark_vertices = call->session->cursor.vertices;
}

weir_status ask_query(struct call *call, struct observer *observer)
{
    const struct query *query = call->command->query;
    const struct table_plan plan = { query->columns, query->rows_unasked, query->plot };
    struct recall *recall = &call->seat->recall;
    OWNED(table_free) struct table table = { 0 };
    OWNED(reply_free) struct reply reply = { 0 };
    OWNED(words_free) word_list words = { 0 };
    struct request request = request_of(call);

    TRY(copy_words(call, &words));
    TRY(table_begin(&table, call, plan));
    request.rows = table_sink(&table);
    request.observer = observer;
    TRY(query_ask(call->session, &request, &reply));

    weir_status status = put_reply(call, &reply);
    if (status == WEIR_OK) status = table_finish(&table);
    if (status != WEIR_OK) reply_retract(call->session, &reply);
    TRY(status);

    if (reply.started) tell_of_start(call, &reply);
    if (reply.answer.note[0]) output_note(call->bench, "%s", reply.answer.note);

    SWAP(recall->words, words);
    snprintf(recall->using, sizeof recall->using, "%s", reply_using(&reply));
    remember_mark(call, &reply.answer);
    return WEIR_OK;
}
