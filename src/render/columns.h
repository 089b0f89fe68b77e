/* The names of a table's columns. */
#pragma once

#include "summary/answer.h"

enum { MAX_COLUMNS = 32 };

struct columns {
    char name[MAX_COLUMNS][FIELD_NAME_SIZE];
    size_t count;
};

/* Splits at spaces. Fails on too many names, or too long a one. */
weir_status columns_read(struct env *env, const char *names, struct columns *columns);
/* The column's place, or -1. `name` need not end in a NUL. */
int column_index(const struct columns *columns, const char *name, size_t length);
