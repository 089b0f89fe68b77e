/* Reading the tape again. */
#include "stream/generate.h"
#include "stream/tape.h"

/* A step looks this far ahead. */
enum { WINDOW = 1 << 15 };

struct replay {
    struct sink sink;
    struct tape *tape;
    const struct segment *segment;
    uint64_t position, from, to;
    uint64_t first, last; /* of the whole read, for the progress bar */
    size_t next_found;
    uint32_t vertices;
    tape_visitor visit;
    void *context;
};

static weir_status has_changed(const struct replay *replay)
{
    return fail_as(replay->tape->env, WEIR_IO_ERROR,
                   "%s has changed since it was fed, and this needs to read it again; put it back "
                   "as it was, or feed it to a new session",
                   replay->segment->source);
}

static weir_status take(struct sink *sink, struct edge *updates, size_t count)
{
    struct replay *replay = (struct replay *)sink;
    const struct segment *segment = replay->segment;
    const uint64_t start = replay->position;
    replay->position += count;
    for (size_t i = 0; segment->kind == SEGMENT_FILE && i < count; i++) {
        if (updates[i].weight != UNNAMED_WEIGHT) continue;
        const bool found =
            replay->next_found < segment->found.count &&
            segment->found.at[replay->next_found].index == start + i - segment->start;
        updates[i].weight = found ? segment->found.at[replay->next_found++].weight : -1;
    }
    const uint64_t from = MAX(start, replay->from), to = MIN(replay->position, replay->to);
    if (vertices_count(sink->vertices) > replay->vertices) return has_changed(replay);
    if (from < to) TRY(replay->visit(replay->context, updates + (from - start), to - from));
    if (to == replay->to) return SINK_FULL;
    const uint64_t done = to - MIN(to, replay->first);
    return report_progress(
        replay->tape->env,
        (struct progress){ "reading again", "updates", done,
                           (double)done / (double)(replay->last - replay->first) });
}

static weir_status replay_spool(struct replay *replay)
{
    SCOPED_VEC(edge_list, batch);
    const struct segment *segment = replay->segment;
    TRY(VEC_RESERVE(replay->tape->env, &batch,
                    MIN(batch_size(replay->tape->env), replay->to - replay->from)));
    for (replay->position = replay->from;;) {
        const size_t count = MIN(batch.room, replay->to - replay->position);
        TRY(spool_read(&replay->tape->spool,
                       segment->offset + (replay->position - segment->start) * sizeof *batch.at,
                       batch.at, count * sizeof *batch.at));
        TRY(take(&replay->sink, batch.at, count));
    }
}

static weir_status replay_file(struct replay *replay, struct segment *segment)
{
    struct env *env = replay->tape->env;
    OWNED(file_close) struct file_input file = { 0 };
    struct file_print *print = &segment->print;
    if (file_open(env, &file, segment->source) != WEIR_OK)
        return fail_as(env, WEIR_IO_ERROR,
                       "%s has gone or cannot be read, and this needs to read it "
                       "again; put it back, or ask a summary that is live",
                       segment->source);

    bool same;
    TRY(print_check(&file, print, &same));
    if (!same) return has_changed(replay);

    /* Of a log that has grown, only the part that was fed belongs to the stream. */
    file.end = print->size;
    file.status.st_size = (off_t)print->size;
    const weir_status status = feed_read(&file, segment->options, &replay->sink, NULL);

    TRY(print_check(&file, print, &same));
    return same ? status : has_changed(replay);
}

static weir_status replay_segment(struct replay *replay, struct segment *segment)
{
    weir_status status;
    replay->segment = segment;
    replay->position = segment->start;
    replay->next_found = 0;
    if (segment->kind == SEGMENT_SPOOL)
        status = replay_spool(replay);
    else if (segment->kind == SEGMENT_FILE)
        status = replay_file(replay, segment);
    else
        status = generate(segment->source, segment->options, segment->seed, &replay->sink);
    vertices_truncate(replay->tape->vertices, replay->vertices);
    return status == SINK_FULL ? WEIR_OK : status == WEIR_OK ? has_changed(replay) : status;
}

static weir_status replay_range(struct tape *tape, uint64_t from, uint64_t to, tape_visitor visit,
                                void *context)
{
    struct replay replay = { .sink = { .vertices = tape->vertices, .take = take },
                             .tape = tape,
                             .first = from,
                             .last = to,
                             .vertices = vertices_count(tape->vertices),
                             .visit = visit,
                             .context = context };
    EACH (segment, &tape->segments) {
        replay.from = MAX(from, segment->start);
        replay.to = MIN(to, segment->start + segment->count);
        if (replay.from < replay.to) TRY(replay_segment(&replay, segment));
    }
    return WEIR_OK;
}

static weir_status fill_window(void *context, const struct edge *updates, size_t count)
{
    struct tape *tape = context;
    return VEC_APPEND(tape->env, &tape->window, updates, count);
}

weir_status tape_read(struct tape *tape, uint64_t from, uint64_t to, tape_visitor visit,
                      void *context)
{
    if (from >= to) return WEIR_OK;
    if (tape_has_gap(tape, from, to))
        return fail(tape->env,
                    "this needs to read the stream again, but with tape=off it was not kept; `run` "
                    "what you need before feeding (`exact` answers everything)");
    return replay_range(tape, from, to, visit, context);
}

weir_status tape_peek(struct tape *tape, uint64_t position, struct edge *update)
{
    if (position < tape->window_start || position >= tape->window_start + tape->window.count) {
        uint64_t end = position + 1;
        EACH (segment, &tape->segments)
            if (segment->start <= position)
                end = MIN(segment->start + segment->count, position + WINDOW);
        tape->window.count = 0;
        tape->window_start = position;
        TRY(tape_read(tape, position, end, fill_window, tape));
    }
    *update = tape->window.at[position - tape->window_start];
    return WEIR_OK;
}
