/* A bit for each pair of vertices that an unweighted graph joins within two hops.
 *
 * With it, a path of three hops is found by reading one adjacency list. It takes n² bits, so it is
 * only for few vertices and many edges. */
#pragma once

#include "graph/graph.h"
#include "summary/spanner/bits.h"

struct near_table {
    uint64_t *bits; /* NULL if there is no table */
    size_t order;   /* its rows, and the bits in each */
};

/* Makes the table cover the graph's vertices, if that would pay for so many edges and fit the cap.
 * Otherwise leaves no table. `batch` edges are about to come, and `edges` includes them. */
weir_status near_prepare(struct env *env, struct near_table *table, const struct graph *graph,
                         uint64_t edges, size_t batch);
void near_free(struct near_table *table);

/* Enters an edge that has just been added to the graph. It reads the lists of both ends. */
void near_add(struct near_table *table, const struct graph *graph, struct edge edge);

/* Neighbours are tried so many at a time, with no branch, and one such run usually finds a path. */
enum { NEAR_RUN = 8 };

/* v is within three hops of u if one of its neighbours is within two. This is u's row, and the list
 * of v, which is the quieter end. */
struct near_question {
    const uint64_t *row;
    const struct neighbours *list;
};

static inline struct near_question near_question(const struct near_table *table,
                                                 const struct graph *graph, struct edge edge)
{
    const uint32_t u_is_quiet = graph->of.at[edge.u].count < graph->of.at[edge.v].count;
    const uint32_t exchange = (edge.u ^ edge.v) & -u_is_quiet;

    return (struct near_question){ table->bits + (edge.u ^ exchange) * table->order / 64,
                                   &graph->of.at[edge.v ^ exchange] };
}

static inline bool near_within_three(const struct near_table *table, const struct graph *graph,
                                     struct edge edge)
{
    const struct near_question question = near_question(table, graph, edge);
    const uint32_t *to = question.list->to;
    uint32_t left = question.list->count;

    for (; left >= NEAR_RUN; left -= NEAR_RUN, to += NEAR_RUN) {
        bool found = false;
        for (int i = 0; i < NEAR_RUN; i++) found |= has_bit(question.row, to[i]);
        if (found) return true;
    }

    for (uint32_t i = 0; i < left; i++)
        if (has_bit(question.row, to[i])) return true;
    return false;
}

/* Fetches the list for one of the edges that are about to come, and the first bits for a nearer. */
PREFETCHER near_prefetch(const struct near_table *table, const struct graph *graph,
                         const struct edge *next, size_t count)
{
    enum { SOON = 6, LATER = 14 };
    if (count <= LATER) return;

    __builtin_prefetch(near_question(table, graph, next[LATER]).list->to);

    const struct near_question soon = near_question(table, graph, next[SOON]);
    if (soon.list->count < NEAR_RUN) return;
    for (int i = 0; i < NEAR_RUN; i++) __builtin_prefetch(&soon.row[soon.list->to[i] / 64]);
}
