/* The cut sparsifier of a stored graph (Benczúr, Karger 1996).
 *
 *     store every edge
 *     when asked, for each edge of weight w:
 *         c = its strength in the whole graph
 *         with probability p = min(1, ρ w / c), keep it at weight w / p
 *
 * It saves no memory. It is here to show what the rule of sampling.h gives at its best. */
#include <stdio.h>

#include "graph/bottleneck.h"
#include "graph/strength.h"
#include "summary/exhibit/figures.h"
#include "summary/exhibit/pseudocode.h"
#include "summary/sparsifier/sampling.h"

struct offline {
    struct sampling sampling;
    edge_list stored;
    bool lent;      /* the sample is the whole graph, so `kept` holds that and `stored` is empty */
    bool unsettled; /* `kept` is out of date */
    bool zero_cuts; /* as in the promise */
};

static weir_status start(struct summary *self)
{
    struct offline *offline = self->state;

    sampling_start(&offline->sampling, self);
    return WEIR_OK;
}

static void blocks(const struct summary *self, struct inventory *inventory)
{
    const struct offline *offline = self->state;
    inventory_add(inventory, offline->stored.at);
}

static const edge_list *graph_of(const struct summary *self)
{
    const struct offline *offline = self->state;
    return offline->lent ? &self->kept : &offline->stored;
}

/* Lets go of the sample, so that `stored` can change. */
static void unsettle(struct summary *self)
{
    struct offline *offline = self->state;

    if (offline->lent) SWAP(offline->stored, self->kept);
    VEC_FREE(&self->kept);
    offline->lent = false;
    offline->unsettled = true;
}

static weir_status update(struct summary *self, const struct edge *updates, size_t count)
{
    struct offline *offline = self->state;
    if (count) unsettle(self);

    for (size_t i = 0; i < count; i++) {
        sampling_see(&offline->sampling, updates[i]);
        TRY(push_thriftily(self->env, &offline->stored, updates[i]));
        TELL(self->observer, "stored", "method=offline samples the whole graph when it is asked");
    }
    return WEIR_OK;
}

/* The strengths in the stored graph. */
struct strengths {
    bottleneck bounds;  /* short by at most an eighth */
    struct graph graph; /* for strength=exact */
};

static void strengths_free(struct strengths *strengths)
{
    VEC_FREE(&strengths->bounds);
    graph_free(&strengths->graph);
}

static weir_status find_strength(const struct summary *self, struct strengths *strengths,
                                 struct edge edge, double coin, double *strength)
{
    const struct offline *offline = self->state;
    const double threshold = offline->sampling.rho * edge.weight;
    *strength = fmax(bottleneck_between(&strengths->bounds, edge.u, edge.v), edge.weight);

    const bool surely_whole = *strength * 9 / 8 <= threshold;
    const bool surely_dropped = coin * *strength >= threshold;
    if (!uses_exact_strengths(self) || surely_whole || surely_dropped) return WEIR_OK;

    if (!graph_order(&strengths->graph))
        TRY(graph_build(self->env, &strengths->graph, self->vertices, &offline->stored));
    return exact_strength(self->env, &strengths->graph, edge.u, edge.v, strength);
}

/* Nothing is copied until some edge is changed. If none is, *whole says so. */
static weir_status sample_stored(struct summary *self, bool *whole)
{
    struct offline *offline = self->state;
    struct sampling *sampling = &offline->sampling;
    const edge_list *stored = &offline->stored;

    OWNED(strengths_free) struct strengths strengths = { 0 };
    TRY(bound_strengths(sampling, stored, &strengths.bounds));

    *whole = true;
    for (size_t i = 0; i < stored->count; i++) {
        struct edge edge = stored->at[i];
        const double coin = sampling_coin(sampling, i, edge);
        double strength;
        TRY(check_interrupt(self->env));
        TRY(find_strength(self, &strengths, edge, coin, &strength));

        const bool kept = sampling_keeps(sampling, &edge, strength, coin);
        if (*whole && (!kept || edge.weight != stored->at[i].weight)) {
            TRY(VEC_APPEND(self->env, &self->kept, stored->at, i));
            *whole = false;
        }
        if (kept && !*whole) TRY(push_thriftily(self->env, &self->kept, edge));
    }
    return check_total_weight(self->env, edges_weight(&self->kept));
}

/* Any edge can be lost here, even a vertex's last. So it looks whether one was needed. */
static weir_status check_zero_cuts(struct summary *self)
{
    struct offline *offline = self->state;
    OWNED(sets_free) struct union_find sets = { 0 };
    assert(self->vertices >= 2);

    TRY(sets_grow(self->env, &sets, self->vertices));
    EACH (edge, &self->kept) sets_unite(&sets, edge->u, edge->v);

    const uint32_t parts = sets.sets;
    EACH (edge, &offline->stored)
        if (edge->weight > 0) sets_unite(&sets, edge->u, edge->v);

    offline->zero_cuts = sets.sets == parts;
    return WEIR_OK;
}

static weir_status settle(struct summary *self)
{
    struct offline *offline = self->state;
    if (!offline->unsettled || !self->vertices) return WEIR_OK;

    unsettle(self);
    offline->sampling.sampled = false;

    bool whole;
    TRY(sample_stored(self, &whole));
    if (whole)
        SWAP(offline->stored, self->kept);
    else
        TRY(check_zero_cuts(self));

    offline->lent = whole;
    offline->zero_cuts |= whole;
    offline->unsettled = false;
    return WEIR_OK;
}

static void promise(const struct summary *self, struct promise *promise)
{
    const struct offline *offline = self->state;

    sampling_promise(&offline->sampling, promise);
    promise->zero_cuts = offline->zero_cuts || !offline->sampling.sampled;
    snprintf(promise->bound, sizeof promise->bound, "O(n rho), but it stores the graph");
}

static weir_status inspect(struct summary *self, const struct focus *focus, struct exhibit *exhibit)
{
    const struct offline *offline = self->state;
    return exhibit_strengths(self, offline->sampling.rho, focus, exhibit);
}

static weir_status merge(struct summary *self, const struct summary *other, const uint32_t *rename)
{
    struct offline *offline = self->state;
    const struct offline *theirs = other->state;

    unsettle(self);
    sampling_merge(&offline->sampling, &theirs->sampling, rename);
    return edges_append_renamed(self->env, &offline->stored, graph_of(other), rename);
}

static void save(const struct summary *self, struct encoder *out)
{
    const struct offline *offline = self->state;

    sampling_save(&offline->sampling, out);
    put_edges(out, graph_of(self));
}

static weir_status load(struct summary *self, struct decoder *in)
{
    struct offline *offline = self->state;

    unsettle(self);
    TRY(sampling_load(&offline->sampling, in));
    return get_edges(in, self->vertices, &offline->stored);
}

const struct algorithm offline_sparsifier_algorithm = {
    .name = "sparsifier",
    .options = sparsifier_options,
    .state_size = sizeof(struct offline),
    .start = start,
    .blocks = blocks,
    .update = update,
    .promise = promise,
    .pseudocode = offline_sparsifier_code,
    .inspect = inspect,
    .settle = settle,
    .merge = merge,
    .save = save,
    .load = load,
};
