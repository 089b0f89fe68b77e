#include "base/map.h"

static weir_status grow(struct env *env, struct map *map)
{
    struct map larger = { .count = map->count, .size = map->size ? 2 * map->size : 8 };
    TRY(ALLOC(env, larger.slots, larger.size));

    for (size_t i = 0; i < map->size; i++)
        if (map->slots[i].value_plus_one) *map_slot_for(&larger, map->slots[i].key) = map->slots[i];

    mem_free(map->slots);
    *map = larger;
    return WEIR_OK;
}

weir_status map_put(struct env *env, struct map *map, uint64_t key, uint32_t value)
{
    if (map_get(map, key) == MAP_ABSENT) {
        if (4 * map->count >= 3 * map->size) TRY(grow(env, map));
        map->count++;
    }
    *map_slot_for(map, key) = (struct map_slot){ key, value + 1 };
    return WEIR_OK;
}

void map_free(struct map *map)
{
    mem_free(map->slots);
    *map = (struct map){ 0 };
}
