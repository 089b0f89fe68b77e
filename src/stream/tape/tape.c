/* Writing the tape, and what can be told without reading it. */
#include "stream/tape/tape.h"

void tape_init(struct tape *tape, struct vertices *vertices, const edge_list *opening)
{
    struct env *env = vertices->env;
    *tape = (struct tape){
        .env = env, .vertices = vertices, .opening = opening, .spool.env = env, .cache.env = env
    };
}

static void segment_free(struct segment *segment)
{
    mem_free(segment->source);
    mem_free(segment->options);
    mem_free(segment->reading);
    mem_free(segment->found.at);
    cache_forget(&segment->cached);
}

void tape_free(struct tape *tape)
{
    EACH (segment, &tape->segments) segment_free(segment);
    VEC_FREE(&tape->segments);
    VEC_FREE(&tape->declarations);
    VEC_FREE(&tape->window.updates);
    VEC_FREE(&tape->window.times);
    fed_free(&tape->fed);

    cache_shrink(&tape->cache, 0);
    spool_free(&tape->cache);
    spool_free(&tape->spool);
}

struct tape_end tape_end(const struct tape *tape)
{
    struct tape_end end = { .length = tape->length,
                            .spooled = spool_size(&tape->spool),
                            .segments = tape->segments.count,
                            .declarations = tape->declarations.count,
                            .fed = tape->fed.count,
                            .clock = tape->clock };
    if (tape->segments.count) end.last_clock = tape_last(tape)->clock;
    return end;
}

void tape_truncate(struct tape *tape, struct tape_end end)
{
    for (; tape->segments.count > end.segments; tape->segments.count--)
        segment_free(tape_last(tape));
    if (tape->segments.count) {
        tape_last(tape)->count = end.length - tape_last(tape)->start;
        tape_last(tape)->clock = end.last_clock;
    }

    tape->length = end.length;
    tape->clock = end.clock;
    tape->declarations.count = end.declarations;
    if (tape->window.start + tape->window.updates.count > end.length)
        tape->window.updates.count = 0;

    fed_truncate(&tape->fed, end.fed);
    spool_truncate(&tape->spool, end.spooled);
    tape_trim_cache(tape);
}

void tape_trim_cache(struct tape *tape)
{
    if (!tape_cached(tape)) return;

    uint64_t end = 0;
    EACH (segment, &tape->segments) {
        if (tape->env->cached > tape->env->max_cache) cache_forget(&segment->cached);
        end = MAX(end, segment->cached.end);
    }
    cache_shrink(&tape->cache, end);
}

static weir_status push_segment(struct tape *tape, enum segment_kind kind)
{
    const struct segment segment = { .kind = kind,
                                     .start = tape->length,
                                     .carry = clock_carry(&tape->clock),
                                     .offset = spool_size(&tape->spool) };
    return VEC_PUSH(tape->env, &tape->segments, segment);
}

weir_status tape_open_segment(struct tape *tape, enum segment_kind kind, const char *source,
                              const struct options *options)
{
    assert(!source == (kind == SEGMENT_SPOOL || kind == SEGMENT_GAP));
    if (!source && tape->segments.count && tape_last(tape)->kind == kind) return WEIR_OK;

    TRY(push_segment(tape, kind));
    if (!source) return WEIR_OK;

    struct segment *segment = tape_last(tape);
    segment->source = mem_copy_text(tape->env, source);
    TRY(allocated(segment->source));
    TRY(ALLOC(tape->env, segment->options, 1));
    *segment->options = *options;
    return kind == SEGMENT_FILE ? ALLOC(tape->env, segment->reading, 1) : WEIR_OK;
}

void tape_extend(struct tape *tape, uint64_t count, struct clock clock)
{
    /* The updates so far have their positions for times, and a merge may bring earlier ones. */
    const bool overtaken =
        clock.kind && !tape->clock.kind && tape->length && clock.earliest < (double)tape->length;

    clock_join(&tape_last(tape)->clock, clock);
    clock_join(&tape->clock, clock);
    tape->clock.unordered |= overtaken;

    tape_last(tape)->count += count;
    tape->length += count;
}

