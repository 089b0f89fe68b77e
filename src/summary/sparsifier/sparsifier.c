/* Cut sparsifiers: offline by Benczúr and Karger (1996), and in one pass by Ahn and Guha (2009).
 *
 *     for each edge of weight w:
 *         c = its strength
 *         with probability p = min(1, ρ w / c), keep it at weight w / p
 *
 * Every cut is right on average. An edge of high strength lies only in cuts with many others like
 * it, where the errors cancel; a bridge has strength w and is always kept. Offline, c is the
 * strength in the whole graph. In one pass it is the strength in the sparsifier so far. A lower
 * bound on c is as safe, and only keeps more. */
#include <stdio.h>

#include "base/random.h"
#include "graph/strength.h"
#include "summary/sparsifier/strength_bounds.h"
#include "summary/summary.h"

enum { EPS, RHO, METHOD, STRENGTH, D, N, M };
enum { PRACTICAL, PAPER };

static const struct option options[] = {
    [EPS] = { "eps", OPTION_NUMBER, "0.3", "the relative error of a cut", NULL, 0, 1, true },
    [RHO] = { "rho", OPTION_NUMBER, "practical",
              "the sampling constant: `practical` is measured to meet eps, and `paper` is proved "
              "to",
              "practical paper", 0, INFINITY, true },
    [METHOD] = { "method", OPTION_CHOICE, "stream",
                 "`offline` stores the graph and samples it when asked", "stream offline" },
    [STRENGTH] = { "strength", OPTION_CHOICE, "estimate",
                   "`estimate` uses fast lower bounds; `exact` follows the paper, for small graphs",
                   "estimate exact" },
    [D] = { "d", OPTION_NUMBER, "1", "rho=paper fails with probability about n^-d", NULL, 0, 100,
            true },
    [N] = { "n", OPTION_WHOLE, NULL, "the vertices to expect, instead of those so far", NULL, 2,
            1e15 },
    [M] = { "m", OPTION_WHOLE, NULL, "the edges to expect, instead of those so far", NULL, 1,
            1e15 },
    { 0 }
};

/* Without this floor under ln n, multigraphs on a few vertices would miss eps. */
static const double LEAST_LOG = 6;

struct sparsifier {
    uint64_t seen;
    uint32_t reach; /* one more than the last vertex that has had an edge */
    bool sampled;   /* some edge has had a probability below 1 */
    double rho;
    struct strength_bounds bounds;
    struct graph graph; /* of `kept`, for strength=exact */
    edge_list stored;   /* for method=offline */
    bool unsettled;
};

static bool chosen(const struct summary *self, int option)
{
    return self->options.value[option].choice == 1;
}

static double paper_rho(const struct summary *self, double log_n)
{
    const double eps = summary_option(self, EPS), d = summary_option(self, D);
    const double m =
        fmax(summary_option(self, M), (double)((const struct sparsifier *)self->state)->seen);
    if (chosen(self, METHOD)) return 16 * (d + 2) * log_n / (eps * eps);
    return 32 * ((4 + d) * log_n + log(fmax(m, 1))) * (1 + eps) / (eps * eps);
}

static double rho_by(const struct summary *self, int rule)
{
    const double eps = summary_option(self, EPS);
    const double log_n =
        log(fmax(summary_option(self, N), MAX(((const struct sparsifier *)self->state)->reach, 2)));
    if (rule == PRACTICAL) return 2 * fmax(log_n, LEAST_LOG) / (eps * eps);
    return rule == PAPER ? paper_rho(self, log_n) : summary_option(self, RHO);
}

static void see(struct summary *self, struct edge edge)
{
    struct sparsifier *sparsifier = self->state;
    const int rule = self->options.value[RHO].choice;
    sparsifier->seen++;
    if (MAX(edge.u, edge.v) < sparsifier->reach && rule != PAPER) return;
    sparsifier->reach = MAX(sparsifier->reach, MAX(edge.u, edge.v) + 1);
    sparsifier->rho = rho_by(self, rule);
}

