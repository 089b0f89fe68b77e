/* Reading a table of edges, or JSON Lines, that is still being written: a growing file, a named
 * pipe, or standard input. A row is taken as soon as its line is whole. The first row settles the
 * layout. */
#pragma once

#include "base/replace.h"
#include "stream/read/feed.h"

struct follower;

enum follow_state {
    FOLLOW_MORE,    /* call again now */
    FOLLOW_WAITING, /* all that has arrived is taken */
    FOLLOW_ENDED    /* a pipe was closed */
};

/* "-" is standard input. It copies the path and the options, and does not block. Close it even if
 * this fails. */
weir_status follower_open(struct env *env, const char *path, const struct options *options,
                          struct follower **follower);
void follower_close(struct follower **follower);

/* What to poll for input. It is -1 for an ordinary file, which must be asked now and then. */
int follower_descriptor(const struct follower *follower);

/* Of the file from which follower_read will take rows next. It changes when a log is rotated. */
struct file_identity follower_identity(const struct follower *follower);

/* Whether follower_read would have anything to do. */
bool follower_has_news(struct follower *follower);

/* Gives the sink the whole lines that have arrived, up to a few megabytes, and never blocks. The
 * sink may differ from call to call, but not its vertex table. A bad line is skipped with a
 * warning. So is a file that was cut or replaced, which is then read from its start. An error is
 * final. */
weir_status follower_read(struct follower *follower, struct sink *sink, enum follow_state *state);

/* `format` is NULL until the first row has come. */
const struct feed_report *follower_report(const struct follower *follower);
