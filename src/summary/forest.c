/* A spanning forest (Feigenbaum, Kannan, McGregor, Suri, Zhang 2005).
 *
 *     for each edge u-v:  if u and v are not yet connected, keep it
 *
 * At most n-1 edges, the components are exact, and union-find makes each step near constant time.
 * A bit for each vertex two-colours the trees; the first edge between equal colours is odd. */
#include <stdio.h>

#include "summary/summary.h"

struct forest {
    struct union_find sets;
    VEC(bool) flipped; /* its colour is not that of its parent in `sets` */
    edge_list witness; /* the first edge that closed an odd cycle */
};

static void stop(struct summary *self)
{
    struct forest *forest = self->state;
    mem_free(forest->sets.link.at);
    mem_free(forest->flipped.at);
    mem_free(forest->witness.at);
}

/* Finds the root, and flips *colour if x's colour is not the root's. */
static uint32_t find_coloured(struct forest *forest, uint32_t x, bool *colour)
{
    int32_t *link = forest->sets.link.at;
    bool *flipped = forest->flipped.at;
    for (; link[x] >= 0; x = (uint32_t)link[x]) {
        if (link[link[x]] >= 0) {
            flipped[x] ^= flipped[link[x]];
            link[x] = link[link[x]];
        }
        *colour ^= flipped[x];
    }
    return x;
}

/* Colours matter only until the witness is found. */
static weir_status unite_coloured(struct summary *self, struct edge edge, bool *apart)
{
    struct forest *forest = self->state;
    bool alike = true;
    const uint32_t u = find_coloured(forest, edge.u, &alike);
    const uint32_t v = find_coloured(forest, edge.v, &alike);
    *apart = u != v;
    if (*apart) forest->flipped.at[sets_link(&forest->sets, u, v)] = alike;
    return !*apart && alike ? VEC_PUSH(self->env, &forest->witness, edge) : WEIR_OK;
}

static void narrate(const struct summary *self, struct edge edge, bool kept, bool was_bipartite)
{
    const struct forest *forest = self->state;
    if (kept)
        tell(self->observer, "kept",
             "%s and %s were not connected; the vertices so far form %s component%s",
             NAME(self, edge.u), NAME(self, edge.v), COUNT(forest->sets.sets),
             PLURAL(forest->sets.sets));
    else
        tell(self->observer, "dropped", "%s and %s are connected already%s", NAME(self, edge.u),
             NAME(self, edge.v),
             was_bipartite && forest->witness.count
                 ? "; it closes the first odd cycle, so the graph is not bipartite"
                 : "");
}

static weir_status update(struct summary *self, const struct edge *updates, size_t count)
{
    enum { AHEAD = 16 };
    struct forest *forest = self->state;
    TRY(sets_grow(self->env, &forest->sets, self->vertices));
    TRY(VEC_EXTEND(self->env, &forest->flipped, self->vertices));
    for (size_t i = 0; i < count; i++) {
        const struct edge edge = updates[i];
        const bool bipartite = !forest->witness.count;
        bool apart;
        if (i + AHEAD < count) {
            __builtin_prefetch(&forest->sets.link.at[updates[i + AHEAD].u]);
            __builtin_prefetch(&forest->sets.link.at[updates[i + AHEAD].v]);
        }
        if (bipartite)
            TRY(unite_coloured(self, edge, &apart));
        else
            apart = !sets_are_siblings(&forest->sets, edge.u, edge.v) &&
                    sets_unite(&forest->sets, edge.u, edge.v);
        if (apart) TRY(summary_keep(self, edge));
        if (self->observer) narrate(self, edge, apart, bipartite);
    }
    return WEIR_OK;
}

static void promise(const struct summary *self, struct promise *promise)
{
    promise->components = promise->parity = true;
    promise->edge_bound = self->vertices - (self->vertices > 0);
    snprintf(promise->bound, sizeof promise->bound, "n-1");
}

static size_t bytes(const struct summary *self)
{
    return self->vertices * (sizeof(int32_t) + sizeof(bool));
}

static weir_status recover(struct summary *self, enum need need, edge_list *edges)
{
    const struct forest *forest = self->state;
    TRY(VEC_APPEND(self->env, edges, self->kept.at, self->kept.count));
    return VEC_APPEND(self->env, edges, forest->witness.at,
                      need == NEED_PARITY ? forest->witness.count : 0);
}

static const struct union_find *sets(const struct summary *self)
{
    return &((const struct forest *)self->state)->sets;
}

static weir_status merge(struct summary *self, const struct summary *other, const uint32_t *rename)
{
    SCOPED_VEC(edge_list, witness);
    TRY(merge_by_feeding(self, other, rename));
    TRY(edges_append_renamed(self->env, &witness, &((const struct forest *)other->state)->witness,
                             rename));
    return update(self, witness.at, witness.count);
}

static void save(const struct summary *self, struct encoder *out)
{
    put_edges(out, &((const struct forest *)self->state)->witness);
}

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
    .stop = stop,
    .update = update,
    .promise = promise,
    .bytes = bytes,
    .recover = recover,
    .sets = sets,
    .merge = merge,
    .save = save,
    .load = load,
};
