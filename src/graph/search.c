#include "graph/search.h"

#include "graph/ids.h"

struct route {
    const struct graph *graph; /* just one of these two is set */
    const struct adjacency *lean;
    double limit;
    bool shortest; /* otherwise any path within the limit will do, and is not recorded */
    double length;
    uint32_t meeting[2]; /* the arc on which the two searches met */
};

static inline struct arcs arcs_of(const struct route *route, uint32_t x)
{
    if (route->lean) return adjacency_arcs(route->lean, x);

    const struct neighbours *list = &route->graph->of.at[x];
    return (struct arcs){ list->to, list->weight, list->weight ? DOUBLE_WEIGHTS : UNIT_WEIGHTS,
                          list->count };
}

static bool is_weighted(const struct route *route)
{
    return route->lean ? route->lean->width != UNIT_WEIGHTS : route->graph->weighted;
}

static weir_status prepare(struct search *search, const struct route *route)
{
    const uint32_t vertices = route->lean ? route->lean->vertices : graph_order(route->graph);
    TRY(VEC_EXTEND(search->env, &search->mark, vertices));
    for (struct search_end *end = search->end; end < search->end + 2; end++) {
        TRY(VEC_RESERVE(search->env, &end->reached, vertices));
        TRY(VEC_RESERVE(search->env, &end->from, vertices));
        if (!is_weighted(route)) continue;
        TRY(VEC_RESERVE(search->env, &end->distance, vertices));
        TRY(heap_reserve(search->env, &end->heap, vertices));
    }
    return WEIR_OK;
}

static inline void reach(struct search *search, unsigned side, uint32_t vertex)
{
    id_list *reached = &search->end[side].reached;
    search->mark.at[vertex] |= (uint8_t)(1U << side);
    reached->at[reached->count++] = vertex;
}

/* The last level marks nothing: it only looks for the other search. Most time is spent here. */
static bool touches(const struct graph *graph, const uint32_t *level, size_t count,
                    const uint8_t *mark, unsigned other)
{
    for (size_t i = 0; i < count; i++) {
        const uint32_t *to = graph->of.at[level[i]].to;
        __builtin_prefetch(to);
        __builtin_prefetch(to + 16);
    }
    for (size_t i = 0; i < count; i++) {
        const struct neighbours *list = &graph->of.at[level[i]];
        unsigned seen = 0;
#pragma GCC unroll 4
        for (uint32_t j = 0; j < list->count; j++) seen |= mark[list->to[j]];
        if (seen & other) return true;
    }
    return false;
}

/* Adds the next level of one end, unless it meets the other. *arcs gets the new level's arcs. */
static bool expand(struct search *search, struct route *route, unsigned side, size_t first,
                   size_t *arcs)
{
    struct search_end *end = &search->end[side];
    const struct route fixed = *route; /* which no store to a mark can be taken to change */
    size_t ahead = 0;
    for (size_t i = first, last = end->reached.count; i < last; i++) {
        const uint32_t x = end->reached.at[i];
        const struct arcs list = arcs_of(&fixed, x);
        for (size_t j = 0; j < list.count; j++) {
            const uint32_t y = list.to[j];
            if (search->mark.at[y] & (2U >> side)) {
                route->meeting[side] = x;
                route->meeting[!side] = y;
                return true;
            }
            if (search->mark.at[y]) continue;
            reach(search, side, y);
            if (fixed.shortest) end->from.at[y] = x;
            ahead += arcs_of(&fixed, y).count;
        }
    }
    *arcs = ahead;
    return false;
}

/* Breadth first, always from the end with fewer arcs to scan, so that hubs are left for last. */
static weir_status search_by_hops(struct search *search, struct route *route)
{
    size_t level[2] = { 0, 0 };
    size_t arcs[2] = { arcs_of(route, route->meeting[0]).count,
                       arcs_of(route, route->meeting[1]).count };
    for (uint32_t hops = 1; hops <= route->limit && arcs[0] && arcs[1]; hops++) {
        const unsigned side = arcs[1] < arcs[0];
        const id_list *reached = &search->end[side].reached;
        const size_t first = level[side];
        level[side] = reached->count;

        const bool is_last = !route->shortest && hops + 1 > route->limit;
        if (is_last ? touches(route->graph, reached->at + first, reached->count - first,
                              search->mark.at, 2U >> side)
                    : expand(search, route, side, first, &arcs[side])) {
            route->length = hops;
            break;
        }
        TRY(check_interrupt(search->env));
    }
    return WEIR_OK;
}

static double nearest(const struct search_end *end)
{
    return end->heap.entries.count ? -end->heap.entries.at[0].key : (double)INFINITY;
}

static void relax_from(struct search *search, struct route *route, unsigned side, uint32_t x)
{
    struct search_end *end = &search->end[side];
    const struct search_end *other = &search->end[!side];
    const struct arcs list = arcs_of(route, x);
    const double rest = nearest(other); /* at least this far from where the other has not been */
    for (size_t j = 0; j < list.count; j++) {
        const uint32_t y = list.to[j];
        const double distance = end->distance.at[x] + weight_in(list.weights, list.width, j);
        if (distance > route->limit) continue;
        if (search->mark.at[y] & (2U >> side) && distance + other->distance.at[y] < route->length) {
            route->length = distance + other->distance.at[y];
            route->meeting[side] = x;
            route->meeting[!side] = y;
        }
        if (distance + rest > MIN(route->limit, route->length)) continue;
        if (!(search->mark.at[y] & (1U << side)))
            reach(search, side, y);
        else if (distance >= end->distance.at[y])
            continue;
        end->distance.at[y] = distance;
        end->from.at[y] = x;
        heap_raise(&end->heap, y, -distance);
    }
}

