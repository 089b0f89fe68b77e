/* `sample [N]`: edges drawn at random. */
#include "query/solving.h"

static double slack(const struct asking *asking, const struct promise *promise)
{
    return promise->samples >= asking->question.number;
}

static weir_status excuse(const struct asking *asking)
{
    const uint32_t draws = asking->question.number;
    if (!asking->promise.samples) return WEIR_OK;

    return fail(
        asking->env,
        "%s has too few copies for %u independent draws; `run l0 copies=%u`, or leave using= "
        "out",
        asking->summary_name, draws, draws);
}

static weir_status solve(struct asking *asking)
{
    struct answer *answer = asking->answer;
    SCOPED_VEC(edge_list, edges);

    TRY(summary_sample(asking->summary, asking->question.number, asking->session->cursor.position,
                       &edges));

    answer_exactly(answer, (double)edges.count);
    answer_flag(answer, "empty", !edges.count);
    answer_number(answer, "count", (double)edges.count);
    answer_edges(answer, "edges", &edges);
    return WEIR_OK;
}

static weir_status explain(const struct asking *asking)
{
    return summary_explain_sample(asking->summary, asking->question.number, asking->observer);
}

static void say(const struct answer *answer, struct text *out)
{
    if (answer->value == 0)
        text_printf(out, "empty: there is no edge to draw");
    else
        text_printf(out, "%s uniform draw%s", COUNT(answer->value), PLURAL(answer->value));
}

const struct query sample_query = {
    .name = "sample",
    .usage = "[N]",
    .help =
        "Draw N edges at random. The draws are independent, and uniform over the distinct edges "
        "present. Asking again gives the same draws. An empty graph gives none, and a sampler "
        "that fails is an error.",
    .example = "gen gnm churn=100; sample 3",
    .takes = TAKES_COUNT,
    .most = 1,
    .largest_count = 100000,
    .fields = "empty count edges[] |",
    .value = "count",
    .lists_edges = true,
    .slack = slack,
    .excuse = excuse,
    .starts = &l0_algorithm,
    .starts_after_deletions = &l0_algorithm,
    .raises = "copies",
    .from_summary = solve,
    .explain = explain,
    .say = say,
};
