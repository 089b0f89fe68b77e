/* The greedy spanner (Althöfer, Das, Dobkin, Joseph, Soares 1993; Feigenbaum et al. 2005).
 *
 *     for each edge u-v of weight w:  keep it if the kept edges have no u-v path within stretch × w
 *
 * Every edge then has a short detour, so no distance grows by more than the stretch. With unit
 * weights no short cycle is ever closed, and a graph without short cycles has few edges. */
#include "summary/spanner.h"

#include <stdio.h>

#include "graph/search.h"

const struct option spanner_options[] = {
    [SPANNER_STRETCH] = { "stretch", OPTION_NUMBER, "3",
                          "how many times too long a distance may be", NULL, 1, 1e9 },
    [SPANNER_METHOD] = { "method", OPTION_CHOICE, "greedy",
                         "`greedy` keeps the fewest edges; `cluster` takes constant time for each",
                         "greedy cluster" },
    { 0 }
};

/* The table of pairs within two hops takes n² bits, so it is only for few vertices and many edges.
 */
enum { TABLE_LIMIT = 32 << 20, TABLE_BYTES_PER_EDGE = 64 };

struct spanner {
    struct graph graph;
    id_list first_ends; /* of the kept edges, which with `graph` gives them back in order */
    struct union_find sets;
    struct search search;
    uint64_t seen;
    bool mixed; /* by weights or a merge, so that the bound on girth is gone */
    uint64_t *near;
    size_t near_order; /* its rows, and the bits in each */
};

static void stop(struct summary *self)
{
    struct spanner *spanner = self->state;
    graph_free(&spanner->graph);
    mem_free(spanner->first_ends.at);
    mem_free(spanner->sets.link.at);
    search_free(&spanner->search);
    mem_free(spanner->near);
}

static void mark_near(struct spanner *spanner, size_t u, size_t v)
{
    spanner->near[(u * spanner->near_order + v) / 64] |= UINT64_C(1) << v % 64;
    spanner->near[(v * spanner->near_order + u) / 64] |= UINT64_C(1) << u % 64;
}

/* Marks u as near to v and to all of v's neighbours, u itself among them. */
static void mark_through(struct spanner *spanner, uint32_t u, uint32_t v)
{
    const struct neighbours *list = &spanner->graph.of.at[v];
    mark_near(spanner, u, v);
    for (uint32_t i = 0; i < list->count; i++) mark_near(spanner, u, list->to[i]);
}

/* v is within three hops of u if one of its neighbours is within two. */
static bool within_three(const struct spanner *spanner, uint32_t u, uint32_t v)
{
    if (spanner->graph.of.at[u].count < spanner->graph.of.at[v].count) SWAP(u, v);
    const uint64_t *row = spanner->near + u * spanner->near_order / 64;
    const struct neighbours *list = &spanner->graph.of.at[v];
    for (uint32_t i = 0; i < list->count; i++)
        if (row[list->to[i] / 64] >> list->to[i] % 64 & 1) return true;
    return false;
}

/* The table changes no decision, so it is made only when it will pay and fit. */
static weir_status prepare_table(struct summary *self, size_t count)
{
    struct spanner *spanner = self->state;
    if (!spanner->graph.weighted && self->vertices <= spanner->near_order) return WEIR_OK;
    const size_t order = (self->vertices + (spanner->near ? self->vertices / 4 : 0)) / 64 * 64 + 64;
    const double size = (double)order * (double)order / 8;
    mem_free(spanner->near);
    spanner->near = NULL;
    spanner->near_order = 0;
    if (floor(summary_option(self, SPANNER_STRETCH)) != 3 || spanner->graph.weighted ||
        count < 1024 || size > TABLE_LIMIT ||
        size > (double)(spanner->seen + count) * TABLE_BYTES_PER_EDGE ||
        !mem_would_fit(self->env, 8 * size))
        return WEIR_OK;
    TRY(ALLOC(self->env, spanner->near, order * order / 64));
    spanner->near_order = order;
    for (uint32_t u = 0; u < self->vertices; u++) {
        TRY(check_interrupt(self->env));
        for (uint32_t i = 0; i < spanner->graph.of.at[u].count; i++)
            mark_through(spanner, u, spanner->graph.of.at[u].to[i]);
    }
    return WEIR_OK;
}

