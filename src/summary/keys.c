#include "summary/keys.h"

#include "base/checksum.h"

#define HASHED (UINT32_C(1) << 31)

static weir_status key_by_hash(struct keys *keys, const struct summary *owner, uint32_t x,
                               uint32_t *key)
{
    const char *label = NAME(owner, x);

    *key = (uint32_t)XXH3_64bits(label, strlen(label)) | HASHED;
    while (map_get(&keys->hashed, *key) != MAP_ABSENT) *key = (*key + 1) | HASHED;

    return map_put(owner->env, &keys->hashed, *key, x);
}

weir_status keys_grow(struct keys *keys, const struct summary *owner)
{
    for (uint32_t x = (uint32_t)keys->of.count; x < owner->vertices; x++) {
        const uint64_t label = owner->names->label.at[x];
        uint32_t key = (uint32_t)label;

        if (label >= HASHED) TRY(key_by_hash(keys, owner, x, &key));
        TRY(VEC_PUSH(owner->env, &keys->of, key));
    }
    return WEIR_OK;
}

uint32_t keys_find(const struct keys *keys, const struct summary *owner, uint64_t key)
{
    const uint32_t x =
        key < HASHED ? vertices_find_number(owner->names, key) : map_get(&keys->hashed, key);
    return x < keys->of.count ? x : NO_VERTEX;
}

bool keys_agree(const struct keys *keys, const struct keys *other, const uint32_t *rename)
{
    for (size_t x = 0; x < other->of.count; x++)
        if (keys->of.at[rename[x]] != other->of.at[x]) return false;
    return true;
}

static void keys_free(const struct keys *keys)
{
    keys_blocks(keys, &(struct inventory){ .frees = true });
}

weir_status keys_would_agree(const struct keys *keys, const struct summary *owner,
                             const struct stored_summary *other, bool *agree)
{
    OWNED(keys_free) struct keys theirs = { 0 };
    const struct summary stand_in = { .env = owner->env,
                                      .names = other->names,
                                      .vertices = vertices_count(other->names) };

    TRY(keys_grow(&theirs, &stand_in));
    *agree = keys_agree(keys, &theirs, other->rename);
    return WEIR_OK;
}

void keys_blocks(const struct keys *keys, struct inventory *inventory)
{
    inventory_add(inventory, keys->of.at);
    inventory_add(inventory, keys->hashed.slots);
}