/* Updates with times do not share a segment with earlier ones without. */
static weir_status begin_times(struct tape *tape)
{
    const struct segment *last = tape_last(tape);
    if (!last->count || last->clock.kind) return WEIR_OK;

    assert(!last->source);
    return push_segment(tape, last->kind);
}

weir_status tape_add_gap(struct tape *tape, uint64_t count, struct clock clock)
{
    TRY(tape_open_segment(tape, SEGMENT_GAP, NULL, NULL));
    if (clock.kind) TRY(begin_times(tape));

    tape_extend(tape, count, clock);
    return WEIR_OK;
}

static struct clock clock_of(const double *times, enum time_kind kind, size_t count)
{
    struct clock clock = { kind, false, times[0], times[count - 1] };
    for (size_t i = 1; i < count; i++) clock.unordered |= times[i] < times[i - 1];

    for (size_t i = 0; clock.unordered && i < count; i++) {
        clock.earliest = MIN(clock.earliest, times[i]);
        clock.latest = MAX(clock.latest, times[i]);
    }
    return clock;
}

/* Updates that bring no times get `carry`. */
static weir_status spool_timed(struct tape *tape, const struct edge *updates, const double *times,
                               double carry, size_t count)
{
    enum { PIECE = 2048 };
    struct timed_edge records[PIECE];

    for (size_t done = 0; done < count; done += PIECE) {
        const size_t size = MIN(PIECE, count - done);
        for (size_t i = 0; i < size; i++)
            records[i] = (struct timed_edge){ updates[done + i], times ? times[done + i] : carry };
        TRY(spool_append(&tape->spool, records, size * sizeof *records));
    }
    return WEIR_OK;
}

weir_status tape_append(struct tape *tape, const struct edge *updates, const double *times,
                        enum time_kind kind, size_t count)
{
    if (!count) return WEIR_OK;
    assert(!times || kind);

    if (times) TRY(begin_times(tape));
    const struct segment *last = tape_last(tape);

    /* Among updates with times, one without is stored with the time that it inherits. */
    const double carry = clock_carry(&tape->clock);
    struct clock clock = { 0 };
    if (times)
        clock = clock_of(times, kind, count);
    else if (last->clock.kind)
        clock = (struct clock){ last->clock.kind, false, carry, carry };

    if (last->kind == SEGMENT_SPOOL && clock.kind)
        TRY(spool_timed(tape, updates, times, carry, count));
    else if (last->kind == SEGMENT_SPOOL)
        TRY(spool_append(&tape->spool, updates, count * sizeof *updates));

    tape_extend(tape, count, clock);
    return WEIR_OK;
}

void tape_drop_times(struct tape *tape, struct clock before)
{
    assert(tape_last(tape)->kind == SEGMENT_FILE);
    tape_last(tape)->clock = (struct clock){ 0 };
    tape->clock = before;
}

weir_status tape_declare(struct tape *tape, uint64_t position, uint32_t vertices)
{
    if (vertices <= tape_declared_at(tape, position)) return WEIR_OK;
    return VEC_PUSH(tape->env, &tape->declarations, (struct declaration){ position, vertices });
}

uint32_t tape_declared_at(const struct tape *tape, uint64_t position)
{
    size_t low = 0, high = tape->declarations.count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (tape->declarations.at[middle].position <= position)
            low = middle + 1;
        else
            high = middle;
    }
    return low ? tape->declarations.at[low - 1].vertices : 0;
}

bool tape_has_gap(const struct tape *tape, uint64_t from, uint64_t to)
{
    EACH (segment, &tape->segments)
        if (segment->kind == SEGMENT_GAP &&
            MAX(from, segment->start) < MIN(to, segment->start + segment->count))
            return true;
    return false;
}

double tape_earliest(const struct tape *tape)
{
    assert(tape->length);
    const struct segment *first = tape->segments.at;
    while (!first->count) first++;

    if (first->clock.kind) return tape->clock.earliest;
    return tape->clock.kind ? MIN(tape->clock.earliest, 1) : 1;
}

double tape_latest(const struct tape *tape)
{
    assert(tape->length);
    return tape->clock.kind ? tape->clock.latest : (double)tape->length;
}
