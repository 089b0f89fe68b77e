/* One round of a search for shortest paths in a graph that is not stored. */
#pragma once

#include "graph/union_find.h"
#include "passes/paths/labels.h"

/* The bytes that a round needs for each edge of its budget, and besides those. */
double round_bytes_per_edge(const struct edge_source *source);
double round_bytes(uint32_t vertices, unsigned sides);

/* Reads the source once, holding at most `budget` edges, and lowers the labels as far as that
 * allows. *low gets a length that no path to the goal is below; with no goal, that no label which
 * is still wrong will fall below. It is `best` once the search is over.
 *
 * If `components` is not NULL, it starts as single vertices and ends as the graph's components. */
weir_status search_round(struct labels *labels, struct edge_source *source, size_t budget,
                         struct union_find *components, double *low);

/* A far cheaper round for two sides without weights: each goes just one edge beyond its sure
 * labels, so that *low rises by 2. */
weir_status search_level(struct labels *labels, struct edge_source *source, double *low);
