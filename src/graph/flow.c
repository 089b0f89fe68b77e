#include "graph/flow.h"

static weir_status allocate(struct env *env, struct network *network, uint32_t vertices,
                            size_t arcs)
{
    network->env = env;
    TRY(ALLOC(env, network->arcs, arcs));
    TRY(ALLOC(env, network->first, (size_t)vertices + 1));
    TRY(ALLOC(env, network->next, vertices));
    TRY(ALLOC(env, network->level, vertices));
    TRY(ALLOC(env, network->path, vertices));
    TRY(ALLOC(env, network->is_sink, vertices));
    return VEC_RESERVE(env, &network->reached, vertices);
}

/* Turns the degrees, which wait in `next`, into empty lists. */
static void open_lists(struct network *network, uint32_t vertices)
{
    for (uint32_t x = 0; x < vertices; x++) {
        network->first[x + 1] = network->first[x] + network->next[x];
        network->next[x] = network->first[x];
    }
}

static void add_edge(struct network *network, struct edge edge)
{
    const size_t from_u = network->next[edge.u]++;
    const size_t from_v = network->next[edge.v]++;
    const uint32_t at_u = (uint32_t)(from_u - network->first[edge.u]);
    const uint32_t at_v = (uint32_t)(from_v - network->first[edge.v]);
    network->arcs[from_u] = (struct flow_arc){ edge.v, at_v, .spare = edge.weight };
    network->arcs[from_v] = (struct flow_arc){ edge.u, at_u, .spare = edge.weight };
}

weir_status network_build(struct env *env, struct network *network, const struct graph *graph)
{
    const uint32_t vertices = graph_order(graph);
    TRY(allocate(env, network, vertices, graph->arcs));
    for (uint32_t x = 0; x < vertices; x++) network->next[x] = graph->of.at[x].count;
    open_lists(network, vertices);

    for (uint32_t x = 0; x < vertices; x++) {
        const struct neighbours *list = &graph->of.at[x];
        TRY(check_interrupt(env));
        for (uint32_t j = 0; j < list->count; j++)
            if (list->to[j] > x)
                add_edge(network, (struct edge){ x, list->to[j], arc_weight(list, j) });
    }
    return WEIR_OK;
}

weir_status network_of_edges(struct env *env, struct network *network, uint32_t vertices,
                             const edge_list *edges)
{
    TRY(allocate(env, network, vertices, 2 * edges->count));
    EACH (edge, edges) {
        network->next[edge->u]++;
        network->next[edge->v]++;
    }
    open_lists(network, vertices);

    EACH (edge, edges) add_edge(network, *edge);
    return check_interrupt(env);
}

static void enter(struct network *network, uint32_t vertex, uint32_t level)
{
    network->level[vertex] = level;
    network->next[vertex] = network->first[vertex];
    network->reached.at[network->reached.count++] = vertex;
}

static void start_from(struct network *network, uint32_t vertex)
{
    EACH (old, &network->reached) network->level[*old] = 0;
    network->reached.count = 0;
    enter(network, vertex, 1);
}

/* Numbers the vertices by distance, as far as the first one that has spare room to a sink. */
static bool find_levels(struct network *network, uint32_t source)
{
    start_from(network, source);
    for (size_t head = 0; head < network->reached.count; head++) {
        const uint32_t x = network->reached.at[head];
        for (size_t i = network->first[x]; i < network->first[x + 1]; i++) {
            const struct flow_arc *arc = &network->arcs[i];
            if (arc->spare <= 0 || network->level[arc->to]) continue;
            if (network->is_sink[arc->to]) return true;
            enter(network, arc->to, network->level[x] + 1);
        }
    }
    return false;
}

/* Fills the path of `length` arcs. Returns how many of its first arcs still have room. */
static uint32_t augment(struct network *network, uint32_t length, double *flow)
{
    double amount = INFINITY;
    uint32_t narrowest = 0;
    for (uint32_t i = 0; i < length; i++) {
        const double spare = network->arcs[network->next[network->path[i]]].spare;
        if (spare >= amount) continue;
        amount = spare;
        narrowest = i;
    }
    for (uint32_t i = 0; i < length; i++) {
        struct flow_arc *arc = &network->arcs[network->next[network->path[i]]];
        arc->spare -= amount;
        network_twin(network, arc)->spare += amount;
    }
    *flow += amount;
    return narrowest;
}

static weir_status block(struct network *network, uint32_t source, double limit, double *flow)
{
    uint32_t depth = 0;
    network->path[0] = source;
    while (*flow < limit) {
        const uint32_t x = network->path[depth];
        if (network->next[x] == network->first[x + 1]) {
            if (!depth) break;
            network->next[network->path[--depth]]++;
            continue;
        }
        const struct flow_arc *arc = &network->arcs[network->next[x]];
        if (arc->spare > 0 && network->is_sink[arc->to]) {
            TRY(check_interrupt(network->env));
            depth = augment(network, depth + 1, flow);
        } else if (arc->spare > 0 && network->level[arc->to] == network->level[x] + 1) {
            network->path[++depth] = arc->to;
        } else {
            network->next[x]++;
        }
    }
    return WEIR_OK;
}

weir_status network_push(struct network *network, uint32_t source, double limit, double *flow)
{
    *flow = 0;
    while (*flow < limit && find_levels(network, source)) TRY(block(network, source, limit, flow));
    return WEIR_OK;
}

void network_reach_back(struct network *network, uint32_t sink)
{
    start_from(network, sink);
    for (size_t head = 0; head < network->reached.count; head++) {
        const uint32_t x = network->reached.at[head];
        for (size_t i = network->first[x]; i < network->first[x + 1]; i++) {
            const struct flow_arc *arc = &network->arcs[i];
            if (!network->level[arc->to] && network_twin(network, arc)->spare > 0)
                enter(network, arc->to, network->level[x] + 1);
        }
    }
}

void network_drain(struct network *network, uint32_t vertices)
{
    for (size_t i = 0; i < network->first[vertices]; i++) {
        struct flow_arc *arc = &network->arcs[i];
        struct flow_arc *twin = network_twin(network, arc);
        arc->spare = twin->spare = (arc->spare + twin->spare) / 2;
    }
}

void network_free(struct network *network)
{
    mem_free(network->arcs);
    mem_free(network->first);
    mem_free(network->next);
    mem_free(network->level);
    mem_free(network->path);
    mem_free(network->is_sink);
    mem_free(network->reached.at);
}
