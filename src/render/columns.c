#include "render/columns.h"

#include <stdio.h>

weir_status columns_read(struct env *env, const char *names, struct columns *columns)
{
    columns->count = 0;

    for (names += strspn(names, " "); *names; names += strspn(names, " ")) {
        const size_t length = strcspn(names, " ");
        if (columns->count == MAX_COLUMNS || length >= FIELD_NAME_SIZE)
            return fail(env, "a table can have up to %d columns, with names of up to %d bytes",
                        MAX_COLUMNS, FIELD_NAME_SIZE - 1);

        if (column_index(columns, names, length) >= 0)
            return fail(env, "a table cannot have two columns named `%.*s`", (int)length, names);

        snprintf(columns->name[columns->count++], FIELD_NAME_SIZE, "%.*s", (int)length, names);
        names += length;
    }
    return WEIR_OK;
}

int column_index(const struct columns *columns, const char *name, size_t length)
{
    for (size_t i = 0; i < columns->count; i++)
        if (strlen(columns->name[i]) == length && !memcmp(columns->name[i], name, length))
            return (int)i;
    return -1;
}
