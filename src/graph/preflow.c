/*     fill the source's arcs
 *     while some vertex has more flowing in than out, and may yet reach the sink:
 *         push the excess to a neighbour that is one lower; if there is none, raise the vertex
 *
 * Dinic's method searches the whole graph again for each detour that its paths need. Here excess
 * finds a detour where it is stuck, so a large road map is searched only a few times. */
#include "graph/preflow.h"

struct preflow {
    struct network *network;
    uint32_t vertices, source, sink;
    uint32_t *height; /* at most the distance to the sink; `vertices` if that cannot be reached */
    double *excess;
    uint32_t *waiting; /* a ring of the vertices with excess */
    size_t served, arrived;
    size_t work; /* on raising vertices, since the heights were last exact */
};

/* Raising one step at a time is slow to notice that some excess is trapped, so this is done too. */
static void measure_heights(struct preflow *it)
{
    struct network *network = it->network;
    id_list *queue = &network->reached;
    for (uint32_t x = 0; x < it->vertices; x++) {
        it->height[x] = it->vertices;
        network->next[x] = network->first[x];
    }

    it->work = 0;
    it->height[it->sink] = 0;
    queue->at[0] = it->sink;
    queue->count = 1;

    for (size_t head = 0; head < queue->count; head++) {
        const uint32_t x = queue->at[head];
        for (size_t i = network->first[x]; i < network->first[x + 1]; i++) {
            const struct flow_arc *arc = &network->arcs[i];
            if (it->height[arc->to] < it->vertices || arc->to == it->source) continue;
            if (network_twin(network, arc)->spare <= 0) continue;

            it->height[arc->to] = it->height[x] + 1;
            queue->at[queue->count++] = arc->to;
        }
    }
}

static void push(struct preflow *it, uint32_t from, struct flow_arc *arc, double amount)
{
    if (it->excess[arc->to] == 0 && arc->to != it->sink) {
        it->waiting[it->arrived % it->vertices] = arc->to;
        it->arrived++;
    }

    arc->spare -= amount;
    network_twin(it->network, arc)->spare += amount;
    it->excess[from] -= amount;
    it->excess[arc->to] += amount;
}

static void raise_vertex(struct preflow *it, uint32_t x)
{
    struct network *network = it->network;
    uint32_t lowest = it->vertices - 1;
    for (size_t i = network->first[x]; i < network->first[x + 1]; i++)
        if (network->arcs[i].spare > 0) lowest = MIN(lowest, it->height[network->arcs[i].to]);

    it->height[x] = lowest + 1;
    it->work += 1 + network->first[x + 1] - network->first[x];
    network->next[x] = network->first[x];
}

static void discharge(struct preflow *it, uint32_t x)
{
    struct network *network = it->network;

    while (it->excess[x] > 0 && it->height[x] < it->vertices) {
        if (network->next[x] == network->first[x + 1]) {
            raise_vertex(it, x);
            continue;
        }

        struct flow_arc *arc = &network->arcs[network->next[x]];
        if (arc->spare > 0 && it->height[x] == it->height[arc->to] + 1)
            push(it, x, arc, fmin(arc->spare, it->excess[x]));
        else
            network->next[x]++;
    }
}

/* Trapped excess would flow back to the source, which could then reach wherever it had been. */
static void list_source_side(struct preflow *it)
{
    struct network *network = it->network;
    id_list *side = &network->reached;
    uint32_t *is_listed = it->height;
    side->count = 0;

    for (uint32_t x = 0; x < it->vertices; x++) {
        is_listed[x] = x == it->source || (x != it->sink && it->excess[x] > 0);
        if (is_listed[x]) side->at[side->count++] = x;
    }

    for (size_t head = 0; head < side->count; head++) {
        const uint32_t x = side->at[head];
        for (size_t i = network->first[x]; i < network->first[x + 1]; i++) {
            const struct flow_arc *arc = &network->arcs[i];
            if (arc->spare <= 0 || is_listed[arc->to]) continue;

            is_listed[arc->to] = true;
            side->at[side->count++] = arc->to;
        }
    }
    assert(!is_listed[it->sink]);
}

weir_status network_cut_by_preflow(struct network *network, uint32_t vertices, uint32_t source,
                                   uint32_t sink)
{
    SCOPED(double *, excess);
    TRY(ALLOC(network->env, excess, vertices));
    struct preflow it = { network, vertices, source, sink, network->level, excess, network->path };

    for (size_t i = network->first[source]; i < network->first[source + 1]; i++)
        if (network->arcs[i].spare > 0)
            push(&it, source, &network->arcs[i], network->arcs[i].spare);
    measure_heights(&it);

    for (; it.served < it.arrived; it.served++) {
        TRY(check_interrupt(network->env));
        discharge(&it, it.waiting[it.served % vertices]);
        if (it.work > vertices + network->first[vertices]) measure_heights(&it);
    }

    list_source_side(&it);
    return WEIR_OK;
}
