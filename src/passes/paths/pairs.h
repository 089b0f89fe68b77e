/* The distances of many pairs of vertices. */
#pragma once

#include "passes/source.h"

/* Sets the weight of each pair to the distance between its ends, or INFINITY. It takes one pass if
 * the graph fits the memory cap, and otherwise a few for each vertex that starts pairs, or without
 * weights for each 64 of those. */
weir_status pair_distances(struct edge_source *source, edge_list *pairs);
