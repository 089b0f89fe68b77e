/* The state of a search for shortest paths. A vertex's label is the length of a real path to it
 * from a root, so labels only fall. A search has one side, or two that run towards each other. */
#pragma once

#include <float.h>

#include "passes/paths/filed.h"
#include "passes/store.h"

/* Lengths stop here instead of overflowing, so that too far is not taken for unreachable. */
#define TOO_FAR DBL_MAX

/* Flags. Shift the first two left by the side. */
#define CHANGED 1U
#define QUEUED 4U
#define LOST_AN_EDGE 16U

struct labels {
    struct env *env;
    uint32_t vertices;
    unsigned sides;
    double *distance; /* both by label_of */
    uint32_t *via;    /* the vertex before; NO_VERTEX at a root. Unset while there is no label. */
    uint8_t *flags;   /* by vertex */

    uint32_t rounds;
    uint64_t work; /* vertices and arcs that Dijkstra's method has gone over */
    bool tried_filing;
    double sure[2]; /* by side: no label of this length or less can fall further */

    /* With one side there may be a goal, and with two it is any vertex that both have reached. */
    uint32_t goal; /* the best so far, or NO_VERTEX */
    double best;   /* the length of the path through it */
};

static inline size_t label_of(const struct labels *labels, unsigned side, uint32_t vertex)
{
    return (size_t)vertex * labels->sides + side;
}

/* The sum of two lengths, of which the first is finite. */
static inline double onward(double length, double more)
{
    return MIN(length + more, TOO_FAR);
}

/* Lowers the label of `to`, unless it is as low already or the path could not beat the best. */
static inline bool labels_offer(struct labels *labels, unsigned side, uint32_t from, uint32_t to,
                                double length)
{
    const size_t label = label_of(labels, side, to);
    if (length >= labels->distance[label]) return false;

    double rest = to == labels->goal ? 0 : INFINITY;
    if (labels->sides == 2) rest = labels->distance[label ^ 1];
    if (onward(length, MIN(rest, labels->sure[!side])) >= labels->best) return false;

    labels->distance[label] = length;
    labels->via[label] = from;
    labels->flags[to] |= (uint8_t)(CHANGED << side);
    if (isfinite(rest) && onward(length, rest) < labels->best) {
        labels->goal = to;
        labels->best = onward(length, rest);
    }
    return true;
}

double labels_bytes(uint32_t vertices, unsigned sides);

/* Starts a search with no roots and no goal. `labels` is zeroed, or from an earlier search of as
 * many vertices and sides. Free it even if this fails. */
weir_status labels_reset(struct env *env, struct labels *labels, uint32_t vertices, unsigned sides);

static inline void labels_add_root(struct labels *labels, unsigned side, uint32_t root)
{
    labels_offer(labels, side, NO_VERTEX, root, 0);
}

/* Dijkstra's method in `graph`, from every CHANGED vertex, until nothing can beat the best.
 * Vertices that it did not get to stay QUEUED. */
weir_status labels_settle(struct labels *labels, const struct adjacency *graph);
weir_status labels_settle_filed(struct labels *labels, struct filed_graph *graph);

/* The best path: from the root of side 1, or with one side from the goal, to the root of side 0. */
weir_status labels_path(struct labels *labels, id_list *path);

void labels_free(struct labels *labels);
