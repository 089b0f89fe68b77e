/* Connectivity under deletions (Ahn, Guha, McGregor 2012).
 *
 *     for each update of u-v:
 *         add +1 for that pair to the sketch of one end, and -1 to the sketch of the other
 *         (for a deletion, subtract them)
 *     when asked, start with each vertex alone, and in each round:
 *         add up the sketches of each component, in which its inner edges cancel
 *         draw from the sum an edge that leaves the component, and merge along it
 *
 * bank.h has the sketches, and boruvka.c the rounds.
 *
 * With k sets of columns, each forest is subtracted before the next is recovered, which gives the
 * certificate of kforest.c. For bipartiteness a second bank sketches the double cover, where each
 * edge u-v becomes u-v' and u'-v: only an odd cycle leads from v to v'. */
#include <stdio.h>

#include "summary/exhibit/pseudocode.h"
#include "summary/sketch/bank_exhibit.h"

enum { K, BIPARTITE, LISTS, N, ROUNDS };

static const struct option options[] = {
    [K] = { "k", OPTION_WHOLE, "1", "the forests to recover, for kconnected and small cuts", NULL,
            1, 10000 },
    [BIPARTITE] = { "bipartite", OPTION_SWITCH, "off", "also sketch the double cover" },
    BANK_OPTIONS(LISTS, N, ROUNDS),
    { 0 }
};

enum { GRAPH_TAG, COVER_TAG };

struct sketch {
    struct bank_shape shape;
    struct keys keys;
    struct bank graph, cover;
    bool changed;
    unsigned sources; /* of `graph`, as last settled */
};

static weir_status start_banks(struct summary *self)
{
    struct sketch *sketch = self->state;
    const uint32_t forests = (uint32_t)summary_option(self, K);

    TRY(bank_start(&sketch->graph, self, sketch->shape, forests, GRAPH_TAG));
    return bank_start(&sketch->cover, self, sketch->shape, 1, COVER_TAG);
}

static weir_status start(struct summary *self)
{
    struct sketch *sketch = self->state;

    sketch->shape = bank_shape_for(&self->options, LISTS);
    sketch->cover.cover = true;
    return start_banks(self);
}

static void blocks(const struct summary *self, struct inventory *inventory)
{
    const struct sketch *sketch = self->state;

    keys_blocks(&sketch->keys, inventory);
    bank_blocks(&sketch->graph, inventory);
    bank_blocks(&sketch->cover, inventory);
}

static weir_status add_new_vertices(struct summary *self)
{
    struct sketch *sketch = self->state;
    const int sides = option_on(&self->options, BIPARTITE) ? 2 : 0;
    TRY(keys_grow(&sketch->keys, self));

    for (uint32_t x = (uint32_t)sketch->graph.nodes.count; x < self->vertices; x++) {
        const uint32_t key = sketch->keys.of.at[x];
        TRY(bank_add_node(&sketch->graph, x, key));
        for (int side = 0; side < sides; side++) TRY(bank_add_node(&sketch->cover, x, key));
    }
    return WEIR_OK;
}

/* Node 2x is x, and node 2x+1 is x'. */
static weir_status update_cover(struct summary *self, const struct edge *updates, size_t count)
{
    struct sketch *sketch = self->state;
    SCOPED_VEC(edge_list, doubled);
    TRY(VEC_RESERVE(self->env, &doubled, 2 * count));

    for (size_t i = 0; i < count; i++) {
        const struct edge update = updates[i];
        doubled.at[2 * i] = (struct edge){ 2 * update.u, 2 * update.v + 1, update.weight };
        doubled.at[2 * i + 1] = (struct edge){ 2 * update.u + 1, 2 * update.v, update.weight };
    }
    return bank_update(&sketch->cover, doubled.at, 2 * count);
}

static weir_status update(struct summary *self, const struct edge *updates, size_t count)
{
    struct sketch *sketch = self->state;
    sketch->changed = true;
    TRY(add_new_vertices(self));

    TRY(bank_update(&sketch->graph, updates, count));
    for (size_t i = 0; self->observer && i < count; i++)
        bank_narrate(&sketch->graph, updates[i], "");

    return option_on(&self->options, BIPARTITE) ? update_cover(self, updates, count) : WEIR_OK;
}

static weir_status settle(struct summary *self)
{
    struct sketch *sketch = self->state;

    if (sketch->changed && sketch->shape.lists) sketch->sources = bank_sources(&sketch->graph);
    sketch->changed = false;
    return WEIR_OK;
}

