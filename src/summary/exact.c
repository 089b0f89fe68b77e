/* Every edge, for comparison and for what no small summary can answer.
 *
 *     for each insertion:  keep the edge
 *     for each deletion:   take away the oldest copy of the edge
 *
 * Finding a copy at once would need a hash table of all the edges. So deletions gather, and are
 * taken off in one sweep, which needs a table of the deletions alone.
 *
 * The latest edges wait in `kept`. Whenever that is full they are packed, to about a third. */
#include "summary/exact.h"

#include <stdio.h>

#include "graph/stock.h"
#include "summary/exhibit/pseudocode.h"

enum { UNPACKED = 4096, AHEAD = 16 };

struct exact {
    struct packed_edges packed; /* the edges before those of `kept` */
    edge_list deletions;
    size_t unmatched; /* deletions left by the last sweep */
    bool changed;
};

const edge_list *exact_deletions(const struct summary *self)
{
    return &((const struct exact *)self->state)->deletions;
}

static const struct packed_edges *packed_of(const struct summary *self)
{
    return &((const struct exact *)self->state)->packed;
}

size_t exact_edge_count(const struct summary *self)
{
    return packed_of(self)->count + self->kept.count;
}

void exact_source(const struct summary *self, struct edge_source *source)
{
    source_of_packed(source, self->env, self->vertices, packed_of(self), &self->kept);
}

weir_status exact_visit(const struct summary *self, edge_visitor visit, void *context)
{
    TRY(packed_read(self->env, packed_of(self), visit, context));
    return self->kept.count ? visit(context, self->kept.at, self->kept.count) : WEIR_OK;
}

static weir_status put_batch(void *context, const struct edge *edges, size_t count)
{
    struct encoder *out = context;
    for (size_t i = 0; i < count; i++) put_edge(out, edges[i]);
    return out->status;
}

void exact_put_edges(const struct summary *self, struct encoder *out)
{
    put_u64(out, exact_edge_count(self));
    if (out->status == WEIR_OK) out->status = exact_visit(self, put_batch, out);
}

static void blocks(const struct summary *self, struct inventory *inventory)
{
    inventory_add(inventory, packed_of(self)->words.at);
    inventory_add(inventory, exact_deletions(self)->at);
}

static weir_status pack(struct summary *self)
{
    struct exact *exact = self->state;
    TRY(packed_append(self->env, &exact->packed, self->kept.at, self->kept.count));
    self->kept.count = 0;
    return WEIR_OK;
}

static inline weir_status keep(struct summary *self, struct edge edge)
{
    if (self->kept.count == UNPACKED) TRY(pack(self));
    return summary_keep(self, edge);
}

/* Takes from the stock one copy of each edge in turn, and keeps the edges for which that succeeds,
 * or those for which it fails. */
static void take_each(struct stock *stock, edge_list *edges, bool keeps_taken)
{
    size_t count = 0;

    for (size_t i = 0; i < edges->count; i++) {
        if (i + AHEAD < edges->count) stock_prefetch(stock, edges->at[i + AHEAD]);
        if (stock_take(stock, edges->at[i]) == keeps_taken) edges->at[count++] = edges->at[i];
    }
    edges->count = count;
}

static void remove_deleted(void *deleted, edge_list *edges)
{
    take_each(deleted, edges, false);
}

static weir_status settle(struct summary *self)
{
    struct exact *exact = self->state;
    edge_list *deletions = &exact->deletions;
    OWNED(stock_free) struct stock deleted = { self->env };
    if (!exact->changed || !deletions->count) return WEIR_OK;

    for (size_t i = 0; i < deletions->count; i++) {
        TRY(check_interrupt(self->env));
        if (i + AHEAD < deletions->count) stock_prefetch(&deleted, deletions->at[i + AHEAD]);
        TRY(stock_update(&deleted, opposite(deletions->at[i])));
    }

    TRY(packed_sift(self->env, &exact->packed, remove_deleted, &deleted));
    remove_deleted(&deleted, &self->kept);

    /* What is still in stock has found no copy. */
    take_each(&deleted, deletions, true);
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
            TRY(keep(self, updates[i]));
            TELL(self->observer, "kept", "it stores every edge");
        }
    }
    exact->changed |= count > 0;

    /* A sweep reads every edge, so it waits until the new deletions can pay for that. */
    const size_t worth_a_sweep = exact_edge_count(self) / 4 + 2 * exact->unmatched + 4096;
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

struct merging {
    struct summary *self;
    const uint32_t *rename;
};

static weir_status keep_renamed(void *context, const struct edge *edges, size_t count)
{
    const struct merging *merging = context;
    const uint32_t *rename = merging->rename;

    for (const struct edge *edge = edges; edge < edges + count; edge++)
        TRY(keep(merging->self, (struct edge){ rename[edge->u], rename[edge->v], edge->weight }));
    return WEIR_OK;
}

static weir_status merge(struct summary *self, const struct summary *other, const uint32_t *rename)
{
    struct exact *exact = self->state;
    exact->changed = true;

    TRY(edges_append_renamed(self->env, &exact->deletions, exact_deletions(other), rename));
    return exact_visit(other, keep_renamed, &(struct merging){ self, rename });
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
    if (self->kept.count <= UNPACKED) return WEIR_OK;

    TRY(pack(self));
    VEC_FREE(&self->kept);
    return WEIR_OK;
}

static weir_status append_batch(void *context, const struct edge *edges, size_t count)
{
    edge_list *list = context;
    memcpy(list->at + list->count, edges, count * sizeof *edges);
    list->count += count;
    return WEIR_OK;
}

static weir_status unpack(struct summary *self, enum need need, edge_list *edges)
{
    (void)need;
    TRY(VEC_RESERVE(self->env, edges, edges->count + exact_edge_count(self)));
    return exact_visit(self, append_batch, edges);
}

static bool kept_serves(const struct summary *self, enum need need)
{
    (void)need;
    return !packed_of(self)->count;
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
    .recover = unpack,
    .kept_serves = kept_serves,
    .merge = merge,
    .save = save,
    .load = load,
};
