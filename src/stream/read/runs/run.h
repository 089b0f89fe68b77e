/* A run is a stretch of plain rows, one update each, that a fast path parses without the reader.
 *
 * Parsing only reads the vertex table, so many runs can be parsed at once. The labels that it did
 * not find are added afterwards, by one thread and in the file's order. Ids are then the same
 * however the rows were shared out. */
#pragma once

#include "stream/read/reader.h"

struct run {
    char *text;       /* where its rows start */
    struct span rest; /* what the parser has not taken */
    struct edge *updates;
    double *times; /* NULL unless the clock runs */
    double latest; /* of the last row, and at first the earliest that a row may have */
    size_t count, room;
    struct unknown *unknown; /* with room for every end */
    size_t unknowns;
};

/* A run of at most `room` rows of `text`, whose updates go into `batch` from `first` on. */
struct run run_begin(const struct reader *reader, struct span text, struct batch batch,
                     size_t first, size_t room);
/* Safe on any thread while the table does not change. */
void run_parse(struct run *run, struct run_parser parser, const struct vertices *table);
/* Adds the new vertices, and counts the rows as read. They must be next in the reader's input, and
 * their updates next in its batch. */
weir_status run_accept(struct reader *reader, const struct run *run);
