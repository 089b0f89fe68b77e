/* Merging the vertices of a graph that is too dense to shrink, because its lightest cut is heavy.
 */
#pragma once

#include "graph/union_find.h"
#include "passes/source.h"

/* Makes `groups`, which starts zeroed, such that if some cut is below `bound`, a lightest one
 * splits no group. `degree` has each vertex's weight, and none is below the bound.
 *
 * It needs about 110 bytes for each vertex, and merges nothing in less. It stops when passes gain
 * little, or at the source's limit. A pass takes as many vertices as there is room for the lists
 * of. */
weir_status grow_cores(struct edge_source *source, double bound, const double *degree,
                       struct union_find *groups);
