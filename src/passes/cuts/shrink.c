/* If some of the edges already join two vertices with connectivity k, so do all of them, and no cut
 * below k separates the two. They can become one vertex, and every later edge between them can be
 * forgotten. So edges gather in a buffer, and whenever it is full the ordering of Nagamochi and
 * Ibaraki (1992) finds such pairs in it. What it leaves weighs less than k for each group.
 *
 * A buffer far smaller than the graph sees too few edges of most vertices for that. But it does
 * merge the hubs into a core, and one number for each group can count all its weight to the core.
 * A group joins once that reaches k. So does a vertex with half of its weight there, as it can
 * follow the core across any cut at no cost. Each one that joins draws others in. */
#include "passes/cuts/shrink.h"

#include "graph/heap.h"
#include "passes/store.h"

enum {
    AHEAD = 16,
    LEAST_BUDGET = 256,
    BYTES_PER_EDGE = 40, /* held, and in adjacency lists */
    BYTES_PER_NODE = 44, /* in those lists and in `struct ordering` */
};

double cut_bytes(double vertices, double edges)
{
    return 160 * vertices + 80 * edges;
}

static void merge(struct shrinking *shrinking, uint32_t u, uint32_t v)
{
    u = sets_find(&shrinking->groups, u);
    v = sets_find(&shrinking->groups, v);
    if (u == v) return;

    const uint32_t absorbed = sets_link(&shrinking->groups, u, v);
    const uint32_t root = absorbed == u ? v : u;
    if (shrinking->core == absorbed) shrinking->core = root;
    if (shrinking->core != NO_VERTEX) shrinking->tie[root] += shrinking->tie[absorbed];
}

/* Takes an edge between two roots if one of them is the core. */
static bool tie_to_core(struct shrinking *shrinking, struct edge edge)
{
    if (edge.u != shrinking->core && edge.v != shrinking->core) return false;

    const uint32_t other = edge.u == shrinking->core ? edge.v : edge.u;
    const double tie = shrinking->tie[other] + edge.weight;
    const bool alone = sets_size(&shrinking->groups, other) == 1;
    shrinking->tie[other] = tie;
    if (tie >= shrinking->bound || (alone && 2 * tie >= shrinking->degree[other]))
        merge(shrinking, edge.u, edge.v);
    return true;
}

static void choose_core(struct shrinking *shrinking)
{
    const struct union_find *groups = &shrinking->groups;
    uint32_t core = 0;
    while (groups->link.at[core] >= 0 || sets_size(groups, core) < groups->largest) core++;

    shrinking->core = core;
    memset(shrinking->tie, 0, shrinking->source->vertices * sizeof *shrinking->tie);
}

static uint32_t node_for(struct shrinking *shrinking, uint32_t root)
{
    id_list *roots = &shrinking->root_of_node;
    const uint32_t node = shrinking->node_of_root[root];
    if (node < roots->count && roots->at[node] == root) return node;

    shrinking->node_of_root[root] = (uint32_t)roots->count;
    roots->at[roots->count++] = root;
    return shrinking->node_of_root[root];
}

/* Forgets the held edges inside groups, and gives the others roots for ends. */
static void drop_inner_edges(struct shrinking *shrinking)
{
    edge_list *held = &shrinking->held;
    size_t count = 0;
    EACH (edge, held) {
        const uint32_t u = sets_find(&shrinking->groups, edge->u);
        const uint32_t v = sets_find(&shrinking->groups, edge->v);
        if (u != v) held->at[count++] = (struct edge){ u, v, edge->weight };
    }
    held->count = count;
}

/* Gives the held edges nodes for ends. */
static void number_nodes(struct shrinking *shrinking)
{
    drop_inner_edges(shrinking);
    shrinking->root_of_node.count = 0;
    EACH (edge, &shrinking->held) {
        edge->u = node_for(shrinking, edge->u);
        edge->v = node_for(shrinking, edge->v);
    }
}

struct ordering {
    struct adjacency graph;
    struct heap heap;
    double *tie;        /* by node: its weight to the visited nodes, or -1 once it is one */
    uint32_t *together; /* by node: where in this visit's edges the one to it is */
    double strongest;   /* the greatest tie that stayed below the bound */
};

static void ordering_free(struct ordering *ordering)
{
    adjacency_free(&ordering->graph);
    heap_free(&ordering->heap);
    mem_free(ordering->tie);
    mem_free(ordering->together);
}

/* When an edge from x brings the tie of y to the bound, the two are that well connected. The other
 * edges go back into `held`, with parallel ones summed. */
