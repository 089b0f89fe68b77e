/* Lower bounds on the strengths in a graph that only grows. A bound once true stays true.
 *
 * Two things raise them. A vertex with weight k into a k-strong set joins that set, which is
 * checked at every edge and follows streams in which each new vertex brings its edges. And when the
 * edges around some vertices have grown by a fixed share, the strong sets there are computed
 * afresh. */
#pragma once

#include "graph/bottleneck.h"
#include "summary/inventory.h"

/* What is known of one vertex. */
struct tally {
    double degree;
    double pull;   /* its weight into a set around the anchor */
    double floor;  /* how strong that set is known to be */
    double misses; /* its weight elsewhere; once that is a quarter of the pull, it moves anchor */
    uint32_t anchor_plus_one;
    uint32_t edges;
    uint32_t place; /* plus one, during a refresh */
    bool touched;
};

struct strength_bounds {
    struct env *env;
    bottleneck tree;
    VEC(struct tally) of;

    id_list touched; /* the ends of recent edges */
    uint64_t recent; /* edges kept since the last refresh that a better bound might have dropped */
    uint64_t volume; /* the edges at the touched vertices */
    double least;    /* no lower strength would have mattered to those */

    /* The places of each vertex's edges would add half to the size of the graph. So they are kept
     * only once refreshes have spent long enough in searching all the edges for them. */
    bool indexed;
    uint64_t searched;
    VEC(id_list) edges_at;
};

/* Fetches what the edges that are about to come will need. */
PREFETCHER bounds_prefetch(const struct strength_bounds *bounds, const struct edge *next,
                           size_t count)
{
    enum { SOON = 6, LATER = 12, FITS_THE_CACHE = 16384 };
    if (bounds->of.count <= FITS_THE_CACHE || count <= LATER) return;

    for (int side = 0; side < 2; side++) {
        const uint32_t later = side ? next[LATER].v : next[LATER].u;
        __builtin_prefetch(&bounds->tree.at[later]);
        __builtin_prefetch(&bounds->of.at[later].degree);
        __builtin_prefetch(&bounds->of.at[later].touched);
        if (!bounds->indexed) continue;

        const id_list *soon = &bounds->edges_at.at[side ? next[SOON].v : next[SOON].u];
        __builtin_prefetch(&bounds->edges_at.at[later]);
        if (soon->at) __builtin_prefetch(soon->at + soon->count, 1);
    }
}

/* `bounds` starts zeroed but for `env`. After any of these fails, its blocks can only be freed. */
weir_status bounds_grow(struct strength_bounds *bounds, uint32_t vertices);
void bounds_blocks(const struct strength_bounds *bounds, struct inventory *inventory);

/* Enters edges->at[index] in the tallies of its ends, and no more. */
weir_status bounds_count(struct strength_bounds *bounds, const edge_list *edges, size_t index);
/* Counts the last of `edges` and learns from it. Only a strength above `threshold` mattered to it.
 * Now and then this costs a few minimum cuts of the edges nearby. */
weir_status bounds_learn(struct strength_bounds *bounds, const edge_list *edges, double threshold);

/* Takes over the other's bounds, but not its edges. */
void bounds_merge(struct strength_bounds *bounds, const struct strength_bounds *other,
                  const uint32_t *rename);
void bounds_save(const struct strength_bounds *bounds, struct encoder *out);
/* The edges must have been counted. */
weir_status bounds_load(struct strength_bounds *bounds, struct decoder *in);
