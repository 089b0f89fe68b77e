/* Edges packed tightly, to be read back in order. With a million vertices an edge takes 5 bytes,
 * and its weight 0, 4 or 8 more. */
#pragma once

#include "passes/stream.h"

/* One block after another. Free it as any VEC. */
typedef VEC(uint64_t) packed_edges;

/* The most that packing these can take. */
double packed_bytes(uint32_t vertices, uint64_t edges, bool weighted);

/* One large block is far quicker to fill than many small ones. Trim it once it is full. */
weir_status packed_reserve(struct env *env, packed_edges *packed, double bytes);
void packed_trim(struct env *env, packed_edges *packed);

/* The ends must be below `vertices`. */
weir_status packed_append(struct env *env, packed_edges *packed, uint32_t vertices,
                          const struct edge *edges, size_t count);

/* Shows the edges in the batches in which they came. `batch` is work space. */
weir_status packed_read(struct env *env, const packed_edges *packed, edge_list *batch,
                        edge_visitor visit, void *context);
