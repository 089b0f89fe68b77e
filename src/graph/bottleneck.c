#include "graph/bottleneck.h"

#include "base/random.h"

/* The vertex that stands for all those joined to x by links of `strength` or more. */
static uint32_t climb(struct bottleneck_node *node, uint32_t x, double strength)
{
    while (node[x].strength >= strength) x = skip_detours(node, x);
    return x;
}

void bottleneck_link(bottleneck *tree, struct edge link)
{
    struct bottleneck_node *node = tree->at;
    while (link.weight > 0) {
        uint32_t low = climb(node, link.u, link.weight);
        uint32_t high = climb(node, link.v, link.weight);
        if (low == high) return;
        if (mix(low) > mix(high)) SWAP(low, high);
        const struct edge displaced = { node[low].parent, high, node[low].strength };
        node[low].parent = high;
        node[low].strength = link.weight;
        link = displaced;
    }
}
