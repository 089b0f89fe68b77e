/* The distances of many pairs of vertices. */
#pragma once

#include "passes/source.h"

/* Sets the weight of each pair to the distance between its ends, or INFINITY. It takes one pass if
 * the graph fits the memory cap. Otherwise it takes those that file the graph, or a few for each
 * vertex that starts pairs if that is less or there can be no file. Without weights, short
 * distances take a few for each 64 such vertices. */
weir_status pair_distances(struct edge_source *source, edge_list *pairs);
