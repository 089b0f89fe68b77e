#include "summary/reservoir/pool.h"

#include "base/random.h"

weir_status pool_grow(struct pool *pool, uint32_t vertices)
{
    return VEC_EXTEND(pool->env, &pool->of, vertices);
}

void pool_blocks(const struct pool *pool, struct inventory *inventory)
{
    inventory_add(inventory, pool->links.at);
    inventory_add(inventory, pool->of.at);
    inventory_add(inventory, pool->buckets.at);
}

static uint32_t *bucket_for(const struct pool *pool, uint32_t u, uint32_t v)
{
    return &pool->buckets.at[mix(pair_key(u, v)) & (pool->buckets.count - 1)];
}

uint32_t pool_find(const struct pool *pool, uint32_t u, uint32_t v)
{
    if (!pool->buckets.count) return NO_SLOT;

    uint32_t slot = *bucket_for(pool, u, v) - 1;
    while (slot != NO_SLOT) {
        const struct edge edge = pool->edges->at[slot];
        if (pair_key(edge.u, edge.v) == pair_key(u, v)) break;
        slot = pool->links.at[slot].next_in_bucket - 1;
    }
    return slot;
}

static void enter_bucket(struct pool *pool, uint32_t slot)
{
    const struct edge edge = pool->edges->at[slot];
    uint32_t *bucket = bucket_for(pool, edge.u, edge.v);

    pool->links.at[slot].next_in_bucket = *bucket;
    *bucket = slot + 1;
}

/* Which of the slot's two chains is that of its end x. */
static int side_at(const struct pool *pool, uint32_t slot, uint32_t x)
{
    return pool->edges->at[slot].v == x;
}

static void link_slot(struct pool *pool, uint32_t slot)
{
    const struct edge edge = pool->edges->at[slot];
    struct pool_links *links = pool->links.at;

    for (int side = 0; side < 2; side++) {
        const uint32_t x = side ? edge.v : edge.u;
        struct pool_vertex *vertex = &pool->of.at[x];
        const uint32_t next = vertex->first;

        links[slot].next[side] = next;
        links[slot].previous[side] = 0;
        if (next) links[next - 1].previous[side_at(pool, next - 1, x)] = slot + 1;
        vertex->first = slot + 1;
        vertex->degree++;
    }

    enter_bucket(pool, slot);
}

static void unlink_slot(struct pool *pool, uint32_t slot)
{
    const struct edge edge = pool->edges->at[slot];
    struct pool_links *links = pool->links.at;

    for (int side = 0; side < 2; side++) {
        const uint32_t x = side ? edge.v : edge.u;
        const uint32_t next = links[slot].next[side];
        const uint32_t previous = links[slot].previous[side];

        if (next) links[next - 1].previous[side_at(pool, next - 1, x)] = previous;
        if (previous)
            links[previous - 1].next[side_at(pool, previous - 1, x)] = next;
        else
            pool->of.at[x].first = next;
        pool->of.at[x].degree--;
    }

    uint32_t *link = bucket_for(pool, edge.u, edge.v);
    while (*link != slot + 1) link = &links[*link - 1].next_in_bucket;
    *link = links[slot].next_in_bucket;
}

/* Most searches are for an edge that is not there, so most buckets should be empty. */
static weir_status grow_buckets(struct pool *pool)
{
    const size_t count = MAX(2 * pool->buckets.count, 16);

    VEC_FREE(&pool->buckets);
    TRY(VEC_EXTEND(pool->env, &pool->buckets, count));
    for (uint32_t slot = 0; slot < pool->edges->count; slot++) enter_bucket(pool, slot);
    return WEIR_OK;
}

weir_status pool_add(struct pool *pool, struct edge edge)
{
    assert(edge.u != edge.v && pool_find(pool, edge.u, edge.v) == NO_SLOT);
    if (3 * pool->edges->count >= pool->buckets.count) TRY(grow_buckets(pool));

    TRY(VEC_PUSH(pool->env, pool->edges, edge));
    TRY(VEC_EXTEND(pool->env, &pool->links, pool->edges->count));
    link_slot(pool, (uint32_t)pool->edges->count - 1);
    return WEIR_OK;
}

void pool_remove(struct pool *pool, uint32_t slot)
{
    assert(slot < pool->edges->count);
    const uint32_t last = (uint32_t)pool->edges->count - 1;

    unlink_slot(pool, slot);
    if (slot != last) {
        unlink_slot(pool, last);
        pool->edges->at[slot] = pool->edges->at[last];
        link_slot(pool, slot);
    }
    pool->edges->count--;
}
