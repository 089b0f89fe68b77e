#include "passes/census.h"

#include "base/map.h"

enum { AHEAD = 16 };

/* Knuth's two-sum: `lost` gathers exactly what each addition rounds away. */
static inline void add_carefully(double *sum, double *lost, double term)
{
    const double rounded = *sum + term;
    const double taken = rounded - *sum;
    *lost += (*sum - (rounded - taken)) + (term - taken);
    *sum = rounded;
}

static void restore_lost(double *sum, const double *lost, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (isfinite(sum[i])) sum[i] += lost[i];
}

struct taking {
    struct census *census;
    bool weighted;
    edge_visitor also;
    void *context;
};

static void count_edges(double *degree, const struct edge *edges, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (i + AHEAD < count) {
            __builtin_prefetch(&degree[edges[i + AHEAD].u], 1);
            __builtin_prefetch(&degree[edges[i + AHEAD].v], 1);
        }
        degree[edges[i].u]++;
        degree[edges[i].v]++;
    }
}

static void count_weight(struct census *census, const struct edge *edges, size_t count)
{
    if (!census->lost) {
        count_edges(census->weight, edges, count);
        return;
    }
    for (const struct edge *edge = edges; edge < edges + count; edge++) {
        add_carefully(&census->weight[edge->u], &census->lost[edge->u], edge->weight);
        add_carefully(&census->weight[edge->v], &census->lost[edge->v], edge->weight);
    }
}

static void count_components(struct census *census, const struct edge *edges, size_t count)
{
    struct union_find *sets = &census->components;
    const bool skips = census->parts & SKIP_WEIGHTLESS;
    for (size_t i = 0; i < count && sets->sets > 1; i++) {
        if (i + AHEAD < count) sets_prefetch(sets, edges[i + AHEAD].u, edges[i + AHEAD].v);
        if (!skips || edges[i].weight > 0) sets_unite(sets, edges[i].u, edges[i].v);
    }
}

static void note_weights(struct census *census, const struct edge *edges, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const double weight = edges[i].weight;
        if (weight == 0 && census->parts & SKIP_WEIGHTLESS) continue;
        census->lightest = MIN(census->lightest, weight);
        census->heaviest = MAX(census->heaviest, weight);
        census->fractional = census->fractional || weight != floor(weight);
    }
}

static weir_status take_edges(void *context, const struct edge *edges, size_t count)
{
    const struct taking *taking = context;
    struct census *census = taking->census;
    note_weights(census, edges, taking->weighted ? count : 1);

    if (census->parts & COUNT_EDGES) count_edges(census->degree, edges, count);
    if (census->parts & COUNT_WEIGHT) count_weight(census, edges, count);
    if (census->parts & COUNT_COMPONENTS) count_components(census, edges, count);
    return taking->also ? taking->also(taking->context, edges, count) : WEIR_OK;
}

weir_status census_take(struct census *census, struct edge_source *source, unsigned parts,
                        edge_visitor also, void *context)
{
    struct env *env = source->env;
    assert(!(parts & COUNT_EDGES && parts & SKIP_WEIGHTLESS));
    census->parts = parts;
    census->lightest = INFINITY;
    if (parts & COUNT_EDGES) TRY(ALLOC(env, census->degree, source->vertices));
    if (parts & COUNT_WEIGHT) TRY(ALLOC(env, census->weight, source->vertices));
    if (parts & COUNT_WEIGHT && source->weighted) TRY(ALLOC(env, census->lost, source->vertices));
    if (parts & COUNT_COMPONENTS) TRY(sets_grow(env, &census->components, source->vertices));

    struct taking taking = { census, source->weighted, also, context };
    TRY(source_read(source, take_edges, &taking));

    if (census->lost) restore_lost(census->weight, census->lost, source->vertices);
    mem_free(census->lost);
    census->lost = NULL;
    return WEIR_OK;
}

void census_free(struct census *census)
{
    mem_free(census->degree);
    mem_free(census->weight);
    mem_free(census->lost);
    sets_free(&census->components);
    *census = (struct census){ 0 };
}

struct gathering {
    struct env *env;
    uint32_t vertex;
    struct neighbourhood *found;
    struct map place;
    VEC(double) lost;
};

static void gathering_free(struct gathering *gathering)
{
    map_free(&gathering->place);
    VEC_FREE(&gathering->lost);
}

static weir_status meet(struct gathering *gathering, uint32_t neighbour, double weight)
{
    struct env *env = gathering->env;
    struct neighbourhood *found = gathering->found;
    uint32_t place = map_get(&gathering->place, neighbour);
    if (place == MAP_ABSENT) {
        place = (uint32_t)found->vertices.count;
        TRY(map_put(env, &gathering->place, neighbour, place));
        TRY(VEC_PUSH(env, &found->vertices, neighbour));
        TRY(VEC_PUSH(env, &found->edges, 0));
        TRY(VEC_PUSH(env, &found->weight, 0));
        TRY(VEC_PUSH(env, &gathering->lost, 0));
    }

    found->edges.at[place]++;
    add_carefully(&found->weight.at[place], &gathering->lost.at[place], weight);
    return WEIR_OK;
}

static weir_status gather_neighbours(void *context, const struct edge *edges, size_t count)
{
    struct gathering *gathering = context;
    const uint32_t vertex = gathering->vertex;
    for (const struct edge *edge = edges; edge < edges + count; edge++)
        if (edge->u == vertex || edge->v == vertex)
            TRY(meet(gathering, edge->u == vertex ? edge->v : edge->u, edge->weight));
    return WEIR_OK;
}

weir_status neighbourhood_of(struct edge_source *source, uint32_t vertex,
                             struct neighbourhood *found)
{
    OWNED(gathering_free) struct gathering gathering = { source->env, vertex, found };
    TRY(source_read(source, gather_neighbours, &gathering));
    restore_lost(found->weight.at, gathering.lost.at, gathering.lost.count);
    return WEIR_OK;
}

void neighbourhood_free(struct neighbourhood *found)
{
    VEC_FREE(&found->vertices);
    VEC_FREE(&found->edges);
    VEC_FREE(&found->weight);
}
