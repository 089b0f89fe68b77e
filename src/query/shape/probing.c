#include "query/shape/probing.h"

#include <stdlib.h>

#include "summary/exhibit/exhibit.h"

void prober_free(struct prober *prober)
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
        { "components = n × the mean score", "repeat" },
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
         .vertices_are = "what the search has seen");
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

weir_status estimate_sum(struct prober *prober, uint64_t classes, double eps, double *sum)
{
    enum { SHOWN_SEARCHES = 6 };
    const bool votes = prober->method == BY_VOTES;
    const uint64_t count = MAX(classes, 1);
    const uint64_t samples = (uint64_t)ceil(prober->samples * (double)count / (eps * eps));
    const double cap = ceil((votes ? 4 : 1) * (double)count / eps);
    double runs[MOST_REPEATS];
    TRY(ALLOC(prober->session->env, prober->seen, graph_order(prober->graph)));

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
