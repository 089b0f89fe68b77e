/* `mst`: the lightest forest that spans every component. */
#include "query/solving.h"

static double slack(const struct asking *asking, const struct promise *promise)
{
    (void)asking;
    return promise->tree_factor;
}

static weir_status from_summary(struct asking *asking)
{
    struct answer *answer = asking->answer;
    const edge_list *forest;
    TRY(view_lightest_forest(asking->summary, &forest));

    const double weight = edges_weight(forest);
    if (isinf(weight))
        return fail(asking->env, "the answer is too large for a number; scale the weights down");

    answer_exactly(answer, weight);
    widen_downwards(asking, asking->promise.tree_factor);
    answer_number(answer, "weight", weight);
    answer_number(answer, "trees", (double)(asking->session->cursor.vertices - forest->count));
    answer_mark(answer, MARK_SUBGRAPH, "the spanning forest", NULL, forest);

    if (answer->rows && asking->promise.weightless && asking->session->cursor.weighted)
        warn(asking->env, "%s rounds the weights of its edges; using=pass gives the true ones",
             asking->summary_name);
    return answer_edge_rows(answer, forest->at, forest->count);
}

/* Each drop in the count of components is a tree edge of that weight. */
static weir_status explain(const struct asking *asking)
{
    const uint32_t n = asking->session->cursor.vertices;
    const edge_list *forest;

    TRY(view_lightest_forest(asking->summary, &forest));
    tell(asking->observer, "table", "with no edges, K = %s components", COUNT(n));

    for (size_t from = 0, to = 0; from < forest->count && !asking->observer->sated; from = to) {
        const double weight = forest->at[from].weight;
        while (to < forest->count && forest->at[to].weight == weight) to++;

        tell(asking->observer, "table",
             "up to weight %s, K = %s: the forest has %s edge%s of this weight, adding %s",
             ROUNDED(weight), COUNT(n - to), COUNT(to - from), PLURAL(to - from),
             ROUNDED((double)(to - from) * weight));
    }
    return WEIR_OK;
}

static void say(const struct answer *answer, struct text *out)
{
    const double trees = answer_number_at(answer, "trees");

    text_printf(out, "%s tree%s of weight ", COUNT(trees), PLURAL(trees));
    say_value(answer, out);
}

const struct query mst_query = {
    .name = "mst",
    .usage = "",
    .help = "Weigh the minimum spanning forest. The table lists its edges, lightest first.",
    .example = "feed samples/rail.csv; mst rows=all",
    .fields = "weight trees |",
    .value = "weight",
    .noun = "weight",
    .columns = EDGE_COLUMNS,
    .plot = { PLOT_TALLY, .x = "weight", .counted = "edges" },
    .slack = slack,
    .starts = &msf_algorithm,
    .starts_after_deletions = &mstsketch_algorithm,
    .exactly = &msf_algorithm,
    .need = NEED_ALL,
    .from_summary = from_summary,
    .explain = explain,
    .say = say,
};
