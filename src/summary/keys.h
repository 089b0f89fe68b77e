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

/* Gives a key to each of the owner's vertices that has none yet. */
weir_status keys_grow(struct keys *keys, const struct summary *owner);
/* NO_VERTEX if no vertex has the key. */
uint32_t keys_find(const struct keys *keys, const struct summary *owner, uint64_t key);
/* Whether each vertex x of the other has the key that rename[x] has here. */
bool keys_agree(const struct keys *keys, const struct keys *other, const uint32_t *rename);
/* The same for the keys that a stored summary would have. `owner` is that of `keys`. */
weir_status keys_would_agree(const struct keys *keys, const struct summary *owner,
                             const struct stored_summary *other, bool *agree);
void keys_blocks(const struct keys *keys, struct inventory *inventory);
