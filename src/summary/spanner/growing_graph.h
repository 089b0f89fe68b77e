/* A graph that grows edge by edge, with all its lists in one block.
 *
 * A search reads lists at random. With a block for each list, most of its time would go on looking
 * up addresses, which huge pages spare a large block. So a list that is full moves to the end of
 * the block. When the block is full, the lists slide together over the gaps, and it grows. */
#pragma once

#include "graph/graph.h"

/* It starts zeroed. Grow the vertices of `graph` with graph_grow, and free it as any other. */
struct growing_graph {
    struct graph graph;
    size_t used, room; /* places in the graph's shared blocks */
    size_t vacated;    /* of those used, by lists that have moved */
};

/* Appends to the lists of both ends, in amortised constant time. Any list may move. After a failure
 * the graph can only be freed. */
weir_status growing_graph_add(struct env *env, struct growing_graph *growing, struct edge edge);
