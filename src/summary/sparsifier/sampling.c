#include "summary/sparsifier/sampling.h"

#include <stdio.h>

#include "graph/strength.h"

enum { PRACTICAL, PAPER };

const struct option sparsifier_options[] = {
    [EPS] = { "eps", OPTION_NUMBER, "0.3", "the relative error of a cut", NULL, 0, 1, true },
    [RHO] = { "rho", OPTION_NUMBER, "practical",
              "the sampling constant: `practical` is measured to meet eps, and `paper` is proved "
              "to",
              "practical paper", 0, INFINITY, true },
    [METHOD] = { "method", OPTION_CHOICE, "stream",
                 "`offline` stores the graph and samples it when asked; `resample` samples its own "
                 "edges again as they grow, so it stays small, and knows every degree exactly",
                 "stream offline resample" },
    [STRENGTH] = { "strength", OPTION_CHOICE, "estimate",
                   "`estimate` uses fast lower bounds; `exact` follows the paper, for small graphs",
                   "estimate exact" },
    [FAILURE_EXPONENT] = { "d", OPTION_NUMBER, "1", "rho=paper fails with probability about n^-d",
                           NULL, 0, 100, true },
    [EXPECTED_VERTICES] = { "n", OPTION_WHOLE, NULL,
                            "the vertices to expect, instead of those so far", NULL, 2, 1e15 },
    [EXPECTED_EDGES] = { "m", OPTION_WHOLE, NULL, "the edges to expect, instead of those so far",
                         NULL, 1, 1e15 },
    { 0 },
};

/* The constants of rho=practical in format 1, which did not store them. Without the floor under
 * ln n, multigraphs on a few vertices would miss eps. */
static const double FIRST_FACTOR = 2;
static const double FIRST_LEAST_LOG = 6;

/* With rho=practical, method=offline was measured to stay within so many times eps. */
static const double OFFLINE_EXCESS = 1.5;

static double option(const struct sampling *sampling, int index)
{
    return summary_option(sampling->owner, index);
}

static int choice(const struct sampling *sampling, int index)
{
    return sampling->owner->options.value[index].choice;
}

static double log_vertices(const struct sampling *sampling, uint32_t reach)
{
    return log(fmax(option(sampling, EXPECTED_VERTICES), MAX(reach, 2)));
}

static double practical_rho(const struct sampling *sampling)
{
    const double eps = option(sampling, EPS);
    const double log_n = log_vertices(sampling, sampling->reach);
    return sampling->factor * fmax(log_n, sampling->least_log) / (eps * eps);
}

/* The ρ for which the paper proves a chance of failure of about n^-d. */
static double paper_rho(const struct sampling *sampling, double d)
{
    const double eps = option(sampling, EPS);
    const double log_n = log_vertices(sampling, sampling->reach);
    if (choice(sampling, METHOD) == METHOD_OFFLINE) return 16 * (d + 2) * log_n / (eps * eps);

    const double m = fmax(option(sampling, EXPECTED_EDGES), (double)sampling->seen);
    return 32 * ((4 + d) * log_n + log(fmax(m, 1))) * (1 + eps) / (eps * eps);
}

static void update_rho(struct sampling *sampling)
{
    if (choice(sampling, RHO) == PRACTICAL)
        sampling->rho = practical_rho(sampling);
    else if (choice(sampling, RHO) == PAPER)
        sampling->rho = paper_rho(sampling, option(sampling, FAILURE_EXPONENT));
    else
        sampling->rho = option(sampling, RHO);
}

void sampling_start(struct sampling *sampling, const struct summary *owner)
{
    *sampling = (struct sampling){ owner, .factor = FIRST_FACTOR, .least_log = FIRST_LEAST_LOG };

    /* Resampling leaves a thin cut few edges. Their sum errs upwards more than a normal variable
     * would, by the factor that Bernstein's inequality gives. */
    if (choice(sampling, METHOD) == METHOD_RESAMPLE)
        sampling->factor *= 1 + option(sampling, EPS) / 3;

    update_rho(sampling);
}

