/* A timeline's options and its table: what the `timeline` command and weir_timeline() share. */
#pragma once

#include "query/timeline.h"

#define TIMELINE_OPTIONS                                                                     \
    { "every", OPTION_TEXT, NULL,                                                            \
      "the time from one row to the next, such as 1d; without times, a number of updates" }, \
    {                                                                                        \
        "limit", OPTION_WHOLE, "1000000", "the most rows to make", NULL, 1, 1e12             \
    }

/* Sets `every` and `most_rows` from options that include TIMELINE_OPTIONS. */
weir_status timeline_read_options(const struct session *session, const struct options *options,
                                  struct timeline *timeline);

/* Adds the names of the columns to an empty text, with spaces between. */
weir_status timeline_columns(const struct timeline *timeline, struct text *columns);
/* Sends each row, with a cell for each of those columns. */
weir_status timeline_send_rows(const struct timeline *timeline, struct row_sink *sink);
