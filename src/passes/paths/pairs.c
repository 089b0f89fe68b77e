/* Pairs are taken in groups that share a start. One search serves a whole group, but a search from
 * both ends is so much shorter that a small group does better with one for each pair. */
#include "passes/paths/pairs.h"

#include "graph/ids.h"
#include "graph/search.h"
#include "passes/paths/waves.h"

enum {
    SEARCH_BYTES_PER_VERTEX = 88, /* a `struct search`, and the components */
    PASSES_PER_SEARCH = 4,        /* a guess */
};

#define UNKNOWN (-1.0)

struct pairing {
    struct edge_source *source;
    edge_list *pairs;
    id_list order; /* of the pairs, by start */
};

static void pairing_free(struct pairing *pairing)
{
    VEC_FREE(&pairing->order);
}

static struct edge *pair_at(const struct pairing *pairing, size_t place)
{
    return &pairing->pairs->at[pairing->order.at[place]];
}

static size_t end_of_group(const struct pairing *pairing, size_t start)
{
    size_t end = start + 1;
    while (end < pairing->order.count && pair_at(pairing, end)->u == pair_at(pairing, start)->u)
        end++;
    return end;
}

static weir_status group_by_start(struct pairing *pairing)
{
    struct env *env = pairing->source->env;
    SCOPED(double *, start);
    TRY(ALLOC(env, start, pairing->pairs->count));
    for (size_t i = 0; i < pairing->pairs->count; i++) start[i] = pairing->pairs->at[i].u;

    TRY(ids_count_up(env, &pairing->order, (uint32_t)pairing->pairs->count));
    return ids_sort(env, &pairing->order, start, RISING);
}

static weir_status report(const struct pairing *pairing, size_t done)
{
    const double fraction = (double)done / (double)pairing->pairs->count;
    return report_progress(pairing->source->env,
                           (struct progress){ "distances", "pairs", done, fraction });
}

static weir_status find_components(struct env *env, const struct adjacency *graph,
                                   struct union_find *components)
{
    TRY(sets_grow(env, components, graph->vertices));
    for (uint32_t x = 0; x < graph->vertices && components->sets > 1; x++) {
        TRY(check_interrupt(env));
        for (size_t arc = graph->first[x]; arc < graph->first[x + 1]; arc++)
            if (graph->to[arc] < x) sets_unite(components, x, graph->to[arc]);
    }
    return WEIR_OK;
}

/* A search from both ends cannot tell too far from unreachable, and the components can. */
static weir_status search_each(const struct pairing *pairing)
{
    struct env *env = pairing->source->env;
    OWNED(adjacency_free) struct adjacency graph = { 0 };
    OWNED(sets_free) struct union_find components = { 0 };
    TRY(adjacency_read(&graph, pairing->source));
    TRY(find_components(env, &graph, &components));

    OWNED(search_free) struct search search = { env };
    SCOPED_VEC(id_list, path);
    for (size_t i = 0; i < pairing->pairs->count; i++) {
        struct edge *pair = &pairing->pairs->at[i];
        TRY(report(pairing, i));
        pair->weight = INFINITY;
        if (sets_find(&components, pair->u) != sets_find(&components, pair->v)) continue;

        TRY(search_lean_path(&search, &graph, pair->u, pair->v, &pair->weight, &path));
        pair->weight = fmin(pair->weight, TOO_FAR);
    }
    return WEIR_OK;
}

/* Answers the pairs from..to, whose starts are `roots`, unless that takes longer than searches. */
static weir_status send_waves(const struct pairing *pairing, const struct searcher *searcher,
                              const id_list *roots, size_t from, size_t to)
{
    OWNED(waves_free) struct waves waves = { 0 };
    TRY(waves_start(&waves, searcher, roots));

    for (;;) {
        bool open = false;
        unsigned wave = 0;
        for (size_t i = from; i < to; i++) {
            struct edge *pair = pair_at(pairing, i);
            wave += pair->u != roots->at[wave];
            if (pair->weight != UNKNOWN) continue;

            if (waves.reached[pair->v] >> wave & 1)
                pair->weight = waves.level;
            else if (!(waves.moving >> wave & 1))
                pair->weight = INFINITY;
            else
                open = true;
        }
        if (!open || waves.level >= PASSES_PER_SEARCH * roots->count) return WEIR_OK;
        TRY(waves_advance(&waves, searcher));
    }
}

/* Stops at the first batch that the waves do not finish, as distances here are long. */
static weir_status answer_by_waves(const struct pairing *pairing, const struct searcher *searcher)
{
    for (size_t from = 0, to = 0; from < pairing->order.count; from = to) {
        uint32_t starts[WAVES];
        id_list roots = { starts, 0, WAVES };
        for (; to < pairing->order.count && roots.count < WAVES; to = end_of_group(pairing, to))
            starts[roots.count++] = pair_at(pairing, to)->u;

        TRY(report(pairing, from));
        TRY(send_waves(pairing, searcher, &roots, from, to));
        for (size_t i = from; i < to; i++)
            if (pair_at(pairing, i)->weight == UNKNOWN) return WEIR_OK;
    }
    return WEIR_OK;
}

static weir_status search_from_each_start(const struct pairing *pairing)
{
    struct edge_source *source = pairing->source;
    OWNED(searcher_free) struct searcher searcher = { source };
    TRY(searcher_store(&searcher, 0));

    const double for_waves = (double)source->vertices * WAVE_BYTES_PER_VERTEX;
    if (!source->weighted && for_waves <= (double)source_room(source))
        TRY(answer_by_waves(pairing, &searcher));

    for (size_t from = 0, to; from < pairing->order.count; from = to) {
        to = end_of_group(pairing, from);
        size_t known = from;
        while (known < to && pair_at(pairing, known)->weight != UNKNOWN) known++;
        if (known == to) continue;

        TRY(report(pairing, from));
        TRY(search_from(&searcher, &(id_list){ &pair_at(pairing, from)->u, 1, 1 }));
        for (size_t i = from; i < to; i++)
            pair_at(pairing, i)->weight = searcher.labels.distance[pair_at(pairing, i)->v];
    }
    return WEIR_OK;
}

weir_status pair_distances(struct edge_source *source, edge_list *pairs)
{
    enum { LARGE_GROUP = 64 };
    OWNED(pairing_free) struct pairing pairing = { source, pairs };
    if (!pairs->count) return WEIR_OK;
    EACH (pair, pairs) pair->weight = UNKNOWN;
    TRY(group_by_start(&pairing));

    size_t groups = 0;
    for (size_t i = 0; i < pairs->count; i = end_of_group(&pairing, i)) groups++;
    const double bytes =
        adjacency_bytes_for(source) + (double)source->vertices * SEARCH_BYTES_PER_VERTEX;
    if (pairs->count < LARGE_GROUP * groups && bytes <= (double)source_room(source))
        TRY(search_each(&pairing));
    else
        TRY(search_from_each_start(&pairing));

    EACH (pair, pairs) TRY(check_distance(source->env, pair->weight));
    return WEIR_OK;
}
