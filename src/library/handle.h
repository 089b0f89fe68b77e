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

#include "base/words.h"
#include "session/session.h"

struct weir {
    struct env env;
    struct session *session;
    bool exact_fallback;
    char warnings[4 * MESSAGE_SIZE];

    /* Of the call in progress. */
    uint64_t passes_before;
    word_list words; /* of its options, which borrow the names of files from here */
};

/* Forgets the last call's messages, and gives the session to work on. */
struct session *call_begin(weir *self);
/* Leaves the reason for `status` in weir_error(), and returns `status`. */
weir_status call_end(weir *self, weir_status status);

/* Sets the options that `line` names; it may be NULL. `owner` is for errors. If `name` is not NULL,
 * the line may also have as=, which goes there. A call reads one line at most, and the options last
 * until it ends. */
weir_status read_option_line(weir *self, const char *line, const char *owner,
                             struct options *options, char name[OPTION_TEXT_SIZE]);
