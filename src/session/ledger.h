/* The ledger checks deletions against the edges present, and finds the weights that they leave out.
 * It works from a log of a short stream, or from `exact` when that is live. */
#pragma once

#include "session/state.h"

/* Call before updates that will wait at the end of the stream, where `exact` has not seen them. */
weir_status ledger_prepare_to_wait(struct session *session);
/* Admits updates that are about to be appended, and sets *admitted to how many of them passed. */
weir_status ledger_admit(struct session *session, struct edge *updates, size_t count,
                         size_t *admitted);
/* Forgets the updates past `length`. */
void ledger_truncate(struct ledger *ledger, uint64_t length);
void ledger_free(struct ledger *ledger);
