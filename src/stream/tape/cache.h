/* The pass cache: the parsed updates of a slow source, in a compact temporary file.
 *
 * It is only ever a copy. It is not saved, and whatever goes wrong in writing it merely turns it
 * off for that source. All caches of one `env` share env->max_cache, and none takes more than half
 * of its disk's free space. */
#pragma once

#include "stream/tape/clock.h"

/* A source with fewer updates is read again in no time. */
enum { WORTH_CACHING = 1 << 16 };

struct cache_block;

/* What is cached of one source: its first `count` updates. */
struct cached {
    VEC(struct cache_block) blocks;
    uint64_t count;
    uint64_t end;           /* of its last block in the file */
    uint64_t refused_under; /* the cap under which it did not fit; 0 if it was never refused */
};

/* Whether cache_add would take anything. */
bool cache_accepts(const struct env *env, const struct cached *source);
/* Appends the next updates of a source. `times` is NULL for all or none of them. If they do not
 * fit, the source is forgotten. */
void cache_add(struct spool *file, struct cached *source, const struct edge *updates,
               const double *times, size_t count);
/* Shows the source's updates from..to, which must be cached. The times are NULL unless `timed`. */
weir_status cache_read(const struct spool *file, const struct cached *source, uint64_t from,
                       uint64_t to, bool timed, timed_visitor visit, void *context);

/* Forgets the source's blocks. Their room in the file comes back with cache_shrink. */
void cache_forget(struct cached *source);
/* Cuts the file down to `size` bytes, if it is longer. */
void cache_shrink(struct spool *file, uint64_t size);
