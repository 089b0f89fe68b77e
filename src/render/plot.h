/* A table as a picture: its points are gathered as the rows go by, and then drawn.
 *
 * A distribution keeps one count for each value, and a series one point for each row. */
#pragma once

#include "base/map.h"
#include "query/query.h"
#include "render/columns.h"

/* A value of a distribution, and how often it came. */
struct value_count {
    double value, count;
};

typedef VEC(struct value_count) value_counts;

/* What the values of a distribution aim at. Any of the numbers may be NAN or infinite. */
struct plot_target {
    bool is_set;
    double truth;
    double low, high; /* the band */
};

enum { MAX_LINES = 8 };

struct plot {
    struct env *env;
    struct plot_plan plan;
    const struct columns *columns;
    int x_column;
    bool dated;

    value_counts tallies;
    struct map places;         /* from a value's bits to its tally */
    struct plot_target target; /* the caller may set it, at any time before drawing */

    struct plot_line {
        int column;
        unsigned panel;
        bool is_flag;
    } lines[MAX_LINES];
    size_t line_count;
    number_list points;  /* for each row, x and then a value for each line; NAN where empty */
    struct text x_words; /* if x is text: those texts, each ended by a NUL, and x counts from 0 */
};

/* `columns` must outlive the plot. Free it even if nothing is added. */
void plot_begin(struct env *env, struct plot *plot, struct plot_plan plan,
                const struct columns *columns);
weir_status plot_add(struct plot *plot, const struct table_cell *cells);
/* Call after the last row. */
void plot_end(struct plot *plot);
void plot_free(struct plot *plot);

static inline size_t plot_rows(const struct plot *plot)
{
    return plot->points.count / (plot->line_count + 1);
}

static inline const double *plot_row(const struct plot *plot, size_t row)
{
    return plot->points.at + row * (plot->line_count + 1);
}

/* Values from `low` up to, but not including, `high`. The last bin includes it. */
struct bin {
    double low, high, count;
};

enum { MAX_BINS = 64 };

struct bins {
    struct bin at[MAX_BINS];
    size_t count;
    bool whole;       /* every value is a whole number, and so is every bound */
    bool logarithmic; /* the values span so much that each bin is a multiple of the last */
};

/* Gathers a distribution into at most `most` bins, with round bounds. They reach its target's
 * truth. */
void plot_bins(const struct plot *plot, size_t most, struct bins *bins);

/* Adds lines for a terminal: bars for a distribution, and sparklines for a series. */
void plot_chart(const struct plot *plot, struct text *out);

/* Refuses a name that is not .svg, .png or .pdf, and says so if gnuplot is missing. */
weir_status plot_check_file(struct env *env, const char *path);
/* Gives the contents of the picture at `path`. It does not write them. */
weir_status plot_draw(const struct plot *plot, const char *path, const char *title,
                      struct text *picture);
