/* Showing the cells of a sampler or a sketch, and how one is decoded. */
#pragma once

#include "summary/exhibit/exhibit.h"

/* A cell, in the terms of the lecture. */
struct cell_sums {
    bool is_zero;
    int64_t count;
    int64_t first, second; /* the sums of the keys of the edges' two ends */
    bool decoded;
    struct edge edge; /* if it is decoded, with the ends in the order of the sums */
    bool primed;      /* its second end is on the far side of a double cover */
};

/* Adds it to the current row, with its edge if it holds just one. */
void add_cell_sums(const struct summary *owner, const struct cell_sums *sums, bool changed,
                   struct exhibit *exhibit);
/* Notes what the numbers of such a cell mean, unless an earlier figure has. */
void note_cell_sums(struct exhibit *exhibit);

/* A table of decodings. After FIGURE_ROW names a cell, add_decoding fills in its row. */
void begin_decodings(const char *title, struct exhibit *exhibit);
void add_decoding(const struct summary *owner, const struct cell_sums *sums,
                  struct exhibit *exhibit);