static void visit(struct shrinking *shrinking, struct ordering *ordering, uint32_t x)
{
    const struct adjacency *graph = &ordering->graph;
    const uint32_t *root = shrinking->root_of_node.at;
    struct edge *leaving = shrinking->held.at + shrinking->held.count;
    uint32_t count = 0;
    ordering->tie[x] = -1;

    for (size_t arc = graph->first[x]; arc < graph->first[x + 1]; arc++) {
        const uint32_t y = graph->to[arc];
        const double weight = adjacency_weight(graph, arc);
        if (ordering->tie[y] < 0) continue;

        if (ordering->tie[y] < shrinking->bound) {
            ordering->tie[y] += weight;
            heap_raise(&ordering->heap, y, MIN(ordering->tie[y], shrinking->bound));
        }
        if (ordering->tie[y] >= shrinking->bound) {
            merge(shrinking, root[x], root[y]);
            continue;
        }

        ordering->strongest = MAX(ordering->strongest, ordering->tie[y]);
        uint32_t *place = &ordering->together[y];
        if (*place >= count || leaving[*place].v != root[y]) {
            *place = count++;
            leaving[*place] = (struct edge){ root[x], root[y], 0 };
        }
        leaving[*place].weight += weight;
    }
    shrinking->held.count += count;
}

/* One ordering of the buffer. *strongest gets a bound at which another would merge something. */
static weir_status contract(struct shrinking *shrinking, double *strongest)
{
    struct env *env = shrinking->source->env;
    OWNED(ordering_free) struct ordering ordering = { 0 };
    number_nodes(shrinking);

    const uint32_t nodes = (uint32_t)shrinking->root_of_node.count;
    TRY(adjacency_of_list(env, &ordering.graph, nodes, &shrinking->held));
    TRY(heap_reserve(env, &ordering.heap, nodes));
    TRY(ALLOC(env, ordering.tie, nodes));
    TRY(ALLOC(env, ordering.together, nodes));

    shrinking->held.count = 0;
    for (uint32_t start = 0; start < nodes; start++) {
        if (ordering.tie[start] == 0) heap_raise(&ordering.heap, start, 0);
        while (ordering.heap.entries.count) {
            TRY(check_interrupt(env));
            visit(shrinking, &ordering, heap_pop(&ordering.heap).vertex);
        }
    }
    drop_inner_edges(shrinking);
    *strongest = ordering.strongest;
    return WEIR_OK;
}

/* The largest buffer that could still be contracted. An edge brings at most two nodes. */
static size_t affordable_budget(const struct shrinking *shrinking)
{
    const size_t room = source_room(shrinking->source) + shrinking->held.room * sizeof(struct edge);
    const size_t for_nodes = (size_t)shrinking->groups.sets * BYTES_PER_NODE;
    const size_t with_all_nodes = (room - MIN(for_nodes, room)) / BYTES_PER_EDGE;
    return MAX(with_all_nodes, room / (BYTES_PER_EDGE + 2 * BYTES_PER_NODE));
}

static weir_status raise_budget(struct shrinking *shrinking, size_t wanted)
{
    const size_t possible = MIN(affordable_budget(shrinking), shrinking->source->edges);
    const size_t budget = MAX(MIN(wanted, possible), LEAST_BUDGET);
    if (budget <= shrinking->budget) return WEIR_OK;

    /* A VEC would grow by more than was asked. */
    edge_list *held = &shrinking->held;
    struct edge *larger = mem_resize(shrinking->source->env, held->at, budget, sizeof *larger);
    TRY(allocated(larger));
    held->at = larger;
    held->room = budget;
    shrinking->budget = budget;
    return WEIR_OK;
}

static void give_up(struct shrinking *shrinking, double strongest)
{
    if (shrinking->sacrifice == GIVE_UP_BOUND) {
        shrinking->bound = fmin(shrinking->bound * 2 / 3, strongest);
        return;
    }

    if (shrinking->core == NO_VERTEX) choose_core(shrinking);
    EACH (edge, &shrinking->held) {
        const uint32_t u = sets_find(&shrinking->groups, edge->u);
        const uint32_t v = sets_find(&shrinking->groups, edge->v);
        if (u != v) tie_to_core(shrinking, (struct edge){ u, v, edge->weight });
    }
    shrinking->held.count = 0;
    shrinking->complete = false;
}

/* Frees at least a quarter of the buffer. */
static weir_status make_room(struct shrinking *shrinking)
{
    for (;;) {
        const size_t before = shrinking->held.count;
        double strongest;
        TRY(contract(shrinking, &strongest));

        const size_t after = shrinking->held.count;
        if (after > shrinking->budget / 2) TRY(raise_budget(shrinking, 2 * shrinking->budget));
        if (after <= shrinking->budget / 4 * 3) return WEIR_OK;
        if (after > before - before / 16) give_up(shrinking, strongest);
    }
}

static weir_status hold(struct shrinking *shrinking, struct edge edge)
{
    if (shrinking->held.count == shrinking->budget) TRY(make_room(shrinking));
    if (shrinking->complete) shrinking->held.at[shrinking->held.count++] = edge;
    return WEIR_OK;
}

