/* A maximum flow between two vertices, found in a sample of the edges that improves with each pass.
 * The flow is a lower bound on the cut, and the side that it leaves is a guess at the cut itself.
 *
 *     flow_sample  ->  flow_solve  ->  flow_sample ...
 */
#pragma once

#include "base/map.h"
#include "passes/shortlist.h"
#include "passes/source.h"

/* Set the first three fields, and leave the rest zero. */
struct flowing {
    struct edge_source *source;
    const uint32_t *ends;
    const double *degree; /* by vertex: its weight */

    double flow;
    bool *side; /* by vertex: a lightest cut of the last sample. NULL before the first. */

    uint8_t *flags;
    struct map carriers; /* the pairs of vertices whose edges carry the flow */
    struct shortlist sample;
    struct random random;
};

/* One pass, in which *side_weight gets the true weight of `side`, or INFINITY if there is none.
 * `high` is an upper bound on the cut. */
weir_status flow_sample(struct flowing *flowing, double high, double *side_weight);

/* Finds `flow` and `side` in the sample. */
weir_status flow_solve(struct flowing *flowing);

void flowing_free(struct flowing *flowing);
