/* Maximum flow by Dinic's method, from one source to a set of sinks, with real capacities. */
#pragma once

#include "graph/graph.h"

struct flow_arc {
    uint32_t to;
    uint32_t twin; /* the opposite arc's index among those of `to` */
    union {
        double spare;
        int64_t spare_units; /* in its place, once preflow.c has taken the network over */
    };
};

struct network {
    struct env *env;
    struct flow_arc *arcs;
    size_t *first;   /* a vertex's arcs run up to the next vertex's first */
    size_t *next;    /* the next arc to try in this phase */
    uint32_t *level; /* 0 for a vertex that is not in `reached` */
    uint32_t *path;
    bool *is_sink; /* the caller's to set */
    id_list reached;
};

enum { NETWORK_BYTES_PER_VERTEX = 2 * sizeof(size_t) + 3 * sizeof(uint32_t) + sizeof(bool) };

/* `network` starts zeroed, and must be freed even if these fail. Weights become capacities. */
weir_status network_build(struct env *env, struct network *network, const struct graph *graph);
weir_status network_of_edges(struct env *env, struct network *network, uint32_t vertices,
                             const edge_list *edges);

/* The arc of the same edge in the other direction. */
static inline struct flow_arc *network_twin(const struct network *network,
                                            const struct flow_arc *arc)
{
    return &network->arcs[network->first[arc->to] + arc->twin];
}

/* Adds flow until `limit` is met or no more fits. In the second case `reached` is the source's side
 * of a minimum cut. Flow stays in the network, which is sound for a new source once every earlier
 * source has become a sink. The cost follows the part of the graph that is searched. */
weir_status network_push(struct network *network, uint32_t source, double limit, double *flow);

/* Sets `reached` to the vertices that could still send flow to `sink`. */
void network_reach_back(struct network *network, uint32_t sink);

/* Turns the flow off again. */
void network_drain(struct network *network, uint32_t vertices);

void network_free(struct network *network);
