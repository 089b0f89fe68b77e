#include "query/ask.h"

#include <stdio.h>

#include "query/choose.h"
#include "query/question.h"
#include "query/solve.h"

static const struct option shared_options[] = {
    { "using", OPTION_TEXT, NULL, "the summary that answers, an algorithm to start, or `pass`" },
    { "last", OPTION_TEXT, NULL,
      "ask only about the edges of this last stretch of time, such as 7d" },
    { 0 }
};

size_t query_options(const struct query *query, struct option options[MAX_OPTIONS + 1])
{
    const size_t own = options_copy(options, 0, query->options);
    return options_copy(options, own, shared_options);
}

/* Bounds that nothing backs are not claimed. A script's own claims are its author's business. */
static void drop_unbacked_bounds(struct reply *reply)
{
    struct answer *answer = &reply->answer;
    if (answer->guarantee != WEIR_UNCHECKED || (reply->live && reply->live->algorithm->scripted))
        return;

    answer->low = 0;
    answer->high = INFINITY;
}

static void state_assumptions(const struct session *session, const struct query *query,
                              struct reply *reply)
{
    const uint64_t unchecked = session_unchecked(session);

    /* The stored graph has matched every deletion with an edge, or it would have refused. */
    if (!unchecked || (reply->live && reply->live->algorithm->stores_graph)) return;
    if (!reply->live && !query->trusts_deletions) return; /* so has netting */

    if (unchecked == 1)
        snprintf(reply->assumes, sizeof reply->assumes, "the unchecked deletion removed an edge");
    else
        snprintf(reply->assumes, sizeof reply->assumes,
                 "each of %s unchecked deletions removed an edge", COUNT(unchecked));
}

static struct asking asking_for(struct session *session, const struct request *request,
                                struct reply *reply)
{
    reply->answer.names = &session->vertices;

    return (struct asking){
        .env = session->env,
        .session = session,
        .query = request->query,
        .question = { request->query->name, request->arguments, request->count,
                      .options = request->options },
        .answer = &reply->answer,
        .after = -INFINITY,
        .observer = request->observer,
        .refinement = request->refinement,
    };
}

static void asking_free(struct asking *asking)
{
    question_free(&asking->question);
}

/* using= may name a summary of the whole session, which stands for its algorithm and options. */
static weir_status start_twin(const struct session *session, const char *name,
                              struct session *window)
{
    OWNED(lives_free) live_list starting = { 0 };
    const struct live *live = session_find(session, name);
    if (!live) return WEIR_OK;

    TRY(VEC_PUSH(session->env, &starting, NULL));
    TRY(live_create(session->env, name, live->algorithm, &live->options, starting.at));
    return session_run(window, &starting);
}

static bool reads_a_file(const struct options *options)
{
    for (size_t i = 0; options->known[i].name; i++)
        if (options->known[i].is_input && options->value[i].given) return true;
    return false;
}

static weir_status send_all_vertices(void *context, struct sink *sink)
{
    const struct session *session = context;

    for (uint32_t x = 0; x < session->cursor.vertices; x++) {
        const char *label = LABEL(&session->vertices, x);
        uint32_t id;
        TRY(vertices_add(sink->vertices, label, strlen(label), &id));
    }
    return sink_declare(sink);
}

/* A vertex that the question names is there even if no edge of the window touches it. A file may
 * name any. */
static weir_status declare_named(const struct asking *outer, struct session *window)
{
    const struct question *question = &outer->question;
    struct appended appended;

    if (reads_a_file(question->options))
        return session_append(window, send_all_vertices, outer->session, false, &appended);
    if (!question->vertices.count) return WEIR_OK;
    return session_declare(window, question->words, question->word_count);
}

/* The window is thrown away afterwards, so an approximate summary of it would gain nothing. */
static weir_status ask_window(const struct asking *outer, const struct request *request,
                              struct reply *reply)
{
    struct request exactly = *request;
    exactly.exact_fallback = true;
    exactly.repeats = false;

    TRY(window_open(outer, request->window, &reply->window));
    struct session *window = reply->window;
    const uint32_t touched = window->cursor.vertices;

    TRY(declare_named(outer, window));

