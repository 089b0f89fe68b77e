/* Feeding with order=time: the rows of all the files are sorted, and only then appended.
 * They go to the tape's spool, so that no later pass has to sort again. */
#pragma once

#include "session/append/intake.h"
#include "stream/sorter.h"

struct sorting {
    struct sink sink;
    struct intake *intake;
    struct sorter sorter;
    enum time_kind kind;
    const char *name; /* of the file at hand */
    uint32_t settled; /* the vertices that are there before the first of the updates */
};

void sorting_begin(struct sorting *sorting, struct intake *intake);
/* As feed_read. The file must have times. */
weir_status sorting_read(struct sorting *sorting, struct file_input *file,
                         const struct options *options, struct feed_report *report);
/* Sends all that was read to the intake, in order of time. */
weir_status sorting_send(struct sorting *sorting);
/* It may be all zero. */
void sorting_free(struct sorting *sorting);
