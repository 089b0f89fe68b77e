#include "stream/generate/shapes.h"

#include "base/random.h"

/* A Feistel network, walked until it lands below `size`. */
static uint64_t permute(uint64_t index, uint64_t size, uint64_t key)
{
    const unsigned half = (65 - (unsigned)__builtin_clzll(size | 8)) / 2;
    const uint64_t mask = (UINT64_C(1) << half) - 1;

    do {
        for (uint64_t round = 0; round < 4; round++) {
            const uint64_t left = index >> half, right = index & mask;
            const uint64_t noise = mix(key + round * GOLDEN_GAMMA + right) & mask;
            index = right << half | (left ^ noise);
        }
    } while (index >= size);
    return index;
}

static struct edge unit_edge(uint64_t u, uint64_t v)
{
    return (struct edge){ (uint32_t)u, (uint32_t)v, 1 };
}

/* Pairs in the order 0-1, 0-2, 1-2, 0-3 ..., moved up by `offset`. */
static struct edge pair_at(uint64_t index, uint64_t offset)
{
    uint64_t v = (uint64_t)sqrt(2 * (double)index) + 2;
    while (pairs_of(v) > index) v--;

    return unit_edge(index - pairs_of(v) + offset, v + offset);
}

/* Bridges take the borders between blocks in turn, and repeat no pair until a border has all. */
static struct edge bridge_edge(const struct plan *plan, uint64_t bridge)
{
    const uint64_t size = plan->size, pairs = size * size;
    const uint64_t block = bridge % (plan->blocks - 1);
    const uint64_t turn = bridge / (plan->blocks - 1) % pairs;

    const uint64_t ends =
        plan->kind == BARBELL ? turn : permute(turn, pairs, mix(plan->seed + block));
    const uint64_t border = (block + 1) * size;
    return unit_edge(border - 1 - ends % size, border + (ends + ends / size) % size);
}

static struct edge inner_edge(const struct plan *plan, uint64_t index)
{
    const uint64_t per_block = pairs_of(plan->size), last_block = plan->blocks - 1;
    uint64_t pair = index;

    if (plan->kind >= GNM)
        pair = plan->repeats ? mix_pair(plan->seed, index) % inner_pairs(plan)
                             : permute(index, inner_pairs(plan), plan->seed);

    const uint64_t block = per_block ? MIN(pair / per_block, last_block) : last_block;
    return pair_at(pair - block * per_block, block * plan->size);
}

/* Quadrants with the Graph 500 shares: 57%, 19%, 19% and 5%. */
static struct edge rmat_edge(const struct plan *plan, uint64_t index)
{
    struct random random = { mix_pair(plan->seed, index) };

    for (;;) {
        uint32_t u = 0, v = 0;
        for (uint64_t span = 1; span < plan->n; span *= 2) {
            const uint64_t quadrant = random_below(&random, 100);
            u = 2 * u + (quadrant >= 76);
            v = 2 * v + ((quadrant >= 57 && quadrant < 76) || quadrant >= 95);
        }
        if (u != v && MAX(u, v) < plan->n) return unit_edge(MIN(u, v), MAX(u, v));
    }
}

/* First all the edges along the rows, and then those between them. */
static struct edge grid_edge(const struct plan *plan, uint64_t index)
{
    const uint64_t along = plan->n - grid_rows(plan);
    if (index >= along) return unit_edge(index - along, index - along + plan->columns);

    const uint64_t u = index + index / (plan->columns - 1);
    return unit_edge(u, u + 1);
}

/* The pentagon, the spokes, and the star. */
static struct edge petersen_edge(uint64_t index)
{
    if (index < 5) return unit_edge(index, (index + 1) % 5);
    if (index < 10) return unit_edge(index - 5, index);
    return unit_edge(index - 5, 5 + (index + 2) % 5);
}

static struct edge ends_at(const struct plan *plan, uint64_t index)
{
    switch (plan->kind) {
    case PATH:
    case CYCLE: return unit_edge(index, (index + 1) % plan->n);
    case STAR: return unit_edge(0, index + 1);
    case GRID: return grid_edge(plan, index);
    case PETERSEN: return petersen_edge(index);
    case RMAT: return rmat_edge(plan, index);
    case COMPLETE:
    case BARBELL:
    case GNM:
    case PLANTED: break;
    }
    return index < plan->inner ? inner_edge(plan, index) : bridge_edge(plan, index - plan->inner);
}

static double weight_at(const struct plan *plan, uint64_t index)
{
    const double low = plan->weights.low, high = plan->weights.high;
    if (low == high) return low;

    const double share = unit_interval(mix_pair(~plan->seed, index));
    if (plan->whole_weights) return fmin(low + floor(share * (high - low + 1)), high);
    return low + share * (high - low);
}

struct edge planned_edge(const struct plan *plan, uint64_t index)
{
    struct edge edge = ends_at(plan, index);
    edge.weight = weight_at(plan, index);
    return edge;
}

struct edge shuffled_edge(const struct plan *plan, uint64_t index)
{
    return planned_edge(plan, permute(index, plan->edges, mix(plan->seed + 1)));
}

struct edge churn_update(const struct plan *plan, uint64_t index)
{
    assert(pairs_of(plan->n) > 0);
    const bool inserts = index < plan->churn;
    const uint64_t extra =
        inserts ? index : permute(index - plan->churn, plan->churn, plan->seed + 2);

    struct edge edge = pair_at(mix_pair(plan->seed + 3, extra) % pairs_of(plan->n), 0);
    edge.weight = weight_at(plan, plan->edges + extra);
    return inserts ? edge : opposite(edge);
}
