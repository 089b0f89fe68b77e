/* `strength U V`: how well knit the best vertex set around an edge is. */
#include "graph/strength.h"

#include "query/solving.h"
#include "query/working.h"

static weir_status check(const struct asking *asking)
{
    if (asked_vertex(asking, 0) != asked_vertex(asking, 1)) return WEIR_OK;
    return fail(asking->env, "strength needs two different vertices");
}

static bool are_adjacent(const struct graph *graph, uint32_t u, uint32_t v)
{
    const struct neighbours *list = &graph->of.at[u];

    for (uint32_t i = 0; i < list->count; i++)
        if (list->to[i] == v) return true;
    return false;
}

static weir_status solve(struct asking *asking)
{
    const uint32_t u = asked_vertex(asking, 0), v = asked_vertex(asking, 1);
    const struct graph *graph;
    double strength;

    TRY(view_graph(asking->summary, NEED_ALL, &graph));
    if (!are_adjacent(graph, u, v))
        return fail(asking->env,
                    "there is no edge %s-%s, and only an edge has a strength; `mincut` with both "
                    "vertices gives their connectivity",
                    LABEL_OF(asking, u), LABEL_OF(asking, v));

    TRY(exact_strength(asking->env, graph, u, v, &strength));
    answer_exactly(asking->answer, strength);
    answer_number(asking->answer, "strength", strength);
    return WEIR_OK;
}

static weir_status explain(const struct asking *asking)
{
    OWNED(sets_free) struct union_find strong = { 0 };
    SCOPED_VEC(id_list, members);
    const struct graph *graph;

    if (asking->answer->value == 0) return WEIR_OK;

    TRY(view_graph(asking->summary, NEED_ALL, &graph));
    TRY(strong_components(asking->env, graph, asking->answer->value * (1 - 1e-12), &strong));
    TRY(list_set(asking->env, &strong, asked_vertex(asking, 0), &members));
    return tell_set(asking, "set", &members,
                    " holds the edge and has no lighter cut inside; every set that holds it has a "
                    "cut this light");
}

static void say(const struct answer *answer, struct text *out)
{
    text_printf(out, "strength ");
    say_value(answer, out);
}

const struct query strength_query = {
    .name = "strength",
    .usage = "U V",
    .help = "Find the exact strength of an edge. That is the largest k for which some vertex set "
            "holds the edge and has no cut below k.",
    .example = "gen barbell n=10; strength 1 2; strength 5 6",
    .fewest = 2,
    .most = 2,
    .check = check,
    .fields = "strength |",
    .value = "strength",
    .noun = "strength",
    .starts = &exact_algorithm,
    .starts_after_deletions = &exact_algorithm,
    .need = NEED_ALL,
    .from_summary = solve,
    .explain = explain,
    .say = say,
};
