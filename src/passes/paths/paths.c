/* Which way to search. A graph that fits is stored, and Dijkstra's method ends the search at once.
 * Otherwise rounds hold a few edges for each vertex, and their budget doubles when they drag on. If
 * the cap stops that, the lists go to a temporary file, and Dijkstra's method reads them from
 * there.
 *
 * Without weights there is a third way, a level at a time. In a small world a few of those from
 * both ends take less time than storing, and they finish a search whose bounds have nearly met. */
#include "passes/paths/paths.h"

#include "base/number.h"
#include "passes/paths/round.h"

enum {
    LONGEST_BY_LEVELS = 12, /* at this distance they have cost about as much as storing */
    ROUNDS_BEFORE_GROWING = 4,
    ROUNDS_BEFORE_FILING = 6, /* beyond as many as filing takes passes */
    TOO_MANY_ROUNDS = 30,
    SMALL = 1 << 17, /* vertices and edges together */
    SWEEPS_OF_SMALL = 32,
};

weir_status check_distance(struct env *env, double distance)
{
    if (distance != TOO_FAR) return WEIR_OK;
    return fail(env, "a distance here is too large for a number; scale the weights down");
}

static double budget_wanted(const struct edge_source *source, uint32_t rounds)
{
    const uint32_t doublings =
        rounds < ROUNDS_BEFORE_GROWING ? 0 : rounds - ROUNDS_BEFORE_GROWING + 1;
    return ldexp((double)source->budget, (int)MIN(doublings, 64));
}

static double bytes_for_round(const struct edge_source *source, unsigned sides, double budget)
{
    return round_bytes(source->vertices, sides) +
           fmin(budget, (double)source->edges) * round_bytes_per_edge(source);
}

static size_t budget_for(const struct edge_source *source, const struct labels *labels)
{
    const double spare = (double)source_room(source) - round_bytes(source->vertices, labels->sides);
    const double affordable = fmax(spare, 0) / round_bytes_per_edge(source);
    const double wanted = fmin(budget_wanted(source, labels->rounds), (double)source->edges);
    return (size_t)fmin(wanted, affordable);
}

/* Whether to store the whole graph after this many rounds. `spare` bytes must stay free. */
static bool should_store(const struct edge_source *source, uint32_t rounds, double spare)
{
    /* The queues also get the room that a reading needs. */
    const double queues = (double)source->vertices * sizeof(uint32_t);
    const double bytes = adjacency_bytes_for(source);
    if (bytes + queues + spare > (double)source_room(source) || !source_allows(source, 2))
        return false;

    return !source->frugal || bytes <= bytes_for_round(source, 1, budget_wanted(source, rounds));
}

static bool has_room_for_queues(const struct edge_source *source, unsigned sides)
{
    return round_bytes(source->vertices, sides) <= (double)source_room(source);
}

/* A search that tries in vain does not try again. */
static bool should_file(const struct edge_source *source, const struct labels *labels)
{
    const double passes = passes_to_file(source);
    const bool is_capped = (double)budget_for(source, labels) <
                           fmin(budget_wanted(source, labels->rounds), (double)source->edges);

    return is_capped && has_room_for_queues(source, labels->sides) && !labels->tried_filing &&
           labels->rounds >= ROUNDS_BEFORE_FILING + passes &&
           source_allows(source, (uint64_t)passes + 1);
}

static bool should_go_by_level(const struct edge_source *source, const struct labels *labels)
{
    const struct bounds *bounds = &source->bounds;
    if (source->weighted || labels->sides < 2) return false;
    const bool passes_are_cheap = !source->frugal || source_is_stored(source);
    if (passes_are_cheap && bounds->low < LONGEST_BY_LEVELS) return true;
    return bounds->high <= bounds->low + 2;
}

static void warn_of_many_rounds(struct edge_source *source, const struct labels *labels,
                                size_t budget)
{
    if (labels->rounds != TOO_MANY_ROUNDS || source->warned) return;
    source->warned = true;

    const double whole = adjacency_bytes_for(source) + round_bytes(source->vertices, 2);
    warn(source->env,
         "this takes many passes, as the memory cap has room for only %s of the %s edges; a higher "
         "one needs fewer, and %s would hold them all",
         COUNT(budget), COUNT(source->edges), BYTES(cap_with_room_for(source->env, whole)));
}

