/* What a sampler holds, and drawing edges from it. l0.c tells the method. */
#pragma once

#include "graph/edge_bag.h"
#include "summary/sampler/l0_cells.h"

enum { COLUMNS = 12 }; /* of each draw */

struct sampler {
    struct keys keys;
    size_t copies;
    size_t spares; /* the table may have more, which a merge could not keep up */
    bool listed;   /* the edges are in `list`, and the table is empty */
    struct edge_bag list;
    struct l0_table table;
};

/* Appends an item for each edge in the sampler's list. */
weir_status l0_list_items(const struct summary *self, l0_items *items);

/* As summary_sample. It tells the summary's observer how each draw goes, and changes nothing. */
weir_status l0_sample(struct summary *self, uint32_t count, edge_list *edges);
