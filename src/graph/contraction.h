/* Shrinking a graph without losing its light cuts.
 *
 * Vertices are gathered into groups. Two groups merge when no cut lighter than a bound needs to
 * separate them, so a light cut sooner or later shows as a single group of low degree. The minimum
 * cut and the strong components both come from this one loop:
 *
 *     measure the groups  ->  act on the light ones  ->  merge  ->  measure ...
 */
#pragma once

#include "graph/graph.h"
#include "graph/heap.h"
#include "graph/union_find.h"

#define NO_GROUP UINT32_MAX

struct group {
    double degree;
    double heaviest; /* the most weight to any one group, which is `partner` */
    uint32_t partner;
    uint32_t first; /* its first node; NO_VERTEX once the group has been removed */
};

/* Nodes are the vertices of `graph`, which is rebuilt smaller whenever half of them have merged. */
struct contraction {
    struct env *env;
    const struct graph *graph;
    struct graph rebuilt;
    uint32_t vertices, count, alive;
    uint32_t *node_of;  /* by original vertex */
    uint32_t *group_of; /* by node */
    uint32_t *next;     /* by node: the next of its group */
    struct group *groups;
    struct union_find merges;
    double *pull;  /* by group: work space of contraction_gather, otherwise zero */
    edge_list row; /* what contraction_gather found; only `v` and `weight` are set */
    unsigned poor_rounds;
    double rounding; /* a sum that falls short of a bound by this share still meets it */
};

weir_status contraction_begin(struct env *env, struct contraction *c, const struct graph *graph);
void contraction_end(struct contraction *c);

/* Lists the group's neighbours in `row`, each once, with the whole weight to it. */
void contraction_gather(struct contraction *c, uint32_t group);
weir_status contraction_measure(struct contraction *c);
/* Takes the group out of the graph. The degrees of its neighbours are the caller's to lower. */
void contraction_remove(struct contraction *c, uint32_t group);

static inline uint32_t contraction_group(const struct contraction *c, uint32_t vertex)
{
    return c->node_of[vertex] == NO_VERTEX ? NO_GROUP : c->group_of[c->node_of[vertex]];
}

/* Makes each set of `merges` one group, and numbers the groups afresh. */
weir_status contraction_regroup(struct contraction *c);

/* One round of merging. Every group's degree must be `bound` or more. */
weir_status contraction_merge(struct contraction *c, double bound);

/* Whether rounds now gain so little that contraction_search is the faster way to finish. */
bool contraction_stalled(const struct contraction *c);

/* Finds the lightest cut below *bound, or just the first, with flows. If there is one, lowers
 * *bound to it and lists the groups of one side. */
weir_status contraction_search(struct contraction *c, bool lightest, double *bound, id_list *side);
