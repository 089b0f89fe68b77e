/* Bridges from two forests. An edge goes into the first if it closes no cycle there, and otherwise
 * into the second if it closes none there. A cut of two edges or more keeps two of them in the
 * forests, so the forests have the bridges of the graph, all in the first.
 *
 * Number the first forest in preorder, so that each subtree is a range. The edge above a subtree is
 * a bridge unless some edge of the second forest leaves that range (Tarjan 1974). */
#include "graph/ids.h"
#include "graph/union_find.h"
#include "passes/forests.h"

enum { AHEAD = 16 };

struct pair {
    uint32_t u, v;
};

struct forests {
    struct env *env;
    uint32_t vertices;
    struct union_find sets[2];
    edge_list first;
    VEC(struct pair) second;

    uint32_t *above; /* by vertex: its edge in `first` towards the root */
    uint32_t *size;  /* by vertex: of its subtree */
    id_list upwards; /* all but the roots, each after its children */
};

static void forests_free(struct forests *forests)
{
    sets_free(&forests->sets[0]);
    sets_free(&forests->sets[1]);
    VEC_FREE(&forests->first);
    VEC_FREE(&forests->second);
    mem_free(forests->above);
    mem_free(forests->size);
    VEC_FREE(&forests->upwards);
}

/* What the second forest joins, the first does too, so most edges need only one look. */
static weir_status take_edges(void *context, const struct edge *edges, size_t count)
{
    struct forests *forests = context;
    struct union_find *second = &forests->sets[1];
    for (size_t i = 0; i < count; i++) {
        if (i + AHEAD < count) sets_prefetch(second, edges[i + AHEAD].u, edges[i + AHEAD].v);

        const struct edge edge = edges[i];
        if (sets_are_siblings(second, edge.u, edge.v)) continue;
        if (sets_unite(&forests->sets[0], edge.u, edge.v))
            forests->first.at[forests->first.count++] = edge;
        else if (sets_unite(second, edge.u, edge.v))
            forests->second.at[forests->second.count++] = (struct pair){ edge.u, edge.v };
    }
    return WEIR_OK;
}

static uint32_t parent_of(const struct forests *forests, uint32_t x)
{
    const struct edge edge = forests->first.at[forests->above[x]];
    return edge.u == x ? edge.v : edge.u;
}

/* Roots the trees by plucking leaves. The XOR of a leaf's edges names the one that it has left. */
static weir_status pluck_leaves(struct forests *forests)
{
    struct env *env = forests->env;
    SCOPED(uint32_t *, degree);
    TRY(ALLOC(env, degree, forests->vertices));
    TRY(ALLOC(env, forests->above, forests->vertices));
    TRY(ALLOC(env, forests->size, forests->vertices));
    TRY(VEC_RESERVE(env, &forests->upwards, forests->first.count));

    for (uint32_t i = 0; i < forests->first.count; i++) {
        const struct edge edge = forests->first.at[i];
        degree[edge.u]++;
        degree[edge.v]++;
        forests->above[edge.u] ^= i;
        forests->above[edge.v] ^= i;
    }
    for (uint32_t x = 0; x < forests->vertices; x++) forests->size[x] = 1;

    for (uint32_t start = 0; start < forests->vertices; start++) {
        for (uint32_t leaf = start; degree[leaf] == 1;) {
            const uint32_t parent = parent_of(forests, leaf);
            degree[leaf] = 0;
            degree[parent]--;
            forests->above[parent] ^= forests->above[leaf];
            forests->size[parent] += forests->size[leaf];
            forests->upwards.at[forests->upwards.count++] = leaf;
            leaf = parent;
        }
    }
    return check_interrupt(env);
}

/* Every root gets 0, as no edge leads from one tree to another. `used` is zeroed work space. */
static void number_in_preorder(const struct forests *forests, uint32_t *number, uint32_t *used)
{
    for (size_t i = forests->upwards.count; i-- > 0;) {
        const uint32_t x = forests->upwards.at[i];
        const uint32_t parent = parent_of(forests, x);
        number[x] = number[parent] + 1 + used[parent];
        used[parent] += forests->size[x];
    }
}

