/* The updates of a plan, each from its index alone. Vertices count from 0. */
#pragma once

#include "stream/generate/plan.h"

/* The edge at this place of the natural order, with its weight. */
struct edge planned_edge(const struct plan *plan, uint64_t index);
/* The same in the random order. */
struct edge shuffled_edge(const struct plan *plan, uint64_t index);
/* The first plan->churn of these insert the extra edges, and as many more delete them. */
struct edge churn_update(const struct plan *plan, uint64_t index);
