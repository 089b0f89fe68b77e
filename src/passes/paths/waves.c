#include "passes/paths/waves.h"

#include "base/parallel.h"

enum { AHEAD = 16, VERTICES_AT_ONCE = 1024, ARCS_WORTH_A_THREAD = 1 << 18 };

weir_status waves_start(struct waves *waves, const struct searcher *searcher, const id_list *roots)
{
    const struct edge_source *source = searcher->source;
    assert(roots->count >= 1 && roots->count <= WAVES);
    if (!waves->reached) TRY(ALLOC(source->env, waves->reached, source->vertices));
    if (!waves->before) TRY(ALLOC(source->env, waves->before, source->vertices));

    memset(waves->reached, 0, source->vertices * sizeof *waves->reached);
    for (size_t i = 0; i < roots->count; i++) waves->reached[roots->at[i]] |= UINT64_C(1) << i;
    waves->all = UINT64_MAX >> (WAVES - roots->count);
    waves->moving = waves->all;
    waves->level = 0;
    return WEIR_OK;
}

static weir_status cross_edges(void *context, const struct edge *edges, size_t count)
{
    const struct waves *waves = context;
    const uint64_t *before = waves->before;
    uint64_t *reached = waves->reached;
    for (size_t i = 0; i < count; i++) {
        if (i + AHEAD < count) {
            __builtin_prefetch(&before[edges[i + AHEAD].u]);
            __builtin_prefetch(&before[edges[i + AHEAD].v]);
        }

        const uint64_t at_u = before[edges[i].u];
        const uint64_t at_v = before[edges[i].v];
        if (at_u == at_v) continue;
        reached[edges[i].u] |= at_v;
        reached[edges[i].v] |= at_u;
    }
    return WEIR_OK;
}

struct pulling {
    const struct env *env;
    const struct waves *waves;
    const struct adjacency *graph;
    atomic_size_t next;
};

/* A vertex asks its neighbours only until it has every wave that still moves. */
static weir_status pull_share(void *work, unsigned worker, unsigned workers)
{
    struct pulling *pulling = work;
    const struct adjacency graph = *pulling->graph;
    const struct waves waves = *pulling->waves;
    (void)worker;
    (void)workers;

    for (;;) {
        const size_t start = atomic_fetch_add(&pulling->next, VERTICES_AT_ONCE);
        if (start >= graph.vertices) return WEIR_OK;
        TRY(check_interrupt(pulling->env));

        for (size_t x = start; x < MIN(start + VERTICES_AT_ONCE, graph.vertices); x++) {
            uint64_t missing = waves.moving & ~waves.before[x];
            for (size_t arc = graph.first[x]; missing && arc < graph.first[x + 1]; arc++)
                missing &= ~waves.before[graph.to[arc]];
            waves.reached[x] |= waves.moving & ~missing;
        }
    }
}

weir_status waves_advance(struct waves *waves, const struct searcher *searcher)
{
    struct edge_source *source = searcher->source;
    memcpy(waves->before, waves->reached, source->vertices * sizeof *waves->before);

    struct pulling pulling = { source->env, waves, &searcher->whole };
    if (searcher->whole.first)
        TRY(run_parallel(source->env, 2 * source->edges / ARCS_WORTH_A_THREAD, pull_share,
                         &pulling));
    else
        TRY(source_read(source, cross_edges, waves));

    waves->level++;
    waves->moving = 0;
    for (uint32_t x = 0; x < source->vertices; x++)
        waves->moving |= waves->reached[x] ^ waves->before[x];
    return WEIR_OK;
}

void waves_free(struct waves *waves)
{
    mem_free(waves->reached);
    mem_free(waves->before);
    *waves = (struct waves){ 0 };
}
