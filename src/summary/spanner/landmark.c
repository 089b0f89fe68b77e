#include "summary/spanner/landmark.h"

enum {
    PATIENCE = 8, /* searches cost so many times a measurement before the next one is made */
    ARCS_FOR_A_VERTEX = 4, /* reading so many costs about as much as reaching a vertex */
    BYTES_FOR_A_VERTEX = 40,
};

/* The shortest paths from the landmark. */
struct tree {
    struct heap heap;
    id_list order; /* nearest first */
    uint32_t *parent;
    uint32_t *descendants;
};

static void tree_free(struct tree *tree)
{
    heap_free(&tree->heap);
    VEC_FREE(&tree->order);
    mem_free(tree->parent);
    mem_free(tree->descendants);
}

/* Dijkstra's method. Every length is INFINITY at the start. */
static weir_status grow_tree(struct env *env, struct tree *tree, const struct graph *graph,
                             uint32_t root, double *length)
{
    length[root] = 0;
    heap_raise(&tree->heap, root, 0);

    while (tree->heap.entries.count) {
        const uint32_t x = heap_pop(&tree->heap).vertex;
        const struct neighbours *list = &graph->of.at[x];
        TRY(check_interrupt(env));
        TRY(VEC_PUSH(env, &tree->order, x));

        for (uint32_t i = 0; i < list->count; i++) {
            const uint32_t y = list->to[i];
            const double through_x = length[x] + arc_weight(list, i);
            if (through_x >= length[y]) continue;

            length[y] = through_x;
            tree->parent[y] = x;
            heap_raise(&tree->heap, y, -through_x);
        }
    }
    return WEIR_OK;
}

/* The last vertex that most of the paths pass through. A landmark in a backwater adds the way out
 * of there to every length, and this is where that way ends. */
static uint32_t centre_of(struct tree *tree)
{
    for (size_t i = tree->order.count - 1; i > 0; i--) {
        const uint32_t x = tree->order.at[i];
        if (tree->descendants[x] >= tree->order.count / 2) return x;

        tree->descendants[tree->parent[x]] += tree->descendants[x] + 1;
    }
    return tree->order.at[0];
}

static weir_status measure(struct env *env, struct landmark *landmark, const struct graph *graph,
                           uint32_t root)
{
    const uint32_t vertices = graph_order(graph);
    OWNED(tree_free) struct tree tree = { 0 };

    TRY(heap_reserve(env, &tree.heap, vertices));
    TRY(ALLOC(env, tree.parent, vertices));
    TRY(ALLOC(env, tree.descendants, vertices));
    TRY(VEC_EXTEND(env, &landmark->length, vertices));
    EACH (length, &landmark->length) *length = INFINITY;

    TRY(grow_tree(env, &tree, graph, root, landmark->length.at));
    landmark->centre = centre_of(&tree);
    return WEIR_OK;
}

weir_status landmark_review(struct landmark *landmark, const struct search *search,
                            const struct graph *graph, uint32_t recent)
{
    const uint64_t vertices = graph_order(graph);
    const uint64_t cost = vertices + graph->arcs / ARCS_FOR_A_VERTEX;
    if (search->effort - landmark->effort < PATIENCE * cost) return WEIR_OK;
    landmark->effort = search->effort;

    /* The lengths only save time, so they make way when memory runs short. */
    if (!mem_would_fit(search->env, 4.0 * BYTES_FOR_A_VERTEX * (double)vertices)) {
        VEC_FREE(&landmark->length);
        return WEIR_OK;
    }

    /* It moves to another component if that is where the searches are. */
    const bool is_near = recent < landmark->length.count && isfinite(landmark->length.at[recent]);
    return measure(search->env, landmark, graph, is_near ? landmark->centre : recent);
}
