/* Between two hubs the cut is heavy, so shrinking keeps nearly every edge. Yet the flow itself
 * needs few: in a well-knit graph the bottleneck is next to one end, and a random sample of the
 * rest has room for it all.
 *
 * So a sample holds, in this order, the edges that carried the last flow, the edges at each vertex
 * that has been behind a bottleneck, and others at random. Where the sample's bottleneck was an
 * accident, the next sample has the edges that cross it. Where it was real, the pass shows that its
 * side weighs no more in the graph than in the sample, and the bounds meet. */
#include "passes/cuts/flows.h"

#include "graph/exact_sum.h"
#include "graph/flow.h"

/* Flags of a vertex. */
enum { CARRIES = 1, HELD_BACK = 2 };

/* A hub needs only some of its edges: enough to carry the whole cut this many times. */
enum { AMPLE = 4 };

enum { BYTES_PER_EDGE = SHORTLIST_BYTES + 2 * sizeof(struct flow_arc) };

struct sampling {
    struct flowing *flowing;
    double ample;
    struct exact_sum side_weight;
};

static uint16_t rank_edge(const struct sampling *sampling, struct edge edge)
{
    struct flowing *flowing = sampling->flowing;
    const uint8_t at_u = flowing->flags[edge.u];
    const uint8_t at_v = flowing->flags[edge.v];
    if (at_u & at_v & CARRIES &&
        map_get(&flowing->carriers, pair_key(edge.u, edge.v)) != MAP_ABSENT)
        return 0;

    const double chance = random_unit(&flowing->random);
    if (at_u & HELD_BACK && chance * flowing->degree[edge.u] <= sampling->ample) return 1;
    if (at_v & HELD_BACK && chance * flowing->degree[edge.v] <= sampling->ample) return 1;
    return MAX(rank_of(chance / edge.weight), 2);
}

static weir_status take_edges(void *context, const struct edge *edges, size_t count)
{
    struct sampling *sampling = context;
    struct flowing *flowing = sampling->flowing;
    const bool *side = flowing->side;

    for (const struct edge *edge = edges; edge < edges + count; edge++) {
        if (edge->weight == 0) continue;
        if (side && side[edge->u] != side[edge->v]) sum_add(&sampling->side_weight, edge->weight);
        shortlist_offer(&flowing->sample, *edge, rank_edge(sampling, *edge));
    }
    return WEIR_OK;
}

weir_status flow_sample(struct flowing *flowing, double high, double *side_weight)
{
    struct edge_source *source = flowing->source;
    if (!flowing->flags) {
        TRY(ALLOC(source->env, flowing->flags, source->vertices));
        flowing->flags[flowing->ends[0]] = HELD_BACK;
        flowing->flags[flowing->ends[1]] = HELD_BACK;
    }

    const size_t room = source_room(source);
    const size_t for_vertices = (size_t)source->vertices * (NETWORK_BYTES_PER_VERTEX + 1);
    const size_t affordable = (room - MIN(for_vertices, room)) / BYTES_PER_EDGE;
    const size_t wanted = source->budget + 2 * flowing->carriers.count;
    TRY(shortlist_begin(source->env, &flowing->sample, MIN(wanted, affordable)));

    struct sampling sampling = { flowing, AMPLE * high };
    TRY(source_read(source, take_edges, &sampling));
    *side_weight = flowing->side ? sum_value(&sampling.side_weight) : (double)INFINITY;
    map_free(&flowing->carriers);
    return WEIR_OK;
}

static void take_side(struct flowing *flowing, const id_list *side)
{
    memset(flowing->side, false, flowing->source->vertices);
    EACH (x, side) flowing->side[*x] = true;
}

/* The bottleneck is described from both ends, and the smaller side is the one to look into. */
static void find_bottleneck(struct flowing *flowing, struct network *network, uint32_t sink)
{
    const size_t from_source = network->reached.count;
    take_side(flowing, &network->reached);

    network_reach_back(network, sink);
    if (network->reached.count < from_source) take_side(flowing, &network->reached);

    for (uint32_t x = 0; x < flowing->source->vertices; x++)
        if (flowing->side[x]) flowing->flags[x] |= HELD_BACK;
}

static weir_status note_carriers(struct flowing *flowing, const struct network *network)
{
    for (uint32_t x = 0; x < flowing->source->vertices; x++) {
        flowing->flags[x] &= HELD_BACK;
        for (size_t i = network->first[x]; i < network->first[x + 1]; i++) {
            const struct flow_arc *arc = &network->arcs[i];
            if (arc->spare == network_twin(network, arc)->spare) continue;

            flowing->flags[x] |= CARRIES;
            if (x < arc->to)
                TRY(map_put(flowing->source->env, &flowing->carriers, pair_key(x, arc->to), 0));
        }
    }
    return WEIR_OK;
}

weir_status flow_solve(struct flowing *flowing)
{
    struct env *env = flowing->source->env;
    const edge_list *edges = &flowing->sample.edges;
    OWNED(network_free) struct network network = { 0 };
    if (!flowing->side) TRY(ALLOC(env, flowing->side, flowing->source->vertices));
    TRY(network_of_edges(env, &network, flowing->source->vertices, edges));

    /* Searches from the lighter end are the shorter. */
    const uint32_t *ends = flowing->ends;
    const bool second_is_lighter = flowing->degree[ends[1]] < flowing->degree[ends[0]];
    const uint32_t sink = ends[!second_is_lighter];
    double flow;
    network.is_sink[sink] = true;
    TRY(network_push(&network, ends[second_is_lighter], INFINITY, &flow));

    /* Summed as the next pass will sum it, the weight of a true bottleneck comes out equal. */
    find_bottleneck(flowing, &network, sink);
    flowing->flow = crossing_weight(edges->at, edges->count, flowing->side);

    shortlist_free(&flowing->sample);
    return note_carriers(flowing, &network);
}

void flowing_free(struct flowing *flowing)
{
    mem_free(flowing->side);
    mem_free(flowing->flags);
    map_free(&flowing->carriers);
    shortlist_free(&flowing->sample);
}
