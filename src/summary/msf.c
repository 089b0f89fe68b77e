/* The minimum spanning forest in one pass.
 *
 *     for each edge:  add it, and if that closes a cycle, drop the cycle's heaviest edge
 *
 * Dropping can wait. Edges gather until there are about 2n, and Kruskal's method then cuts them
 * back to a forest. Of equal weights the older edge wins, so the timing changes nothing. */
#include <stdio.h>

#include "summary/exhibit/figures.h"
#include "summary/exhibit/pseudocode.h"

struct msf {
    size_t settled; /* the first edges of `kept` are a forest, lightest first */
    struct union_find sets;
    struct edge dropped; /* the last one */
};

static void blocks(const struct summary *self, struct inventory *inventory)
{
    const struct msf *msf = self->state;
    inventory_add(inventory, msf->sets.link.at);
}

/* Kruskal's method, in place. */
static weir_status settle(struct summary *self)
{
    struct msf *msf = self->state;
    if (msf->settled == self->kept.count) return WEIR_OK;

    TRY(edges_sort_by_weight(self->env, &self->kept));
    TRY(sets_reset(self->env, &msf->sets, self->vertices));

    size_t count = 0;
    EACH (edge, &self->kept) {
        if (sets_unite(&msf->sets, edge->u, edge->v))
            self->kept.at[count++] = *edge;
        else
            msf->dropped = *edge;
    }

    assert(count <= forest_edge_bound(self));
    self->kept.count = count;
    msf->settled = count;
    return WEIR_OK;
}

/* Settles before and after the edge, to see what it alone does. */
static weir_status take_aloud(struct summary *self, struct edge edge)
{
    const struct msf *msf = self->state;

    TRY(settle(self));
    const size_t before = self->kept.count;
    TRY(summary_keep(self, edge));
    TRY(settle(self));

    const struct edge dropped = msf->dropped;
    if (self->kept.count > before)
        tell(self->observer, "kept", "%s and %s were not connected", NAME(self, edge.u),
             NAME(self, edge.v));
    else if (dropped.weight == edge.weight)
        tell(self->observer, "dropped", "it closes a cycle on which no edge is heavier than its %s",
             ROUNDED(edge.weight));
    else
        tell(self->observer, "swapped",
             "it closes a cycle, whose heaviest edge %s-%s (%s) makes way", NAME(self, dropped.u),
             NAME(self, dropped.v), ROUNDED(dropped.weight));
    return WEIR_OK;
}

static weir_status update(struct summary *self, const struct edge *updates, size_t count)
{
    const size_t most_waiting = 2 * (size_t)self->vertices + 4096;

    for (size_t i = 0; i < count; i++) {
        if (self->observer) {
            TRY(take_aloud(self, updates[i]));
            continue;
        }

        if (self->kept.count > most_waiting) TRY(settle(self));
        TRY(summary_keep(self, updates[i]));
    }
    return WEIR_OK;
}

static void promise(const struct summary *self, struct promise *promise)
{
    promise->components = true;
    promise->tree_factor = 1;
    promise->edge_bound = forest_edge_bound(self);
    snprintf(promise->bound, sizeof promise->bound, "n-1");
}

const struct algorithm msf_algorithm = {
    .name = "msf",
    .help =
        "Drops the heaviest edge of every cycle. Answers mst exactly, in memory that grows with "
        "the vertices alone.",
    .state_size = sizeof(struct msf),
    .blocks = blocks,
    .update = update,
    .promise = promise,
    .pseudocode = msf_code,
    .inspect = exhibit_kruskal,
    .settle = settle,
    .merge = merge_by_feeding,
    .merge_stored = merge_stored_by_feeding,
    .load = load_by_feeding,
};
