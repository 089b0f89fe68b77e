/* A sequence of bytes that stays in memory while it is small and moves to a file once it is not. */
#pragma once

#include "base/memory.h"

struct spool {
    struct env *env;
    bool on_file;
    int fd;
    const char *path; /* for errors; NULL for a temporary file, which has no name */
    uint64_t written; /* the bytes in the file; `tail` follows them */
    VEC(char) tail;
};

void spool_free(struct spool *spool);
/* Makes an existing file the contents of the spool. `path` must outlive it. */
weir_status spool_open(struct spool *spool, const char *path);
weir_status spool_append(struct spool *spool, const void *bytes, size_t size);
weir_status spool_read(const struct spool *spool, uint64_t offset, void *bytes, size_t size);
/* XXH3-64 of the bytes from..to. */
weir_status spool_hash(const struct spool *spool, uint64_t from, uint64_t to, uint64_t *hash);
weir_status spool_flush(struct spool *spool);
void spool_truncate(struct spool *spool, uint64_t size);

static inline uint64_t spool_size(const struct spool *spool)
{
    return spool->written + spool->tail.count;
}
