/* Exact shortest paths in a source of edges: stored if that is cheap, and otherwise by passes. */
#pragma once

#include "passes/paths/labels.h"

/* The distance from s to t, and a path. Memory grows with the vertices, from 13 bytes each; more
 * room means fewer passes. It reports each round to the source's bounds, and if their limit stops
 * it, the path is the best so far, or empty. `known` is NULL, or some of the graph's own edges. */
weir_status shortest_path(struct edge_source *source, uint32_t s, uint32_t t,
                          const edge_list *known, double *distance, id_list *path);

/* For one search after another in one graph. Start from { source }. */
struct searcher {
    struct edge_source *source;
    struct labels labels; /* of the last search, with one side */
    struct adjacency whole;
    struct filed_graph filed; /* made by the first search that drags on */
};

/* Stores the graph if it fits beside the labels and `spare` more bytes. Call it once, first. */
weir_status searcher_store(struct searcher *searcher, double spare);

/* Labels each vertex with its distance from the nearest root. */
weir_status search_from(struct searcher *searcher, const id_list *roots);

void searcher_free(struct searcher *searcher);

/* Refuses a distance that has reached TOO_FAR. */
weir_status check_distance(struct env *env, double distance);
