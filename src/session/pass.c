/* Showing updates to summaries: as they arrive, or in a pass over the tape. */
#include "session/pass.h"

#include "session/change.h"
#include "session/live.h"

/* Moves the cursor over the updates. */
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
        if (is_deletion(update) && !cursor->deletions++)
            cursor->first_deletion = cursor->position + i;
        cursor->weighted |= fabs(update.weight) != 1;
        cursor->fractional |= update.weight != floor(update.weight);
    }
    if (!look_closer) cursor->deletions += signs;
    if (count) cursor->vertices = MAX(cursor->vertices, last + 1);
    cursor->loops += loops;
    cursor->position += count;
}

/* Updates as summaries take them. */
struct batch {
    const struct edge *updates;
    size_t count;
    uint64_t from, to;
    uint32_t vertices;
};

static weir_status make_batch(struct session *session, const struct edge *updates,
                              const struct cursor *before, const struct cursor *after,
                              struct batch *batch)
{
    const size_t count = after->position - before->position;
    *batch = (struct batch){ updates, count, before->position, after->position, after->vertices };
    if (after->loops == before->loops) return WEIR_OK;
    TRY(VEC_RESERVE(session->env, &session->loopless, count));
    batch->updates = session->loopless.at;
    batch->count = 0;
    for (size_t i = 0; i < count; i++)
        if (updates[i].u != updates[i].v) session->loopless.at[batch->count++] = updates[i];
    return WEIR_OK;
}

static weir_status show(struct live *live, const struct batch *batch)
{
    const weir_status status =
        summary_update(live->summary, batch->vertices, batch->updates, batch->count);
    live->position = batch->to;
    if (status != WEIR_OK) live_discard(live);
    return status;
}

static bool takes(const struct live *live, const struct batch *batch, bool has_deletions)
{
    return live->summary && live->position == batch->from &&
           (!has_deletions || live->algorithm->follows_deletions);
}

static weir_status show_and_lose(struct session *session, struct live *live,
                                 const struct batch *batch)
{
    const weir_status status = show(live, batch);
    live->lost = status != WEIR_OK;
    if (live->lost)
        warn(session->env, "%s failed, and is lost: with tape=off it cannot be rebuilt",
             live->name);
    return status;
}

static weir_status advance_evenly(struct session *session, const struct edge *updates,
                                  const struct cursor *after)
{
    struct batch batch;
    weir_status first_fault = WEIR_OK;
    TRY(make_batch(session, updates, &session->cursor, after, &batch));
    session->cursor = *after;
    EACH (live, &session->lives) {
        if (!takes(*live, &batch, after->deletions) ||
            (!batch.count && batch.from == batch.to &&
             (*live)->summary->vertices >= batch.vertices))
            continue;
        if (session->settings.tapeless) {
            const weir_status status = show_and_lose(session, *live, &batch);
            if (first_fault == WEIR_OK) first_fault = status;
            continue;
        }
        TRY(protect(session, *live, batch.to - batch.from));
        TRY(show(*live, &batch));
    }
    return first_fault;
}

weir_status session_advance(struct session *session, const struct edge *updates, size_t count)
{
    struct cursor after = session->cursor;
    scan(&after, updates, count);
    if (!after.deletions || session->cursor.deletions ||
        after.first_deletion == session->cursor.position)
        return advance_evenly(session, updates, &after);
    /* Insert-only summaries stop just before the first deletion. */
    struct cursor middle = session->cursor;
    const size_t insertions = after.first_deletion - middle.position;
    scan(&middle, updates, insertions);
    session->change_size = MAX(session->change_size, count);
    TRY(advance_evenly(session, updates, &middle));
    return advance_evenly(session, updates + insertions, &after);
}

weir_status session_arrive(struct session *session)
{
    struct cursor after = session->cursor;
    after.vertices = MAX(after.vertices, tape_declared_at(&session->tape, after.position));
    return advance_evenly(session, NULL, &after);
}

static uint64_t goal_of(const struct session *session, const struct live *live)
{
    return is_stale(session, live) ? session->cursor.first_deletion : session->cursor.position;
}

struct pass {
    struct session *session;
    const live_list *lives;
    struct cursor cursor;
};

static weir_status show_lagging(void *context, const struct edge *updates, size_t count)
{
    struct pass *pass = context;
    while (count) {
        const struct cursor before = pass->cursor, *end = &pass->session->cursor;
        const bool splits = end->deletions && before.position < end->first_deletion;
        const size_t part = splits ? MIN(count, end->first_deletion - before.position) : count;
        struct batch batch;
        scan(&pass->cursor, updates, part);
        TRY(make_batch(pass->session, updates, &before, &pass->cursor, &batch));
        EACH (live, pass->lives)
            if (takes(*live, &batch, end->deletions && !splits)) TRY(show(*live, &batch));
        updates += part;
        count -= part;
    }
    return WEIR_OK;
}

static weir_status revive(struct session *session, struct live *live)
{
    if (live->summary || live->lost) return WEIR_OK;
    if (spool_size(&live->checkpoint.spool) && live->checkpoint.position <= goal_of(session, live))
        return live_restore(session, live, &live->checkpoint);
    return live_start(session, live, NULL);
}

/* The next stretch of the tape that some summaries need, up to where another joins them. */
static bool next_stretch(const struct session *session, const live_list *lives, uint64_t *from,
                         uint64_t *to)
{
    *from = UINT64_MAX;
    *to = 0;
    EACH (live, lives) {
        if ((*live)->lost || (*live)->position >= goal_of(session, *live)) continue;
        *from = MIN(*from, (*live)->position);
        *to = MAX(*to, goal_of(session, *live));
    }
    EACH (live, lives)
        if ((*live)->position > *from && (*live)->position < goal_of(session, *live))
            *to = MIN(*to, (*live)->position);
    return *from < *to;
}

weir_status catch_up(struct session *session, const live_list *lives)
{
    const struct batch vertices = { .to = session->cursor.position,
                                    .vertices = session->cursor.vertices };
    EACH (live, lives) TRY(revive(session, *live));
    for (uint64_t from, to; next_stretch(session, lives, &from, &to);)
        TRY(tape_read(&session->tape, from, to, show_lagging,
                      &(struct pass){ session, lives, { .position = from } }));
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
    return !live->summary || live->position < goal_of(session, live) ||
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

static weir_status advance(void *session, const struct edge *updates, size_t count)
{
    return session_advance(session, updates, count);
}

weir_status session_go_forward(struct session *session, uint64_t position)
{
    TRY(tape_read(&session->tape, session->cursor.position, position, advance, session));
    return session_arrive(session);
}

weir_status session_take_next(struct session *session)
{
    struct edge update;
    TRY(tape_peek(&session->tape, session->cursor.position, &update));
    return session_advance(session, &update, 1);
}

weir_status session_rewind(struct session *session, uint64_t position)
{
    EACH (live, &session->lives) change_set_aside(*live);

    if (session->checkpoint.position > position) session->checkpoint = (struct cursor){ 0 };
    session->cursor = session->checkpoint;
    return catch_up(session, &session->lives);
}
