/* A cut sparsifier that stays at O(nρ) edges, however long the stream is (compare Kyng, Pachocki,
 * Peng, Sachdeva 2017).
 *
 *     for each edge:
 *         add its weight to the degrees of its ends
 *         sample it by the rule of sampling.h, with the strengths as they were last estimated
 *         if the kept edges have grown by a quarter:
 *             estimate all the strengths afresh from the kept edges
 *             sample each kept edge again by the same rule, at the weight that it has now
 *     when asked, fit the weights to the true degrees (fit.c)
 *
 * Sampling again takes an edge from probability p to some lower q, by keeping it with probability
 * q/p. That is the same as giving it one random number for life, and keeping it while that is below
 * its probability. But a fresh coin is tossed after the strengths are known, so an edge's survival
 * cannot bias its own chance: whatever the estimates are, every cut stays right on average.
 *
 * One spanning forest is spared each time, so that no part of the graph can come loose. */
#include <stdio.h>

#include "summary/exhibit/figures.h"
#include "summary/exhibit/pseudocode.h"
#include "summary/sparsifier/fit.h"
#include "summary/sparsifier/sampling.h"

/* A sum of weights, with what rounding has taken off it. */
struct degree {
    double sum, lost;
};

typedef VEC(double) weight_list;

struct resampler {
    struct sampling sampling;
    bottleneck strengths;
    VEC(struct degree) degrees;
    weight_list dropped; /* by vertex: what its dropped edges weighed in the stream */
    weight_list own;     /* the same for each kept edge; empty until something is sampled */
    uint64_t due;        /* the number of kept edges at which to sample again */
    uint64_t tosses;     /* so far, so that no coin is used twice */
};

static weir_status start(struct summary *self)
{
    struct resampler *resampler = self->state;
    if (uses_exact_strengths(self))
        return fail(self->env, "method=resample estimates its strengths; leave strength=exact out, "
                               "or use it with method=stream or method=offline");

    sampling_start(&resampler->sampling, self);
    return WEIR_OK;
}

static void blocks(const struct summary *self, struct inventory *inventory)
{
    const struct resampler *resampler = self->state;

    inventory_add(inventory, resampler->strengths.at);
    inventory_add(inventory, resampler->degrees.at);
    inventory_add(inventory, resampler->dropped.at);
    inventory_add(inventory, resampler->own.at);
}

/* Neumaier's summation. No weight is below 0, so nothing cancels, and this is enough. */
static inline void degree_add(struct degree *degree, double weight)
{
    const double sum = degree->sum + weight;

    degree->lost += MAX(degree->sum, weight) - sum + MIN(degree->sum, weight);
    degree->sum = sum;
}

static double degree(const struct summary *self, uint32_t vertex)
{
    const struct resampler *resampler = self->state;
    const struct degree *of = &resampler->degrees.at[vertex];
    return of->sum + of->lost;
}

/* Gives `own` an entry for each kept edge. Those that have none were kept whole. */
static weir_status complete_own(struct summary *self)
{
    struct resampler *resampler = self->state;

    for (size_t i = resampler->own.count; i < self->kept.count; i++)
        TRY(VEC_PUSH(self->env, &resampler->own, self->kept.at[i].weight));
    return WEIR_OK;
}

static inline bool toss_for(struct resampler *resampler, struct edge *edge, double own,
                            double *strength)
{
    const double known = bottleneck_between(&resampler->strengths, edge->u, edge->v);
    const double coin = sampling_coin(&resampler->sampling, resampler->tosses, *edge);
    resampler->tosses++;

    *strength = MAX(known, edge->weight);
    if (sampling_keeps(&resampler->sampling, edge, *strength, coin)) return true;

    resampler->dropped.at[edge->u] += own;
    resampler->dropped.at[edge->v] += own;
    return false;
}

