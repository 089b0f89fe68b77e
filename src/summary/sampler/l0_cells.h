/* The table of sums behind l0.c: columns of cells, each column with levels of its own. */
#pragma once

#include "summary/keys.h"

enum { L0_LEVELS = 64 };

/* Each part of an edge has 32 bits, which leaves room for its count. */
enum { COUNTED, SMALLER_KEY, LARGER_KEY, WEIGHT_HIGH, WEIGHT_LOW, FINGERPRINT, SUMS };

struct l0_cell {
    uint64_t sum[SUMS];
};

/* Some copies of one edge. */
struct l0_item {
    uint64_t fingerprint; /* which also picks its levels */
    struct l0_cell value;
};

typedef VEC(struct l0_item) l0_items;

struct l0_table {
    size_t columns;
    VEC(struct l0_cell) cells; /* level by level, as deep as any edge has gone */
};

/* One column, as far as a draw needs it. */
struct l0_column {
    size_t levels; /* down to the deepest cell that is not empty */
    struct l0_cell deepest;
};

/* `copies` is below 0 for deletions. The sign of the edge's weight is ignored. */
struct l0_item l0_item_of(const struct summary *owner, const struct keys *keys, struct edge edge,
                          int64_t copies);
/* Level j has probability 2^-(j+1). */
size_t l0_level(uint64_t fingerprint, size_t column);
/* Whether the cell holds copies of one edge. They may be fewer than none. */
bool l0_decode(const struct summary *owner, const struct keys *keys, const struct l0_cell *cell,
               struct edge *edge);

/* It costs a cell for each item in each column. */
weir_status l0_table_add(struct env *env, struct l0_table *table, const struct l0_item *items,
                         size_t count);
/* Adds the first `columns` columns of another table. */
weir_status l0_table_merge(struct env *env, struct l0_table *table, const struct l0_table *other,
                           size_t columns);

/* These two give the same column, from a table or from items of distinct edges. If `counts` is not
 * NULL, it is zeroed, and gets the count at each level. */
struct l0_column l0_table_column(const struct l0_table *table, size_t column, int64_t *counts);
struct l0_column l0_items_column(const l0_items *items, size_t column, int64_t *counts);

void l0_table_save(const struct l0_table *table, struct encoder *out);
/* `columns` must have been set. */
weir_status l0_table_load(struct l0_table *table, struct decoder *in);
