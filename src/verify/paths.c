/* Checks of a spanner, by Dijkstra's method from one end. */
#include <stdio.h>

#include "verify/verify.h"

struct explorer {
    struct heap heap;
    id_list reached;
    double *distance;
    uint32_t *parent;
    bool *wanted;
};

static void explorer_free(struct explorer *explorer)
{
    heap_free(&explorer->heap);
    mem_free(explorer->reached.at);
    mem_free(explorer->distance);
    mem_free(explorer->parent);
    mem_free(explorer->wanted);
}

static weir_status explorer_init(const struct trial *trial, struct explorer *explorer)
{
    TRY(heap_reserve(trial->env, &explorer->heap, trial->vertices));
    TRY(VEC_RESERVE(trial->env, &explorer->reached, trial->vertices));
    TRY(ALLOC(trial->env, explorer->distance, trial->vertices));
    TRY(ALLOC(trial->env, explorer->parent, trial->vertices));
    TRY(ALLOC(trial->env, explorer->wanted, trial->vertices));

    for (uint32_t x = 0; x < trial->vertices; x++) explorer->distance[x] = INFINITY;
    return WEIR_OK;
}

static void reach(struct explorer *explorer, uint32_t x, uint32_t parent, double distance)
{
    if (distance >= explorer->distance[x]) return;

    if (isinf(explorer->distance[x])) explorer->reached.at[explorer->reached.count++] = x;
    explorer->distance[x] = distance;
    explorer->parent[x] = parent;
    heap_raise(&explorer->heap, x, -distance);
}

static void start_at(struct explorer *explorer, uint32_t source)
{
    EACH (x, &explorer->reached) explorer->distance[*x] = INFINITY;
    explorer->reached.count = 0;
    heap_clear(&explorer->heap);
    reach(explorer, source, NO_VERTEX, 0);
}

/* Every vertex in turn if all are tried, and otherwise a random one. */
static uint32_t source_number(struct trial *trial, uint64_t index, uint64_t sources)
{
    return (uint32_t)(sources == trial->vertices ? index
                                                 : random_below(&trial->random, trial->vertices));
}

static weir_status explore_to(const struct trial *trial, struct explorer *explorer,
                              const struct graph *h, const struct neighbours *targets)
{
    size_t left = 0;
    for (uint32_t i = 0; i < targets->count; i++) {
        left += !explorer->wanted[targets->to[i]];
        explorer->wanted[targets->to[i]] = true;
    }

    while (left && explorer->heap.entries.count) {
        const uint32_t x = heap_pop(&explorer->heap).vertex;
        const struct neighbours *list = &h->of.at[x];
        TRY(check_interrupt(trial->env));

        left -= explorer->wanted[x];
        for (uint32_t i = 0; i < list->count; i++)
            reach(explorer, list->to[i], x, explorer->distance[x] + arc_weight(list, i));
    }

    for (uint32_t i = 0; i < targets->count; i++) explorer->wanted[targets->to[i]] = false;
    return WEIR_OK;
}

/* No pair is stretched more than the worst edge, so the edges are all that need trying. */
weir_status check_stretch(struct trial *trial, struct check *check)
{
    OWNED(explorer_free) struct explorer explorer = { 0 };
    const struct graph *g, *h;
    *check = (struct check){ "stretch", .is_error = true, .promised = trial->promise.stretch,
                             .worst = 1, .unit = "edges" };

    TRY(view_graph(trial->graph->summary, NEED_ALL, &g));
    TRY(view_graph(trial->live->summary, NEED_ALL, &h));
    TRY(explorer_init(trial, &explorer));

    const uint64_t sources = trial_count(trial, (double)h->arcs + trial->vertices, trial->vertices);
    for (uint64_t tried = 0; tried < sources; tried++) {
        const uint32_t u = source_number(trial, tried, sources);
        const struct neighbours *list = &g->of.at[u];

        start_at(&explorer, u);
        TRY(explore_to(trial, &explorer, h, list));

        for (uint32_t i = 0; i < list->count; i++) {
            const double distance = explorer.distance[list->to[i]], weight = arc_weight(list, i);

            /* If all vertices are tried, an edge is met from both ends, and counts once. */
            if (sources < trial->vertices || u < list->to[i]) check->tried++;
            if (distance <= weight || distance / weight <= check->worst) continue;

            check->worst = distance / weight;
            WITNESS(check, "the edge %.100s-%.100s has length %s, and the shortest kept path %s%s",
                    LABEL(trial->names, u), LABEL(trial->names, list->to[i]), ROUNDED(weight),
                    isinf(distance) ? "does not exist" : "has ",
                    isinf(distance) ? "" : ROUNDED(distance));
        }

        TRY(report_progress(trial->env, (struct progress){ "checking distances", "vertices", tried,
                                                           (double)tried / (double)sources }));
    }

    check->holds = check->worst <= check->promised * (1 + 1e-9);
    return WEIR_OK;
}

/* An edge between two branches of the search closes a cycle no longer than their depths and one. */
static void find_short_cycle(const struct trial *trial, struct explorer *explorer,
                             const struct graph *h, struct check *check)
{
    while (explorer->heap.entries.count) {
        const uint32_t x = heap_pop(&explorer->heap).vertex;
        const struct neighbours *list = &h->of.at[x];
        if (2 * explorer->distance[x] + 1 >= check->worst) return;

        for (uint32_t i = 0; i < list->count; i++) {
            const uint32_t y = list->to[i];
            const double length = explorer->distance[x] + explorer->distance[y] + 1;
            if (y != explorer->parent[x] && length < check->worst) {
                check->worst = length;
                WITNESS(check, "%.100s-%.100s lies on a cycle of %s edges", LABEL(trial->names, x),
                        LABEL(trial->names, y), COUNT(length));
            }
            reach(explorer, y, x, explorer->distance[x] + 1);
        }
    }
}

weir_status check_girth(struct trial *trial, struct check *check)
{
    OWNED(explorer_free) struct explorer explorer = { 0 };
    const struct graph *h;

    TRY(view_graph(trial->live->summary, NEED_ALL, &h));
    TRY(explorer_init(trial, &explorer));

    const uint64_t sources = trial_count(trial, (double)h->arcs + trial->vertices, trial->vertices);
    *check = (struct check){ "girth", .promised = trial->promise.girth, .worst = INFINITY,
                             .tried = sources, .unit = "vertices" };

    for (uint64_t tried = 0; tried < sources; tried++) {
        TRY(check_interrupt(trial->env));
        start_at(&explorer, source_number(trial, tried, sources));
        find_short_cycle(trial, &explorer, h, check);
    }

    check->holds = check->worst >= check->promised;
    return WEIR_OK;
}