static weir_status resample(struct summary *self)
{
    struct resampler *resampler = self->state;
    edge_list *kept = &self->kept;
    weight_list *own = &resampler->own;
    OWNED(sets_free) struct union_find forest = { 0 };

    TRY(bound_strengths(&resampler->sampling, kept, &resampler->strengths));
    assert(self->vertices >= 2);
    TRY(sets_grow(self->env, &forest, self->vertices));

    size_t count = 0;
    for (size_t i = 0; i < kept->count; i++) {
        struct edge edge = kept->at[i];
        const double own_weight = i < own->count ? own->at[i] : edge.weight;
        double strength;
        const bool stays = sets_unite(&forest, edge.u, edge.v) ||
                           toss_for(resampler, &edge, own_weight, &strength);

        if (resampler->sampling.sampled && !own->count) TRY(complete_own(self));
        if (!stays) continue;

        kept->at[count] = edge;
        if (own->count) own->at[count] = own_weight;
        count++;
    }

    kept->count = count;
    own->count = MIN(own->count, count);

    /* The wait pays for reading both the edges and the vertices. */
    resampler->due = count + (count + resampler->sampling.reach) / 4 + 1;
    return check_total_weight(self->env, edges_weight(kept));
}

static weir_status keep(struct summary *self, struct edge edge, double own_weight)
{
    struct resampler *resampler = self->state;

    TRY(check_total_weight(self->env, edge.weight));
    if (resampler->sampling.sampled) {
        TRY(complete_own(self));
        TRY(VEC_PUSH(self->env, &resampler->own, own_weight));
    }
    return push_thriftily(self->env, &self->kept, edge);
}

static weir_status take(struct summary *self, struct edge arrived)
{
    struct resampler *resampler = self->state;
    struct degree *degrees = resampler->degrees.at;

    sampling_see(&resampler->sampling, arrived);
    degree_add(&degrees[arrived.u], arrived.weight);
    degree_add(&degrees[arrived.v], arrived.weight);

    struct edge edge = arrived;
    double strength;
    const bool kept = toss_for(resampler, &edge, arrived.weight, &strength);
    if (kept) TRY(keep(self, edge, arrived.weight));

    const size_t before = self->kept.count;
    if (kept && before >= resampler->due) TRY(resample(self));
    if (!self->observer) return WEIR_OK;

    char sequel[128] = "";
    if (self->kept.count < before)
        snprintf(sequel, sizeof sequel, "; then all %s are sampled again, and %s stay",
                 COUNT(before), COUNT(self->kept.count));
    sampling_narrate(&resampler->sampling, arrived, strength, kept, sequel);
    return WEIR_OK;
}

/* Every vertex's numbers are then finite, and so can be stored. */
static weir_status check_degrees(const struct summary *self, struct edge edge)
{
    const struct resampler *resampler = self->state;
    const struct degree *degrees = resampler->degrees.at;
    return check_total_weight(self->env, MAX(degrees[edge.u].sum, degrees[edge.v].sum));
}

static weir_status update(struct summary *self, const struct edge *updates, size_t count)
{
    struct resampler *resampler = self->state;

    TRY(VEC_EXTEND(self->env, &resampler->strengths, self->vertices));
    TRY(VEC_EXTEND(self->env, &resampler->degrees, self->vertices));
    TRY(VEC_EXTEND(self->env, &resampler->dropped, self->vertices));

    for (size_t i = 0; i < count; i++) {
        TRY(check_interrupt(self->env));
        TRY(take(self, updates[i]));
        TRY(check_degrees(self, updates[i]));
    }

    if (resampler->sampling.sampled) TRY(complete_own(self));
    return WEIR_OK;
}

static void promise(const struct summary *self, struct promise *promise)
{
    const struct resampler *resampler = self->state;

    sampling_promise(&resampler->sampling, promise);
    promise->degrees = true;
    snprintf(promise->bound, sizeof promise->bound, "O(n rho)");
}

static weir_status inspect(struct summary *self, const struct focus *focus, struct exhibit *exhibit)
{
    const struct resampler *resampler = self->state;
    return exhibit_strengths(self, resampler->sampling.rho, focus, exhibit);
}

static bool kept_serves(const struct summary *self, enum need need)
{
    const struct resampler *resampler = self->state;
    (void)need;
    return !resampler->sampling.sampled;
}

static weir_status recover(struct summary *self, enum need need, edge_list *edges)
{
    const struct resampler *resampler = self->state;
    assert(!edges->count && resampler->own.count == self->kept.count);
    (void)need;

    TRY(VEC_APPEND(self->env, edges, self->kept.at, self->kept.count));
    return fit_to_degrees(self->env, edges, resampler->own.at, resampler->dropped.at,
                          self->vertices);
}

