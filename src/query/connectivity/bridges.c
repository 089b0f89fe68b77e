/* `bridges`: the edges whose loss would split a component. */
#include "passes/forests.h"
#include "query/solving.h"

/* A summary that keeps every cut of one or two edges has the graph's bridges. */
static double slack(const struct asking *asking, const struct promise *promise)
{
    const bool has_weights = !promise->weightless || !asking->session->cursor.weighted;
    return promise->whole || (promise->small_cuts >= 2 && has_weights);
}

static void tell_working(const struct asking *asking, const struct bridges *found)
{
    tell(asking->observer, "forest", "a spanning forest has %s edge%s, and every bridge is one",
         COUNT(found->in_forest[0]), PLURAL(found->in_forest[0]));
    tell(asking->observer, "forest",
         "a second forest, of the other edges, has %s; the cycles that they close rule out %s",
         COUNT(found->in_forest[1]), COUNT(found->in_forest[0] - found->edges.count));

    for (size_t i = 0; i < found->edges.count && !asking->observer->sated; i++) {
        const struct edge edge = found->edges.at[i];
        const double separates = found->separates.at[i];
        tell(asking->observer, "bridge", "%s-%s is on no cycle, and cuts off %s %s",
             LABEL_OF(asking, edge.u), LABEL_OF(asking, edge.v), COUNT(separates),
             VERTEX_NOUN(separates));
    }
}

static weir_status solve(struct asking *asking)
{
    struct answer *answer = asking->answer;
    OWNED(source_free) struct edge_source source = { 0 };
    OWNED(bridges_free) struct bridges found = { 0 };
    TRY(open_edges(asking, &source));
    TRY(find_bridges(&source, &found));

    answer_exactly(answer, (double)found.edges.count);
    answer_number(answer, "count", (double)found.edges.count);
    answer_mark(answer, MARK_SUBGRAPH, "the bridges", NULL, &found.edges);
    if (asking->observer) tell_working(asking, &found);

    for (size_t i = 0; i < found.edges.count; i++) {
        const struct edge edge = found.edges.at[i];
        TRY(ANSWER_ROW(answer, VERTEX_CELL(edge.u), VERTEX_CELL(edge.v), NUMBER_CELL(edge.weight),
                       NUMBER_CELL(found.separates.at[i])));
    }
    return WEIR_OK;
}

static void say(const struct answer *answer, struct text *out)
{
    text_printf(out, "%s bridge%s", COUNT(answer->value), PLURAL(answer->value));
}

const struct query bridges_query = {
    .name = "bridges",
    .usage = "",
    .help = "List the edges whose loss would split a component. `separates` counts the vertices on "
            "the smaller side, and the largest comes first. A parallel edge is no bridge.",
    .example = "gen barbell n=10; add 1 x; bridges",
    .fields = "count |",
    .value = "count",
    .columns = EDGE_COLUMNS " separates",
    .rows_unasked = true,
    .plot = { PLOT_TALLY, .x = "separates", .counted = "bridges" },
    .slack = slack,
    .exact_only = true,
    .need = NEED_ALL,
    .from_summary = solve,
    .by_passes = solve,
    .say = say,
};
