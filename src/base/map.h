/* A hash table from 64-bit keys to 32-bit values. Nothing is ever removed. */
#pragma once

#include "base/memory.h"
#include "base/random.h"

#define MAP_ABSENT UINT32_MAX

struct __attribute__((packed, aligned(4))) map_slot {
    uint64_t key;
    uint32_t value_plus_one;
};

struct map {
    struct map_slot *slots;
    size_t count, size;
};

static inline struct map_slot *map_slot_for(const struct map *map, uint64_t key)
{
    size_t i = mix(key) & (map->size - 1);
    while (map->slots[i].value_plus_one && map->slots[i].key != key) i = (i + 1) & (map->size - 1);
    return &map->slots[i];
}

static inline uint32_t map_get(const struct map *map, uint64_t key)
{
    return map->size ? map_slot_for(map, key)->value_plus_one - 1 : MAP_ABSENT;
}

PREFETCHER map_prefetch(const struct map *map, uint64_t key)
{
    if (map->size) __builtin_prefetch(&map->slots[mix(key) & (map->size - 1)]);
}

/* Adds the key, or replaces its value, which must not be MAP_ABSENT. Fails only for memory. */
weir_status map_put(struct env *env, struct map *map, uint64_t key, uint32_t value);
void map_free(struct map *map);
