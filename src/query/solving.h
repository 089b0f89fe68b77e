/* What the solvers of several queries share. */
#pragma once

#include "passes/source.h"
#include "query/query.h"

/* For `slack`: a promise of the components is enough. */
double slack_of_components(const struct asking *asking, const struct promise *promise);

/* The truth lies between value/factor and value. With whole weights it is whole too. */
void widen_downwards(const struct asking *asking, double factor);
/* The answer's value is certain, though the summary's promise as a whole is not. */
void answer_is_exact(struct answer *answer);
/* Sets the answer to a cut of the summary's edges, widened by its promise. */
weir_status answer_cut(const struct asking *asking, double value);

/* Refuses a total of a vertex's edges that has overflowed. */
weir_status check_vertex_weight(const struct asking *asking, uint32_t vertex, double total);

/* Refuses a stream that cannot be gone through by time. */
weir_status check_times_in_order(const struct session *session);

/* Sets the descriptor's `list` field, and the field for its size. */
void answer_list(const struct asking *asking, const id_list *vertices);
/* That list; empty if the answer has none. */
const id_list *listed_vertices(const struct query *query, const struct answer *answer);

/* Appends the members of the set that holds `member`, in rising order. */
weir_status list_set(struct env *env, const struct union_find *sets, uint32_t member,
                     id_list *members);

/* The option of the queries that measure paths. */
#define HOPS_OPTION                                                              \
    {                                                                            \
        "hops", OPTION_SWITCH, "off", "count edges instead of adding up weights" \
    }
/* For `is_unusual`. */
bool counts_hops(const struct question *question);
/* For `slack`: the promised stretch, which in a weighted graph says nothing of hops. */
double slack_of_distances(const struct asking *asking, const struct promise *promise);

/* The edges to answer from, weighed as hops= says: those of the summary, or else of the stream.
 * Free the source even if this fails. */
weir_status open_edges(const struct asking *asking, struct edge_source *source);
/* Lets `refine` and `explain` hear the source's bounds after each pass, and `refine` limit it. */
void follow_bounds(struct asking *asking, struct edge_source *source);
/* If the limit left the bounds apart, makes them those of the answer. */
void answer_bounds(struct answer *answer, const struct bounds *bounds);

/* Shows `visit` the edges of the graph, with deletions netted out. It takes a pass, or more. */
weir_status visit_graph(struct session *session, tape_visitor visit, void *context);
/* Shows `visit` the edges that cross between `side` and the rest: those of the summary, or else
 * those of the graph, which takes a pass. */
weir_status visit_crossing(const struct asking *asking, const id_list *side, tape_visitor visit,
                           void *context);
/* A visitor that sends the edges as rows of `answer`. */
weir_status send_edge_rows(void *answer, const struct edge *edges, size_t count);
/* Sends the crossing edges as rows, if rows are wanted. */
weir_status send_crossing_rows(const struct asking *asking, const id_list *side);

/* Adds the answer's main number, with no more digits than it can claim. */
void say_value(const struct answer *answer, struct text *out);
#define VERTEX_NOUN(count) ((count) == 1 ? "vertex" : "vertices")
