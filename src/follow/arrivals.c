/* A reader adds labels to the vertex table as it goes. But a watch that is due in the middle of
 * what has arrived must see the session as it was then, without the vertices that come later. So a
 * round has three steps: gather the updates; take their new labels out of the table again; and
 * append them in slices, each of which puts back the labels that it needs. A row that the session
 * refuses then leaves no vertex behind, either. */
#include "follow/arrivals.h"

#include <signal.h>

#include "follow/watch.h"

struct round {
    struct sink sink;
    struct workbench *bench;
    struct seat *seat;
    struct arrivals *arrivals;

    edge_list updates;
    VEC(double) times; /* one for each update, or none */
    enum time_kind time_kind;

    uint32_t known;     /* the session's own vertices; the ids from here on are the reader's */
    struct text labels; /* of those, each with its NUL */
    VEC(size_t) starts; /* of each in `labels` */
    edge_list renamed;  /* the slice, in the session's ids */

    sigset_t usual_signals;
    bool interrupted;
};

struct slice {
    struct round *round;
    const struct edge *updates;
    double *times;
    size_t count;
    size_t culprit; /* the update that was refused, or NO_CULPRIT */
};

static void round_free(struct round *round)
{
    VEC_FREE(&round->updates);
    VEC_FREE(&round->times);
    text_free(&round->labels);
    VEC_FREE(&round->starts);
    VEC_FREE(&round->renamed);
}

static void hold_signals(struct round *round)
{
    sigset_t all;

    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &round->usual_signals);
    round->interrupted |= atomic_exchange(&round->bench->env.interrupted, false);
}

static void release_signals(const struct round *round)
{
    pthread_sigmask(SIG_SETMASK, &round->usual_signals, NULL);
}

/* If a time column that was only guessed turns out bad, the later rows inherit the last time. */
static weir_status gather(struct sink *sink, struct edge *updates, size_t count)
{
    struct round *round = (struct round *)sink;
    struct env *env = sink->vertices->env;

    if (sink->times || round->times.count)
        TRY(VEC_RESERVE(env, &round->times, round->times.count + count));
    TRY(VEC_APPEND(env, &round->updates, updates, count));
    if (sink->times) {
        round->time_kind = sink->time_kind;
        return VEC_APPEND(env, &round->times, sink->times, count);
    }

    const double last = round->times.count ? round->times.at[round->times.count - 1] : 0;
    for (size_t i = 0; round->times.count && i < count; i++)
        TRY(VEC_PUSH(env, &round->times, last));
    return WEIR_OK;
}

static weir_status copy_new_labels(struct round *round)
{
    const struct vertices *table = round->sink.vertices;

    for (uint32_t x = round->known; x < vertices_count(table); x++) {
        const char *label = LABEL(table, x);
        TRY(VEC_PUSH(table->env, &round->starts, round->labels.chars.count));
        text_add(&round->labels, label, strlen(label) + 1);
    }
    return round->labels.status;
}

/* The text lasts until the end of the enclosing block. */
#define LABEL_READ(round, id)                                  \
    ((id) < (round)->known ? LABEL((round)->sink.vertices, id) \
                           : (round)->labels.chars.at + (round)->starts.at[(id) - (round)->known])

static weir_status rename_end(const struct round *round, uint32_t *id)
{
    if (*id < round->known) return WEIR_OK;

    const char *label = LABEL_READ(round, *id);
    return vertices_add(round->sink.vertices, label, strlen(label), id);
}

/* It is noted together with its first rows, so that `undo` takes back both. */
static weir_status note_file(const struct round *round)
{
    struct tape *tape = &round->seat->session->tape;
    const struct fed_file *file = &round->arrivals->file;

    if (!file->path || !fed_lacks(&tape->fed, &file->identity)) return WEIR_OK;
    return fed_add(tape->env, &tape->fed, *file);
}

static weir_status send_slice(void *context, struct sink *sink)
{
    struct slice *slice = context;
    struct round *round = slice->round;
    edge_list *renamed = &round->renamed;

    TRY(note_file(round));
    renamed->count = 0;
    TRY(VEC_APPEND(sink->vertices->env, renamed, slice->updates, slice->count));
    EACH (update, renamed) {
        TRY(rename_end(round, &update->u));
        TRY(rename_end(round, &update->v));
    }

    sink->times = slice->times;
    sink->time_kind = round->time_kind;
    const weir_status status = sink->take(sink, renamed->at, renamed->count);
    sink->times = NULL;
    slice->culprit = status == WEIR_INVALID ? sink->culprit : NO_CULPRIT;
    return status;
}

