#include "session/merge.h"

#include "session/change.h"
#include "session/ledger.h"
#include "session/session.h"
#include "session/snapshot/format.h"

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
        if (shard->settings.shard && shard->cursor.deletions && !shard->ledger.tally.weighted &&
            rest->ledger.tally.weighted)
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

static void join_cursors(struct session *session, const struct cursor *theirs)
{
    struct cursor *cursor = &session->cursor;
    if (!cursor->deletions && theirs->deletions)
        cursor->first_deletion = cursor->position + theirs->first_deletion;

    cursor->position += theirs->position;
    cursor->loops += theirs->loops;
    cursor->deletions += theirs->deletions;
    cursor->vertices = vertices_count(&session->vertices);
    cursor->weighted |= theirs->weighted;
    cursor->fractional |= theirs->fractional;

    if (theirs->position) cursor->time = tape_latest(&session->tape);
    if (theirs->position) cursor->now = cursor->time;
}

static weir_status append_stream(struct session *session, struct session *other,
                                 const uint32_t *rename)
{
    TRY(ledger_merge(session, &other->ledger, rename));
    TRY(tape_append_tape(&session->tape, &other->tape, rename, !session->settings.tapeless));
    join_cursors(session, &other->cursor);

    TRY(tape_declare(&session->tape, session->cursor.position, session->cursor.vertices));
    return ledger_recheck(session);
}

/* How many updates at the start of the stream have their positions for times. */
static uint64_t untimed_start(const struct tape *tape)
{
    EACH (segment, &tape->segments)
        if (segment->clock.kind) return segment->start;
    return tape->length;
}

/* Shows a summary the other stream, as it will be once it is appended to this one. */
struct replaying {
    struct summary *summary;
    const uint32_t *rename;
    const struct tape *tape;
    uint64_t position, untimed; /* in the other stream */
    edge_list batch;
    VEC(double) times;
};

static void replaying_free(struct replaying *replaying)
{
    mem_free(replaying->batch.at);
    mem_free(replaying->times.at);
}

static weir_status show_renamed(void *context, const struct edge *updates, const double *times,
                                size_t count)
{
    struct replaying *replaying = context;
    const struct tape *tape = replaying->tape;
    const uint32_t *rename = replaying->rename;
    TRY(VEC_RESERVE(tape->env, &replaying->batch, count));
    if (times) TRY(VEC_RESERVE(tape->env, &replaying->times, count));

    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const struct edge update = updates[i];
        const uint64_t position = replaying->position + i;
        if (update.u == update.v) continue;

        replaying->batch.at[kept] =
            (struct edge){ rename[update.u], rename[update.v], update.weight };
        if (times) replaying->times.at[kept] = times[i];
        if (times && position < replaying->untimed)
            times_inherit(clock_carry(&tape->clock), tape->length + position,
                          &replaying->times.at[kept], 1);
        kept++;
    }

    replaying->position += count;
    return summary_update_timed(replaying->summary, 0, replaying->batch.at, replaying->times.at,
                                kept);
}

static weir_status replay_other(const struct session *session, struct live *live,
                                struct session *other, uint64_t count, const uint32_t *rename)
{
    if (tape_has_gap(&other->tape, 0, count))
        return fail(session->env,
                    "%s has no summary that adds up with %s, and with tape=off its stream cannot "
                    "be read again; `stop %s` first",
                    other->name, live->name, live->name);

    OWNED(replaying_free)
    struct replaying replaying = { live->summary, rename, &session->tape, 0,
                                   untimed_start(&other->tape) };
    return tape_read_as(&other->tape, 0, count, live->algorithm->timed, show_renamed, &replaying);
}

/* A summary that holds times adds up only if the other's all stay, or all shift alike. */
static weir_status add_summary(const struct session *session, struct live *live,
                               const struct session *other, const uint32_t *rename)
{
    const struct live *theirs = session_find(other, live->name);
    if (!theirs || !theirs->summary) return MERGE_NEEDS_REPLAY;

    const bool shifts = !session_time_kind(session) && !session_time_kind(other);
    const bool stays = !session->tape.length || !untimed_start(&other->tape);
    if (live->algorithm->timed && !shifts && !stays) return MERGE_NEEDS_REPLAY;

    const double delay = shifts ? (double)session->tape.length : 0;
    return summary_merge_delayed(live->summary, theirs->summary, rename, delay);
}

static weir_status copy_for_change(struct session *session, struct live *live)
{
    TRY(live_store(live, &live->undo.image));
    change_set_aside(live);
    if (spool_size(&live->undo.image.spool)) return live_restore(session, live, &live->undo.image);
    return catch_up(session, &(live_list){ &live, 1, 1 });
}

