/* `*` and `?` in the names of files to read. */
#pragma once

#include "base/words.h"
#include "command/workbench.h"

/* Adds the path that `name` resolves to. If there is no such file and the name has a wildcard, adds
 * the files that match instead, with numbers in their names sorted by value; none is an error. */
weir_status add_matching_files(struct workbench *bench, const char *name, word_list *paths);