/* After the first few, ever fewer are told. */
static void tell_of_refusal(struct round *round, struct edge update)
{
    enum { ALWAYS_TOLD = 20 };
    const struct env *env = &round->bench->env;
    const uint64_t count = ++round->arrivals->refused;

    if (count > ALWAYS_TOLD && (count & (count - 1))) return;
    warn(env, "%s: the row of %.80s and %.80s was skipped (%s so far): %s", round->arrivals->name,
         LABEL_READ(round, update.u), LABEL_READ(round, update.v), COUNT(count), env->error);
}

/* The time of the slice's update at this place, were the slice appended now. */
static double time_within(const struct slice *slice, size_t place)
{
    const struct tape *tape = &slice->round->seat->session->tape;
    double time;

    if (slice->times) return slice->times[place];
    times_inherit(clock_carry(&tape->clock), tape->length + place, &time, 1);
    return time;
}

/* Asks the watches that are due before the slice, and cuts it short before the next is due. */
static void stop_for_watches(struct round *round, struct slice *slice)
{
    const enum time_kind kind =
        slice->times ? round->time_kind : session_time_kind(round->seat->session);

    if (time_within(slice, 0) > watches_next(round->bench, round->seat)) {
        release_signals(round);
        watches_foresee(round->bench, round->seat, time_within(slice, 0), kind);
        hold_signals(round);
    }

    const double due = watches_next(round->bench, round->seat);
    size_t count = 1;
    while (count < slice->count && time_within(slice, count) <= due) count++;
    slice->count = count;
}

static weir_status append_gathered(struct round *round)
{
    struct session *session = round->seat->session;
    const size_t count = round->updates.count;
    const size_t batch = batch_size(session->env);
    const bool timed = round->times.count == count;
    size_t longest = batch;

    for (size_t done = 0; done < count;) {
        struct slice slice = { round, round->updates.at + done,
                               timed ? round->times.at + done : NULL, MIN(count - done, longest),
                               NO_CULPRIT };
        struct appended appended;
        const uint64_t before = session->tape.length;

        stop_for_watches(round, &slice);
        const weir_status status = session_append_arrivals(session, send_slice, &slice, &appended);
        round->arrivals->updates += session->tape.length - before;

        /* A fault wastes the work on the rest of its slice, so after one the slices start small. */
        if (slice.culprit == NO_CULPRIT) {
            TRY(status);
            done += slice.count;
            longest = MIN(2 * longest, batch);
        } else {
            tell_of_refusal(round, slice.updates[slice.culprit]);
            done += slice.culprit + 1;
            longest = 1;
        }
    }
    return WEIR_OK;
}

static weir_status send_nothing(void *context, struct sink *sink)
{
    (void)context;
    return sink_declare(sink);
}

static weir_status declare(struct sink *sink)
{
    struct round *round = (struct round *)sink;
    struct appended appended;

    TRY(session_append_arrivals(round->seat->session, send_nothing, NULL, &appended));
    round->known = vertices_count(sink->vertices);
    return WEIR_OK;
}

/* The rows that were read before a fault are still appended. */
static weir_status read_and_append(struct round *round, enum follow_state *state)
{
    struct env *env = &round->bench->env;
    char fault[MESSAGE_SIZE];

    const weir_status reading = follower_read(round->arrivals->follower, &round->sink, state);
    snprintf(fault, sizeof fault, "%s", env->error);

    const weir_status copying = copy_new_labels(round);
    vertices_truncate(round->sink.vertices, round->known);
    TRY(copying);

    TRY(append_gathered(round));
    return reading == WEIR_OK ? WEIR_OK : fail_as(env, reading, "%s", fault);
}

weir_status arrivals_take(struct workbench *bench, struct seat *seat, struct arrivals *arrivals,
                          enum follow_state *state)
{
    struct session *session = seat->session;
    OWNED(round_free)
    struct round round = { .sink = { .vertices = &session->vertices,
                                     .take = gather,
                                     .declare = declare,
                                     .keeps_prefix = true,
                                     .latest_time = session->tape.clock.latest,
                                     .stream_time_kind = session_time_kind(session) },
                           .bench = bench,
                           .seat = seat,
                           .arrivals = arrivals,
                           .known = vertices_count(&session->vertices),
                           .labels = { .env = &bench->env } };

    if (arrivals->file.path) arrivals->file.identity = follower_identity(arrivals->follower);
    hold_signals(&round);
    const weir_status status = read_and_append(&round, state);
    release_signals(&round);

    if (round.interrupted) atomic_store(&bench->env.interrupted, true);
    if (status == WEIR_OK && check_interrupt(&bench->env) == WEIR_OK)
        watches_catch_up(bench, seat, *state == FOLLOW_ENDED);
    return status;
}
