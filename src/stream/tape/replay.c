/* Reading the tape again.
 *
 *     a file or generator -> take -> the cache, and deliver
 *     the cache or the spool ---------------------> deliver -> the caller's visitor
 *
 * A reference gives its updates from its start, so `take` drops those before the range, and stops
 * the source once the range is done. */
#include "stream/generate.h"
#include "stream/tape/tape.h"

struct replay {
    struct sink sink;
    struct tape *tape;
    uint64_t first, last; /* of the whole read */
    uint32_t vertices;    /* that the table had before it */
    timed_visitor visit;
    bool wants_times;
    void *context;
    VEC(double) inherited;

    struct segment *segment;
    uint64_t next, to; /* the positions that are still wanted of the segment */
    uint64_t parsed;   /* how many updates its source has given */
    size_t next_found;
};

static void replay_free(struct replay *replay)
{
    mem_free(replay->inherited.at);
}

/* `times` is NULL if the updates bring none, and may be if none are wanted. */
static weir_status deliver(void *context, const struct edge *updates, const double *times,
                           size_t count)
{
    struct replay *replay = context;
    struct env *env = replay->tape->env;

    if (!replay->wants_times) times = NULL;
    if (replay->wants_times && !times) {
        TRY(VEC_RESERVE(env, &replay->inherited, count));
        times_inherit(replay->segment->carry, replay->next, replay->inherited.at, count);
        times = replay->inherited.at;
    }
    TRY(replay->visit(replay->context, updates, times, count));
    replay->next += count;
    if (replay->next == replay->last) return WEIR_OK;

    const uint64_t done = replay->next - replay->first;
    const double fraction = (double)done / (double)(replay->last - replay->first);
    const char *task = replay->tape->task ? replay->tape->task : "reading again";
    return report_progress(env, (struct progress){ task, "updates", done, fraction });
}

static weir_status replay_spool(struct replay *replay)
{
    SCOPED(struct edge *, updates);
    SCOPED(struct timed_edge *, records);
    SCOPED(double *, times);
    struct tape *tape = replay->tape;
    const struct segment *segment = replay->segment;
    const bool timed = segment->clock.kind;

    const size_t room = MIN(batch_size(tape->env), replay->to - replay->next);
    TRY(ALLOC(tape->env, updates, room));
    if (timed) TRY(ALLOC(tape->env, records, room));
    if (timed) TRY(ALLOC(tape->env, times, room));

    const size_t size = timed ? sizeof *records : sizeof *updates;
    while (replay->next < replay->to) {
        const size_t count = MIN(room, replay->to - replay->next);
        const uint64_t offset = segment->offset + (replay->next - segment->start) * size;
        TRY(spool_read(&tape->spool, offset, timed ? (void *)records : updates, count * size));

        for (size_t i = 0; timed && i < count; i++) {
            updates[i] = records[i].edge;
            times[i] = records[i].time;
        }
        TRY(deliver(replay, updates, times, count));
    }
    return WEIR_OK;
}

static weir_status has_changed(const struct replay *replay)
{
    return fail_as(replay->tape->env, WEIR_IO_ERROR,
                   "%s has changed since it was fed, and this needs to read it again; put it back "
                   "as it was, or feed it to a new session",
                   replay->segment->source);
}

static void restore_found_weights(struct replay *replay, struct edge *updates, size_t count)
{
    const struct segment *segment = replay->segment;
    for (size_t i = 0; i < count; i++) {
        if (updates[i].weight != UNNAMED_WEIGHT) continue;
        const bool listed = replay->next_found < segment->found.count &&
                            segment->found.at[replay->next_found].index == replay->parsed + i;
        updates[i].weight = listed ? segment->found.at[replay->next_found++].weight : -1;
    }
}

static bool is_cacheable(const struct replay *replay)
{
    const struct segment *segment = replay->segment;
    return segment->count >= WORTH_CACHING && cache_accepts(replay->tape->env, &segment->cached);
}

