/* The intake is the sink through which every appended update comes:
 *
 *     source -> its time is checked -> ledger -> tape -> each live summary
 *
 * All that one command appends is one change, which a fault undoes. Without a tape there is no way
 * back, so there each batch is final once it is taken, as it is for updates that are followed. */
#pragma once

#include "session/change.h"
#include "session/ledger.h"
#include "session/session.h"

struct intake {
    struct sink sink;
    struct session *session;
    struct change change;
    struct appended *appended; /* NULL for a typed update */
    bool waits;                /* the position stays where it is */
    enum doubt doubt;
    id_list unnamed; /* the batch's deletions that name no weight */

    /* Of the source at hand. */
    struct clock clock_before;
    bool times_are_guessed, ignores_times;
    bool caches;
};

/* What sends the updates. */
typedef weir_status (*intake_source)(struct intake *intake, void *context);

enum intake_manner {
    AT_ONCE,
    PAUSED,  /* the position stays where it is */
    ARRIVING /* see session_append_arrivals */
};

/* Runs the source as one change. `command` is how `undo` will name it, and must last. */
weir_status intake_run(struct session *session, const char *command, intake_source source,
                       void *context, enum intake_manner manner, struct appended *appended);

/* These come before and after each source's updates. The arguments are for tape_open_segment. */
weir_status intake_open(struct intake *intake, enum segment_kind kind, const char *source,
                        const struct options *options);
weir_status intake_close(struct intake *intake);
