/* Where memory comes from. Small blocks are malloc's. Large ones are mappings of their own, in huge
 * pages: an array that is read at random then needs far fewer faults and address lookups, grows
 * without being copied, and goes back to the system when it is freed.
 *
 * A block starts with its owner's header. That gets a small page to itself, so that an array whose
 * size is a power of two does not spill into one more huge page:
 *
 *     |   small page    |   huge page   |   huge page   |
 *                | head | the array ...
 *
 * A block's size tells which kind it is, so the caller must keep that. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum { PAGES_HEAD = 16 };

/* Each returns NULL if there is no memory. `thrifty` gives up some speed to waste less. */
void *pages_zeroed(size_t bytes, bool thrifty);
/* `block` may be NULL, with a size of 0. If it cannot be resized, it stays as it was. */
void *pages_resize(void *block, size_t old_bytes, size_t bytes, bool thrifty);
void pages_free(void *block, size_t bytes);
