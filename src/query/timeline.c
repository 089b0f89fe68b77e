/* A row must equal `seek time=T` and then the query, so it is made in just that way, on a copy of
 * the session. The copy is shown the stream once, and pauses at each T to be asked.
 *
 * Under last= the edges of the window are kept at hand, so that no row needs a pass of its own. */
#include "query/timeline.h"

#include <stdio.h>

#include "query/question.h"
#include "query/sliding.h"
#include "query/solving.h"
#include "session/change.h"

enum { TIME, VERTICES, EDGES };

struct run {
    struct timeline *timeline;
    struct request request;
    struct session *copy;
    double first_multiple;
    size_t all_rows;

    double last; /* the length of the window; 0 for none */
    struct sliding window;

    bool changed; /* since the last row */
    size_t failures;
    char first_failure[MESSAGE_SIZE];
};

static void run_free(struct run *run)
{
    session_free(&run->copy);
    sliding_free(&run->window);
}

void timeline_free(struct timeline *timeline)
{
    for (size_t i = 0; i < timeline->series_count; i++) VEC_FREE(&timeline->series[i].values);
}

int timeline_find(const struct timeline *timeline, const char *name)
{
    for (size_t i = 0; i < timeline->series_count; i++)
        if (!strcmp(timeline->series[i].name, name)) return (int)i;
    return -1;
}

/* A new series is empty in the rows so far. Past MAX_SERIES *series is NULL. */
static weir_status find_or_add(struct run *run, const char *name, struct series **series)
{
    struct timeline *timeline = run->timeline;
    const int index = timeline_find(timeline, name);

    *series = index < 0 ? NULL : &timeline->series[index];
    if (index >= 0 || timeline->series_count == MAX_SERIES || strchr(name, ' ')) return WEIR_OK;

    *series = &timeline->series[timeline->series_count++];
    snprintf((*series)->name, FIELD_NAME_SIZE, "%s", name);
    for (size_t row = 0; row < timeline->rows; row++)
        TRY(VEC_PUSH(run->copy->env, &(*series)->values, NAN));
    return WEIR_OK;
}

static weir_status add_series(struct run *run, const char *names)
{
    for (names += strspn(names, " |"); *names; names += strspn(names, " |")) {
        const size_t length = strcspn(names, " ");
        char name[FIELD_NAME_SIZE];
        struct series *series;

        snprintf(name, sizeof name, "%.*s", (int)length, names);
        if (names[length - 1] != ']') TRY(find_or_add(run, name, &series));
        names += length;
    }
    return WEIR_OK;
}

/* Sets a cell of the newest row. */
static weir_status set_cell(struct run *run, const char *name, enum value_kind kind, double value)
{
    struct series *series;
    TRY(find_or_add(run, name, &series));
    if (!series) return WEIR_OK;

    series->kind = kind;
    series->values.at[run->timeline->rows - 1] = value;
    return WEIR_OK;
}

static weir_status take_reply(struct run *run, const struct reply *reply)
{
    const struct answer *answer = &reply->answer;
    struct timeline *timeline = run->timeline;

    EACH (field, &answer->fields) {
        const int index = timeline_find(timeline, field->name);
        const bool single = field->kind <= VALUE_DATE;

        if (single && index != TIME) TRY(set_cell(run, field->name, field->kind, field->number));
        if (!single && index > EDGES) timeline->series[index].kind = field->kind;
    }

    if (run->request.query->noun && answer->low < answer->high && isfinite(answer->high)) {
        TRY(set_cell(run, "low", VALUE_NUMBER, answer->low));
        TRY(set_cell(run, "high", VALUE_NUMBER, answer->high));
    }

    if (answer->guarantee >= timeline->guarantee) {
        timeline->guarantee = answer->guarantee;
        snprintf(timeline->using, sizeof timeline->using, "%s", reply_using(reply));
    }
    return WEIR_OK;
}

/* Under last=, a failed question says nothing of the window, so that is measured by itself. */
static weir_status measure_window(struct run *run, const struct request *request, double time,
                                  struct reply *reply)
{
    const struct asking asking = { run->copy->env, run->copy,
                                   .after = time_before(time, run->last) };

