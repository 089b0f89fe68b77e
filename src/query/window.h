/* last=D: a query about the edges that came after now - D, and the vertices that they touch.
 *
 * A summary such as `recent` answers connectivity for any window. For anything else the window's
 * edges become a session of their own, which is asked in the ordinary way. */
#pragma once

#include "query/query.h"

/* Updates in the order of the stream, each with its time. */
struct stretch {
    const struct edge *updates;
    const double *times;
    size_t count;
};

/* Times are typed in decimals, which doubles miss by a hair: 0.3 - 0.1 falls just short of 0.2, and
 * would let an edge of that time into the window. These give what decimal arithmetic would. */
double time_before(double time, double length);
double time_multiple(double multiple, double length);

/* Sets asking->after from last=. Without that option it is -INFINITY. */
weir_status window_read(struct asking *asking);

static inline bool is_windowed(const struct asking *asking)
{
    return asking->after > -INFINITY;
}

/* Makes a session of the window's edges, which the caller frees. That takes a pass, unless `known`
 * has the window's updates, none of which is a deletion. */
weir_status window_open(const struct asking *asking, const struct stretch *known,
                        struct session **window);
