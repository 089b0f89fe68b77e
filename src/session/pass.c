/* Summaries take updates in batches, without loops. One that cannot follow deletions stops just
 * before the first, so a batch is cut there. A summary takes a batch only if it stands exactly at
 * the batch's start; one that lags, after a fault or because it is new, catches up in a pass. */
#include "session/pass.h"

#include "session/change.h"
#include "session/live.h"

/* Moves the cursor over the updates, but for its time. The first loop has no branches, and the
 * second runs only while there is something new to learn. */
static void scan(struct cursor *cursor, const struct edge *updates, size_t count)
{
    uint64_t loops = 0, signs = 0, not_one = 0;
    uint32_t last = 0;
    for (size_t i = 0; i < count; i++) {
        const uint64_t bits = bits_of(updates[i].weight);
        last = MAX(last, MAX(updates[i].u, updates[i].v));
        loops += updates[i].u == updates[i].v;
        signs += bits >> 63;
        not_one |= (bits ^ bits_of(1)) << 1;
    }

    const bool look_closer =
        (signs && (loops || !cursor->deletions)) || (not_one && !cursor->fractional);
    for (size_t i = 0; look_closer && i < count; i++) {
        const struct edge update = updates[i];
        if (update.u == update.v) continue;
        if (is_deletion(update) && !cursor->deletions)
            cursor->first_deletion = cursor->position + i;
        cursor->deletions += is_deletion(update);
        cursor->weighted |= fabs(update.weight) != 1;
        cursor->fractional |= update.weight != floor(update.weight);
    }
    if (!look_closer) cursor->deletions += signs;

    if (count) cursor->vertices = MAX(cursor->vertices, last + 1);
    cursor->loops += loops;
    cursor->position += count;
}

/* The same, with its time. Without `times` the updates inherit theirs from the tape's end. */
static void scan_timed(const struct tape *tape, struct cursor *cursor, const struct edge *updates,
                       const double *times, size_t count)
{
    const bool first = !cursor->position;
    scan(cursor, updates, count);
    if (!count) return;

    double latest = tape->clock.kind ? tape->clock.latest : (double)cursor->position;
    if (times) latest = times[count - 1];
    for (size_t i = 0; times && tape->clock.unordered && i < count; i++)
        latest = MAX(latest, times[i]);

    cursor->time = first ? latest : MAX(cursor->time, latest);
    cursor->now = cursor->time;
}

/* Updates as summaries take them. */
struct batch {
    const struct edge *updates;
    const double *times; /* NULL unless a summary reads them */
    size_t count;
    uint64_t from, to;
    uint32_t vertices;
};

static bool any_timed(const live_list *lives)
{
    EACH (live, lives)
        if ((*live)->algorithm->timed) return true;
    return false;
}

static weir_status drop_loops(struct session *session, struct batch *batch)
{
    TRY(VEC_RESERVE(session->env, &session->loopless, batch->count));

    size_t kept = 0;
    for (size_t i = 0; i < batch->count; i++) {
        if (batch->updates[i].u == batch->updates[i].v) continue;
        session->loopless.at[kept] = batch->updates[i];
        if (batch->times) session->times.at[kept] = batch->times[i];
        kept++;
    }

    batch->updates = session->loopless.at;
    if (batch->times) batch->times = session->times.at;
    batch->count = kept;
    return WEIR_OK;
}

/* The updates between two cursors, for these summaries. */
static weir_status make_batch(struct session *session, const live_list *lives,
                              const struct edge *updates, const double *times,
                              const struct cursor *before, const struct cursor *after,
                              struct batch *batch)
{
    const size_t count = after->position - before->position;
    *batch =
        (struct batch){ updates, NULL, count, before->position, after->position, after->vertices };

    if (count && any_timed(lives)) {
        TRY(VEC_RESERVE(session->env, &session->times, count));
        if (!times)
            times_inherit(clock_carry(&session->tape.clock), batch->from, session->times.at, count);
        batch->times = times ? times : session->times.at;
    }
    return after->loops == before->loops ? WEIR_OK : drop_loops(session, batch);
}

static weir_status show(struct live *live, const struct batch *batch)
{
    const weir_status status = summary_update_timed(live->summary, batch->vertices, batch->updates,
                                                    batch->times, batch->count);
    live->position = batch->to;
    if (status != WEIR_OK) live_discard(live);
    return status;
}

static bool takes(const struct live *live, const struct batch *batch, bool has_deletions)
{
    if (!live->summary || live->position != batch->from) return false;
    if (has_deletions && !live->algorithm->follows_deletions) return false;
    return batch->from < batch->to || live->summary->vertices < batch->vertices;
}

static weir_status show_or_lose(struct session *session, struct live *live,
                                const struct batch *batch)
{
    const weir_status status = show(live, batch);
    live->lost = status != WEIR_OK;
    if (live->lost)
        warn(session->env, "%s failed, and is lost: with tape=off it cannot be rebuilt",
             live->name);
    return status;
}

/* The updates up to `after` hold the first deletion only if they start with it. */
static weir_status advance_evenly(struct session *session, const struct edge *updates,
                                  const double *times, const struct cursor *after)
{
    struct batch batch;
    TRY(make_batch(session, &session->lives, updates, times, &session->cursor, after, &batch));
    session->cursor = *after;

    weir_status first_fault = WEIR_OK;
    EACH (live, &session->lives) {
        if (!takes(*live, &batch, after->deletions)) continue;

        /* One that has gone on to later passes starts again when it is next needed. */
        if ((*live)->later.ended) {
            live_discard(*live);
        } else if (session->settings.tapeless) {
            const weir_status status = show_or_lose(session, *live, &batch);
            if (first_fault == WEIR_OK) first_fault = status;
        } else {
            TRY(protect(session, *live, batch.to - batch.from));
            TRY(show(*live, &batch));
        }
    }
    return first_fault;
}

