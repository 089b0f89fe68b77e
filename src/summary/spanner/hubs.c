#include "summary/spanner/hubs.h"

#define NO_HUB MAP_ABSENT

enum {
    LEAST_HUB_DEGREE = 128,
    TIMES_THE_MEAN = 8, /* that a hub's degree is at least */
    ARCS_IN_A_LINE = 16,
};

static inline bool has_bit(const uint64_t *words, uint32_t bit)
{
    return words[bit / 64] >> (bit % 64) & 1;
}

static inline void set_bit(uint64_t *words, uint32_t bit)
{
    words[bit / 64] |= UINT64_C(1) << (bit % 64);
}

/* The degree rules out most vertices, and is at hand anyway. */
static inline uint32_t hub_number(const struct hubs *hubs, const struct graph *graph, uint32_t x)
{
    return graph->of.at[x].count < hubs->least_degree ? NO_HUB : map_get(&hubs->number_of, x);
}

static inline void learn_from_neighbour(struct hubs *hubs, uint32_t x, uint32_t neighbour)
{
    for (int i = 0; i < HUB_WORDS; i++)
        hubs->nearby.at[x].within_two[i] |= hubs->nearby.at[neighbour].within_one[i];
}

void hubs_blocks(const struct hubs *hubs, struct inventory *inventory)
{
    inventory_add(inventory, hubs->nearby.at);
    inventory_add(inventory, hubs->number_of.slots);
    inventory_add(inventory, hubs->marks.at);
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

static weir_status cover_vertices(struct env *env, struct hubs *hubs, uint32_t vertices)
{
    TRY(VEC_EXTEND(env, &hubs->nearby, vertices));
    return VEC_EXTEND(env, &hubs->marks, vertices / 64 + 1);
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
    TRY(cover_vertices(env, hubs, vertices));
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
    return has_hubs(hubs) ? cover_vertices(env, hubs, graph_order(graph)) : WEIR_OK;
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

static inline bool joined_through_hub(const struct hubs *hubs, uint32_t u, uint32_t v)
{
    const struct hubs_nearby *a = &hubs->nearby.at[u];
    const struct hubs_nearby *b = &hubs->nearby.at[v];
    uint64_t shared = 0;

    for (int i = 0; i < HUB_WORDS; i++)
        shared |= (a->within_one[i] & b->within_two[i]) | (a->within_two[i] & b->within_one[i]);
    return shared != 0;
}

static bool has_neighbour_near_hub(const struct hubs *hubs, const struct neighbours *list,
                                   uint32_t hub)
{
    bool found = false;

    for (uint32_t i = 0; i < list->count; i++)
        found |= has_bit(hubs->nearby.at[list->to[i]].within_two, hub);
    return found;
}

static inline bool any_marked(const uint64_t *marks, const struct neighbours *list)
{
    uint64_t seen = 0;

#pragma GCC unroll 4
    for (uint32_t i = 0; i < list->count; i++)
        seen |= marks[list->to[i] / 64] >> (list->to[i] % 64);
    return seen & 1;
}

/* Marks one hop from the busier end, and looks two hops from the other. */
static bool joined_past_hubs(struct hubs *hubs, const struct graph *graph, uint32_t busy,
                             uint32_t quiet)
{
    const struct neighbours *marked = &graph->of.at[busy];
    const struct neighbours *first_hops = &graph->of.at[quiet];
    uint64_t *marks = hubs->marks.at;

    set_bit(marks, busy);
    for (uint32_t i = 0; i < marked->count; i++) set_bit(marks, marked->to[i]);

    bool found = any_marked(marks, first_hops);
    for (uint32_t i = 0; i < first_hops->count && !found; i++) {
        const uint32_t x = first_hops->to[i];
        if (hub_number(hubs, graph, x) == NO_HUB) found = any_marked(marks, &graph->of.at[x]);
    }

    marks[busy / 64] = 0;
    for (uint32_t i = 0; i < marked->count; i++) marks[marked->to[i] / 64] = 0;
    return found;
}

bool hubs_within_three(struct hubs *hubs, const struct graph *graph, uint32_t u, uint32_t v)
{
    if (joined_through_hub(hubs, u, v)) return true;
    if (graph->of.at[u].count < graph->of.at[v].count) SWAP(u, v);

    const uint32_t hub = hub_number(hubs, graph, u);
    if (hub != NO_HUB) return has_neighbour_near_hub(hubs, &graph->of.at[v], hub);
    return joined_past_hubs(hubs, graph, u, v);
}

static inline const struct neighbours *quieter_list(const struct graph *graph, struct edge edge)
{
    const struct neighbours *u = &graph->of.at[edge.u];
    const struct neighbours *v = &graph->of.at[edge.v];
    return u->count < v->count ? u : v;
}

/* Four stages, each of which reads what the one before has fetched: the ends, their lists, the
 * entries of the quieter end's neighbours, and those neighbours' lists. */
void hubs_prefetch(const struct hubs *hubs, const struct graph *graph, const struct edge *next,
                   size_t count)
{
    enum {
        ENDS = 6,
        LISTS = 4,
        ENTRIES = 2,
        SECOND_LISTS = 1,
        MOST_NEIGHBOURS = 48,
        MOST_ARCS = 64
    };
    if (count <= ENDS) return;

    for (int side = 0; side < 2; side++) {
        const uint32_t later = side ? next[ENDS].v : next[ENDS].u;
        __builtin_prefetch(&graph->of.at[later]);
        __builtin_prefetch(hubs->nearby.at[later].within_one);
        __builtin_prefetch(&hubs->nearby.at[later].within_two[HUB_WORDS - 1]);

        const struct neighbours *list = &graph->of.at[side ? next[LISTS].v : next[LISTS].u];
        for (uint32_t i = 0; i < MIN(list->count, MOST_ARCS); i += ARCS_IN_A_LINE)
            __builtin_prefetch(list->to + i);
    }

    if (!joined_through_hub(hubs, next[ENTRIES].u, next[ENTRIES].v)) {
        const struct neighbours *list = quieter_list(graph, next[ENTRIES]);
        for (uint32_t i = 0; i < MIN(list->count, MOST_NEIGHBOURS); i++)
            __builtin_prefetch(&graph->of.at[list->to[i]]);
    }

    if (!joined_through_hub(hubs, next[SECOND_LISTS].u, next[SECOND_LISTS].v)) {
        const struct neighbours *list = quieter_list(graph, next[SECOND_LISTS]);
        for (uint32_t i = 0; i < MIN(list->count, MOST_NEIGHBOURS); i++) {
            const struct neighbours *second = &graph->of.at[list->to[i]];
            __builtin_prefetch(second->to);
            __builtin_prefetch(second->to + MIN(second->count - 1, ARCS_IN_A_LINE));
        }
    }
}
