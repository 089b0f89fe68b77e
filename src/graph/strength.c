#include "graph/strength.h"

#include "base/random.h"
#include "graph/contraction.h"
#include "graph/mincut.h"

/* One attempt to split a graph along cuts lighter than k. */
struct split {
    struct contraction c;
    double k;
    uint32_t *piece;  /* by vertex */
    VEC(bool) proved; /* by piece: whether it is known to be k-strong */
    id_list piece_of_group;
    bool merged;
    bool undermined; /* edges that earlier merges may have relied on have been removed */
};

static void split_free(struct split *split)
{
    contraction_end(&split->c);
    mem_free(split->piece);
    mem_free(split->proved.at);
    mem_free(split->piece_of_group.at);
}

/* Removes each group whose degree is below k, or comes to be as others go. */
static weir_status peel(struct split *split)
{
    struct contraction *c = &split->c;
    SCOPED_VEC(id_list, light);
    TRY(VEC_RESERVE(c->env, &light, c->count));
    for (uint32_t g = 0; g < c->count; g++)
        if (c->groups[g].degree < split->k) light.at[light.count++] = g;
    const bool all_light = light.count == c->count && !split->merged;
    for (size_t i = 0; i < light.count; i++) {
        TRY(check_interrupt(c->env));
        if (!all_light) contraction_gather(c, light.at[i]);
        split->undermined |= split->merged && c->row.count;
        split->piece_of_group.at[light.at[i]] = (uint32_t)split->proved.count;
        TRY(VEC_PUSH(c->env, &split->proved, !split->undermined));
        contraction_remove(c, light.at[i]);
        for (size_t j = 0; !all_light && j < c->row.count; j++) {
            double *degree = &c->groups[c->row.at[j].v].degree;
            const bool was_heavy = *degree >= split->k;
            *degree -= c->row.at[j].weight;
            if (was_heavy && *degree < split->k) light.at[light.count++] = c->row.at[j].v;
        }
    }
    return WEIR_OK;
}

/* Ends the attempt with flows: what is left becomes two pieces, or one if it has no light cut. */
static weir_status finish_by_flows(struct split *split)
{
    struct contraction *c = &split->c;
    SCOPED_VEC(id_list, side);
    double bound = split->k;
    const uint32_t rest = (uint32_t)split->proved.count;
    TRY(contraction_search(c, false, &bound, &side));
    TRY(VEC_PUSH(c->env, &split->proved, !split->undermined && !side.count));
    TRY(VEC_PUSH(c->env, &split->proved, false));
    for (uint32_t g = 0; g < c->count; g++)
        if (c->groups[g].first != NO_VERTEX) split->piece_of_group.at[g] = rest;
    EACH (group, &side) split->piece_of_group.at[*group] = rest + 1;
    c->alive = 0;
    return WEIR_OK;
}

static weir_status split_once(struct env *env, struct split *split, const struct graph *graph)
{
    struct contraction *c = &split->c;
    SCOPED(uint32_t *, group);
    TRY(contraction_begin(env, c, graph));
    TRY(ALLOC(env, split->piece, c->vertices));
    TRY(ALLOC(env, group, c->vertices));
    TRY(VEC_EXTEND(env, &split->piece_of_group, c->vertices));
    for (;; split->merged = true) {
        for (uint32_t x = 0; x < c->vertices; x++) group[x] = contraction_group(c, x);
        TRY(contraction_measure(c));
        TRY(peel(split));
        if (c->alive && contraction_stalled(c)) TRY(finish_by_flows(split));
        for (uint32_t x = 0; x < c->vertices; x++)
            if (group[x] != NO_GROUP) split->piece[x] = split->piece_of_group.at[group[x]];
        if (!c->alive) return WEIR_OK;
        TRY(contraction_merge(c, split->k));
    }
}

/* Sets of vertices that wait to be split. Each is followed by its size. */
typedef id_list set_stack;

/* Unites each proved piece, and stacks the others. `members` names the split graph's vertices. */
static weir_status sort_pieces(const struct split *split, const uint32_t *members,
                               struct union_find *strong, set_stack *waiting)
{
    struct env *env = split->c.env;
    SCOPED(uint32_t *, first); /* lists of vertices plus one */
    SCOPED(uint32_t *, next);
    TRY(ALLOC(env, first, split->proved.count));
    TRY(ALLOC(env, next, split->c.vertices));
    for (uint32_t x = split->c.vertices; x-- > 0;) {
        next[x] = first[split->piece[x]];
        first[split->piece[x]] = x + 1;
    }
    for (size_t piece = 0; piece < split->proved.count; piece++) {
        const size_t start = waiting->count;
        if (!first[piece] || !next[first[piece] - 1]) continue;
        for (uint32_t x = first[piece]; x; x = next[x - 1]) {
            if (split->proved.at[piece])
                sets_unite(strong, members[first[piece] - 1], members[x - 1]);
            else
                TRY(VEC_PUSH(env, waiting, members[x - 1]));
        }
        if (waiting->count > start) TRY(VEC_PUSH(env, waiting, (uint32_t)(waiting->count - start)));
    }
    return WEIR_OK;
}

