/* The one way that updates reach summaries: as they arrive, or in a pass over the tape.
 *
 *     source -> ledger -> tape -> each live summary
 */
#pragma once

#include "session/state.h"

/* Rebuilds what a fault has discarded. One that cannot be rebuilt is marked lost. */
weir_status session_sync(struct session *session);
/* Brings summaries of the caller's own to the position. It counts as a pass if it reads. */
weir_status session_catch_up(struct session *session, const live_list *lives);
/* As session_catch_up, but not counted as a pass. */
weir_status catch_up(struct session *session, const live_list *lives);

/* The rest move the position, so call them within a change, which undoes what a fault leaves. */

/* Moves the position over these updates, and shows them to the summaries that are there.
 * Without a tape it does so even when a summary fails, and that one is lost.
 * `times` may be NULL in a stream without times, and for updates just appended that bring none. */
weir_status session_advance(struct session *session, const struct edge *updates,
                            const double *times, size_t count);
/* Tells the summaries of vertices that were declared at the position. */
weir_status session_arrive(struct session *session);
/* Takes the tape's updates up to `position`, and arrives there. */
weir_status session_go_forward(struct session *session, uint64_t position);
/* Takes the tape's next update, which is cheap after tape_peek. The caller arrives. */
weir_status session_take_next(struct session *session);
/* Rebuilds the summaries at the checkpoint, or at the start if that lies past `position`. */
weir_status session_rewind(struct session *session, uint64_t position);
