/* Making a session from a part of another's graph. */
#pragma once

#include "session/session.h"
#include "stream/range.h"

/* Start from SELECT_ALL. The ranges apply first, and the rest to the edges that they leave. */
struct selection {
    struct range weights;
    struct range times; /* an edge has the time of its insertion */
    uint32_t component; /* a vertex whose component is kept, or NO_VERTEX */
    bool giant;
    uint32_t around, hops; /* `around` may be NO_VERTEX */
    bool simple;
    bool drops_lone;
    bool only_asked; /* nothing will be deleted from the part, so it needs no ledger's log */
};

#define SELECT_ALL                               \
    ((struct selection){ .weights = WHOLE_RANGE, \
                         .times = WHOLE_RANGE,   \
                         .component = NO_VERTEX, \
                         .around = NO_VERTEX })

/* Makes a session of the selected edges of the graph at the position, in order of time and with
 * their times. It has no loops, deletions or summaries, and the caller frees it. A deletion cancels
 * the oldest equal insertion.
 *
 * Memory grows with the vertices alone, and the edges go to a temporary file. It takes a pass, and
 * more for deletions, a component, each hop and `simple`. Without a tape a live `exact` will do,
 * but that holds no times. */
weir_status session_select(struct session *session, const char *name,
                           const struct selection *selection, struct session **selected);