static void stop(struct summary *self)
{
    struct sparsifier *sparsifier = self->state;
    bounds_free(&sparsifier->bounds);
    graph_free(&sparsifier->graph);
    mem_free(sparsifier->stored.at);
}

/* A hash and not a generator, so that there is no random state to save. */
static double coin_for(const struct summary *self, uint64_t index, struct edge edge)
{
    return unit_interval(mix(mix(self->seed + index * GOLDEN_GAMMA) ^ pair_key(edge.u, edge.v)));
}

/* The rule itself. If the edge is kept, it gets its new weight. */
static bool survives(struct summary *self, struct edge *edge, double strength, double coin)
{
    struct sparsifier *sparsifier = self->state;
    const double threshold = sparsifier->rho * edge->weight;
    if (strength <= threshold) return edge->weight > 0;
    sparsifier->sampled |= edge->weight > 0;
    if (coin * strength >= threshold) return false;
    edge->weight = strength / sparsifier->rho;
    return true;
}

static void narrate(const struct summary *self, struct edge edge, double strength, bool kept)
{
    const double rho = ((const struct sparsifier *)self->state)->rho,
                 chance = rho * edge.weight / strength;
    const char *at_least = chosen(self, STRENGTH) ? "" : "at least ";
    if (edge.weight == 0)
        tell(self->observer, "dropped", "it weighs 0, and adds nothing to any cut");
    else if (chance >= 1)
        tell(self->observer, "kept",
             "strength %s%s, and sampling starts above %s, so it is kept whole", at_least,
             ROUGH(strength), ROUGH(rho * edge.weight));
    else if (kept)
        tell(self->observer, "kept", "strength %s%s, kept with probability %s at weight %s",
             at_least, ROUGH(strength), ROUGH(chance), ROUGH(edge.weight / chance));
    else
        tell(self->observer, "dropped", "strength %s%s, so it had probability %s of being kept",
             at_least, ROUGH(strength), ROUGH(chance));
}

/* Raises a lower bound to the true strength, unless the edge's fate is settled either way. */
static weir_status sharpen(struct summary *self, struct edge edge, double coin, double *strength)
{
    struct sparsifier *sparsifier = self->state;
    const struct tally *of = sparsifier->bounds.of.at;
    const double threshold = sparsifier->rho * edge.weight;
    const double most = MIN(of[edge.u].degree, of[edge.v].degree) + edge.weight;
    if (edge.weight == 0 ||
        (!self->observer && (most <= threshold || coin * *strength >= threshold)))
        return WEIR_OK;
    TRY(graph_add(self->env, &sparsifier->graph, edge));
    TRY(exact_strength(self->env, &sparsifier->graph, edge.u, edge.v, strength));
    graph_take_back(&sparsifier->graph, edge);
    return WEIR_OK;
}

static weir_status update(struct summary *self, const struct edge *updates, size_t count)
{
    struct sparsifier *sparsifier = self->state;
    struct strength_bounds *bounds = &sparsifier->bounds;
    const bool literal = chosen(self, STRENGTH);
    bounds->env = self->env;
    TRY(bounds_grow(bounds, self->vertices));
    if (literal) TRY(graph_grow(self->env, &sparsifier->graph, self->vertices));
    for (size_t i = 0; i < count; i++) {
        struct edge edge = updates[i];
        const double coin = coin_for(self, sparsifier->seen, edge);
        const double known = bottleneck_between(&bounds->tree, edge.u, edge.v);
        double strength = MAX(known, edge.weight);
        TRY(check_interrupt(self->env));
        bounds_prefetch(bounds, updates + i, count - i);
        see(self, edge);
        if (literal) TRY(sharpen(self, edge, coin, &strength));
        const bool kept = survives(self, &edge, strength, coin);
        if (self->observer) narrate(self, updates[i], strength, kept);
        if (!kept) continue;
        TRY(summary_keep(self, edge));
        if (literal) TRY(graph_add(self->env, &sparsifier->graph, edge));
        TRY(bounds_learn(bounds, &self->kept, sparsifier->rho * updates[i].weight));
    }
    return WEIR_OK;
}