    const char *using = chosen_by_name(outer, request);
    if (using) TRY(start_twin(outer->session, using, window));

    OWNED(asking_free) struct asking asking = asking_for(window, &exactly, reply);
    TRY(question_read(&asking));
    TRY(choose_and_answer(&asking, &exactly, reply));

    if (!using) reply->live = NULL;
    reply->started = false;
    reply->answer.vertices = touched;
    reply->window_edges = cursor_edges(&window->cursor);
    return WEIR_OK;
}

static void state_window(const struct asking *asking, struct answer *answer)
{
    const enum time_kind kind = session_time_kind(asking->session);
    const size_t used = strlen(answer->terms);

    snprintf(answer->terms + used, sizeof answer->terms - used, "%safter %s%s", used ? ", " : "",
             kind ? "" : "update ",
             TIME_BRIEF(kind ? asking->after : fmax(asking->after, 0), kind));
}

static weir_status ask(struct session *session, const struct request *request, struct reply *reply)
{
    OWNED(asking_free) struct asking asking = asking_for(session, request, reply);

    TRY(question_read(&asking));
    TRY(window_read(&asking));
    TRY(session_sync(session));

    const weir_status status = is_windowed(&asking) ? choose_for_window(&asking, request, reply)
                                                    : choose_and_answer(&asking, request, reply);
    TRY(status == CANNOT_TELL ? ask_window(&asking, request, reply) : status);

    if (is_windowed(&asking)) state_window(&asking, &reply->answer);
    drop_unbacked_bounds(reply);
    if (!reply->window) state_assumptions(session, request->query, reply);
    return reply->answer.status;
}

weir_status query_ask(struct session *session, const struct request *request, struct reply *reply)
{
    const uint64_t passes = session->passes;
    reply->answer = (struct answer){ .env = session->env, .rows = request->rows };

    const weir_status status = ask(session, request, reply);
    reply->passes = session->passes - passes;
    if (status != WEIR_OK) reply_retract(session, reply);
    return status;
}

bool may_answer(struct session *session, const struct request *request, const struct live *live)
{
    struct reply unused = { 0 };
    struct asking asking = asking_for(session, request, &unused);
    const char *using = chosen_by_name(&asking, request);

    if (using) return !strcmp(using, live->name);
    if (question_option(&asking.question, "last"))
        return request->query->takes_windows && live->algorithm->timed;

    /* What it promises may depend on the stream so far, so ask for the least. */
    asking.session = &(struct session){ .env = session->env };
    asking.question.number = 1;
    return live->algorithm->scripted || summary_slack(&asking, live->summary) > 0;
}

void reply_retract(struct session *session, struct reply *reply)
{
    if (reply->started && !reply->window) session_stop(session, reply->live);
    session->passes -= reply->passes;

    reply->live = NULL;
    reply->started = false;
    reply->passes = 0;
}

void reply_free(struct reply *reply)
{
    answer_free(&reply->answer);
    session_free(&reply->window);
}

/* For fields that no descriptor knows of: "count 3, done yes". */
static void say_fields(const struct answer *answer, struct text *out)
{
    EACH (field, &answer->fields) {
        const char *separator = out->chars.count ? ", " : "";

        if (field->kind == VALUE_NUMBER)
            text_printf(out, "%s%s %s", separator, field->name, COUNT(field->number));
        if (field->kind == VALUE_FLAG)
            text_printf(out, "%s%s %s", separator, field->name, field->number != 0 ? "yes" : "no");
        if (field->kind == VALUE_TEXT || field->kind == VALUE_JSON)
            text_printf(out, "%s%s %.200s", separator, field->name, field->text);
    }
    if (!out->chars.count) text_printf(out, "done");
}

void reply_say(const struct query *query, const struct reply *reply, struct text *out)
{
    const struct answer *answer = &reply->answer;
    const struct field *own_words = answer_field(answer, "text");
    const bool is_scripted = reply->live && reply->live->algorithm->scripted;

    if (own_words && own_words->kind == VALUE_TEXT)
        text_printf(out, "%s", own_words->text);
    else if (query->say && (!is_scripted || answer_field(answer, query->value)))
        query->say(answer, out);
    else
        say_fields(answer, out);
}
