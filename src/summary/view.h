/* A view is something that a query works out from a summary's edges: their adjacency lists, their
 * components, their lightest cut. It is kept until the summary next changes, so that asking again
 * costs nothing. The summary owns it. */
#pragma once

#include "graph/adjacency.h"
#include "graph/mincut.h"
#include "graph/union_find.h"

/* What H is wanted for. A sketch recovers no more than that. */
enum need { NEED_COMPONENTS, NEED_PARITY, NEED_ALL, NEEDS };

/* What queries have worked out from one list of edges. */
struct view {
    bool has_edges, has_graph, has_sets;
    edge_list recovered;
    struct graph graph;
    struct union_find sets;
};

struct views {
    bool used;
    struct view of[NEEDS];
    struct adjacency lean;  /* of H, for paths, while there is no `graph` */
    struct cut lightest[2]; /* by weight, and by number of edges; no side if not known yet */
    bool has_cycle;
    id_list odd_cycle;
    edge_list distinct, lightest_forest;
};

struct summary;
struct edge_source;
struct search;

/* Each gives a pointer into the summary, which lasts until that next changes. They fail without
 * memory, when interrupted, or when a sketch cannot recover its edges, and may then be called
 * again.
 */
weir_status view_edges(struct summary *summary, enum need need, const edge_list **edges);
weir_status view_graph(struct summary *summary, enum need need, const struct graph **graph);
/* The components of H. */
weir_status view_sets(struct summary *summary, const struct union_find **sets);
/* H needs two vertices or more. With `count_edges`, every edge weighs 1. */
weir_status view_minimum_cut(struct summary *summary, bool count_edges, const struct cut **cut);
/* Its vertices in order; none if H is bipartite. */
weir_status view_odd_cycle(struct summary *summary, const id_list **cycle);
/* Lightest edge first. */
weir_status view_lightest_forest(struct summary *summary, const edge_list **forest);
/* One copy of each edge. */
weir_status view_distinct(struct summary *summary, const edge_list **edges);

/* H as a source, which reports no progress. Unlike view_edges, it leaves packed edges packed. Free
 * it even if this fails, and before the summary changes. */
weir_status view_source(struct summary *summary, enum need need, struct edge_source *source);
/* As search_path in H. */
weir_status view_path(struct summary *summary, struct search *search, uint32_t s, uint32_t t,
                      double *distance, id_list *path);

/* Frees them all. It costs nothing if there are none. */
void views_clear(struct views *views);
