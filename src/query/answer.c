/* Answering from a summary: solve the problem on its edges, and widen the result by its promise. */
#include <stdio.h>

#include "graph/strength.h"
#include "query/query.h"

struct asking {
    struct session *session;
    struct env *env;
    struct live *live;
    const struct question *question;
    const uint32_t *vertex;
    struct promise promise;
    struct answer *answer;
};

static weir_status list_component(const struct asking *a, const struct union_find *sets,
                                  uint32_t member)
{
    const uint32_t root = sets_peek(sets, member);
    for (uint32_t x = 0; x < sets->link.count && a->answer->vertices.count < sets_size(sets, root);
         x++)
        if (sets_peek(sets, x) == root) TRY(VEC_PUSH(a->env, &a->answer->vertices, x));
    return WEIR_OK;
}

static weir_status connectivity(const struct asking *a)
{
    const struct union_find *sets;
    TRY(view_sets(a->live->summary, &sets));
    a->answer->detail = sets->largest;
    if (a->question->query == QUERY_COMPONENT) TRY(list_component(a, sets, a->vertex[0]));
    answer_exactly(a->answer, a->question->query == QUERY_COMPONENTS ? sets->sets
                              : a->question->query == QUERY_COMPONENT
                                  ? (double)a->answer->vertices.count
                                  : sets_peek(sets, a->vertex[0]) == sets_peek(sets, a->vertex[1]));
    return WEIR_OK;
}

static weir_status bipartite(const struct asking *a)
{
    const id_list *cycle;
    TRY(view_odd_cycle(a->live->summary, &cycle));
    answer_exactly(a->answer, !cycle->count);
    return VEC_APPEND(a->env, &a->answer->vertices, cycle->at, cycle->count);
}

static weir_status kconnected(const struct asking *a)
{
    const struct union_find *sets;
    const struct cut *cut;
    TRY(view_sets(a->live->summary, &sets));
    answer_exactly(a->answer, sets->sets <= 1);
    if (sets->sets > 1) {
        uint32_t smallest = sets_peek(sets, 0);
        for (uint32_t x = 0; x < sets->link.count; x++)
            if (sets_size(sets, sets_peek(sets, x)) < sets_size(sets, smallest))
                smallest = sets_peek(sets, x);
        return list_component(a, sets, smallest);
    }
    if (a->question->number == 1 || sets->link.count < 2) return WEIR_OK;
    TRY(view_minimum_cut(a->live->summary, true, &cut));
    if (cut->value >= a->question->number) return WEIR_OK;
    answer_exactly(a->answer, false);
    a->answer->detail = cut->value;
    return VEC_APPEND(a->env, &a->answer->vertices, cut->side.at, cut->side.count);
}

/* The truth lies between value/factor and value. With whole weights it is whole too. */
static void widen_downwards(const struct asking *a, double factor)
{
    struct answer *answer = a->answer;
    if (factor == 1) return;
    answer->guarantee = MAX(answer->guarantee, WEIR_BOUNDED);
    answer->low = answer->value / factor;
    if (!a->session->cursor.fractional) answer->low = ceil(answer->low * (1 - 1e-12));
}

static weir_status distance(const struct asking *a)
{
    const struct graph *graph;
    const struct union_find *sets;
    double length = INFINITY;
    TRY(view_graph(a->live->summary, NEED_ALL, &graph));
    TRY(view_sets(a->live->summary, &sets));
    const bool joined = sets_peek(sets, a->vertex[0]) == sets_peek(sets, a->vertex[1]);
    if (joined)
        TRY(search_path(&a->session->search, graph, a->vertex[0], a->vertex[1], &length,
                        &a->answer->vertices));
    if (joined && isinf(length))
        return fail(a->env, "the distance is too large for a number; scale the weights down");
    answer_exactly(a->answer, length);
    if (joined) widen_downwards(a, a->promise.stretch);
    return WEIR_OK;
}

static void widen_cut(const struct asking *a, double value)
{
    answer_exactly(a->answer, value);
    a->answer->low /= 1 + a->promise.cut_error;
    a->answer->high /= 1 - a->promise.cut_error;
}

static weir_status cut_around(const struct asking *a)
{
    SCOPED(bool *, inside);
    const edge_list *edges;
    TRY(view_edges(a->live->summary, NEED_ALL, &edges));
    TRY(flags_of(a->env, &a->question->vertices, a->session->cursor.vertices, &inside));
    widen_cut(a, crossing_weight(edges->at, edges->count, inside));
    return WEIR_OK;
}

