/* Exact minimum cuts of a stored graph. The value is always summed afresh from the side, without
 * rounding. Two cuts that differ by less than graph_rounding may be taken for equal. */
#pragma once

#include "graph/graph.h"

struct cut {
    id_list side; /* in rising order */
    double value;
};

static inline void cut_free(struct cut *cut)
{
    VEC_FREE(&cut->side);
}

/* The lightest cut, with its smaller side. The graph has two vertices or more. Contraction as in
 * Henzinger, Noe, Schulz and Strash 2018: at worst n reads of the graph, and mostly a few. */
weir_status minimum_cut(struct env *env, const struct graph *graph, struct cut *cut);

/* The lightest cut between s and t, with the side of s. Of several, it is the nearest to s. It
 * takes one maximum flow, or a few if the weights span more than the 60 bits of one. */
weir_status minimum_cut_between(struct env *env, const struct graph *graph, uint32_t s, uint32_t t,
                                struct cut *cut);
