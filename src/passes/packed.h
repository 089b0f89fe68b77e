/* Edges packed tightly, to be read back in order. With a million vertices an edge takes 5 bytes,
 * and its weight 0 to 8 more. */
#pragma once

#include "graph/weights.h"
#include "passes/stream.h"

struct packed_edges {
    VEC(uint64_t) words; /* one block after another */
    uint64_t count;
    enum weight_width width; /* the least that holds every weight */
};

/* The most that packing these can take. */
double packed_bytes(uint32_t vertices, uint64_t edges, bool weighted);

/* One large allocation is far quicker to fill than a growing one. Trim it once it is full. */
weir_status packed_reserve(struct env *env, struct packed_edges *packed, double bytes);
void packed_trim(struct env *env, struct packed_edges *packed);

/* None may be a deletion. */
weir_status packed_append(struct env *env, struct packed_edges *packed, const struct edge *edges,
                          size_t count);

/* Shows the edges in batches that are never empty. Several threads may read at once. */
weir_status packed_read(struct env *env, const struct packed_edges *packed, edge_visitor visit,
                        void *context);

/* Takes some edges off the list, and keeps the order of the others. */
typedef void (*edge_sieve)(void *context, edge_list *edges);

/* Passes all the edges through `sift` in order, in place. On failure nothing has changed. */
weir_status packed_sift(struct env *env, struct packed_edges *packed, edge_sieve sift,
                        void *context);

static inline void packed_free(struct packed_edges *packed)
{
    VEC_FREE(&packed->words);
    *packed = (struct packed_edges){ 0 };
}
