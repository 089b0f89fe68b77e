/* Every edge, for comparison and for what no small summary can answer.
 *
 *     for each insertion:  keep the edge
 *     for each deletion:   take away the oldest copy of the edge
 *
 * Finding a copy at once would need a hash table of all the edges. So deletions gather, and are
 * taken off in one sweep, which needs a table of the deletions alone. */
#include "summary/exact.h"

#include <stdio.h>

#include "graph/edge_bag.h"
#include "summary/exhibit/pseudocode.h"

struct exact {
    edge_list deletions;
    size_t unmatched; /* deletions left by the last sweep */
    bool changed;
};

const edge_list *exact_deletions(const struct summary *self)
{
    return &((const struct exact *)self->state)->deletions;
}

static void blocks(const struct summary *self, struct inventory *inventory)
{
    inventory_add(inventory, exact_deletions(self)->at);
}

/* An entry's `scratch` counts the deletions that have been paired with a copy. */
static void remove_deleted(edge_list *edges, const struct edge_bag *deleted)
{
    size_t count = 0;

    EACH (edge, edges) {
        struct bag_entry *entry = bag_find(deleted, *edge);
        if (entry && entry->scratch < (uint64_t)-entry->copies)
            entry->scratch++;
        else
            edges->at[count++] = *edge;
    }
    edges->count = count;
}

/* Goes on with the count that remove_deleted began, to leave the deletions that found no copy. */
static void leave_unmatched(edge_list *deletions, const struct edge_bag *deleted)
{
    size_t count = 0;

    EACH (deletion, deletions) {
        struct bag_entry *entry = bag_find(deleted, *deletion);
        assert(entry);
        if (entry->scratch == (uint64_t)-entry->copies) continue;

        entry->scratch++;
        deletions->at[count++] = *deletion;
    }
    deletions->count = count;
}

static weir_status settle(struct summary *self)
{
    struct exact *exact = self->state;
    OWNED(bag_free) struct edge_bag deleted = { 0 };
    if (!exact->changed || !exact->deletions.count) return WEIR_OK;

    TRY(bag_update_all(self->env, &deleted, &exact->deletions));
    remove_deleted(&self->kept, &deleted);
    leave_unmatched(&exact->deletions, &deleted);

    exact->unmatched = exact->deletions.count;
    exact->changed = false;
    return WEIR_OK;
}

static weir_status update(struct summary *self, const struct edge *updates, size_t count)
{
    struct exact *exact = self->state;

    for (size_t i = 0; i < count; i++) {
        if (is_deletion(updates[i])) {
            TRY(VEC_PUSH(self->env, &exact->deletions, updates[i]));
            TELL(self->observer, "removed", "one copy goes");
        } else {
            TRY(summary_keep(self, updates[i]));
            TELL(self->observer, "kept", "it stores every edge");
        }
    }
    exact->changed |= count > 0;

    /* A sweep reads every edge, so it waits until the new deletions can pay for that. */
    const size_t worth_a_sweep = self->kept.count / 4 + 2 * exact->unmatched + 4096;
    return exact->deletions.count > worth_a_sweep ? settle(self) : WEIR_OK;
}

static void promise(const struct summary *self, struct promise *promise)
{
    (void)self;

    *promise = (struct promise){ .whole = true,
                                 .components = true,
                                 .parity = true,
                                 .small_cuts = UINT32_MAX,
                                 .stretch = 1,
                                 .cuts = true,
                                 .zero_cuts = true,
                                 .tree_factor = 1,
                                 .samples = UINT32_MAX,
                                 .origin = "stored" };
    snprintf(promise->bound, sizeof promise->bound, "every edge");
}

static weir_status merge(struct summary *self, const struct summary *other, const uint32_t *rename)
{
    struct exact *exact = self->state;
    exact->changed = true;

    TRY(edges_append_renamed(self->env, &exact->deletions, exact_deletions(other), rename));
    return edges_append_renamed(self->env, &self->kept, &other->kept, rename);
}

static void save(const struct summary *self, struct encoder *out)
{
    put_u64(out, exact_deletions(self)->count);
    EACH (deletion, exact_deletions(self)) put_edge(out, opposite(*deletion));
}

static weir_status load(struct summary *self, struct decoder *in)
{
    struct exact *exact = self->state;
    exact->changed = true;

    TRY(get_edges(in, self->vertices, &exact->deletions));
    EACH (deletion, &exact->deletions) *deletion = opposite(*deletion);
    return WEIR_OK;
}

const struct algorithm exact_algorithm = {
    .name = "exact",
    .help = "Stores every edge, and answers everything exactly.",
    .follows_deletions = true,
    .stores_graph = true,
    .state_size = sizeof(struct exact),
    .blocks = blocks,
    .update = update,
    .promise = promise,
    .pseudocode = exact_code,
    .settle = settle,
    .merge = merge,
    .save = save,
    .load = load,
};
