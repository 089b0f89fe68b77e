/* A command's table: its rows go to the result, to a file and to a plot, as rows=, to= and plot=
 * ask. Only the result holds any. */
#pragma once

#include "command/command.h"
#include "render/plot.h"
#include "render/table_file.h"

/* For a command's list of options. One without a plot leaves out the last. */
/* clang-format off */
#define TABLE_OPTIONS \
    { "rows", OPTION_WHOLE, NULL, "how many rows of the table the result holds", "all", 0, 1e15 }, \
    { "to", OPTION_TEXT, NULL, \
      "a file for all the rows: .csv, .tsv or .jsonl, also with .gz or .zst; `-` is standard " \
      "output", .is_output = true }, \
    { "plot", OPTION_TEXT, NULL, "a file for a plot of the rows: .svg, .png or .pdf", \
      .is_output = true }
/* clang-format on */
extern const struct option table_options[];

/* For the list of a command's fields. */
#define TABLE_FIELDS "rows row_count columns"

struct table_plan {
    const char *columns; /* empty if the rows will name them */
    bool rows_unasked;
    struct plot_plan plot;
};

struct table {
    struct row_sink sink;
    struct call *call;
    struct columns columns;
    uint32_t date_columns; /* a bit for each */
    uint64_t count;

    json_t *held; /* NULL if the result is to hold no rows */
    uint64_t most_held;
    bool cut_for_text; /* the result holds more than text should show */

    const char *file_path, *plot_path; /* NULL if not asked for */
    char file_buffer[PATH_MAX], plot_buffer[PATH_MAX];
    struct table_file file;
    struct plot plot;
};

/* Reads the call's options, and refuses bad ones before any work is done. `table` starts zeroed,
 * must not move, and must be freed even if this fails. */
weir_status table_begin(struct table *table, struct call *call, struct table_plan plan);
/* For a table whose columns were not known at its beginning. Call it before the first row. */
weir_status table_replan(struct table *table, const char *columns, struct plot_plan plot);
/* Where the rows go; NULL if nobody wants them. */
struct row_sink *table_sink(struct table *table);
/* Draws the plot, puts the files in place, and adds the table's fields to the result. */
weir_status table_finish(struct table *table);
void table_free(struct table *table);
