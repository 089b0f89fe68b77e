/* `dist U V`: a shortest path, with weights as lengths. */
#include "passes/paths/paths.h"
#include "query/solving.h"
#include "query/working.h"

static const struct option options[] = { HOPS_OPTION, { 0 } };

static void give(const struct asking *asking, double distance, const id_list *path)
{
    struct answer *answer = asking->answer;

    answer_exactly(answer, distance);
    answer_flag(answer, "reachable", isfinite(distance));
    answer_mark(answer, MARK_PATH, "the last path", path, NULL);
    if (isinf(distance)) return;

    answer_number(answer, "distance", distance);
    answer_list(asking, path);
}

/* The edges of a summary that promises short paths are the graph's own, with their weights. */
static weir_status known_edges(const struct refinement *refinement, const edge_list **known)
{
    *known = NULL;
    if (!refinement || !refinement->start) return WEIR_OK;

    const struct promise promise = summary_promise(refinement->start);
    if (promise.stretch == 0 || promise.trust > WEIR_BOUNDED) return WEIR_OK;
    return view_edges(refinement->start, NEED_ALL, known);
}

static weir_status from_edges(struct asking *asking)
{
    OWNED(source_free) struct edge_source source = { 0 };
    const edge_list *known;
    TRY(open_edges(asking, &source));
    TRY(known_edges(asking->refinement, &known));
    follow_bounds(asking, &source);

    SCOPED_VEC(id_list, path);
    double distance;
    TRY(shortest_path(&source, asked_vertex(asking, 0), asked_vertex(asking, 1), known, &distance,
                      &path));

    if (isfinite(distance) || isinf(source.bounds.low))
        give(asking, distance, &path);
    else
        asking->answer->value = INFINITY;
    answer_bounds(asking->answer, &source.bounds);
    return WEIR_OK;
}

static bool ignores_weights(const struct asking *asking)
{
    return counts_hops(&asking->question) && asking->session->cursor.weighted;
}

static weir_status from_summary(struct asking *asking)
{
    if (ignores_weights(asking)) return from_edges(asking);

    const uint32_t u = asked_vertex(asking, 0), v = asked_vertex(asking, 1);
    SCOPED_VEC(id_list, path);
    const struct union_find *sets;
    double distance = INFINITY;

    TRY(view_sets(asking->summary, &sets));
    const bool joined = sets_peek(sets, u) == sets_peek(sets, v);

    if (joined) TRY(view_path(asking->summary, &asking->session->search, u, v, &distance, &path));
    if (joined && isinf(distance))
        return fail(asking->env, "the distance is too large for a number; scale the weights down");

    give(asking, distance, &path);
    if (joined) widen_downwards(asking, asking->promise.stretch);
    return WEIR_OK;
}

static weir_status tell_hops(const struct asking *asking, const id_list *path)
{
    const struct graph *graph;
    double total = 0;
    TRY(view_graph(asking->summary, NEED_ALL, &graph));

    for (size_t hop = 1; hop < path->count && !asking->observer->sated; hop++) {
        const uint32_t from = path->at[hop - 1], to = path->at[hop];
        const struct neighbours *list = &graph->of.at[from];
        double weight = INFINITY;

        for (uint32_t i = 0; i < list->count; i++)
            if (list->to[i] == to) weight = fmin(weight, arc_weight(list, i));
        total += weight;
        tell(asking->observer, "path", "%s-%s has length %s, making %s", LABEL_OF(asking, from),
             LABEL_OF(asking, to), ROUNDED(weight), ROUNDED(total));
    }
    return WEIR_OK;
}

static weir_status explain(const struct asking *asking)
{
    const struct answer *answer = asking->answer;
    const id_list *path = listed_vertices(asking->query, answer);

    if (!path->count) {
        tell(asking->observer, "path", "no path joins them");
        return WEIR_OK;
    }
    if (ignores_weights(asking)) return tell_chain(asking, "path", path, " has the fewest edges");
    if (!asking->summary)
        return tell_chain(asking, "path", path, ", found by reading the stream again");

    TRY(tell_hops(asking, path));
    if (answer->low < answer->value)
        tell(asking->observer, "bound",
             "a dropped edge may be a shortcut, but with %s the truth is at least %s",
             answer->terms, ROUNDED(answer->low));
    return WEIR_OK;
}

static void say(const struct answer *answer, struct text *out)
{
    if (answer_field(answer, "distance"))
        say_value(answer, out);
    else if (answer_field(answer, "reachable"))
        text_printf(out, "unreachable");
    else
        text_printf(out, "no path yet, and none is shorter than %s", ROUNDED(answer->low));
}

const struct query dist_query = {
    .name = "dist",
    .usage = "U V",
    .help = "Find the distance and a path, with weights as lengths.",
    .example = "feed samples/karate.txt; dist 1 34; dist 1 34 using=pass",
    .fewest = 2,
    .most = 2,
    .options = options,
    .fields = "reachable distance | path[] path_size",
    .value = "distance",
    .noun = "distance",
    .list = { "path", "path_size", "path", " - " },
    .slack = slack_of_distances,
    .starts = &spanner_algorithm,
    .starts_after_deletions = &exact_algorithm,
    .is_unusual = counts_hops,
    .need = NEED_ALL,
    .from_summary = from_summary,
    .by_passes = from_edges,
    .explain = explain,
    .say = say,
};
