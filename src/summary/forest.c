/* A spanning forest (Feigenbaum, Kannan, McGregor, Suri, Zhang 2005).
 *
 *     for each edge u-v:  if u and v are not yet connected, keep it
 *
 * At most n-1 edges, the components are exact, and union-find makes each step near constant time.
 * A bit for each vertex two-colours the trees; the first edge between equal colours is odd. */
#include <stdio.h>

#include "summary/exhibit/figures.h"
#include "summary/exhibit/pseudocode.h"

struct forest {
    struct union_find sets;
    VEC(bool) flipped; /* its colour is not that of its parent in `sets` */
    edge_list witness; /* the first edge that closed an odd cycle */
};

static void blocks(const struct summary *self, struct inventory *inventory)
{
    const struct forest *forest = self->state;

    inventory_add(inventory, forest->sets.link.at);
    inventory_add(inventory, forest->flipped.at);
    inventory_add(inventory, forest->witness.at);
}

/* Finds the root as sets_find does, and flips *colour if x's colour is not the root's. */
static uint32_t find_coloured(struct forest *forest, uint32_t x, bool *colour)
{
    int32_t *link = forest->sets.link.at;
    bool *flipped = forest->flipped.at;

    while (link[x] >= 0) {
        const int32_t parent = link[x];
        if (link[parent] >= 0) {
            flipped[x] ^= flipped[parent];
            link[x] = link[parent];
        }

        *colour ^= flipped[x];
        x = (uint32_t)link[x];
    }
    return x;
}

/* As sets_unite, but gives the ends different colours, or else takes the edge as the witness. */
static weir_status unite_coloured(struct summary *self, struct edge edge, bool *apart)
{
    struct forest *forest = self->state;
    assert(!forest->witness.count);

    bool alike = true;
    const uint32_t u = find_coloured(forest, edge.u, &alike);
    const uint32_t v = find_coloured(forest, edge.v, &alike);
    *apart = u != v;

    if (*apart) {
        const uint32_t child = sets_link(&forest->sets, u, v);
        forest->flipped.at[child] = alike;
        return WEIR_OK;
    }
    return alike ? VEC_PUSH(self->env, &forest->witness, edge) : WEIR_OK;
}

static void narrate(const struct summary *self, struct edge edge, bool kept, bool was_bipartite)
{
    const struct forest *forest = self->state;
    const bool is_witness = was_bipartite && forest->witness.count;

    if (kept)
        tell(self->observer, "kept",
             "%s and %s were not connected; the vertices so far form %s component%s",
             NAME(self, edge.u), NAME(self, edge.v), COUNT(forest->sets.sets),
             PLURAL(forest->sets.sets));
    else
        tell(self->observer, "dropped", "%s and %s are connected already%s", NAME(self, edge.u),
             NAME(self, edge.v),
             is_witness ? "; it closes the first odd cycle, so the graph is not bipartite" : "");
}

static weir_status update(struct summary *self, const struct edge *updates, size_t count)
{
    enum { AHEAD = 16 };
    struct forest *forest = self->state;

    TRY(sets_grow(self->env, &forest->sets, self->vertices));
    TRY(VEC_EXTEND(self->env, &forest->flipped, self->vertices));

    for (size_t i = 0; i < count; i++) {
        const struct edge edge = updates[i];
        if (i + AHEAD < count) {
            __builtin_prefetch(&forest->sets.link.at[updates[i + AHEAD].u]);
            __builtin_prefetch(&forest->sets.link.at[updates[i + AHEAD].v]);
        }

        /* Colours matter only until the witness is found. */
        const bool bipartite = !forest->witness.count;
        bool apart;
        if (bipartite)
            TRY(unite_coloured(self, edge, &apart));
        else
            apart = sets_unite(&forest->sets, edge.u, edge.v);

        if (apart) TRY(summary_keep(self, edge));
        if (self->observer) narrate(self, edge, apart, bipartite);
    }

    assert(self->kept.count + forest->sets.sets == self->vertices);
    return WEIR_OK;
}

static void promise(const struct summary *self, struct promise *promise)
{
    promise->components = true;
    promise->parity = true;
    promise->edge_bound = forest_edge_bound(self);
    snprintf(promise->bound, sizeof promise->bound, "n-1");
}

static weir_status inspect(struct summary *self, const struct focus *focus, struct exhibit *exhibit)
{
    const struct forest *forest = self->state;

    TRY(exhibit_trees(self, &forest->sets, "Union-find: a tree for each component", focus,
                      exhibit));
    FIGURE_NOTE(exhibit,
                "Each vertex links to its parent, which need not be its neighbour. A search "
                "shortens the links that it follows.");
    return WEIR_OK;
}

static bool kept_serves(const struct summary *self, enum need need)
{
    (void)self;
    return need != NEED_PARITY;
}

/* The witness and the forest's path between its ends make an odd cycle. */
static weir_status recover(struct summary *self, enum need need, edge_list *edges)
{
    const struct forest *forest = self->state;
    (void)need;

    TRY(VEC_APPEND(self->env, edges, self->kept.at, self->kept.count));
    return VEC_APPEND(self->env, edges, forest->witness.at, forest->witness.count);
}

static const struct union_find *sets(const struct summary *self)
{
    const struct forest *forest = self->state;
    return &forest->sets;
}

static weir_status merge(struct summary *self, const struct summary *other, const uint32_t *rename)
{
    const struct forest *theirs = other->state;
    SCOPED_VEC(edge_list, witness);

    TRY(merge_by_feeding(self, other, rename));
    TRY(edges_append_renamed(self->env, &witness, &theirs->witness, rename));
    return update(self, witness.at, witness.count);
}

static weir_status merge_stored(struct summary *self, const struct stored_summary *other)
{
    TRY(merge_stored_by_feeding(self, other));
    return feed_stored_edges(self, other); /* the witness */
}

static void save(const struct summary *self, struct encoder *out)
{
    const struct forest *forest = self->state;
    put_edges(out, &forest->witness);
}

/* Fed after the forest, the witness is found again. */
static weir_status load(struct summary *self, struct decoder *in)
{
    TRY(get_edges(in, self->vertices, &self->kept));
    return load_by_feeding(self, in);
}

const struct algorithm forest_algorithm = {
    .name = "forest",
    .help = "Keeps an edge when its ends are not yet connected. Answers components, component, "
            "connected and bipartite exactly, with at most n-1 edges.",
    .state_size = sizeof(struct forest),
    .blocks = blocks,
    .update = update,
    .promise = promise,
    .pseudocode = forest_code,
    .inspect = inspect,
    .recover = recover,
    .kept_serves = kept_serves,
    .sets = sets,
    .merge = merge,
    .merge_stored = merge_stored,
    .save = save,
    .load = load,
};
