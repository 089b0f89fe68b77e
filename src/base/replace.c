#include "base/replace.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/fs.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/number.h"
#include "base/random.h"
#include "base/text.h"

enum { NO_DESCRIPTOR = -1 };

static const struct {
    const char *name, *start;
} KINDS[] = {
    [FILE_SNAPSHOT] = { "snapshot", SNAPSHOT_MAGIC },
    [FILE_RECORDING] = { "recording", RECORDING_MARK },
};

/* File systems keep the time of a file's birth, or count the uses of its inode, or both. The time
 * is only as fine as a tick of the system's clock. */
static uint64_t birth_of(int fd)
{
    struct statx status;
    long generation = 0;
    uint64_t birth = 0;

    if (!statx(fd, "", AT_EMPTY_PATH, STATX_BTIME, &status) && status.stx_mask & STATX_BTIME)
        birth = mix_pair((uint64_t)status.stx_btime.tv_sec, status.stx_btime.tv_nsec);
    if (!ioctl(fd, FS_IOC_GETVERSION, &generation) && generation)
        birth = mix_pair(birth, (uint64_t)generation);
    return birth;
}

struct file_identity identity_of(int fd)
{
    struct stat status;
    if (fstat(fd, &status) || !S_ISREG(status.st_mode)) return (struct file_identity){ 0 };
    return (struct file_identity){ status.st_dev, status.st_ino, birth_of(fd) };
}

struct file_identity identity_at(const char *path)
{
    /* Opening a named pipe would disturb it. */
    struct stat status;
    if (stat(path, &status) || !S_ISREG(status.st_mode)) return (struct file_identity){ 0 };

    const int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0) return (struct file_identity){ status.st_dev, status.st_ino };

    const struct file_identity identity = identity_of(fd);
    close(fd);
    return identity;
}

void guard_add(struct env *env, struct file_guard *guard)
{
    guard->next = env->guards;
    env->guards = guard;
}

void guard_remove(struct env *env, const struct file_guard *guard)
{
    struct file_guard **link = &env->guards;
    while (*link != guard) {
        assert(*link);
        link = &(*link)->next;
    }
    *link = guard->next;
}

enum file_kind file_kind_of(const char *path)
{
    /* Opening a named pipe would disturb it. */
    struct stat status;
    if (stat(path, &status) || !S_ISREG(status.st_mode)) return FILE_RESULT;

    char start[32];
    const int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0) return FILE_RESULT;
    const ssize_t size = read(fd, start, sizeof start);
    close(fd);

    /* One that was cut off within its first bytes still counts. */
    for (enum file_kind kind = FILE_SNAPSHOT; size > 0 && kind <= FILE_RECORDING; kind++)
        if (!memcmp(start, KINDS[kind].start, MIN((size_t)size, strlen(KINDS[kind].start))))
            return kind;
    return FILE_RESULT;
}

/* The open descriptor that `path` stands for, by its name or by being the same file. */
static int descriptor_of(const char *path)
{
    static const char *const folders[] = { "/dev/fd/", "/proc/self/fd/" };
    if (!strcmp(path, "-")) return STDOUT_FILENO;

    for (size_t i = 0; i < COUNT_OF(folders); i++) {
        uint64_t number;
        if (!starts_with(path, folders[i])) continue;
        const char *digits = path + strlen(folders[i]);
        if (parse_whole(digits, strlen(digits), &number) && number <= INT_MAX) return (int)number;
    }
    if (!strcmp(path, "/dev/stderr")) return STDERR_FILENO;

    struct stat named, opened;
    if (stat(path, &named) || (S_ISCHR(named.st_mode) && !strcmp(path, "/dev/null")))
        return NO_DESCRIPTOR;
    for (int fd = STDOUT_FILENO; fd <= STDERR_FILENO; fd++)
        if (!fstat(fd, &opened) && is_same_file(&named, &opened)) return fd;
    return NO_DESCRIPTOR;
}

bool is_standard_output(const char *path)
{
    return descriptor_of(path) == STDOUT_FILENO;
}

static bool is_stream(const struct stat *status)
{
    return S_ISFIFO(status->st_mode) || S_ISCHR(status->st_mode);
}

static weir_status check_unguarded(struct env *env, const char *path)
{
    const struct file_identity old = identity_at(path);

    for (const struct file_guard *guard = env->guards; guard; guard = guard->next)
        if (guard->protects(guard->context, &old))
            return fail(env,
                        "%s is part of the stream of %s, and will not be replaced; choose another "
                        "name, or drop that session",
                        path, guard->session);
    return WEIR_OK;
}

weir_status check_replaceable(struct env *env, const char *path, enum file_kind kind)
{
    struct stat old;
    const bool dash = !strcmp(path, "-");
    if (dash && kind != FILE_RESULT)
        return fail(env, "a %s cannot go to standard output; name a file", KINDS[kind].name);
    if (dash || stat(path, &old)) return WEIR_OK;

    if (kind == FILE_RESULT && (descriptor_of(path) != NO_DESCRIPTOR || is_stream(&old)))
        return WEIR_OK;
    if (!S_ISREG(old.st_mode))
        return fail(env, "cannot write %s: it is not an ordinary file; choose another name", path);

    TRY(check_unguarded(env, path));
    if (access(path, W_OK)) return fail_errno(env, "write", path);

    const enum file_kind held = file_kind_of(path);
    if (!old.st_size || held == kind) return WEIR_OK;
    const bool writes_work = kind != FILE_RESULT;
    return fail(env, "%s is %s %s, and will not be replaced; choose another name, or remove it",
                path, writes_work ? "no" : "a", KINDS[writes_work ? kind : held].name);
}

