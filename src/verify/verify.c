/* The list of checks, and those that count. */
#include "verify/verify.h"

#include <stdio.h>

#include "session/finish.h"
#include "summary/exact.h"

weir_status verify_stream(struct session *session, struct live *graph, check_list *checks)
{
    struct check check = { "deletions", .tried = session->cursor.deletions, .unit = "deletions" };
    TRY(summary_settle(graph->summary));

    const edge_list *unmatched = exact_deletions(graph->summary);
    check.worst = (double)unmatched->count;
    check.holds = !unmatched->count;
    if (!check.holds)
        WITNESS(&check,
                "the stream deletes %.100s-%.100s, of weight %s, more often than it inserts it",
                NAME(graph->summary, unmatched->at->u), NAME(graph->summary, unmatched->at->v),
                EXACT(-unmatched->at->weight));
    return VEC_PUSH(session->env, checks, check);
}

/* Returns whether it is the first, which is the one to give as the witness. */
static bool count_fault(struct check *check)
{
    check->worst++;
    return check->worst == 1;
}

/* Where the summary keeps no weights or changes them, an edge is known by its ends alone. */
static bool compares_weights(const struct promise *promise)
{
    return !promise->weightless && (promise->whole || !promise->cuts);
}

static struct edge as_compared(const struct trial *trial, struct edge edge)
{
    if (!compares_weights(&trial->promise)) edge.weight = 1;
    return edge;
}

static void witness_extra_edge(const struct trial *trial, struct edge edge, bool is_in_graph,
                               struct check *check)
{
    const bool weight_matters =
        compares_weights(&trial->promise) && (trial->weighted || edge.weight != 1);

    if (!is_in_graph && weight_matters)
        WITNESS(check, "it holds %.100s-%.100s of weight %s, which the graph does not have",
                TRIAL_ENDS(trial, edge), ROUNDED(edge.weight));
    else
        WITNESS(check, "it holds %.100s-%.100s, which the graph does not have%s",
                TRIAL_ENDS(trial, edge), is_in_graph ? " that often" : "");
}

static weir_status check_subgraph(struct trial *trial, struct check *check)
{
    OWNED(bag_free) struct edge_bag held = { 0 };
    const bool may_repeat = trial->promise.samples && !trial->promise.whole;
    *check = (struct check){ "subgraph", .tried = trial->h->count, .unit = "edges" };

    EACH (edge, trial->h) {
        TRY(check_interrupt(trial->env));
        TRY(bag_update(trial->env, &held, as_compared(trial, *edge)));
    }

    /* An entry's scratch counts its copies in the graph. */
    EACH (edge, trial->g) {
        struct bag_entry *entry = bag_find(&held, as_compared(trial, *edge));
        TRY(check_interrupt(trial->env));
        if (entry) entry->scratch++;
    }

    EACH (edge, trial->h) {
        const struct bag_entry *entry = bag_find(&held, as_compared(trial, *edge));
        if (entry->scratch >= (may_repeat ? 1 : (uint64_t)entry->copies)) continue;

        if (count_fault(check)) witness_extra_edge(trial, *edge, entry->scratch > 0, check);
    }
    check->holds = check->worst == 0;
    return WEIR_OK;
}

static weir_status check_size(struct trial *trial, struct check *check)
{
    const double count = (double)trial->h->count;

    *check = (struct check){ "size",
                             .holds = count <= trial->promise.edge_bound,
                             .promised = trial->promise.edge_bound,
                             .worst = count,
                             .tried = trial->h->count,
                             .unit = "edges" };
    if (!check->holds) WITNESS(check, "it holds %s edges", COUNT(count));
    return WEIR_OK;
}

/* Breadth first. A vertex's mark is twice its component's number, from 1, plus the parity of its
 * depth. */
