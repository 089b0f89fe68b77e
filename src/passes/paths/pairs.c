/* Pairs are taken in groups that share a start. One search serves a whole group, but a search from
 * both ends can be so much shorter that the group does better with one for each pair. In a small
 * world it mostly is, and on a road map only for near pairs. So each group finds out as it goes. */
#include "passes/paths/pairs.h"

#include "graph/ids.h"
#include "graph/search.h"
#include "passes/paths/waves.h"

enum {
    SEARCH_BYTES_PER_VERTEX = 88, /* a `struct search`, and the components */
    PASSES_PER_SEARCH = 4,        /* a guess */
    LARGE_GROUP = 64,             /* groups of this mean size are not worth quick searches */
};

/* Rough costs, against that of scanning an arc: of a vertex in a quick search, and of a label. */
#define WORK_TO_REACH 4.0
#define WORK_TO_RESET 0.25

#define UNKNOWN (-1.0)

struct pairing {
    struct edge_source *source;
    edge_list *pairs;
    id_list order; /* of the pairs, by start */
    struct searcher searcher;

    bool is_quick; /* the fields below are in use */
    struct search search;
    struct union_find components;
    id_list path;
};

static void pairing_free(struct pairing *pairing)
{
    VEC_FREE(&pairing->order);
    searcher_free(&pairing->searcher);
    search_free(&pairing->search);
    sets_free(&pairing->components);
    VEC_FREE(&pairing->path);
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

/* With room to spare, a pair gets a `struct search`, which costs only what it explores. */
static weir_status store_for_quick_searches(struct pairing *pairing)
{
    pairing->is_quick = true;
    TRY(adjacency_read(&pairing->searcher.whole, pairing->source));
    return find_components(pairing->source->env, &pairing->searcher.whole, &pairing->components);
}

static bool is_answered(const struct pairing *pairing, size_t from, size_t to)
{
    while (from < to && pair_at(pairing, from)->weight != UNKNOWN) from++;
    return from == to;
}

/* Otherwise waves answer what they can. For the rest the graph is filed, if that saves passes. */
static weir_status prepare_in_little_room(struct pairing *pairing)
{
    struct edge_source *source = pairing->source;
    TRY(searcher_store(&pairing->searcher, 0));

    const double for_waves = (double)source->vertices * WAVE_BYTES_PER_VERTEX;
    if (!source->weighted && for_waves <= (double)source_room(source))
        TRY(answer_by_waves(pairing, &pairing->searcher));

    size_t open_groups = 0;
    for (size_t from = 0, to; from < pairing->order.count; from = to) {
        to = end_of_group(pairing, from);
        open_groups += !is_answered(pairing, from, to);
    }

    /* What follows the filing may cost as much as one search by passes. */
    if (open_groups < 2) return WEIR_OK;
    return searcher_file(&pairing->searcher, (double)(open_groups - 1) * PASSES_PER_SEARCH);
}

/* Adds the vertices and arcs that the search went over to *work. */
static weir_status answer_pair(struct pairing *pairing, struct edge *pair, double *work)
{
    struct searcher *searcher = &pairing->searcher;
    if (!pairing->is_quick) {
        TRY(search_pair(searcher, pair->u, pair->v));
        pair->weight = searcher->labels.best;
        *work += (double)searcher->labels.work;
        return WEIR_OK;
    }

    /* A quick search cannot tell too far from unreachable, and the components can. */
    pair->weight = INFINITY;
    if (sets_find(&pairing->components, pair->u) != sets_find(&pairing->components, pair->v))
        return WEIR_OK;

    const uint64_t before = pairing->search.effort;
    TRY(search_lean_path(&pairing->search, &searcher->whole, pair->u, pair->v, &pair->weight,
                         &pairing->path));
    pair->weight = fmin(pair->weight, TOO_FAR);
    *work += (double)(pairing->search.effort - before) * WORK_TO_REACH;
    return WEIR_OK;
}

/* Answers the pairs from..to, which share their start, by one search of the whole graph. */
static weir_status answer_together(struct pairing *pairing, size_t from, size_t to)
{
    struct searcher *searcher = &pairing->searcher;
    search_free(&pairing->search); /* there is room for only one kind of search at a time */

    TRY(search_from(searcher, &(id_list){ &pair_at(pairing, from)->u, 1, 1 }));
    for (size_t i = from; i < to; i++)
        pair_at(pairing, i)->weight = searcher->labels.distance[pair_at(pairing, i)->v];

    if (pairing->is_quick) labels_free(&searcher->labels);
    return WEIR_OK;
}

/* Pairs go one by one until, at their mean cost so far, the rest would cost more than that. */
static weir_status answer_group(struct pairing *pairing, size_t from, size_t to)
{
    const struct edge_source *source = pairing->source;
    const double whole = source->vertices + 2 * (double)source->edges;
    const double to_start = pairing->is_quick ? 0 : source->vertices * WORK_TO_RESET;
    double work = 0;

    for (size_t i = from; i < to; i++) {
        const double each = to_start + work / (double)MAX(i - from, 1);
        TRY(report(pairing, i));
        if (!searcher_has_lists(&pairing->searcher) || each * (double)(to - i) > whole)
            return answer_together(pairing, i, to);

        TRY(answer_pair(pairing, pair_at(pairing, i), &work));
    }
    return WEIR_OK;
}

weir_status pair_distances(struct edge_source *source, edge_list *pairs)
{
    OWNED(pairing_free)
    struct pairing pairing = { source, pairs, .searcher = { source }, .search = { source->env } };
    if (!pairs->count) return WEIR_OK;
    EACH (pair, pairs) pair->weight = UNKNOWN;
    TRY(group_by_start(&pairing));

    size_t groups = 0;
    for (size_t i = 0; i < pairs->count; i = end_of_group(&pairing, i)) groups++;
    const double bytes =
        adjacency_bytes_for(source) + (double)source->vertices * SEARCH_BYTES_PER_VERTEX;
    if (pairs->count < LARGE_GROUP * groups && bytes <= (double)source_room(source))
        TRY(store_for_quick_searches(&pairing));
    else
        TRY(prepare_in_little_room(&pairing));

    for (size_t from = 0, to; from < pairs->count; from = to) {
        to = end_of_group(&pairing, from);
        if (!is_answered(&pairing, from, to)) TRY(answer_group(&pairing, from, to));
    }

    EACH (pair, pairs) TRY(check_distance(source->env, pair->weight));
    return WEIR_OK;
}
