/* The tape in a snapshot. docs/snapshots.md gives the format. */
#pragma once

#include "stream/tape/tape.h"

/* `folder` is the absolute path of the snapshot's folder, or NULL if it is in no file. Files are
 * named both absolutely and from there, and on loading are looked for in both places. */
void tape_save(struct encoder *out, const struct tape *tape, const char *folder);
/* Into an empty tape, whose vertices are there already. */
weir_status tape_load(struct decoder *in, struct tape *tape, const char *folder);
