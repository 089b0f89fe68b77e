/* `cut V...`: the weight of the edges that leave these vertices. */
#include "graph/exact_sum.h"
#include "query/solving.h"
#include "query/working.h"

static double slack(const struct asking *asking, const struct promise *promise)
{
    (void)asking;
    return promise->cuts ? 1 + promise->cut_error : 0;
}

static weir_status give(const struct asking *asking, double value)
{
    TRY(answer_cut(asking, value));
    answer_mark(asking->answer, MARK_CUT, "the last cut", &asking->question.vertices, NULL);
    return send_crossing_rows(asking, &asking->question.vertices);
}

static bool is_one_vertex(const id_list *side)
{
    EACH (vertex, side)
        if (*vertex != side->at[0]) return false;
    return true;
}

/* Deletions simply count against the sum, so one pass does, with no netting. The sum is exact, as
 * heavy edges may come and go around light ones. */
struct crossing {
    const bool *inside;
    struct exact_sum weight;
    int64_t edges;
};

static weir_status add_crossing(void *context, const struct edge *updates, size_t count)
{
    struct crossing *crossing = context;

    for (const struct edge *update = updates; update < updates + count; update++) {
        if (crossing->inside[update->u] == crossing->inside[update->v]) continue;
        sum_add(&crossing->weight, update->weight);
        crossing->edges += is_deletion(*update) ? -1 : 1;
    }
    return WEIR_OK;
}

static weir_status from_summary(struct asking *asking)
{
    if (asking->promise.degrees && is_one_vertex(&asking->question.vertices)) {
        TRY(give(asking, summary_degree(asking->summary, asked_vertex(asking, 0))));
        answer_is_exact(asking->answer);
        return WEIR_OK;
    }

    OWNED(source_free) struct edge_source source = { 0 };
    SCOPED(bool *, inside);
    TRY(view_source(asking->summary, NEED_ALL, &source));
    TRY(flags_of(asking->env, &asking->question.vertices, asking->summary->vertices, &inside));

    struct crossing crossing = { .inside = inside };
    TRY(source_read(&source, add_crossing, &crossing));
    return give(asking, sum_value(&crossing.weight));
}

static weir_status by_passes(struct asking *asking)
{
    struct session *session = asking->session;
    SCOPED(bool *, inside);
    TRY(flags_of(asking->env, &asking->question.vertices, session->cursor.vertices, &inside));

    struct crossing crossing = { .inside = inside };
    session->passes += session->cursor.position > 0;
    TRY(tape_read(&session->tape, 0, session->cursor.position, add_crossing, &crossing));

    const double weight = sum_value(&crossing.weight);
    if (crossing.edges < 0 || weight < 0 || (!crossing.edges && weight > 0))
        return fail(
            asking->env,
            "the stream deletes more edges of this cut than it inserts; `verify` names one");
    return give(asking, weight);
}

static weir_status explain(const struct asking *asking)
{
    return tell_cut(asking, &asking->question.vertices);
}

const struct query cut_query = {
    .name = "cut",
    .usage = "V...",
    .help = "Weigh the edges that leave these vertices. The table lists them.",
    .example = "feed samples/karate.txt; cut 1 2 3",
    .fewest = 1,
    .most = ANY_NUMBER,
    .fields = "value |",
    .value = "value",
    .noun = "cut",
    .columns = EDGE_COLUMNS,
    .plot = { PLOT_TALLY, .x = "weight", .counted = "edges" },
    .slack = slack,
    .need = NEED_ALL,
    .from_summary = from_summary,
    .by_passes = by_passes,
    .trusts_deletions = true,
    .explain = explain,
    .say = say_value,
};
