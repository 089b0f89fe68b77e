#include "graph/edge_bag.h"

/* A pair's index entry counts its distinct weights and XORs them, which names the only one. */
#define INDEX_ENTRY UINT64_MAX

enum { LEAST_SLOTS = 16 };

/* An update may add an index entry beside its own. */
static size_t capacity_of(size_t slots)
{
    return slots ? slots / 4 * 3 - 2 : 0;
}

static struct bag_entry *slot_for(const struct edge_bag *bag, uint64_t pair, uint64_t weight_bits)
{
    for (size_t i = bag_home(bag, pair, weight_bits);; i = (i + 1) & (bag->size - 1)) {
        struct bag_entry *slot = &bag->slots[i];
        if (!slot->copies || (slot->pair == pair && slot->weight_bits == weight_bits)) return slot;
    }
}

size_t bag_capacity(size_t bytes)
{
    size_t slots = LEAST_SLOTS;
    while (2 * slots <= bytes / sizeof(struct bag_entry)) slots *= 2;
    return capacity_of(slots);
}

weir_status bag_reserve(struct env *env, struct edge_bag *bag, size_t count)
{
    if (count <= capacity_of(bag->size)) return WEIR_OK;

    struct edge_bag larger = *bag;
    larger.size = LEAST_SLOTS;
    while (capacity_of(larger.size) < count) larger.size *= 2;
    TRY(ALLOC(env, larger.slots, larger.size));
    for (const struct bag_entry *old = bag->slots; old && old < bag->slots + bag->size; old++)
        if (old->copies) *slot_for(&larger, old->pair, old->weight_bits) = *old;
    mem_free(bag->slots);
    *bag = larger;
    return WEIR_OK;
}

/* Closes the gap at `hole`, so that later entries of its run can still be found. */
static void vacate(struct edge_bag *bag, size_t hole)
{
    const size_t mask = bag->size - 1;
    for (size_t i = (hole + 1) & mask; bag->slots[i].copies; i = (i + 1) & mask) {
        const size_t home = bag_home(bag, bag->slots[i].pair, bag->slots[i].weight_bits);
        if (((i - home) & mask) < ((i - hole) & mask)) continue;
        bag->slots[hole] = bag->slots[i];
        hole = i;
    }
    bag->slots[hole] = (struct bag_entry){ 0 };
    bag->count--;
}

/* Returns the copies there were before. */
static int64_t change(struct edge_bag *bag, struct bag_entry delta)
{
    struct bag_entry *slot = slot_for(bag, delta.pair, delta.weight_bits);
    const int64_t before = slot->copies;
    bag->count += !before;
    delta.copies += before;
    delta.scratch ^= slot->scratch;
    *slot = delta;
    if (!slot->copies) vacate(bag, (size_t)(slot - bag->slots));
    return before;
}

weir_status bag_update(struct env *env, struct edge_bag *bag, struct edge update)
{
    TRY(bag_reserve(env, bag, MAX(bag->count, 1)));
    const uint64_t pair = pair_key(update.u, update.v);
    const uint64_t bits = bits_of(fabs(update.weight));
    const int64_t step = is_deletion(update) ? -1 : 1;
    const int64_t before = change(bag, (struct bag_entry){ pair, bits, step, 0 });
    const int64_t after = before + step;
    if (bag->indexes_weights && fabs(update.weight) != 1 && (before > 0) != (after > 0))
        change(bag, (struct bag_entry){ pair, INDEX_ENTRY, step, bits });
    return WEIR_OK;
}

struct bag_entry *bag_find(const struct edge_bag *bag, struct edge edge)
{
    if (!bag->size) return NULL;
    struct bag_entry *slot = slot_for(bag, pair_key(edge.u, edge.v), bits_of(fabs(edge.weight)));
    return slot->copies ? slot : NULL;
}

int64_t bag_copies(const struct edge_bag *bag, struct edge edge)
{
    const struct bag_entry *entry = bag_find(bag, edge);
    return entry ? entry->copies : 0;
}

int64_t bag_weights(const struct edge_bag *bag, uint32_t u, uint32_t v, double *weight)
{
    if (!bag->size) return 0;
    const struct bag_entry *index = slot_for(bag, pair_key(u, v), INDEX_ENTRY);
    if (index->copies == 1) *weight = double_of(index->scratch);
    return index->copies;
}

void bag_free(struct edge_bag *bag)
{
    mem_free(bag->slots);
    *bag = (struct edge_bag){ .indexes_weights = bag->indexes_weights };
}
