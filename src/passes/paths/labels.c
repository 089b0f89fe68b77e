/* The queue here is a radix heap (Ahuja, Mehlhorn, Orlin, Tarjan 1990) on the bits of the labels,
 * which sort as the labels do. A vertex waits in the bucket named by the highest bit in which its
 * label differs from the last one taken. So equal labels cost no more than in a plain queue, and
 * one method serves graphs with and without weights. */
#include "passes/paths/labels.h"

#include "base/random.h"
#include "graph/ids.h"

enum { BUCKETS = 64, AHEAD = 32, ARCS_AHEAD = 8, STEPS_PER_REPORT = 1 << 16 };

/* A vertex whose label falls is put in again. Entries that are no longer QUEUED are stale. */
struct queue {
    id_list bucket[BUCKETS];
    uint64_t occupied; /* a bit for each bucket above 0 */
    size_t taken;      /* from bucket 0, whose labels all equal `least` */
    double least;
    unsigned side;
    size_t work; /* arcs scanned */
};

static void queue_free(struct queue *queue)
{
    for (unsigned i = 0; i < BUCKETS; i++) VEC_FREE(&queue->bucket[i]);
}

static unsigned bucket_for(const struct queue *queue, double distance)
{
    const uint64_t difference = bits_of(distance) ^ bits_of(queue->least);
    return 63 - (unsigned)__builtin_clzll(difference << 1 | 1);
}

static inline weir_status enqueue(struct env *env, struct queue *queue, uint32_t vertex,
                                  double distance)
{
    const unsigned bucket = bucket_for(queue, distance);
    queue->occupied |= UINT64_C(1) << bucket & ~UINT64_C(1);
    return VEC_PUSH(env, &queue->bucket[bucket], vertex);
}

/* Refills bucket 0 by spreading the lowest bucket out. `least` is INFINITY once all are empty. */
static weir_status advance(const struct labels *labels, struct queue *queue)
{
    while (queue->taken == queue->bucket[0].count) {
        queue->taken = 0;
        queue->bucket[0].count = 0;
        if (!queue->occupied) {
            queue->least = INFINITY;
            return WEIR_OK;
        }

        id_list *lowest = &queue->bucket[__builtin_ctzll(queue->occupied)];
        queue->occupied &= queue->occupied - 1;
        double least = INFINITY;
        size_t waiting = 0;
        for (size_t i = 0; i < lowest->count; i++) {
            const uint32_t x = lowest->at[i];
            if (!(labels->flags[x] & QUEUED << queue->side)) continue;
            lowest->at[waiting++] = x;
            least = MIN(least, labels->distance[label_of(labels, queue->side, x)]);
        }

        lowest->count = 0;
        if (waiting) queue->least = least;
        for (size_t i = 0; i < waiting; i++) {
            const uint32_t x = lowest->at[i];
            TRY(enqueue(labels->env, queue, x, labels->distance[label_of(labels, queue->side, x)]));
        }
        if (lowest->room > STEPS_PER_REPORT) VEC_FREE(lowest);
    }
    return WEIR_OK;
}

static weir_status relax_from(struct labels *labels, struct queue *queue, uint32_t x,
                              struct arcs arcs)
{
    const unsigned side = queue->side;
    queue->work += 1 + arcs.count;

    for (size_t i = 0; i < arcs.count; i++) {
        const uint32_t y = arcs.to[i];
        const double before = labels->distance[label_of(labels, side, y)];
        const double length = onward(queue->least, weight_in(arcs.weights, arcs.width, i));
        if (length >= before || !labels_offer(labels, side, x, y, length)) continue;

        const bool waits = labels->flags[y] & QUEUED << side;
        if (waits && bucket_for(queue, before) == bucket_for(queue, length)) continue;
        labels->flags[y] |= (uint8_t)(QUEUED << side);
        TRY(enqueue(labels->env, queue, y, length));
    }
    return WEIR_OK;
}

/* Each loop needs what the one before has asked for, and within a loop the cache misses overlap. */
PREFETCHER fetch_surroundings(const struct labels *labels, const struct adjacency *graph,
                              const uint32_t *vertices, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const struct arcs arcs = adjacency_arcs(graph, vertices[i]);
        __builtin_prefetch(arcs.to);
        __builtin_prefetch(arcs.weights);
    }

    for (size_t i = 0; i < count; i++) {
        const size_t start = graph->first[vertices[i]];
        const size_t end = MIN(graph->first[vertices[i] + 1], start + ARCS_AHEAD);
        for (size_t arc = start; arc < end; arc++) {
            __builtin_prefetch(&labels->distance[label_of(labels, 0, graph->to[arc])]);
            __builtin_prefetch(&labels->flags[graph->to[arc]]);
        }
    }
}

