#include "base/memory.h"

#include <string.h>

#include "base/pages.h"

struct header {
    _Alignas(16) struct env *env;
    size_t bytes;
};

_Static_assert(sizeof(struct header) == PAGES_HEAD, "the pages leave room for the header");

typedef VEC(char) any_vec;

static bool charge(struct env *env, size_t bytes)
{
    if (atomic_load_explicit(&env->failing_allocation, memory_order_relaxed) > 0 &&
        atomic_fetch_sub(&env->failing_allocation, 1) == 1)
        return false;

    const size_t used = atomic_fetch_add(&env->used, bytes) + bytes;
    if (used <= env->max_memory || (env->on_reserve && bytes <= RESERVE_BLOCK)) return true;

    atomic_fetch_sub(&env->used, bytes);
    return false;
}

static void *obtain(struct env *env, struct header *old, size_t count, size_t size, bool zeroed)
{
    if (size && count > env->max_memory / size) return NULL;
    const size_t before = old ? old->bytes : 0;
    const size_t bytes = sizeof *old + count * size;
    const size_t growth = bytes - MIN(before, bytes);
    if (!charge(env, growth)) return NULL;

    /* What pages waste is not counted, so there must be little of it near the cap. */
    enum { PLENTY = 1 << 30 };
    const bool thrifty = env->max_memory - MIN(atomic_load(&env->used), env->max_memory) < PLENTY;
    struct header *header =
        zeroed ? pages_zeroed(bytes, thrifty) : pages_resize(old, before, bytes, thrifty);
    if (!header) {
        atomic_fetch_sub(&env->used, growth);
        return NULL;
    }

    if (bytes < before) atomic_fetch_sub(&env->used, before - bytes);
    *header = (struct header){ env, bytes };
    return header + 1;
}

void *mem_zeroed(struct env *env, size_t count, size_t size)
{
    return obtain(env, NULL, count, size, true);
}

void *mem_resize(struct env *env, void *block, size_t count, size_t size)
{
    return obtain(env, block ? (struct header *)block - 1 : NULL, count, size, false);
}

void mem_free(void *block)
{
    if (!block) return;
    struct header *header = (struct header *)block - 1;
    atomic_fetch_sub(&header->env->used, header->bytes);
    pages_free(header, header->bytes);
}

size_t mem_size(const void *block)
{
    return block ? ((const struct header *)block - 1)->bytes : 0;
}

char *mem_copy_text(struct env *env, const char *text)
{
    const size_t size = strlen(text) + 1;
    char *copy = mem_resize(env, NULL, size, 1);
    return copy ? memcpy(copy, text, size) : NULL;
}

bool mem_would_fit(const struct env *env, double bytes)
{
    return (double)atomic_load(&env->used) + bytes <= (double)env->max_memory;
}

struct reserve_use reserve_begin(struct env *env, bool allowed)
{
    const struct reserve_use use = { env, env->on_reserve };
    env->on_reserve = allowed;
    return use;
}

void reserve_end(const struct reserve_use *use)
{
    use->env->on_reserve = use->before;
}

void release_block(void *variable)
{
    void *block;
    memcpy(&block, variable, sizeof block);
    mem_free(block);
}

/* Every VEC has the same layout. Copying it in and out keeps within the aliasing rules. */
weir_status vec_grow(struct env *env, void *vec, size_t room, size_t size)
{
    any_vec grown;
    memcpy(&grown, vec, sizeof grown);
    grown.room = MAX(room, grown.room + grown.room / 2 + 4);
    TRY(allocated(grown.at = mem_resize(env, grown.at, grown.room, size)));
    memcpy(vec, &grown, sizeof grown);
    return WEIR_OK;
}

weir_status vec_append(struct env *env, void *vec, const void *items, size_t count, size_t size)
{
    any_vec longer;
    if (!count) return WEIR_OK;
    memcpy(&longer, vec, sizeof longer);
    if (longer.count + count > longer.room) TRY(vec_grow(env, &longer, longer.count + count, size));
    if (items)
        memcpy(longer.at + longer.count * size, items, count * size);
    else
        memset(longer.at + longer.count * size, 0, count * size);
    longer.count += count;
    memcpy(vec, &longer, sizeof longer);
    return WEIR_OK;
}

weir_status vec_extend(struct env *env, void *vec, size_t count, size_t size)
{
    any_vec shorter;
    memcpy(&shorter, vec, sizeof shorter);
    return vec_append(env, vec, NULL, count - shorter.count, size);
}