static void promise(const struct summary *self, struct promise *promise)
{
    const struct sparsifier *sparsifier = self->state;
    const int rule = self->options.value[RHO].choice;
    const double rho = rho_by(self, rule);
    promise->cuts = true;
    snprintf(promise->bound, sizeof promise->bound,
             chosen(self, METHOD) ? "O(n rho), but it stores the graph" : "O(n rho log(m/n))");
    if (!sparsifier->sampled) {
        snprintf(promise->terms, sizeof promise->terms, "nothing sampled");
        if (rule == PAPER)
            snprintf(promise->note, sizeof promise->note,
                     "rho=paper has dropped nothing: rho is %s here, and an edge is sampled only "
                     "if its strength is more than rho times its weight; rho=practical is %s",
                     COUNT(round(rho)), ROUGH(rho_by(self, PRACTICAL)));
        return;
    }
    promise->cut_error = summary_option(self, EPS);
    promise->trust = rho >= rho_by(self, PAPER) ? WEIR_WHP : WEIR_EMPIRICAL;
    snprintf(promise->terms, sizeof promise->terms, "eps %s", ROUNDED(promise->cut_error));
    if (rho < rho_by(self, PRACTICAL))
        snprintf(promise->note, sizeof promise->note,
                 "rho=%s is below the %s that was measured to meet eps, so cuts may be further off "
                 "than that; `verify` measures the error",
                 ROUGH(rho), ROUGH(rho_by(self, PRACTICAL)));
}

static size_t bytes(const struct summary *self)
{
    const struct sparsifier *sparsifier = self->state;
    if (chosen(self, METHOD)) return sparsifier->stored.count * sizeof(struct edge);
    return self->vertices * (sizeof(struct tally) + sizeof(struct bottleneck_node)) +
           self->kept.count * 2 * sizeof(uint32_t) + graph_bytes(&sparsifier->graph);
}

static weir_status index_kept(struct summary *self, size_t from)
{
    struct sparsifier *sparsifier = self->state;
    for (size_t i = from; i < self->kept.count; i++) {
        TRY(bounds_count(&sparsifier->bounds, &self->kept, i));
        if (chosen(self, STRENGTH)) TRY(graph_add(self->env, &sparsifier->graph, self->kept.at[i]));
    }
    return WEIR_OK;
}

/* A cut of the union is the sum of a cut of each, so the error stays within eps. */
static weir_status merge(struct summary *self, const struct summary *other, const uint32_t *rename)
{
    struct sparsifier *sparsifier = self->state;
    const struct sparsifier *theirs = other->state;
    const size_t before = self->kept.count;
    sparsifier->seen += theirs->seen;
    sparsifier->sampled |= theirs->sampled;
    sparsifier->unsettled = true;
    for (uint32_t x = 0; x < theirs->reach; x++)
        sparsifier->reach = MAX(sparsifier->reach, rename[x] + 1);
    sparsifier->rho = rho_by(self, self->options.value[RHO].choice);
    if (chosen(self, METHOD))
        return edges_append_renamed(self->env, &sparsifier->stored, &theirs->stored, rename);
    TRY(edges_append_renamed(self->env, &self->kept, &other->kept, rename));
    TRY(index_kept(self, before));
    return bounds_merge(&sparsifier->bounds, &theirs->bounds, rename);
}