PREFETCHER fetch_ends(const struct shrinking *shrinking, struct edge edge)
{
    sets_prefetch(&shrinking->groups, edge.u, edge.v);
    if (shrinking->core == NO_VERTEX) return;
    __builtin_prefetch(&shrinking->tie[edge.u]);
    __builtin_prefetch(&shrinking->tie[edge.v]);
    __builtin_prefetch(&shrinking->degree[edge.u]);
    __builtin_prefetch(&shrinking->degree[edge.v]);
}

static weir_status take_edges(void *context, const struct edge *edges, size_t count)
{
    struct shrinking *shrinking = context;
    struct union_find *groups = &shrinking->groups;
    for (size_t i = 0; i < count && groups->sets > 1; i++) {
        if (i + AHEAD < count) fetch_ends(shrinking, edges[i + AHEAD]);
        if (edges[i].weight == 0 || sets_are_siblings(groups, edges[i].u, edges[i].v)) continue;

        const struct edge edge = { sets_find(groups, edges[i].u), sets_find(groups, edges[i].v),
                                   edges[i].weight };
        if (edge.u == edge.v) continue;
        if (edge.weight >= shrinking->bound)
            merge(shrinking, edge.u, edge.v);
        else if (!tie_to_core(shrinking, edge))
            TRY(hold(shrinking, edge));
    }
    return WEIR_OK;
}

/* Turns the ties back into edges. */
static weir_status hold_ties(struct shrinking *shrinking)
{
    const uint32_t core = shrinking->core;
    drop_inner_edges(shrinking);
    TRY(raise_budget(shrinking, shrinking->held.count + shrinking->groups.sets));
    shrinking->core = NO_VERTEX;

    edge_list *held = &shrinking->held;
    for (uint32_t x = 0; x < shrinking->source->vertices && shrinking->complete; x++) {
        if (x == core || shrinking->groups.link.at[x] >= 0 || shrinking->tie[x] == 0) continue;
        shrinking->complete = held->count < shrinking->budget;
        if (shrinking->complete)
            held->at[held->count++] = (struct edge){ x, core, shrinking->tie[x] };
    }
    return WEIR_OK;
}

/* The stored routines take more room for each vertex and edge, so contract while it pays. */
static weir_status contract_for_solving(struct shrinking *shrinking)
{
    for (;;) {
        const size_t before = shrinking->held.count;
        double strongest;
        TRY(contract(shrinking, &strongest));

        const size_t after = shrinking->held.count;
        if (after < before - before / 8) continue;

        const size_t room =
            source_room(shrinking->source) + shrinking->budget * sizeof(struct edge);
        const size_t nodes = MIN(shrinking->groups.sets, 2 * after);
        if (after <= LEAST_BUDGET || cut_bytes((double)nodes, (double)after) <= (double)room)
            return WEIR_OK;
        give_up(shrinking, strongest);
    }
}

weir_status shrink_by_pass(struct shrinking *shrinking, enum sacrifice sacrifice)
{
    struct edge_source *source = shrinking->source;
    const bool first = !shrinking->tie;
    if (first) {
        TRY(sets_grow(source->env, &shrinking->groups, source->vertices));
        TRY(VEC_RESERVE(source->env, &shrinking->root_of_node, source->vertices));
        TRY(ALLOC(source->env, shrinking->node_of_root, source->vertices));
        TRY(ALLOC(source->env, shrinking->tie, source->vertices));
    }
    TRY(raise_budget(shrinking, source->budget));

    shrinking->sacrifice = sacrifice;
    shrinking->complete = true;
    shrinking->held.count = 0;
    shrinking->core = NO_VERTEX;
    if (!first && sacrifice == GIVE_UP_EDGES) choose_core(shrinking);
    TRY(source_read(source, take_edges, shrinking));

    if (shrinking->complete && shrinking->core != NO_VERTEX) TRY(hold_ties(shrinking));
    return shrinking->complete ? contract_for_solving(shrinking) : WEIR_OK;
}

weir_status shrunken_graph(struct shrinking *shrinking, struct graph *graph)
{
    assert(shrinking->complete);
    number_nodes(shrinking);
    TRY(graph_build(shrinking->source->env, graph, (uint32_t)shrinking->root_of_node.count,
                    &shrinking->held));

    VEC_FREE(&shrinking->held);
    shrinking->budget = 0;
    return WEIR_OK;
}

uint32_t shrunken_node(struct shrinking *shrinking, uint32_t vertex)
{
    const uint32_t root = sets_find(&shrinking->groups, vertex);
    const uint32_t node = shrinking->node_of_root[root];
    const id_list *roots = &shrinking->root_of_node;
    return node < roots->count && roots->at[node] == root ? node : NO_VERTEX;
}

void shrinking_free(struct shrinking *shrinking)
{
    sets_free(&shrinking->groups);
    VEC_FREE(&shrinking->held);
    VEC_FREE(&shrinking->root_of_node);
    mem_free(shrinking->node_of_root);
    mem_free(shrinking->tie);
}
