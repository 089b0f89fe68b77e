/* A stored multigraph, as adjacency lists. */
#pragma once

#include "graph/edges.h"
#include "graph/union_find.h"

struct neighbours {
    uint32_t *to;
    double *weight; /* NULL while every edge of the graph weighs 1 */
    uint32_t count, room;
};

/* The lists lie in two shared blocks. */
struct graph {
    VEC(struct neighbours) of;
    size_t arcs; /* twice the edges */
    bool weighted;
    uint32_t *shared_to;
    double *shared_weight;
};

static inline uint32_t graph_order(const struct graph *graph)
{
    return (uint32_t)graph->of.count;
}

static inline double arc_weight(const struct neighbours *list, uint32_t index)
{
    return list->weight ? list->weight[index] : 1;
}

double weighted_degree(const struct neighbours *list);

/* The share by which two sums of the same weights may differ for their order alone. It is 0 for
 * whole weights of a total below 2^52, whose sums and flows are exact. Reads every weight. */
double graph_rounding(const struct graph *graph);

/* As check_total_weight. */
weir_status check_graph_weight(struct env *env, const struct graph *graph);

/* `graph` starts zeroed, and must be freed even if these fail. */
weir_status graph_build(struct env *env, struct graph *graph, uint32_t vertices,
                        const edge_list *edges);
/* As graph_build, but every edge counts 1. */
weir_status graph_build_unweighted(struct env *env, struct graph *graph, uint32_t vertices,
                                   const edge_list *edges);
/* The subgraph on `members`, renumbered in their order. `place` has an entry for each vertex of
 * `whole`, and is all zero before and after. */
weir_status graph_induce(struct env *env, struct graph *part, const struct graph *whole,
                         const uint32_t *members, uint32_t count, uint32_t *place);

/* Building list by list: reserve the blocks, then open each vertex in turn and add its arcs. */
weir_status graph_reserve(struct env *env, struct graph *graph, uint32_t vertices, size_t arcs,
                          bool weighted);

static inline void graph_open_list(struct graph *graph, uint32_t vertex)
{
    graph->of.at[vertex].to = graph->shared_to + graph->arcs;
    graph->of.at[vertex].weight = graph->weighted ? graph->shared_weight + graph->arcs : NULL;
}

static inline void graph_put_arc(struct graph *graph, uint32_t from, uint32_t to, double weight)
{
    struct neighbours *list = &graph->of.at[from];
    if (list->weight) list->weight[list->count] = weight;
    list->to[list->count++] = to;
    graph->arcs++;
}

/* Adds vertices without arcs until there are so many. */
weir_status graph_grow(struct env *env, struct graph *graph, uint32_t vertices);

void graph_free(struct graph *graph);
