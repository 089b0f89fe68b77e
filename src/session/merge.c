/* Merging sessions: the other's stream is appended, and summaries of one name combine by their own
 * rule. */
#include "session/change.h"
#include "session/ledger.h"
#include "session/session.h"

static weir_status check_pair(const struct session *session, const struct session *other,
                              const struct live *theirs)
{
    const struct live *mine = session_find(session, theirs->name);
    OWNED(text_free) struct text here = { .env = session->env };
    OWNED(text_free) struct text there = { .env = session->env };
    if (theirs->algorithm->seeded && session->settings.seed != other->settings.seed)
        return fail(session->env,
                    "%s adds up only with equal seeds, but %s has seed %llu and %s has %llu; make "
                    "both with the same seed=",
                    theirs->name, session->name, (unsigned long long)session->settings.seed,
                    other->name, (unsigned long long)other->settings.seed);
    if (!mine ||
        (mine->algorithm == theirs->algorithm && options_equal(&mine->options, &theirs->options)))
        return WEIR_OK;
    text_printf(&here, "%s", mine->algorithm->name);
    text_printf(&there, "%s", theirs->algorithm->name);
    options_describe(&mine->options, true, &here);
    options_describe(&theirs->options, true, &there);
    return fail(session->env,
                "the summaries named %s do not fit: %s has `%s` and %s has `%s`; `run` it with the "
                "same options, or `stop` one",
                mine->name, session->name, text_string(&here), other->name, text_string(&there));
}

static weir_status check_fit(const struct session *session, const struct session *other)
{
    if (session == other)
        return fail(session->env, "a session cannot merge with itself; `fork` it first");
    const struct session *each = is_paused(session) ? session : other;
    if (is_paused(each))
        return fail(session->env, "%s is paused at %s of %s updates; `play` it before merging",
                    each->name, COUNT(each->cursor.position), COUNT(each->tape.length));
    for (int side = 0; side < 2; side++) {
        const struct session *shard = side ? other : session, *rest = side ? session : other;
        if (shard->settings.shard && shard->cursor.deletions && !shard->ledger.weighted &&
            rest->ledger.weighted)
            warn(session->env,
                 "every deletion in %s weighs 1, so it cancels no edge of another weight in %s",
                 shard->name, rest->name);
    }
    EACH (theirs, &other->lives)
        if (!(*theirs)->lost) TRY(check_pair(session, other, *theirs));
    return WEIR_OK;
}

/* Starts here what only the other session has. */
static weir_status start_missing(struct session *session, const struct session *other)
{
    OWNED(lives_free) live_list starting = { 0 };
    EACH (theirs, &other->lives) {
        if ((*theirs)->lost || session_find(session, (*theirs)->name)) continue;
        if (tape_has_gap(&session->tape, 0, session->tape.length))
            return fail(session->env,
                        "only %s has the summary %s, and with tape=off the stream of %s cannot be "
                        "read for it; `stop` it there first",
                        other->name, (*theirs)->name, session->name);
        TRY(VEC_PUSH(session->env, &starting, NULL));
        TRY(live_create(session->env, (*theirs)->name, (*theirs)->algorithm, &(*theirs)->options,
                        &starting.at[starting.count - 1]));
    }
    return starting.count ? session_run(session, &starting) : WEIR_OK;
}

static weir_status append_stream(struct session *session, struct session *other,
                                 const uint32_t *rename)
{
    struct cursor *cursor = &session->cursor;
    const struct cursor *theirs = &other->cursor;
    edge_list *log = &session->ledger.log;
    if (log->count < LEDGER_LIMIT)
        TRY(edges_append_renamed(session->env, log, &other->ledger.log, rename));
    ledger_truncate(&session->ledger, LEDGER_LIMIT);
    session->ledger.weighted |= other->ledger.weighted;
    EACH (file, &other->tape.fed) TRY(fed_add(session->env, &session->tape.fed, *file));
    if (session->settings.tapeless) {
        TRY(tape_open_segment(&session->tape, SEGMENT_GAP, NULL, NULL));
        TRY(tape_append(&session->tape, NULL, other->tape.length));
    } else {
        TRY(tape_append_tape(&session->tape, &other->tape, rename));
    }
    if (!cursor->deletions && theirs->deletions)
        cursor->first_deletion = cursor->position + theirs->first_deletion;
    cursor->position += theirs->position;
    cursor->loops += theirs->loops;
    cursor->deletions += theirs->deletions;
    cursor->vertices = vertices_count(&session->vertices);
    cursor->weighted |= theirs->weighted;
    cursor->fractional |= theirs->fractional;
    return tape_declare(&session->tape, cursor->position, cursor->vertices);
}