/* Dijkstra's method from both ends, until no path through the two frontiers could be better. */
static weir_status search_by_length(struct search *search, struct route *route)
{
    size_t scanned[2] = { 0, 0 };
    for (unsigned side = 0; side < 2; side++) {
        search->end[side].distance.at[route->meeting[side]] = 0;
        heap_raise(&search->end[side].heap, route->meeting[side], 0);
    }
    for (;;) {
        const double least = nearest(&search->end[0]) + nearest(&search->end[1]);
        if (least >= route->length || least > route->limit) return WEIR_OK;
        if (!route->shortest && route->length <= route->limit) return WEIR_OK;
        TRY(check_interrupt(search->env));
        size_t cost[2];
        for (unsigned side = 0; side < 2; side++)
            cost[side] =
                scanned[side] + arcs_of(route, search->end[side].heap.entries.at[0].vertex).count;
        const unsigned side = cost[1] < cost[0];
        scanned[side] = cost[side];
        relax_from(search, route, side, heap_pop(&search->end[side].heap).vertex);
    }
}

static weir_status run(struct search *search, struct route *route)
{
    TRY(prepare(search, route));
    for (unsigned side = 0; side < 2; side++) {
        reach(search, side, route->meeting[side]);
        search->end[side].from.at[route->meeting[side]] = NO_VERTEX;
    }
    const weir_status status =
        is_weighted(route) ? search_by_length(search, route) : search_by_hops(search, route);
    uint8_t *mark = search->mark.at;
    for (struct search_end *end = search->end; end < search->end + 2; end++) {
        const id_list reached = end->reached;
        for (size_t i = 0; i < reached.count; i++) mark[reached.at[i]] = 0;
        search->effort += reached.count;
        end->reached.count = 0;
        heap_clear(&end->heap);
    }
    return status;
}

weir_status search_within(struct search *search, const struct graph *graph, uint32_t s, uint32_t t,
                          double limit, bool *found)
{
    struct route route = { graph, NULL, limit, false, s == t ? 0 : INFINITY, { s, t } };
    if (s != t) TRY(run(search, &route));
    *found = route.length <= limit && isfinite(route.length);
    return WEIR_OK;
}

/* Joins the way from a root to ends[0] and the way from ends[1] to a root. */
static weir_status join_ways(struct env *env, const uint32_t *const from[2], const uint32_t ends[2],
                             id_list *path)
{
    for (unsigned side = 0; side < 2; side++) {
        for (uint32_t x = ends[side]; x != NO_VERTEX; x = from[side][x])
            TRY(VEC_PUSH(env, path, x));
        if (!side) ids_reverse(path);
    }
    return WEIR_OK;
}

/* `route` names the graph. */
static weir_status find_path(struct search *search, struct route route, uint32_t s, uint32_t t,
                             double *distance, id_list *path)
{
    route = (struct route){ route.graph, route.lean, INFINITY,
                            true,        INFINITY,   { MIN(s, t), MAX(s, t) } };
    path->count = 0;
    *distance = 0;
    if (s == t) return VEC_PUSH(search->env, path, s);
    TRY(run(search, &route));
    *distance = route.length;
    if (isinf(route.length)) return WEIR_OK;
    const uint32_t *const from[] = { search->end[0].from.at, search->end[1].from.at };
    TRY(join_ways(search->env, from, route.meeting, path));
    if (s > t) ids_reverse(path);
    return WEIR_OK;
}

weir_status search_path(struct search *search, const struct graph *graph, uint32_t s, uint32_t t,
                        double *distance, id_list *path)
{
    return find_path(search, (struct route){ .graph = graph }, s, t, distance, path);
}

weir_status search_lean_path(struct search *search, const struct adjacency *graph, uint32_t s,
                             uint32_t t, double *distance, id_list *path)
{
    assert(graph);
    return find_path(search, (struct route){ .lean = graph }, s, t, distance, path);
}

void search_free(struct search *search)
{
    VEC_FREE(&search->mark);
    for (struct search_end *end = search->end; end < search->end + 2; end++) {
        VEC_FREE(&end->reached);
        VEC_FREE(&end->from);
        VEC_FREE(&end->distance);
        heap_free(&end->heap);
    }
}

/* x and y are neighbours at the same depth: their ways up meet in an odd cycle. */
static weir_status close_cycle(struct env *env, uint32_t *from, uint32_t x, uint32_t y,
                               id_list *cycle)
{
    const uint32_t ends[] = { x, y };
    for (; from[x] != from[y]; y = from[y]) x = from[x];
    from[from[x]] = from[y] = NO_VERTEX;
    return join_ways(env, (const uint32_t *const[]){ from, from }, ends, cycle);
}

weir_status find_odd_cycle(struct env *env, const struct graph *graph, id_list *cycle)
{
    SCOPED(uint32_t *, depth);
    SCOPED(uint32_t *, from);
    SCOPED(uint32_t *, queue);
    TRY(ALLOC(env, depth, graph_order(graph)));
    TRY(ALLOC(env, from, graph_order(graph)));
    TRY(ALLOC(env, queue, graph_order(graph)));
    for (uint32_t root = 0, head = 0, tail = 0; root < graph_order(graph); root++) {
        if (depth[root]) continue;
        depth[queue[tail++] = root] = 1;
        for (; head < tail; head++) {
            const uint32_t x = queue[head];
            TRY(check_interrupt(env));
            for (uint32_t j = 0; j < graph->of.at[x].count; j++) {
                const uint32_t y = graph->of.at[x].to[j];
                if (depth[y] == depth[x]) return close_cycle(env, from, x, y, cycle);
                if (depth[y]) continue;
                depth[queue[tail++] = y] = depth[x] + 1;
                from[y] = x;
            }
        }
    }
    return WEIR_OK;
}
