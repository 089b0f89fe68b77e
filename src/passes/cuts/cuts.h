/* Exact minimum cuts of a source of edges, in memory that grows with the vertices and the cut. */
#pragma once

#include "graph/mincut.h"
#include "passes/source.h"

/* With `ends` NULL, the lightest cut of a graph of two vertices or more, and its smaller side.
 * Otherwise the lightest between two different vertices, and the side of the first.
 *
 * `suggested` is NULL, or a side that may be light. Each round is reported to the source's bounds,
 * and if their limit stops the work, the cut is the lightest so far. If the cut is too heavy to be
 * found within the memory cap, the error gives the bounds and the remedies. */
weir_status lightest_cut(struct edge_source *source, const uint32_t *ends, const id_list *suggested,
                         struct cut *cut);