static void fill_cache(const struct replay *replay, const struct edge *updates, const double *times,
                       size_t count)
{
    struct segment *segment = replay->segment;
    const uint64_t end = MIN(replay->parsed + count, segment->count);
    const uint64_t cached = segment->cached.count;
    if (!is_cacheable(replay) || cached < replay->parsed || cached >= end) return;

    const size_t known = cached - replay->parsed;
    cache_add(&replay->tape->cache, &segment->cached, updates + known, times ? times + known : NULL,
              end - cached);
}

static weir_status take(struct sink *sink, struct edge *updates, size_t count)
{
    struct replay *replay = (struct replay *)sink;
    const struct segment *segment = replay->segment;
    const double *times = sink->ignores_times ? NULL : sink->times;
    if (vertices_count(sink->vertices) > replay->vertices || (!sink->ignores_times && !times))
        return has_changed(replay);

    if (segment->kind == SEGMENT_FILE) restore_found_weights(replay, updates, count);
    fill_cache(replay, updates, times, count);

    const uint64_t start = segment->start + replay->parsed;
    const uint64_t end = MIN(start + count, replay->to);
    replay->parsed += count;
    if (end <= replay->next) return check_interrupt(replay->tape->env);

    const size_t skipped = replay->next - start;
    TRY(deliver(replay, updates + skipped, times ? times + skipped : NULL, end - replay->next));
    return end == replay->to ? SINK_FULL : WEIR_OK;
}

static weir_status check_unchanged(const struct replay *replay, const struct file_input *file)
{
    bool same;
    TRY(print_check(file, &replay->segment->print, &same));
    return same ? WEIR_OK : has_changed(replay);
}

static weir_status open_unchanged(const struct replay *replay, struct file_input *file)
{
    const struct segment *segment = replay->segment;
    if (file_open(replay->tape->env, file, segment->source) != WEIR_OK)
        return fail_as(replay->tape->env, WEIR_IO_ERROR,
                       "%s has gone or cannot be read, and this needs to read it again; put it "
                       "back, or ask a summary that is live",
                       segment->source);
    TRY(check_unchanged(replay, file));

    /* Of a log that has grown, only the part that was fed belongs to the stream. */
    file_limit(file, segment->print.size);
    return WEIR_OK;
}

/* Sends the reference's updates to the sink. SINK_FULL is passed on. */
static weir_status parse(struct replay *replay)
{
    OWNED(file_close) struct file_input file = { 0 };
    const struct segment *segment = replay->segment;
    replay->parsed = 0;
    replay->next_found = 0;
    replay->sink.times = NULL;
    replay->sink.ignores_times =
        !segment->clock.kind || !(replay->wants_times || is_cacheable(replay));

    /* A generator reads its option times= by the kind of the stream. */
    const bool generated = segment->kind == SEGMENT_GENERATOR;
    replay->sink.stream_time_kind = generated ? segment->clock.kind : TIME_NONE;
    if (generated) return generate(segment->source, segment->options, segment->seed, &replay->sink);

    TRY(open_unchanged(replay, &file));
    const weir_status status =
        feed_read_again(&file, segment->options, segment->reading, &replay->sink);

    const weir_status after = check_unchanged(replay, &file);
    if (after != WEIR_OK) cache_forget(&replay->segment->cached);
    return after != WEIR_OK ? after : status;
}

static weir_status differs(const struct replay *replay)
{
    return fail(replay->tape->env, "the updates are not those that were fed");
}

static weir_status compare_with_opening(struct sink *sink, struct edge *updates, size_t count)
{
    struct replay *replay = (struct replay *)sink;
    const edge_list *opening = replay->tape->opening;
    const uint64_t start = replay->segment->start + replay->parsed;

    restore_found_weights(replay, updates, count);
    replay->parsed += count;
    if (replay->parsed > replay->segment->count) return differs(replay);

    for (size_t i = 0; i < count && start + i < opening->count; i++) {
        const struct edge fed = opening->at[start + i];
        if (fed.u != updates[i].u || fed.v != updates[i].v || fed.weight != updates[i].weight)
            return differs(replay);
    }
    return WEIR_OK;
}

