/* Estimates in sublinear time (Chazelle, Rubinfeld, Trevisan 2005).
 *
 *     the number of components is the sum, over the vertices, of 1 / (the size of its component)
 *     so sample vertices, and search from each, but give up once the component is large
 *
 * A search stops at a random size X with P(X >= s) = 1/s. It then finishes with probability
 * 1/size, so finishing is an unbiased vote, and costs only a logarithm on average. Large components
 * are few, so capping X loses little. With whole weights 1..W, the spanning tree of a connected
 * graph weighs n - W + K_1 + ... + K_(W-1), where K_i counts components among the edges up to
 * weight i.
 *
 * method=cutoff is the plainer form that lectures give. Every search stops at about 1/eps vertices,
 * and scores 1/size. Under either method a search reads whole adjacency lists, so its cost is sure
 * to be free of n only if the degrees are bounded. */
#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "query/solving.h"
#include "summary/exhibit/exhibit.h"

enum { EPS, METHOD, REPEATS };
enum { BY_VOTES, BY_CUTOFF };
enum { MOST_REPEATS = 999 };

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

struct prober {
    struct session *session;
    const struct graph *graph;
    struct observer *observer;
    int method;
    unsigned repeats;
    struct random random;
    id_list reached;
    bool *seen;
    uint64_t probes;
};

static void prober_free(struct prober *prober)
{
    mem_free(prober->reached.at);
    mem_free(prober->seen);
}

/* Whether the component of `start`, among edges up to `heaviest`, has at most `limit` vertices. */
static weir_status search_up_to(struct prober *prober, uint32_t start, double heaviest,
                                double limit, bool *small)
{
    id_list *reached = &prober->reached;
    reached->count = 0;
    TRY(VEC_PUSH(prober->session->env, reached, start));
    prober->seen[start] = true;
    for (size_t next = 0; next < reached->count && (double)reached->count <= limit; next++) {
        const struct neighbours *list = &prober->graph->of.at[reached->at[next]];
        prober->probes++;
        for (uint32_t i = 0; i < list->count && (double)reached->count <= limit; i++) {
            prober->probes++;
            if (prober->seen[list->to[i]] || arc_weight(list, i) > heaviest) continue;
            TRY(VEC_PUSH(prober->session->env, reached, list->to[i]));
            prober->seen[list->to[i]] = true;
        }
    }
    *small = (double)reached->count <= limit;
    EACH (x, reached) prober->seen[*x] = false;
    return check_interrupt(prober->session->env);
}

static void tell_search(const struct prober *prober, double heaviest, double limit, bool small,
                        double score, uint64_t probes)
{
    static const struct code_line PSEUDOCODE[] = {
        { "for many random vertices:" },
        { "  search from it, but give up once the component is large", "probe" },
        { "  score it, so that the mean score is the mean of 1/size", "probe" },
        { "components = n × the mean score" },
        { 0 },
    };
    OWNED(text_free) struct text outcome = { .env = prober->session->env };

    if (prober->method == BY_VOTES)
        text_printf(&outcome,
                    small ? "the component ends, so it votes 1" : "there are more, so it votes 0");
    else if (small)
        text_printf(&outcome, "the component has %zu, so it scores 1/%zu", prober->reached.count,
                    prober->reached.count);
    else
        text_printf(&outcome, "there are more, so it scores %s", ROUGH(score));

    SHOW(prober->observer, .pseudocode = PSEUDOCODE, .vertices = &prober->reached,
         .legend = "what the search has seen");
    tell(prober->observer, "probe", "from %s%s%s, willing to see %s %s: %s (probes: %s)",
         LABEL(&prober->session->vertices, prober->reached.at[0]),
         isinf(heaviest) ? "" : " by edges up to weight ", isinf(heaviest) ? "" : COUNT(heaviest),
         COUNT(limit), VERTEX_NOUN(limit), text_string(&outcome), COUNT(probes));
}

/* Scores a random vertex, so that the mean score is near the mean of 1/size. */
static weir_status score_vertex(struct prober *prober, double heaviest, double cap, bool narrated,
                                double *score)
{
    const bool votes = prober->method == BY_VOTES;
    const uint32_t start = (uint32_t)random_below(&prober->random, graph_order(prober->graph));
    const double limit = votes ? fmin(floor(1 / (1 - random_unit(&prober->random))), cap) : cap;
    const uint64_t before = prober->probes;
    bool small;

    TRY(search_up_to(prober, start, heaviest, limit, &small));

    /* Past the cutoff the true share is between 0 and 1/cap, and the middle is off by least. */
    if (votes)
        *score = small;
    else
        *score = small ? 1 / (double)prober->reached.count : 1 / (2 * cap);

    if (narrated && prober->observer)
        tell_search(prober, heaviest, limit, small, *score, prober->probes - before);
    return WEIR_OK;
}

static int compare_doubles(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* The sum of K_i for i from 1 to `classes`, within eps × n. With 0 classes, the components of the
 * whole graph. */
static weir_status estimate_sum(struct prober *prober, uint64_t classes, double eps, double *sum)
{
    enum { SHOWN_SEARCHES = 6 };
    const bool votes = prober->method == BY_VOTES;
    const uint64_t count = MAX(classes, 1);
    const uint64_t samples =
        (uint64_t)ceil(METHODS[prober->method].samples * (double)count / (eps * eps));
    const double cap = ceil((votes ? 4 : 1) * (double)count / eps);
    double runs[MOST_REPEATS];

    for (unsigned repeat = 0; repeat < prober->repeats; repeat++) {
        double total = 0;
        for (uint64_t i = 0; i < samples * count; i++) {
            const double heaviest = classes ? (double)(i % count + 1) : INFINITY;
            double score;
            TRY(score_vertex(prober, heaviest, cap, !repeat && i < SHOWN_SEARCHES, &score));
            total += score;
        }

        runs[repeat] = total / (double)samples * graph_order(prober->graph);
        TELL(prober->observer, "repeat",
             votes ? "repeat %u: %s of %s searches ended, which suggests %s components%s"
                   : "repeat %u: a score of %s from %s searches suggests %s components%s",
             repeat + 1, votes ? COUNT(total) : ROUGH(total), COUNT(samples * count),
             ROUGH(runs[repeat]), classes ? " over all weight limits" : "");
    }

    qsort(runs, prober->repeats, sizeof *runs, compare_doubles);
    *sum = runs[prober->repeats / 2];
    return WEIR_OK;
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
    struct prober prober = { session, graph, asking->observer, chosen[METHOD].choice, repeats };
    double sum = 0;
    prober.random.state = mix_pair(session->settings.seed, session->cursor.position);
    TRY(ALLOC(asking->env, prober.seen, graph_order(graph)));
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
