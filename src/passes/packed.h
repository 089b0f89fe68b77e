/* Edges packed tightly, to be read back in order. With a million vertices an edge takes 5 bytes,
 * and its weight 0, 4 or 8 more. */
#pragma once

#include "passes/stream.h"

typedef VEC(struct packed_block *) packed_edges;

/* The most that packing these can take. */
double packed_bytes(uint32_t vertices, uint64_t edges, bool weighted);

/* The ends must be below `vertices`. */
weir_status packed_append(struct env *env, packed_edges *packed, uint32_t vertices,
                          const struct edge *edges, size_t count);

/* Shows the edges in the batches in which they came. `batch` is work space. */
weir_status packed_read(struct env *env, const packed_edges *packed, edge_list *batch,
                        edge_visitor visit, void *context);

void packed_free(packed_edges *packed);
