/* A bit for each pair of vertices that an unweighted graph joins within two hops.
 *
 * With it, a path of three hops is found by reading one adjacency list. It takes n² bits, so it is
 * only for few vertices and many edges. */
#pragma once

#include "graph/graph.h"

struct near_table {
    uint64_t *bits; /* NULL if there is no table */
    size_t order;   /* its rows, and the bits in each */
};

/* Makes the table cover the graph's vertices, if that would pay for so many edges and fit the cap.
 * Otherwise leaves no table. `batch` edges are about to come, and `edges` includes them. */
weir_status near_prepare(struct env *env, struct near_table *table, const struct graph *graph,
                         uint64_t edges, size_t batch);
void near_free(struct near_table *table);

/* Enters an edge that has just been added to the graph. It reads the lists of both ends. */
void near_add(struct near_table *table, const struct graph *graph, struct edge edge);

static inline bool near_within_three(const struct near_table *table, const struct graph *graph,
                                     uint32_t u, uint32_t v)
{
    if (graph->of.at[u].count < graph->of.at[v].count) SWAP(u, v);

    /* v is within three hops of u if one of its neighbours is within two. */
    const uint64_t *near_u = table->bits + u * table->order / 64;
    const struct neighbours *list = &graph->of.at[v];
    for (uint32_t i = 0; i < list->count; i++) {
        const uint32_t x = list->to[i];
        if (near_u[x / 64] >> (x % 64) & 1) return true;
    }
    return false;
}
