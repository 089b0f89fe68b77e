/* The greedy spanner (Althöfer, Das, Dobkin, Joseph, Soares 1993; Feigenbaum et al. 2005).
 *
 *     for each edge u-v of weight w:  keep it if the kept edges have no u-v path within stretch × w
 *
 * Every edge then has a short detour, so no distance grows by more than the stretch. With unit
 * weights no short cycle is ever closed, and a graph without short cycles has few edges. */
#include <stdio.h>

#include "graph/search.h"
#include "summary/exhibit/pseudocode.h"
#include "summary/spanner/growing_graph.h"
#include "summary/spanner/landmark.h"
#include "summary/spanner/near_table.h"
#include "summary/spanner/spanner.h"
#include "summary/spanner/survey.h"

struct spanner {
    struct growing_graph lists;
    id_list first_ends; /* of the kept edges, which with `lists` gives them back in order */
    struct union_find sets;
    uint64_t seen;
    bool mixed; /* by weights or a merge, so that the bound on girth is gone */

    /* Ways to find a detour. They all find the same, so none is saved. */
    struct search search;
    struct near_table near;
    struct survey survey;
    struct landmark landmark;
};

static void blocks(const struct summary *self, struct inventory *inventory)
{
    const struct spanner *spanner = self->state;

    inventory_add_graph(inventory, &spanner->lists.graph);
    inventory_add(inventory, spanner->first_ends.at);
    inventory_add(inventory, spanner->sets.link.at);
    inventory_add_search(inventory, &spanner->search);
    inventory_add(inventory, spanner->near.bits);
    survey_blocks(&spanner->survey, inventory);
    inventory_add(inventory, spanner->landmark.length.at);
}

static weir_status keep(struct summary *self, struct edge edge)
{
    struct spanner *spanner = self->state;

    TRY(growing_graph_add(self->env, &spanner->lists, edge));
    TRY(VEC_PUSH(self->env, &spanner->first_ends, edge.u));
    sets_unite(&spanner->sets, edge.u, edge.v);

    landmark_add(&spanner->landmark, edge);
    if (spanner->near.bits) near_add(&spanner->near, &spanner->lists.graph, edge);
    return survey_add(self->env, &spanner->survey, &spanner->lists.graph, edge);
}

/* Each list is in order of arrival, so an edge is the next unread one at both of its ends. */
static weir_status list_kept(const struct summary *self, edge_list *edges)
{
    const struct spanner *spanner = self->state;
    SCOPED(uint32_t *, read);
    TRY(ALLOC(self->env, read, self->vertices));

    EACH (u, &spanner->first_ends) {
        const struct neighbours *list = &spanner->lists.graph.of.at[*u];
        const struct edge edge = { *u, list->to[read[*u]], arc_weight(list, read[*u]) };
        assert(spanner->lists.graph.of.at[edge.v].to[read[edge.v]] == edge.u);

        read[edge.u]++;
        read[edge.v]++;
        TRY(VEC_PUSH(self->env, edges, edge));
    }
    return WEIR_OK;
}

static weir_status recover(struct summary *self, enum need need, edge_list *edges)
{
    (void)need;
    return list_kept(self, edges);
}

/* What the shortcuts for three hops know of an edge, which is the one at `place` in its round. */
static enum verdict try_shortcuts(struct spanner *spanner, struct edge edge, size_t place)
{
    const struct graph *graph = &spanner->lists.graph;
    if (edge.weight != 1 || graph->weighted) return UNKNOWN;

    if (spanner->near.bits) return near_within_three(&spanner->near, graph, edge) ? JOINED : APART;
    return is_surveyed(&spanner->survey) ? survey_verdict(&spanner->survey, graph, edge, place)
                                         : UNKNOWN;
}

