/* `mst`: the lightest forest that spans every component, or the heaviest. */
#include "passes/forests.h"
#include "query/solving.h"

enum { MAXIMUM };

static const struct option options[] = {
    [MAXIMUM] = { "maximum", OPTION_SWITCH, "off", "find the heaviest forest instead" },
    { 0 },
};

static bool wants_heaviest(const struct question *question)
{
    return option_on(question->options, MAXIMUM);
}

static double slack(const struct asking *asking, const struct promise *promise)
{
    return wants_heaviest(&asking->question) ? promise->whole : promise->tree_factor;
}

static weir_status give(const struct asking *asking, const edge_list *forest)
{
    struct answer *answer = asking->answer;
    const double weight = edges_weight(forest);
    if (isinf(weight))
        return fail(asking->env, "the answer is too large for a number; scale the weights down");

    answer_exactly(answer, weight);
    answer_number(answer, "weight", weight);
    answer_number(answer, "trees", (double)(asking->session->cursor.vertices - forest->count));
    answer_mark(answer, MARK_SUBGRAPH, "the spanning forest", NULL, forest);
    return answer_edge_rows(answer, forest->at, forest->count);
}

/* Each drop in the count of components is a tree edge of that weight. */
static void tell_weights(const struct asking *asking, const edge_list *forest)
{
    const uint32_t n = asking->session->cursor.vertices;
    tell(asking->observer, "table", "with no edges, K = %s components", COUNT(n));

    for (size_t from = 0, to = 0; from < forest->count && !asking->observer->sated; from = to) {
        const double weight = forest->at[from].weight;
        while (to < forest->count && forest->at[to].weight == weight) to++;

        tell(asking->observer, "table",
             "%s to weight %s, K = %s: the forest has %s edge%s of this weight, adding %s",
             wants_heaviest(&asking->question) ? "down" : "up", ROUNDED(weight), COUNT(n - to),
             COUNT(to - from), PLURAL(to - from), ROUNDED((double)(to - from) * weight));
    }
}

/* Nobody keeps this forest, so its working is told at once. */
static weir_status from_edges(struct asking *asking)
{
    OWNED(source_free) struct edge_source source = { 0 };
    TRY(open_edges(asking, &source));
    if (asking->refinement) follow_bounds(asking, &source);

    SCOPED_VEC(edge_list, forest);
    TRY(spanning_forest(&source, wants_heaviest(&asking->question), &forest));
    if (asking->observer) tell_weights(asking, &forest);
    return give(asking, &forest);
}

static weir_status from_summary(struct asking *asking)
{
    if (wants_heaviest(&asking->question)) return from_edges(asking);

    if (asking->answer->rows && asking->promise.weightless && asking->session->cursor.weighted)
        warn(asking->env, "%s rounds the weights of its edges; using=pass gives the true ones",
             asking->summary_name);

    const edge_list *forest;
    TRY(view_lightest_forest(asking->summary, &forest));
    TRY(give(asking, forest));
    widen_downwards(asking, asking->promise.tree_factor);
    return WEIR_OK;
}

static weir_status explain(const struct asking *asking)
{
    if (!asking->summary || wants_heaviest(&asking->question)) return WEIR_OK;

    const edge_list *forest;
    TRY(view_lightest_forest(asking->summary, &forest));
    tell_weights(asking, forest);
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
    .help =
        "Weigh the minimum spanning forest. The table lists its edges, lightest first, or for the "
        "maximum heaviest first.",
    .example = "feed samples/rail.csv; mst rows=all; mst maximum=on",
    .options = options,
    .fields = "weight trees |",
    .value = "weight",
    .noun = "weight",
    .columns = EDGE_COLUMNS,
    .plot = { PLOT_TALLY, .x = "weight", .counted = "edges" },
    .slack = slack,
    .starts = &msf_algorithm,
    .starts_after_deletions = &mstsketch_algorithm,
    .exactly = &msf_algorithm,
    .is_unusual = wants_heaviest,
    .need = NEED_ALL,
    .from_summary = from_summary,
    .by_passes = from_edges,
    .explain = explain,
    .say = say,
};
