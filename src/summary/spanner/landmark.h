/* Detours in a weighted graph that are found with no search, by way of one central vertex.
 *
 * Where weights are widely spread, the light edges alone soon connect most vertices. A heavy edge
 * then has detours to spare, but Dijkstra's method would read much of the light part before it
 * found one. So each vertex notes the length of some path to a landmark, and two such paths make a
 * detour. The graph only grows, so a length once noted stays true. They are measured afresh when
 * the searches that they failed to save have cost several times as much as that. */
#pragma once

#include "summary/inventory.h"

/* It starts zeroed. */
struct landmark {
    VEC(double) length; /* by vertex, INFINITY where none is known; it may cover too few of them */
    uint32_t centre;    /* where the landmark will stand next time */
    uint64_t effort;    /* of the searches, when the lengths were last measured */
};

/* Measures the lengths if that is due, and fits the cap with ease. `search` has just been in this
 * graph, from the vertex `recent`. It costs one run of Dijkstra's method. */
weir_status landmark_review(struct landmark *landmark, const struct search *search,
                            const struct graph *graph, uint32_t recent);

static inline bool landmark_covers(const struct landmark *landmark, struct edge edge)
{
    return MAX(edge.u, edge.v) < landmark->length.count;
}

/* True only if a search would find a path between the edge's ends within `limit`. A search adds the
 * weights in another order, so close cases are left to it. The margin is more than a sum of 2^32
 * weights can lose by rounding. A search finds nothing within a limit that has overflowed. */
static inline bool landmark_joins(const struct landmark *landmark, struct edge edge, double limit)
{
    const double *length = landmark->length.at;
    return landmark_covers(landmark, edge) && isfinite(limit) &&
           length[edge.u] + length[edge.v] < limit * (1 - 1e-5);
}

/* Enters an edge that has just been added to the graph. Only its ends learn from it. */
static inline void landmark_add(struct landmark *landmark, struct edge edge)
{
    double *length = landmark->length.at;
    if (!landmark_covers(landmark, edge)) return;

    length[edge.u] = MIN(length[edge.u], length[edge.v] + edge.weight);
    length[edge.v] = MIN(length[edge.v], length[edge.u] + edge.weight);
}
