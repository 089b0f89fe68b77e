/* The sums from which a reservoir estimates the triangles, and the bounds that follow from them. */
#pragma once

#include "base/codec.h"

enum { INSERTED, DELETED };

struct triangle_sums {
    double found[2]; /* INSERTED and DELETED, each triangle at the inverse of its chance */
    double variance;
};

/* Whole numbers, none below 0. */
struct estimate {
    double value, low, high;
};

/* `worth` is what a triangle found now would count for. */
struct estimate estimate_triangles(const struct triangle_sums *sums, double worth);

void triangle_sums_save(const struct triangle_sums *sums, struct encoder *out);
weir_status triangle_sums_load(struct triangle_sums *sums, struct decoder *in);
