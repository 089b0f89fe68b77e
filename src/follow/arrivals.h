/* Taking what a follower has read into a session, and stopping for the watches on the way. */
#pragma once

#include "command/command.h"
#include "stream/read/follow.h"

struct arrivals {
    struct follower *follower;
    char *name;           /* of what is followed, for people */
    struct fed_file file; /* its path is owned, and NULL unless it is an ordinary file */
    uint64_t updates;     /* taken so far */
    uint64_t refused;     /* by the session, and skipped */
};

/* One round of follower_read. Ctrl-C cannot lose rows that have been read: it is noticed only
 * afterwards, or by a watch. After any other fault the follower must be closed; the rows before the
 * fault have been taken. */
weir_status arrivals_take(struct workbench *bench, struct seat *seat, struct arrivals *arrivals,
                          enum follow_state *state);
