/* Changing a session so that a fault can be undone.
 *
 * A summary is stored before a large change. Before a small one that would cost more than the
 * change itself, so after a fault it is discarded instead, and rebuilt by a pass when next needed.
 */
#pragma once

#include "session/state.h"

struct change {
    struct session *session;
    struct stream_end end;
    struct cursor cursor, checkpoint;
};

/* `size` is the number of updates to come, or 0 if only the first batch will tell. */
struct change change_begin(struct session *session, uint64_t size);
/* Commits or undoes, and returns `status`. */
weir_status change_end(const struct change *change, weir_status status);

/* Saves what a fault would destroy, if that is worth it. */
weir_status protect(struct session *session, struct live *live, size_t batch);
/* Takes the summary away, to be put back if the change fails. */
void change_set_aside(struct live *live);
/* Takes back what the change has shown the summary. It is rebuilt when it is next needed. */
void change_spare(struct live *live);

/* Forgets the stream past `end`. The position and the summaries must not be beyond it. */
void stream_truncate(struct session *session, const struct stream_end *end);
