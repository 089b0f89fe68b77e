/* A heap of vertices with the largest key on top, in which keys only rise. */
#pragma once

#include "base/memory.h"

struct heap_entry {
    double key;
    uint32_t vertex;
};

struct heap {
    VEC(struct heap_entry) entries;
    id_list place; /* a vertex's index in `entries` plus one, or 0 */
};

static inline weir_status heap_reserve(struct env *env, struct heap *heap, uint32_t vertices)
{
    TRY(VEC_RESERVE(env, &heap->entries, vertices));
    return VEC_EXTEND(env, &heap->place, vertices);
}

static inline void heap_set(struct heap *heap, size_t index, struct heap_entry entry)
{
    heap->entries.at[index] = entry;
    heap->place.at[entry.vertex] = (uint32_t)index + 1;
}

/* Inserts the vertex, or raises its key. */
static inline void heap_raise(struct heap *heap, uint32_t vertex, double key)
{
    size_t i = heap->place.at[vertex] ? heap->place.at[vertex] - 1 : heap->entries.count++;
    for (; i && heap->entries.at[(i - 1) / 2].key < key; i = (i - 1) / 2)
        heap_set(heap, i, heap->entries.at[(i - 1) / 2]);
    heap_set(heap, i, (struct heap_entry){ key, vertex });
}

static inline struct heap_entry heap_pop(struct heap *heap)
{
    const struct heap_entry *entries = heap->entries.at;
    const struct heap_entry top = entries[0];
    const struct heap_entry last = entries[--heap->entries.count];
    size_t i = 0;
    for (size_t child; (child = 2 * i + 1) < heap->entries.count; i = child) {
        child += child + 1 < heap->entries.count && entries[child + 1].key > entries[child].key;
        if (entries[child].key <= last.key) break;
        heap_set(heap, i, entries[child]);
    }
    heap_set(heap, i, last);
    heap->place.at[top.vertex] = 0;
    return top;
}

static inline void heap_clear(struct heap *heap)
{
    EACH (entry, &heap->entries) heap->place.at[entry->vertex] = 0;
    heap->entries.count = 0;
}

static inline void heap_free(struct heap *heap)
{
    VEC_FREE(&heap->entries);
    VEC_FREE(&heap->place);
}
