/* Estimates in sublinear time (Chazelle, Rubinfeld, Trevisan 2005).
 *
 *     the number of components is the sum, over the vertices, of 1 / (the size of its component)
 *     so sample vertices, and search from each, but give up once the component is large
 *
 * A search stops at a random size X with P(X >= s) = 1/s. It then finishes with probability
 * 1/size, so finishing is an unbiased vote, and costs only a logarithm on average. Large components
 * are few, so capping X loses little. With whole weights 1..W, the spanning tree of a connected
 * graph weighs n - W + K_1 + ... + K_(W-1), where K_i counts components among the edges up to
 * weight i. */
#include <stdio.h>
#include <stdlib.h>

#include "query/query.h"

/* By Chebyshev a mean of VOTES/eps² votes is off by 3/4 eps with probability below 1/18, and a
 * median of five then with probability below 1/500. The cap takes the last quarter of eps. */
enum { VOTES = 8, REPEATS = 5 };

struct prober {
    struct session *session;
    const struct graph *graph;
    struct observer *observer;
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

static weir_status vote(struct prober *prober, double heaviest, double cap, bool narrated,
                        bool *small)
{
    const uint32_t start = (uint32_t)random_below(&prober->random, graph_order(prober->graph));
    const double drawn = floor(1 / (1 - random_unit(&prober->random))), limit = fmin(drawn, cap);
    const uint64_t before = prober->probes;
    TRY(search_up_to(prober, start, heaviest, limit, small));
    if (narrated)
        TELL(prober->observer, "probe", "from %s%s%s, willing to see %s vert%s: %s (probes: %s)",
             LABEL(&prober->session->vertices, start),
             isinf(heaviest) ? "" : " by edges up to weight ",
             isinf(heaviest) ? "" : COUNT(heaviest), COUNT(limit), limit == 1 ? "ex" : "ices",
             *small ? "the component ends, so it votes 1" : "there are more, so it votes 0",
             COUNT(prober->probes - before));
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
    enum { SHOWN_VOTES = 6 };
    const uint64_t count = MAX(classes, 1),
                   votes = (uint64_t)ceil(VOTES * (double)count / (eps * eps));
    const double cap = ceil(4 * (double)count / eps);
    double means[REPEATS];
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        uint64_t ayes = 0;
        for (uint64_t i = 0; i < votes * count; i++) {
            const uint64_t heaviest = i % count + 1;
            bool small;
            TRY(vote(prober, classes ? (double)heaviest : INFINITY, cap, !repeat && i < SHOWN_VOTES,
                     &small));
            ayes += small;
        }
        means[repeat] = (double)ayes / (double)votes * graph_order(prober->graph);
        TELL(prober->observer, "repeat",
             "repeat %d: %s of %s searches ended, which suggests %s components%s", repeat + 1,
             COUNT(ayes), COUNT(votes * count), ROUGH(means[repeat]),
             classes ? " over all weight limits" : "");
    }
    qsort(means, REPEATS, sizeof *means, compare_doubles);
    *sum = means[REPEATS / 2];
    return WEIR_OK;
}

static weir_status read_instead(struct session *session, const struct graph *graph,
                                const struct question *question, const char *why,
                                struct answer *answer)
{
    const struct question plain = { .query = question->query == QUERY_ESTIMATE_MST
                                                 ? QUERY_MST
                                                 : QUERY_COMPONENTS };
    warn(session->env, "%s, so the graph was read instead and the answer is exact", why);
    TRY(answer_from(session, answer->live, &plain, answer));
    answer->detail = (double)(graph->arcs + graph_order(graph));
    return WEIR_OK;
}

/* Checking the conditions reads the graph, once; it is not counted among the probes. */
static weir_status find_heaviest(struct live *live, double *heaviest, const char **objection)
{
    const struct union_find *sets;
    const edge_list *edges;
    TRY(view_sets(live->summary, &sets));
    TRY(view_edges(live->summary, NEED_ALL, &edges));
    *heaviest = 1;
    EACH (edge, edges) {
        *heaviest = fmax(*heaviest, edge->weight);
        if (edge->weight < 1 || edge->weight != floor(edge->weight))
            *objection = "the estimate needs whole weights from 1 up, and this graph has others";
    }
    if (sets->sets > 1) *objection = "the estimate needs a connected graph, and this one is not";
    return WEIR_OK;
}

weir_status answer_by_probing(struct session *session, const struct graph *graph,
                              const struct question *question, struct answer *answer)
{
    const double HOPELESS_VOTES = 2e7;
    const bool tree = question->query == QUERY_ESTIMATE_MST;
    const double n = graph_order(graph), size = (double)graph->arcs + n;
    const double eps = tree ? question->eps * (n - 1) / fmax(n, 1) : question->eps;
    OWNED(prober_free)
    struct prober prober = { session,
                             graph,
                             question->observer,
                             { mix_pair(session->settings.seed, session->cursor.position) } };
    const char *objection = n < 2 ? "there is nothing to sample" : NULL;
    double heaviest = 2, sum = 0;
    if (tree) TRY(find_heaviest(answer->live, &heaviest, &objection));
    if (!objection && REPEATS * VOTES * pow((heaviest - 1) / eps, 2) > fmax(size, HOPELESS_VOTES))
        objection = "probing would cost far more than reading the graph";
    if (objection) return read_instead(session, graph, question, objection, answer);
    TRY(ALLOC(session->env, prober.seen, graph_order(graph)));
    if (heaviest > 1) TRY(estimate_sum(&prober, tree ? (uint64_t)heaviest - 1 : 0, eps, &sum));
    answer->guarantee = WEIR_WHP;
    answer->detail = (double)prober.probes;
    answer->value = tree ? fmax(n - heaviest + sum, n - 1) : fmax(sum, 1);
    answer->low =
        tree ? fmax(answer->value / (1 + question->eps), n - 1) : fmax(answer->value - eps * n, 1);
    answer->high =
        tree ? fmin(answer->value / (1 - question->eps), fmax(heaviest * (n - 1), answer->value))
             : fmin(answer->value + eps * n, n);
    snprintf(answer->terms, sizeof answer->terms, "eps %s", ROUNDED(question->eps));
    if (answer->detail > size)
        warn(session->env,
             "%s probes cost more than reading this graph, which takes %s; estimates pay on larger "
             "graphs, or with a larger eps",
             COUNT(answer->detail), COUNT(size));
    return WEIR_OK;
}
