/* Edges and updates, and lists of them. */
#pragma once

#include <math.h>

#include "base/codec.h"

#define NO_VERTEX UINT32_MAX

/* As an update, an edge whose weight has the sign bit set (-0.0 included) is a deletion. */
struct edge {
    uint32_t u, v;
    double weight;
};

typedef VEC(struct edge) edge_list;

static inline bool is_deletion(struct edge update)
{
    return signbit(update.weight);
}

static inline struct edge opposite(struct edge update)
{
    return (struct edge){ update.u, update.v, -update.weight };
}

/* The same for u-v and v-u. */
static inline uint64_t pair_key(uint32_t u, uint32_t v)
{
    return (uint64_t)MIN(u, v) << 32 | MAX(u, v);
}

/* Stable, in linear time. Weights must not be negative. */
weir_status edges_sort_by_weight(struct env *env, edge_list *edges);

/* Appends `edges` with each end x renamed to rename[x]. */
weir_status edges_append_renamed(struct env *env, edge_list *to, const edge_list *edges,
                                 const uint32_t *rename);

/* Refuses a sum of weights that leaves cuts and flows no room to be computed in. */
weir_status check_total_weight(struct env *env, double total);
double edges_weight(const edge_list *edges);

/* The weight of the updates with exactly one end `inside`. Deletions count against it. */
double crossing_weight(const struct edge *updates, size_t count, const bool *inside);

/* *inside gets a flag for each of `vertices` vertices. The caller frees it. */
weir_status flags_of(struct env *env, const id_list *members, uint32_t vertices, bool **inside);

void put_edge(struct encoder *out, struct edge edge);
void put_edges(struct encoder *out, const edge_list *edges);
/* Checks that the ends are below `vertices` and that the weight is finite. */
struct edge get_update(struct decoder *in, uint32_t vertices);
/* The same, and that it is no loop and no deletion. */
struct edge get_edge(struct decoder *in, uint32_t vertices);
/* Appends a list of those. */
weir_status get_edges(struct decoder *in, uint32_t vertices, edge_list *edges);
