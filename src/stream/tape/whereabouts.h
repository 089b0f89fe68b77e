/* Finding a snapshot's files after their folder has been moved or copied. */
#pragma once

#include <limits.h>

#include "stream/tape/fed.h"

/* The way from `folder` to `path`, which are both absolute. It is empty if it would be too long. */
void path_from_folder(const char *folder, const char *path, char relative[PATH_MAX]);

/* Looks for the file at `relative` from the snapshot's `folder`, at its old path, and under each
 * ending of that path in and beside the folder. `relative` may be NULL. `found` is left empty if
 * the file is in none of those places. It reads a candidate only if its place and size leave doubt.
 */
weir_status find_moved_file(struct env *env, const struct fed_file *file, const char *relative,
                            const char *folder, char found[PATH_MAX]);
