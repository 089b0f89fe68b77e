/* Starting, stopping, describing, listing and verifying summaries. */
#include <stdio.h>

#include "library/answers.h"
#include "library/handle.h"
#include "library/rows.h"
#include "query/solving.h"
#include "session/finish.h"
#include "verify/whole.h"

static weir_status run(weir *self, const char *kind, const char *line)
{
    struct session *session = call_begin(self);
    OWNED(lives_free) live_list starting = { 0 };
    const struct algorithm *algorithm;
    struct options options;
    char name[OPTION_TEXT_SIZE];

    TRY(find_algorithm(session->env, NULL, kind, &algorithm));
    snprintf(name, sizeof name, "%s", kind);
    options_init(&options, algorithm->options);
    TRY(read_option_line(self, line, kind, &options, name));

    TRY(VEC_PUSH(session->env, &starting, NULL));
    TRY(live_create(session->env, name, algorithm, &options, starting.at));
    return session_run(session, &starting);
}

weir_status weir_run(weir *session, const char *algorithm, const char *options)
{
    return call_end(session, run(session, algorithm, options));
}

static weir_status stop(struct session *session, const char *name)
{
    struct live *live;

    TRY(session_require(session, name, &live));
    session_stop(session, live);
    return WEIR_OK;
}

weir_status weir_stop(weir *session, const char *summary)
{
    return call_end(session, stop(call_begin(session), summary));
}

static weir_status describe_summary(struct session *session, const char *name, weir_answer **copy)
{
    OWNED(answer_free) struct answer answer = { session->env };
    OWNED(text_free) struct text chosen = { .env = session->env };
    struct live *live;

    TRY(session_require(session, name, &live));
    if (live->summary) TRY(summary_settle(live->summary));
    options_describe(&live->options, false, &chosen);
    TRY(chosen.status);

    answer_exactly(&answer, live->summary ? (double)summary_edges(live->summary) : 0);
    answer_number(&answer, "edges", answer.value);
    answer_number(&answer, "bytes", live->summary ? (double)summary_bytes(live->summary) : 0);
    answer_text(&answer, "algorithm", live->algorithm->name);
    answer_text(&answer, "chosen", text_string(&chosen));
    answer_flag(&answer, "stale", is_stale(session, live));
    answer_flag(&answer, "linear", live->algorithm->linear);

    if (live->summary) {
        const struct promise promise = summary_promise(live->summary);
        answer_text(&answer, "bound", promise.bound);
        if (promise.edge_bound > 0) answer_number(&answer, "edge_bound", promise.edge_bound);
    }
    return answer_copy_out(&answer, live->name, NULL, copy);
}

static void describe_times(const struct session *session, struct answer *answer)
{
    const enum time_kind kind = session_time_kind(session);
    __auto_type const add_time = kind == TIME_DATE ? answer_date : answer_number;
    if (kind == TIME_NONE) return;

    add_time(answer, "first_time", session->tape.clock.earliest);
    add_time(answer, "last_time", session->tape.clock.latest);
    if (session->cursor.position) add_time(answer, "time", session_now(session));
}

/* An answer's only lists of texts are of vertices, so the names get a vertex table of their own. */
static weir_status describe_lives(const struct session *session, struct vertices *names,
                                  struct answer *answer)
{
    SCOPED_VEC(id_list, ids);
    TRY(VEC_EXTEND(session->env, &ids, session->lives.count));

    for (size_t i = 0; i < ids.count; i++) {
        const char *name = session->lives.at[i]->name;
        TRY(vertices_add(names, name, strlen(name), &ids.at[i]));
    }

    answer->names = names;
    answer_vertices(answer, "summaries", &ids);
    return WEIR_OK;
}

static weir_status describe_session(const struct session *session, weir_answer **copy)
{
    const struct cursor *cursor = &session->cursor;
    const size_t memory = atomic_load(&session->env->used);
    OWNED(vertices_free) struct vertices names = { .env = session->env };
    OWNED(answer_free) struct answer answer = { session->env };

    answer_exactly(&answer, (double)cursor_edges(cursor));
    answer_number(&answer, "edges", answer.value);
    answer_number(&answer, "vertices", cursor->vertices);
    answer_number(&answer, "updates", (double)session->tape.length);
    answer_number(&answer, "position", (double)cursor->position);
    answer_number(&answer, "loops", (double)cursor->loops);
    answer_number(&answer, "deletions", (double)cursor->deletions);
    answer_number(&answer, "unchecked", (double)session_unchecked(session));
    describe_times(session, &answer);

    answer_number(&answer, "passes", (double)session->passes);
    answer_number(&answer, "memory_bytes", (double)memory);
    answer_number(&answer, "cache_bytes", (double)tape_cached(&session->tape));
    answer_flag(&answer, "tape", !session->settings.tapeless);
    answer_flag(&answer, "shard", session->settings.shard);

    TRY(describe_lives(session, &names, &answer));
    return answer_copy_out(&answer, "", NULL, copy);
}

