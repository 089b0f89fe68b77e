/* A cut sparsifier in one pass (Ahn, Guha 2009).
 *
 *     for each edge of weight w:
 *         c = its strength in the sparsifier so far
 *         with probability p = min(1, ρ w / c), keep it at weight w / p
 *
 * sampling.h says why that keeps the cuts. Strengths only grow, so an edge is never sampled harder
 * than it would be in the whole graph. The price is that early edges, which were weak when they
 * came, stay for ever: a factor log(m/n) in size. */
#include <stdio.h>

#include "graph/strength.h"
#include "summary/exhibit/figures.h"
#include "summary/exhibit/pseudocode.h"
#include "summary/sparsifier/sampling.h"
#include "summary/sparsifier/strength_bounds.h"

struct sparsifier {
    struct sampling sampling;
    struct strength_bounds bounds;
};

static weir_status start(struct summary *self)
{
    struct sparsifier *sparsifier = self->state;

    sampling_start(&sparsifier->sampling, self);
    sparsifier->bounds.env = self->env;
    return WEIR_OK;
}

static void blocks(const struct summary *self, struct inventory *inventory)
{
    const struct sparsifier *sparsifier = self->state;
    bounds_blocks(&sparsifier->bounds, inventory);
}

/* Raises a lower bound to the true strength, unless the edge's fate is settled either way. */
static weir_status sharpen(struct summary *self, struct edge edge, double coin, double *strength)
{
    const struct sparsifier *sparsifier = self->state;
    const struct tally *of = sparsifier->bounds.of.at;
    OWNED(graph_free) struct graph graph = { 0 };

    const double threshold = sparsifier->sampling.rho * edge.weight;
    const double most = MIN(of[edge.u].degree, of[edge.v].degree) + edge.weight;
    const bool surely_whole = most <= threshold;
    const bool surely_dropped = coin * *strength >= threshold;
    if (edge.weight == 0) return WEIR_OK;
    if ((surely_whole || surely_dropped) && !self->observer) return WEIR_OK;

    /* The strength costs many readings of the graph, so building that afresh adds little. */
    TRY(push_thriftily(self->env, &self->kept, edge));
    TRY(graph_build(self->env, &graph, self->vertices, &self->kept));
    self->kept.count--;
    return exact_strength(self->env, &graph, edge.u, edge.v, strength);
}

static weir_status take(struct summary *self, struct edge arrived)
{
    struct sparsifier *sparsifier = self->state;
    struct sampling *sampling = &sparsifier->sampling;

    const double coin = sampling_coin(sampling, sampling->seen, arrived);
    sampling_see(sampling, arrived);

    const double known = bottleneck_between(&sparsifier->bounds.tree, arrived.u, arrived.v);
    double strength = MAX(known, arrived.weight);
    if (uses_exact_strengths(self)) TRY(sharpen(self, arrived, coin, &strength));

    struct edge edge = arrived;
    const bool kept = sampling_keeps(sampling, &edge, strength, coin);
    if (self->observer) sampling_narrate(sampling, arrived, strength, kept, "");
    if (!kept) return WEIR_OK;

    TRY(push_thriftily(self->env, &self->kept, edge));
    return bounds_learn(&sparsifier->bounds, &self->kept, sampling->rho * arrived.weight);
}

static weir_status update(struct summary *self, const struct edge *updates, size_t count)
{
    struct sparsifier *sparsifier = self->state;
    TRY(bounds_grow(&sparsifier->bounds, self->vertices));

    for (size_t i = 0; i < count; i++) {
        TRY(check_interrupt(self->env));
        bounds_prefetch(&sparsifier->bounds, updates + i, count - i);
        TRY(take(self, updates[i]));
    }
    return WEIR_OK;
}

static void promise(const struct summary *self, struct promise *promise)
{
    const struct sparsifier *sparsifier = self->state;

    sampling_promise(&sparsifier->sampling, promise);
    snprintf(promise->bound, sizeof promise->bound, "O(n rho log(m/n))");
}

static weir_status inspect(struct summary *self, const struct focus *focus, struct exhibit *exhibit)
{
    const struct sparsifier *sparsifier = self->state;
    return exhibit_strengths(self, sparsifier->sampling.rho, focus, exhibit);
}

static weir_status count_kept_from(struct summary *self, size_t first)
{
    struct sparsifier *sparsifier = self->state;

    for (size_t i = first; i < self->kept.count; i++)
        TRY(bounds_count(&sparsifier->bounds, &self->kept, i));
    return WEIR_OK;
}

/* A cut of the union is the sum of a cut of each, so the error stays within eps. */
static weir_status merge(struct summary *self, const struct summary *other, const uint32_t *rename)
{
    struct sparsifier *sparsifier = self->state;
    const struct sparsifier *theirs = other->state;
    const size_t before = self->kept.count;

    sampling_merge(&sparsifier->sampling, &theirs->sampling, rename);
    TRY(edges_append_renamed(self->env, &self->kept, &other->kept, rename));
    TRY(count_kept_from(self, before));

    bounds_merge(&sparsifier->bounds, &theirs->bounds, rename);
    return WEIR_OK;
}

static void save(const struct summary *self, struct encoder *out)
{
    const struct sparsifier *sparsifier = self->state;

    sampling_save(&sparsifier->sampling, out);
    bounds_save(&sparsifier->bounds, out);
}

static weir_status load(struct summary *self, struct decoder *in)
{
    struct sparsifier *sparsifier = self->state;

    TRY(sampling_load(&sparsifier->sampling, in));
    TRY(count_kept_from(self, 0));
    return bounds_load(&sparsifier->bounds, in);
}

static const struct algorithm *variant(const struct options *given)
{
    static const struct algorithm *const by_method[] = {
        [METHOD_STREAM] = &sparsifier_algorithm,
        [METHOD_OFFLINE] = &offline_sparsifier_algorithm,
        [METHOD_RESAMPLE] = &resampling_sparsifier_algorithm,
    };
    return by_method[given->value[METHOD].choice];
}

const struct algorithm sparsifier_algorithm = {
    .name = "sparsifier",
    .help = "Samples each edge by its strength, and raises the weight of those it keeps. Answers "
            "cut and mincut within 1 ± eps.",
    .options = sparsifier_options,
    .state_size = sizeof(struct sparsifier),
    .variant = variant,
    .start = start,
    .blocks = blocks,
    .update = update,
    .promise = promise,
    .pseudocode = sparsifier_code,
    .inspect = inspect,
    .merge = merge,
    .save = save,
    .load = load,
};
