/* Sending updates whose ends are of one vertex table to a sink that has another. A vertex is added
 * to the sink's table when an update first names it. */
#pragma once

#include "stream/sink.h"

/* The other table. Ends below `shared` are the same in both, and `count` others follow them. */
struct other_names {
    uint32_t shared, count;
    /* Adds the other vertex number `index`, from 0, to `table`. */
    weir_status (*add)(const void *owner, uint32_t index, struct vertices *table, uint32_t *id);
    const void *owner;
};

struct renaming {
    struct other_names names;
    struct sink *sink;
    enum time_kind kind;
    uint32_t *id_plus_one; /* in the sink's table, for each of the other vertices */
    edge_list batch;
    double *times;
};

/* The sink gets times unless `kind` is TIME_NONE. Free it even if this fails. */
weir_status renaming_begin(struct renaming *renaming, struct other_names names, struct sink *sink,
                           enum time_kind kind);
/* A timed_visitor, whose context is the renaming. Some updates wait for renaming_flush. */
weir_status renaming_send(void *context, const struct edge *updates, const double *times,
                          size_t count);
weir_status renaming_flush(struct renaming *renaming);
/* Adds this end to the sink's table, if no update has. */
weir_status renaming_add(struct renaming *renaming, uint32_t end);
void renaming_free(struct renaming *renaming);
