#include "graph/graph.h"

double weighted_degree(const struct neighbours *list)
{
    if (!list->weight) return list->count;
    double sum = 0;
    for (uint32_t i = 0; i < list->count; i++) sum += list->weight[i];
    return sum;
}

double graph_rounding(const struct graph *graph)
{
    const double rounding = 1e-12;
    if (!graph->weighted) return 0;

    double twice_total = 0;
    EACH (list, &graph->of) {
        for (uint32_t i = 0; i < list->count; i++) {
            const double weight = list->weight[i];
            twice_total += weight;
            if (twice_total >= 0x1p53 || weight != (double)(int64_t)weight) return rounding;
        }
    }
    return 0;
}

weir_status check_graph_weight(struct env *env, const struct graph *graph)
{
    double total = 0;
    EACH (list, &graph->of) total += weighted_degree(list) / 2;
    return check_total_weight(env, total);
}

weir_status graph_grow(struct env *env, struct graph *graph, uint32_t vertices)
{
    return VEC_EXTEND(env, &graph->of, vertices);
}

weir_status graph_reserve(struct env *env, struct graph *graph, uint32_t vertices, size_t arcs,
                          bool weighted)
{
    graph->weighted = weighted;
    TRY(allocated(graph->shared_to = mem_resize(env, NULL, arcs, sizeof(uint32_t))));
    if (weighted)
        TRY(allocated(graph->shared_weight = mem_resize(env, NULL, arcs, sizeof(double))));
    return graph_grow(env, graph, vertices);
}

static weir_status build(struct env *env, struct graph *graph, uint32_t vertices,
                         const edge_list *edges, bool weighted)
{
    TRY(graph_reserve(env, graph, vertices, 2 * edges->count, weighted));
    EACH (edge, edges) {
        graph->of.at[edge->u].room++;
        graph->of.at[edge->v].room++;
    }
    for (uint32_t vertex = 0; vertex < vertices; vertex++) {
        graph_open_list(graph, vertex);
        graph->arcs += graph->of.at[vertex].room;
    }
    graph->arcs = 0;
    EACH (edge, edges) {
        TRY(check_interrupt(env));
        graph_put_arc(graph, edge->u, edge->v, edge->weight);
        graph_put_arc(graph, edge->v, edge->u, edge->weight);
    }
    return WEIR_OK;
}

weir_status graph_build(struct env *env, struct graph *graph, uint32_t vertices,
                        const edge_list *edges)
{
    size_t units = 0;
    while (units < edges->count && edges->at[units].weight == 1) units++;
    return build(env, graph, vertices, edges, units < edges->count);
}

weir_status graph_build_unweighted(struct env *env, struct graph *graph, uint32_t vertices,
                                   const edge_list *edges)
{
    return build(env, graph, vertices, edges, false);
}

weir_status graph_induce(struct env *env, struct graph *part, const struct graph *whole,
                         const uint32_t *members, uint32_t count, uint32_t *place)
{
    size_t arcs = 0;
    for (uint32_t i = 0; i < count; i++) arcs += whole->of.at[members[i]].count;
    TRY(graph_reserve(env, part, count, arcs, whole->weighted));
    for (uint32_t i = 0; i < count; i++) place[members[i]] = i + 1;
    for (uint32_t i = 0; i < count; i++) {
        const struct neighbours *list = &whole->of.at[members[i]];
        if (check_interrupt(env) != WEIR_OK) break;
        graph_open_list(part, i);
        for (uint32_t j = 0; j < list->count; j++)
            if (place[list->to[j]])
                graph_put_arc(part, i, place[list->to[j]] - 1, arc_weight(list, j));
    }
    for (uint32_t i = 0; i < count; i++) place[members[i]] = 0;
    return check_interrupt(env);
}

void graph_free(struct graph *graph)
{
    mem_free(graph->shared_to);
    mem_free(graph->shared_weight);
    mem_free(graph->of.at);
    *graph = (struct graph){ 0 };
}
