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
#include "summary/spanner/bits.h"

#define NO_HUB MAP_ABSENT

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

/* The hub's bit, or NO_HUB. The degree rules out most vertices, and is at hand anyway. */
static inline uint32_t hub_number(const struct hubs *hubs, const struct graph *graph, uint32_t x)
{
    const bool may_be = has_hubs(hubs) && graph->of.at[x].count >= hubs->least_degree;
    return may_be ? map_get(&hubs->number_of, x) : NO_HUB;
}

/* The rest need hubs. */

/* Enters an edge that has just been added to the graph. */
void hubs_add(struct hubs *hubs, const struct graph *graph, struct edge edge);

/* True if a path of up to three hops from u to v has a hub inside, and false if there is no path of
 * up to three hops at all. */
static inline bool joined_through_hub(const struct hubs *hubs, uint32_t u, uint32_t v)
{
    const struct hubs_nearby *a = &hubs->nearby.at[u];
    const struct hubs_nearby *b = &hubs->nearby.at[v];
    uint64_t shared = 0;

    for (int i = 0; i < HUB_WORDS; i++)
        shared |= (a->within_one[i] & b->within_two[i]) | (a->within_two[i] & b->within_one[i]);
    return shared != 0;
}

/* Whether some vertex of the list is within two hops of the hub. */
bool has_neighbour_near_hub(const struct hubs *hubs, const struct neighbours *list, uint32_t hub);

PREFETCHER hubs_prefetch(const struct hubs *hubs, uint32_t x)
{
    __builtin_prefetch(hubs->nearby.at[x].within_one);
    __builtin_prefetch(&hubs->nearby.at[x].within_two[HUB_WORDS - 1]);
}