weir_status session_advance(struct session *session, const struct edge *updates,
                            const double *times, size_t count)
{
    const struct cursor before = session->cursor;
    struct cursor after = before;
    scan_timed(&session->tape, &after, updates, times, count);

    const bool splits =
        after.deletions && !before.deletions && after.first_deletion > before.position;
    if (!splits) return advance_evenly(session, updates, times, &after);

    struct cursor middle = before;
    const size_t insertions = after.first_deletion - before.position;
    scan_timed(&session->tape, &middle, updates, times, insertions);
    session->change_size = MAX(session->change_size, count);

    TRY(advance_evenly(session, updates, times, &middle));
    return advance_evenly(session, updates + insertions, times ? times + insertions : NULL, &after);
}

weir_status session_arrive(struct session *session)
{
    struct cursor after = session->cursor;
    after.vertices = MAX(after.vertices, tape_declared_at(&session->tape, after.position));
    return advance_evenly(session, NULL, NULL, &after);
}

struct pass {
    struct session *session;
    const live_list *lives;
    struct cursor cursor;
};

static weir_status show_lagging(void *context, const struct edge *updates, const double *times,
                                size_t count)
{
    struct pass *pass = context;
    const struct cursor *end = &pass->session->cursor;

    for (size_t done = 0; done < count;) {
        const struct cursor before = pass->cursor;
        const bool early = end->deletions && before.position < end->first_deletion;
        const size_t left = count - done;
        const size_t part = early ? MIN(left, end->first_deletion - before.position) : left;

        struct batch batch;
        scan(&pass->cursor, updates + done, part);
        TRY(make_batch(pass->session, pass->lives, updates + done, times ? times + done : NULL,
                       &before, &pass->cursor, &batch));
        EACH (live, pass->lives)
            if (takes(*live, &batch, end->deletions && !early)) TRY(show(*live, &batch));
        done += part;
    }
    return WEIR_OK;
}

static weir_status revive(struct session *session, struct live *live)
{
    if (live->summary || live->lost) return WEIR_OK;

    const struct image *image = &live->checkpoint;
    if (spool_size(&image->spool) && image->position <= live_goal(session, live))
        return live_restore(session, live, image);
    return live_start(session, live, NULL);
}

/* The next stretch of the tape that some summaries need, up to where another joins them. */
static bool next_stretch(const struct session *session, const live_list *lives, uint64_t *from,
                         uint64_t *to)
{
    *from = UINT64_MAX;
    *to = 0;
    EACH (live, lives) {
        if ((*live)->lost || (*live)->position >= live_goal(session, *live)) continue;
        *from = MIN(*from, (*live)->position);
        *to = MAX(*to, live_goal(session, *live));
    }

    EACH (live, lives)
        if ((*live)->position > *from && (*live)->position < live_goal(session, *live))
            *to = MIN(*to, (*live)->position);
    return *from < *to;
}

weir_status catch_up(struct session *session, const live_list *lives)
{
    EACH (live, lives) TRY(revive(session, *live));

    uint64_t from, to;
    while (next_stretch(session, lives, &from, &to)) {
        struct pass pass = { session, lives, { .position = from } };
        TRY(tape_read_as(&session->tape, from, to, any_timed(lives), show_lagging, &pass));
    }

    const struct batch vertices = { .to = session->cursor.position,
                                    .vertices = session->cursor.vertices };
    EACH (live, lives)
        if (!is_stale(session, *live) && (*live)->summary->vertices < vertices.vertices)
            TRY(show(*live, &vertices));
    return WEIR_OK;
}

weir_status session_catch_up(struct session *session, const live_list *lives)
{
    TRY(catch_up(session, lives));
    session->passes += session->cursor.position > 0;
    return WEIR_OK;
}

static bool lags(const struct session *session, const struct live *live)
{
    if (live->lost) return false;
    return !live->summary || live->position < live_goal(session, live) ||
           (!is_stale(session, live) && live->summary->vertices < session->cursor.vertices);
}

weir_status session_sync(struct session *session)
{
    EACH (live, &session->lives) {
        if (!lags(session, *live)) continue;

        const weir_status status = catch_up(session, &(live_list){ live, 1, 1 });
        if (status != WEIR_INVALID && status != WEIR_IO_ERROR) {
            TRY(status);
            continue;
        }

        warn(session->env, "%s is lost, as it could not be rebuilt: %s", (*live)->name,
             session->env->error);
        live_discard(*live);
        (*live)->lost = true;
    }
    return WEIR_OK;
}

static weir_status advance(void *session, const struct edge *updates, const double *times,
                           size_t count)
{
    return session_advance(session, updates, times, count);
}

weir_status session_go_forward(struct session *session, uint64_t position)
{
    struct tape *tape = &session->tape;
    session->cursor.now = session->cursor.time;

    TRY(tape_read_as(tape, session->cursor.position, position, tape->clock.kind, advance, session));
    return session_arrive(session);
}

weir_status session_take_next(struct session *session)
{
    struct edge update;
    TRY(tape_peek(&session->tape, session->cursor.position, &update));

    const double time = tape_peeked_time(&session->tape, session->cursor.position);
    return session_advance(session, &update, &time, 1);
}

weir_status session_rewind(struct session *session, uint64_t position)
{
    EACH (live, &session->lives) change_set_aside(*live);

    if (session->checkpoint.position > position) session->checkpoint = (struct cursor){ 0 };
    session->cursor = session->checkpoint;
    return catch_up(session, &session->lives);
}
