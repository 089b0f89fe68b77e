#include "summary/view.h"

#include "graph/edge_bag.h"
#include "graph/search.h"
#include "summary/exact.h"
#include "summary/sketch/keys.h"

void views_clear(struct views *views)
{
    if (!views->used) return;
    for (int need = 0; need < NEEDS; need++) {
        mem_free(views->of[need].recovered.at);
        graph_free(&views->of[need].graph);
        mem_free(views->of[need].sets.link.at);
    }
    mem_free(views->lightest[0].side.at);
    mem_free(views->lightest[1].side.at);
    mem_free(views->odd_cycle.at);
    mem_free(views->distinct.at);
    mem_free(views->lightest_forest.at);
    *views = (struct views){ 0 };
}

static struct view *view_for(struct summary *summary, enum need need)
{
    summary->views.used = true;
    return &summary->views.of[summary->algorithm->recover ? need : NEED_ALL];
}

weir_status view_edges(struct summary *summary, enum need need, const edge_list **edges)
{
    struct view *view = view_for(summary, need);
    *edges = summary->algorithm->recover ? &view->recovered : &summary->kept;
    if (view->has_edges) return WEIR_OK;
    TRY(summary_settle(summary));
    if (summary->algorithm->stores_graph && exact_deletions(summary)->count)
        return fail_overdrawn(summary, exact_deletions(summary)->at->u,
                              exact_deletions(summary)->at->v);
    view->recovered.count = 0;
    if (summary->algorithm->recover)
        TRY(summary->algorithm->recover(summary, need, &view->recovered));
    view->has_edges = true;
    return WEIR_OK;
}

weir_status view_graph(struct summary *summary, enum need need, const struct graph **graph)
{
    struct view *view = view_for(summary, need);
    const edge_list *edges;
    *graph = summary->algorithm->graph ? summary->algorithm->graph(summary) : &view->graph;
    if (view->has_graph || summary->algorithm->graph) return WEIR_OK;
    TRY(view_edges(summary, need, &edges));
    graph_free(&view->graph);
    TRY(graph_build(summary->env, &view->graph, summary->vertices, edges));
    view->has_graph = true;
    return WEIR_OK;
}

weir_status view_sets(struct summary *summary, const struct union_find **sets)
{
    struct view *view = view_for(summary, NEED_COMPONENTS);
    const edge_list *edges;
    *sets = summary->algorithm->sets ? summary->algorithm->sets(summary) : &view->sets;
    if (view->has_sets || summary->algorithm->sets) return WEIR_OK;
    TRY(view_edges(summary, NEED_COMPONENTS, &edges));
    TRY(sets_reset(summary->env, &view->sets, summary->vertices));
    EACH (edge, edges) {
        TRY(check_interrupt(summary->env));
        sets_unite(&view->sets, edge->u, edge->v);
    }
    view->has_sets = true;
    return WEIR_OK;
}

weir_status view_minimum_cut(struct summary *summary, bool count_edges, const struct cut **cut)
{
    struct env *env = summary->env;
    OWNED(graph_free) struct graph unweighted = { 0 };
    OWNED(cut_free) struct cut found = { 0 };
    const struct graph *graph;
    const edge_list *edges;
    TRY(view_graph(summary, NEED_ALL, &graph));
    struct cut *known = &summary->views.lightest[count_edges && graph->weighted];
    *cut = known;
    if (known->side.count) return WEIR_OK;
    if (count_edges && graph->weighted) {
        TRY(view_edges(summary, NEED_ALL, &edges));
        TRY(graph_build_unweighted(env, &unweighted, summary->vertices, edges));
        graph = &unweighted;
    }
    TRY(minimum_cut(env, graph, &found));
    SWAP(*known, found);
    return WEIR_OK;
}

weir_status view_odd_cycle(struct summary *summary, const id_list **cycle)
{
    const struct graph *graph;
    *cycle = &summary->views.odd_cycle;
    if (summary->views.has_cycle) return WEIR_OK;
    TRY(view_graph(summary, NEED_PARITY, &graph));
    summary->views.odd_cycle.count = 0;
    TRY(find_odd_cycle(summary->env, graph, &summary->views.odd_cycle));
    summary->views.has_cycle = true;
    return WEIR_OK;
}

weir_status view_distinct(struct summary *summary, const edge_list **edges)
{
    struct env *env = summary->env;
    OWNED(bag_free) struct edge_bag seen = { 0 };
    SCOPED_VEC(edge_list, distinct);
    const edge_list *all;
    *edges = &summary->views.distinct;
    if (summary->views.distinct.count) return WEIR_OK;
    TRY(view_edges(summary, NEED_ALL, &all));
    EACH (edge, all) {
        TRY(check_interrupt(env));
        if (!bag_copies(&seen, *edge)) TRY(VEC_PUSH(env, &distinct, *edge));
        TRY(bag_update(env, &seen, *edge));
    }
    SWAP(summary->views.distinct, distinct);
    return WEIR_OK;
}

weir_status view_lightest_forest(struct summary *summary, const edge_list **forest)
{
    struct env *env = summary->env;
    OWNED(sets_free) struct union_find sets = { 0 };
    SCOPED_VEC(edge_list, sorted);
    const edge_list *all;
    size_t count = 0;
    *forest = &summary->views.lightest_forest;
    if (summary->views.lightest_forest.count) return WEIR_OK;
    TRY(view_edges(summary, NEED_ALL, &all));
    TRY(sets_grow(env, &sets, summary->vertices));
    TRY(VEC_APPEND(env, &sorted, all->at, all->count));
    TRY(edges_sort_by_weight(env, &sorted));
    EACH (edge, &sorted) {
        TRY(check_interrupt(env));
        if (sets_unite(&sets, edge->u, edge->v)) sorted.at[count++] = *edge;
    }
    return VEC_APPEND(env, &summary->views.lightest_forest, sorted.at, count);
}
