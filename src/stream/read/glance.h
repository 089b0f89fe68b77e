/* Reading for a preview. */
#pragma once

#include "stream/read/feed.h"

/* As feed_read, which refuses preview=on, for a sink that changes no session. If the sink stops it
 * with SINK_FULL, that is the result, and the report and the warnings cover what was read. */
weir_status feed_glance(struct file_input *file, const struct options *options, struct sink *sink,
                        struct feed_report *report);