struct replaying {
    struct live *live;
    const uint32_t *rename;
    edge_list batch;
};

static weir_status show_renamed(void *context, const struct edge *updates, size_t count)
{
    struct replaying *replaying = context;
    struct summary *summary = replaying->live->summary;
    TRY(VEC_RESERVE(summary->env, &replaying->batch, count));
    size_t loopless = 0;
    for (const struct edge *update = updates; update < updates + count; update++)
        if (update->u != update->v)
            replaying->batch.at[loopless++] =
                (struct edge){ replaying->rename[update->u], replaying->rename[update->v],
                               update->weight };
    return summary_update(summary, 0, replaying->batch.at, loopless);
}

static weir_status replay_other(struct live *live, struct session *other, uint64_t count,
                                const uint32_t *rename)
{
    struct replaying replaying = { live, rename, { 0 } };
    if (tape_has_gap(&other->tape, 0, count))
        return fail(live->summary->env,
                    "%s has no summary that adds up with %s, and with tape=off its stream cannot "
                    "be read again; `stop %s` first",
                    other->name, live->name, live->name);
    const weir_status status = tape_read(&other->tape, 0, count, show_renamed, &replaying);
    mem_free(replaying.batch.at);
    return status;
}

static weir_status copy_for_change(struct session *session, struct live *live)
{
    TRY(live_store(live, &live->undo.image));
    change_set_aside(live);
    if (spool_size(&live->undo.image.spool)) return live_restore(session, live, &live->undo.image);
    return catch_up(session, &(live_list){ &live, 1, 1 });
}

static weir_status combine(struct session *session, struct live *live, struct session *other,
                           const uint32_t *rename)
{
    const struct live *theirs = session_find(other, live->name);
    const uint64_t count = other->cursor.deletions && !live->algorithm->follows_deletions
                               ? other->cursor.first_deletion
                               : other->cursor.position;
    weir_status status = MERGE_NEEDS_REPLAY;
    TRY(copy_for_change(session, live));
    TRY(summary_update(live->summary, vertices_count(&session->vertices), NULL, 0));
    if (theirs && theirs->summary) status = summary_merge(live->summary, theirs->summary, rename);
    live->position += count;
    return status == MERGE_NEEDS_REPLAY ? replay_other(live, other, count, rename) : status;
}

static weir_status merge(struct session *session, struct session *other)
{
    SCOPED(uint32_t *, rename);
    TRY(start_missing(session, other));
    TRY(ALLOC(session->env, rename, vertices_count(&other->vertices)));
    for (uint32_t x = 0; x < vertices_count(&other->vertices); x++) {
        const char *label = LABEL(&other->vertices, x);
        TRY(check_interrupt(session->env));
        TRY(vertices_add(&session->vertices, label, strlen(label), &rename[x]));
    }
    EACH (live, &session->lives)
        if (!is_stale(session, *live)) TRY(combine(session, *live, other, rename));
    return append_stream(session, other, rename);
}

weir_status session_merge(struct session *session, struct session *other)
{
    const size_t lives = session->lives.count;
    const uint64_t passes = session->passes;
    TRY(session_sync(session));
    TRY(session_sync(other));
    TRY(check_fit(session, other));
    const struct change change = change_begin(session, 0);
    const weir_status status = change_end(&change, merge(session, other));
    while (status != WEIR_OK && session->lives.count > lives)
        live_free(&session->lives.at[--session->lives.count]);
    if (status != WEIR_OK) session->passes = passes;
    session->irreplaceable |= status == WEIR_OK;
    return status;
}
