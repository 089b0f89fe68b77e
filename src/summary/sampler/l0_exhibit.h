/* A sampler's grid of cells, and how a draw reads it. */
#pragma once

#include "summary/exhibit/exhibit.h"
#include "summary/sampler/l0_cells.h"

/* A sampler's edges are in its table, or else among the items of its list. */
struct l0_contents {
    const struct summary *owner;
    const struct keys *keys;
    const struct l0_table *table;
    const l0_items *items;
};

/* Shows a draw that starts at the column `first`, and has read up to the column before `end`. It
 * stops sooner at one that gives an edge. */
void l0_exhibit(const struct l0_contents *contents, size_t first, size_t end,
                const struct focus *focus, struct exhibit *exhibit);

/* The same on the screen of the owner's observer, if it has one. */
weir_status l0_show(const struct l0_contents *contents, size_t first, size_t end);
