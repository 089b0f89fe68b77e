/* A minimum cut between two vertices, by pushing a preflow (Goldberg, Tarjan 1988). */
#pragma once

#include "graph/flow.h"

/* Sets `reached` to the source's side, the same that network_push would leave. The network must be
 * fresh, and is of no further use. Sums of its capacities must be exact: excess that is rounded
 * beside a huge capacity could hide a small cut. */
weir_status network_cut_by_preflow(struct network *network, uint32_t vertices, uint32_t source,
                                   uint32_t sink);
