/* The graph of a session at its position, as a source of edges for the algorithms of `passes`. */
#pragma once

#include "passes/source.h"
#include "session/session.h"

/* The updates up to the position. Each reading adds to the session's passes. In a shard, a deletion
 * that cancels nothing is ignored; elsewhere it is an error. The session must not move meanwhile.
 */
struct stream session_stream(struct session *session);

/* The edges of `summary`, or if that is NULL of the stream. Free the source even if this fails. */
weir_status session_edges(struct session *session, struct summary *summary,
                          struct edge_source *source);
