/* One watch: asking its query once, and saying what has changed. */
#pragma once

#include "command/asking.h"

struct watch {
    uint64_t seat;
    const struct command *command; /* `watch` itself, which knows which options are its own */
    word_list words;

    /* These wait for the stream's first time, which tells whether "1h" means anything. */
    bool timed;
    double every;
    double window;   /* the length of last=; 0 without one */
    double multiple; /* it is next due at this many times `every` */

    bool has_answered, failing, told_of_passes;
    uint64_t answer; /* a hash of the last one's single values */
};

void watch_free(struct watch *watch);

/* Checks the watch's words, and sets `every` and `window` for times of this kind. */
weir_status watch_read(struct workbench *bench, struct seat *seat, struct watch *watch,
                       enum time_kind kind);
/* Adds its words, as they would be typed. */
void watch_spell(const struct watch *watch, struct text *out);

/* Asks about the session as it stands, and reports the answer if it is new. A query that fails
 * gives a warning, once until it next succeeds. Only an interruption is returned. */
weir_status watch_ask(struct workbench *bench, struct seat *seat, struct watch *watch);