static weir_status keep(struct summary *self, struct edge edge)
{
    struct spanner *spanner = self->state;
    TRY(graph_add(self->env, &spanner->graph, edge));
    sets_unite(&spanner->sets, edge.u, edge.v);
    if (spanner->near) mark_through(spanner, edge.u, edge.v);
    if (spanner->near) mark_through(spanner, edge.v, edge.u);
    return VEC_PUSH(self->env, &spanner->first_ends, edge.u);
}

/* Each list is in order of arrival, so an edge is the next that is unread in those of both its
 * ends. */
static weir_status list_kept(const struct summary *self, edge_list *edges)
{
    const struct spanner *spanner = self->state;
    SCOPED(uint32_t *, read);
    TRY(ALLOC(self->env, read, self->vertices));
    EACH (u, &spanner->first_ends) {
        const struct neighbours *list = &spanner->graph.of.at[*u];
        const struct edge edge = { *u, list->to[read[*u]], arc_weight(list, read[*u]) };
        read[edge.u]++;
        read[edge.v]++;
        TRY(VEC_PUSH(self->env, edges, edge));
    }
    return WEIR_OK;
}

static weir_status recover(struct summary *self, enum need need, edge_list *edges)
{
    (void)need;
    return list_kept(self, edges);
}

static weir_status has_detour(struct spanner *spanner, struct edge edge, double limit, bool *found)
{
    *found = false;
    if (spanner->near && edge.weight == 1 && !spanner->graph.weighted)
        *found = within_three(spanner, edge.u, edge.v);
    else if (sets_find(&spanner->sets, edge.u) == sets_find(&spanner->sets, edge.v))
        return search_within(&spanner->search, &spanner->graph, edge.u, edge.v, limit, found);
    return WEIR_OK;
}

static weir_status narrate(struct summary *self, struct edge edge, double limit, bool dropped)
{
    struct spanner *spanner = self->state;
    SCOPED_VEC(id_list, path);
    OWNED(text_free) struct text way = { .env = self->env };
    double length;
    TRY(search_path(&spanner->search, &spanner->graph, edge.u, edge.v, &length, &path));
    text_add_labels(&way, self->names, &path, "-");
    if (dropped)
        tell(self->observer, "dropped", "%s has length %s, within %s", text_string(&way),
             ROUNDED(length), ROUNDED(limit));
    else if (path.count)
        tell(self->observer, "kept", "the shortest way, %s, has length %s, beyond %s",
             text_string(&way), ROUNDED(length), ROUNDED(limit));
    else
        tell(self->observer, "kept", "no path joins %s and %s yet", NAME(self, edge.u),
             NAME(self, edge.v));
    return way.status;
}

PREFETCHER prefetch_lists(const struct graph *graph, const struct edge *next, size_t count,
                          bool searches)
{
    enum { AHEAD = 4, MOST = 64 };
    if (count <= 2 * (size_t)AHEAD) return;
    __builtin_prefetch(&graph->of.at[next[2 * (size_t)AHEAD].u]);
    __builtin_prefetch(&graph->of.at[next[2 * (size_t)AHEAD].v]);
    __builtin_prefetch(graph->of.at[next[AHEAD].u].to);
    __builtin_prefetch(graph->of.at[next[AHEAD].v].to);
    for (int side = 0; searches && side < 2; side++) {
        const struct neighbours *list = &graph->of.at[side ? next[1].v : next[1].u];
        for (uint32_t i = 0; i < MIN(list->count, MOST); i++)
            __builtin_prefetch(&graph->of.at[list->to[i]]);
    }
}