/* Takes the search one round further, or to its end in the stored graph. `ends` is NULL, or the two
 * vertices that it is to join. */
static weir_status go_on(struct edge_source *source, struct labels *labels,
                         struct filed_graph *filed, const uint32_t *ends, double *low)
{
    if (should_go_by_level(source, labels)) return search_level(labels, source, low);

    if (should_store(source, labels->rounds, 0)) {
        OWNED(adjacency_free) struct adjacency whole = { 0 };
        TRY(adjacency_read(&whole, source));
        TRY(labels_settle(labels, &whole));
        *low = labels->best;
        return WEIR_OK;
    }

    if (!filed->first && should_file(source, labels)) {
        labels->tried_filing = true;
        TRY(file_graph(filed, source));
    }
    if (filed->first) {
        TRY(labels_settle_filed(labels, filed));
        *low = labels->best;
        return WEIR_OK;
    }

    /* The first round learns the components as well, if there is room. */
    OWNED(sets_free) struct union_find components = { 0 };
    const bool unites = !labels->rounds && budget_for(source, labels) >= source->vertices / 2;
    if (unites) TRY(sets_grow(source->env, &components, source->vertices));

    const size_t budget = budget_for(source, labels);
    warn_of_many_rounds(source, labels, budget);
    TRY(search_round(labels, source, budget, unites ? &components : NULL, low));

    if (unites && ends && sets_find(&components, ends[0]) != sets_find(&components, ends[1]))
        *low = INFINITY;
    return WEIR_OK;
}

/* A single side starts at t, so that the path runs from s. */
static weir_status start_between(struct edge_source *source, struct labels *labels, unsigned sides,
                                 uint32_t s, uint32_t t)
{
    TRY(labels_reset(source->env, labels, source->vertices, sides));
    if (sides == 1) labels->goal = s;
    labels_add_root(labels, 0, t);
    if (sides == 2) labels_add_root(labels, 1, s);
    return WEIR_OK;
}

static weir_status between_in_stored(struct edge_source *source, struct labels *labels, uint32_t s,
                                     uint32_t t)
{
    OWNED(adjacency_free) struct adjacency whole = { 0 };
    TRY(adjacency_read(&whole, source));
    TRY(start_between(source, labels, 1, s, t));
    TRY(labels_settle(labels, &whole));
    return source_narrow(source, labels->best, labels->best);
}

static weir_status prefer_earlier_vertices(void *context, const struct edge *edges, size_t count)
{
    const struct labels *labels = context;
    for (size_t i = 0; i < count; i++) {
        struct edge edge = edges[i];
        if (labels->distance[edge.u] > labels->distance[edge.v]) SWAP(edge.u, edge.v);
        if (isfinite(labels->distance[edge.u]) &&
            labels->distance[edge.u] + 1 == labels->distance[edge.v])
            labels->via[edge.v] = MIN(labels->via[edge.v], edge.u);
    }
    return WEIR_OK;
}

/* Of several shortest paths, a small graph gives the one that it always has, as lessons and scripts
 * may name it: the first that plain relaxing finds, or after deletions the one by the earliest
 * vertices. If the path is too long for that, the bounds stay apart. */
static weir_status between_in_small(struct edge_source *source, struct labels *labels, uint32_t s,
                                    uint32_t t)
{
    TRY(start_between(source, labels, 1, s, t));
    double low = 0;
    while (low < labels->best && labels->rounds < SWEEPS_OF_SMALL)
        TRY(search_round(labels, source, 0, NULL, &low));
    if (low < labels->best) return WEIR_OK;

    if (source->netting.stream.deletions && !source->weighted)
        TRY(source_read(source, prefer_earlier_vertices, labels));
    return source_narrow(source, low, low);
}

static weir_status warm_up(struct labels *labels, const struct edge_source *source,
                           const edge_list *known)
{
    OWNED(source_free) struct edge_source part;
    source_of_list(&part, source->env, source->vertices, known);
    part.quiet = true;
    if (!source->weighted) source_count_hops(&part);

    const double bytes = adjacency_bytes_for(&part);
    if (bytes + round_bytes(part.vertices, labels->sides) > (double)source_room(source))
        return WEIR_OK;

    OWNED(adjacency_free) struct adjacency graph = { 0 };
    TRY(adjacency_read(&graph, &part));
    return labels_settle(labels, &graph);
}

