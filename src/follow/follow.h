/* Following files and pipes: in the foreground, or behind the prompt while it waits for keys.
 *
 * There is no second thread. The prompt calls follows_attend between keys, so a session never
 * changes under a command. While a command runs, new rows wait in their file or pipe. */
#pragma once

#include <sys/select.h>

#include "follow/arrivals.h"

/* How often a file is looked at, since nothing tells when it grows. */
enum { FOLLOW_PAUSE_MS = 40 };

/* Opens the file, and takes what it holds already. If the prompt is to come, that is all, and the
 * rest arrives behind it. Otherwise this returns when the input ends, or with WEIR_INTERRUPTED.
 * What was taken stays, even after a fault. `result` gets `source`, `following`, `updates`,
 * and once a row has come, `format` and `layout`. */
weir_status follow_start(struct workbench *bench, struct seat *seat, const char *path,
                         const struct options *options, json_t *result);
/* A new list of what the session follows behind the prompt. With `stops`, it no longer does. */
json_t *follows_list(struct workbench *bench, const struct seat *seat, bool stops);

bool follows_any(const struct workbench *bench);
/* Adds the descriptors on which rows may arrive, and returns the highest, or -1. */
int follows_descriptors(const struct workbench *bench, fd_set *descriptors);
/* Takes some of what has arrived, without blocking, and returns whether anything had. One that ends
 * or fails says so, and is closed. No command may be under way. */
bool follows_attend(struct workbench *bench);
