/* The ledger checks deletions against the edges present, and finds the weights that they leave out.
 *
 * It knows those edges from a log while the stream is short and memory allows, and from `exact`
 * when that is live. Otherwise it takes a deletion on trust, and counts it as unchecked. */
#pragma once

#include "session/state.h"

/* What to do about a deletion when the edges present are not known. */
enum doubt {
    DOUBT_IS_COUNTED,
    DOUBT_COSTS_A_PASS, /* if one is cheap; for a single update */
    DOUBT_IS_NEEDLESS   /* the source deletes only what it has inserted */
};

/* Call before updates that will wait at the end of the stream, where `exact` has not seen them. */
weir_status ledger_prepare_to_wait(struct session *session);
/* Admits updates that are about to be appended, and sets *admitted to how many of them passed. */
weir_status ledger_admit(struct session *session, struct edge *updates, size_t count,
                         enum doubt doubt, size_t *admitted);
/* Takes in the ledger of a stream that is about to be appended. Its vertex x is rename[x] here. */
weir_status ledger_merge(struct session *session, const struct ledger *other,
                         const uint32_t *rename);
/* After a merge: clears the count of unchecked deletions, if the log shows that all are sound. */
weir_status ledger_recheck(struct session *session);

/* Forgets the updates past `length`. */
void ledger_truncate(struct ledger *ledger, uint64_t length);
/* Frees the log. Unless the stream is empty no more is logged, and deletions are then checked as in
 * a long stream. */
void ledger_drop_log(struct ledger *ledger);
void ledger_free(struct ledger *ledger);
