/* A query at each multiple of a length of time, in one pass. */
#pragma once

#include "query/ask.h"

enum { MAX_SERIES = 30 };

/* A column of a timeline. Its values are NAN where the answer had no such field. */
struct series {
    char name[FIELD_NAME_SIZE];
    enum value_kind kind; /* VALUE_NONE until a row has had it */
    number_list values;
};

struct timeline {
    double every;
    uint64_t most_rows;

    /* `time`, `vertices` and `edges`; the query's single-valued fields; and `low` and `high` if
     * some answer was not exact. */
    struct series series[MAX_SERIES];
    size_t series_count;
    size_t rows;

    weir_guarantee guarantee; /* the weakest of any row */
    char using[NAME_SIZE];    /* who gave that row */
    uint64_t passes;
};

/* The caller sets `every` and `most_rows` in a zeroed timeline, and frees it even if this fails.
 * The session stays where it is, and gains no summary. A row at which the query fails, say as its
 * vertices have not come yet, is left empty, with one warning for all. */
weir_status timeline_make(struct session *session, const struct request *request,
                          struct timeline *timeline);
void timeline_free(struct timeline *timeline);

/* The index of the series of this name, or -1. */
int timeline_find(const struct timeline *timeline, const char *name);
