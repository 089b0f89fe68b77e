/* If some of the edges already join two vertices with connectivity k, so do all of them, and no cut
 * below k separates the two. They can become one vertex, and every later edge between them can be
 * forgotten. So edges gather in a buffer, and whenever it is full the ordering of Nagamochi and
 * Ibaraki (1992) finds such pairs in it. What it leaves weighs less than k for each group.
 *
 * The other tests of graph/merging.c compare an edge with a whole degree, which a buffer does
 * not know. */
#include "passes/shrink.h"

#include "graph/heap.h"
#include "passes/adjacency.h"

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
            sets_unite(&shrinking->groups, root[x], root[y]);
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

static weir_status take_edges(void *context, const struct edge *edges, size_t count)
{
    struct shrinking *shrinking = context;
    struct union_find *groups = &shrinking->groups;
    for (size_t i = 0; i < count && groups->sets > 1; i++) {
        if (i + AHEAD < count) sets_prefetch(groups, edges[i + AHEAD].u, edges[i + AHEAD].v);

        const struct edge edge = edges[i];
        if (edge.weight == 0 || sets_are_siblings(groups, edge.u, edge.v)) continue;
        if (edge.weight >= shrinking->bound) sets_unite(groups, edge.u, edge.v);
        if (sets_find(groups, edge.u) == sets_find(groups, edge.v)) continue;

        if (shrinking->held.count == shrinking->budget) TRY(make_room(shrinking));
        shrinking->held.at[shrinking->held.count++] = edge;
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
    if (!shrinking->node_of_root) {
        TRY(sets_grow(source->env, &shrinking->groups, source->vertices));
        TRY(VEC_RESERVE(source->env, &shrinking->root_of_node, source->vertices));
        TRY(ALLOC(source->env, shrinking->node_of_root, source->vertices));
    }
    TRY(raise_budget(shrinking, source->budget));

    shrinking->sacrifice = sacrifice;
    shrinking->complete = true;
    shrinking->held.count = 0;
    TRY(source_read(source, take_edges, shrinking));
    return contract_for_solving(shrinking);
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
}
