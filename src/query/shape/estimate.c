/* `estimate components|mst`: when probing applies, and how far to trust it. probing.h has the
 * method. */
#include <float.h>
#include <stdio.h>
#include <strings.h>

#include "query/shape/probing.h"

enum { EPS, METHOD, REPEATS };

static const struct option options[] = {
    [EPS] = { "eps", OPTION_NUMBER, "0.1",
              "the error: eps × n components, or a factor 1 ± eps of the weight", NULL, 0, 1,
              true },
    [METHOD] = { "method", OPTION_CHOICE, "votes",
                 "`votes` stops each search at a random size, and `cutoff` at 1/eps vertices",
                 "votes cutoff" },
    [REPEATS] = { "repeats", OPTION_WHOLE, NULL,
                  "the odd number of runs whose median is taken, instead of 5 for votes and 31 "
                  "for cutoff",
                  NULL, 1, MOST_REPEATS },
    { 0 }
};

/* A run is the mean of samples/eps² scores, each from 0 to 1, so that its variance is at most
 * eps²/(4 samples). Chebyshev's inequality bounds the chance that it is off by more than the
 * searches' bias leaves of eps. Votes leave 3/4 of it, and the cutoff a half. */
static const struct method {
    double samples;
    double miss;      /* that chance */
    unsigned repeats; /* so that the median misses less often than USUAL_FAILURE */
} METHODS[] = { [BY_VOTES] = { 8, 1.0 / 18, 5 }, [BY_CUTOFF] = { 4, 1.0 / 4, 31 } };

static const double USUAL_FAILURE = 1.0 / 500;

/* The median misses only if more than half of the runs do. */
static double chance_that_median_misses(double miss, unsigned repeats)
{
    double chance = 0;

    for (unsigned misses = repeats / 2 + 1; misses <= repeats; misses++) {
        const unsigned hits = repeats - misses;
        const double ways = lgamma(repeats + 1) - lgamma(misses + 1) - lgamma(hits + 1);
        chance += exp(ways + misses * log(miss) + hits * log1p(-miss));
    }
    return fmax(chance, DBL_MIN);
}

static void give(const struct asking *asking, double value, double probes)
{
    answer_exactly(asking->answer, value);
    answer_text(asking->answer, "of", asking->question.words[0]);
    answer_number(asking->answer, "value", value);
    answer_number(asking->answer, "probes", probes);
}

static weir_status read_instead(const struct asking *asking, bool tree, double size,
                                const char *why)
{
    const struct union_find *sets;
    const edge_list *forest;

    warn(asking->env, "%s, so the graph was read instead and the answer is exact", why);
    if (!tree) {
        TRY(view_sets(asking->summary, &sets));
        give(asking, sets->sets, size);
        return WEIR_OK;
    }

    TRY(view_lightest_forest(asking->summary, &forest));
    give(asking, edges_weight(forest), size);
    if (isfinite(asking->answer->value)) return WEIR_OK;
    return fail(asking->env, "the answer is too large for a number; scale the weights down");
}

/* Checking the conditions reads the graph, once; it is not counted among the probes. */
static weir_status find_heaviest(struct summary *summary, double *heaviest, const char **objection)
{
    const struct union_find *sets;
    const edge_list *edges;
    TRY(view_sets(summary, &sets));
    TRY(view_edges(summary, NEED_ALL, &edges));

    *heaviest = 1;
    EACH (edge, edges) {
        *heaviest = fmax(*heaviest, edge->weight);
        if (edge->weight < 1 || edge->weight != floor(edge->weight))
            *objection = "the estimate needs whole weights from 1 up, and this graph has others";
    }
    if (sets->sets > 1) *objection = "the estimate needs a connected graph, and this one is not";
    return WEIR_OK;
}

static void give_components(const struct asking *asking, double sum, double eps, double probes)
{
    const double n = asking->summary->vertices;
    struct answer *answer = asking->answer;

    give(asking, fmax(sum, 1), probes);
    answer->low = fmax(answer->value - eps * n, 1);
    answer->high = fmin(answer->value + eps * n, n);
}

