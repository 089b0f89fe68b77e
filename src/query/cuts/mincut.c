/* `mincut [S T]`: the lightest cut of all, or the lightest that parts S from T. */
#include "query/solving.h"
#include "query/working.h"

static weir_status check(const struct asking *asking)
{
    const size_t count = asking->question.vertices.count;
    const uint32_t vertices = asking->session->cursor.vertices;

    if (count == 1) return fail(asking->env, "mincut does not take 1 argument; see `help mincut`");
    if (count && asked_vertex(asking, 0) == asked_vertex(asking, 1))
        return fail(asking->env, "mincut needs two different vertices");
    if (vertices < 2)
        return fail(asking->env,
                    "there is no cut: the graph has %s, and a cut needs two; add some edges",
                    vertices ? "one vertex" : "no vertices");
    return WEIR_OK;
}

/* A summary that keeps small cuts whole will do, if edges are all that weigh and the cut is small.
 */
static double slack(const struct asking *asking, const struct promise *promise)
{
    if (promise->cuts) return 1 + promise->cut_error;
    return promise->small_cuts && !asking->session->cursor.weighted;
}

static weir_status excuse(const struct asking *asking)
{
    const uint32_t k = asking->promise.small_cuts;
    if (!k) return WEIR_OK;

    if (asking->session->cursor.weighted)
        return fail(asking->env,
                    "%s counts edges, and this graph has weights; ask `kconnected`, or leave "
                    "using= out",
                    asking->summary_name);
    return fail(
        asking->env,
        "%s can tell only that the cut has %u edge%s or more; raise its k=, or leave using= "
        "out",
        asking->summary_name, k, PLURAL(k));
}

static weir_status give(const struct asking *asking, const struct cut *cut)
{
    TRY(answer_cut(asking, cut->value));
    answer_list(asking, &cut->side);
    answer_mark(asking->answer, MARK_CUT, "the last cut", &cut->side, NULL);
    return send_crossing_rows(asking, &cut->side);
}

static weir_status from_summary(struct asking *asking)
{
    OWNED(cut_free) struct cut between = { 0 };
    const struct cut *cut = &between;
    const struct graph *graph;

    TRY(view_graph(asking->summary, NEED_ALL, &graph));
    if (asking->question.vertices.count)
        TRY(minimum_cut_between(asking->env, graph, asked_vertex(asking, 0),
                                asked_vertex(asking, 1), &between));
    else
        TRY(view_minimum_cut(asking->summary, false, &cut));

    if (!asking->promise.cuts && cut->value >= asking->promise.small_cuts) return CANNOT_TELL;
    return give(asking, cut);
}

static weir_status explain(const struct asking *asking)
{
    return tell_cut(asking, listed_vertices(asking->query, asking->answer));
}

static void say(const struct answer *answer, struct text *out)
{
    text_printf(out, "minimum cut ");
    say_value(answer, out);
}

const struct query mincut_query = {
    .name = "mincut",
    .usage = "[S T]",
    .help =
        "Find the lightest cut, or the lightest between S and T. `side` is the smaller side, or "
        "that of S. The table lists the edges that cross.",
    .example = "feed samples/karate.txt; mincut; mincut 1 34",
    .most = 2,
    .check = check,
    .fields = "value | side[] side_size",
    .value = "value",
    .noun = "minimum",
    .list = { "side", "side_size", "side", ", " },
    .columns = EDGE_COLUMNS,
    .plot = { PLOT_TALLY, .x = "weight", .counted = "edges" },
    .slack = slack,
    .excuse = excuse,
    .starts = &sparsifier_algorithm,
    .starts_after_deletions = &exact_algorithm,
    .need = NEED_ALL,
    .from_summary = from_summary,
    .explain = explain,
    .say = say,
};
