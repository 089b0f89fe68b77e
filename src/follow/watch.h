/* Watches: queries that are asked as the stream's time goes by, and speak when their answer
 * changes.
 *
 * A watch is asked at each multiple T of its period, as `seek time=T` and the query would be. Times
 * may tie, so that has to wait until an update later than T is in sight. Whoever can see one coming
 * says so first, and the watch is asked with the session where it is. After any other command, the
 * session goes back to the multiples that it has passed, which needs a tape. */
#pragma once

#include "command/command.h"

/* `follow` and `watch`. The option every= of the second has the place WATCH_EVERY. */
extern const struct command watch_commands[];
enum { WATCH_EVERY };

/* Starts the watch that the call's words spell, on its session. The call's command must last. */
weir_status watch_add(struct call *call);
/* Ends the session's watches, and sets *count to their number. */
weir_status watches_remove(struct workbench *bench, const struct seat *seat, size_t *count);
/* A new list of the session's watches, each as its words. */
json_t *watches_value(const struct workbench *bench, const struct seat *seat);

/* The functions below cannot fail: a watch that cannot be asked says so in a warning, and one that
 * is interrupted ends. */

/* Updates up to this time can be appended with no watch to ask. */
double watches_next(const struct workbench *bench, const struct seat *seat);
/* The next update to be appended has this time and kind: asks at the multiples before it. */
void watches_foresee(struct workbench *bench, struct seat *seat, double time, enum time_kind kind);
/* Asks at the multiples that the position has passed. With `ended` no more updates are expected, so
 * the multiple that the last one falls in is asked too. */
void watches_catch_up(struct workbench *bench, struct seat *seat, bool ended);

/* For a front end that calls commands without command/lines.h, which does this itself. */
void watches_before(const struct call *call);
void watches_after(const struct call *call, weir_status outcome);
