/* A simple graph whose edges stand in numbered slots. An edge can be found by its ends, added and
 * removed in constant time, and the edges at a vertex can be visited. */
#pragma once

#include "summary/inventory.h"

#define NO_SLOT UINT32_MAX

/* The chains in which one slot stands. Each link is a slot plus one, so that 0 is none. */
struct pool_links {
    uint32_t next[2], previous[2]; /* at its end u, and at its end v */
    uint32_t next_in_bucket;
};

struct pool_vertex {
    uint32_t first; /* plus one */
    uint32_t degree;
};

struct pool {
    struct env *env;
    edge_list *edges; /* by slot; the owner's */
    VEC(struct pool_links) links;
    VEC(struct pool_vertex) of;
    id_list buckets; /* a power of two of them, or none */
};

/* `pool` starts zeroed but for `env` and `edges`, which is empty. */
weir_status pool_grow(struct pool *pool, uint32_t vertices);
void pool_blocks(const struct pool *pool, struct inventory *inventory);

/* NO_SLOT if there is no such edge. */
uint32_t pool_find(const struct pool *pool, uint32_t u, uint32_t v);
/* Puts an edge that it does not have into a new last slot. */
weir_status pool_add(struct pool *pool, struct edge edge);
/* The edge of the last slot moves into the one that is freed. */
void pool_remove(struct pool *pool, uint32_t slot);

/* The slots at vertex x, one after another, and then NO_SLOT. */
static inline uint32_t pool_first(const struct pool *pool, uint32_t x)
{
    return pool->of.at[x].first - 1;
}

static inline uint32_t pool_next(const struct pool *pool, uint32_t x, uint32_t slot)
{
    return pool->links.at[slot].next[pool->edges->at[slot].v == x] - 1;
}
