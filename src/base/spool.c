#include "base/spool.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "base/checksum.h"

/* Once there is a file, a piece of LARGE_PIECE bytes is not worth copying to the tail. */
enum { TAIL_LIMIT = 1 << 20, SHARE_OF_CAP = 32, LARGE_PIECE = 1 << 15 };

static weir_status spool_error(const struct spool *spool, const char *verb)
{
    return fail_errno(spool->env, verb, spool->path ? spool->path : "a temporary file in TMPDIR");
}

void spool_free(struct spool *spool)
{
    if (spool->on_file) close(spool->fd);
    if (!spool->lent) mem_free(spool->tail.at);
    *spool = (struct spool){ .env = spool->env };
}

weir_status spool_open(struct spool *spool, const char *path)
{
    struct stat status;
    spool->path = path;
    spool->fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    spool->on_file = spool->fd >= 0;
    if (!spool->on_file || fstat(spool->fd, &status)) return spool_error(spool, "open");
    if (!S_ISREG(status.st_mode)) return fail(spool->env, "%s is not an ordinary file", path);
    spool->written = (uint64_t)status.st_size;
    return WEIR_OK;
}

/* The name is removed at once, so nothing is left behind however the process ends. */
static weir_status open_temporary(struct spool *spool)
{
    char path[PATH_MAX];
    const char *folder = getenv("TMPDIR");
    snprintf(path, sizeof path, "%s/weir-XXXXXX", folder && *folder ? folder : "/tmp");
    spool->fd = mkostemp(path, O_CLOEXEC);
    if (spool->fd < 0) return spool_error(spool, "create");
    unlink(path);
    spool->on_file = true;
    return WEIR_OK;
}

void spool_lend(struct spool *spool, char *buffer, size_t size)
{
    assert(!spool->tail.at);
    spool->lent = true;
    spool->tail.at = buffer;
    spool->tail.room = size;
}

/* A reader that has stalled must not keep Ctrl-C waiting, and a write that fits never blocks. */
static weir_status write_in_order(const struct spool *spool, const char *bytes, size_t size)
{
    enum { WAIT_MS = 50 };
    while (size) {
        struct pollfd ready = { .fd = spool->fd, .events = POLLOUT };
        TRY(check_interrupt(spool->env));
        if (poll(&ready, 1, WAIT_MS) <= 0) continue;

        const ssize_t done = write(spool->fd, bytes, MIN(size, PIPE_BUF));
        if (done < 0 && (errno == EINTR || errno == EAGAIN)) continue;
        if (done < 0) return spool_error(spool, "write");
        bytes += done;
        size -= (size_t)done;
    }
    return WEIR_OK;
}

static weir_status write_at(const struct spool *spool, uint64_t offset, const char *bytes,
                            size_t size)
{
    if (spool->channel) return size ? spool->channel->send(spool->channel, bytes, size) : WEIR_OK;
    if (spool->flows) return write_in_order(spool, bytes, size);

    for (size_t done = 0; done < size;) {
        const ssize_t more = pwrite(spool->fd, bytes + done, size - done, (off_t)(offset + done));
        if (more < 0 && errno != EINTR) return spool_error(spool, "write");
        if (more > 0) done += (size_t)more;
    }
    return WEIR_OK;
}

weir_status spool_flush(struct spool *spool)
{
    if (!spool->on_file && !spool->channel) TRY(open_temporary(spool));
    TRY(write_at(spool, spool->written, spool->tail.at, spool->tail.count));

    spool->written += spool->tail.count;
    spool->tail.count = 0;
    return WEIR_OK;
}

weir_status spool_append_through(struct spool *spool, const void *bytes, size_t size)
{
    TRY(spool_flush(spool));
    TRY(write_at(spool, spool->written, bytes, size));

    spool->written += size;
    return WEIR_OK;
}

weir_status spool_append(struct spool *spool, const void *bytes, size_t size)
{
    const size_t share = MAX(spool->env->max_memory / SHARE_OF_CAP, LARGE_PIECE);
    const size_t limit = spool->lent ? spool->tail.room : MIN(TAIL_LIMIT, share);
    const bool bypasses = size > limit || (spool->on_file && size >= LARGE_PIECE);

    if (bypasses || spool->tail.count + size > limit) {
        TRY(check_interrupt(spool->env));
        TRY(spool_flush(spool));
    }
    return bypasses ? spool_append_through(spool, bytes, size)
                    : VEC_APPEND(spool->env, &spool->tail, bytes, size);
}

weir_status spool_patch(struct spool *spool, uint64_t offset, const void *bytes, size_t size)
{
    assert(!spool->flows && offset + size <= spool_size(spool));
    const size_t filed = offset < spool->written ? MIN(size, spool->written - offset) : 0;

    if (filed < size)
        memcpy(spool->tail.at + (offset + filed - spool->written), (const char *)bytes + filed,
               size - filed);
    return write_at(spool, offset, bytes, filed);
}

weir_status spool_read(const struct spool *spool, uint64_t offset, void *bytes, size_t size)
{
    char *out = bytes;
    assert(!spool->flows && offset + size <= spool_size(spool));

    while (size && offset < spool->written) {
        const ssize_t got =
            pread(spool->fd, out, MIN(size, spool->written - offset), (off_t)offset);
        if (got < 0 && errno == EINTR) continue;
        if (!got) errno = EIO;
        if (got <= 0) return spool_error(spool, "read");
        out += got;
        offset += (size_t)got;
        size -= (size_t)got;
    }
    if (size) memcpy(out, spool->tail.at + (offset - spool->written), size);
    return WEIR_OK;
}

weir_status spool_hash(const struct spool *spool, uint64_t from, uint64_t to, uint64_t *hash)
{
    char block[1 << 16];
    XXH3_state_t state;
    XXH3_64bits_reset(&state);
    for (; from < to; from += sizeof block) {
        const size_t size = MIN(sizeof block, to - from);
        TRY(check_interrupt(spool->env));
        TRY(spool_read(spool, from, block, size));
        XXH3_64bits_update(&state, block, size);
    }
    *hash = XXH3_64bits_digest(&state);
    return WEIR_OK;
}

void spool_truncate(struct spool *spool, uint64_t size)
{
    spool->written = MIN(spool->written, size);
    spool->tail.count = size - spool->written;
    /* Giving the space back is a courtesy: bytes past `written` are never read. */
    if (spool->on_file && ftruncate(spool->fd, (off_t)spool->written)) errno = 0;
}

uint64_t spool_free_space(const struct spool *spool)
{
    struct statvfs disk;
    struct rlimit limit;
    uint64_t space = UINT64_MAX;

    if (!fstatvfs(spool->fd, &disk) && disk.f_blocks)
        space = (uint64_t)disk.f_bavail * disk.f_frsize;
    if (!getrlimit(RLIMIT_FSIZE, &limit) && limit.rlim_cur != RLIM_INFINITY)
        space = MIN(space, limit.rlim_cur - MIN(limit.rlim_cur, spool->written));
    return space;
}
