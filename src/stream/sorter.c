/* An external merge sort. Updates wait in memory until they make a run, which is sorted and written
 * out. Then FAN_IN runs at a time are merged into one, until the last merge goes to the visitor.
 * A tie always goes to the earlier run, which keeps the sort stable. */
#include "stream/sorter.h"

enum { FAN_IN = 64, SHORTEST_RUN = 1 << 10, LONGEST_RUN = 1 << 20, PIECE = 2048 };

static void merge_pair(const struct timed_edge *from, size_t middle, size_t end,
                       struct timed_edge *to)
{
    size_t left = 0, right = middle;
    if (from[middle].time < from[middle - 1].time) {
        while (left < middle && right < end) {
            const bool takes_right = from[right].time < from[left].time;
            *to++ = from[takes_right ? right : left];
            right += takes_right;
            left += !takes_right;
        }
    }

    memcpy(to, from + left, (middle - left) * sizeof *to);
    memcpy(to + (middle - left), from + right, (end - right) * sizeof *to);
}

static weir_status sort_waiting(struct sorter *sorter)
{
    SCOPED(struct timed_edge *, spare);
    const size_t count = sorter->waiting.count;
    TRY(ALLOC(sorter->runs.env, spare, count));

    struct timed_edge *from = sorter->waiting.at, *to = spare;
    for (size_t width = 1; width < count; width *= 2) {
        TRY(check_interrupt(sorter->runs.env));
        for (size_t start = 0; start < count; start += 2 * width) {
            const size_t length = MIN(2 * width, count - start);
            if (length > width)
                merge_pair(from + start, width, length, to + start);
            else
                memcpy(to + start, from + start, length * sizeof *to);
        }
        SWAP(from, to);
    }

    if (from == spare) memcpy(sorter->waiting.at, spare, count * sizeof *spare);
    return WEIR_OK;
}

static weir_status write_run(struct sorter *sorter)
{
    const size_t size = sorter->waiting.count * sizeof *sorter->waiting.at;
    TRY(sort_waiting(sorter));
    TRY(spool_append_through(&sorter->runs, sorter->waiting.at, size));

    sorter->waiting.count = 0;
    return WEIR_OK;
}

/* A run and its spare take an eighth of what is free, as the vertices are still growing. */
static size_t affordable_run(const struct env *env)
{
    const size_t used = atomic_load(&env->used);
    const size_t unused = env->max_memory - MIN(env->max_memory, used);
    const size_t length = unused / 8 / (2 * sizeof(struct timed_edge));
    return MAX(MIN(length, LONGEST_RUN), SHORTEST_RUN);
}

weir_status sorter_add(void *context, const struct edge *updates, const double *times, size_t count)
{
    struct sorter *sorter = context;
    if (!sorter->run_length) sorter->run_length = affordable_run(sorter->runs.env);

    for (size_t i = 0; i < count; i++) {
        if (sorter->waiting.count == sorter->run_length) TRY(write_run(sorter));
        TRY(VEC_PUSH(sorter->runs.env, &sorter->waiting,
                     (struct timed_edge){ updates[i], times[i] }));
    }
    return WEIR_OK;
}

/* Where sorted updates go: to a longer run, or else to the visitor. */
struct outlet {
    struct spool *run;
    timed_visitor visit;
    void *context;
};

static weir_status emit(const struct outlet *outlet, const struct timed_edge *records, size_t count)
{
    if (outlet->run) return spool_append_through(outlet->run, records, count * sizeof *records);

    struct edge updates[PIECE];
    double times[PIECE];
    for (size_t done = 0; done < count; done += PIECE) {
        const size_t size = MIN(PIECE, count - done);
        for (size_t i = 0; i < size; i++) {
            updates[i] = records[done + i].edge;
            times[i] = records[done + i].time;
        }
        TRY(outlet->visit(outlet->context, updates, times, size));
    }
    return WEIR_OK;
}

