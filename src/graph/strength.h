/* Strength (Benczúr, Karger 1996). A vertex set is k-strong when the subgraph on it has no cut
 * below k, and an edge's strength is the largest k for which a k-strong set holds both its ends.
 * Two k-strong sets that overlap form a k-strong set, so the largest ones partition the vertices.
 */
#pragma once

#include "graph/graph.h"
#include "graph/union_find.h"

/* Resets `strong` to the largest k-strong sets, for k above 0. */
weir_status strong_components(struct env *env, const struct graph *graph, double k,
                              struct union_find *strong);

/* The strength of an edge u-v: exact if graph_rounding is 0, and otherwise to 11 digits. It costs a
 * few minimum cuts. */
weir_status exact_strength(struct env *env, const struct graph *graph, uint32_t u, uint32_t v,
                           double *strength);

/* Lower bounds on all strengths from `least` up, short by at most an eighth (by more below
 * DBL_MIN, where the levels thin out). Appends a forest of links: a link of weight k says that a
 * k-strong set holds both its ends. */
weir_status strength_links(struct env *env, const edge_list *edges, uint32_t vertices, double least,
                           edge_list *links);
