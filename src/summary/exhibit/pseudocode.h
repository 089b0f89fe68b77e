/* The built-in algorithms as a lecture would write them. A line has at most 60 characters, so that
 * it fits a slide. */
#pragma once

#include "summary/exhibit/exhibit.h"

extern const struct code_line forest_code[], kforest_code[], greedy_spanner_code[],
    cluster_spanner_code[], sparsifier_code[], offline_sparsifier_code[],
    resampling_sparsifier_code[], msf_code[], l0_code[], sketch_code[], mstsketch_code[],
    recent_code[], reservoir_code[], exact_code[];
