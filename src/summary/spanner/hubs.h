/* Paths of three hops in an unweighted graph with hubs, found without reading a hub's list (compare
 * the bit-parallel labels of Akiba, Iwata, Yoshida 2013).
 *
 * The vertices of highest degree are the hubs, and each vertex has a bit for each of them that lies
 * within one hop, and another within two. A path of three hops with a hub inside has it next to one
 * end and within two hops of the other, so a few words decide that. The search that is left passes
 * the hubs by. */
#pragma once

#include "base/map.h"
#include "summary/inventory.h"

enum { HUB_WORDS = 4, MOST_HUBS = 64 * HUB_WORDS };

/* A hub is within no hop of itself. */
struct hubs_nearby {
    uint64_t within_one[HUB_WORDS];
    uint64_t within_two[HUB_WORDS];
};

struct hubs {
    VEC(struct hubs_nearby) nearby; /* by vertex; empty if there are no hubs */
    struct map number_of;           /* from a hub to its bit */
    uint32_t least_degree;          /* no hub has less */
    VEC(uint64_t) marks;            /* a bit for each vertex: work space, otherwise zero */
    size_t arcs_at_election;
};

/* Covers the graph's vertices, and chooses the hubs afresh if it has grown by half. There are none
 * unless some degrees stand far above the rest, and the bits fit the cap with ease. */
weir_status hubs_prepare(struct env *env, struct hubs *hubs, const struct graph *graph);
void hubs_blocks(const struct hubs *hubs, struct inventory *inventory);
void hubs_free(struct hubs *hubs);

static inline bool has_hubs(const struct hubs *hubs)
{
    return hubs->nearby.count > 0;
}

/* The rest need hubs. */

/* Enters an edge that has just been added to the graph. */
void hubs_add(struct hubs *hubs, const struct graph *graph, struct edge edge);
bool hubs_within_three(struct hubs *hubs, const struct graph *graph, uint32_t u, uint32_t v);
/* Fetches what hubs_within_three will need for the edges that are about to come. */
void hubs_prefetch(const struct hubs *hubs, const struct graph *graph, const struct edge *next,
                   size_t count);
