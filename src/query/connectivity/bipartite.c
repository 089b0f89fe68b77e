/* `bipartite`: two colours do exactly when there is no cycle of odd length. */
#include "query/solving.h"
#include "query/working.h"

static double slack(const struct asking *asking, const struct promise *promise)
{
    (void)asking;
    return promise->parity;
}

static weir_status excuse(const struct asking *asking)
{
    if (options_find(asking->summary->options.known, asking->query->raises) < 0) return WEIR_OK;
    return fail(asking->env, "%s has no double cover; `run %s bipartite=on`, or leave using= out",
                asking->summary_name, asking->summary->algorithm->name);
}

static weir_status solve(struct asking *asking)
{
    const id_list *cycle;
    TRY(view_odd_cycle(asking->summary, &cycle));

    answer_exactly(asking->answer, !cycle->count);
    answer_flag(asking->answer, "bipartite", !cycle->count);
    answer_mark(asking->answer, MARK_CYCLE, "the odd cycle", cycle, NULL);
    if (cycle->count) answer_list(asking, cycle);
    return WEIR_OK;
}

static weir_status explain(const struct asking *asking)
{
    const id_list *cycle = listed_vertices(asking->query, asking->answer);
    if (cycle->count)
        return tell_chain(asking, "cycle", cycle,
                          " closes a cycle of odd length, so two colours cannot do");

    tell(asking->observer, "colours",
         "colouring each tree by depth leaves no edge between equal colours");
    return WEIR_OK;
}

static void say(const struct answer *answer, struct text *out)
{
    text_printf(out, answer->value != 0 ? "bipartite" : "not bipartite");
}

const struct query bipartite_query = {
    .name = "bipartite",
    .usage = "",
    .help = "Say whether two colours do, or show an odd cycle.",
    .example = "gen petersen; bipartite",
    .fields = "bipartite | odd_cycle[] cycle_size",
    .value = "bipartite",
    .list = { "odd_cycle", "cycle_size", "odd cycle", " - " },
    .slack = slack,
    .excuse = excuse,
    .starts = &forest_algorithm,
    .starts_after_deletions = &sketch_algorithm,
    .exactly = &forest_algorithm,
    .raises = "bipartite",
    .need = NEED_PARITY,
    .from_summary = solve,
    .explain = explain,
    .say = say,
};
