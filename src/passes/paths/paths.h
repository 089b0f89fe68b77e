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
    struct labels labels; /* of the last search */
    struct adjacency whole;
    struct filed_graph filed; /* made by searcher_file, or by the first search that drags on */
};

/* Stores the graph if it fits beside the labels and `spare` more bytes. Call it once, first. */
weir_status searcher_store(struct searcher *searcher, double spare);

/* Files a graph that is not stored, if there is room and that takes at most so many passes. */
weir_status searcher_file(struct searcher *searcher, double most_passes);

/* Whether it has adjacency lists, stored or filed, so that a search needs no pass. */
static inline bool searcher_has_lists(const struct searcher *searcher)
{
    return searcher->whole.first || searcher->filed.first;
}

/* Labels each vertex with its distance from the nearest root. The labels have one side. */
weir_status search_from(struct searcher *searcher, const id_list *roots);

/* Searches its lists until `labels.best` is the distance between s and t, from both ends if there
 * is room. Beside that it goes once over all the labels. */
weir_status search_pair(struct searcher *searcher, uint32_t s, uint32_t t);

void searcher_free(struct searcher *searcher);

/* Refuses a distance that has reached TOO_FAR. */
weir_status check_distance(struct env *env, double distance);
