/* Links of given strength between vertices. For any two vertices it finds the largest k for which
 * links of k or more join them. Both operations take expected logarithmic time.
 *
 * This is a union-find whose links remember their strength and grow weaker towards the root. A new
 * link zips two such paths together, in an order fixed by a hash of the vertices. */
#pragma once

#include "graph/edges.h"

struct bottleneck_node {
    double strength; /* of the link to `parent`; 0 at a root */
    uint32_t parent;
};

typedef VEC(struct bottleneck_node) bottleneck;

void bottleneck_link(bottleneck *tree, struct edge link);

/* The parent of x, after passing any whose own link is no weaker, as they are only detours. */
static inline uint32_t skip_detours(struct bottleneck_node *node, uint32_t x)
{
    while (node[node[x].parent].strength >= node[x].strength)
        node[x].parent = node[node[x].parent].parent;
    return node[x].parent;
}

/* 0 if nothing joins u and v, and INFINITY if they are the same. */
static inline double bottleneck_between(bottleneck *tree, uint32_t u, uint32_t v)
{
    struct bottleneck_node *node = tree->at;
    double weakest = INFINITY;
    while (u != v) {
        if (node[u].strength < node[v].strength) SWAP(u, v);
        weakest = node[u].strength;
        if (weakest == 0) break;
        u = skip_detours(node, u);
    }
    return weakest;
}
