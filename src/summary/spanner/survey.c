/* Each search marks the busier end and its neighbours, and then looks for a mark in the list of
 * each neighbour of the quieter end. Paths through hubs are left to the hubs' bits. */
#include "summary/spanner/survey.h"

#include "base/parallel.h"

enum {
    GROUP = 64, /* edges that a worker takes at a time */
    EDGES_FOR_A_WORKER = 512,
    LONG_LIST = 1024,
};

struct ends {
    uint32_t busy, quiet;
};

static inline struct ends ends_of(const struct graph *graph, struct edge edge)
{
    const bool u_is_quiet = graph->of.at[edge.u].count < graph->of.at[edge.v].count;
    return u_is_quiet ? (struct ends){ edge.v, edge.u } : (struct ends){ edge.u, edge.v };
}

/* A vertex with such a list would be a hub, if they were chosen now and fitted the cap. */
static inline bool is_too_long(const struct hubs *hubs, const struct neighbours *list)
{
    return list->count > LONG_LIST && list->count / 4 > hubs->least_degree;
}

PREFETCHER prefetch_ends(const struct hubs *hubs, const struct graph *graph, struct edge edge)
{
    for (int side = 0; side < 2; side++) {
        const uint32_t x = side ? edge.v : edge.u;

        __builtin_prefetch(&graph->of.at[x].to);
        __builtin_prefetch(&graph->of.at[x].room);
        if (has_hubs(hubs)) hubs_prefetch(hubs, x);
    }
}

PREFETCHER prefetch_list(const struct neighbours *list)
{
    enum { ARCS_IN_A_LINE = 16, MOST_ARCS = 256 };
    const uint32_t count = MIN(list->count, MOST_ARCS);
    if (!count) return;

    for (uint32_t i = 0; i < count; i += ARCS_IN_A_LINE) __builtin_prefetch(list->to + i);
    __builtin_prefetch(list->to + count - 1);
}

static void mark_around(uint64_t *marks, const struct graph *graph, uint32_t x)
{
    const struct neighbours list = graph->of.at[x];

    set_bit(marks, x);
    for (uint32_t i = 0; i < list.count; i++) set_bit(marks, list.to[i]);
}

static void unmark_around(uint64_t *marks, const struct graph *graph, uint32_t x)
{
    const struct neighbours list = graph->of.at[x];

    clear_word_of(marks, x);
    for (uint32_t i = 0; i < list.count; i++) clear_word_of(marks, list.to[i]);
}

static inline bool any_marked(const uint64_t *marks, const struct neighbours *list)
{
    uint64_t seen = 0;

#pragma GCC unroll 4
    for (uint32_t i = 0; i < list->count; i++)
        seen |= marks[list->to[i] / 64] >> (list->to[i] % 64);
    return seen & 1;
}

/* Whether x has a marked neighbour. If x is the marked end itself, it has. */
static inline enum verdict look_past(const struct hubs *hubs, const struct graph *graph,
                                     const uint64_t *marks, uint32_t x)
{
    const struct neighbours *list = &graph->of.at[x];

    if (hub_number(hubs, graph, x) != NO_HUB) return APART;
    if (is_too_long(hubs, list)) return UNKNOWN;
    return any_marked(marks, list) ? JOINED : APART;
}

/* The verdict if it needs no marks, and then true. */
static inline bool is_plain(const struct hubs *hubs, const struct graph *graph, struct ends ends,
                            enum verdict *verdict)
{
    const struct neighbours *first_hops = &graph->of.at[ends.quiet];
    const uint32_t hub = hub_number(hubs, graph, ends.busy);

    if (!first_hops->count)
        *verdict = APART;
    else if (has_hubs(hubs) && joined_through_hub(hubs, ends.busy, ends.quiet))
        *verdict = JOINED;
    else if (hub != NO_HUB)
        *verdict = has_neighbour_near_hub(hubs, first_hops, hub) ? JOINED : APART;
    else if (is_too_long(hubs, &graph->of.at[ends.busy]))
        *verdict = UNKNOWN;
    else
        return false;
    return true;
}

/* What the workers share. */
struct surveying {
    struct env *env;
    struct survey *survey;
    const struct graph *graph;
    const struct edge *edges;
    atomic_size_t next; /* the first edge that no worker has taken */
};

/* The edges of a group that need a search. */
struct searches {
    struct {
        size_t place;
        struct ends ends;
    } at[GROUP];
    size_t count;
};

