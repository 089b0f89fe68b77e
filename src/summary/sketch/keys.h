/* A 32-bit key for each vertex that depends on its label, so that the sketches of different
 * sessions add up. A number below 2^31 is its own key. Any other label is hashed, and takes the
 * next free key if that one is in use; only then can two sessions disagree. */
#pragma once

#include "base/map.h"
#include "summary/summary.h"

struct keys {
    id_list of;
    struct map hashed; /* from key to vertex */
};

weir_status keys_grow(struct keys *keys, const struct summary *owner);
/* NO_VERTEX if no vertex has the key. */
uint32_t keys_find(const struct keys *keys, const struct summary *owner, uint64_t key);
bool keys_agree(const struct keys *keys, const struct keys *other, const uint32_t *rename);
size_t keys_bytes(const struct keys *keys);
void keys_free(struct keys *keys);

/* For a linear summary that has met an edge with fewer than no copies. */
weir_status fail_overdrawn(const struct summary *owner, uint32_t u, uint32_t v);
