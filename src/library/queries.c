/* Asking a query, once or along a timeline. All that is known of it comes from its descriptor. */
#include "library/answers.h"
#include "library/handle.h"
#include "library/rows.h"
#include "query/table.h"
#include "query/timeline_table.h"

/* A question as the caller puts it. */
struct wording {
    const char *query;
    const char *const *arguments;
    size_t count;
    const char *options;
};

/* A request, with the options that it points to. */
struct whole_request {
    struct request request;
    struct options options;
    struct option known[MAX_OPTIONS + 1];
};

static weir_status find_query(struct env *env, const char *name, const struct query **query)
{
    OWNED(text_free) struct text names = { .env = env };

    *query = query_named(name);
    if (*query) return WEIR_OK;

    for (const struct query *const *each = queries; *each; each++)
        text_item(&names, " ", (*each)->name);
    return fail(env, "`%.60s` is no query; there are: %s", name, text_string(&names));
}

/* `more` lists options that are allowed beyond the query's own. It may be NULL. */
static weir_status read_request(weir *self, const struct wording *wording,
                                const struct option *more, struct whole_request *whole)
{
    const struct query *query;
    TRY(find_query(&self->env, wording->query, &query));

    const size_t own = query_options(query, whole->known);
    options_copy(whole->known, own, more);
    options_init(&whole->options, whole->known);

    whole->request = (struct request){ query, wording->arguments, wording->count, &whole->options,
                                       .exact_fallback = self->exact_fallback };
    return read_option_line(self, wording->options, query->name, &whole->options, NULL);
}

/* Adds the fields that every query has, and copies the answer out. */
static weir_status deliver(const struct query *query, struct reply *reply, weir_answer **copy)
{
    struct answer *answer = &reply->answer;
    OWNED(text_free) struct text sentence = { .env = answer->env };

    reply_say(query, reply, &sentence);
    TRY(sentence.status);
    answer_text(answer, "sentence", text_string(&sentence));
    answer_number(answer, "passes", (double)reply->passes);

    if (reply->started) answer_text(answer, "started", reply->live->name);
    if (answer->terms[0]) answer_text(answer, "terms", answer->terms);
    if (answer->note[0]) answer_text(answer, "note", answer->note);
    if (reply->assumes[0]) answer_text(answer, "assumes", reply->assumes);
    if (answer->guarantee == WEIR_WHP && answer->failure > 0)
        answer_number(answer, "failure", answer->failure);

    return answer_copy_out(answer, reply_using(reply), query->list.field, copy);
}

static weir_status ask(weir *self, const struct wording *wording, struct relay *relay,
                       weir_answer **copy)
{
    struct session *session = call_begin(self);
    OWNED(reply_free) struct reply reply = { 0 };
    struct whole_request whole;

    TRY(read_request(self, wording, NULL, &whole));
    const struct query *query = whole.request.query;

    if (relay->on_row && query->columns) {
        TRY(relay_open(relay, query->columns));
        whole.request.rows = &relay->sink;
    }
    TRY(query_ask(session, &whole.request, &reply));

    if (reply.answer.note[0]) warn(session->env, "%s", reply.answer.note);
    if (reply.assumes[0]) warn(session->env, "this holds if %s", reply.assumes);

    const weir_status status = deliver(query, &reply, copy);
    if (status != WEIR_OK) reply_retract(session, &reply);
    return status;
}

weir_status weir_ask_rows(weir *session, const char *query, const char *const *arguments,
                          size_t count, const char *options, weir_on_row on_row, void *context,
                          weir_answer **answer)
{
    const struct wording wording = { query, arguments, count, options };
    OWNED(relay_free) struct relay relay = { .env = &session->env, on_row, context };

    if (answer) *answer = NULL;
    return call_end(session, ask(session, &wording, &relay, answer));
}

weir_status weir_ask(weir *session, const char *query, const char *const *arguments, size_t count,
                     const char *options, weir_answer **answer)
{
    return weir_ask_rows(session, query, arguments, count, options, NULL, NULL, answer);
}

static weir_status ask_along(weir *self, const struct wording *wording, struct relay *relay,
                             weir_answer **copy)
{
    static const struct option OWN_OPTIONS[] = { TIMELINE_OPTIONS, { 0 } };
    struct session *session = call_begin(self);
    OWNED(timeline_free) struct timeline timeline = { 0 };
    OWNED(text_free) struct text columns = { .env = session->env };
    OWNED(answer_free) struct answer answer = { session->env };
    struct whole_request whole;

    TRY(read_request(self, wording, OWN_OPTIONS, &whole));
    TRY(timeline_read_options(session, &whole.options, &timeline));
    TRY(timeline_make(session, &whole.request, &timeline));

    TRY(timeline_columns(&timeline, &columns));
    TRY(relay_open(relay, text_string(&columns)));
    TRY(timeline_send_rows(&timeline, &relay->sink));

    answer_exactly(&answer, (double)timeline.rows);
    answer.guarantee = timeline.guarantee;
    answer_number(&answer, "count", (double)timeline.rows);
    answer_number(&answer, "every", timeline.every);
    answer_number(&answer, "passes", (double)timeline.passes);
    return answer_copy_out(&answer, timeline.using, NULL, copy);
}

weir_status weir_timeline(weir *session, const char *query, const char *const *arguments,
                          size_t count, const char *options, weir_on_row on_row, void *context,
                          weir_answer **answer)
{
    const struct wording wording = { query, arguments, count, options };
    OWNED(relay_free) struct relay relay = { .env = &session->env, on_row, context };

    if (answer) *answer = NULL;
    return call_end(session, ask_along(session, &wording, &relay, answer));
}
