#include "graph/mincut.h"

#include "graph/contraction.h"
#include "graph/exact_sum.h"
#include "graph/preflow.h"

static weir_status describe_cut(struct env *env, const struct graph *graph, const bool *inside,
                                bool wanted, struct cut *cut)
{
    struct exact_sum sum = { 0 };
    cut->side.count = 0;
    for (uint32_t x = 0; x < graph_order(graph); x++) {
        const struct neighbours *list = &graph->of.at[x];
        if (inside[x] != wanted) continue;
        TRY(VEC_PUSH(env, &cut->side, x));
        for (uint32_t j = 0; j < list->count; j++)
            if (inside[list->to[j]] != wanted) sum_add(&sum, arc_weight(list, j));
    }
    cut->value = sum_value(&sum);
    return WEIR_OK;
}

static weir_status mark_groups(const struct contraction *c, const id_list *groups, bool *inside)
{
    SCOPED(bool *, chosen);
    if (!groups->count) return WEIR_OK;
    TRY(flags_of(c->env, groups, c->count, &chosen));
    for (uint32_t x = 0; x < c->vertices; x++) inside[x] = chosen[contraction_group(c, x)];
    return WEIR_OK;
}

static weir_status find_side(struct env *env, const struct graph *graph, bool *inside)
{
    OWNED(contraction_end) struct contraction c = { 0 };
    SCOPED_VEC(id_list, side);
    double best = INFINITY;
    TRY(contraction_begin(env, &c, graph));
    while (c.count > 1) {
        uint32_t lightest = 0;
        TRY(report_progress(env, (struct progress){ "minimum cut", "vertices", c.vertices - c.count,
                                                    1 - (double)c.count / c.vertices }));
        TRY(contraction_measure(&c));
        for (uint32_t g = 1; g < c.count; g++)
            if (c.groups[g].degree < c.groups[lightest].degree) lightest = g;
        if (c.groups[lightest].degree < best) {
            best = c.groups[lightest].degree;
            TRY(mark_groups(&c, &(id_list){ &lightest, 1, 1 }, inside));
        }
        if (best == 0) break;
        if (contraction_stalled(&c)) {
            TRY(contraction_search(&c, true, &best, &side));
            return mark_groups(&c, &side, inside);
        }
        TRY(contraction_merge(&c, best));
    }
    return WEIR_OK;
}

weir_status minimum_cut(struct env *env, const struct graph *graph, struct cut *cut)
{
    SCOPED(bool *, inside);
    size_t size = 0;
    TRY(ALLOC(env, inside, graph_order(graph)));
    TRY(check_graph_weight(env, graph));
    TRY(find_side(env, graph, inside));
    for (uint32_t x = 0; x < graph_order(graph); x++) size += inside[x];
    return describe_cut(env, graph, inside, 2 * size <= graph_order(graph), cut);
}

/* *least gets a weight that no cut between the ends is below. `bound` is that of one of them. */
static weir_status cut_by_flow(struct env *env, const struct graph *graph, const uint32_t ends[2],
                               double bound, struct cut *cut, double *least)
{
    OWNED(network_free) struct network network = { 0 };
    SCOPED(bool *, inside);
    TRY(network_build(env, &network, graph));
    network.is_sink[ends[1]] = true;

    /* Dinic's method is slower on long paths, but needs no room for the excess. */
    const double excess_bytes = (double)graph_order(graph) * (sizeof(int64_t) + sizeof *inside);
    if (mem_would_fit(env, 2 * excess_bytes))
        TRY(network_cut_by_preflow(&network, graph_order(graph), ends, bound, least));
    else
        TRY(network_push(&network, ends[0], INFINITY, least));

    TRY(flags_of(env, &network.reached, graph_order(graph), &inside));
    return describe_cut(env, graph, inside, true, cut);
}

/* The preflow's unit follows the bound. So a cut that is far below the bound, and that the flow
 * does not prove, is sought again with its own weight for a bound. In the end each edge of the cut
 * has lost under 2^-59 of the cut's weight to rounding, or all of them too little to show. */
weir_status minimum_cut_between(struct env *env, const struct graph *graph, uint32_t s, uint32_t t,
                                struct cut *cut)
{
    const uint32_t ends[] = { s, t };
    TRY(check_graph_weight(env, graph));

    double bound = fmin(weighted_degree(&graph->of.at[s]), weighted_degree(&graph->of.at[t]));
    for (;;) {
        double least;
        TRY(cut_by_flow(env, graph, ends, bound, cut, &least));
        if (cut->value <= least || 2 * cut->value >= bound) return WEIR_OK;
        bound = cut->value;
    }
}
