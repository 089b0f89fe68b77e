/* Writing a file atomically: whatever happens, the path holds the old contents or all the new. */
#pragma once

#include <limits.h>

#include "base/spool.h"

struct replacement {
    struct spool spool; /* append the new contents here */
    char target[PATH_MAX];
    char temporary[PATH_MAX + 48]; /* empty while the file has no name */
};

weir_status replacement_begin(struct env *env, struct replacement *file, const char *path);
weir_status replacement_commit(struct replacement *file);
/* Discards what was not committed. */
void replacement_end(struct replacement *file);

weir_status replace_file(struct env *env, const char *path, const void *bytes, size_t size);
