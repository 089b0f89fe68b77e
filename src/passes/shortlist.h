/* The most promising edges of a pass, within a budget. Each is offered with a rank, and when the
 * list is full the quarter of highest rank goes. An offer takes constant time on average. */
#pragma once

#include "base/random.h"
#include "graph/edges.h"

enum { SHORTLIST_BYTES = sizeof(struct edge) + sizeof(uint16_t) /* for each edge */ };

struct shortlist {
    edge_list edges;
    uint16_t *rank;
    size_t budget;
    uint32_t cutoff; /* ranks from here up are turned away */

    /* Unless `flags` is NULL, both ends of an edge that is not kept get the bit `lost` in it. */
    uint8_t *flags;
    uint8_t lost;
};

/* A rank that rises with `cost`, in steps of 3%. */
static inline uint16_t rank_of(double cost)
{
    return (uint16_t)(bits_of(cost) >> 47);
}

/* Set `flags` and `lost` first. The budget may be 0. Free the list even if this fails. */
weir_status shortlist_begin(struct env *env, struct shortlist *list, size_t budget);

/* For shortlist_offer. */
void shortlist_thin(struct shortlist *list);

static inline void shortlist_lose(const struct shortlist *list, struct edge edge)
{
    if (!list->flags) return;
    list->flags[edge.u] |= list->lost;
    list->flags[edge.v] |= list->lost;
}

static inline void shortlist_offer(struct shortlist *list, struct edge edge, uint16_t rank)
{
    if (rank < list->cutoff && list->edges.count == list->budget) shortlist_thin(list);
    if (rank >= list->cutoff) {
        shortlist_lose(list, edge);
        return;
    }

    list->rank[list->edges.count] = rank;
    list->edges.at[list->edges.count++] = edge;
}

void shortlist_free(struct shortlist *list);
