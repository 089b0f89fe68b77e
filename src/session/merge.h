/* Merging sessions: the other's stream is appended, and summaries of one name combine by their own
 * rule. session.h has session_merge itself. */
#pragma once

#include "session/state.h"

/* As session_merge, but without first copying each summary, which takes longer than the merge. So a
 * failure discards the summaries, and only a pass can bring them back. */
weir_status session_merge_in_place(struct session *session, struct session *other);