static weir_status recover(struct summary *self, enum need need, edge_list *edges)
{
    const struct sketch *sketch = self->state;
    if (need == NEED_COMPONENTS) return bank_recover(&sketch->graph, 1, edges);
    if (need == NEED_ALL)
        return bank_recover(&sketch->graph, (uint32_t)summary_option(self, K), edges);

    TELL(self->observer, "cover",
         "in the double cover each edge u-v becomes u-v' and u'-v; an odd cycle would join some v "
         "to v'");
    TRY(bank_recover(&sketch->cover, 1, edges));

    EACH (edge, edges) *edge = (struct edge){ edge->u / 2, edge->v / 2, 1 };
    return WEIR_OK;
}

/* Too few rounds make it fail more often, but make no answer less sure: see boruvka.c. */
static void promise(const struct summary *self, struct promise *promise)
{
    const struct sketch *sketch = self->state;
    const uint32_t k = (uint32_t)summary_option(self, K);

    promise->trust = WEIR_WHP;
    promise->components = true;
    promise->weightless = true;
    promise->parity = option_on(&self->options, BIPARTITE);
    promise->small_cuts = k;
    promise->forests = k;

    if (sketch->shape.lists) promise->origin = sources_in_words(sketch->sources);
    snprintf(promise->bound, sizeof promise->bound, "O(k n log² n) cells");
    if (k > 1) snprintf(promise->terms, sizeof promise->terms, "k=%u", k);
}

static weir_status inspect(struct summary *self, const struct focus *focus, struct exhibit *exhibit)
{
    const struct sketch *sketch = self->state;

    TRY(bank_exhibit(&sketch->graph, focus, exhibit));
    return cover_exhibit(&sketch->cover, focus, exhibit);
}

/* What renaming the vertices does to the first `nodes` of the double cover. */
static weir_status rename_cover(struct env *env, const uint32_t *rename, size_t nodes,
                                uint32_t **node_of)
{
    TRY(ALLOC(env, *node_of, nodes));
    for (uint32_t x = 0; x < nodes; x++) (*node_of)[x] = 2 * rename[x / 2] + x % 2;
    return WEIR_OK;
}

static weir_status merge(struct summary *self, const struct summary *other, const uint32_t *rename)
{
    struct sketch *sketch = self->state;
    const struct sketch *theirs = other->state;
    SCOPED(uint32_t *, node_of);

    /* Lists can be renamed, but sums have the keys baked in. */
    const unsigned sources = bank_sources(&theirs->graph) | bank_sources(&theirs->cover);
    if (sources & IN_SUMS && !keys_agree(&sketch->keys, &theirs->keys, rename))
        return MERGE_NEEDS_REPLAY;
    if (sketch->shape.rounds != theirs->shape.rounds) return MERGE_NEEDS_REPLAY;

    sketch->changed = true;
    TRY(bank_merge(&sketch->graph, &theirs->graph, rename));

    TRY(rename_cover(self->env, rename, theirs->cover.nodes.count, &node_of));
    return bank_merge(&sketch->cover, &theirs->cover, node_of);
}

static weir_status merge_stored(struct summary *self, const struct stored_summary *other)
{
    struct sketch *sketch = self->state;
    struct decoder *in = other->in;
    struct bank_shape shape = sketch->shape;
    SCOPED(uint32_t *, node_of);

    /* If the keys differ, all depends on whether it has sums, and only its last node settles that.
     */
    bool agree;
    TRY(keys_would_agree(&sketch->keys, self, other, &agree));
    if (!agree) return MERGE_NEEDS_LOADING;

    const size_t vertices = get_below(in, vertices_count(other->names) + 1);
    const size_t sides = option_on(&self->options, BIPARTITE) ? 2 * vertices : 0;
    TRY(decoder_require(in, get_u64(in) == 0)); /* it keeps no edges */
    TRY(bank_shape_load(&shape, in));
    TRY(decoder_require(in, shape.rounds == sketch->shape.rounds));

    sketch->changed = true;
    TRY(bank_merge_stored(&sketch->graph, in, vertices, other->rename));

    TRY(rename_cover(self->env, other->rename, sides, &node_of));
    return bank_merge_stored(&sketch->cover, in, sides, node_of);
}

static void save(const struct summary *self, struct encoder *out)
{
    const struct sketch *sketch = self->state;

    bank_shape_save(sketch->shape, out);
    bank_save(&sketch->graph, out);
    bank_save(&sketch->cover, out);
}

static weir_status load(struct summary *self, struct decoder *in)
{
    struct sketch *sketch = self->state;

    TRY(bank_shape_load(&sketch->shape, in));
    TRY(start_banks(self));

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
    .blocks = blocks,
    .update = update,
    .promise = promise,
    .pseudocode = sketch_code,
    .inspect = inspect,
    .settle = settle,
    .recover = recover,
    .merge = merge,
    .merge_stored = merge_stored,
    .save = save,
    .load = load,
};