static weir_status update(struct summary *self, const struct edge *updates, size_t count)
{
    struct spanner *spanner = self->state;
    const double stretch = summary_option(self, SPANNER_STRETCH);
    spanner->search.env = self->env;
    TRY(graph_grow(self->env, &spanner->graph, self->vertices));
    TRY(sets_grow(self->env, &spanner->sets, self->vertices));
    TRY(prepare_table(self, count));
    for (size_t i = 0; i < count; i++) {
        const struct edge edge = updates[i];
        bool dropped;
        spanner->mixed |= edge.weight != 1;
        prefetch_lists(&spanner->graph, updates + i, count - i, !spanner->near);
        TRY(has_detour(spanner, edge, stretch * edge.weight, &dropped));
        if (self->observer) TRY(narrate(self, edge, stretch * edge.weight, dropped));
        if (!dropped) TRY(keep(self, edge));
    }
    spanner->seen += count;
    return WEIR_OK;
}

static void promise(const struct summary *self, struct promise *promise)
{
    const double n = self->vertices, hops = floor(summary_option(self, SPANNER_STRETCH));
    const double root = floor((hops + 1) / 2);
    promise->components = true;
    promise->stretch = summary_option(self, SPANNER_STRETCH);
    snprintf(promise->terms, sizeof promise->terms, "stretch %s", ROUNDED(promise->stretch));
    snprintf(promise->bound, sizeof promise->bound, "none with weights or after a merge");
    if (((const struct spanner *)self->state)->mixed) return;
    promise->girth = (uint32_t)hops + 2;
    promise->edge_bound = floor(n + pow(n, 1 + 1 / root));
    snprintf(promise->bound, sizeof promise->bound, "n + n^%s", ROUGH(1 + 1 / root));
}

static size_t bytes(const struct summary *self)
{
    const struct spanner *spanner = self->state;
    return graph_bytes(&spanner->graph) +
           (spanner->first_ends.count + self->vertices) * sizeof(uint32_t);
}

static const struct union_find *sets(const struct summary *self)
{
    return &((const struct spanner *)self->state)->sets;
}

static const struct graph *graph(const struct summary *self)
{
    return &((const struct spanner *)self->state)->graph;
}

static weir_status keep_all(struct summary *self, const edge_list *edges, const uint32_t *rename)
{
    EACH (edge, edges) {
        TRY(check_interrupt(self->env));
        TRY(keep(self,
                 rename ? (struct edge){ rename[edge->u], rename[edge->v], edge->weight } : *edge));
    }
    return WEIR_OK;
}

/* The union keeps the stretch. Thinning it again would square it. */
static weir_status merge(struct summary *self, const struct summary *other, const uint32_t *rename)
{
    struct spanner *spanner = self->state;
    SCOPED_VEC(edge_list, theirs);
    TRY(list_kept(other, &theirs));
    spanner->mixed |= ((const struct spanner *)other->state)->mixed ||
                      (spanner->first_ends.count && theirs.count);
    return keep_all(self, &theirs, rename);
}

static void save(const struct summary *self, struct encoder *out)
{
    SCOPED_VEC(edge_list, edges);
    if (out->status == WEIR_OK) out->status = list_kept(self, &edges);
    put_edges(out, &edges);
    put_u32(out, ((const struct spanner *)self->state)->mixed);
}

static weir_status load(struct summary *self, struct decoder *in)
{
    struct spanner *spanner = self->state;
    SCOPED_VEC(edge_list, edges);
    TRY(get_edges(in, self->vertices, &edges));
    spanner->mixed = get_below(in, 2);
    spanner->seen = edges.count;
    return keep_all(self, &edges, NULL);
}

static const struct algorithm *variant(const struct options *options)
{
    return options->value[SPANNER_METHOD].choice ? &cluster_spanner_algorithm : &spanner_algorithm;
}

const struct algorithm spanner_algorithm = {
    .name = "spanner",
    .help = "Keeps an edge unless the kept edges have a short detour. Answers dist within the "
            "stretch, always, and connectivity exactly.",
    .options = spanner_options,
    .state_size = sizeof(struct spanner),
    .variant = variant,
    .stop = stop,
    .update = update,
    .promise = promise,
    .bytes = bytes,
    .recover = recover,
    .sets = sets,
    .graph = graph,
    .merge = merge,
    .save = save,
    .load = load,
};
