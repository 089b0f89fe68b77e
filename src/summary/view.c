#include "summary/view.h"

#include "base/random.h"
#include "graph/edge_bag.h"
#include "graph/search.h"
#include "passes/forests.h"
#include "passes/store.h"
#include "summary/exact.h"

enum { AHEAD = 16 };

static bool must_recover(const struct summary *summary, enum need need)
{
    const struct algorithm *algorithm = summary->algorithm;
    if (algorithm->kept_serves && algorithm->kept_serves(summary, need)) return false;
    return algorithm->recover != NULL;
}

/* Only where the edges differ by need does each need get a view of its own. */
static struct view *view_for(struct summary *summary, enum need need)
{
    const struct algorithm *algorithm = summary->algorithm;
    summary->views.used = true;
    return &summary->views.of[algorithm->recover && !algorithm->stores_graph ? need : NEED_ALL];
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

weir_status view_source(struct summary *summary, enum need need, struct edge_source *source)
{
    if (summary->algorithm->stores_graph) {
        TRY(summary_settle(summary));
        TRY(check_deletions_matched(summary));
        exact_source(summary, source);
    } else {
        const edge_list *edges;
        TRY(view_edges(summary, need, &edges));
        source_of_list(source, summary->env, summary->vertices, edges);
    }

    summary->views.used = true;
    source->quiet = true;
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

    OWNED(source_free) struct edge_source source = { 0 };
    TRY(view_source(summary, need, &source));
    adjacency_free(&summary->views.lean);
    graph_free(&view->graph); /* what an interrupted attempt left */
    TRY(adjacency_read_graph(&view->graph, &source));

    view->has_graph = true;
    return WEIR_OK;
}

static weir_status make_lean(struct summary *summary)
{
    OWNED(source_free) struct edge_source source = { 0 };
    OWNED(adjacency_free) struct adjacency lean = { 0 };

    TRY(view_source(summary, NEED_ALL, &source));
    TRY(adjacency_read(&lean, &source));
    SWAP(summary->views.lean, lean);
    return WEIR_OK;
}

weir_status view_path(struct summary *summary, struct search *search, uint32_t s, uint32_t t,
                      double *distance, id_list *path)
{
    if (summary->algorithm->graph || view_for(summary, NEED_ALL)->has_graph) {
        const struct graph *graph;
        TRY(view_graph(summary, NEED_ALL, &graph));
        return search_path(search, graph, s, t, distance, path);
    }

    if (!summary->views.lean.first) TRY(make_lean(summary));
    return search_lean_path(search, &summary->views.lean, s, t, distance, path);
}

static weir_status unite_ends(void *sets, const struct edge *edges, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (i + AHEAD < count) sets_prefetch(sets, edges[i + AHEAD].u, edges[i + AHEAD].v);
        sets_unite(sets, edges[i].u, edges[i].v);
    }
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

    OWNED(source_free) struct edge_source source = { 0 };
    TRY(view_source(summary, NEED_COMPONENTS, &source));
    TRY(sets_reset(summary->env, &view->sets, summary->vertices));
    TRY(source_read(&source, unite_ends, &view->sets));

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
        OWNED(source_free) struct edge_source source = { 0 };
        TRY(view_source(summary, NEED_ALL, &source));
        source_count_hops(&source);
        TRY(adjacency_read_graph(&unweighted, &source));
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

struct sifting {
    struct env *env;
    struct edge_bag seen;
    edge_list distinct;
};

static void sifting_free(struct sifting *sifting)
{
    bag_free(&sifting->seen);
    VEC_FREE(&sifting->distinct);
}

static weir_status keep_unseen(void *context, const struct edge *edges, size_t count)
{
    struct sifting *sifting = context;

    for (size_t i = 0; i < count; i++) {
        if (i + AHEAD < count) bag_prefetch(&sifting->seen, edges[i + AHEAD]);
        if (bag_copies(&sifting->seen, edges[i])) continue;

        TRY(VEC_PUSH(sifting->env, &sifting->distinct, edges[i]));
        TRY(bag_update(sifting->env, &sifting->seen, edges[i]));
    }
    return WEIR_OK;
}

weir_status view_distinct(struct summary *summary, const edge_list **edges)
{
    *edges = &summary->views.distinct;
    if (summary->views.distinct.count) return WEIR_OK;

    OWNED(source_free) struct edge_source source = { 0 };
    OWNED(sifting_free) struct sifting sifting = { summary->env };
    TRY(view_source(summary, NEED_ALL, &source));
    TRY(source_read(&source, keep_unseen, &sifting));

    SWAP(summary->views.distinct, sifting.distinct);
    return WEIR_OK;
}

weir_status view_lightest_forest(struct summary *summary, const edge_list **forest)
{
    *forest = &summary->views.lightest_forest;
    if (summary->views.lightest_forest.count) return WEIR_OK;

    OWNED(source_free) struct edge_source source = { 0 };
    SCOPED_VEC(edge_list, found);
    TRY(view_source(summary, NEED_ALL, &source));
    TRY(spanning_forest(&source, false, &found));

    return VEC_APPEND(summary->env, &summary->views.lightest_forest, found.at, found.count);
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
