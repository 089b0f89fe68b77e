/* Disjoint sets, with union by size and path halving: near constant time for each operation. */
#pragma once

#include "base/memory.h"

struct union_find {
    VEC(int32_t) link; /* the parent, or minus the set's size at a root */
    uint32_t sets, largest;
};

static inline void sets_free(struct union_find *sets)
{
    VEC_FREE(&sets->link);
}

/* Adds sets of one until there are `count` members. */
static inline weir_status sets_grow(struct env *env, struct union_find *sets, uint32_t count)
{
    TRY(VEC_RESERVE(env, &sets->link, count));
    for (; sets->link.count < count; sets->sets++) sets->link.at[sets->link.count++] = -1;
    sets->largest = MAX(sets->largest, count > 0);
    return WEIR_OK;
}

static inline weir_status sets_reset(struct env *env, struct union_find *sets, uint32_t count)
{
    sets->link.count = sets->sets = sets->largest = 0;
    return sets_grow(env, sets, count);
}

static inline uint32_t sets_find(struct union_find *sets, uint32_t x)
{
    int32_t *link = sets->link.at;
    while (link[x] >= 0) {
        if (link[link[x]] >= 0) link[x] = link[link[x]];
        x = (uint32_t)link[x];
    }
    return x;
}

/* As sets_find, but leaves the paths as they are. */
static inline uint32_t sets_peek(const struct union_find *sets, uint32_t x)
{
    while (sets->link.at[x] >= 0) x = (uint32_t)sets->link.at[x];
    return x;
}

PREFETCHER sets_prefetch(const struct union_find *sets, uint32_t u, uint32_t v)
{
    __builtin_prefetch(&sets->link.at[u]);
    __builtin_prefetch(&sets->link.at[v]);
}

/* Once paths are short, this settles most tests without a search. */
static inline bool sets_are_siblings(const struct union_find *sets, uint32_t u, uint32_t v)
{
    return sets->link.at[u] == sets->link.at[v] && sets->link.at[u] >= 0;
}

static inline uint32_t sets_size(const struct union_find *sets, uint32_t root)
{
    return (uint32_t)-sets->link.at[root];
}

/* Joins two different roots, and returns the one that stops being a root. */
static inline uint32_t sets_link(struct union_find *sets, uint32_t a, uint32_t b)
{
    if (sets_size(sets, a) < sets_size(sets, b)) SWAP(a, b);
    sets->link.at[a] += sets->link.at[b];
    sets->link.at[b] = (int32_t)a;
    sets->sets--;
    sets->largest = MAX(sets->largest, sets_size(sets, a));
    return b;
}

/* Returns whether u and v were apart. */
static inline bool sets_unite(struct union_find *sets, uint32_t u, uint32_t v)
{
    if (sets_are_siblings(sets, u, v)) return false;

    u = sets_find(sets, u);
    v = sets_find(sets, v);
    if (u != v) sets_link(sets, u, v);
    return u != v;
}
