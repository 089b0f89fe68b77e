/* A multiset of edges: how many copies there are of each pair of ends with each weight. */
#pragma once

#include "base/random.h"
#include "graph/edges.h"

struct bag_entry {
    uint64_t pair, weight_bits;
    int64_t copies;   /* negative when more were deleted than inserted; 0 in a free slot */
    uint64_t scratch; /* the bag's own in an index entry, and otherwise the caller's */
};

struct edge_bag {
    struct bag_entry *slots;
    size_t count, size;
    bool indexes_weights; /* set before the first update, to allow bag_weights */
};

static inline size_t bag_home(const struct edge_bag *bag, uint64_t pair, uint64_t weight_bits)
{
    return mix(pair * GOLDEN_GAMMA ^ weight_bits) & (bag->size - 1);
}

PREFETCHER bag_prefetch(const struct edge_bag *bag, struct edge edge)
{
    const size_t home = bag_home(bag, pair_key(edge.u, edge.v), bits_of(fabs(edge.weight)));
    if (bag->size) __builtin_prefetch(&bag->slots[home]);
}

/* The edge that an entry counts, with its lower end first. */
static inline struct edge bag_edge(const struct bag_entry *entry)
{
    return (struct edge){ (uint32_t)(entry->pair >> 32), (uint32_t)entry->pair,
                          double_of(entry->weight_bits) };
}

/* How many distinct edges the largest bag within `bytes` holds. */
size_t bag_capacity(size_t bytes);
/* Makes room for `count` distinct edges in all. */
weir_status bag_reserve(struct env *env, struct edge_bag *bag, size_t count);

/* Counts an insertion or a deletion. On failure nothing has changed. */
weir_status bag_update(struct env *env, struct edge_bag *bag, struct edge update);
/* The entry of the edge, whatever the sign of its weight, or NULL. */
struct bag_entry *bag_find(const struct edge_bag *bag, struct edge edge);
int64_t bag_copies(const struct edge_bag *bag, struct edge edge);
/* How many weights other than 1 the pair has. If just one, *weight gets it. */
int64_t bag_weights(const struct edge_bag *bag, uint32_t u, uint32_t v, double *weight);
void bag_free(struct edge_bag *bag);
