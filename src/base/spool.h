/* A sequence of bytes that stays in memory while it is small and moves to a file once it is not. */
#pragma once

#include "base/channel.h"
#include "base/memory.h"

struct spool {
    struct env *env;
    bool on_file;
    bool flows; /* the file is a pipe or a device: it takes bytes in order, and gives none back */
    bool lent;  /* the tail's memory is not the spool's */
    int fd;
    struct channel *channel; /* if not NULL, it stands for the file, and the spool `flows` */
    const char *path;        /* for errors; NULL for a temporary file, which has no name */
    uint64_t written;        /* the bytes in the file; `tail` follows them */
    VEC(char) tail;
};

/* Leaves it empty, and fit for use again. */
void spool_free(struct spool *spool);
/* Makes an existing file the contents of the spool. `path` must outlive it. */
weir_status spool_open(struct spool *spool, const char *path);
/* Gives an empty spool a buffer that outlives it. It then never allocates. */
void spool_lend(struct spool *spool, char *buffer, size_t size);

/* On failure the contents are as they were. */
weir_status spool_append(struct spool *spool, const void *bytes, size_t size);
/* The same, but straight to the file, so that nothing is allocated. */
weir_status spool_append_through(struct spool *spool, const void *bytes, size_t size);
/* Overwrites bytes that are there already. */
weir_status spool_patch(struct spool *spool, uint64_t offset, const void *bytes, size_t size);
/* Moves the tail to the file, which is made if there is none. */
weir_status spool_flush(struct spool *spool);
void spool_truncate(struct spool *spool, uint64_t size);

weir_status spool_read(const struct spool *spool, uint64_t offset, void *bytes, size_t size);
/* XXH3-64 of the bytes from..to. */
weir_status spool_hash(const struct spool *spool, uint64_t from, uint64_t to, uint64_t *hash);

/* How far a spool that is on file could grow, by its disk and the process's limit on a file's size.
 */
uint64_t spool_free_space(const struct spool *spool);

static inline uint64_t spool_size(const struct spool *spool)
{
    return spool->written + spool->tail.count;
}
