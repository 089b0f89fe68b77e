/* The first pass weighs some cuts: each single vertex, and the side that was suggested. The
 * lightest is an upper bound. It also learns whether the graph is connected, and then no cut is
 * below the lightest edge. On real graphs those two bounds often meet at once.
 *
 * The second pass shrinks the graph, keeping all cuts below the upper bound, and what is left is
 * solved in memory. If too much is left, more passes shrink it further while they gain. The last
 * try is a lower bound to shrink by, which still finds a cut far lighter than every vertex. If
 * there is none, cores are grown a few vertices at a time, and shrinking starts again from those.
 *
 * Between two vertices of a dense graph, flows in a sample come before all that, while they gain.
 */
#include "passes/cuts/cuts.h"

#include "base/number.h"
#include "graph/exact_sum.h"
#include "graph/flow.h"
#include "passes/census.h"
#include "passes/cuts/cores.h"
#include "passes/cuts/flows.h"
#include "passes/cuts/shrink.h"
#include "passes/store.h"

struct cutting {
    struct edge_source *source;
    const uint32_t *ends;
    bool *inside;    /* by vertex: the lightest cut so far */
    double high;     /* its weight */
    double total;    /* of all edges */
    double *degree;  /* by vertex: its weight */
    bool rounds_off; /* sums of these weights may be rounded */
};

static void cutting_free(struct cutting *cutting)
{
    mem_free(cutting->inside);
    mem_free(cutting->degree);
}

struct weighing {
    const bool *inside;
    struct exact_sum sum;
};

static weir_status weigh(void *context, const struct edge *edges, size_t count)
{
    struct weighing *weighing = context;
    for (const struct edge *edge = edges; edge < edges + count; edge++)
        if (weighing->inside[edge->u] != weighing->inside[edge->v])
            sum_add(&weighing->sum, edge->weight);
    return WEIR_OK;
}

static bool is_a_cut(const struct cutting *cutting)
{
    const bool *inside = cutting->inside;
    if (cutting->ends) return inside[cutting->ends[0]] != inside[cutting->ends[1]];
    return memchr(inside, !inside[0], cutting->source->vertices) != NULL;
}

/* The smallest component, or that of the first end, if that makes a cut. */
static bool cut_off_component(struct cutting *cutting, struct union_find *components)
{
    const uint32_t *ends = cutting->ends;
    uint32_t root = sets_find(components, ends ? ends[0] : 0);
    if (ends ? root == sets_find(components, ends[1]) : components->sets == 1) return false;

    for (uint32_t x = 0; !ends && x < cutting->source->vertices; x++) {
        const uint32_t other = sets_find(components, x);
        if (sets_size(components, other) < sets_size(components, root)) root = other;
    }
    for (uint32_t x = 0; x < cutting->source->vertices; x++)
        cutting->inside[x] = sets_find(components, x) == root;
    cutting->high = 0;
    return true;
}

static void cut_off_lightest_vertex(struct cutting *cutting, const double *weight)
{
    const uint32_t *ends = cutting->ends;
    uint32_t lightest = ends ? ends[weight[ends[1]] < weight[ends[0]]] : 0;
    for (uint32_t x = 0; !ends && x < cutting->source->vertices; x++)
        if (weight[x] < weight[lightest]) lightest = x;
    if (weight[lightest] > cutting->high) return;

    memset(cutting->inside, false, cutting->source->vertices);
    cutting->inside[lightest] = true;
    cutting->high = weight[lightest];
}

static weir_status first_round(struct cutting *cutting)
{
    struct edge_source *source = cutting->source;
    OWNED(census_free) struct census census = { 0 };
    struct weighing suggestion = { cutting->inside };
    const bool suggested = is_a_cut(cutting);
    TRY(census_take(&census, source, COUNT_WEIGHT | COUNT_COMPONENTS | SKIP_WEIGHTLESS,
                    suggested ? weigh : NULL, &suggestion));

    for (uint32_t x = 0; x < source->vertices; x++) cutting->total += census.weight[x] / 2;
    TRY(check_total_weight(source->env, cutting->total));
    cutting->rounds_off = census.fractional || cutting->total >= 0x1p52;

    if (cut_off_component(cutting, &census.components)) return source_narrow(source, 0, 0);
    cutting->high = suggested ? sum_value(&suggestion.sum) : (double)INFINITY;
    cut_off_lightest_vertex(cutting, census.weight);
    SWAP(cutting->degree, census.weight);
    return source_narrow(source, census.lightest, cutting->high);
}

/* Takes over the lightest cut of `graph` if it is the lightest so far. With `shrinking`, the graph
 * is the shrunken one. */
