/* Snapshots: a whole session in one checksummed file. docs/snapshots.md gives the format. */
#pragma once

#include "session/session.h"

/* Summaries of algorithms that cannot be stored are left out, with a warning. */
weir_status snapshot_write(struct session *session, struct spool *spool);
weir_status snapshot_read(const struct spool *spool, struct session **session);

weir_status snapshot_save(struct session *session, const char *path);
weir_status snapshot_open(struct env *env, const char *path, struct session **session);
bool is_snapshot(const char *path);
