#include "base/pages.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { HUGE_PAGE = 2 << 20 };

/* Sanitizers can watch only malloc's blocks. */
static bool is_mapped(size_t bytes)
{
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
    (void)bytes;
    return false;
#else
    return bytes >= HUGE_PAGE / 2;
#endif
}

/* Linux aligns a mapping to huge pages only if its length is a multiple of theirs. Any other would
 * have them all broken up when it moves. */
static size_t mapped_length(size_t bytes)
{
    return (bytes + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
}

/* The last huge page may be nearly empty, which matters only in a smallish block. */
static void *advised(void *mapping, size_t bytes, bool thrifty)
{
    if (mapping == MAP_FAILED) return NULL;
    if (!thrifty || bytes >= 2 * (size_t)HUGE_PAGE)
        (void)madvise(mapping, mapped_length(bytes), MADV_HUGEPAGE);
    return mapping;
}

static void *map(size_t bytes, bool thrifty)
{
    const int access = PROT_READ | PROT_WRITE, kind = MAP_PRIVATE | MAP_ANONYMOUS;
    return advised(mmap(NULL, mapped_length(bytes), access, kind, -1, 0), bytes, thrifty);
}

static void *remap(void *block, size_t old_bytes, size_t bytes, bool thrifty)
{
    const size_t before = mapped_length(old_bytes), after = mapped_length(bytes);
    return advised(mremap(block, before, after, MREMAP_MAYMOVE), bytes, thrifty);
}

void *pages_zeroed(size_t bytes, bool thrifty)
{
    return is_mapped(bytes) ? map(bytes, thrifty) : calloc(1, bytes);
}

void *pages_resize(void *block, size_t old_bytes, size_t bytes, bool thrifty)
{
    if (is_mapped(old_bytes) == is_mapped(bytes))
        return is_mapped(bytes) ? remap(block, old_bytes, bytes, thrifty) : realloc(block, bytes);

    void *other = is_mapped(bytes) ? map(bytes, thrifty) : malloc(bytes);
    if (!other || !block) return other;

    memcpy(other, block, old_bytes < bytes ? old_bytes : bytes);
    pages_free(block, old_bytes);
    return other;
}

void pages_free(void *block, size_t bytes)
{
    if (is_mapped(bytes))
        munmap(block, mapped_length(bytes));
    else
        free(block);
}
