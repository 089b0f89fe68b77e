/* A multiset of edges for a whole graph, where an edge_bag would be too large.
 *
 * Most pairs of a large graph have just one edge. So a lean table holds one edge for each pair, in
 * 8 bytes while all weigh 1 and in 16 otherwise. A bag holds the rest: parallel edges, and edges
 * that have been deleted more often than inserted. Each operation takes expected constant time. */
#pragma once

#include "graph/edge_bag.h"
#include "graph/union_find.h"

/* It starts zeroed but for `env`. It takes no loops. */
struct stock {
    struct env *env;
    uint64_t *pairs; /* by pair_key, which is 0 only in a free slot */
    double *weights; /* of the same slots; NULL while all are 1 */
    size_t count, size;
    struct edge_bag rest;
};

/* Counts an insertion or a deletion. On failure the edges are as they were. */
weir_status stock_update(struct stock *stock, struct edge update);

/* These two ignore the sign of the weight. */
bool stock_has(const struct stock *stock, struct edge edge);
/* Takes one copy away, and returns whether there was one. It cannot fail. */
bool stock_take(struct stock *stock, struct edge edge);

/* Whether the edge has been deleted more often than inserted. */
bool stock_owes(const struct stock *stock, struct edge edge);
/* How many weights other than 1 the pair has. If just one, *weight gets it. */
int64_t stock_weights(const struct stock *stock, uint32_t u, uint32_t v, double *weight);

/* Unites the ends of every edge that it has. This one takes linear time. */
void stock_unite_ends(const struct stock *stock, struct union_find *sets);

/* Leaves it all zero. */
void stock_free(struct stock *stock);

static inline size_t stock_home(const struct stock *stock, uint64_t pair)
{
    return mix(pair) & (stock->size - 1);
}

PREFETCHER stock_prefetch(const struct stock *stock, struct edge edge)
{
    if (!stock->size) return;

    const size_t home = stock_home(stock, pair_key(edge.u, edge.v));
    __builtin_prefetch(&stock->pairs[home]);
    if (stock->weights) __builtin_prefetch(&stock->weights[home]);
    if (stock->rest.count) bag_prefetch(&stock->rest, edge);
}
