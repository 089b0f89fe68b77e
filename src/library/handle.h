/* What is behind a `weir`, and what every call of weir.h begins and ends with.
 *
 *     handle     a session's life, settings and faults, and snapshots
 *     updates    appending, and moving in time
 *     summaries  starting, stopping, describing, listing and verifying them
 *     queries    asking, once or along a timeline
 *     answers    copying an answer out of the session
 *     rows       passing a table to the caller's function
 */
#pragma once

#include "session/session.h"

struct weir {
    struct env env;
    struct session *session;
    bool exact_fallback;
    uint64_t passes_before; /* the call in progress */
    char warnings[4 * MESSAGE_SIZE];
};

/* Forgets the last call's messages, and gives the session to work on. */
struct session *call_begin(weir *self);
/* Leaves the reason for `status` in weir_error(), and returns `status`. */
weir_status call_end(weir *self, weir_status status);

/* Sets the options that `line` names; it may be NULL. `owner` is for errors. If `name` is not NULL,
 * the line may also have as=, which goes there. */
weir_status read_option_line(struct env *env, const char *line, const char *owner,
                             struct options *options, char name[OPTION_TEXT_SIZE]);
