/* Figures of edges and of sets, which several algorithms show. Each is added to the exhibit, and
 * leaves the summary's state as it is. */
#pragma once

#include "summary/exhibit/exhibit.h"

/* The summary's state, as its algorithm shows it; or else its edges. It settles the summary. */
weir_status summary_inspect(struct summary *self, const struct focus *focus,
                            struct exhibit *exhibit);

/* The rest can serve as a descriptor's `inspect`, or be called from one. */

/* H, or those of its edges that touch a vertex that is singled out. */
weir_status exhibit_edges(struct summary *self, const struct focus *focus, struct exhibit *exhibit);
/* Under the promise `forests`: the edges of each. */
weir_status exhibit_forests(struct summary *self, const struct focus *focus,
                            struct exhibit *exhibit);
/* H's lightest forest, weight by weight, with the components that are left after each. */
weir_status exhibit_kruskal(struct summary *self, const struct focus *focus,
                            struct exhibit *exhibit);
/* The sets of H that are more than ρ, 2ρ, 4ρ ... strong, and its edges by weight. It costs a few
 * minimum cuts for each of those. */
weir_status exhibit_strengths(struct summary *self, double rho, const struct focus *focus,
                              struct exhibit *exhibit);
/* The parent links as they are. It takes time and memory in proportion to the vertices. */
weir_status exhibit_trees(const struct summary *self, const struct union_find *sets,
                          const char *title, const struct focus *focus, struct exhibit *exhibit);

/* For each edge, the number of the first forest that it fits, from 0. */
weir_status forest_numbers(struct env *env, const edge_list *edges, uint32_t vertices,
                           id_list *numbers);
