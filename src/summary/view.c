#include "summary/view.h"

#include "base/random.h"
#include "graph/edge_bag.h"
#include "graph/search.h"
#include "summary/exact.h"

static bool must_recover(const struct summary *summary, enum need need)
{
    const struct algorithm *algorithm = summary->algorithm;
    if (algorithm->kept_serves && algorithm->kept_serves(summary, need)) return false;
    return algorithm->recover != NULL;
}

/* Only where the edges differ by need does each need get a view of its own. */
static struct view *view_for(struct summary *summary, enum need need)
{
    summary->views.used = true;
    return &summary->views.of[summary->algorithm->recover ? need : NEED_ALL];
}

static weir_status check_deletions_matched(const struct summary *summary)
{
    if (!summary->algorithm->stores_graph) return WEIR_OK;

    const edge_list *unmatched = exact_deletions(summary);
    return unmatched->count ? fail_overdrawn(summary, unmatched->at->u, unmatched->at->v) : WEIR_OK;
}

weir_status view_edges(struct summary *summary, enum need need, const edge_list **edges)
{
    struct view *view = view_for(summary, need);
    if (!view->has_edges) TRY(summary_settle(summary));

    const bool recovers = must_recover(summary, need);
    *edges = recovers ? &view->recovered : &summary->kept;
    if (view->has_edges) return WEIR_OK;

    TRY(check_deletions_matched(summary));
    view->recovered.count = 0;
    if (recovers) TRY(summary->algorithm->recover(summary, need, &view->recovered));

    view->has_edges = true;
    return WEIR_OK;
}

weir_status view_graph(struct summary *summary, enum need need, const struct graph **graph)
{
    struct view *view = view_for(summary, need);
    if (summary->algorithm->graph) {
        *graph = summary->algorithm->graph(summary);
        return WEIR_OK;
    }

    *graph = &view->graph;
    if (view->has_graph) return WEIR_OK;

    const edge_list *edges;
    TRY(view_edges(summary, need, &edges));
    graph_free(&view->graph); /* what an interrupted attempt left */
    TRY(graph_build(summary->env, &view->graph, summary->vertices, edges));

    view->has_graph = true;
    return WEIR_OK;
}

weir_status view_sets(struct summary *summary, const struct union_find **sets)
{
    struct view *view = view_for(summary, NEED_COMPONENTS);
    if (summary->algorithm->sets) {
        *sets = summary->algorithm->sets(summary);
        return WEIR_OK;
    }

    *sets = &view->sets;
    if (view->has_sets) return WEIR_OK;

    const edge_list *edges;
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
    OWNED(graph_free) struct graph unweighted = { 0 };
    OWNED(cut_free) struct cut found = { 0 };
    const struct graph *graph;
    TRY(view_graph(summary, NEED_ALL, &graph));

    const bool drops_weights = count_edges && graph->weighted;
    struct cut *known = &summary->views.lightest[drops_weights];
    *cut = known;
    if (known->side.count) return WEIR_OK;

    if (drops_weights) {
        const edge_list *edges;
        TRY(view_edges(summary, NEED_ALL, &edges));
        TRY(graph_build_unweighted(summary->env, &unweighted, summary->vertices, edges));
        graph = &unweighted;
    }

    TRY(minimum_cut(summary->env, graph, &found));
    SWAP(*known, found);
    return WEIR_OK;
}

weir_status view_odd_cycle(struct summary *summary, const id_list **cycle)
{
    struct views *views = &summary->views;
    *cycle = &views->odd_cycle;
    if (views->has_cycle) return WEIR_OK;

    const struct graph *graph;
    TRY(view_graph(summary, NEED_PARITY, &graph));
    views->odd_cycle.count = 0;
    TRY(find_odd_cycle(summary->env, graph, &views->odd_cycle));

    views->has_cycle = true;
    return WEIR_OK;
}

weir_status view_distinct(struct summary *summary, const edge_list **edges)
{
    OWNED(bag_free) struct edge_bag seen = { 0 };
    SCOPED_VEC(edge_list, distinct);
    *edges = &summary->views.distinct;
    if (summary->views.distinct.count) return WEIR_OK;

    const edge_list *all;
    TRY(view_edges(summary, NEED_ALL, &all));
    EACH (edge, all) {
        TRY(check_interrupt(summary->env));
        if (!bag_copies(&seen, *edge)) TRY(VEC_PUSH(summary->env, &distinct, *edge));
        TRY(bag_update(summary->env, &seen, *edge));
    }

    SWAP(summary->views.distinct, distinct);
    return WEIR_OK;
}

/* Kruskal's method. */
weir_status view_lightest_forest(struct summary *summary, const edge_list **forest)
{
    struct env *env = summary->env;
    OWNED(sets_free) struct union_find sets = { 0 };
    SCOPED_VEC(edge_list, sorted);
    *forest = &summary->views.lightest_forest;
    if (summary->views.lightest_forest.count) return WEIR_OK;

    const edge_list *all;
    TRY(view_edges(summary, NEED_ALL, &all));
    if (!all->count) return WEIR_OK;

    assert(summary->vertices >= 2);
    TRY(VEC_APPEND(env, &sorted, all->at, all->count));
    TRY(edges_sort_by_weight(env, &sorted));

    size_t count = 0;
    TRY(sets_grow(env, &sets, summary->vertices));
    EACH (edge, &sorted) {
        TRY(check_interrupt(env));
        if (sets_unite(&sets, edge->u, edge->v)) sorted.at[count++] = *edge;
    }

    return VEC_APPEND(env, &summary->views.lightest_forest, sorted.at, count);
}

weir_status summary_sample(struct summary *self, uint32_t count, uint64_t position,
                           edge_list *edges)
{
    if (self->algorithm->sample) return self->algorithm->sample(self, count, edges);

    const edge_list *distinct;
    TRY(view_distinct(self, &distinct));

    struct random random = { mix_pair(self->seed, position) };
    for (uint32_t i = 0; distinct->count && i < count; i++) {
        const uint64_t drawn = random_below(&random, distinct->count);
        TRY(VEC_PUSH(self->env, edges, distinct->at[drawn]));
    }
    return WEIR_OK;
}
