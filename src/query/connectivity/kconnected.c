/* `kconnected K`: whether every cut has K edges or more. A summary that keeps every smaller cut
 * whole has such a cut exactly when the graph does. */
#include "query/solving.h"
#include "query/working.h"

static double slack(const struct asking *asking, const struct promise *promise)
{
    return MAX(promise->small_cuts, promise->components) >= asking->question.number;
}

static weir_status excuse(const struct asking *asking)
{
    if (!asking->promise.small_cuts) return WEIR_OK;
    return fail(asking->env, "%s can tell only up to K=%u; `run %s k=%u`, or leave using= out",
                asking->summary_name, asking->promise.small_cuts, asking->summary->algorithm->name,
                asking->question.number);
}

/* `side` is NULL if every cut has enough edges. */
static void give(const struct asking *asking, const id_list *side, double edges)
{
    struct answer *answer = asking->answer;

    answer_exactly(answer, !side);
    answer_number(answer, "k", asking->question.number);
    answer_flag(answer, "holds", !side);
    answer_mark(answer, MARK_CUT, "the last cut", side, NULL);
    if (!side) return;

    answer_number(answer, "value", edges);
    answer_list(asking, side);
}

static weir_status give_smallest_component(const struct asking *asking,
                                           const struct union_find *sets)
{
    SCOPED_VEC(id_list, side);
    uint32_t smallest = sets_peek(sets, 0);

    for (uint32_t x = 0; x < sets->link.count; x++) {
        const uint32_t root = sets_peek(sets, x);
        if (sets_size(sets, root) < sets_size(sets, smallest)) smallest = root;
    }

    TRY(list_set(asking->env, sets, smallest, &side));
    give(asking, &side, 0);
    return WEIR_OK;
}

static weir_status solve(struct asking *asking)
{
    const uint32_t k = asking->question.number;
    const struct union_find *sets;
    const struct cut *cut = NULL;

    TRY(view_sets(asking->summary, &sets));
    if (sets->sets > 1) return give_smallest_component(asking, sets);

    if (k > 1 && sets->link.count > 1) TRY(view_minimum_cut(asking->summary, true, &cut));
    if (cut && cut->value < k)
        give(asking, &cut->side, cut->value);
    else
        give(asking, NULL, 0);
    return WEIR_OK;
}

static weir_status explain(const struct asking *asking)
{
    const id_list *side = listed_vertices(asking->query, asking->answer);
    if (side->count) return tell_cut(asking, side);

    tell(asking->observer, "cut",
         "no cut of the edges that %s holds is that small, and it keeps every small cut whole",
         asking->summary_name);
    return WEIR_OK;
}

static void say(const struct answer *answer, struct text *out)
{
    const double edges = answer_number_at(answer, "value");
    const bool holds = answer->value != 0;

    text_printf(out, "%s%s-edge-connected", holds ? "" : "not ",
                COUNT(answer_number_at(answer, "k")));
    if (!holds) text_printf(out, ": a cut has %s edge%s", COUNT(edges), PLURAL(edges));
}

const struct query kconnected_query = {
    .name = "kconnected",
    .usage = "K",
    .help =
        "Say whether every cut has K edges or more. If not, show one that has fewer. Weights do "
        "not count.",
    .example = "gen petersen; kconnected 3; kconnected 4",
    .takes = TAKES_COUNT,
    .fewest = 1,
    .most = 1,
    .largest_count = 1000000000,
    .fields = "holds value | k side[] side_size",
    .value = "holds",
    .list = { "side", "side_size", "side", ", " },
    .slack = slack,
    .excuse = excuse,
    .starts = &kforest_algorithm,
    .starts_after_deletions = &sketch_algorithm,
    .exactly = &kforest_algorithm,
    .raises = "k",
    .need = NEED_ALL,
    .from_summary = solve,
    .explain = explain,
    .say = say,
};