/* Gives the other session its summary like `live`, which comes next from `in`. */
static weir_status load_twin(struct session *other, const struct live *live, struct decoder *in)
{
    TRY(VEC_PUSH(other->env, &other->lives, NULL));
    struct live **twin = &other->lives.at[other->lives.count - 1];

    TRY(live_create(other->env, live->name, live->algorithm, &live->options, twin));
    return live_start(other, *twin, in);
}

static weir_status add_sent_summary(const struct session *session, struct live *live,
                                    struct session *other, const uint32_t *rename,
                                    struct decoder *in)
{
    const struct stored_summary stored = { in, &other->vertices, rename };
    const weir_status status = summary_merge_stored(live->summary, &stored);
    if (status != MERGE_NEEDS_LOADING) return status;

    TRY(load_twin(other, live, in));
    return add_summary(session, live, other, rename);
}

/* From here on, `sent` is NULL if the other session has its summaries, and else is where they are.
 */
static weir_status combine(struct session *session, struct live *live, struct session *other,
                           const uint32_t *rename, struct decoder *sent)
{
    const bool stops = other->cursor.deletions && !live->algorithm->follows_deletions;
    const uint64_t count = stops ? other->cursor.first_deletion : other->cursor.position;
    if (is_stale(session, live)) return sent ? load_twin(other, live, sent) : WEIR_OK;

    if (sent)
        live->undo.touched = true;
    else
        TRY(copy_for_change(session, live));
    TRY(summary_update(live->summary, vertices_count(&session->vertices), NULL, 0));

    const weir_status status = sent ? add_sent_summary(session, live, other, rename, sent)
                                    : add_summary(session, live, other, rename);
    live->position += count;
    return status == MERGE_NEEDS_REPLAY ? replay_other(session, live, other, count, rename)
                                        : status;
}

static weir_status add_vertices(struct vertices *mine, const struct vertices *theirs,
                                uint32_t *rename)
{
    for (uint32_t x = 0; x < vertices_count(theirs); x++) {
        TRY(check_interrupt(mine->env));
        if (theirs->label.at[x] < NAMED) {
            TRY(vertices_add_number(mine, theirs->label.at[x], &rename[x]));
            continue;
        }

        const char *label = LABEL(theirs, x);
        TRY(vertices_add(mine, label, strlen(label), &rename[x]));
    }
    return WEIR_OK;
}

static weir_status merge(struct session *session, struct session *other, struct decoder *sent)
{
    SCOPED(uint32_t *, rename);
    TRY(start_missing(session, other));

    TRY(ALLOC(session->env, rename, vertices_count(&other->vertices)));
    TRY(add_vertices(&session->vertices, &other->vertices, rename));

    EACH (live, &session->lives) TRY(combine(session, *live, other, rename, sent));
    return append_stream(session, other, rename);
}

static weir_status merge_as_change(struct session *session, struct session *other,
                                   struct decoder *sent)
{
    TRY(session_sync(session));
    TRY(session_sync(other));
    TRY(check_fit(session, other));

    const size_t lives = session->lives.count;
    const uint64_t passes = session->passes;
    const struct change change = change_begin(session, 0);
    const weir_status status = change_end(&change, merge(session, other, sent));

    if (status == WEIR_OK) {
        session->irreplaceable = true;
        session->history.count = 0;
        return WEIR_OK;
    }

    for (; session->lives.count > lives; session->lives.count--)
        live_free(&session->lives.at[session->lives.count - 1]);
    session->passes = passes;
    return status;
}

weir_status session_merge(struct session *session, struct session *other)
{
    return merge_as_change(session, other, NULL);
}

weir_status session_send(struct session *session, struct channel *channel)
{
    OWNED(spool_free)
    struct spool spool = { .env = session->env, .flows = true, .channel = channel };
    struct encoder out = { &spool, WEIR_OK };

    TRY(session_sync(session));
    EACH (live, &session->lives)
        if ((*live)->lost) return fail(session->env, "%s was lost to a fault", (*live)->name);

    put_stream(&out, session, NULL);
    EACH (live, &session->lives) summary_save((*live)->summary, &out);
    TRY(out.status);
    return spool_flush(&spool);
}

weir_status session_merge_sent(struct session *session, struct channel *channel)
{
    OWNED(session_free) struct session *other = NULL;
    struct decoder in;
    decoder_listen(&in, session->env, channel);

    TRY(get_stream(&in, NULL, &other));
    return merge_as_change(session, other, &in);
}
