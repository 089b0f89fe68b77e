/* A graph as adjacency lists in one block, built from a source. It is leaner than a `struct graph`:
 * 8 bytes for a vertex, and for an edge 8, or with weights 16 if floats hold them and else 24. */
#pragma once

#include "graph/graph.h"
#include "passes/source.h"

struct adjacency {
    uint32_t vertices;
    size_t *first; /* the arcs of x run from first[x] up to first[x + 1] */
    uint32_t *to;
    float *narrow; /* the weights are in one of these two, or are all 1 */
    double *wide;
};

static inline double adjacency_weight(const struct adjacency *graph, size_t arc)
{
    if (graph->narrow) return graph->narrow[arc];
    return graph->wide ? graph->wide[arc] : 1;
}

double adjacency_bytes(uint32_t vertices, uint64_t edges, size_t weight_bytes);

/* The most that adjacency_read can take. */
static inline double adjacency_bytes_for(const struct edge_source *source)
{
    return adjacency_bytes(source->vertices, source->edges, source_weight_bytes(source));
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

/* As adjacency_read, but for the routines of src/graph, at 24 bytes for a vertex and with no
 * floats. `graph` gets the arcs, and is the caller's to free. */
weir_status adjacency_read_graph(struct graph *graph, struct edge_source *source);

void adjacency_free(struct adjacency *graph);
