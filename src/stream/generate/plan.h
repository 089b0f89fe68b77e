/* What a generator's options come to.
 *
 * Every kind can compute its i-th edge alone, and a keyed permutation shuffles the indexes, so a
 * stream takes no memory unless it has to be sorted. plan.c reads the options, shapes.c computes
 * the edges, and generate.c puts them in order and sends them. */
#pragma once

#include "stream/generate.h"
#include "stream/range.h"

/* In the order of GENERATOR_KINDS. Those from GNM on are drawn at random. */
enum graph_kind { PATH, CYCLE, STAR, COMPLETE, GRID, PETERSEN, BARBELL, GNM, PLANTED, RMAT };
/* In the order of the choices of order=. Those from SORTED on are sorted in memory. */
enum edge_order { NATURAL, RANDOM, SORTED, ARRIVAL };

struct plan {
    enum graph_kind kind;
    enum edge_order order;
    uint64_t seed, n;
    uint64_t edges; /* that stay */
    uint64_t churn; /* edges that come and go */

    uint64_t columns; /* of a grid */

    /* The other kinds but rmat have blocks of `size` vertices, of which the last takes the rest.
     * The first `inner` edges lie inside blocks, and the others are bridges. */
    uint64_t blocks, size, inner;
    bool repeats;

    struct range weights;
    bool whole_weights;

    enum time_kind time_kind;
    struct range times;
};

/* Fails on options that do not fit the kind or one another. `stream_kind` is that of the times so
 * far. */
weir_status plan_make(struct env *env, const char *kind, const struct options *options,
                      uint64_t seed, enum time_kind stream_kind, struct plan *plan);

static inline uint64_t pairs_of(uint64_t n)
{
    return n * (n - 1) / 2;
}

/* How many pairs of vertices lie inside blocks. */
static inline uint64_t inner_pairs(const struct plan *plan)
{
    const uint64_t last_size = plan->n - (plan->blocks - 1) * plan->size;
    return (plan->blocks - 1) * pairs_of(plan->size) + pairs_of(last_size);
}

static inline uint64_t grid_rows(const struct plan *plan)
{
    return (plan->n + plan->columns - 1) / plan->columns;
}
