/* The table of built-in algorithms. */
#include "summary/summary.h"

const struct algorithm *const algorithms[] = {
    &forest_algorithm, &kforest_algorithm,   &spanner_algorithm, &sparsifier_algorithm,
    &msf_algorithm,    &l0_algorithm,        &sketch_algorithm,  &mstsketch_algorithm,
    &recent_algorithm, &reservoir_algorithm, &exact_algorithm,   NULL,
};
