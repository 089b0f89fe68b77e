/* A minimum cut between two vertices, by pushing a preflow (Goldberg, Tarjan 1988). */
#pragma once

#include "graph/flow.h"

/* Rounds the capacities down to multiples of a power of two, which is at most 2^-60 of `bound`, and
 * solves that network exactly. *flow gets its flow, and `reached` the least side of the source
 * among its minimum cuts. The true minimum lies between *flow and the true weight of that side.
 *
 * `bound` is the weight of some cut between the two. The network must be fresh, and is of no
 * further use. It takes 8 more bytes for each vertex. */
weir_status network_cut_by_preflow(struct network *network, uint32_t vertices,
                                   const uint32_t ends[2], double bound, double *flow);
