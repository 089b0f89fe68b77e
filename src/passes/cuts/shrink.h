/* Shrinking a graph as it streams by, while keeping its lightest cut if that is below a bound. */
#pragma once

#include "graph/graph.h"
#include "graph/union_find.h"
#include "passes/source.h"

/* What to give up if the edges between groups outgrow the memory cap. */
enum sacrifice {
    GIVE_UP_EDGES, /* the groups still grow, but `complete` ends false */
    GIVE_UP_BOUND, /* the bound falls until they fit */
};

/* Set the first three fields, and leave the rest zero. Groups last from one pass to the next. */
struct shrinking {
    struct edge_source *source;
    double bound;         /* no single vertex that makes a cut is lighter; it can only fall */
    const double *degree; /* by vertex: its weight, or INFINITY for an end of the cut */

    struct union_find groups; /* if a cut is below the bound, a lightest one splits no group */
    bool complete;            /* `held` is all the weight between groups */

    uint32_t core; /* the root of a large group, or NO_VERTEX */
    double *tie;   /* by root: its weight to the core that this pass has seen outside `held` */

    edge_list held;
    id_list root_of_node; /* a node is a group that has an edge in `held` */
    uint32_t *node_of_root;
    size_t budget;
    enum sacrifice sacrifice;
};

/* One pass. If it ends complete, there is room to find a cut in what is left. */
weir_status shrink_by_pass(struct shrinking *shrinking, enum sacrifice sacrifice);

/* The most that the routines of src/graph need to find a cut in a graph of this size. */
double cut_bytes(double vertices, double edges);

/* After a complete pass, builds the graph of the nodes, and frees `held`. */
weir_status shrunken_graph(struct shrinking *shrinking, struct graph *graph);
/* A vertex's node in that graph, or NO_VERTEX if its group has no edges. */
uint32_t shrunken_node(struct shrinking *shrinking, uint32_t vertex);

void shrinking_free(struct shrinking *shrinking);
