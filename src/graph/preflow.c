/*     give the source a little more than any flow can carry
 *     while some vertex has more flowing in than out, and may yet reach the sink:
 *         push the excess to a neighbour that is one lower; if there is none, raise the vertex
 *
 * Dinic's method searches the whole graph again for each detour that its paths need. Here excess
 * finds a detour where it is stuck, so a large road map is searched only a few times.
 *
 * All amounts are whole numbers of a small unit. In doubles, excess that is rounded beside a large
 * capacity could vanish, and hide a small cut. */
#include "graph/preflow.h"

#include <float.h>

enum { BOUND_BITS = 60 }; /* the bound is from 2^60 to 2^61 units */

struct preflow {
    struct network *network;
    uint32_t vertices, source, sink;
    uint32_t *height; /* at most the distance to the sink; `vertices` if that cannot be reached */
    int64_t *excess;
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
            if (it->height[arc->to] < it->vertices) continue;
            if (network_twin(network, arc)->spare_units <= 0) continue;

            it->height[arc->to] = it->height[x] + 1;
            queue->at[queue->count++] = arc->to;
        }
    }
}

static void receive(struct preflow *it, uint32_t x, int64_t amount)
{
    if (it->excess[x] == 0 && x != it->sink) {
        it->waiting[it->arrived % it->vertices] = x;
        it->arrived++;
    }
    it->excess[x] += amount;
}

static void push(struct preflow *it, uint32_t from, struct flow_arc *arc, int64_t amount)
{
    arc->spare_units -= amount;
    network_twin(it->network, arc)->spare_units += amount;
    it->excess[from] -= amount;
    receive(it, arc->to, amount);
}

static void raise_vertex(struct preflow *it, uint32_t x)
{
    struct network *network = it->network;
    uint32_t lowest = it->vertices - 1;
    for (size_t i = network->first[x]; i < network->first[x + 1]; i++)
        if (network->arcs[i].spare_units > 0) lowest = MIN(lowest, it->height[network->arcs[i].to]);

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
        if (arc->spare_units > 0 && it->height[x] == it->height[arc->to] + 1)
            push(it, x, arc, MIN(arc->spare_units, it->excess[x]));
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
            if (arc->spare_units <= 0 || is_listed[arc->to]) continue;

            is_listed[arc->to] = true;
            side->at[side->count++] = arc->to;
        }
    }
    assert(!is_listed[it->sink]);
}

/* A capacity above the supply is in no minimum cut, and still is not when lowered to it. */
static void round_to_units(struct network *network, uint32_t vertices, int scale, double supply)
{
    /* 2^scale itself may be too large for a double. */
    const double factor = ldexp(1, scale / 2), other_factor = ldexp(1, scale - scale / 2);

    for (size_t i = 0; i < network->first[vertices]; i++) {
        struct flow_arc *arc = &network->arcs[i];
        const double units = arc->spare * factor * other_factor;
        arc->spare_units = (int64_t)MIN(units, supply);
    }
}

weir_status network_cut_by_preflow(struct network *network, uint32_t vertices,
                                   const uint32_t ends[2], double bound, double *flow)
{
    SCOPED(int64_t *, excess);
    TRY(ALLOC(network->env, excess, vertices));
    struct preflow it = {
        network, vertices, ends[0], ends[1], network->level, excess, network->path
    };

    /* The margin is far above any rounding of the bound. Twice the supply still fits 63 bits. */
    bound = fmax(bound, DBL_TRUE_MIN);
    const int scale = BOUND_BITS - ilogb(bound);
    const double supply = ldexp(bound, scale) * (1 + 0x1p-16);
    round_to_units(network, vertices, scale, supply);

    receive(&it, it.source, (int64_t)supply);
    measure_heights(&it);

    for (; it.served < it.arrived; it.served++) {
        TRY(check_interrupt(network->env));
        discharge(&it, it.waiting[it.served % vertices]);
        if (it.work > vertices + network->first[vertices]) measure_heights(&it);
    }

    list_source_side(&it);
    *flow = ldexp((double)excess[it.sink], -scale);
    return WEIR_OK;
}
