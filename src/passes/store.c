/* A counting sort of the arcs. Both of its steps write all over memory, so they fetch ahead, and
 * two threads take one end of the block each. */
#include "passes/store.h"

enum { AHEAD = 16, EDGES_AT_ONCE = 512 };

struct building {
    struct adjacency *graph;
    const uint32_t *rank; /* NULL for an arc each way */

    size_t *next;    /* by vertex: first its degree, and then where its next arc goes */
    uint32_t middle; /* the vertices below this have half of the arcs */
};

/* Gives the arcs from the higher rank to the lower in `turned`, or without ranks the edges. */
static const struct edge *turn_downhill(const uint32_t *rank, const struct edge *edges,
                                        size_t count, struct edge turned[EDGES_AT_ONCE])
{
    if (!rank) return edges;

    for (size_t i = 0; i < count; i++) {
        const uint32_t u = rank[edges[i].u];
        const uint32_t v = rank[edges[i].v];
        const uint32_t higher = MAX(u, v);
        turned[i] = (struct edge){ higher, u ^ v ^ higher, 1 };
    }
    return turned;
}

static void count_few(const struct building *building, const struct edge *edges, size_t count)
{
    size_t *degree = building->next;
    const bool both_ways = !building->rank;

    for (size_t i = 0; i < count; i++) {
        if (i + AHEAD < count) {
            __builtin_prefetch(&degree[edges[i + AHEAD].u], 1);
            if (both_ways) __builtin_prefetch(&degree[edges[i + AHEAD].v], 1);
        }
        degree[edges[i].u]++;
        if (both_ways) degree[edges[i].v]++;
    }
}

static weir_status count_arcs(void *context, const struct edge *edges, size_t count)
{
    const struct building *building = context;
    struct edge turned[EDGES_AT_ONCE];

    for (size_t start = 0; start < count; start += EDGES_AT_ONCE) {
        const size_t few = MIN(EDGES_AT_ONCE, count - start);
        count_few(building, turn_downhill(building->rank, edges + start, few, turned), few);
    }
    return WEIR_OK;
}

/* In three short loops the cache misses overlap. */
static void place_arcs(const struct building *building, const struct edge *arcs, size_t count)
{
    const struct adjacency graph = *building->graph;
    size_t *next = building->next;
    size_t place[2 * EDGES_AT_ONCE];

    for (size_t i = 0; i < count; i++) __builtin_prefetch(&next[arcs[i].u], 1);
    for (size_t i = 0; i < count; i++) {
        place[i] = next[arcs[i].u]++;
        __builtin_prefetch(&graph.to[place[i]], 1);
    }
    for (size_t i = 0; i < count; i++) graph.to[place[i]] = arcs[i].v;
    for (size_t i = 0; graph.weights && i < count; i++)
        put_weight(graph.weights, graph.width, place[i], arcs[i].weight);
}

static weir_status place_share(void *context, struct worker worker, const struct edge *edges,
                               size_t count)
{
    const struct building *building = context;
    const uint32_t from = worker.index ? building->middle : 0;
    const uint32_t span = (worker.index + 1 < worker.count ? building->middle : UINT32_MAX) - from;
    const bool both_ways = !building->rank;
    struct edge turned[EDGES_AT_ONCE];
    struct edge arcs[2 * EDGES_AT_ONCE];

    for (size_t start = 0; start < count; start += EDGES_AT_ONCE) {
        const size_t few = MIN(EDGES_AT_ONCE, count - start);
        const struct edge *given = turn_downhill(building->rank, edges + start, few, turned);

        size_t own = 0;
        for (const struct edge *edge = given; edge < given + few; edge++) {
            arcs[own] = *edge;
            own += edge->u - from < span;
            arcs[own] = (struct edge){ edge->v, edge->u, edge->weight };
            own += (edge->v - from < span) & both_ways;
        }
        place_arcs(building, arcs, own);
    }
    return WEIR_OK;
}

static weir_status build(struct adjacency *graph, struct edge_source *source, const uint32_t *rank,
                         bool narrows)
{
    struct env *env = source->env;
    const size_t arcs = rank ? source->edges : 2 * source->edges;
    const bool weighted = source->weighted && !rank;
    struct building building = { graph, rank };
    source_expect_rereading(source, adjacency_bytes(source->vertices, arcs / 2,
                                                    weighted ? DOUBLE_WEIGHTS : UNIT_WEIGHTS));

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
    if (weighted) graph->width = narrows ? source_width(source) : DOUBLE_WEIGHTS;
    if (graph->width) TRY(allocated(graph->weights = mem_zeroed(env, arcs, graph->width)));
    TRY(source_read_shared(source, place_share, &building));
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
    graph->shared_weight = built.weights;
    built.weights = NULL;
    graph->weighted = source->weighted;
    for (uint32_t x = 0; x < source->vertices; x++) {
        graph_open_list(graph, x);
        graph->of.at[x].count = (uint32_t)(built.first[x + 1] - built.first[x]);
        graph->arcs = built.first[x + 1];
    }
    return WEIR_OK;
}
