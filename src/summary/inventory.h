/* The blocks of memory that a summary owns, named one by one.
 *
 * An algorithm has a single function that names its blocks. It serves both to free the summary and
 * to measure it, and the allocator supplies each block's size. So the size that users see cannot
 * drift from the truth: a block that was left out would also leak, and the tests find leaks. */
#pragma once

#include "graph/graph.h"
#include "graph/search.h"

struct inventory {
    bool frees; /* each block as it is named, so name a block after those that it points to */
    size_t bytes;
};

/* `block` is from the counted allocator, or NULL. */
void inventory_add(struct inventory *inventory, void *block);
void inventory_add_graph(struct inventory *inventory, const struct graph *graph);
void inventory_add_search(struct inventory *inventory, const struct search *search);