    session_free(&reply->window);
    TRY(window_open(&asking, request->window, &reply->window));
    reply->answer.vertices = reply->window->cursor.vertices;
    reply->window_edges = cursor_edges(&reply->window->cursor);
    return WEIR_OK;
}

static weir_status ask_row(struct run *run, double time)
{
    struct session *copy = run->copy;
    OWNED(reply_free) struct reply reply = { 0 };
    struct request request = run->request;
    struct stretch window;

    copy->cursor.now = time;
    if (run->last > 0 && sliding_knows(&run->window)) {
        TRY(sliding_edges(&run->window, &window));
        request.window = &window;
        reply.window_edges = (int64_t)window.count;
    }

    const weir_status status = query_ask(copy, &request, &reply);
    if (status == WEIR_INVALID || status == WEIR_UNDECIDED) {
        if (!run->failures++) memcpy(run->first_failure, copy->env->error, MESSAGE_SIZE);
    } else {
        TRY(status);
    }
    if (run->last > 0 && (status != WEIR_OK || request.query->keeps_time))
        TRY(measure_window(run, &request, time, &reply));

    TRY(set_cell(run, "vertices", VALUE_NUMBER,
                 run->last > 0 ? reply.answer.vertices : copy->cursor.vertices));
    TRY(set_cell(run, "edges", VALUE_NUMBER,
                 (double)(run->last > 0 ? reply.window_edges : cursor_edges(&copy->cursor))));

    /* A failure is asked again, so that each empty row is counted. */
    run->changed = status != WEIR_OK;
    return status == WEIR_OK ? take_reply(run, &reply) : WEIR_OK;
}

static double time_of_row(const struct run *run, size_t row)
{
    return time_multiple(run->first_multiple + (double)row, run->timeline->every);
}

static weir_status add_row(struct run *run)
{
    struct timeline *timeline = run->timeline;
    const double time = time_of_row(run, timeline->rows);

    TRY(check_interrupt(run->copy->env));
    TRY(session_arrive(run->copy));
    if (run->last > 0) run->changed |= sliding_let_out(&run->window, time_before(time, run->last));

    /* A row in a quiet stretch repeats the one before. */
    for (size_t i = 0; i < timeline->series_count; i++) {
        number_list *values = &timeline->series[i].values;
        const double value = run->changed ? NAN : values->at[values->count - 1];
        TRY(VEC_PUSH(run->copy->env, values, value));
    }
    timeline->rows++;

    TRY(set_cell(run, "time", session_time_kind(run->copy) == TIME_DATE ? VALUE_DATE : VALUE_NUMBER,
                 time));
    return run->changed ? ask_row(run, time) : WEIR_OK;
}

static weir_status take_updates(void *context, const struct edge *updates, const double *times,
                                size_t count)
{
    struct run *run = context;

    for (size_t from = 0, to = 0; from < count; from = to) {
        const double next_row = time_of_row(run, run->timeline->rows);
        while (to < count && times[to] <= next_row) to++;

        if (to > from) TRY(session_advance(run->copy, updates + from, times + from, to - from));
        if (run->last > 0) TRY(sliding_take(&run->window, updates + from, times + from, to - from));
        run->changed |= to > from;

        if (to < count) TRY(add_row(run));
    }
    return WEIR_OK;
}

/* The copy is at the start of the stream, with new summaries like the session's. */
static weir_status copy_session(struct session *session, struct run *run)
{
    OWNED(lives_free) live_list starting = { 0 };
    live_list lives = { 0 };

    SWAP(lives, session->lives);
    const weir_status status = session_fork(session, session->name, &run->copy);
    SWAP(lives, session->lives);
    TRY(status);
    TRY(session_seek(run->copy, 0));

    EACH (live, &session->lives) {
        if ((*live)->lost || !may_answer(session, &run->request, *live)) continue;
        TRY(VEC_PUSH(session->env, &starting, NULL));
        TRY(live_create(session->env, (*live)->name, (*live)->algorithm, &(*live)->options,
                        &starting.at[starting.count - 1]));
    }
    return session_run(run->copy, &starting);
}