void sampling_see(struct sampling *sampling, struct edge edge)
{
    const uint32_t reach = MAX(edge.u, edge.v) + 1;
    const bool changes_rho = reach > sampling->reach || choice(sampling, RHO) == PAPER;

    sampling->seen++;
    sampling->reach = MAX(sampling->reach, reach);
    if (changes_rho) update_rho(sampling);
}

weir_status bound_strengths(const struct sampling *sampling, const edge_list *edges,
                            bottleneck *bounds)
{
    const struct summary *owner = sampling->owner;
    SCOPED_VEC(edge_list, links);

    double lightest = INFINITY;
    EACH (edge, edges)
        if (edge->weight > 0) lightest = MIN(lightest, edge->weight);
    TRY(strength_links(owner->env, edges, owner->vertices, sampling->rho * lightest, &links));

    bounds->count = 0;
    TRY(VEC_EXTEND(owner->env, bounds, owner->vertices));
    EACH (link, &links) bottleneck_link(bounds, *link);
    return WEIR_OK;
}

void sampling_narrate(const struct sampling *sampling, struct edge edge, double strength, bool kept,
                      const char *sequel)
{
    struct observer *observer = sampling->owner->observer;
    const char *at_least = uses_exact_strengths(sampling->owner) ? "" : "at least ";
    const double threshold = sampling->rho * edge.weight;
    const double chance = threshold / strength;

    if (edge.weight == 0)
        tell(observer, "dropped", "it weighs 0, and adds nothing to any cut");
    else if (chance >= 1)
        tell(observer, "kept", "strength %s%s, and sampling starts above %s, so it is kept whole%s",
             at_least, ROUGH(strength), ROUGH(threshold), sequel);
    else if (kept)
        tell(observer, "kept", "strength %s%s, kept with probability %s at weight %s%s", at_least,
             ROUGH(strength), ROUGH(chance), ROUGH(edge.weight / chance), sequel);
    else
        tell(observer, "dropped", "strength %s%s, so it had probability %s of being kept", at_least,
             ROUGH(strength), ROUGH(chance));
}

/* The chance of failure that a paper proves for this ρ, or 1 if it proves nothing. */
static double proved_failure(const struct sampling *sampling)
{
    if (choice(sampling, METHOD) == METHOD_RESAMPLE) return 1;

    /* The first edges were sampled for the vertices of that time, and they are the weakest link. */
    if (choice(sampling, RHO) == PAPER) {
        const double log_n = log_vertices(sampling, sampling->first_reach);
        return exp(-option(sampling, FAILURE_EXPONENT) * log_n);
    }

    /* The paper's ρ is linear in d, so any other ρ can be solved for d. */
    const double at_zero = paper_rho(sampling, 0);
    const double d = (sampling->rho - at_zero) / (paper_rho(sampling, 1) - at_zero);
    return d > 0 ? exp(-d * log_vertices(sampling, sampling->reach)) : 1;
}

/* The error that runs have been measured to meet at this ρ, or 1 if there are none. */
static double measured_error(const struct sampling *sampling)
{
    const double eps = option(sampling, EPS);
    const double practical = practical_rho(sampling);
    if (sampling->rho < practical) return 1;
    if (choice(sampling, METHOD) != METHOD_OFFLINE) return eps;

    /* Offline, no edge is spared for coming early, and no degree is fitted. */
    return eps * fmax(OFFLINE_EXCESS * sqrt(practical / sampling->rho), 1);
}

