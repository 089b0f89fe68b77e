/* Connectivity under deletions (Ahn, Guha, McGregor 2012). bank.h has the sketches, and boruvka.c
 * the way from them to a spanning forest.
 *
 * With k sets of columns, each forest is subtracted before the next is recovered, which gives the
 * certificate of kforest.c. For bipartiteness a second bank sketches the double cover, where each
 * edge u-v becomes u-v' and u'-v: only an odd cycle leads from v to v'. */
#include <stdio.h>

#include "summary/sketch/bank.h"

enum { K, BIPARTITE, LISTS, N, ROUNDS };

static const struct option options[] = {
    [K] = { "k", OPTION_WHOLE, "1", "the forests to recover, for kconnected and small cuts", NULL,
            1, 10000 },
    [BIPARTITE] = { "bipartite", OPTION_SWITCH, "off", "also sketch the double cover" },
    BANK_OPTIONS(LISTS, N, ROUNDS),
    { 0 }
};

struct sketch {
    struct keys keys;
    struct bank graph, cover;
    edge_list doubled;
};

static weir_status start(struct summary *self)
{
    struct sketch *sketch = self->state;
    sketch->cover.cover = true;
    TRY(bank_start(&sketch->graph, self, LISTS, (uint32_t)summary_option(self, K), 0));
    return bank_start(&sketch->cover, self, LISTS, 1, 1);
}

static void stop(struct summary *self)
{
    struct sketch *sketch = self->state;
    keys_free(&sketch->keys);
    bank_free(&sketch->graph);
    bank_free(&sketch->cover);
    mem_free(sketch->doubled.at);
}

static weir_status update(struct summary *self, const struct edge *updates, size_t count)
{
    struct sketch *sketch = self->state;
    const bool covers = option_on(&self->options, BIPARTITE);
    TRY(keys_grow(&sketch->keys, self));
    for (uint32_t x = (uint32_t)sketch->graph.nodes.count; x < self->vertices; x++) {
        TRY(bank_add_node(&sketch->graph, x, sketch->keys.of.at[x]));
        for (int side = 0; covers && side < 2; side++)
            TRY(bank_add_node(&sketch->cover, x, sketch->keys.of.at[x]));
    }
    TRY(bank_update(&sketch->graph, updates, count));
    for (size_t i = 0; self->observer && i < count; i++)
        bank_narrate(&sketch->graph, updates[i], "");
    if (!covers) return WEIR_OK;
    TRY(VEC_RESERVE(self->env, &sketch->doubled, 2 * count));
    for (uint32_t side = 0; side < 2; side++)
        for (size_t i = 0; i < count; i++)
            sketch->doubled.at[2 * i + side] =
                (struct edge){ 2 * updates[i].u + side, 2 * updates[i].v + !side,
                               updates[i].weight };
    return bank_update(&sketch->cover, sketch->doubled.at, 2 * count);
}

static weir_status recover(struct summary *self, enum need need, edge_list *edges)
{
    const struct sketch *sketch = self->state;
    if (need != NEED_PARITY)
        return bank_recover(&sketch->graph,
                            need == NEED_ALL ? (uint32_t)summary_option(self, K) : 1, edges);
    TELL(self->observer, "cover",
         "in the double cover each edge u-v becomes u-v' and u'-v; an odd cycle would join some v "
         "to v'");
    TRY(bank_recover(&sketch->cover, 1, edges));
    EACH (edge, edges) *edge = (struct edge){ edge->u / 2, edge->v / 2, 1 };
    return WEIR_OK;
}

static void promise(const struct summary *self, struct promise *promise)
{
    promise->trust = WEIR_WHP;
    promise->components = promise->weightless = true;
    promise->parity = option_on(&self->options, BIPARTITE);
    promise->small_cuts = promise->forests = (uint32_t)summary_option(self, K);
    snprintf(promise->bound, sizeof promise->bound, "O(k n log² n) cells");
    if (promise->small_cuts > 1)
        snprintf(promise->terms, sizeof promise->terms, "k=%u", promise->small_cuts);
}

static size_t bytes(const struct summary *self)
{
    const struct sketch *sketch = self->state;
    return bank_bytes(&sketch->graph) + bank_bytes(&sketch->cover) + keys_bytes(&sketch->keys);
}

static weir_status merge(struct summary *self, const struct summary *other, const uint32_t *rename)
{
    struct sketch *sketch = self->state;
    const struct sketch *theirs = other->state;
    SCOPED(uint32_t *, node_of);
    if (!keys_agree(&sketch->keys, &theirs->keys, rename) &&
        (bank_has_cells(&theirs->graph) || bank_has_cells(&theirs->cover)))
        return MERGE_NEEDS_REPLAY;
    TRY(bank_merge(&sketch->graph, &theirs->graph, rename));
    TRY(ALLOC(self->env, node_of, theirs->cover.nodes.count));
    for (uint32_t x = 0; x < theirs->cover.nodes.count; x++) node_of[x] = 2 * rename[x / 2] + x % 2;
    return bank_merge(&sketch->cover, &theirs->cover, node_of);
}

static void save(const struct summary *self, struct encoder *out)
{
    const struct sketch *sketch = self->state;
    bank_save(&sketch->graph, out);
    bank_save(&sketch->cover, out);
}

static weir_status load(struct summary *self, struct decoder *in)
{
    struct sketch *sketch = self->state;
    TRY(bank_load(&sketch->graph, in));
    return bank_load(&sketch->cover, in);
}

const struct algorithm sketch_algorithm = {
    .name = "sketch",
    .help = "Keeps a linear sketch of each vertex's edges, which deletions can undo. Answers "
            "components, component and connected; with k=, kconnected and small cuts; and with "
            "bipartite=on, bipartite.",
    .options = options,
    .follows_deletions = true,
    .linear = true,
    .seeded = true,
    .state_size = sizeof(struct sketch),
    .start = start,
    .stop = stop,
    .update = update,
    .promise = promise,
    .bytes = bytes,
    .recover = recover,
    .merge = merge,
    .save = save,
    .load = load,
};
