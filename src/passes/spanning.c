/* An edge that is the heaviest on a cycle is in no lightest forest, whatever comes later. So edges
 * gather behind the forest so far, and Kruskal's method cuts them back to a forest whenever the
 * list is full. */
#include <float.h>

#include "base/random.h"
#include "graph/union_find.h"
#include "passes/forests.h"

struct spanning {
    struct env *env;
    uint32_t vertices;
    bool mirrored;
    edge_list *held;
    size_t budget;
    struct union_find joined; /* by the edges that are held */
    double heaviest;          /* of those */
};

static void spanning_free(struct spanning *spanning)
{
    sets_free(&spanning->joined);
}

/* Turns the order of weights round, without rounding. It is its own inverse. */
static double mirror(double weight)
{
    return double_of(bits_of(DBL_MAX) - bits_of(weight));
}

static weir_status cut_back(struct spanning *spanning)
{
    edge_list *held = spanning->held;
    TRY(edges_sort_by_weight(spanning->env, held));
    TRY(sets_reset(spanning->env, &spanning->joined, spanning->vertices));

    size_t count = 0;
    EACH (edge, held)
        if (sets_unite(&spanning->joined, edge->u, edge->v)) held->at[count++] = *edge;
    held->count = count;
    spanning->heaviest = count ? held->at[count - 1].weight : 0;
    return WEIR_OK;
}

static weir_status take_edges(void *context, const struct edge *edges, size_t count)
{
    struct spanning *spanning = context;
    edge_list *held = spanning->held;
    for (size_t i = 0; i < count; i++) {
        struct edge edge = edges[i];
        if (spanning->mirrored) edge.weight = mirror(edge.weight);
        if (held->count == spanning->budget) TRY(cut_back(spanning));

        const bool joins = sets_unite(&spanning->joined, edge.u, edge.v);
        if (!joins && edge.weight >= spanning->heaviest) continue;
        TRY(VEC_RESERVE(spanning->env, held, spanning->budget));
        held->at[held->count++] = edge;
        spanning->heaviest = MAX(spanning->heaviest, edge.weight);
    }
    return WEIR_OK;
}

weir_status spanning_forest(struct edge_source *source, bool heaviest, edge_list *forest)
{
    OWNED(spanning_free)
    struct spanning spanning = { source->env, source->vertices, heaviest, forest };
    TRY(sets_grow(source->env, &spanning.joined, source->vertices));

    /* Sorting holds each edge twice. */
    const uint64_t affordable = source_room(source) / (2 * sizeof(struct edge));
    const uint64_t least = source->vertices + source->vertices / 4;
    const uint64_t wanted = source->weighted ? source->vertices + source->budget : 0;
    spanning.budget = MIN(MAX(MIN(wanted, affordable), least), source->edges);

    forest->count = 0;
    TRY(source_read(source, take_edges, &spanning));
    TRY(cut_back(&spanning));
    EACH (edge, forest)
        if (heaviest) edge->weight = mirror(edge->weight);

    const double weight = edges_weight(forest);
    return source_narrow(source, weight, weight);
}