static weir_status describe(struct session *session, const char *summary, weir_answer **copy)
{
    TRY(session_sync(session));

    /* At a full cap, this is how a program finds out what to stop. */
    ON_RESERVE(session->env, true);
    return summary ? describe_summary(session, summary, copy) : describe_session(session, copy);
}

weir_status weir_info(weir *session, const char *summary, weir_answer **answer)
{
    *answer = NULL;
    return call_end(session, describe(call_begin(session), summary, answer));
}

/* The answer's value counts the edges. */
static weir_status send_edges(void *context, const struct edge *edges, size_t count)
{
    struct answer *answer = context;

    answer_exactly(answer, answer->value + (double)count);
    return answer_edge_rows(answer, edges, count);
}

static weir_status send_summary(struct session *session, const char *name, struct answer *answer)
{
    struct live *live;
    const edge_list *edges;

    TRY(session_require_fresh(session, name, &live));
    TRY(live_finish(session, live));
    TRY(view_edges(live->summary, NEED_ALL, &edges));

    answer->guarantee = summary_promise(live->summary).trust;
    return send_edges(answer, edges->at, edges->count);
}

static weir_status list_edges(struct session *session, const char *summary, struct relay *relay,
                              weir_answer **copy)
{
    OWNED(answer_free) struct answer answer = { session->env, &session->vertices };

    TRY(session_sync(session));
    TRY(relay_open(relay, EDGE_COLUMNS));
    if (relay->on_row) answer.rows = &relay->sink;

    TRY(summary ? send_summary(session, summary, &answer)
                : visit_graph(session, send_edges, &answer));

    answer_number(&answer, "count", answer.value);
    return answer_copy_out(&answer, summary ? summary : "pass", NULL, copy);
}

weir_status weir_list_edges(weir *session, const char *summary, weir_on_row on_row, void *context,
                            weir_answer **answer)
{
    OWNED(relay_free) struct relay relay = { .env = &session->env, on_row, context };

    if (answer) *answer = NULL;
    return call_end(session, list_edges(call_begin(session), summary, &relay, answer));
}

static weir_status send_finding(const struct answer *answer, const struct finding *finding)
{
    const struct check *check = &finding->check;

    return ANSWER_ROW(answer, TEXT_CELL(finding->summary), TEXT_CELL(check->name),
                      FLAG_CELL(check->holds), NUMBER_CELL(check->promised),
                      NUMBER_CELL(check->worst), NUMBER_CELL(check->tried), TEXT_CELL(check->unit),
                      check->witness[0] ? TEXT_CELL(check->witness) : EMPTY_CELL);
}

static weir_status verify(weir *self, const char *summary, const char *line, struct relay *relay,
                          weir_answer **copy)
{
    struct session *session = call_begin(self);
    OWNED(answer_free) struct answer answer = { session->env, .rows = &relay->sink };
    SCOPED_VEC(finding_list, findings);
    struct options options;

    options_init(&options, verify_options);
    TRY(read_option_line(self, line, "verify", &options, NULL));
    TRY(verify_session(session, summary, &options, &findings));

    TRY(relay_open(relay, "summary name holds promised worst tried unit witness"));
    EACH (finding, &findings) TRY(send_finding(&answer, finding));
    TRY(verify_verdict(session->env, &options, &findings));

    answer_exactly(&answer, first_broken(&findings) ? 0 : 1);
    answer_flag(&answer, "holds", answer.value != 0);
    return answer_copy_out(&answer, summary ? summary : "", NULL, copy);
}

weir_status weir_verify(weir *session, const char *summary, const char *options, weir_on_row on_row,
                        void *context, weir_answer **answer)
{
    OWNED(relay_free) struct relay relay = { .env = &session->env, on_row, context };

    if (answer) *answer = NULL;
    return call_end(session, verify(session, summary, options, &relay, answer));
}