static void promise_after_sampling(const struct sampling *sampling, struct promise *promise)
{
    const double eps = option(sampling, EPS);
    const double failure = proved_failure(sampling);
    const double measured = measured_error(sampling);

    promise->cut_error = eps;
    snprintf(promise->terms, sizeof promise->terms, "eps %s", ROUNDED(eps));

    if (failure <= 0.5) {
        promise->trust = WEIR_WHP;
        promise->failure = fmax(failure, 1e-300); /* as 0 would mean that none is known */
        return;
    }

    if (measured < 1) {
        promise->trust = WEIR_EMPIRICAL;
        promise->cut_error = measured;
        if (measured > eps)
            snprintf(promise->terms, sizeof promise->terms,
                     "eps %s, which offline is measured to be an error of %s", ROUNDED(eps),
                     ROUGH(measured));
        return;
    }

    const bool offline = choice(sampling, METHOD) == METHOD_OFFLINE;
    const double enough = practical_rho(sampling) * (offline ? OFFLINE_EXCESS * OFFLINE_EXCESS : 1);
    promise->trust = WEIR_UNCHECKED;
    snprintf(promise->note, sizeof promise->note,
             "rho=%s is below the %s that was measured to meet eps, so cuts may be further off "
             "than that; `verify` measures the error",
             ROUGH(sampling->rho), ROUGH(enough));
}

void sampling_promise(const struct sampling *sampling, struct promise *promise)
{
    promise->cuts = true;

    /* With ρ of 1 or more, an edge that alone joins its ends is kept whole. */
    promise->zero_cuts = !sampling->sampled || sampling->rho >= 1;

    if (sampling->sampled) {
        promise_after_sampling(sampling, promise);
        return;
    }

    snprintf(promise->terms, sizeof promise->terms, "nothing sampled");
    if (choice(sampling, RHO) == PAPER)
        snprintf(promise->note, sizeof promise->note,
                 "rho=paper has dropped nothing: rho is %s here, and an edge is sampled only if "
                 "its strength is more than rho times its weight; rho=practical is %s",
                 COUNT(round(sampling->rho)), ROUGH(practical_rho(sampling)));
}

void sampling_merge(struct sampling *sampling, const struct sampling *other, const uint32_t *rename)
{
    if (other->sampled && (!sampling->sampled || other->first_reach < sampling->first_reach))
        sampling->first_reach = other->first_reach;
    sampling->sampled |= other->sampled;

    sampling->seen += other->seen;
    for (uint32_t x = 0; x < other->reach; x++)
        sampling->reach = MAX(sampling->reach, rename[x] + 1);
    update_rho(sampling);
}

void sampling_save(const struct sampling *sampling, struct encoder *out)
{
    put_u64(out, sampling->seen);
    put_u32(out, sampling->reach);
    put_u32(out, sampling->sampled);

    put_u32(out, sampling->first_reach);
    put_f64(out, sampling->factor);
    put_f64(out, sampling->least_log);
}

weir_status sampling_load(struct sampling *sampling, struct decoder *in)
{
    const uint32_t vertices = sampling->owner->vertices;
    sampling->seen = get_u64(in);
    sampling->reach = get_below(in, vertices + 1);
    sampling->sampled = get_below(in, 2);

    const bool first_format = in->version == 1;
    sampling->first_reach = first_format ? sampling->reach : get_below(in, vertices + 1);
    sampling->factor = first_format ? FIRST_FACTOR : get_f64(in);
    sampling->least_log = first_format ? FIRST_LEAST_LOG : get_f64(in);

    TRY(decoder_require(in, sampling->factor > 0 && isfinite(sampling->factor)));
    TRY(decoder_require(in, isfinite(sampling->least_log)));
    update_rho(sampling);
    return WEIR_OK;
}

weir_status push_thriftily(struct env *env, edge_list *edges, struct edge edge)
{
    if (edges->count == edges->room) {
        const size_t room = edges->room + edges->room / 4 + 4;
        struct edge *longer = mem_resize(env, edges->at, room, sizeof *longer);
        TRY(allocated(longer));

        edges->at = longer;
        edges->room = room;
    }

    edges->at[edges->count++] = edge;
    return WEIR_OK;
}
