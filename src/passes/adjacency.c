/* A counting sort of the arcs. Both of its steps write all over memory, so they fetch ahead, and
 * two threads take one end of the block each. */
#include "passes/adjacency.h"

#include "base/parallel.h"

enum { AHEAD = 16, WORTH_A_THREAD = 1 << 14, ARCS_AT_ONCE = 512 };

struct building {
    struct env *env;
    struct adjacency *graph;
    const uint32_t *rank; /* NULL for an arc each way */

    size_t *next;    /* by vertex: first its degree, and then where its next arc goes */
    uint32_t middle; /* the vertices below this have half of the arcs */
    edge_list ranked;
    const struct edge *edges; /* the batch that is being placed */
    size_t count;
};

static void building_free(struct building *building)
{
    VEC_FREE(&building->ranked);
}

double adjacency_bytes(uint32_t vertices, uint64_t edges, size_t weight_bytes)
{
    const size_t arc = sizeof(uint32_t) + weight_bytes;
    return ((double)vertices + 2) * sizeof(size_t) + 2 * (double)edges * (double)arc;
}

/* Replaces the batch by its arcs from the higher rank to the lower, if there are ranks. */
static weir_status turn_downhill(struct building *building, const struct edge **edges, size_t count)
{
    if (!building->rank) return WEIR_OK;
    TRY(VEC_RESERVE(building->env, &building->ranked, count));

    for (size_t i = 0; i < count; i++) {
        if (i + AHEAD < count) {
            __builtin_prefetch(&building->rank[(*edges)[i + AHEAD].u]);
            __builtin_prefetch(&building->rank[(*edges)[i + AHEAD].v]);
        }
        const uint32_t u = building->rank[(*edges)[i].u];
        const uint32_t v = building->rank[(*edges)[i].v];
        building->ranked.at[i] = (struct edge){ MAX(u, v), MIN(u, v), 1 };
    }
    *edges = building->ranked.at;
    return WEIR_OK;
}

static weir_status count_arcs(void *context, const struct edge *edges, size_t count)
{
    struct building *building = context;
    TRY(turn_downhill(building, &edges, count));

    size_t *degree = building->next;
    const bool both_ways = !building->rank;
    for (size_t i = 0; i < count; i++) {
        if (i + AHEAD < count) {
            __builtin_prefetch(&degree[edges[i + AHEAD].u], 1);
            __builtin_prefetch(&degree[edges[i + AHEAD].v], 1);
        }
        degree[edges[i].u]++;
        degree[edges[i].v] += both_ways;
    }
    return WEIR_OK;
}

/* In three short loops the cache misses overlap. */
static void place_arcs(const struct building *building, const struct edge *arcs, size_t count)
{
    const struct adjacency graph = *building->graph;
    size_t *next = building->next;
    size_t place[2 * ARCS_AT_ONCE];

    for (size_t i = 0; i < count; i++) __builtin_prefetch(&next[arcs[i].u], 1);
    for (size_t i = 0; i < count; i++) {
        place[i] = next[arcs[i].u]++;
        __builtin_prefetch(&graph.to[place[i]], 1);
    }
    for (size_t i = 0; i < count; i++) {
        graph.to[place[i]] = arcs[i].v;
        if (graph.narrow) graph.narrow[place[i]] = (float)arcs[i].weight;
        if (graph.wide) graph.wide[place[i]] = arcs[i].weight;
    }
}

static weir_status place_share(void *work, unsigned worker, unsigned workers)
{
    const struct building *building = work;
    const uint32_t from = worker ? building->middle : 0;
    const uint32_t span = (worker + 1 < workers ? building->middle : UINT32_MAX) - from;

    for (size_t start = 0; start < building->count; start += ARCS_AT_ONCE) {
        struct edge arcs[2 * ARCS_AT_ONCE];
        size_t count = 0;
        for (size_t i = start; i < MIN(start + ARCS_AT_ONCE, building->count); i++) {
            const struct edge edge = building->edges[i];
            arcs[count] = edge;
            count += edge.u - from < span;
            arcs[count] = (struct edge){ edge.v, edge.u, edge.weight };
            count += (edge.v - from < span) & !building->rank;
        }
        place_arcs(building, arcs, count);
    }
    return WEIR_OK;
}

static weir_status place_batch(void *context, const struct edge *edges, size_t count)
{
    struct building *building = context;
    TRY(turn_downhill(building, &edges, count));

    building->edges = edges;
    building->count = count;
    return run_parallel(building->env, count < WORTH_A_THREAD ? 1 : 2, place_share, building);
}

static weir_status build(struct adjacency *graph, struct edge_source *source, const uint32_t *rank,
                         bool allow_floats)
{
    struct env *env = source->env;
    const size_t arcs = rank ? source->edges : 2 * source->edges;
    const bool weighted = source->weighted && !rank;
    OWNED(building_free) struct building building = { env, graph, rank };
    source_expect_rereading(
        source, adjacency_bytes(source->vertices, arcs / 2, weighted ? sizeof(double) : 0));

    /* Placing the arcs of x moves first[x + 1] from their start to their end. */
    graph->vertices = source->vertices;
    TRY(ALLOC(env, graph->first, (size_t)source->vertices + 1));
    building.next = graph->first + 1;
    TRY(source_read(source, count_arcs, &building));

    size_t start = 0;
    for (uint32_t x = 0; x < source->vertices; x++) {
        const size_t degree = building.next[x];
        building.next[x] = start;
        if (start <= arcs / 2) building.middle = x;
        start += degree;
    }
    assert(start == arcs);

    TRY(ALLOC(env, graph->to, arcs));
    if (weighted && allow_floats && source_weight_bytes(source) == sizeof(float))
        TRY(ALLOC(env, graph->narrow, arcs));
    else if (weighted)
        TRY(ALLOC(env, graph->wide, arcs));
    TRY(source_read(source, place_batch, &building));
    source_drop_copy(source);
    return WEIR_OK;
}

weir_status adjacency_read(struct adjacency *graph, struct edge_source *source)
{
    return build(graph, source, NULL, true);
}

weir_status adjacency_of_list(struct env *env, struct adjacency *graph, uint32_t vertices,
                              const edge_list *edges)
{
    OWNED(source_free) struct edge_source source;
    source_of_list(&source, env, vertices, edges);
    source.quiet = true;
    return adjacency_read(graph, &source);
}

weir_status adjacency_read_downhill(struct adjacency *graph, struct edge_source *source,
                                    const uint32_t *rank)
{
    return build(graph, source, rank, false);
}

weir_status adjacency_read_graph(struct graph *graph, struct edge_source *source)
{
    OWNED(adjacency_free) struct adjacency built = { 0 };
    TRY(build(&built, source, NULL, false));
    TRY(graph_grow(source->env, graph, source->vertices));

    SWAP(graph->shared_to, built.to);
    SWAP(graph->shared_weight, built.wide);
    graph->weighted = source->weighted;
    for (uint32_t x = 0; x < source->vertices; x++) {
        graph_open_list(graph, x);
        graph->of.at[x].count = (uint32_t)(built.first[x + 1] - built.first[x]);
        graph->arcs = built.first[x + 1];
    }
    return WEIR_OK;
}

void adjacency_free(struct adjacency *graph)
{
    mem_free(graph->first);
    mem_free(graph->to);
    mem_free(graph->narrow);
    mem_free(graph->wide);
    *graph = (struct adjacency){ 0 };
}
