/* Lower bounds on the strengths in a graph that only grows. A bound once true stays true.
 *
 * Two things raise them. A vertex with weight k into a k-strong set joins that set, which is
 * checked at every edge and follows streams in which each new vertex brings its edges. And when the
 * edges around some vertices have grown by a fixed share, the strong sets there are computed
 * afresh. */
#pragma once

#include "graph/bottleneck.h"

struct tally {
    id_list edges; /* places in the list of edges */
    double degree;
    uint32_t anchor_plus_one;
    double pull;   /* its weight into a set around the anchor */
    double floor;  /* how strong that set is known to be */
    double misses; /* its weight elsewhere; once that exceeds the pull, it tries another anchor */
    bool touched;
    uint32_t place; /* plus one, during a refresh */
};

struct strength_bounds {
    struct env *env;
    bottleneck tree;
    VEC(struct tally) of;
    id_list touched; /* the ends of recent edges */
    uint64_t recent; /* edges kept since the last refresh that a better bound might have dropped */
    uint64_t volume; /* the edges at the touched vertices */
    double least;    /* no lower strength would have mattered to those */
};

/* Fetches what edges that are about to come will need: first their tallies, and then their lists.
 */
PREFETCHER bounds_prefetch(const struct strength_bounds *bounds, const struct edge *next,
                           size_t count)
{
    enum { AHEAD = 6, FITS_THE_CACHE = 16384 };
    for (int side = 0; side < 2 && bounds->of.count > FITS_THE_CACHE && count > 2 * (size_t)AHEAD;
         side++) {
        const uint32_t later = side ? next[2 * (size_t)AHEAD].v : next[2 * (size_t)AHEAD].u;
        const id_list *soon = &bounds->of.at[side ? next[AHEAD].v : next[AHEAD].u].edges;
        __builtin_prefetch(&bounds->tree.at[later]);
        __builtin_prefetch(&bounds->of.at[later].edges);
        __builtin_prefetch(&bounds->of.at[later].touched);
        if (soon->at) __builtin_prefetch(soon->at + soon->count, 1);
    }
}

weir_status bounds_grow(struct strength_bounds *bounds, uint32_t vertices);
/* Enters edges->at[index] in the tallies of its ends, and no more. */
weir_status bounds_count(struct strength_bounds *bounds, const edge_list *edges, size_t index);
/* Learns from the last of `edges`, for which only a strength above `threshold` mattered. */
weir_status bounds_learn(struct strength_bounds *bounds, const edge_list *edges, double threshold);

weir_status bounds_merge(struct strength_bounds *bounds, const struct strength_bounds *other,
                         const uint32_t *rename);
void bounds_save(const struct strength_bounds *bounds, struct encoder *out);
/* The edges must have been counted. */
weir_status bounds_load(struct strength_bounds *bounds, struct decoder *in);
void bounds_free(struct strength_bounds *bounds);
