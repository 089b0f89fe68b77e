/* The sink that passes each row of a table to the caller's function. */
#pragma once

#include "summary/answer.h"

struct column {
    const char *name;
    char label[NUMBER_SIZE]; /* of its cell in the row at hand, if that is a numbered vertex */
};

/* Set `env`, `on_row` and `context`, and leave the rest zeroed. */
struct relay {
    struct row_sink sink;
    struct env *env;
    weir_on_row on_row; /* NULL if no more rows are wanted */
    void *context;

    char *names;
    VEC(struct column) columns;
    VEC(weir_field) cells;
};

/* Readies relay->sink for these columns, which have spaces between. Free it even if this fails. */
weir_status relay_open(struct relay *relay, const char *columns);
void relay_free(struct relay *relay);