/* Whether the kept edges join the edge's ends within `limit`. */
static weir_status has_detour(struct spanner *spanner, struct edge edge, size_t place, double limit,
                              bool *found)
{
    const struct graph *graph = &spanner->lists.graph;
    const enum verdict verdict = try_shortcuts(spanner, edge, place);
    *found = verdict == JOINED;
    if (verdict != UNKNOWN) return WEIR_OK;

    if (sets_find(&spanner->sets, edge.u) != sets_find(&spanner->sets, edge.v)) return WEIR_OK;

    *found = landmark_joins(&spanner->landmark, edge, limit);
    if (*found) return WEIR_OK;

    TRY(search_within(&spanner->search, graph, edge.u, edge.v, limit, found));
    return graph->weighted ? landmark_review(&spanner->landmark, &spanner->search, graph, edge.u)
                           : WEIR_OK;
}

static weir_status narrate(struct summary *self, struct edge edge, double limit, bool dropped)
{
    struct spanner *spanner = self->state;
    SCOPED_VEC(id_list, path);
    OWNED(text_free) struct text way = { .env = self->env };

    double length;
    TRY(search_path(&spanner->search, &spanner->lists.graph, edge.u, edge.v, &length, &path));
    text_add_labels(&way, self->names, &path, "-");

    if (dropped)
        tell(self->observer, "dropped", "%s has length %s, within %s", text_string(&way),
             ROUNDED(length), ROUNDED(limit));
    else if (path.count)
        tell(self->observer, "kept", "the shortest way, %s, has length %s, beyond %s",
             text_string(&way), ROUNDED(length), ROUNDED(limit));
    else
        tell(self->observer, "kept", "no path joins %s and %s yet", NAME(self, edge.u),
             NAME(self, edge.v));
    return way.status;
}

/* Each stage fetches what the next will read, some edges later: the ends' entries, then their
 * lists, and their neighbours' entries. */
PREFETCHER prefetch_lists(const struct graph *graph, const struct edge *next, size_t count)
{
    enum { SOON = 4, LATER = 8, MOST_NEIGHBOURS = 64 };
    if (count <= LATER) return;

    __builtin_prefetch(&graph->of.at[next[LATER].u]);
    __builtin_prefetch(&graph->of.at[next[LATER].v]);
    __builtin_prefetch(graph->of.at[next[SOON].u].to);
    __builtin_prefetch(graph->of.at[next[SOON].v].to);

    for (int side = 0; side < 2; side++) {
        const struct neighbours *list = &graph->of.at[side ? next[1].v : next[1].u];
        for (uint32_t i = 0; i < MIN(list->count, MOST_NEIGHBOURS); i++)
            __builtin_prefetch(&graph->of.at[list->to[i]]);
    }
}

static bool asks_for_three_hops(const struct summary *self)
{
    const struct spanner *spanner = self->state;
    return floor(summary_option(self, SPANNER_STRETCH)) == 3 && !spanner->lists.graph.weighted;
}

static weir_status prepare(struct summary *self, size_t count)
{
    struct spanner *spanner = self->state;
    struct graph *graph = &spanner->lists.graph;

    spanner->search.env = self->env;
    TRY(graph_grow(self->env, graph, self->vertices));
    TRY(sets_grow(self->env, &spanner->sets, self->vertices));

    if (asks_for_three_hops(self))
        return near_prepare(self->env, &spanner->near, graph, spanner->seen + count, count);

    near_free(&spanner->near);
    return WEIR_OK;
}

static weir_status take_round(struct summary *self, const struct edge *edges, size_t count)
{
    struct spanner *spanner = self->state;
    const struct graph *graph = &spanner->lists.graph;
    const double stretch = summary_option(self, SPANNER_STRETCH);

    if (asks_for_three_hops(self) && !spanner->near.bits)
        TRY(survey_edges(self->env, &spanner->survey, graph, edges, count));
    else
        survey_free(&spanner->survey);

    for (size_t i = 0; i < count; i++) {
        const struct edge edge = edges[i];
        const double limit = stretch * edge.weight;
        spanner->mixed |= edge.weight != 1;

        TRY(check_interrupt(self->env));
        if (is_surveyed(&spanner->survey))
            survey_prefetch(&spanner->survey, graph, &spanner->sets, edges, i);
        else if (spanner->near.bits)
            near_prefetch(&spanner->near, graph, edges + i, count - i);
        else
            prefetch_lists(graph, edges + i, count - i);

        bool dropped;
        TRY(has_detour(spanner, edge, i, limit, &dropped));
        if (self->observer) TRY(narrate(self, edge, limit, dropped));
        if (!dropped) TRY(keep(self, edge));
    }

    survey_end(&spanner->survey);
    return WEIR_OK;
}

