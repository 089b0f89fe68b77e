/* Answers that come from one or two spanning forests, each in one pass. */
#pragma once

#include "passes/source.h"

/* The lightest spanning forest, lightest edge first, or the heaviest, heaviest edge first. Of equal
 * edges the earlier wins. It takes 44 to 100 bytes for each vertex, as there is room. */
weir_status spanning_forest(struct edge_source *source, bool heaviest, edge_list *forest);

struct bridges {
    edge_list edges;       /* by `separates`, falling, and then in the source's order */
    VEC(double) separates; /* by edge: the vertices on the smaller side, within its component */
    size_t in_forest[2];   /* the edges of the two forests */
};

/* It takes 52 bytes for each vertex. `bridges` starts zeroed, and must be freed even on failure. */
weir_status find_bridges(struct edge_source *source, struct bridges *bridges);

void bridges_free(struct bridges *bridges);
