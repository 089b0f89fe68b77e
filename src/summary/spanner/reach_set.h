/* A small set of vertices that only grows, made for the cluster spanner's inner loop.
 *
 * It is a hash table of buckets. A member lies in the first bucket from its home that had room, and
 * a bucket is searched without branches. A slot holds a vertex plus one, or 0. */
#pragma once

#include "base/memory.h"
#include "base/random.h"

enum { REACH_BUCKET = 8 };

struct reach_set {
    uint32_t *slots;
    uint32_t count, size; /* the size is 0, or a power of two */
};

static inline uint32_t *reach_bucket(const struct reach_set *set, uint32_t key, uint32_t attempt)
{
    const uint32_t home = (uint32_t)(key * GOLDEN_GAMMA >> 32);
    return &set->slots[(home + attempt) * REACH_BUCKET & (set->size - 1)];
}

static inline bool reach_bucket_has(const uint32_t *bucket, uint32_t key)
{
    typedef uint32_t half_bucket __attribute__((vector_size(sizeof(uint32_t) * REACH_BUCKET / 2)));
    half_bucket halves[2];
    memcpy(halves, bucket, sizeof halves);

    const half_bucket equal = (half_bucket)((halves[0] == key) | (halves[1] == key));
    uint64_t words[2];
    memcpy(words, &equal, sizeof words);
    return words[0] | words[1];
}

static inline bool reach_has(const struct reach_set *set, uint32_t vertex)
{
    if (!set->size) return false;

    for (uint32_t attempt = 0;; attempt++) {
        const uint32_t *bucket = reach_bucket(set, vertex + 1, attempt);
        const bool found = reach_bucket_has(bucket, vertex + 1);
        const bool has_room = !bucket[REACH_BUCKET - 1];
        if (found | has_room) return found;
    }
}

PREFETCHER reach_prefetch(const struct reach_set *set, uint32_t vertex)
{
    if (!set->size) return;

    /* A bucket may lie across two lines. */
    const uint32_t *bucket = reach_bucket(set, vertex + 1, 0);
    __builtin_prefetch(bucket);
    __builtin_prefetch(bucket + REACH_BUCKET - 1);
}

/* Does nothing if it is a member already. The owner frees `slots`. */
weir_status reach_add(struct env *env, struct reach_set *set, uint32_t vertex);