/* Sets size[x] to 0 where an edge of the second forest leaves the subtree of x. */
static weir_status rule_out_cycles(struct forests *forests)
{
    SCOPED(uint32_t *, number);
    SCOPED(uint32_t *, lowest); /* by vertex: the numbers that its subtree has an edge to */
    SCOPED(uint32_t *, highest);
    TRY(ALLOC(forests->env, number, forests->vertices));
    TRY(ALLOC(forests->env, lowest, forests->vertices));
    TRY(ALLOC(forests->env, highest, forests->vertices));
    number_in_preorder(forests, number, lowest);

    for (uint32_t x = 0; x < forests->vertices; x++) lowest[x] = highest[x] = number[x];
    EACH (pair, &forests->second) {
        lowest[pair->u] = MIN(lowest[pair->u], number[pair->v]);
        lowest[pair->v] = MIN(lowest[pair->v], number[pair->u]);
        highest[pair->u] = MAX(highest[pair->u], number[pair->v]);
        highest[pair->v] = MAX(highest[pair->v], number[pair->u]);
    }

    EACH (below, &forests->upwards) {
        const uint32_t x = *below;
        const uint32_t parent = parent_of(forests, x);
        lowest[parent] = MIN(lowest[parent], lowest[x]);
        highest[parent] = MAX(highest[parent], highest[x]);
        if (lowest[x] < number[x] || highest[x] >= number[x] + forests->size[x])
            forests->size[x] = 0;
    }
    return check_interrupt(forests->env);
}

/* *separates gets a number for each edge of the first forest: 0 unless it is a bridge. */
static weir_status measure_bridges(struct forests *forests, double **separates)
{
    struct union_find *components = &forests->sets[0];
    TRY(ALLOC(forests->env, *separates, forests->first.count));
    EACH (x, &forests->upwards) {
        const uint32_t below = forests->size[*x];
        const uint32_t all = sets_size(components, sets_find(components, *x));
        (*separates)[forests->above[*x]] = MIN(below, all - below);
    }
    return WEIR_OK;
}

static weir_status measure_by_forests(struct edge_source *source, struct bridges *bridges,
                                      edge_list *first, double **separates)
{
    struct env *env = source->env;
    OWNED(forests_free) struct forests forests = { env, source->vertices };
    const size_t most = MIN(source->vertices, source->edges);
    TRY(sets_grow(env, &forests.sets[0], source->vertices));
    TRY(sets_grow(env, &forests.sets[1], source->vertices));
    TRY(VEC_RESERVE(env, &forests.first, most));
    TRY(VEC_RESERVE(env, &forests.second, most));
    TRY(source_read(source, take_edges, &forests));
    bridges->in_forest[0] = forests.first.count;
    bridges->in_forest[1] = forests.second.count;

    sets_free(&forests.sets[1]);
    TRY(pluck_leaves(&forests));
    TRY(rule_out_cycles(&forests));
    TRY(measure_bridges(&forests, separates));
    SWAP(*first, forests.first);
    return WEIR_OK;
}

weir_status find_bridges(struct edge_source *source, struct bridges *bridges)
{
    struct env *env = source->env;
    SCOPED_VEC(edge_list, first);
    SCOPED(double *, separates);
    TRY(measure_by_forests(source, bridges, &first, &separates));

    SCOPED_VEC(id_list, order);
    for (uint32_t i = 0; i < first.count; i++)
        if (separates[i] > 0) TRY(VEC_PUSH(env, &order, i));
    TRY(ids_sort(env, &order, separates, FALLING));

    TRY(VEC_RESERVE(env, &bridges->edges, order.count));
    TRY(VEC_RESERVE(env, &bridges->separates, order.count));
    EACH (i, &order) {
        bridges->edges.at[bridges->edges.count++] = first.at[*i];
        bridges->separates.at[bridges->separates.count++] = separates[*i];
    }
    return WEIR_OK;
}

void bridges_free(struct bridges *bridges)
{
    VEC_FREE(&bridges->edges);
    VEC_FREE(&bridges->separates);
}
