/* Three reasons why no light cut needs to separate two groups, from Padberg and Rinaldi (1990) and
 * Nagamochi, Ono and Ibaraki (1994). Each costs about one read of the graph. */
#include "graph/contraction.h"

static bool present(const struct contraction *c, uint32_t group)
{
    return c->groups[group].first != NO_VERTEX;
}

/* An edge as heavy as the bound is in no light cut. And a group with half its weight on one edge
 * can follow that edge across any cut at no cost, provided that its partner stays put. */
static void merge_heavy_edges(struct contraction *c, double bound)
{
    double *paired = c->pull;
    for (uint32_t g = 0; g < c->count; g++) {
        const struct group *group = &c->groups[g];
        if (!present(c, g) || !present(c, group->partner)) continue;
        if (group->heaviest >= bound) {
            sets_unite(&c->merges, g, group->partner);
        } else if (2 * group->heaviest >= group->degree &&
                   paired[g] + paired[group->partner] == 0) {
            paired[g] = paired[group->partner] = 1;
            sets_unite(&c->merges, g, group->partner);
        }
    }
    for (uint32_t g = 0; g < c->count; g++) paired[g] = 0;
}

/* A set that grows by taking in the groups that it is tied to firmly. */
struct growth {
    double *tie;       /* the weight from the set to each group */
    uint8_t *failures; /* tests that each group has failed in this round, or TAKEN */
    id_list near;      /* the groups with a tie, in the order of testing */
};

enum { CHANCES = 2, TAKEN = CHANCES + 1 };

static void take_in(const struct contraction *c, struct growth *growth, uint32_t group)
{
    growth->failures[group] = TAKEN;
    EACH (arc, &c->row) {
        if (growth->tie[arc->v] == 0) growth->near.at[growth->near.count++] = arc->v;
        growth->tie[arc->v] += arc->weight;
    }
}

/* The direct tie and the paths of two edges are disjoint, so any cut between pays for them all. */
static void grow_from(struct contraction *c, struct growth *growth, uint32_t seed, double bound)
{
    size_t patience = 2; /* each success earns a failure, which keeps the round linear */
    contraction_gather(c, seed);
    take_in(c, growth, seed);
    for (size_t i = 0; i < growth->near.count && patience; i++) {
        const uint32_t group = growth->near.at[i];
        if (growth->failures[group] >= CHANCES) continue;
        if (check_interrupt(c->env) != WEIR_OK) break;
        double paths = growth->tie[group];
        contraction_gather(c, group);
        EACH (arc, &c->row)
            if (growth->failures[arc->v] != TAKEN) paths += MIN(arc->weight, growth->tie[arc->v]);
        if (paths >= bound) {
            sets_unite(&c->merges, seed, group);
            take_in(c, growth, group);
            patience++;
        } else {
            growth->failures[group]++;
            patience--;
        }
    }
    EACH (group, &growth->near) growth->tie[*group] = 0;
    growth->near.count = 0;
}

static weir_status merge_by_common_neighbours(struct contraction *c, double bound)
{
    SCOPED(double *, tie);
    SCOPED(uint8_t *, failures);
    SCOPED(uint32_t *, near);
    TRY(ALLOC(c->env, tie, c->count));
    TRY(ALLOC(c->env, failures, c->count));
    TRY(ALLOC(c->env, near, c->count));
    struct growth growth = { tie, failures, { near, 0, c->count } };
    uint32_t heaviest = 0;
    for (uint32_t g = 0; g < c->count; g++)
        if (present(c, g) &&
            (!present(c, heaviest) || c->groups[g].degree > c->groups[heaviest].degree))
            heaviest = g;
    grow_from(c, &growth, heaviest, bound);
    /* Other seeds are worth a try only once they have far more weight than a test asks for. */
    for (uint32_t g = 0; g < c->count && check_interrupt(c->env) == WEIR_OK; g++)
        if (present(c, g) && failures[g] != TAKEN && c->groups[g].degree > 2 * bound)
            grow_from(c, &growth, g, bound);
    return check_interrupt(c->env);
}

/* Visit next the group most tied to those visited. When x is visited and that brings y's tie to
 * the bound, no lighter cut separates x from y. Ties above the bound need no order. */
static weir_status merge_by_adjacency_order(struct contraction *c, double bound)
{
    OWNED(heap_free) struct heap heap = { 0 };
    SCOPED(double *, tie); /* INFINITY once visited */
    TRY(ALLOC(c->env, tie, c->count));
    TRY(heap_reserve(c->env, &heap, c->count));
    for (uint32_t root = 0; root < c->count; root++) {
        if (present(c, root) && tie[root] == 0) heap_raise(&heap, root, 0);
        while (heap.entries.count) {
            const uint32_t x = heap_pop(&heap).vertex;
            TRY(check_interrupt(c->env));
            tie[x] = INFINITY;
            contraction_gather(c, x);
            EACH (arc, &c->row) {
                if (tie[arc->v] >= bound) continue;
                tie[arc->v] += arc->weight;
                if (tie[arc->v] >= bound) sets_unite(&c->merges, x, arc->v);
                heap_raise(&heap, arc->v, MIN(tie[arc->v], bound));
            }
        }
    }
    return WEIR_OK;
}

weir_status contraction_merge(struct contraction *c, double bound)
{
    bound *= 1 - c->rounding;
    TRY(sets_reset(c->env, &c->merges, c->count));

    TRY(merge_by_common_neighbours(c, bound));
    merge_heavy_edges(c, bound);
    if (c->count - c->merges.sets < c->alive / 3 + 1) TRY(merge_by_adjacency_order(c, bound));
    return contraction_regroup(c);
}
