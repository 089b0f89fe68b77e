/* The components that a question is about: those of a summary, or of its window under last=. */
#pragma once

#include "query/query.h"

struct partition {
    const struct union_find *sets;
    uint32_t count, largest;
    const id_list *touched; /* the only vertices that count, in no set order; NULL for all */
    edge_list forest;       /* of a window; borrowed */
};

/* It lasts until the summary is next used. */
weir_status partition_of(const struct asking *asking, struct partition *partition);

static inline uint32_t partition_vertices(const struct partition *partition)
{
    return (uint32_t)(partition->touched ? partition->touched->count : partition->sets->link.count);
}

static inline uint32_t partition_vertex(const struct partition *partition, uint32_t index)
{
    return partition->touched ? partition->touched->at[index] : index;
}

/* Whether the vertex counts. One that no edge of a window touches is a set of one. */
static inline bool partition_has(const struct partition *partition, uint32_t vertex)
{
    return !partition->touched || partition->sets->link.at[vertex] != -1;
}

/* Tells the observer the first components. */
weir_status tell_components(const struct asking *asking);
