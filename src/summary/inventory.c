#include "summary/inventory.h"

void inventory_add(struct inventory *inventory, void *block)
{
    inventory->bytes += mem_size(block);
    if (inventory->frees) mem_free(block);
}

void inventory_add_graph(struct inventory *inventory, const struct graph *graph)
{
    inventory_add(inventory, graph->shared_to);
    inventory_add(inventory, graph->shared_weight);
    inventory_add(inventory, graph->of.at);
}

void inventory_add_search(struct inventory *inventory, const struct search *search)
{
    inventory_add(inventory, search->mark.at);

    for (size_t side = 0; side < COUNT_OF(search->end); side++) {
        const struct search_end *end = &search->end[side];
        inventory_add(inventory, end->reached.at);
        inventory_add(inventory, end->from.at);
        inventory_add(inventory, end->distance.at);
        inventory_add(inventory, end->heap.entries.at);
        inventory_add(inventory, end->heap.place.at);
    }
}
