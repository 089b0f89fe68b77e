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

/* Stores 4 bytes for each edge and about 20 for each vertex. If those do not fit, it fails before
 * any pass, and says what would. Reads the source three times, which is one pass if a copy fits. */
weir_status count_triangles(struct edge_source *source, struct triangles *triangles);

static inline void triangles_free(struct triangles *triangles)
{
    VEC_FREE(&triangles->examples);
}