/* No k-strong set crosses a cut lighter than k, so split along such cuts until none is left. */
weir_status strong_components(struct env *env, const struct graph *graph, double k,
                              struct union_find *strong)
{
    SCOPED_VEC(set_stack, waiting);
    SCOPED_VEC(id_list, members);
    SCOPED(uint32_t *, place);
    TRY(sets_reset(env, strong, graph_order(graph)));
    TRY(ALLOC(env, place, graph_order(graph)));
    TRY(VEC_EXTEND(env, &members, graph_order(graph)));
    for (uint32_t x = 0; x < members.count; x++) members.at[x] = x;
    for (bool whole = true; whole || waiting.count; whole = false) {
        OWNED(graph_free) struct graph part = { 0 };
        OWNED(split_free) struct split split = { .k = k };
        if (!whole) {
            const uint32_t size = waiting.at[--waiting.count];
            waiting.count -= size;
            members.count = 0;
            TRY(VEC_APPEND(env, &members, waiting.at + waiting.count, size));
            TRY(graph_induce(env, &part, graph, members.at, size, place));
        }
        TRY(split_once(env, &split, whole ? graph : &part));
        TRY(sort_pieces(&split, members.at, strong, &waiting));
    }
    return WEIR_OK;
}

/* If a k-strong set holds both ends, builds the subgraph on it and renumbers the ends. */
static weir_status narrow(struct env *env, const struct graph *graph, double k, uint32_t ends[2],
                          struct graph *narrowed)
{
    OWNED(sets_free) struct union_find strong = { 0 };
    SCOPED_VEC(id_list, members);
    SCOPED(uint32_t *, place);
    TRY(strong_components(env, graph, k, &strong));
    const uint32_t root = sets_find(&strong, ends[0]);
    if (root != sets_find(&strong, ends[1])) return WEIR_OK;
    TRY(VEC_APPEND(env, &members, ends, 2));
    for (uint32_t x = 0; x < graph_order(graph); x++)
        if (x != ends[0] && x != ends[1] && sets_find(&strong, x) == root)
            TRY(VEC_PUSH(env, &members, x));
    ends[0] = 0;
    ends[1] = 1;
    TRY(ALLOC(env, place, graph_order(graph)));
    return graph_induce(env, narrowed, graph, members.at, (uint32_t)members.count, place);
}

/* The least strength that can be told from this one. */
static double just_above(double strength, double rounding)
{
    if (rounding == 0) return strength + 1;
    return fmax(strength * (1 + 10 * rounding), nextafter(strength, INFINITY));
}

/* Halfway in magnitude, so that even 1e-310 and 1e300 meet within 64 steps. */
static double halfway(double low, double high)
{
    return low == 0 ? high / 2 : double_of(bits_of(low) / 2 + bits_of(high) / 2);
}

/* The minimum cut of any set with both ends is a lower bound. Look in turn for a set that beats it
 * at all, which may end the search, and for one that gets halfway to the upper bound. */
weir_status exact_strength(struct env *env, const struct graph *graph, uint32_t u, uint32_t v,
                           double *strength)
{
    OWNED(graph_free) struct graph current = { 0 };
    OWNED(cut_free) struct cut cut = { 0 };
    uint32_t ends[] = { u, v };
    *strength = 0;
    TRY(check_graph_weight(env, graph));

    const double rounding = graph_rounding(graph);
    double low = 0;
    double high = fmin(weighted_degree(&graph->of.at[u]), weighted_degree(&graph->of.at[v]));
    for (bool halving = true;; halving = !halving) {
        const double above = just_above(low, rounding);
        if (above > high * (1 + rounding)) return WEIR_OK;

        OWNED(graph_free) struct graph narrowed = { 0 };
        const double k = halving ? fmax(above, halfway(low, high)) : above;
        TRY(narrow(env, graph, k, ends, &narrowed));
        if (!graph_order(&narrowed)) {
            if (!halving) return WEIR_OK;
            high = k;
            continue;
        }

        SWAP(current, narrowed);
        graph = &current;
        TRY(minimum_cut(env, graph, &cut));
        *strength = cut.value;
        low = fmax(cut.value, above); /* rounding may leave the cut short of k */
    }
}