static weir_status mark_components(const struct trial *trial, const edge_list *edges,
                                   uint32_t **marks, uint32_t *components)
{
    OWNED(graph_free) struct graph graph = { 0 };
    SCOPED(uint32_t *, queue);
    size_t head = 0, tail = 0;

    TRY(graph_build_unweighted(trial->env, &graph, trial->vertices, edges));
    TRY(ALLOC(trial->env, queue, trial->vertices));
    TRY(ALLOC(trial->env, *marks, trial->vertices));

    uint32_t *mark = *marks;
    *components = 0;
    for (uint32_t root = 0; root < trial->vertices; root++) {
        if (mark[root]) continue;

        ++*components;
        mark[root] = 2 * *components;
        queue[tail++] = root;

        for (; head < tail; head++) {
            const struct neighbours *list = &graph.of.at[queue[head]];
            TRY(check_interrupt(trial->env));

            for (uint32_t i = 0; i < list->count; i++) {
                if (mark[list->to[i]]) continue;
                mark[list->to[i]] = mark[queue[head]] ^ 1;
                queue[tail++] = list->to[i];
            }
        }
    }
    return WEIR_OK;
}

/* It checks the sets that queries use, as well as the edges. */
static weir_status check_components(struct trial *trial, struct check *check)
{
    SCOPED(uint32_t *, mark);
    const struct union_find *sets;
    uint32_t components;
    *check = (struct check){ "components", .tried = trial->g->count, .unit = "edges" };

    TRY(view_sets(trial->live->summary, &sets));
    TRY(mark_components(trial, trial->h, &mark, &components));

    EACH (edge, trial->g) {
        TRY(check_interrupt(trial->env));
        if (mark[edge->u] / 2 == mark[edge->v] / 2 &&
            sets_peek(sets, edge->u) == sets_peek(sets, edge->v))
            continue;
        if (count_fault(check))
            WITNESS(check, "%.100s and %.100s share an edge, but it has them apart",
                    TRIAL_ENDS(trial, *edge));
    }

    if (sets->sets != components && count_fault(check))
        WITNESS(check, "it counts %s components, and there are %s", COUNT(sets->sets),
                COUNT(components));
    check->holds = check->worst == 0;
    return WEIR_OK;
}

static weir_status check_parity(struct trial *trial, struct check *check)
{
    SCOPED(uint32_t *, mark);
    const struct edge *odd = NULL;
    const id_list *cycle;
    uint32_t components;

    TRY(view_odd_cycle(trial->live->summary, &cycle));
    TRY(mark_components(trial, trial->g, &mark, &components));

    EACH (edge, trial->g)
        if (!odd && mark[edge->u] == mark[edge->v]) odd = edge;

    const bool holds = !odd == !cycle->count;
    *check = (struct check){ "bipartite", .holds = holds, .worst = !holds, .tried = trial->g->count,
                             .unit = "edges" };
    if (!holds && odd)
        WITNESS(check, "it has no odd cycle, but %.100s-%.100s closes one",
                TRIAL_ENDS(trial, *odd));
    if (!holds && !odd) WITNESS(check, "it has an odd cycle, but the graph is bipartite");
    return WEIR_OK;
}

/* Prim's method, where the summaries use Kruskal's. */
static weir_status tree_weight(const struct trial *trial, const struct graph *graph, double *total)
{
    OWNED(heap_free) struct heap heap = { 0 };
    SCOPED(bool *, done);

    TRY(heap_reserve(trial->env, &heap, trial->vertices));
    TRY(ALLOC(trial->env, done, trial->vertices));

    *total = 0;
    for (uint32_t root = 0; root < trial->vertices; root++) {
        if (!done[root]) heap_raise(&heap, root, 0);

        while (heap.entries.count) {
            const struct heap_entry nearest = heap_pop(&heap);
            const struct neighbours *list = &graph->of.at[nearest.vertex];
            TRY(check_interrupt(trial->env));

            done[nearest.vertex] = true;
            *total -= nearest.key;
            for (uint32_t i = 0; i < list->count; i++) {
                const uint32_t place = heap.place.at[list->to[i]];
                if (!done[list->to[i]] &&
                    (!place || heap.entries.at[place - 1].key < -arc_weight(list, i)))
                    heap_raise(&heap, list->to[i], -arc_weight(list, i));
            }
        }
    }
    return WEIR_OK;
}

