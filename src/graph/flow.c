#include "graph/flow.h"

weir_status network_build(struct env *env, struct network *network, const struct graph *graph)
{
    const uint32_t vertices = graph_order(graph);
    network->env = env;
    TRY(ALLOC(env, network->arcs, graph->arcs));
    TRY(ALLOC(env, network->first, (size_t)vertices + 1));
    TRY(ALLOC(env, network->next, vertices));
    TRY(ALLOC(env, network->level, vertices));
    TRY(ALLOC(env, network->path, vertices));
    TRY(ALLOC(env, network->is_sink, vertices));
    TRY(VEC_RESERVE(env, &network->reached, vertices));
    size_t *first = network->first;
    size_t *next = network->next;
    for (uint32_t x = 0; x < vertices; x++) {
        next[x] = first[x];
        first[x + 1] = first[x] + graph->of.at[x].count;
    }
    for (uint32_t x = 0; x < vertices; x++) {
        const struct neighbours *list = &graph->of.at[x];
        TRY(check_interrupt(env));
        for (uint32_t j = 0; j < list->count; j++) {
            const uint32_t y = list->to[j];
            if (y < x) continue;
            const double weight = arc_weight(list, j);
            network->arcs[next[x]] = (struct flow_arc){ y, (uint32_t)(next[y] - first[y]), weight };
            network->arcs[next[y]++] =
                (struct flow_arc){ x, (uint32_t)(next[x]++ - first[x]), weight };
        }
    }
    return WEIR_OK;
}

static struct flow_arc *twin_of(const struct network *network, const struct flow_arc *arc)
{
    return &network->arcs[network->first[arc->to] + arc->twin];
}

static void enter(struct network *network, uint32_t vertex, uint32_t level)
{
    network->level[vertex] = level;
    network->next[vertex] = network->first[vertex];
    network->reached.at[network->reached.count++] = vertex;
}

/* Numbers the vertices by distance, as far as the first one that has spare room to a sink. */
static bool find_levels(struct network *network, uint32_t source)
{
    EACH (vertex, &network->reached) network->level[*vertex] = 0;
    network->reached.count = 0;
    enter(network, source, 1);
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
        twin_of(network, arc)->spare += amount;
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

void network_drain(struct network *network, uint32_t vertices)
{
    for (size_t i = 0; i < network->first[vertices]; i++) {
        struct flow_arc *arc = &network->arcs[i];
        struct flow_arc *twin = twin_of(network, arc);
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