static weir_status between_by_rounds(struct edge_source *source, struct labels *labels, uint32_t s,
                                     uint32_t t, const edge_list *known)
{
    /* A second side halves the way, but is not worth a budget too small for a spanning forest. */
    const double for_two =
        labels_bytes(source->vertices, 2) + bytes_for_round(source, 2, source->vertices);
    TRY(start_between(source, labels, for_two <= (double)source_room(source) ? 2 : 1, s, t));
    if (known) TRY(warm_up(labels, source, known));

    source_expect_rereading(source, bytes_for_round(source, 2, budget_wanted(source, 0)));
    OWNED(filed_graph_free) struct filed_graph filed = { 0 };
    do {
        double low;
        TRY(go_on(source, labels, &filed, (uint32_t[]){ s, t }, &low));
        TRY(source_narrow(source, low, labels->best));
    } while (!source_is_done(source));
    return WEIR_OK;
}

static weir_status search_between(struct edge_source *source, struct labels *labels, uint32_t s,
                                  uint32_t t, const edge_list *known)
{
    const double for_labels = labels_bytes(source->vertices, 1);
    const bool sparse = source->edges <= 2 * source->budget;
    if (!sparse || !should_store(source, 0, for_labels))
        return between_by_rounds(source, labels, s, t, known);

    if (source->vertices + source->edges <= SMALL) {
        source_expect_rereading(source, for_labels + adjacency_bytes_for(source));
        if (source_is_stored(source)) TRY(between_in_small(source, labels, s, t));
    }
    if (source->bounds.low == source->bounds.high) return WEIR_OK;
    return between_in_stored(source, labels, s, t);
}

weir_status shortest_path(struct edge_source *source, uint32_t s, uint32_t t,
                          const edge_list *known, double *distance, id_list *path)
{
    path->count = 0;
    *distance = 0;
    if (s == t) {
        TRY(VEC_PUSH(source->env, path, s));
        return source_narrow(source, 0, 0);
    }

    OWNED(labels_free) struct labels labels = { 0 };
    TRY(search_between(source, &labels, s, t, known));

    *distance = labels.best;
    TRY(check_distance(source->env, labels.best));
    return labels_path(&labels, path);
}

weir_status searcher_store(struct searcher *searcher, double spare)
{
    struct edge_source *source = searcher->source;
    if (!should_store(source, 0, spare + labels_bytes(source->vertices, 1))) return WEIR_OK;

    TRY(adjacency_read(&searcher->whole, source));
    source->taken = true;
    return WEIR_OK;
}

weir_status searcher_file(struct searcher *searcher, double most_passes)
{
    struct edge_source *source = searcher->source;
    if (searcher_has_lists(searcher)) return WEIR_OK;

    /* Filing takes all the room that it finds, so the labels come first. */
    TRY(labels_reset(source->env, &searcher->labels, source->vertices, 1));
    if (!has_room_for_queues(source, 1) || passes_to_file(source) > most_passes) return WEIR_OK;
    return file_graph(&searcher->filed, source);
}

weir_status search_pair(struct searcher *searcher, uint32_t s, uint32_t t)
{
    struct edge_source *source = searcher->source;
    struct labels *labels = &searcher->labels;
    assert(searcher_has_lists(searcher));

    if (labels->sides != 2) labels_free(labels);
    const double for_two = labels_bytes(source->vertices, 2) + round_bytes(source->vertices, 2);
    const bool has_two = labels->sides == 2 || for_two <= (double)source_room(source);
    TRY(start_between(source, labels, has_two ? 2 : 1, s, t));

    if (searcher->whole.first) return labels_settle(labels, &searcher->whole);
    return labels_settle_filed(labels, &searcher->filed);
}

weir_status search_from(struct searcher *searcher, const id_list *roots)
{
    struct edge_source *source = searcher->source;
    struct labels *labels = &searcher->labels;
    if (labels->sides == 2) labels_free(labels);
    TRY(labels_reset(source->env, labels, source->vertices, 1));
    EACH (root, roots) labels_add_root(labels, 0, *root);
    if (searcher->whole.first) return labels_settle(labels, &searcher->whole);

    for (double low = 0; isfinite(low);) TRY(go_on(source, labels, &searcher->filed, NULL, &low));
    return WEIR_OK;
}

void searcher_free(struct searcher *searcher)
{
    labels_free(&searcher->labels);
    adjacency_free(&searcher->whole);
    filed_graph_free(&searcher->filed);
}
