/* All strengths at once, rounded down to eight levels for each doubling.
 *
 * Levels are taken from the top, and each level's strong sets are contracted before the next, which
 * changes no lower strength. An edge waits until the level has fallen to the degree of its weaker
 * end, and leaves once it is inside a set, so most edges are handled at only a few levels. */
#include "base/random.h"
#include "graph/strength.h"

enum { LEVEL_SHIFT = 49 }; /* leaves a double's exponent and the top three bits of its fraction */

static uint32_t level_of(double weight)
{
    return (uint32_t)(bits_of(weight) >> LEVEL_SHIFT);
}

struct descent {
    struct env *env;
    struct union_find sets;
    edge_list active; /* between `roots`, by their index */
    id_list roots;
    uint32_t *index; /* by vertex: its index in `roots` plus one */
};

static void descent_free(struct descent *descent)
{
    mem_free(descent->sets.link.at);
    mem_free(descent->active.at);
    mem_free(descent->roots.at);
    mem_free(descent->index);
}

static uint32_t index_of(struct descent *descent, uint32_t root)
{
    if (!descent->index[root]) {
        descent->roots.at[descent->roots.count++] = root;
        descent->index[root] = (uint32_t)descent->roots.count;
    }
    return descent->index[root] - 1;
}

static void activate(struct descent *descent, struct edge edge)
{
    const uint32_t u = sets_find(&descent->sets, edge.u);
    const uint32_t v = sets_find(&descent->sets, edge.v);
    if (u == v) return;
    edge.u = index_of(descent, u);
    edge.v = index_of(descent, v);
    descent->active.at[descent->active.count++] = edge;
}

/* Contracts the k-strong sets. *ceiling gets a weight that no active edge's strength exceeds. */
static weir_status contract_level(struct descent *descent, double k, edge_list *links,
                                  double *ceiling)
{
    struct env *env = descent->env;
    OWNED(graph_free) struct graph graph = { 0 };
    OWNED(sets_free) struct union_find strong = { 0 };
    SCOPED_VEC(id_list, old_roots);
    TRY(graph_build(env, &graph, (uint32_t)descent->roots.count, &descent->active));
    TRY(strong_components(env, &graph, k, &strong));
    if (strong.sets == descent->roots.count) return WEIR_OK;
    TRY(VEC_APPEND(env, &old_roots, descent->roots.at, descent->roots.count));
    for (uint32_t i = 0; i < old_roots.count; i++) {
        const struct edge link = { old_roots.at[i], old_roots.at[sets_find(&strong, i)], k };
        descent->index[link.u] = 0;
        if (sets_unite(&descent->sets, link.u, link.v)) TRY(VEC_PUSH(env, links, link));
    }
    const edge_list old = descent->active;
    descent->active.count = descent->roots.count = 0;
    for (size_t i = 0; strong.sets > 1 && i < old.count; i++)
        activate(descent, (struct edge){ old_roots.at[old.at[i].u], old_roots.at[old.at[i].v],
                                         old.at[i].weight });
    *ceiling = edges_weight(&descent->active);
    return WEIR_OK;
}

/* Edges sorted by the level at which they enter, from the top down. */
struct schedule {
    size_t *end; /* by depth below `top`: where its edges end */
    uint32_t top;
};

static void schedule_free(struct schedule *schedule)
{
    mem_free(schedule->end);
}

static weir_status make_schedule(struct env *env, const edge_list *edges, uint32_t vertices,
                                 uint32_t bottom, struct schedule *schedule, edge_list *sorted)
{
    SCOPED(double *, degree);
    TRY(ALLOC(env, degree, vertices));
    EACH (edge, edges) {
        degree[edge->u] += edge->weight;
        degree[edge->v] += edge->weight;
    }
    schedule->top = bottom;
    for (uint32_t x = 0; x < vertices; x++) schedule->top = MAX(schedule->top, level_of(degree[x]));
    const uint32_t depths = schedule->top - bottom + 1;
    TRY(ALLOC(env, schedule->end, (size_t)depths + 1));
    for (int pass = 0; pass < 2; pass++) {
        for (size_t i = 0; i < edges->count; i++) {
            const uint32_t level = level_of(MIN(degree[edges->at[i].u], degree[edges->at[i].v]));
            if (level < bottom) continue;
            if (pass)
                sorted->at[schedule->end[schedule->top - level]++] = edges->at[i];
            else
                schedule->end[schedule->top - level + 1]++;
        }
        for (uint32_t depth = 0; !pass && depth < depths; depth++)
            schedule->end[depth + 1] += schedule->end[depth];
        TRY(VEC_RESERVE(env, sorted, schedule->end[depths]));
    }
    return WEIR_OK;
}

weir_status strength_links(struct env *env, const edge_list *edges, uint32_t vertices, double least,
                           edge_list *links)
{
    OWNED(schedule_free) struct schedule schedule = { 0 };
    OWNED(descent_free) struct descent descent = { .env = env };
    const uint32_t bottom = MAX(level_of(least), 1);
    double ceiling = 0;
    TRY(check_total_weight(env, edges_weight(edges)));
    /* The edges wait in the spare room of `active`, which never catches up with them. */
    TRY(make_schedule(env, edges, vertices, bottom, &schedule, &descent.active));
    TRY(sets_grow(env, &descent.sets, vertices));
    TRY(ALLOC(env, descent.index, vertices));
    TRY(VEC_RESERVE(env, &descent.roots, vertices));
    size_t entered = 0;
    for (uint32_t level = schedule.top; level >= bottom; level--) {
        const double k = double_of((uint64_t)level << LEVEL_SHIFT);
        for (; entered < schedule.end[schedule.top - level]; entered++) {
            ceiling += descent.active.at[entered].weight;
            activate(&descent, descent.active.at[entered]);
        }
        if (ceiling >= k && descent.active.count) TRY(contract_level(&descent, k, links, &ceiling));
    }
    return WEIR_OK;
}
