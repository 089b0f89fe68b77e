/* The options of `feed` and `follow`. */
#include "stream/formats/formats.h"

_Static_assert((int)FEED_OPTIONS <= (int)MAX_OPTIONS, "struct options has room for them all");

const struct option feed_options[] = {
    [FEED_FORMAT] = { "format", OPTION_CHOICE, NULL, "the format, if its content misleads",
                      FORMAT_NAMES },
    [FEED_SEP] = { "sep", OPTION_TEXT, NULL, "what separates columns: a name or one character",
                   "space tab comma semicolon" },
    [FEED_HEADER] = { "header", OPTION_SWITCH, NULL, "whether the first row names the columns" },
    [FEED_SKIP] = { "skip", OPTION_WHOLE, NULL, "how many lines to ignore at the start", NULL, 0,
                    1e15 },
    [FEED_ENCODING] = { "encoding", OPTION_TEXT, NULL,
                        "the text encoding, by any name that iconv knows" },
    [FEED_SOURCE] = { "source", OPTION_TEXT, NULL, "the column of one end, by number or name" },
    [FEED_TARGET] = { "target", OPTION_TEXT, NULL, "the column of the other end" },
    [FEED_WEIGHT] = { "weight", OPTION_TEXT, NULL, "the column or attribute of the weights",
                      "off no" },
    [FEED_OP] = { "op", OPTION_TEXT, NULL, "a column with +1 to insert and -1 to delete" },
    [FEED_TIME] = { "time", OPTION_TEXT, NULL,
                    "the column or attribute of the times; one named like `time` or `date` is "
                    "found unasked",
                    "off no" },
    [FEED_DATES] = { "dates", OPTION_CHOICE, NULL,
                     "whether 03/04/2024 has the day or the month first; with `off`, no number is "
                     "taken for a date, and with `excel`, numbers are a spreadsheet's days",
                     "dmy mdy off excel" },
    [FEED_ORDER] = { "order", OPTION_CHOICE, "file", "`time` sorts the rows by their times",
                     "file time" },
    [FEED_ABS] = { "abs", OPTION_SWITCH, "off", "drop the signs of negative weights" },
    [FEED_DEDUPE] = { "dedupe", OPTION_CHOICE, "off",
                      "`mirror` for a file that lists each edge both ways; `all` keeps the first "
                      "copy of each pair, in memory that grows with the edges",
                      "off mirror all" },
    [FEED_MATCH] = { "match", OPTION_CHOICE, NULL,
                     "which labels are one vertex: equal ones (the default); also 2 and 2.0; or "
                     "also those that differ in letter case or Unicode form",
                     "exact number text" },
    [FEED_MISSING] = { "missing", OPTION_CHOICE, NULL,
                       "whether an end such as NA or null is a vertex (the default), or its edge "
                       "is left out",
                       "keep skip" },
    [FEED_MEMBER] = { "member", OPTION_TEXT, NULL, "the file to read inside a zip or tar" },
    [FEED_LABEL] = { "label", OPTION_TEXT, NULL,
                     "the vertex attribute to use as label, in formats that have attributes" },
    [FEED_DECIMAL] = { "decimal", OPTION_CHOICE, NULL,
                       "the decimal mark; the other one then groups thousands", "point comma" },
    [FEED_COMMENTS] = { "comments", OPTION_SWITCH, "on",
                        "whether # and % start comments in a table" },
    [FEED_QUOTES] = { "quotes", OPTION_SWITCH, NULL,
                      "whether \" encloses a field of a table (the default), or is a letter" },
    [FEED_STRICT] = { "strict", OPTION_SWITCH, "on",
                      "refuse a file that disagrees with its header's counts" },
    [FEED_PART] = { "part", OPTION_TEXT, NULL, "I/N: read only share I of N, for shards" },
    [FEED_PAUSED] = { "paused", OPTION_SWITCH, "off",
                      "leave the position where it is, for `step`" },
    [FEED_PREVIEW] = { "preview", OPTION_SWITCH, NULL,
                       "show what would be understood and the first edges, and feed nothing" },
    [FEED_BIPARTITE] = { "bipartite", OPTION_SWITCH, NULL,
                         "whether a table's two ends are of two kinds, so that a source 7 is the "
                         "vertex r7 and a target 7 is c7" },
    { 0 }
};
