/* Adjacency lists in a temporary file, for a graph that does not fit in memory. They take 8 bytes
 * of memory for each vertex, and each list that is wanted costs one read. */
#pragma once

#include "graph/adjacency.h"
#include "passes/source.h"

struct filed_graph {
    struct spool file;
    size_t *first; /* as in `struct adjacency`; NULL while there is no graph */
    enum weight_width width;

    /* The list that was read last. */
    VEC(char) records;
    id_list to;
    VEC(double) weights;
};

/* About how many passes filing would take; INFINITY if the file would pass the cap on caches. */
double passes_to_file(const struct edge_source *source);

/* Each list is in the source's order. `graph` starts zeroed, and must be freed even if this fails.
 * It stays without a graph if the disk has no room, or the memory none for the longest list. */
weir_status file_graph(struct filed_graph *graph, struct edge_source *source);

/* *arcs lasts until the next call. */
weir_status filed_arcs(struct filed_graph *graph, uint32_t vertex, struct arcs *arcs);

void filed_graph_free(struct filed_graph *graph);
