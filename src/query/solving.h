/* What the solvers of several queries share. */
#pragma once

#include "query/query.h"

/* For `slack`: a promise of the components is enough. */
double slack_of_components(const struct asking *asking, const struct promise *promise);

/* The truth lies between value/factor and value. With whole weights it is whole too. */
void widen_downwards(const struct asking *asking, double factor);
/* Sets the answer to a cut of the summary's edges, widened by its promise. */
weir_status answer_cut(const struct asking *asking, double value);

/* Sets the descriptor's `list` field, and the field for its size. */
void answer_list(const struct asking *asking, const id_list *vertices);
/* That list; empty if the answer has none. */
const id_list *listed_vertices(const struct query *query, const struct answer *answer);

/* Appends the members of the set that holds `member`, in rising order. */
weir_status list_set(struct env *env, const struct union_find *sets, uint32_t member,
                     id_list *members);

/* Shows `visit` the edges of the graph, with deletions netted out. It takes a pass, or more. */
weir_status visit_graph(struct session *session, tape_visitor visit, void *context);
/* Shows `visit` the edges that cross between `side` and the rest: those of the summary, or else
 * those of the graph, which takes a pass. */
weir_status visit_crossing(const struct asking *asking, const id_list *side, tape_visitor visit,
                           void *context);
/* Sends them as rows, if rows are wanted. */
weir_status send_crossing_rows(const struct asking *asking, const id_list *side);

/* Adds the answer's main number, with no more digits than it can claim. */
void say_value(const struct answer *answer, struct text *out);
#define VERTEX_NOUN(count) ((count) == 1 ? "vertex" : "vertices")
