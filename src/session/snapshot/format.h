/* What writing and reading a snapshot share. docs/snapshots.md gives the format. */
#pragma once

#include "session/snapshot.h"

enum { MAGIC_SIZE = 8, HEADER_SIZE = MAGIC_SIZE + 4, TRAILER_SIZE = 16 };

enum { SESSION_TAPELESS = 1, SESSION_SHARD = 2, SESSION_WEIGHTED = 4, SESSION_FLAGS = 8 };
enum { CURSOR_WEIGHTED = 1, CURSOR_FRACTIONAL = 2, CURSOR_FLAGS = 4 };
enum { LIVE_STARTED_BY_QUERY = 1 };

/* All of a session but its summaries. `folder` is as for tape_save. The caller frees *session, even
 * after a failure. */
void put_stream(struct encoder *out, const struct session *session, const char *folder);
weir_status get_stream(struct decoder *in, const char *folder, struct session **session);

/* The session without header and trailer. */
weir_status put_session(struct spool *spool, struct session *session, const char *folder);
/* The bytes from..to, which are in this version of the format. The caller frees *loaded. */
weir_status get_session(const struct spool *spool, uint64_t from, uint64_t to, unsigned version,
                        const char *folder, struct session **loaded);

static inline bool is_storable(const struct live *live)
{
    return !live->algorithm->scripted && !live->lost;
}