static weir_status solve(struct cutting *cutting, const struct graph *graph,
                         struct shrinking *shrinking)
{
    struct edge_source *source = cutting->source;
    OWNED(cut_free) struct cut cut = { 0 };
    uint32_t ends[2] = { 0, 1 };
    for (int i = 0; cutting->ends && i < 2; i++)
        ends[i] = shrinking ? shrunken_node(shrinking, cutting->ends[i]) : cutting->ends[i];
    if (graph_order(graph) < 2 || ends[0] == ends[1]) return WEIR_OK;

    if (cutting->ends)
        TRY(minimum_cut_between(source->env, graph, ends[0], ends[1], &cut));
    else
        TRY(minimum_cut(source->env, graph, &cut));
    if (cut.value >= cutting->high) return WEIR_OK;

    SCOPED(bool *, chosen);
    TRY(flags_of(source->env, &cut.side, graph_order(graph), &chosen));
    for (uint32_t x = 0; x < source->vertices; x++) {
        const uint32_t node = shrinking ? shrunken_node(shrinking, x) : x;
        cutting->inside[x] = node != NO_VERTEX && chosen[node];
    }
    cutting->high = cut.value;
    if (!shrinking || !cutting->rounds_off) return WEIR_OK;

    /* Parallel edges were summed on the way. */
    struct weighing weighing = { cutting->inside };
    TRY(source_read(source, weigh, &weighing));
    cutting->high = sum_value(&weighing.sum);
    return WEIR_OK;
}

static weir_status solve_whole(struct cutting *cutting)
{
    OWNED(graph_free) struct graph graph = { 0 };
    TRY(adjacency_read_graph(&graph, cutting->source));
    TRY(solve(cutting, &graph, NULL));
    return source_narrow(cutting->source, cutting->high, cutting->high);
}

static weir_status too_heavy(const struct cutting *cutting)
{
    const struct edge_source *source = cutting->source;
    const double whole = cut_bytes(source->vertices, (double)source->edges);
    return fail(
        source->env,
        "the cut weighs between %s and %s, which is too heavy to find exactly under a "
        "memory cap of %s; raise the cap (%s is enough), or `run sparsifier` for an estimate",
        ROUNDED(source->bounds.low), ROUNDED(source->bounds.high), BYTES(source->env->max_memory),
        BYTES(cap_with_room_for(source->env, whole)));
}

static bool ends_have_merged(const struct cutting *cutting, struct union_find *groups)
{
    if (!cutting->ends) return groups->sets == 1;
    return sets_find(groups, cutting->ends[0]) == sets_find(groups, cutting->ends[1]);
}

/* Looks for a cut below `bound`. It starts from the groups `merged`, if any, and takes them over.
 */
static weir_status solve_by_shrinking(struct cutting *cutting, double bound,
                                      struct union_find *merged)
{
    struct edge_source *source = cutting->source;
    OWNED(shrinking_free) struct shrinking shrinking = { source, bound, cutting->degree };
    for (int i = 0; cutting->ends && i < 2; i++) cutting->degree[cutting->ends[i]] = INFINITY;
    if (merged) SWAP(shrinking.groups, *merged);

    uint32_t groups = source->vertices, largest = 1;
    for (enum sacrifice sacrifice = GIVE_UP_EDGES;;) {
        TRY(shrink_by_pass(&shrinking, sacrifice));
        if (shrinking.complete || ends_have_merged(cutting, &shrinking.groups)) break;

        TRY(source_narrow(source, 0, cutting->high));
        if (source_is_done(source)) return WEIR_OK;

        const bool gains = shrinking.groups.sets < groups - groups / 8 ||
                           shrinking.groups.largest > largest + largest / 8;
        if (!gains) sacrifice = GIVE_UP_BOUND;
        groups = shrinking.groups.sets;
        largest = shrinking.groups.largest;
    }

    if (!ends_have_merged(cutting, &shrinking.groups)) {
        OWNED(graph_free) struct graph graph = { 0 };
        TRY(shrunken_graph(&shrinking, &graph));
        TRY(solve(cutting, &graph, &shrinking));
    }
    const double low = cutting->rounds_off ? shrinking.bound : ceil(shrinking.bound);
    return source_narrow(source, fmin(low, cutting->high), cutting->high);
}

static weir_status search_by_cores(struct cutting *cutting, double bound)
{
    struct edge_source *source = cutting->source;
    OWNED(sets_free) struct union_find groups = { 0 };
    TRY(grow_cores(source, bound, cutting->degree, &groups));

    if (groups.sets == 1) return source_narrow(source, bound, cutting->high);
    if (groups.sets == source->vertices || source_is_done(source)) return WEIR_OK;
    return solve_by_shrinking(cutting, bound, &groups);
}

