/* The edges of a window that slides along a stream, so that no position needs a pass of its own.
 *
 * A deletion cancels the oldest equal insertion, which may have left the window long ago. So the
 * copies that are present are counted for each edge that is ever deleted. If c are present, they
 * are the newest c, and any older ones in the window have been cancelled. */
#pragma once

#include "graph/edge_bag.h"
#include "query/window.h"

struct timed_edges {
    edge_list edges;
    number_list times;
};

/* It starts zeroed but for `tape`. Free it even after a failure. */
struct sliding {
    struct tape *tape;
    uint64_t position;
    uint64_t passes; /* that it has made itself: one, at the first deletion */

    struct timed_edges insertions; /* without loops */
    size_t start;                  /* of those that are still in the window */

    struct edge_bag deleted; /* an entry's scratch counts the copies present, and may be below 0 */
    size_t overdrawn;        /* the entries in which it is */
    bool lost;               /* the bag did not fit the cap */
    struct timed_edges survivors;
};

/* Takes the tape's next updates. */
weir_status sliding_take(struct sliding *sliding, const struct edge *updates, const double *times,
                         size_t count);
/* Lets out the edges of this time and before, and returns whether there were any. */
bool sliding_let_out(struct sliding *sliding, double after);

/* False if only passes can tell the window's edges, or can name a deletion that is at fault. */
static inline bool sliding_knows(const struct sliding *sliding)
{
    return !sliding->lost && !sliding->overdrawn;
}

/* The window's edges, which last until the next call. After a deletion, this looks up each. */
weir_status sliding_edges(struct sliding *sliding, struct stretch *edges);

void sliding_free(struct sliding *sliding);
