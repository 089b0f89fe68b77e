/* Point each edge at its end of higher degree. Then no vertex has more than about sqrt(2m) edges
 * leaving it, however large the hubs, and each triangle has just one corner u with edges to both
 * others. So mark what u points at, and count the marks that those vertices point at in turn.
 *
 * The vertices are renamed by falling degree, which puts the marks that are read most together. */
#include "passes/triangles.h"

#include "base/number.h"
#include "base/parallel.h"
#include "graph/ids.h"
#include "passes/census.h"
#include "passes/store.h"

enum { VERTICES_AT_ONCE = 256, AHEAD = 8, EDGES_WORTH_A_THREAD = 1 << 16, BYTES_PER_VERTEX = 20 };

static weir_status order_by_degree(struct edge_source *source, id_list *order)
{
    OWNED(census_free) struct census census = { 0 };
    TRY(census_take(&census, source, COUNT_EDGES, NULL, NULL));
    TRY(ids_count_up(source->env, order, source->vertices));
    return ids_sort(source->env, order, census.degree, FALLING);
}

static weir_status read_downhill(struct edge_source *source, const id_list *order,
                                 struct adjacency *graph)
{
    SCOPED(uint32_t *, rank);
    TRY(ALLOC(source->env, rank, source->vertices));
    for (uint32_t i = 0; i < source->vertices; i++) rank[order->at[i]] = i;
    return adjacency_read_downhill(graph, source, rank);
}

static weir_status drop_parallel_arcs(struct env *env, struct adjacency *graph,
                                      struct triangles *triangles)
{
    SCOPED(uint32_t *, last_from); /* by vertex; 0 will do for none, as no arc leaves vertex 0 */
    TRY(ALLOC(env, last_from, graph->vertices));

    size_t kept = 0;
    size_t arc = 0;
    for (uint32_t u = 0; u < graph->vertices; u++) {
        TRY(check_interrupt(env));
        for (; arc < graph->first[u + 1]; arc++) {
            const uint32_t v = graph->to[arc];
            graph->to[kept] = v;
            kept += last_from[v] != u;
            last_from[v] = u;
        }
        graph->first[u + 1] = kept;
        triangles->longest = MAX(triangles->longest, (uint32_t)(kept - graph->first[u]));
    }
    triangles->pairs = kept;
    return WEIR_OK;
}

static void set_marks(const struct adjacency *graph, uint32_t u, uint8_t *marked, bool value)
{
    for (size_t arc = graph->first[u]; arc < graph->first[u + 1]; arc++)
        marked[graph->to[arc]] = value;
}

static uint64_t count_from(const struct adjacency *graph, uint32_t u, uint8_t *marked)
{
    const size_t *first = graph->first;
    const uint32_t *to = graph->to;
    const size_t arcs = first[graph->vertices];
    uint64_t count = 0;

    set_marks(graph, u, marked, true);
    for (size_t arc = first[u]; arc < first[u + 1]; arc++) {
        if (arc + AHEAD < arcs) {
            __builtin_prefetch(&first[to[arc + AHEAD]]);
            __builtin_prefetch(&to[first[to[arc + AHEAD / 2]]]);
        }
        const size_t end = first[to[arc] + 1];
#pragma GCC unroll 4
        for (size_t onward = first[to[arc]]; onward < end; onward++) count += marked[to[onward]];
    }
    set_marks(graph, u, marked, false);
    return count;
}

struct counting {
    struct env *env;
    const struct adjacency *graph;
    atomic_size_t next;
    _Atomic(uint64_t) count;
};

static weir_status count_share(void *work, unsigned worker, unsigned workers)
{
    struct counting *counting = work;
    const size_t vertices = counting->graph->vertices;
    SCOPED(uint8_t *, marked);
    (void)workers;
    TRY(ALLOC(counting->env, marked, vertices));

    for (;;) {
        const size_t start = atomic_fetch_add(&counting->next, VERTICES_AT_ONCE);
        if (start >= vertices) return WEIR_OK;

        uint64_t count = 0;
        for (size_t u = start; u < MIN(start + VERTICES_AT_ONCE, vertices); u++) {
            TRY(check_interrupt(counting->env));
            count += count_from(counting->graph, (uint32_t)u, marked);
        }
        atomic_fetch_add(&counting->count, count);

        const struct progress progress = { "counting triangles", "vertices", start,
                                           (double)start / (double)vertices };
        if (worker == 0) TRY(report_progress(counting->env, progress));
    }
}

static weir_status list_examples(struct env *env, const struct adjacency *graph,
                                 const id_list *order, struct triangles *triangles)
{
    const size_t wanted = 3 * MIN(triangles->examples_wanted, triangles->count);
    id_list *examples = &triangles->examples;
    SCOPED(uint8_t *, marked);
    TRY(ALLOC(env, marked, graph->vertices));

    for (uint32_t u = 0; examples->count < wanted; u++) {
        TRY(check_interrupt(env));
        set_marks(graph, u, marked, true);
        for (size_t arc = graph->first[u]; arc < graph->first[u + 1]; arc++) {
            const uint32_t v = graph->to[arc];
            for (size_t onward = graph->first[v]; onward < graph->first[v + 1]; onward++) {
                const uint32_t w = graph->to[onward];
                const uint32_t corners[] = { order->at[w], order->at[v], order->at[u] };
                if (marked[w] && examples->count < wanted)
                    TRY(VEC_APPEND(env, examples, corners, 3));
            }
        }
        set_marks(graph, u, marked, false);
    }
    return WEIR_OK;
}

static double bytes_to_count(uint32_t vertices, uint64_t edges)
{
    return (double)edges * sizeof(uint32_t) + (double)vertices * BYTES_PER_VERTEX;
}

weir_status check_room_for_triangles(struct env *env, uint32_t vertices, uint64_t edges)
{
    const double bytes = bytes_to_count(vertices, edges);
    if (bytes <= (double)MAX(room_beside_reading(env), READING_EXTRA)) return WEIR_OK;

    return fail(env,
                "counting triangles exactly stores every edge, which needs a memory cap of %s and "
                "not %s; raise it with `set max-memory`, or `run reservoir` for an estimate",
                BYTES(cap_with_room_for(env, bytes)), BYTES(env->max_memory));
}

weir_status count_triangles(struct edge_source *source, struct triangles *triangles)
{
    struct env *env = source->env;
    SCOPED_VEC(id_list, order);
    OWNED(adjacency_free) struct adjacency graph = { 0 };
    source_count_hops(source);
    source_expect_rereading(source, bytes_to_count(source->vertices, source->edges));
    TRY(order_by_degree(source, &order));
    TRY(read_downhill(source, &order, &graph));
    TRY(drop_parallel_arcs(env, &graph, triangles));

    /* Each thread has marks of its own. */
    struct counting counting = { env, &graph };
    const size_t affordable = source_room(source) / ((size_t)source->vertices + 1);
    const size_t threads = MIN(affordable, triangles->pairs / EDGES_WORTH_A_THREAD);
    TRY(run_parallel(env, threads, count_share, &counting));
    triangles->count = counting.count;
    return list_examples(env, &graph, &order, triangles);
}