/* The passes grow with the bound, so a far lower one is worth a try first. */
static weir_status solve_by_cores(struct cutting *cutting)
{
    const double lower = cutting->rounds_off ? cutting->high / 16 : ceil(cutting->high / 16);
    if (lower > cutting->source->bounds.low) TRY(search_by_cores(cutting, lower));

    return source_is_done(cutting->source) ? WEIR_OK : search_by_cores(cutting, cutting->high);
}

static weir_status narrow_by_flows(struct cutting *cutting)
{
    enum { PATIENCE = 4 }; /* rounds that hardly narrow the bounds */
    struct edge_source *source = cutting->source;
    const struct bounds *bounds = &source->bounds;
    OWNED(flowing_free) struct flowing flowing = { source, cutting->ends, cutting->degree };

    for (unsigned idle = 0; idle < PATIENCE && !source_is_done(source);) {
        const double gap = bounds->high - bounds->low;
        double side_weight;
        TRY(flow_sample(&flowing, cutting->high, &side_weight));
        if (side_weight < cutting->high) {
            cutting->high = side_weight;
            memcpy(cutting->inside, flowing.side, source->vertices);
        }

        /* Shrinking may still fit where the flow does not. */
        const weir_status status = bounds->low < cutting->high ? flow_solve(&flowing) : WEIR_OK;
        if (status == WEIR_NO_MEMORY)
            idle = PATIENCE;
        else
            TRY(status);

        TRY(source_narrow(source, fmin(flowing.flow, cutting->high), cutting->high));
        idle += bounds->high - bounds->low >= gap * 7 / 8;
    }
    return WEIR_OK;
}

static bool is_dense(const struct edge_source *source)
{
    return source->edges > 2 * source->budget;
}

static bool should_try_flows(const struct cutting *cutting)
{
    const struct edge_source *source = cutting->source;
    const double least = 2.0 * source->vertices * NETWORK_BYTES_PER_VERTEX;
    const bool fits =
        cut_bytes(source->vertices, (double)source->edges) <= (double)source_room(source);
    const bool has_many_edges = source->edges > 4 * (uint64_t)source->vertices;
    return cutting->ends && least <= (double)source_room(source) &&
           (is_dense(source) || (has_many_edges && !fits));
}

/* Shrinking may be no gain. In a dense graph it leaves up to the bound for each vertex. In a sparse
 * one, its orderings jump all over memory and cost more than the one flow between two ends. */
static bool should_store(const struct cutting *cutting)
{
    const struct edge_source *source = cutting->source;
    const bool is_heavy = cutting->high * source->vertices >= cutting->total / 2;
    const bool needs_one_flow = cutting->ends && !source->frugal && source_is_stored(source);

    return (is_dense(source) ? is_heavy : needs_one_flow) && source_allows(source, 2) &&
           cut_bytes(source->vertices, (double)source->edges) <= (double)source_room(source);
}

static weir_status list_side(const struct cutting *cutting, struct cut *cut)
{
    const uint32_t vertices = cutting->source->vertices;
    size_t size = 0;
    for (uint32_t x = 0; x < vertices; x++) size += cutting->inside[x];
    const bool wanted = cutting->ends ? cutting->inside[cutting->ends[0]] : 2 * size <= vertices;

    cut->value = cutting->high;
    cut->side.count = 0;
    for (uint32_t x = 0; x < vertices; x++)
        if (cutting->inside[x] == wanted) TRY(VEC_PUSH(cutting->source->env, &cut->side, x));
    return WEIR_OK;
}

weir_status lightest_cut(struct edge_source *source, const uint32_t *ends, const id_list *suggested,
                         struct cut *cut)
{
    assert(ends ? ends[0] != ends[1] : source->vertices >= 2);
    OWNED(cutting_free) struct cutting cutting = { source, ends };
    TRY(flags_of(source->env, suggested ? suggested : &(id_list){ 0 }, source->vertices,
                 &cutting.inside));

    source_expect_rereading(source, cut_bytes(source->vertices, (double)source->edges));
    TRY(first_round(&cutting));
    if (!source_is_done(source) && should_try_flows(&cutting)) TRY(narrow_by_flows(&cutting));
    if (!source_is_done(source))
        TRY(should_store(&cutting) ? solve_whole(&cutting)
                                   : solve_by_shrinking(&cutting, cutting.high, NULL));
    if (!source_is_done(source) && !ends) TRY(solve_by_cores(&cutting));
    if (!source_is_done(source)) return too_heavy(&cutting);
    return list_side(&cutting, cut);
}