static void give_tree(const struct asking *asking, double sum, double heaviest, double eps,
                      double probes)
{
    const double n = asking->summary->vertices;
    struct answer *answer = asking->answer;

    give(asking, fmax(n - heaviest + sum, n - 1), probes);
    answer->low = fmax(answer->value / (1 + eps), n - 1);
    answer->high = fmin(answer->value / (1 - eps), fmax(heaviest * (n - 1), answer->value));
}

static weir_status solve(struct asking *asking)
{
    const double HOPELESS_SEARCHES = 2e7;
    struct session *session = asking->session;
    const struct graph *graph;
    TRY(view_graph(asking->summary, NEED_ALL, &graph));

    const bool tree = !strcasecmp(asking->question.words[0], "mst");
    const double n = graph_order(graph), size = (double)graph->arcs + n;
    const struct option_value *chosen = asking->question.options->value;
    const struct method method = METHODS[chosen[METHOD].choice];
    const unsigned repeats =
        chosen[REPEATS].given ? (unsigned)chosen[REPEATS].number : method.repeats;
    const double asked_eps = chosen[EPS].number;
    const double eps = tree ? asked_eps * (n - 1) / fmax(n, 1) : asked_eps;

    const char *objection = n < 2 ? "there is nothing to sample" : NULL;
    double heaviest = 2;
    if (tree) TRY(find_heaviest(asking->summary, &heaviest, &objection));
    const double searches = repeats * method.samples * pow((heaviest - 1) / eps, 2);
    if (!objection && searches > fmax(size, HOPELESS_SEARCHES))
        objection = "probing would cost far more than reading the graph";
    if (objection) return read_instead(asking, tree, size, objection);

    OWNED(prober_free)
    struct prober prober = { session,          graph,
                             asking->observer, (enum probe_method)chosen[METHOD].choice,
                             method.samples,   repeats };
    double sum = 0;
    prober.random.state = mix_pair(session->settings.seed, session->cursor.position);
    if (heaviest > 1) TRY(estimate_sum(&prober, tree ? (uint64_t)heaviest - 1 : 0, eps, &sum));

    if (tree)
        give_tree(asking, sum, heaviest, asked_eps, (double)prober.probes);
    else
        give_components(asking, sum, eps, (double)prober.probes);
    asking->answer->guarantee = WEIR_WHP;
    asking->answer->failure =
        chosen[REPEATS].given ? chance_that_median_misses(method.miss, repeats) : USUAL_FAILURE;
    snprintf(asking->answer->terms, sizeof asking->answer->terms, "eps %s", ROUNDED(asked_eps));

    if ((double)prober.probes > size)
        warn(asking->env,
             "%s probes cost more than reading this graph, which takes %s; estimates pay on larger "
             "graphs, or with a larger eps",
             COUNT(prober.probes), COUNT(size));
    return WEIR_OK;
}

static weir_status check(const struct asking *asking)
{
    const struct option_value *repeats = &asking->question.options->value[REPEATS];

    if (!repeats->given || fmod(repeats->number, 2) == 1) return WEIR_OK;
    return fail(asking->env, "%s runs have no middle one; make repeats= odd", repeats->text);
}

static void say(const struct answer *answer, struct text *out)
{
    const struct field *of = answer_field(answer, "of");
    const bool tree = of && of->text && !strcasecmp(of->text, "mst");

    text_printf(out, "after %s probes, %s ", COUNT(answer_number_at(answer, "probes")),
                tree ? "weight" : "components:");
    say_value(answer, out);
}

const struct query estimate_query = {
    .name = "estimate",
    .usage = "components|mst",
    .help =
        "Estimate by probing a few adjacency lists of `exact`. The truth is outside low..high at "
        "most once in 500, unless repeats= is given. For `mst` the graph must be connected, with "
        "whole weights from 1 up.",
    .example = "gen gnm n=100000 m=60000; estimate components eps=0.1",
    .takes = TAKES_WORDS,
    .fewest = 1,
    .most = 1,
    .words = "components mst",
    .options = options,
    .check = check,
    .fields = "value probes | of",
    .value = "value",
    .noun = "value",
    .starts = &exact_algorithm,
    .starts_after_deletions = &exact_algorithm,
    .need = NEED_ALL,
    .from_summary = solve,
    .say = say,
};
