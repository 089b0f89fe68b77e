#include "base/pages.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { HUGE_PAGE = 2 << 20 };

/* Sanitizers can watch only malloc's blocks. */
static bool is_mapped(size_t bytes)
{
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
    (void)bytes;
    return false;
#else
    return bytes >= HUGE_PAGE;
#endif
}

static size_t small_page(void)
{
    return (size_t)sysconf(_SC_PAGESIZE);
}

static size_t whole_huge_pages(size_t bytes)
{
    return (bytes + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
}

static size_t mapped_length(size_t bytes)
{
    return small_page() + whole_huge_pages(bytes - PAGES_HEAD);
}

static char *mapping_of(void *block)
{
    return (char *)block + PAGES_HEAD - small_page();
}

/* A mapping whose second small page starts a huge page. It is cut from a longer one. */
static char *map_aligned(size_t length, int access)
{
    char *longer = mmap(NULL, length + HUGE_PAGE, access, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (longer == MAP_FAILED) return NULL;

    const uintptr_t second_page = (uintptr_t)longer + small_page();
    const size_t spare = whole_huge_pages(second_page) - second_page;
    if (spare) munmap(longer, spare);
    munmap(longer + spare + length, HUGE_PAGE - spare);
    return longer + spare;
}

/* The last huge page may be nearly empty, which matters only in a smallish block. */
static void *block_in(char *mapping, size_t bytes, bool thrifty)
{
    if (!mapping || mapping == MAP_FAILED) return NULL;

    if (!thrifty || bytes >= 2 * (size_t)HUGE_PAGE)
        (void)madvise(mapping, mapped_length(bytes), MADV_HUGEPAGE);
    return mapping + small_page() - PAGES_HEAD;
}

static void *map(size_t bytes, bool thrifty)
{
    return block_in(map_aligned(mapped_length(bytes), PROT_READ | PROT_WRITE), bytes, thrifty);
}

/* A mapping keeps its huge pages only if it moves to a place that is aligned alike. If the move
 * fails, that place is left, as it may no longer be ours; it has no memory behind it. */
static void *remap(void *block, size_t old_bytes, size_t bytes, bool thrifty)
{
    const size_t before = mapped_length(old_bytes), after = mapped_length(bytes);
    char *mapping = mapping_of(block);
    if (mremap(mapping, before, after, 0) != MAP_FAILED) return block_in(mapping, bytes, thrifty);

    char *place = map_aligned(after, PROT_NONE);
    if (!place) return NULL;
    mapping = mremap(mapping, before, after, MREMAP_MAYMOVE | MREMAP_FIXED, place);
    return block_in(mapping, bytes, thrifty);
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
        munmap(mapping_of(block), mapped_length(bytes));
    else
        free(block);
}