static weir_status update(struct summary *self, const struct edge *updates, size_t count)
{
    struct spanner *spanner = self->state;
    const size_t round = survey_length(self->env, self->vertices);
    TRY(prepare(self, count));

    for (size_t done = 0; done < count; done += round)
        TRY(take_round(self, updates + done, MIN(round, count - done)));

    spanner->seen += count;
    return WEIR_OK;
}

static void promise(const struct summary *self, struct promise *promise)
{
    const struct spanner *spanner = self->state;

    promise->components = true;
    promise->stretch = summary_option(self, SPANNER_STRETCH);
    snprintf(promise->terms, sizeof promise->terms, "stretch %s", ROUNDED(promise->stretch));

    if (spanner->mixed) {
        snprintf(promise->bound, sizeof promise->bound, "none with weights or after a merge");
        return;
    }

    /* A graph with no cycle of 2k edges or fewer has at most n + n^(1+1/k) edges. */
    const double n = self->vertices;
    const double hops = floor(promise->stretch);
    const double k = floor((hops + 1) / 2);
    promise->girth = (uint32_t)hops + 2;
    promise->edge_bound = floor(n + pow(n, 1 + 1 / k));
    snprintf(promise->bound, sizeof promise->bound, "n + n^%s", ROUGH(1 + 1 / k));
}

static const struct union_find *sets(const struct summary *self)
{
    const struct spanner *spanner = self->state;
    return &spanner->sets;
}

static const struct graph *graph(const struct summary *self)
{
    const struct spanner *spanner = self->state;
    return &spanner->lists.graph;
}

static weir_status keep_all(struct summary *self, const edge_list *edges)
{
    struct spanner *spanner = self->state;

    /* Its hubs cover only the vertices of its last round. */
    survey_free(&spanner->survey);

    EACH (edge, edges) {
        TRY(check_interrupt(self->env));
        TRY(keep(self, *edge));
    }
    return WEIR_OK;
}

/* The union keeps the stretch. Thinning it again would square it. */
static weir_status merge(struct summary *self, const struct summary *other, const uint32_t *rename)
{
    struct spanner *spanner = self->state;
    const struct spanner *theirs = other->state;
    SCOPED_VEC(edge_list, edges);

    TRY(list_kept(other, &edges));
    EACH (edge, &edges) *edge = (struct edge){ rename[edge->u], rename[edge->v], edge->weight };

    const bool both_have_edges = spanner->first_ends.count && edges.count;
    spanner->mixed |= theirs->mixed || both_have_edges;
    return keep_all(self, &edges);
}

static void save(const struct summary *self, struct encoder *out)
{
    const struct spanner *spanner = self->state;
    SCOPED_VEC(edge_list, edges);

    if (out->status == WEIR_OK) out->status = list_kept(self, &edges);
    put_edges(out, &edges);
    put_u32(out, spanner->mixed);
}

static weir_status load(struct summary *self, struct decoder *in)
{
    struct spanner *spanner = self->state;
    SCOPED_VEC(edge_list, edges);

    TRY(get_edges(in, self->vertices, &edges));
    spanner->mixed = get_below(in, 2);
    spanner->seen = edges.count;
    return keep_all(self, &edges);
}

static const struct algorithm *variant(const struct options *options)
{
    return options->value[SPANNER_METHOD].choice ? &cluster_spanner_algorithm : &spanner_algorithm;
}

const struct algorithm spanner_algorithm = {
    .name = "spanner",
    .help = "Keeps an edge unless the kept edges have a short detour. Answers dist within the "
            "stretch, always, and connectivity exactly.",
    .options = spanner_options,
    .state_size = sizeof(struct spanner),
    .variant = variant,
    .blocks = blocks,
    .update = update,
    .promise = promise,
    .pseudocode = greedy_spanner_code,
    .recover = recover,
    .sets = sets,
    .graph = graph,
    .merge = merge,
    .save = save,
    .load = load,
};
