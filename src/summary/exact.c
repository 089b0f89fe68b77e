/* Every edge, for comparison and for what no small summary can answer. Deletions gather, and are
 * taken off in one sweep, each from the oldest copy. */
#include "summary/exact.h"

#include <stdio.h>

#include "graph/edge_bag.h"

struct exact {
    edge_list deletions;
    size_t unmatched; /* deletions left by the last sweep */
    bool changed;
};

const edge_list *exact_deletions(const struct summary *self)
{
    return &((const struct exact *)self->state)->deletions;
}

static void stop(struct summary *self)
{
    mem_free(exact_deletions(self)->at);
}

/* Keeps the edges that find no deletion left to pair with, or the deletions that are left. */
static void sweep(edge_list *edges, const struct edge_bag *deleted)
{
    size_t count = 0;
    EACH (edge, edges) {
        struct bag_entry *entry = bag_find(deleted, *edge);
        const bool owed = entry && entry->scratch < (uint64_t)-entry->copies;
        if (owed) entry->scratch++;
        if (owed == is_deletion(*edge)) edges->at[count++] = *edge;
    }
    edges->count = count;
}

static weir_status settle(struct summary *self)
{
    struct exact *exact = self->state;
    OWNED(bag_free) struct edge_bag deleted = { 0 };
    if (!exact->changed || !exact->deletions.count) return WEIR_OK;
    TRY(bag_update_all(self->env, &deleted, &exact->deletions));
    sweep(&self->kept, &deleted);
    sweep(&exact->deletions, &deleted);
    exact->unmatched = exact->deletions.count;
    exact->changed = false;
    return WEIR_OK;
}

static weir_status update(struct summary *self, const struct edge *updates, size_t count)
{
    struct exact *exact = self->state;
    for (size_t i = 0; i < count; i++) {
        const bool deletes = is_deletion(updates[i]);
        TRY(VEC_PUSH(self->env, deletes ? &exact->deletions : &self->kept, updates[i]));
        TELL(self->observer, deletes ? "removed" : "kept",
             deletes ? "one copy goes" : "it stores every edge");
    }
    exact->changed |= count > 0;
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
                                 .tree_factor = 1,
                                 .samples = UINT32_MAX };
    snprintf(promise->bound, sizeof promise->bound, "every edge");
}

static size_t bytes(const struct summary *self)
{
    return exact_deletions(self)->count * sizeof(struct edge);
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
    .stop = stop,
    .update = update,
    .promise = promise,
    .bytes = bytes,
    .settle = settle,
    .merge = merge,
    .save = save,
    .load = load,
};
