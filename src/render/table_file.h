/* Writing rows as they come: CSV, TSV, or a JSON object on each line. */
#pragma once

#include "render/columns.h"
#include "stream/write/output.h"

struct table_file {
    struct output output;
    struct text pending; /* rows that wait to be written together */
    const struct columns *columns;
    char separator; /* 0 for JSON */
    bool has_header;
    bool on_terminal; /* so the control characters of labels are spelled out */
    uint64_t guarded; /* labels that a spreadsheet would have run */
};

/* The extension picks the format; `-` and devices get CSV. `path` and `columns` must outlive the
 * file, and the columns need not be named before the first row. End it even if this fails. */
weir_status table_file_begin(struct env *env, struct table_file *file, const char *path,
                             const struct columns *columns);
/* The same, with this separator whatever the name. */
weir_status table_file_begin_as(struct env *env, struct table_file *file, const char *path,
                                const struct columns *columns, char separator);
weir_status table_file_add(struct table_file *file, const struct vertices *names,
                           const struct table_cell *cells);
/* Only now does an ordinary file take the place of the old one. */
weir_status table_file_commit(struct table_file *file);
void table_file_end(struct table_file *file);
