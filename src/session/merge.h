/* Merging sessions: the other's stream is appended, and summaries of one name combine by their own
 * rule. session.h has session_merge itself. These two do the same for a session in another process.
 */
#pragma once

#include "base/channel.h"
#include "session/state.h"

/* Sends the session to one that runs the same built-in summaries, in the same order. */
weir_status session_send(struct session *session, struct channel *channel);
/* Merges what is sent, as it arrives. To save time and memory it copies no summary first, so a
 * failure discards them, and only a pass can bring them back. */
weir_status session_merge_sent(struct session *session, struct channel *channel);
