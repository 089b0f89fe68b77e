#include "summary/sketch/keys.h"

#include "base/checksum.h"

#define HASHED (UINT32_C(1) << 31)

weir_status keys_grow(struct keys *keys, const struct summary *owner)
{
    TRY(VEC_RESERVE(owner->env, &keys->of, owner->vertices));
    for (uint32_t x = (uint32_t)keys->of.count; x < owner->vertices; x++) {
        uint32_t key = (uint32_t)owner->names->label.at[x];
        if (owner->names->label.at[x] >= HASHED) {
            const char *label = NAME(owner, x);
            key = (uint32_t)XXH3_64bits(label, strlen(label)) | HASHED;
            while (map_get(&keys->hashed, key) != MAP_ABSENT) key = (key + 1) | HASHED;
            TRY(map_put(owner->env, &keys->hashed, key, x));
        }
        keys->of.at[keys->of.count++] = key;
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

size_t keys_bytes(const struct keys *keys)
{
    return keys->of.count * sizeof *keys->of.at + map_bytes(&keys->hashed);
}

void keys_free(struct keys *keys)
{
    VEC_FREE(&keys->of);
    map_free(&keys->hashed);
}

weir_status fail_overdrawn(const struct summary *owner, uint32_t u, uint32_t v)
{
    return fail(owner->env,
                "the stream deletes the edge %s-%s more often than it inserts it with that weight, "
                "so it is no graph; correct the stream, or `merge` the shard that inserts it",
                NAME(owner, u), NAME(owner, v));
}
