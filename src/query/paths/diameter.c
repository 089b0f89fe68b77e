/* `diameter`: the longest distance between two vertices that a path joins. */
#include "passes/paths/diameter.h"

#include <stdio.h>

#include "query/solving.h"

enum { HOPS, SEARCHES };

/* For a graph of more edges than this, a path to draw is not worth another search. */
enum { MOST_MARKED = 10000 };

static const struct option options[] = {
    [HOPS] = HOPS_OPTION,
    [SEARCHES] = { "searches", OPTION_WHOLE, NULL, "stop after so many, with the bounds so far",
                   NULL, 1, 1e9 },
    { 0 },
};

static void tell_step(void *listener, const struct diameter *so_far, uint32_t root, size_t roots,
                      uint32_t candidates)
{
    const struct asking *asking = listener;
    char others[NUMBER_SIZE + 16] = "";
    if (roots > 1) snprintf(others, sizeof others, " and %s more", COUNT(roots - 1));

    if (so_far->low == so_far->high)
        tell(asking->observer, "search", "from %s%s: no two vertices can be more than %s apart",
             LABEL_OF(asking, root), others, ROUNDED(so_far->low));
    else
        tell(asking->observer, "search",
             "from %s%s: the diameter is %s to %s, and %s %s could still end a longer path",
             LABEL_OF(asking, root), others, ROUNDED(so_far->low), ROUNDED(so_far->high),
             COUNT(candidates), VERTEX_NOUN(candidates));
}

static weir_status solve(struct asking *asking)
{
    struct answer *answer = asking->answer;
    OWNED(source_free) struct edge_source source = { 0 };
    TRY(open_edges(asking, &source));

    /* `refine` is to finish what searches= cut short. */
    const double limit = asking->refinement ? 0 : asking->question.options->value[SEARCHES].number;
    OWNED(diameter_free)
    struct diameter found = { .most_searches = (uint64_t)limit,
                              .wants_path = source.edges <= MOST_MARKED,
                              .after_step = asking->observer ? tell_step : NULL,
                              .listener = asking };
    if (asking->refinement) follow_bounds(asking, &source);
    TRY(find_diameter(&source, &found));

    const id_list ends = { found.ends, found.ends[0] == NO_VERTEX ? 0 : 2, 2 };
    answer_exactly(answer, found.low);
    answer_number(answer, "value", found.low);
    answer_vertices(answer, "ends", &ends);
    answer_number(answer, "searches", (double)found.searches);
    answer_mark(answer, MARK_PATH, "a longest shortest path", &found.path, NULL);

    /* A summary's distances are too long, if anything. */
    if (asking->summary) widen_downwards(asking, asking->promise.stretch);
    if (found.low < found.high) answer->guarantee = MAX(answer->guarantee, WEIR_BOUNDED);
    answer->high = found.high;
    return WEIR_OK;
}

static void say(const struct answer *answer, struct text *out)
{
    const struct field *ends = answer_field(answer, "ends");

    text_printf(out, "diameter %s", answer->value < answer->high ? "at least " : "");
    say_value(answer, out);
    if (ends && ends->vertices.count == 2)
        text_printf(out, ", from %s to %s", LABEL(answer->names, ends->vertices.at[0]),
                    LABEL(answer->names, ends->vertices.at[1]));
}

const struct query diameter_query = {
    .name = "diameter",
    .usage = "",
    .help = "Find the longest finite distance, and two vertices that far apart. Most graphs need a "
            "few searches. One that looks alike from every vertex can need one for each, and "
            "searches= then stops it with bounds.",
    .example = "feed samples/rail.csv; diameter; diameter hops=on",
    .options = options,
    .fields = "value | ends[] searches",
    .value = "value",
    .noun = "diameter",
    .slack = slack_of_distances,
    .exact_only = true,
    .is_unusual = counts_hops,
    .need = NEED_ALL,
    .from_summary = solve,
    .by_passes = solve,
    .say = say,
};
