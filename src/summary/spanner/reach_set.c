#include "summary/spanner/reach_set.h"

/* The slot that holds the key, or else the one that should. */
static uint32_t *slot_for(const struct reach_set *set, uint32_t key)
{
    assert(set->count < set->size);

    for (uint32_t i = 0;; i++) {
        uint32_t *slot = reach_bucket(set, key, i / REACH_BUCKET) + i % REACH_BUCKET;
        if (!*slot || *slot == key) return slot;
    }
}

static weir_status grow(struct env *env, struct reach_set *set)
{
    struct reach_set larger = { .count = set->count, .size = MAX(2 * set->size, REACH_BUCKET) };
    TRY(ALLOC(env, larger.slots, larger.size));

    for (uint32_t i = 0; i < set->size; i++)
        if (set->slots[i]) *slot_for(&larger, set->slots[i]) = set->slots[i];

    mem_free(set->slots);
    *set = larger;
    return WEIR_OK;
}

weir_status reach_add(struct env *env, struct reach_set *set, uint32_t vertex)
{
    if (4 * set->count >= 3 * set->size) TRY(grow(env, set));

    uint32_t *slot = slot_for(set, vertex + 1);
    if (!*slot) set->count++;
    *slot = vertex + 1;
    return WEIR_OK;
}
