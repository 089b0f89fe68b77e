/* A graph as adjacency lists in one block. It is leaner than a `struct graph`: 8 bytes for a
 * vertex, and for an edge 8 and twice the width of its weight. passes/store.h builds it. */
#pragma once

#include "graph/weights.h"

struct adjacency {
    uint32_t vertices;
    size_t *first; /* the arcs of x run from first[x] up to first[x + 1] */
    uint32_t *to;
    void *weights; /* NULL if all are 1 */
    enum weight_width width;
};

static inline double adjacency_weight(const struct adjacency *graph, size_t arc)
{
    return weight_in(graph->weights, graph->width, arc);
}

/* The arcs that leave one vertex. */
struct arcs {
    const uint32_t *to;
    const void *weights;
    enum weight_width width;
    size_t count;
};

static inline struct arcs adjacency_arcs(const struct adjacency *graph, uint32_t vertex)
{
    const size_t first = graph->first[vertex];
    const char *weights = graph->weights;
    return (struct arcs){ graph->to + first, weights ? weights + first * graph->width : NULL,
                          graph->width, graph->first[vertex + 1] - first };
}

static inline double adjacency_bytes(uint32_t vertices, uint64_t edges, enum weight_width width)
{
    const size_t arc = sizeof(uint32_t) + width;
    return ((double)vertices + 2) * sizeof(size_t) + 2 * (double)edges * (double)arc;
}

static inline void adjacency_free(struct adjacency *graph)
{
    mem_free(graph->first);
    mem_free(graph->to);
    mem_free(graph->weights);
    *graph = (struct adjacency){ 0 };
}
