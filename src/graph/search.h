/* Searching a stored graph: shortest paths from both ends, and odd cycles. */
#pragma once

#include "graph/adjacency.h"
#include "graph/graph.h"
#include "graph/heap.h"

struct search_end {
    id_list reached;
    id_list from;
    VEC(double) distance;
    struct heap heap;
};

/* Work space that is kept between searches, so that each costs only what it explores. */
struct search {
    struct env *env;
    VEC(uint8_t) mark; /* a bit for each end that has reached the vertex */
    struct search_end end[2];
    uint64_t effort; /* the vertices that all its searches have reached */
};

/* Whether some path from s to t has length at most `limit`. */
weir_status search_within(struct search *search, const struct graph *graph, uint32_t s, uint32_t t,
                          double limit, bool *found);

/* A shortest path, or INFINITY and no path. The answer from t to s is the same, reversed. */
weir_status search_path(struct search *search, const struct graph *graph, uint32_t s, uint32_t t,
                        double *distance, id_list *path);

/* As search_path, and with the same path, in the leaner form of a graph. */
weir_status search_lean_path(struct search *search, const struct adjacency *graph, uint32_t s,
                             uint32_t t, double *distance, id_list *path);

void search_free(struct search *search);

/* The vertices of an odd cycle, in order; none if the graph is bipartite. */
weir_status find_odd_cycle(struct env *env, const struct graph *graph, id_list *cycle);
