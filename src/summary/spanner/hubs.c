#include "summary/spanner/hubs.h"

enum {
    LEAST_HUB_DEGREE = 128,
    TIMES_THE_MEAN = 8, /* that a hub's degree is at least */
};

static inline void learn_from_neighbour(struct hubs *hubs, uint32_t x, uint32_t neighbour)
{
    for (int i = 0; i < HUB_WORDS; i++)
        hubs->nearby.at[x].within_two[i] |= hubs->nearby.at[neighbour].within_one[i];
}

void hubs_blocks(const struct hubs *hubs, struct inventory *inventory)
{
    inventory_add(inventory, hubs->nearby.at);
    inventory_add(inventory, hubs->number_of.slots);
}

void hubs_free(struct hubs *hubs)
{
    hubs_blocks(hubs, &(struct inventory){ .frees = true });
    *hubs = (struct hubs){ .arcs_at_election = hubs->arcs_at_election };
}

static uint32_t vertices_of_degree(const struct graph *graph, uint32_t least)
{
    uint32_t count = 0;

    EACH (list, &graph->of) count += list->count >= least;
    return count;
}

static weir_status label_vertices(struct env *env, struct hubs *hubs, const struct graph *graph)
{
    for (uint32_t x = 0; x < graph_order(graph); x++) {
        const struct neighbours *list = &graph->of.at[x];
        if (list->count < hubs->least_degree) continue;

        const uint32_t number = (uint32_t)hubs->number_of.count;
        assert(number < MOST_HUBS);
        TRY(map_put(env, &hubs->number_of, x, number));

        set_bit(hubs->nearby.at[x].within_one, number);
        for (uint32_t i = 0; i < list->count; i++)
            set_bit(hubs->nearby.at[list->to[i]].within_one, number);
    }

    /* Few vertices are next to a hub, so those tell their neighbours. */
    for (uint32_t x = 0; x < graph_order(graph); x++) {
        const struct neighbours *list = &graph->of.at[x];
        static const uint64_t none[HUB_WORDS];
        if (!memcmp(hubs->nearby.at[x].within_one, none, sizeof none)) continue;

        TRY(check_interrupt(env));
        learn_from_neighbour(hubs, x, x);
        for (uint32_t i = 0; i < list->count; i++) learn_from_neighbour(hubs, list->to[i], x);
    }
    return WEIR_OK;
}

static weir_status elect(struct env *env, struct hubs *hubs, const struct graph *graph)
{
    const uint32_t vertices = graph_order(graph);
    hubs_free(hubs);
    hubs->arcs_at_election = graph->arcs;

    uint32_t least = (uint32_t)MAX(TIMES_THE_MEAN * graph->arcs / vertices, LEAST_HUB_DEGREE);
    uint32_t count = vertices_of_degree(graph, least);
    while (count > MOST_HUBS) {
        least += least / 8;
        count = vertices_of_degree(graph, least);
    }
    if (!count || !mem_would_fit(env, 8.0 * vertices * sizeof(struct hubs_nearby))) return WEIR_OK;

    hubs->least_degree = least;
    TRY(VEC_EXTEND(env, &hubs->nearby, vertices));
    return label_vertices(env, hubs, graph);
}

weir_status hubs_prepare(struct env *env, struct hubs *hubs, const struct graph *graph)
{
    /* The wait pays for reading both the arcs and the vertices. */
    const size_t wait = (hubs->arcs_at_election + graph_order(graph)) / 2;
    if (graph->arcs > hubs->arcs_at_election + wait) return elect(env, hubs, graph);

    /* The bits only save time, so they make way when memory runs short. */
    if (has_hubs(hubs) && !mem_would_fit(env, 2.0 * graph_order(graph) * sizeof *hubs->nearby.at))
        hubs_free(hubs);
    return has_hubs(hubs) ? VEC_EXTEND(env, &hubs->nearby, graph_order(graph)) : WEIR_OK;
}

static void add_arc(struct hubs *hubs, const struct graph *graph, uint32_t from, uint32_t to)
{
    const uint32_t hub = hub_number(hubs, graph, to);
    learn_from_neighbour(hubs, from, to);
    if (hub == NO_HUB) return;

    const struct neighbours *list = &graph->of.at[from];
    set_bit(hubs->nearby.at[from].within_one, hub);
    for (uint32_t i = 0; i < list->count; i++)
        set_bit(hubs->nearby.at[list->to[i]].within_two, hub);
}

void hubs_add(struct hubs *hubs, const struct graph *graph, struct edge edge)
{
    add_arc(hubs, graph, edge.u, edge.v);
    add_arc(hubs, graph, edge.v, edge.u);
}

bool has_neighbour_near_hub(const struct hubs *hubs, const struct neighbours *list, uint32_t hub)
{
    bool found = false;

    for (uint32_t i = 0; i < list->count; i++)
        found |= has_bit(hubs->nearby.at[list->to[i]].within_two, hub);
    return found;
}
