/* Storing the edges of a source as adjacency lists. */
#pragma once

#include "graph/adjacency.h"
#include "graph/graph.h"
#include "passes/source.h"

/* The most that adjacency_read can take. */
static inline double adjacency_bytes_for(const struct edge_source *source)
{
    return adjacency_bytes(source->vertices, source->edges, source_width(source));
}

/* Reads the source twice, which is one pass if a copy fits. Each list is in the source's order.
 * `graph` starts zeroed, and must be freed even if this fails. */
weir_status adjacency_read(struct adjacency *graph, struct edge_source *source);

/* As adjacency_read, from a stored list. */
weir_status adjacency_of_list(struct env *env, struct adjacency *graph, uint32_t vertices,
                              const edge_list *edges);

/* As adjacency_read, but with no weights, with each vertex x renamed to rank[x], and with each edge
 * only in the list of its end of higher rank. That takes 4 bytes for an edge. */
weir_status adjacency_read_downhill(struct adjacency *graph, struct edge_source *source,
                                    const uint32_t *rank);

/* As adjacency_read, but for the routines of src/graph, at 24 bytes for a vertex and with
 * doubles for weights. `graph` gets the arcs, and is the caller's to free. */
weir_status adjacency_read_graph(struct graph *graph, struct edge_source *source);
