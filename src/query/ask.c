#include "query/ask.h"

#include <stdio.h>

#include "query/choose.h"
#include "query/question.h"

static const struct option shared_options[] = {
    { "using", OPTION_TEXT, NULL, "the summary that answers, an algorithm to start, or `pass`" },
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

static weir_status ask(struct session *session, const struct request *request, struct reply *reply)
{
    struct asking asking = {
        .env = session->env,
        .session = session,
        .query = request->query,
        .question = { request->query->name, request->arguments, request->count,
                      .options = request->options },
        .answer = &reply->answer,
        .observer = request->observer,
        .refinement = request->refinement,
    };

    weir_status status = question_read(&asking);
    if (status == WEIR_OK) status = session_sync(session);
    if (status == WEIR_OK) status = choose_and_answer(&asking, request, reply);
    question_free(&asking.question);
    TRY(status);

    drop_unbacked_bounds(reply);
    state_assumptions(session, request->query, reply);
    return reply->answer.status;
}

weir_status query_ask(struct session *session, const struct request *request, struct reply *reply)
{
    const uint64_t passes = session->passes;
    reply->answer =
        (struct answer){ .env = session->env, .names = &session->vertices, .rows = request->rows };

    const weir_status status = ask(session, request, reply);
    reply->passes = session->passes - passes;
    if (status != WEIR_OK) reply_retract(session, reply);
    return status;
}

void reply_retract(struct session *session, struct reply *reply)
{
    if (reply->started) session_stop(session, reply->live);
    session->passes -= reply->passes;

    reply->live = NULL;
    reply->started = false;
    reply->passes = 0;
}

void reply_free(struct reply *reply)
{
    answer_free(&reply->answer);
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
