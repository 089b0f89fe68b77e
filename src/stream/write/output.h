/* Writing a file atomically, compressed if its name ends in .gz, .zst, .bz2 or .xz. */
#pragma once

#include "base/replace.h"
#include "base/text.h"

struct output {
    struct replacement file;
    struct archive *packer; /* NULL for a plain file */
    weir_status status;     /* of the packer's writes to the file */
};

/* Whether the extension before any compression is one of the space-separated `extensions`: both
 * `a.csv` and `a.CSV.gz` have "csv". */
bool path_has_extension(const char *path, const char *extensions);

/* `path` must outlive the output, and the output must not move. The caller has checked that the
 * file may be replaced. Whether or not these fail, call output_end. */
weir_status output_begin(struct env *env, struct output *output, const char *path);
/* Buffered, so that a call for each row is cheap. */
weir_status output_write(struct output *output, const void *bytes, size_t size);
weir_status output_commit(struct output *output);
/* Discards what was not committed. Safe on a zeroed output. */
void output_end(struct output *output);
