/* Text for a terminal. Whatever goes through here has its control characters spelled out. */
#pragma once

#include "render/value.h"

enum style { PLAIN, STRONG, FAINT, GOOD, BAD, NOTABLE, TYPED };

struct page {
    struct text text;
    bool colour;
    size_t items; /* the most to show of a list */
};

static inline void page_free(struct page *page)
{
    text_free(&page->text);
}

/* A newline counts only at the very end of `format`. */
void say_as(struct page *page, enum style style, const char *format, ...) PRINTF(3, 4);
#define say(page, ...) say_as(page, PLAIN, __VA_ARGS__)
void say_line(struct page *page);
/* Text that may have line breaks and tabs. */
void say_lines(struct page *page, enum style style, const char *text);
/* Breaks lines at spaces, starting each at `indent`. The cursor is at that column already. */
void say_wrapped(struct page *page, size_t indent, const char *text);
/* `total` may be more than the list has. */
void say_labels(struct page *page, const json_t *labels, const char *separator, double total);
/* u-v, with its weight unless that is 1. */
void say_edge(struct page *page, const json_t *edge);

/* Rows of cells in aligned columns. */
struct grid_cell {
    size_t start, width;
    enum style style;
};

struct grid {
    struct text text;
    VEC(struct grid_cell) cells;
    const char *alignment; /* `l` or `r` for each column */
};

void grid_add(struct grid *grid, enum style style, const char *format, ...) PRINTF(3, 4);
/* The titles are separated by `|`. */
void grid_titles(struct grid *grid, const char *titles);
/* Shows the grid, and frees it. */
void say_grid(struct page *page, struct grid *grid);

/* "34 vertices, 78 edges", from those fields of a result. */
void say_graph_size(struct page *page, const json_t *result);
/* The table of a result's `summaries`. */
void say_summaries(struct page *page, const json_t *result);
