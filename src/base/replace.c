#include "base/replace.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/text.h"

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

weir_status replacement_begin(struct env *env, struct replacement *file, const char *path)
{
    struct stat old;
    *file = (struct replacement){ .spool = { .env = env, .fd = -1, .path = path } };
    const bool exists = !stat(path, &old);
    if (exists && !S_ISREG(old.st_mode))
        return fail(env, "cannot write %s: it is not an ordinary file; choose another name", path);
    if (exists && access(path, W_OK)) return fail_errno(env, "write", path);
    errno = ENAMETOOLONG;
    if (exists ? !realpath(path, file->target)
               : snprintf(file->target, sizeof file->target, "%s", path) >= PATH_MAX)
        return fail_errno(env, "write", path);
#ifdef O_TMPFILE
    /* A file without a name vanishes even if the process is killed. */
    if (!access("/proc/self/fd", X_OK)) file->spool.fd = open_folder(file, O_TMPFILE | O_RDWR);
#endif
    if (file->spool.fd < 0 && !take_temporary_name(file)) return fail_errno(env, "write", path);
    file->spool.on_file = true;
    if (exists) fchmod(file->spool.fd, old.st_mode & 0777);
    return WEIR_OK;
}

weir_status replacement_commit(struct replacement *file)
{
    TRY(spool_flush(&file->spool));
    if (fsync(file->spool.fd)) return fail_errno(file->spool.env, "write", file->spool.path);
    TRY(check_interrupt(file->spool.env));
    if ((!file->temporary[0] && !take_temporary_name(file)) ||
        rename(file->temporary, file->target))
        return fail_errno(file->spool.env, "write", file->spool.path);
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
