/* Fitting a sample's weights to the true degrees. */
#pragma once

#include "graph/edges.h"

/* Edge i of `sample` had the weight own[i] in the graph, and the rest of its weight stands in for
 * dropped edges. Those weighed dropped[x] at vertex x. This changes the weights so that each vertex
 * has as nearly as possible that much standing in. An edge that was kept whole stays as it is, and
 * none falls below its own weight or more than doubles. It reads the sample a few dozen times. */
weir_status fit_to_degrees(struct env *env, edge_list *sample, const double *own,
                           const double *dropped, uint32_t vertices);