/* Release 1 did not store how it read a file, and it misread some. So before any of such a file is
 * delivered, all of it is held against what is known: its length, vertices and first updates. */
static weir_status prove_reading(struct replay *replay)
{
    struct env *env = replay->tape->env;
    replay->sink.take = compare_with_opening;
    weir_status status = parse(replay);
    replay->sink.take = take;

    const bool agrees = replay->parsed == replay->segment->count &&
                        vertices_count(replay->tape->vertices) == replay->vertices;
    if (status == WEIR_OK && !agrees) status = differs(replay);
    if (status == WEIR_INVALID)
        return fail(env,
                    "an earlier weir fed %s, and this one reads it differently (%s), so no new "
                    "pass can be made; ask a summary that is live, or feed it to a new session",
                    replay->segment->source, env->error);

    if (status == WEIR_OK) replay->segment->unproven = false;
    return status;
}

static weir_status replay_reference(struct replay *replay)
{
    struct segment *segment = replay->segment;
    const uint64_t from = replay->next - segment->start, to = replay->to - segment->start;
    if (segment->unproven) TRY(prove_reading(replay));

    if (to <= segment->cached.count) {
        /* The cache only saves time: a pass that would fail without it fails with it. */
        OWNED(file_close) struct file_input file = { 0 };
        if (segment->kind == SEGMENT_FILE) TRY(open_unchanged(replay, &file));
        return cache_read(&replay->tape->cache, &segment->cached, from, to,
                          replay->wants_times && segment->clock.kind, deliver, replay);
    }

    const weir_status status = parse(replay);
    if (status == SINK_FULL && replay->next == replay->to) return WEIR_OK;
    return status == WEIR_OK ? has_changed(replay) : status;
}

static weir_status replay_range(struct replay *replay)
{
    struct tape *tape = replay->tape;
    assert(replay->last <= tape->length);
    if (replay->first >= replay->last) return WEIR_OK;
    if (tape_has_gap(tape, replay->first, replay->last))
        return fail(tape->env,
                    "this needs to read the stream again, but with tape=off it was not kept; `run` "
                    "what you need before feeding (`exact` answers everything)");

    replay->sink = (struct sink){ .vertices = tape->vertices, .take = take };
    replay->vertices = vertices_count(tape->vertices);
    tape_trim_cache(tape);

    weir_status status = WEIR_OK;
    for (size_t i = 0; i < tape->segments.count && status == WEIR_OK; i++) {
        struct segment *segment = &tape->segments.at[i];
        replay->segment = segment;
        replay->next = MAX(replay->first, segment->start);
        replay->to = MIN(replay->last, segment->start + segment->count);
        if (replay->next >= replay->to) continue;
        status = segment->source ? replay_reference(replay) : replay_spool(replay);
    }

    /* A file that is not as it was may have brought vertices of its own. */
    vertices_truncate(tape->vertices, replay->vertices);
    tape_trim_cache(tape);
    return status;
}

weir_status tape_read_as(struct tape *tape, uint64_t from, uint64_t to, bool timed,
                         timed_visitor visit, void *context)
{
    OWNED(replay_free)
    struct replay replay = { .tape = tape,
                             .first = from,
                             .last = to,
                             .visit = visit,
                             .wants_times = timed,
                             .context = context };
    return replay_range(&replay);
}

weir_status tape_read_timed(struct tape *tape, uint64_t from, uint64_t to, timed_visitor visit,
                            void *context)
{
    return tape_read_as(tape, from, to, true, visit, context);
}

struct untimed_visit {
    tape_visitor visit;
    void *context;
};

static weir_status visit_untimed(void *context, const struct edge *updates, const double *times,
                                 size_t count)
{
    const struct untimed_visit *untimed = context;
    (void)times;
    return untimed->visit(untimed->context, updates, count);
}

weir_status tape_read(struct tape *tape, uint64_t from, uint64_t to, tape_visitor visit,
                      void *context)
{
    return tape_read_as(tape, from, to, false, visit_untimed,
                        &(struct untimed_visit){ visit, context });
}
