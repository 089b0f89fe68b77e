/* A certificate of k-edge-connectivity (Nagamochi, Ibaraki 1992).
 *
 *     for each edge u-v:  give it to the first of k forests in which u and v are apart
 *
 * A dropped edge has k edge-disjoint paths between its ends, so every cut keeps all its edges or at
 * least k. What is connected in one forest is connected in those before it, so the first can be
 * found by halving. */
#include <stdio.h>

#include "summary/exhibit/figures.h"
#include "summary/exhibit/pseudocode.h"

enum { K };

static const struct option options[] = {
    [K] = { "k", OPTION_WHOLE, "2", "the number of forests", NULL, 1, 1e9 }, { 0 }
};

typedef VEC(struct union_find) forest_list;

static void blocks(const struct summary *self, struct inventory *inventory)
{
    const forest_list *forests = self->state;

    EACH (forest, forests) inventory_add(inventory, forest->link.at);
    inventory_add(inventory, forests->at);
}

/* A forest grows only when an edge needs it to, so the later ones often stay small. */
static bool connected_in(struct union_find *forest, struct edge edge)
{
    return MAX(edge.u, edge.v) < forest->link.count &&
           sets_find(forest, edge.u) == sets_find(forest, edge.v);
}

/* The number of forests so far, if all of them connect the ends. */
static size_t first_apart(const forest_list *forests, struct edge edge)
{
    /* Most edges of a long stream are dropped, so ask the last forest first. */
    if (!forests->count || connected_in(&forests->at[forests->count - 1], edge))
        return forests->count;

    size_t low = 0;
    size_t high = forests->count - 1;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (connected_in(&forests->at[middle], edge))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static weir_status give_to_forest(struct summary *self, struct edge edge, size_t index)
{
    forest_list *forests = self->state;

    TRY(VEC_EXTEND(self->env, forests, index + 1));
    struct union_find *forest = &forests->at[index];
    TRY(sets_grow(self->env, forest, MAX(edge.u, edge.v) + 1));

    assert(sets_peek(forest, edge.u) != sets_peek(forest, edge.v));
    sets_unite(forest, edge.u, edge.v);
    return summary_keep(self, edge);
}

static weir_status update(struct summary *self, const struct edge *updates, size_t count)
{
    const forest_list *forests = self->state;
    const size_t k = (size_t)summary_option(self, K);

    for (size_t i = 0; i < count; i++) {
        const struct edge edge = updates[i];
        TRY(check_interrupt(self->env));

        const size_t first = first_apart(forests, edge);
        if (first == k) {
            TELL(self->observer, "dropped",
                 "every forest connects %s and %s already, so they have %s edge-disjoint path%s",
                 NAME(self, edge.u), NAME(self, edge.v), COUNT(k), PLURAL(k));
            continue;
        }

        TRY(give_to_forest(self, edge, first));
        TELL(self->observer, "kept", "forest %zu takes it, the first in which %s and %s are apart",
             first + 1, NAME(self, edge.u), NAME(self, edge.v));
    }
    return WEIR_OK;
}

static void promise(const struct summary *self, struct promise *promise)
{
    const uint32_t k = (uint32_t)summary_option(self, K);

    promise->components = true;
    promise->small_cuts = k;
    promise->forests = k;
    promise->edge_bound = (double)k * forest_edge_bound(self);

    snprintf(promise->bound, sizeof promise->bound, "k(n-1)");
    snprintf(promise->terms, sizeof promise->terms, "k=%u", k);
}

static weir_status inspect(struct summary *self, const struct focus *focus, struct exhibit *exhibit)
{
    const forest_list *forests = self->state;
    TRY(exhibit_forests(self, focus, exhibit));

    for (size_t i = 0; i < MIN(forests->count, focus->columns); i++) {
        char title[48];
        snprintf(title, sizeof title, "Union-find of forest %zu", i + 1);
        TRY(exhibit_trees(self, &forests->at[i], title, focus, exhibit));
    }
    return WEIR_OK;
}

const struct algorithm kforest_algorithm = {
    .name = "kforest",
    .help = "Keeps k edge-disjoint forests. Answers kconnected up to k, and mincut when that is "
            "below k and all weights are 1, exactly, with at most k(n-1) edges.",
    .options = options,
    .state_size = sizeof(forest_list),
    .blocks = blocks,
    .update = update,
    .promise = promise,
    .pseudocode = kforest_code,
    .inspect = inspect,
    .merge = merge_by_feeding,
    .merge_stored = merge_stored_by_feeding,
    .load = load_by_feeding,
};