static weir_status minimum(const struct asking *a)
{
    OWNED(cut_free) struct cut between = { 0 };
    const struct cut *cut = &between;
    const struct graph *graph;
    TRY(view_graph(a->live->summary, NEED_ALL, &graph));
    if (a->question->vertices.count)
        TRY(minimum_cut_between(a->env, graph, a->vertex[0], a->vertex[1], &between));
    else
        TRY(view_minimum_cut(a->live->summary, false, &cut));
    if (!a->promise.cuts && cut->value >= a->promise.small_cuts) return CANNOT_TELL;
    widen_cut(a, cut->value);
    return VEC_APPEND(a->env, &a->answer->vertices, cut->side.at, cut->side.count);
}

static weir_status strength(const struct asking *a)
{
    const struct graph *graph;
    bool adjacent = false;
    TRY(view_graph(a->live->summary, NEED_ALL, &graph));
    const struct neighbours *list = &graph->of.at[a->vertex[0]];
    for (uint32_t i = 0; i < list->count; i++) adjacent |= list->to[i] == a->vertex[1];
    if (!adjacent)
        return fail(a->env,
                    "there is no edge %s-%s, and only an edge has a strength; `mincut` with both "
                    "vertices gives their connectivity",
                    NAME(a->live->summary, a->vertex[0]), NAME(a->live->summary, a->vertex[1]));
    TRY(exact_strength(a->env, graph, a->vertex[0], a->vertex[1], &a->answer->value));
    answer_exactly(a->answer, a->answer->value);
    return WEIR_OK;
}

static weir_status spanning_tree(const struct asking *a)
{
    const edge_list *forest;
    TRY(view_lightest_forest(a->live->summary, &forest));
    answer_exactly(a->answer, edges_weight(forest));
    a->answer->detail = (double)(a->session->cursor.vertices - forest->count);
    widen_downwards(a, a->promise.tree_factor);
    return WEIR_OK;
}

static weir_status sample(const struct asking *a)
{
    struct summary *summary = a->live->summary;
    struct random random = { mix_pair(summary->seed, a->live->position) };
    const edge_list *edges;
    if (summary->algorithm->sample)
        return summary->algorithm->sample(summary, a->question->number, &a->answer->edges);
    TRY(view_distinct(a->live->summary, &edges));
    for (uint32_t i = 0; edges->count && i < a->question->number; i++)
        TRY(VEC_PUSH(a->env, &a->answer->edges, edges->at[random_below(&random, edges->count)]));
    return WEIR_OK;
}

static weir_status estimate(const struct asking *a)
{
    const struct graph *graph;
    TRY(view_graph(a->live->summary, NEED_ALL, &graph));
    return answer_by_probing(a->session, graph, a->question, a->answer);
}

weir_status answer_from(struct session *session, struct live *live, const struct question *question,
                        struct answer *answer)
{
    static weir_status (*const solvers[])(const struct asking *) = {
        [QUERY_COMPONENTS] = connectivity, [QUERY_COMPONENT] = connectivity,
        [QUERY_CONNECTED] = connectivity,  [QUERY_BIPARTITE] = bipartite,
        [QUERY_KCONNECTED] = kconnected,   [QUERY_DIST] = distance,
        [QUERY_CUT] = cut_around,          [QUERY_MINCUT] = minimum,
        [QUERY_STRENGTH] = strength,       [QUERY_MST] = spanning_tree,
        [QUERY_SAMPLE] = sample,           [QUERY_ESTIMATE_COMPONENTS] = estimate,
        [QUERY_ESTIMATE_MST] = estimate,
    };
    TRY(summary_settle(live->summary));
    const struct asking asking = { session,  session->env,          live,
                                   question, question->vertices.at, summary_promise(live->summary),
                                   answer };
    answer->live = live;
    answer->guarantee = asking.promise.trust;
    snprintf(answer->terms, sizeof answer->terms, "%s", asking.promise.terms);
    snprintf(answer->note, sizeof answer->note, "%s", asking.promise.note);
    TRY(solvers[question->query](&asking));
    if (isinf(answer->high) && question->query != QUERY_DIST)
        return fail(session->env, "the answer is too large for a number; scale the weights down");
    return WEIR_OK;
}