/* Just one of the two graphs is given. */
static weir_status take_next(struct labels *labels, const struct adjacency *graph,
                             struct filed_graph *filed, struct queue *queue)
{
    const uint32_t *next = queue->bucket[0].at + queue->taken;
    const size_t left = queue->bucket[0].count - queue->taken;
    assert(next && left);
    if (graph && queue->taken % AHEAD == 0 && left > 1)
        fetch_surroundings(labels, graph, next, MIN(left, AHEAD));

    const uint32_t x = *next;
    queue->taken++;
    if (labels->flags[x] & QUEUED << queue->side) {
        labels->flags[x] &= (uint8_t) ~(QUEUED << queue->side);

        struct arcs arcs;
        if (graph)
            arcs = adjacency_arcs(graph, x);
        else
            TRY(filed_arcs(filed, x, &arcs));
        TRY(relax_from(labels, queue, x, arcs));
    }
    return advance(labels, queue);
}

static weir_status enqueue_changed(struct labels *labels, struct queue *queue)
{
    const unsigned side = queue->side;
    for (uint32_t x = 0; x < labels->vertices; x++) {
        if (!(labels->flags[x] & CHANGED << side)) continue;
        labels->flags[x] |= (uint8_t)(QUEUED << side);
        TRY(enqueue(labels->env, queue, x, labels->distance[label_of(labels, side, x)]));
    }
    return advance(labels, queue);
}

static weir_status settle(struct labels *labels, const struct adjacency *graph,
                          struct filed_graph *filed)
{
    OWNED(queue_free) struct queue first = { .side = 0 };
    OWNED(queue_free) struct queue second = { .side = 1 };
    TRY(enqueue_changed(labels, &first));
    if (labels->sides == 2) TRY(enqueue_changed(labels, &second));

    for (uint64_t steps = 1; isfinite(first.least) && isfinite(second.least); steps++) {
        if (onward(first.least, second.least) >= labels->best) break;

        const bool seconds_turn = labels->sides == 2 && second.work < first.work;
        TRY(take_next(labels, graph, filed, seconds_turn ? &second : &first));
        if (steps % STEPS_PER_REPORT == 0) TRY(check_interrupt(labels->env));
    }

    labels->work += first.work + second.work;
    return WEIR_OK;
}

weir_status labels_settle(struct labels *labels, const struct adjacency *graph)
{
    return settle(labels, graph, NULL);
}

weir_status labels_settle_filed(struct labels *labels, struct filed_graph *graph)
{
    return settle(labels, NULL, graph);
}

double labels_bytes(uint32_t vertices, unsigned sides)
{
    return (double)vertices * (double)(sides * (sizeof(double) + sizeof(uint32_t)) + 1);
}

weir_status labels_reset(struct env *env, struct labels *labels, uint32_t vertices, unsigned sides)
{
    const size_t count = (size_t)vertices * sides;
    if (!labels->flags) {
        TRY(ALLOC(env, labels->distance, count));
        TRY(ALLOC(env, labels->via, count));
        TRY(ALLOC(env, labels->flags, vertices));
    }

    *labels = (struct labels){ .env = env,
                               .vertices = vertices,
                               .sides = sides,
                               .distance = labels->distance,
                               .via = labels->via,
                               .flags = labels->flags,
                               .goal = NO_VERTEX,
                               .best = INFINITY };
    assert(labels->distance && labels->flags);
    memset(labels->flags, 0, vertices);
    for (size_t i = 0; i < count; i++) labels->distance[i] = INFINITY;
    return WEIR_OK;
}

weir_status labels_path(struct labels *labels, id_list *path)
{
    path->count = 0;
    if (isinf(labels->best)) return WEIR_OK;

    /* Edges of weight 0 let the two halves overlap, so they are joined where they last touch. */
    uint32_t joint = labels->goal;
    if (labels->sides == 2) {
        memset(labels->flags, 0, labels->vertices);
        for (uint32_t x = joint; x != NO_VERTEX; x = labels->via[label_of(labels, 0, x)])
            labels->flags[x] = true;
        for (uint32_t x = joint; x != NO_VERTEX; x = labels->via[label_of(labels, 1, x)])
            if (labels->flags[x]) joint = x;

        const uint32_t before = labels->via[label_of(labels, 1, joint)];
        for (uint32_t x = before; x != NO_VERTEX; x = labels->via[label_of(labels, 1, x)])
            TRY(VEC_PUSH(labels->env, path, x));
        ids_reverse(path);
    }

    for (uint32_t x = joint; x != NO_VERTEX; x = labels->via[label_of(labels, 0, x)])
        TRY(VEC_PUSH(labels->env, path, x));
    return WEIR_OK;
}

void labels_free(struct labels *labels)
{
    mem_free(labels->distance);
    mem_free(labels->via);
    mem_free(labels->flags);
    *labels = (struct labels){ 0 };
}
