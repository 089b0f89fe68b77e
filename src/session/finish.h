/* Algorithms that ask for more passes.
 *
 * Such a summary sees its first pass live, like any other. Before it can answer, it is told that
 * the pass has ended, and may ask to see the stream again, any number of times. From then on it can
 * take no new update: when one comes it is discarded, and starts again when next needed. */
#pragma once

#include "session/state.h"

/* Whether it has yet to be told that a pass has ended, or is in the middle of a later one. */
bool live_is_unfinished(const struct session *session, const struct live *live);

/* Makes the passes that it still asks for, which count among the session's. Does nothing to an
 * ordinary summary. After a failure it is rebuilt when next needed. */
weir_status live_finish(struct session *session, struct live *live);

/* For stepping an unfinished summary. While its pass is not over, show it the tape's update at
 * live->later.position. Then end the pass, and the observer hears what it asks for. */
bool live_pass_is_over(const struct live *live);
weir_status live_take_later(struct live *live, struct observer *observer, struct edge update);
weir_status live_end_pass(struct session *session, struct live *live, struct observer *observer);
