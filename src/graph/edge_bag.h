/* A multiset of edges: how many copies there are of each pair of ends with each weight. */
#pragma once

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

/* Counts an insertion or a deletion. On failure nothing has changed. */
weir_status bag_update(struct env *env, struct edge_bag *bag, struct edge update);
weir_status bag_update_all(struct env *env, struct edge_bag *bag, const edge_list *updates);
/* The entry of the edge, whatever the sign of its weight, or NULL. */
struct bag_entry *bag_find(const struct edge_bag *bag, struct edge edge);
int64_t bag_copies(const struct edge_bag *bag, struct edge edge);
/* How many weights other than 1 the pair has. If just one, *weight gets it. */
int64_t bag_weights(const struct edge_bag *bag, uint32_t u, uint32_t v, double *weight);
void bag_free(struct edge_bag *bag);