static void decide_plain_edges(const struct surveying *work, size_t first, size_t count,
                               struct searches *searches)
{
    const struct hubs *hubs = &work->survey->hubs;
    const struct graph *graph = work->graph;

    for (size_t i = first; i < first + count; i++) prefetch_ends(hubs, graph, work->edges[i]);

    searches->count = 0;
    for (size_t i = first; i < first + count; i++) {
        const struct ends ends = ends_of(graph, work->edges[i]);
        enum verdict verdict;

        if (is_plain(hubs, graph, ends, &verdict)) {
            work->survey->verdicts.at[i] = (uint8_t)verdict;
            continue;
        }

        prefetch_list(&graph->of.at[ends.quiet]);
        prefetch_list(&graph->of.at[ends.busy]);
        searches->at[searches->count].place = i;
        searches->at[searches->count].ends = ends;
        searches->count++;
    }
}

/* The first hops of all the searches stand in one queue, so that fetching can run ahead of reading
 * at an even pace: first a vertex's entry, and then its list. */
static weir_status run_searches(const struct surveying *work, const struct searches *searches,
                                uint64_t *marks, id_list *queue)
{
    enum { ENTRY_AHEAD = 32, LIST_AHEAD = 16 };
    const struct hubs *hubs = &work->survey->hubs;
    const struct graph *graph = work->graph;

    /* Zeroes end the queue, so that fetching never runs off it. */
    queue->count = 0;
    for (size_t i = 0; i < searches->count; i++) {
        const struct neighbours *first_hops = &graph->of.at[searches->at[i].ends.quiet];
        TRY(VEC_APPEND(work->env, queue, first_hops->to, first_hops->count));
    }
    TRY(VEC_EXTEND(work->env, queue, queue->count + ENTRY_AHEAD));

    const uint32_t hub_degree = has_hubs(hubs) ? hubs->least_degree : UINT32_MAX;
    const uint32_t *hop = queue->at;
    for (size_t i = 0; i < ENTRY_AHEAD; i++) __builtin_prefetch(&graph->of.at[hop[i]]);
    for (size_t i = 0; i < LIST_AHEAD; i++) prefetch_list(&graph->of.at[hop[i]]);

    for (size_t i = 0; i < searches->count; i++) {
        const struct ends ends = searches->at[i].ends;
        const uint32_t *const last = hop + graph->of.at[ends.quiet].count;
        enum verdict verdict = APART;

        mark_around(marks, graph, ends.busy);
        for (; hop < last; hop++) {
            __builtin_prefetch(&graph->of.at[hop[ENTRY_AHEAD]].to);
            __builtin_prefetch(&graph->of.at[hop[ENTRY_AHEAD]].count);
            if (graph->of.at[hop[LIST_AHEAD]].count < hub_degree)
                prefetch_list(&graph->of.at[hop[LIST_AHEAD]]);
            if (verdict == APART) verdict = look_past(hubs, graph, marks, *hop);
        }
        unmark_around(marks, graph, ends.busy);

        work->survey->verdicts.at[searches->at[i].place] = (uint8_t)verdict;
    }
    return WEIR_OK;
}

static weir_status survey_groups(void *context, unsigned worker, unsigned workers)
{
    struct surveying *work = context;
    const size_t edges = work->survey->verdicts.count;
    SCOPED(uint64_t *, own_marks);
    SCOPED_VEC(id_list, queue);
    (void)workers;

    if (worker) TRY(ALLOC(work->env, own_marks, work->survey->marks.count));
    uint64_t *marks = worker ? own_marks : work->survey->marks.at;

    for (;;) {
        const size_t first = atomic_fetch_add(&work->next, GROUP);
        struct searches searches;
        if (first >= edges) return WEIR_OK;

        TRY(check_interrupt(work->env));
        decide_plain_edges(work, first, MIN(GROUP, edges - first), &searches);
        if (searches.count) TRY(run_searches(work, &searches, marks, &queue));
    }
}

size_t survey_length(const struct env *env, uint32_t vertices)
{
    enum { ALONE = 256, LEAST_SHARED = 2048, VERTICES_FOR_AN_EDGE = 128 };
    return env->threads > 1 ? MAX(vertices / VERTICES_FOR_AN_EDGE, LEAST_SHARED) : ALONE;
}