/* A run that is being merged. */
struct run {
    uint64_t next, end; /* the updates that are still in the file */
    struct timed_edge *buffer;
    size_t head, filled;
};

static weir_status refill(const struct spool *file, struct run *run, size_t room)
{
    const size_t size = sizeof *run->buffer;
    run->head = 0;
    run->filled = MIN(room, run->end - run->next);
    TRY(spool_read(file, run->next * size, run->buffer, run->filled * size));

    run->next += run->filled;
    return check_interrupt(file->env);
}

static bool goes_first(const struct run *a, const struct run *b)
{
    const double time_a = a->buffer[a->head].time, time_b = b->buffer[b->head].time;
    return time_a < time_b || (time_a == time_b && a->end < b->end);
}

static void sift_down(struct run **heap, size_t count, size_t place)
{
    for (size_t child = 2 * place + 1; child < count; child = 2 * place + 1) {
        if (child + 1 < count && goes_first(heap[child + 1], heap[child])) child++;
        if (!goes_first(heap[child], heap[place])) return;
        SWAP(heap[child], heap[place]);
        place = child;
    }
}

/* Merges the runs that hold the updates from..to. */
static weir_status merge_runs(const struct sorter *sorter, uint64_t from, uint64_t to,
                              const struct outlet *outlet)
{
    SCOPED(struct timed_edge *, buffers);
    const size_t room = MIN(affordable_run(sorter->runs.env) / FAN_IN, PIECE);
    TRY(ALLOC(sorter->runs.env, buffers, FAN_IN * room + PIECE));

    struct run runs[FAN_IN], *heap[FAN_IN];
    size_t count = 0;
    for (uint64_t start = from; start < to; start += sorter->run_length) {
        runs[count] =
            (struct run){ start, MIN(start + sorter->run_length, to), buffers + count * room };
        TRY(refill(&sorter->runs, &runs[count], room));
        heap[count] = &runs[count];
        count++;
    }
    for (size_t place = count; place > 0; place--) sift_down(heap, count, place - 1);

    struct timed_edge *merged = buffers + FAN_IN * room;
    while (count) {
        size_t size = 0;
        while (count && size < PIECE) {
            struct run *first = heap[0];
            merged[size++] = first->buffer[first->head++];
            if (first->head == first->filled) TRY(refill(&sorter->runs, first, room));
            if (!first->filled) heap[0] = heap[--count];
            sift_down(heap, count, 0);
        }
        TRY(emit(outlet, merged, size));
    }
    return WEIR_OK;
}

weir_status sorter_finish(struct sorter *sorter)
{
    if (!spool_size(&sorter->runs) || !sorter->waiting.count) return WEIR_OK;

    TRY(write_run(sorter));
    VEC_FREE(&sorter->waiting);
    return WEIR_OK;
}

weir_status sorter_drain(struct sorter *sorter, timed_visitor visit, void *context)
{
    const struct outlet last = { NULL, visit, context };
    if (!spool_size(&sorter->runs)) {
        TRY(sort_waiting(sorter));
        return emit(&last, sorter->waiting.at, sorter->waiting.count);
    }

    TRY(sorter_finish(sorter));

    const uint64_t total = spool_size(&sorter->runs) / sizeof(struct timed_edge);
    while (total > FAN_IN * sorter->run_length) {
        OWNED(spool_free) struct spool longer = { .env = sorter->runs.env };
        const uint64_t length = FAN_IN * sorter->run_length;
        for (uint64_t from = 0; from < total; from += length)
            TRY(merge_runs(sorter, from, MIN(from + length, total), &(struct outlet){ &longer }));

        SWAP(longer, sorter->runs);
        sorter->run_length = length;
    }
    return merge_runs(sorter, 0, total, &last);
}

void sorter_free(struct sorter *sorter)
{
    spool_free(&sorter->runs);
    VEC_FREE(&sorter->waiting);
}