/* The least k for which k × every is `time` or later, whatever the division rounds to. */
static double multiple_from(double time, double every)
{
    const double multiple = ceil(time / every);
    if (time_multiple(multiple - 1, every) >= time) return multiple - 1;
    return time_multiple(multiple, every) < time ? multiple + 1 : multiple;
}

static weir_status plan_rows(const struct session *session, struct run *run)
{
    const struct tape *tape = &session->tape;
    const struct timeline *timeline = run->timeline;
    const enum time_kind kind = session_time_kind(session);

    if (!tape->length) return fail(session->env, "the stream is empty; `feed` or `gen` something");
    if (tape_has_gap(tape, 0, tape->length))
        return fail(session->env, "a timeline reads the stream again, and with tape=off it was not "
                                  "kept; `watch` asks as updates arrive");
    TRY(check_times_in_order(session));

    const double earliest = tape_earliest(tape), latest = tape_latest(tape);
    run->first_multiple = multiple_from(earliest, timeline->every);
    const double rows = multiple_from(latest, timeline->every) - run->first_multiple + 1;

    if (!(rows <= (double)timeline->most_rows) || !is_whole(2 * run->first_multiple))
        return fail(session->env,
                    "every=%s from %s to %s would make %s rows; give a longer every=%s, or raise "
                    "limit=",
                    DURATION_TEXT(timeline->every, kind), TIME_BRIEF(earliest, kind),
                    TIME_BRIEF(latest, kind), COUNT(rows), kind == TIME_DATE ? ", such as 1d" : "");
    run->all_rows = (size_t)rows;
    return WEIR_OK;
}

static weir_status make_rows(struct session *session, struct run *run)
{
    /* The copy's warnings would be about a session that nobody can see, once for each row. */
    MUTED(session->env, MUTE_WARNINGS);
    TRY(copy_session(session, run));
    run->window.tape = &run->copy->tape;

    /* A field gets its column even if no row has it. */
    TRY(add_series(run, "time vertices edges"));
    TRY(add_series(run, run->request.query->fields));

    /* A summary that the query starts now will need no pass to catch up. The answer is of no use.
     */
    OWNED(reply_free) struct reply unused = { 0 };
    if (run->request.query->starts && (run->last == 0 || run->request.query->takes_windows))
        (void)query_ask(run->copy, &run->request, &unused);

    const struct change change = change_begin(run->copy, 0);
    weir_status status =
        tape_read_timed(&session->tape, 0, session->tape.length, take_updates, run);
    while (status == WEIR_OK && run->timeline->rows < run->all_rows) status = add_row(run);

    /* The copy is thrown away, so there is nothing to undo. */
    (void)change_end(&change, WEIR_OK);
    return status;
}

/* An answer whose bounds met has none of its own, and its value stands for both. */
static void fill_bounds(struct timeline *timeline, const struct query *query)
{
    const int value = query->value ? timeline_find(timeline, query->value) : -1;

    for (size_t i = 0; value >= 0 && i < timeline->series_count; i++) {
        struct series *series = &timeline->series[i];
        if (!is_one_of("low high", series->name) || timeline->guarantee == WEIR_UNCHECKED) continue;

        for (size_t row = 0; row < timeline->rows; row++)
            if (isnan(series->values.at[row]))
                series->values.at[row] = timeline->series[value].values.at[row];
    }
}

weir_status timeline_make(struct session *session, const struct request *request,
                          struct timeline *timeline)
{
    struct env *env = session->env;
    OWNED(run_free) struct run run = { timeline, *request, .changed = true };
    const char *last = question_option(&(struct question){ .options = request->options }, "last");

    run.request.repeats = true;
    if (last) TRY(session_duration(session, last, &run.last));
    TRY(plan_rows(session, &run));
    TRY(session_sync(session));
    TRY(make_rows(session, &run));

    if (run.failures == timeline->rows) return fail(env, "%s", env->error);
    if (run.failures)
        warn(env, "%s of %s rows %s empty, the first because %.*s", COUNT(run.failures),
             COUNT(timeline->rows), run.failures == 1 ? "is" : "are",
             (int)strcspn(run.first_failure, ";"), run.first_failure);

    fill_bounds(timeline, request->query);
    timeline->passes = 1 + run.window.passes + run.copy->passes - session->passes;
    session->passes += timeline->passes;
    return WEIR_OK;
}