weir_status survey_edges(struct env *env, struct survey *survey, const struct graph *graph,
                         const struct edge *edges, size_t count)
{
    const size_t words = graph_order(graph) / 64 + 1;
    assert(count && !is_surveyed(survey) && !graph->weighted);

    TRY(hubs_prepare(env, &survey->hubs, graph));
    TRY(VEC_EXTEND(env, &survey->marks, words));
    TRY(VEC_EXTEND(env, &survey->is_changed, words));
    TRY(VEC_EXTEND(env, &survey->verdicts, count));

    struct surveying work = { env, survey, graph, edges };
    return run_parallel(env, count / EDGES_FOR_A_WORKER, survey_groups, &work);
}

void survey_end(struct survey *survey)
{
    EACH (x, &survey->changed) clear_word_of(survey->is_changed.at, *x);

    VEC_FREE(&survey->changed);
    VEC_FREE(&survey->verdicts);
}

/* A search that reads the lists of only those neighbours of `from` that have changed. It finds
 * every path past the hubs whose first or second edge is new. */
static enum verdict look_past_changes(struct survey *survey, const struct graph *graph,
                                      uint32_t from, uint32_t to)
{
    const struct neighbours *first_hops = &graph->of.at[from];
    const uint64_t *is_changed = survey->is_changed.at;
    if (!any_marked(is_changed, first_hops)) return APART;

    /* The second edge of a path is new only if the vertex after it has changed too. */
    const bool may_be_new = has_bit(is_changed, from) || has_bit(is_changed, to) ||
                            any_marked(is_changed, &graph->of.at[to]);
    if (!may_be_new) return APART;

    enum verdict verdict = APART;
    mark_around(survey->marks.at, graph, to);
    for (uint32_t i = 0; i < first_hops->count && verdict == APART; i++)
        if (has_bit(is_changed, first_hops->to[i]))
            verdict = look_past(&survey->hubs, graph, survey->marks.at, first_hops->to[i]);
    unmark_around(survey->marks.at, graph, to);
    return verdict;
}

enum verdict survey_verdict(struct survey *survey, const struct graph *graph, struct edge edge,
                            size_t place)
{
    enum verdict verdict = survey->verdicts.at[place];
    if (verdict != APART || !survey->changed.count) return verdict;

    const struct ends ends = ends_of(graph, edge);
    if (is_plain(&survey->hubs, graph, ends, &verdict)) return verdict;

    verdict = look_past_changes(survey, graph, ends.quiet, ends.busy);
    if (verdict != APART || !has_bit(survey->is_changed.at, ends.busy)) return verdict;
    return look_past_changes(survey, graph, ends.busy, ends.quiet);
}

void survey_prefetch(const struct survey *survey, const struct graph *graph,
                     const struct union_find *sets, const struct edge *edges, size_t place)
{
    enum { SOON = 8, LATER = 16 };
    if (place + LATER >= survey->verdicts.count) return;

    if (survey->verdicts.at[place + LATER] != JOINED) {
        prefetch_ends(&survey->hubs, graph, edges[place + LATER]);
        sets_prefetch(sets, edges[place + LATER].u, edges[place + LATER].v);
    }

    if (survey->verdicts.at[place + SOON] != JOINED) {
        prefetch_list(&graph->of.at[edges[place + SOON].u]);
        prefetch_list(&graph->of.at[edges[place + SOON].v]);
    }
}

weir_status survey_add(struct env *env, struct survey *survey, const struct graph *graph,
                       struct edge edge)
{
    if (!is_surveyed(survey)) return WEIR_OK;
    if (has_hubs(&survey->hubs)) hubs_add(&survey->hubs, graph, edge);

    TRY(VEC_PUSH(env, &survey->changed, edge.u));
    TRY(VEC_PUSH(env, &survey->changed, edge.v));
    set_bit(survey->is_changed.at, edge.u);
    set_bit(survey->is_changed.at, edge.v);
    return WEIR_OK;
}

void survey_blocks(const struct survey *survey, struct inventory *inventory)
{
    hubs_blocks(&survey->hubs, inventory);
    inventory_add(inventory, survey->verdicts.at);
    inventory_add(inventory, survey->marks.at);
    inventory_add(inventory, survey->is_changed.at);
    inventory_add(inventory, survey->changed.at);
}

void survey_free(struct survey *survey)
{
    survey_blocks(survey, &(struct inventory){ .frees = true });
    *survey = (struct survey){ 0 };
}