static void save(const struct summary *self, struct encoder *out)
{
    const struct sparsifier *sparsifier = self->state;
    put_u64(out, sparsifier->seen);
    put_u32(out, sparsifier->reach);
    put_u32(out, sparsifier->sampled);
    if (chosen(self, METHOD))
        put_edges(out, &sparsifier->stored);
    else
        bounds_save(&sparsifier->bounds, out);
}

static weir_status load(struct summary *self, struct decoder *in)
{
    struct sparsifier *sparsifier = self->state;
    sparsifier->seen = get_u64(in);
    sparsifier->reach = get_below(in, self->vertices + 1);
    sparsifier->sampled = get_below(in, 2);
    sparsifier->unsettled = true;
    sparsifier->rho = rho_by(self, self->options.value[RHO].choice);
    if (chosen(self, METHOD)) return get_edges(in, self->vertices, &sparsifier->stored);
    TRY(index_kept(self, 0));
    return bounds_load(&sparsifier->bounds, in);
}

static weir_status store(struct summary *self, const struct edge *updates, size_t count)
{
    struct sparsifier *sparsifier = self->state;
    for (size_t i = 0; i < count; i++) {
        see(self, updates[i]);
        TELL(self->observer, "stored", "method=offline samples the whole graph when it is asked");
    }
    sparsifier->unsettled |= count > 0;
    return VEC_APPEND(self->env, &sparsifier->stored, updates, count);
}

static weir_status sample_stored(struct summary *self)
{
    struct sparsifier *sparsifier = self->state;
    OWNED(graph_free) struct graph graph = { 0 };
    SCOPED_VEC(bottleneck, tree);
    SCOPED_VEC(edge_list, links);
    double lightest = INFINITY;
    if (!sparsifier->unsettled || !self->vertices) return WEIR_OK;
    EACH (edge, &sparsifier->stored)
        if (edge->weight > 0) lightest = MIN(lightest, edge->weight);
    TRY(VEC_EXTEND(self->env, &tree, self->vertices));
    TRY(strength_links(self->env, &sparsifier->stored, self->vertices, sparsifier->rho * lightest,
                       &links));
    EACH (link, &links) bottleneck_link(&tree, *link);
    if (chosen(self, STRENGTH))
        TRY(graph_build(self->env, &graph, self->vertices, &sparsifier->stored));
    self->kept.count = 0;
    sparsifier->sampled = false;
    for (size_t i = 0; i < sparsifier->stored.count; i++) {
        struct edge edge = sparsifier->stored.at[i];
        const double coin = coin_for(self, i, edge);
        double strength = fmax(bottleneck_between(&tree, edge.u, edge.v), edge.weight);
        /* The bound is short by at most an eighth. */
        const double threshold = sparsifier->rho * edge.weight;
        if (chosen(self, STRENGTH) && strength * 9 / 8 > threshold && coin * strength < threshold)
            TRY(exact_strength(self->env, &graph, edge.u, edge.v, &strength));
        if (survives(self, &edge, strength, coin)) TRY(summary_keep(self, edge));
    }
    sparsifier->unsettled = false;
    return WEIR_OK;
}

static const struct algorithm offline_algorithm = {
    .name = "sparsifier",
    .options = options,
    .state_size = sizeof(struct sparsifier),
    .stop = stop,
    .update = store,
    .promise = promise,
    .bytes = bytes,
    .settle = sample_stored,
    .merge = merge,
    .save = save,
    .load = load,
};

static const struct algorithm *variant(const struct options *given)
{
    return given->value[METHOD].choice ? &offline_algorithm : &sparsifier_algorithm;
}

const struct algorithm sparsifier_algorithm = {
    .name = "sparsifier",
    .help = "Samples each edge by its strength, and raises the weight of those it keeps. Answers "
            "cut and mincut within 1 ± eps.",
    .options = options,
    .state_size = sizeof(struct sparsifier),
    .variant = variant,
    .stop = stop,
    .update = update,
    .promise = promise,
    .bytes = bytes,
    .merge = merge,
    .save = save,
    .load = load,
};
