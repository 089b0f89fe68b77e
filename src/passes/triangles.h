/* Counting the triangles of a graph exactly. Parallel edges count once. */
#pragma once

#include "passes/source.h"

struct triangles {
    size_t examples_wanted; /* the caller's to set */
    id_list examples;       /* three vertices for each */
    uint64_t count;
    uint64_t pairs;   /* the edges, without parallel ones */
    uint32_t longest; /* the most edges that leave one vertex */
};

/* Counting stores 4 bytes for each edge and 20 for each vertex. If those do not fit, this fails and
 * says what would. */
weir_status check_room_for_triangles(struct env *env, uint32_t vertices, uint64_t edges);

/* Reads the source three times, which is one pass if a copy fits. */
weir_status count_triangles(struct edge_source *source, struct triangles *triangles);

static inline void triangles_free(struct triangles *triangles)
{
    VEC_FREE(&triangles->examples);
}
