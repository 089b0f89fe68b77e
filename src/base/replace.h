/* Writing a file without losing work. Every writer goes through here.
 *
 * One rule says what may be replaced:
 *
 *   - never a file that a session has been fed, whether or not it kept a tape, and whatever the
 *     file is called by now;
 *   - a snapshot only by a snapshot, and a recording only by a recording;
 *   - by those two, nothing else but an empty file.
 *
 * Replacing is atomic: whatever happens, the path holds the old contents or all the new.
 * A result that goes to `-`, /dev/stdout, a pipe or a device is appended, and replaces nothing.
 */
#pragma once

#include <limits.h>
#include <sys/stat.h>

#include "base/spool.h"

/* How the two kinds of stored work begin. */
#define SNAPSHOT_MAGIC "\x89WEIR\r\n\x1a"
#define RECORDING_MARK "-- Recorded by weir "

/* A result is whatever a command can write again: an export, a table, a picture. */
enum file_kind { FILE_RESULT, FILE_SNAPSHOT, FILE_RECORDING };

/* What tells an ordinary file from all others, however it is renamed. The inode alone will not do,
 * as a new file may get that of one that was removed. It is all zero for no file. */
struct file_identity {
    dev_t device;
    ino_t inode;
    uint64_t birth; /* a hash of its creation; 0 if the file system tells nothing of that */
};

struct file_identity identity_of(int fd);
struct file_identity identity_at(const char *path);

/* False where the file system leaves doubt. */
static inline bool is_same_identity(const struct file_identity *a, const struct file_identity *b)
{
    return a->birth && a->birth == b->birth && a->device == b->device && a->inode == b->inode;
}

/* Speaks for the files that one session was fed. */
struct file_guard {
    struct file_guard *next;
    const char *session; /* its name */
    bool (*protects)(const void *context, const struct file_identity *file);
    const void *context;
};

/* The guard stays the caller's, and must not move until it is removed. */
void guard_add(struct env *env, struct file_guard *guard);
void guard_remove(struct env *env, const struct file_guard *guard);

/* Applies the rule without writing, so that a refusal can come before long work. */
weir_status check_replaceable(struct env *env, const char *path, enum file_kind kind);
/* Whether what is written to `path` would go where standard output goes. */
bool is_standard_output(const char *path);
/* The kind of what `path` holds, by its first bytes. Anything but an ordinary file is a result. */
enum file_kind file_kind_of(const char *path);

static inline bool is_same_file(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

/* It allocates nothing, so that work can be saved at a full memory cap. It must not move. */
struct replacement {
    struct spool spool; /* append the new contents here */
    bool appends;       /* they go out as they come, and cannot be taken back */
    char target[PATH_MAX];
    char temporary[PATH_MAX + 48]; /* empty while the file has no name */
    char buffer[1 << 15];
};

/* Applies the rule and opens the new file. `path` must outlive it. End it even if this fails. */
weir_status replacement_begin_as(struct env *env, struct replacement *file, const char *path,
                                 enum file_kind kind);
/* The same for a result. */
weir_status replacement_begin(struct env *env, struct replacement *file, const char *path);
weir_status replacement_commit(struct replacement *file);
/* Discards what was not committed. */
void replacement_end(struct replacement *file);

/* All three steps, for a result that is in memory. */
weir_status replace_file(struct env *env, const char *path, const void *bytes, size_t size);
