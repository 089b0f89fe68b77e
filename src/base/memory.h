/* Counted allocation, growing arrays, and variables that free themselves. */
#pragma once

#include <string.h>

#include "base/env.h"

/* Each block remembers its account, so freeing needs no env. Safe on any thread. */
void *mem_zeroed(struct env *env, size_t count, size_t size);
void *mem_resize(struct env *env, void *block, size_t count, size_t size);
void mem_free(void *block);
char *mem_copy_text(struct env *env, const char *text);
/* What the block counts for against the cap, its header included; 0 for NULL. */
size_t mem_size(const void *block);

/* Whether this much more would stay under the cap. */
bool mem_would_fit(const struct env *env, double bytes);

static inline weir_status allocated(const void *block)
{
    return block ? WEIR_OK : WEIR_NO_MEMORY;
}

#define ALLOC(env, pointer, count) allocated((pointer) = mem_zeroed(env, count, sizeof *(pointer)))

/* Variables that clean up when their scope ends, which lets TRY return from anywhere.
 * An OWNED(f) variable is passed to f, and the compiler checks that f takes its type. */
#define OWNED(release) __attribute__((cleanup(release)))

/* These declare a null pointer and an empty VEC, and compile for no other type. */
#define SCOPED(type, name)                                                             \
    OWNED(release_block) type name = NULL;                                             \
    _Static_assert(__builtin_types_compatible_p(__typeof__(name), __typeof__(&*name)), \
                   "SCOPED takes a pointer")
#define SCOPED_VEC(type, name)                                                             \
    OWNED(release_block) type name = { 0 };                                                \
    _Static_assert(offsetof(__typeof__(name), at) == 0 &&                                  \
                       offsetof(__typeof__(name), room) + sizeof name.room == sizeof name, \
                   "SCOPED_VEC takes a VEC")
/* For those two alone: frees the pointer that `variable` starts with. */
void release_block(void *variable);

/* The way out of a full cap is to give a command, and even reading one takes memory. So until the
 * scope ends, if `allowed`, blocks of up to RESERVE_BLOCK bytes are granted past the cap. They are
 * still counted. It is for work that is small by nature, and that gives back what it takes. */
#define ON_RESERVE(env, allowed) \
    OWNED(reserve_end)           \
    __attribute__((unused)) const struct reserve_use reserve_use = reserve_begin(env, allowed)

enum { RESERVE_BLOCK = 1 << 20 };

struct reserve_use {
    struct env *env;
    bool before;
};

struct reserve_use reserve_begin(struct env *env, bool allowed);
void reserve_end(const struct reserve_use *use);

#define VEC(type)           \
    struct {                \
        type *at;           \
        size_t count, room; \
    }

weir_status vec_grow(struct env *env, void *vec, size_t room, size_t size);
weir_status vec_extend(struct env *env, void *vec, size_t count, size_t size);
weir_status vec_append(struct env *env, void *vec, const void *items, size_t count, size_t size);

#define VEC_RESERVE(env, vec, wanted) \
    ((wanted) <= (vec)->room ? WEIR_OK : vec_grow(env, vec, wanted, sizeof *(vec)->at))
/* Lengthens the array to `wanted` items, if it is shorter, with zeroes. */
#define VEC_EXTEND(env, vec, wanted) \
    ((wanted) <= (vec)->count ? WEIR_OK : vec_extend(env, vec, wanted, sizeof *(vec)->at))
#define VEC_APPEND(env, vec, items, number) vec_append(env, vec, items, number, sizeof *(vec)->at)
#define VEC_PUSH(env, vec, ...)                                               \
    (VEC_RESERVE(env, vec, (vec)->count + 1) == WEIR_OK                       \
         ? ((vec)->at[(vec)->count] = (__VA_ARGS__), (vec)->count++, WEIR_OK) \
         : WEIR_NO_MEMORY)
#define VEC_FREE(vec) (mem_free((vec)->at), (vec)->at = NULL, (vec)->count = (vec)->room = 0)

/* Visits a pointer to each item of a VEC. */
#define EACH(item, vec)                                                                     \
    for (__typeof__(&*(vec)->at) item = (vec)->at; item && item < (vec)->at + (vec)->count; \
         item++) // NOLINT(bugprone-macro-parentheses)

typedef VEC(uint32_t) id_list;