static weir_status open_stream(struct replacement *file, const char *path, int descriptor)
{
    enum { WAIT_MS = 50 };
    struct spool *spool = &file->spool;
    struct stat status;

    if (descriptor != NO_DESCRIPTOR) {
        /* What the program has printed so far comes first. */
        (void)fflush(descriptor == STDERR_FILENO ? stderr : stdout);
        spool->fd = fcntl(descriptor, F_DUPFD_CLOEXEC, 3);
    }
    /* A named pipe opens once it has a reader, and a blocking wait could not be interrupted. */
    while (descriptor == NO_DESCRIPTOR) {
        spool->fd = open(path, O_WRONLY | O_APPEND | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
        if (spool->fd >= 0 || errno != ENXIO) break;
        if (stat(path, &status) || !S_ISFIFO(status.st_mode)) break;
        TRY(check_interrupt(spool->env));
        (void)poll(NULL, 0, WAIT_MS);
    }
    if (spool->fd < 0) return fail_errno(spool->env, "write", path);

    file->appends = true;
    spool->on_file = true;
    spool->flows = true;
    if (!strcmp(path, "-")) spool->path = "standard output";
    return WEIR_OK;
}

static int open_folder(const struct replacement *file, int flags)
{
    char folder[PATH_MAX + 2];
    const int length = (int)(base_name(file->target) - file->target);
    snprintf(folder, sizeof folder, "%.*s.", length, file->target);
    return open(folder, flags | O_CLOEXEC, 0666);
}

/* Gives the open file a free name beside the target, or creates one there. */
static bool take_temporary_name(struct replacement *file)
{
    char self[48];
    const int folder = (int)(base_name(file->target) - file->target);
    snprintf(self, sizeof self, "/proc/self/fd/%d", file->spool.fd);

    for (unsigned attempt = 0; attempt < 1000; attempt++) {
        snprintf(file->temporary, sizeof file->temporary, "%.*s.weir-%ld-%u", folder, file->target,
                 (long)getpid(), attempt);
        if (file->spool.on_file) {
            if (!linkat(AT_FDCWD, self, AT_FDCWD, file->temporary, AT_SYMLINK_FOLLOW)) return true;
        } else {
            file->spool.fd = open(file->temporary, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
            if (file->spool.fd >= 0) return true;
        }
        if (errno != EEXIST) break;
    }

    file->temporary[0] = '\0';
    return false;
}

/* `old` is NULL if there is no file yet. */
static weir_status open_beside(struct replacement *file, const char *path, const struct stat *old)
{
    struct spool *spool = &file->spool;
    errno = ENAMETOOLONG;
    if (old ? !realpath(path, file->target)
            : snprintf(file->target, sizeof file->target, "%s", path) >= PATH_MAX)
        return fail_errno(spool->env, "write", path);

#ifdef O_TMPFILE
    /* A file without a name vanishes even if the process is killed. */
    if (!access("/proc/self/fd", X_OK)) spool->fd = open_folder(file, O_TMPFILE | O_RDWR);
#endif
    if (spool->fd < 0 && !take_temporary_name(file)) return fail_errno(spool->env, "write", path);

    spool->on_file = true;
    if (old) fchmod(spool->fd, old->st_mode & 0777);
    return WEIR_OK;
}

weir_status replacement_begin_as(struct env *env, struct replacement *file, const char *path,
                                 enum file_kind kind)
{
    *file = (struct replacement){ .spool = { .env = env, .fd = -1, .path = path } };
    spool_lend(&file->spool, file->buffer, sizeof file->buffer);
    TRY(check_replaceable(env, path, kind));

    struct stat old;
    const bool exists = !stat(path, &old);
    const int descriptor = kind == FILE_RESULT ? descriptor_of(path) : NO_DESCRIPTOR;
    if (descriptor != NO_DESCRIPTOR || (exists && is_stream(&old)))
        return open_stream(file, path, descriptor);
    return open_beside(file, path, exists ? &old : NULL);
}

weir_status replacement_begin(struct env *env, struct replacement *file, const char *path)
{
    return replacement_begin_as(env, file, path, FILE_RESULT);
}

weir_status replacement_commit(struct replacement *file)
{
    struct spool *spool = &file->spool;
    TRY(spool_flush(spool));
    if (file->appends) return WEIR_OK;

    if (fsync(spool->fd)) return fail_errno(spool->env, "write", spool->path);
    TRY(check_interrupt(spool->env));

    const bool named = file->temporary[0] || take_temporary_name(file);
    if (!named || rename(file->temporary, file->target))
        return fail_errno(spool->env, "write", spool->path);
    file->temporary[0] = '\0';

    const int folder = open_folder(file, O_RDONLY);
    if (folder >= 0) {
        fsync(folder);
        close(folder);
    }
    return WEIR_OK;
}

void replacement_end(struct replacement *file)
{
    if (file->temporary[0]) unlink(file->temporary);
    spool_free(&file->spool);
}

weir_status replace_file(struct env *env, const char *path, const void *bytes, size_t size)
{
    OWNED(replacement_end) struct replacement file = { 0 };
    TRY(replacement_begin(env, &file, path));
    TRY(spool_append(&file.spool, bytes, size));
    return replacement_commit(&file);
}
