/* Reading a graph file of any known format, packed or not, into a sink. */
#pragma once

#include "stream/read/input.h"
#include "stream/read/mirrors.h"
#include "stream/sink.h"

enum {
    FEED_FORMAT,
    FEED_SEP,
    FEED_HEADER,
    FEED_SKIP,
    FEED_ENCODING,
    FEED_SOURCE,
    FEED_TARGET,
    FEED_WEIGHT,
    FEED_OP,
    FEED_TIME,
    FEED_DATES,
    FEED_ORDER,
    FEED_ABS,
    FEED_DEDUPE,
    FEED_MATCH,
    FEED_MISSING,
    FEED_MEMBER,
    FEED_LABEL,
    FEED_DECIMAL,
    FEED_COMMENTS,
    FEED_QUOTES,
    FEED_STRICT,
    FEED_PART,
    FEED_PAUSED,
    FEED_PREVIEW,
    FEED_BIPARTITE,
    FEED_OPTIONS
};

/* The choices of order=, dedupe=, match= and missing=. */
enum { ORDER_FILE, ORDER_TIME };
enum { DEDUPE_OFF, DEDUPE_MIRROR, DEDUPE_ALL };
enum { MATCH_EXACT, MATCH_NUMBER, MATCH_TEXT };
enum { MISSING_KEEP, MISSING_SKIP };

extern const struct option feed_options[];

enum { READING_SIZE = 1024 };

/* How a file was read, as key=value words: all that was guessed, so that a later pass need guess
 * nothing. It is stored in snapshots, so a word never changes its meaning. */
struct reading {
    char text[READING_SIZE];
};

/* What a first reading understood. */
struct feed_report {
    const char *format;
    char layout[512]; /* packing, separator, columns and the like, in words */
    bool directed;
    uint64_t duplicates; /* dropped by dedupe= */
    uint64_t missing;    /* rows left out by missing=skip */
    enum time_kind time_kind;
    struct mirrors mirrors; /* for a file read in parts, of which none can warn alone */
    struct reading reading;
    struct file_print print;
};

/* The first reading of a file. It adds to the counts in `report`, and sets the rest. */
weir_status feed_read(struct file_input *file, const struct options *options, struct sink *sink,
                      struct feed_report *report);

/* Gives the same updates as the first reading did, without warnings. An empty `reading` is that of
 * release 1, which stored none: this fails, saying why, where the file is now read differently. */
weir_status feed_read_again(struct file_input *file, const struct options *options,
                            const struct reading *reading, struct sink *sink);
