/* The longest finite distance of a graph. */
#pragma once

#include "passes/source.h"

struct diameter {
    /* The caller's to set. */
    uint64_t most_searches; /* 0 for no limit */
    bool wants_path;

    double low, high; /* equal unless the limit stopped it */
    uint32_t ends[2]; /* two vertices `low` apart; NO_VERTEX without edges */
    id_list path;     /* between them, if it is wanted and the graph was stored */
    uint64_t searches;

    /* If not NULL, hears of each step: its first root, how many it had, and the candidates left. */
    void (*after_step)(void *listener, const struct diameter *so_far, uint32_t root, size_t roots,
                       uint32_t candidates);
    void *listener;
};

/* Takes about 60 bytes for each vertex, and stores the graph if it fits. Most graphs need a few
 * searches. One that looks alike from every vertex, such as a random regular graph, can need up to
 * one for each. */
weir_status find_diameter(struct edge_source *source, struct diameter *diameter);

static inline void diameter_free(struct diameter *diameter)
{
    VEC_FREE(&diameter->path);
}