static weir_status check_tree(struct trial *trial, struct check *check)
{
    const struct graph *graph;
    const edge_list *forest;
    double truth;

    TRY(view_graph(trial->graph->summary, NEED_ALL, &graph));
    TRY(tree_weight(trial, graph, &truth));
    TRY(view_lightest_forest(trial->live->summary, &forest));

    const double factor = trial->promise.tree_factor;
    const double claimed = edges_weight(forest);
    const double ratio = fabs(claimed - truth) <= 1e-9 * truth ? 1 : claimed / truth;

    *check = (struct check){ "weight",         .holds = ratio >= 1 && ratio <= factor * (1 + 1e-9),
                             .is_error = true, .promised = factor,
                             .worst = ratio,   .tried = 1,
                             .unit = "forest" };
    WITNESS(check, "its forest weighs %s, and the lightest %s", ROUNDED(claimed), ROUNDED(truth));
    return WEIR_OK;
}

static weir_status check_draws(struct trial *trial, struct check *check)
{
    const double due = trial->g->count ? trial->promise.samples : 0;
    const double count = (double)trial->h->count;

    *check = (struct check){ "draws",        .holds = count == due,           .promised = due,
                             .worst = count, .tried = trial->promise.samples, .unit = "draws" };
    if (!check->holds)
        WITNESS(check, "it drew %s edges from a graph that has %s", COUNT(trial->h->count),
                COUNT(trial->g->count));
    return WEIR_OK;
}

static weir_status check_count(struct trial *trial, struct check *check)
{
    const double due = (double)trial->edges, count = (double)trial->h->count;

    *check = (struct check){ "edges",        .holds = count == due,    .promised = due,
                             .worst = count, .tried = trial->h->count, .unit = "edges" };
    if (!check->holds)
        WITNESS(check, "it holds %s edges, and the stream leaves %s", COUNT(count), COUNT(due));
    return WEIR_OK;
}

static weir_status check_own(struct trial *trial, struct check *check)
{
    OWNED(text_free) struct text fault = { .env = trial->env };
    struct summary *summary = trial->live->summary;
    TRY(summary_check(summary, trial->g, &fault));

    *check = (struct check){ "check", .holds = !fault.chars.count, .worst = fault.chars.count > 0,
                             .tried = trial->g->count, .unit = "edges" };
    WITNESS(check, "%s", text_string(&fault));
    return fault.status;
}

weir_status verify_summary(struct session *session, struct live *graph, struct live *live,
                           uint64_t trials, check_list *checks)
{
    struct trial trial = { .env = session->env,
                           .names = &session->vertices,
                           .vertices = session->cursor.vertices,
                           .edges = cursor_edges(&session->cursor),
                           .weighted = session->cursor.weighted,
                           .graph = graph,
                           .live = live,
                           .trials = trials,
                           .random = { mix(~session->settings.seed) } };

    TRY(live_finish(session, live));
    TRY(view_edges(graph->summary, NEED_ALL, &trial.g));
    TRY(view_edges(live->summary, NEED_ALL, &trial.h));
    trial.promise = summary_promise(live->summary);

    const struct promise *promise = &trial.promise;
    const bool partial = !promise->whole;
    const struct {
        bool applies;
        weir_status (*run)(struct trial *trial, struct check *check);
    } table[] = {
        { live != graph, check_subgraph },
        { promise->whole, check_count },
        { promise->edge_bound > 0, check_size },
        { promise->components, check_components },
        { promise->parity, check_parity },
        { partial && promise->small_cuts > 1, check_small_cuts },
        { partial && promise->stretch > 0, check_stretch },
        { promise->girth > 0, check_girth },
        { partial && promise->cuts, check_cuts },
        { promise->tree_factor > 0, check_tree },
        { partial && promise->samples, check_draws },
        { summary_checks_itself(live->summary), check_own },
    };

    for (size_t i = 0; i < COUNT_OF(table); i++) {
        struct check check;
        if (!table[i].applies) continue;
        TRY(table[i].run(&trial, &check));
        TRY(VEC_PUSH(session->env, checks, check));
    }
    return WEIR_OK;
}
