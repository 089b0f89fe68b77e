/* Finding single updates on the tape: by position for stepping, and by time for seeking. */
#include "stream/tape/tape.h"

/* A step looks this far ahead. */
enum { WINDOW = 1 << 15 };

static weir_status fill_window(void *context, const struct edge *updates, const double *times,
                               size_t count)
{
    struct tape *tape = context;
    if (times) TRY(VEC_APPEND(tape->env, &tape->window.times, times, count));
    return VEC_APPEND(tape->env, &tape->window.updates, updates, count);
}

static bool is_in_window(const struct tape *tape, uint64_t position)
{
    return position >= tape->window.start &&
           position < tape->window.start + tape->window.updates.count;
}

/* The window stays within one segment, so that a step needs no file but its own. */
static weir_status move_window(struct tape *tape, uint64_t position)
{
    uint64_t end = position + 1;
    EACH (segment, &tape->segments)
        if (segment->start <= position)
            end = MIN(segment->start + segment->count, position + WINDOW);

    tape->window.start = position;
    tape->window.updates.count = 0;
    tape->window.times.count = 0;

    const weir_status status =
        tape_read_as(tape, position, end, tape->clock.kind, fill_window, tape);
    if (status != WEIR_OK) tape->window.updates.count = 0;
    return status;
}

weir_status tape_peek(struct tape *tape, uint64_t position, struct edge *update)
{
    if (!is_in_window(tape, position)) TRY(move_window(tape, position));
    *update = tape->window.updates.at[position - tape->window.start];
    return WEIR_OK;
}

double tape_peeked_time(const struct tape *tape, uint64_t position)
{
    assert(is_in_window(tape, position));
    if (!tape->window.times.count) return (double)(position + 1);
    return tape->window.times.at[position - tape->window.start];
}

struct search_by_time {
    double time;
    uint64_t position;
};

/* From the visitor, to end the reading early. */
#define FOUND ((weir_status)96)

static weir_status count_earlier(void *context, const struct edge *updates, const double *times,
                                 size_t count)
{
    struct search_by_time *search = context;
    (void)updates;

    size_t earlier = times[count - 1] <= search->time ? count : 0;
    while (earlier < count && times[earlier] <= search->time) earlier++;

    search->position += earlier;
    return earlier < count ? FOUND : WEIR_OK;
}

/* How many of the updates from..to come at or before `time`. */
static weir_status count_in_range(struct tape *tape, uint64_t from, uint64_t to, double time,
                                  uint64_t *count)
{
    struct search_by_time search = { time, 0 };
    const weir_status status = tape_read_timed(tape, from, to, count_earlier, &search);
    *count = search.position;
    return status == FOUND ? WEIR_OK : status;
}

/* The same for a segment. */
static weir_status count_in_segment(struct tape *tape, const struct segment *segment, double time,
                                    uint64_t *count)
{
    if (!segment->clock.kind && isnan(segment->carry)) {
        const double earlier = floor(time) - (double)segment->start;
        *count = (uint64_t)fmax(0, fmin(earlier, (double)segment->count));
        return WEIR_OK;
    }

    const double earliest = segment->clock.kind ? segment->clock.earliest : segment->carry;
    const double latest = segment->clock.kind ? segment->clock.latest : segment->carry;
    *count = time >= latest ? segment->count : 0;
    if (time >= latest || time < earliest) return WEIR_OK;

    /* Where any update can be read at once, halving leaves little to go through. */
    uint64_t low = segment->start, high = segment->start + segment->count;
    const bool direct = segment->kind == SEGMENT_SPOOL || segment->cached.count == segment->count;
    while (direct && high - low > WINDOW) {
        const uint64_t middle = low + (high - low) / 2;
        TRY(count_in_range(tape, middle, middle + 1, time, count));
        if (*count)
            low = middle + 1;
        else
            high = middle;
    }

    TRY(count_in_range(tape, low, high, time, count));
    *count += low - segment->start;
    return WEIR_OK;
}

weir_status tape_position_at(struct tape *tape, double time, uint64_t *position)
{
    *position = tape->length;
    if (!tape->length || time >= tape_latest(tape)) return WEIR_OK;
    if (tape->clock.unordered)
        return fail(tape->env,
                    "the times go back where streams were merged, so no position belongs "
                    "to a time; `select NAME` makes a session in order of time");

    EACH (segment, &tape->segments) {
        uint64_t count;
        TRY(count_in_segment(tape, segment, time, &count));
        *position = segment->start + count;
        if (count < segment->count) break;
    }
    return WEIR_OK;
}
