/* What others need to know of `exact` beyond its descriptor. It packs all but its latest edges, so
 * its `kept` is not the whole graph. */
#pragma once

#include "passes/source.h"
#include "summary/summary.h"

/* Deletions that have not been taken off its edges. After settling, those that matched no edge. */
const edge_list *exact_deletions(const struct summary *self);

/* These take the edges as they stand, oldest first, with nothing settled. */

size_t exact_edge_count(const struct summary *self);
/* As put_edges. */
void exact_put_edges(const struct summary *self, struct encoder *out);
weir_status exact_visit(const struct summary *self, edge_visitor visit, void *context);
/* The source lasts until the summary changes. */
void exact_source(const struct summary *self, struct edge_source *source);
