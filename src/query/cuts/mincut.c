/* `mincut [S T]`: the lightest cut of all, or the lightest that parts S from T. */
#include <stdio.h>

#include "passes/cuts/cuts.h"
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
    struct answer *answer = asking->answer;
    TRY(answer_cut(asking, cut->value));
    answer_list(asking, &cut->side);
    answer_mark(answer, MARK_CUT, "the last cut", &cut->side, NULL);

    if (cut->value == 0 && answer->guarantee == WEIR_EXACT && !asking->question.vertices.count)
        snprintf(answer->note, sizeof answer->note,
                 "the graph is in pieces%s; `select NAME giant=on` keeps the largest component",
                 asking->session->cursor.weighted ? ", or only edges of weight 0 join them" : "");
    return send_crossing_rows(asking, &cut->side);
}

/* The vertex of least true degree, among those that make a cut of the kind asked for. */
static uint32_t lightest_vertex(const struct asking *asking)
{
    const struct summary *summary = asking->summary;
    const id_list *ends = &asking->question.vertices;
    uint32_t lightest = ends->count ? ends->at[0] : 0;

    for (uint32_t i = 1; i < (ends->count ? ends->count : summary->vertices); i++) {
        const uint32_t x = ends->count ? ends->at[i] : i;
        if (summary_degree(summary, x) < summary_degree(summary, lightest)) lightest = x;
    }
    return lightest;
}

/* A true degree is a true cut. It caps the estimate, and replaces any that is of a single vertex.
 */
static weir_status give_within_degrees(const struct asking *asking, const struct cut *estimate)
{
    struct answer *answer = asking->answer;
    const uint32_t vertices = asking->summary->vertices;
    const uint32_t lightest = lightest_vertex(asking);
    const double degree = summary_degree(asking->summary, lightest);

    const bool of_one = estimate->side.count == 1 || estimate->side.count == vertices - 1;
    if (!of_one && estimate->value < degree) {
        TRY(give(asking, estimate));
        answer->high = fmin(answer->high, degree);
        return WEIR_OK;
    }

    OWNED(cut_free) struct cut cut = { .value = degree };
    const bool is_t = asking->question.vertices.count && lightest == asked_vertex(asking, 1);
    for (uint32_t x = 0; x < vertices; x++)
        if ((x == lightest) != is_t) TRY(VEC_PUSH(asking->env, &cut.side, x));

    TRY(give(asking, &cut));
    answer->low = fmin(estimate->value / (1 + asking->promise.cut_error), degree);
    answer->high = degree;
    return WEIR_OK;
}

static weir_status from_summary(struct asking *asking)
{
    const struct promise *promise = &asking->promise;
    OWNED(cut_free) struct cut between = { 0 };
    const struct cut *cut = &between;
    const struct graph *graph;

    TRY(view_graph(asking->summary, NEED_ALL, &graph));
    if (asking->question.vertices.count)
        TRY(minimum_cut_between(asking->env, graph, asked_vertex(asking, 0),
                                asked_vertex(asking, 1), &between));
    else
        TRY(view_minimum_cut(asking->summary, false, &cut));

    if (!promise->cuts && cut->value >= promise->small_cuts) return CANNOT_TELL;
    if (promise->degrees && promise->cut_error > 0 && cut->value > 0)
        return give_within_degrees(asking, cut);
    return give(asking, cut);
}

static weir_status by_passes(struct asking *asking)
{
    OWNED(source_free) struct edge_source source = { 0 };
    TRY(open_edges(asking, &source));
    follow_bounds(asking, &source);

    OWNED(cut_free) struct cut cut = { 0 };
    const id_list *ends = &asking->question.vertices;
    const id_list *suggested = asking->refinement ? &asking->refinement->side : NULL;
    TRY(lightest_cut(&source, ends->count ? ends->at : NULL, suggested, &cut));
    source_free(&source);

    TRY(give(asking, &cut));
    answer_bounds(asking->answer, &source.bounds);
    return WEIR_OK;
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
    .by_passes = by_passes,
    .explain = explain,
    .say = say,
};