static weir_status check(struct summary *self, const edge_list *truth, struct text *fault)
{
    SCOPED(long double *, sums);
    TRY(ALLOC(self->env, sums, self->vertices));

    EACH (edge, truth) {
        sums[edge->u] += edge->weight;
        sums[edge->v] += edge->weight;
    }

    for (uint32_t x = 0; x < self->vertices && !fault->chars.count; x++) {
        const double due = (double)sums[x];
        if (fabs(degree(self, x) - due) > 1e-12 * due)
            text_printf(fault, "the degree of %.100s is %s, and it says %s", NAME(self, x),
                        EXACT(due), EXACT(degree(self, x)));
    }
    return WEIR_OK;
}

/* The union is a sample of the two graphs together, and is thinned like any other. */
static weir_status merge(struct summary *self, const struct summary *other, const uint32_t *rename)
{
    struct resampler *resampler = self->state;
    const struct resampler *theirs = other->state;

    sampling_merge(&resampler->sampling, &theirs->sampling, rename);
    resampler->tosses += theirs->tosses;

    for (uint32_t x = 0; x < other->vertices; x++) {
        struct degree *degree = &resampler->degrees.at[rename[x]];
        degree_add(degree, theirs->degrees.at[x].sum);
        degree->lost += theirs->degrees.at[x].lost;
        resampler->dropped.at[rename[x]] += theirs->dropped.at[x];
        TRY(check_total_weight(self->env, degree->sum));
    }

    for (size_t i = 0; i < other->kept.count; i++) {
        const struct edge edge = other->kept.at[i];
        const double own_weight = theirs->own.count ? theirs->own.at[i] : edge.weight;
        TRY(keep(self, (struct edge){ rename[edge.u], rename[edge.v], edge.weight }, own_weight));
    }

    if (resampler->sampling.sampled) TRY(complete_own(self));
    return other->kept.count && self->kept.count >= resampler->due ? resample(self) : WEIR_OK;
}

static void save(const struct summary *self, struct encoder *out)
{
    const struct resampler *resampler = self->state;

    sampling_save(&resampler->sampling, out);
    put_u64(out, resampler->due);
    put_u64(out, resampler->tosses);

    for (uint32_t x = 0; x < self->vertices; x++) {
        const struct bottleneck_node link = resampler->strengths.at[x];
        put_edge(out, (struct edge){ x, link.parent, link.strength });
        put_f64(out, resampler->degrees.at[x].sum);
        put_f64(out, resampler->degrees.at[x].lost);
        put_f64(out, resampler->dropped.at[x]);
    }
    EACH (weight, &resampler->own) put_f64(out, *weight);
}

static weir_status load_vertex(struct summary *self, uint32_t x, struct decoder *in)
{
    struct resampler *resampler = self->state;
    const struct edge link = get_update(in, self->vertices);
    const double sum = get_f64(in);
    const double lost = get_f64(in);
    const double dropped = get_f64(in);
    TRY(decoder_require(in, isfinite(sum) && fabs(lost) <= sum));
    TRY(decoder_require(in, isfinite(dropped) && dropped >= 0));

    bottleneck_link(&resampler->strengths, link);
    resampler->degrees.at[x] = (struct degree){ sum, lost };
    resampler->dropped.at[x] = dropped;
    return WEIR_OK;
}

static weir_status load(struct summary *self, struct decoder *in)
{
    struct resampler *resampler = self->state;

    TRY(sampling_load(&resampler->sampling, in));
    resampler->due = get_u64(in);
    resampler->tosses = get_u64(in);
    for (uint32_t x = 0; x < self->vertices; x++) TRY(load_vertex(self, x, in));

    for (size_t i = 0; i < self->kept.count; i++) {
        const double weight = self->kept.at[i].weight;
        const double own_weight = resampler->sampling.sampled ? get_f64(in) : weight;
        TRY(decoder_require(in, own_weight > 0 && isfinite(own_weight) && weight > 0));
        if (resampler->sampling.sampled) TRY(VEC_PUSH(self->env, &resampler->own, own_weight));
    }
    return WEIR_OK;
}

const struct algorithm resampling_sparsifier_algorithm = {
    .name = "sparsifier",
    .options = sparsifier_options,
    .state_size = sizeof(struct resampler),
    .start = start,
    .blocks = blocks,
    .update = update,
    .promise = promise,
    .pseudocode = resampling_sparsifier_code,
    .inspect = inspect,
    .recover = recover,
    .kept_serves = kept_serves,
    .degree = degree,
    .check = check,
    .merge = merge,
    .save = save,
    .load = load,
};
