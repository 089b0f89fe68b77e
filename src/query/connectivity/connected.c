/* `connected U V`: whether a path joins them. */
#include "query/solving.h"
#include "query/working.h"

static weir_status solve(struct asking *asking)
{
    const struct union_find *sets;
    TRY(view_sets(asking->summary, &sets));

    const uint32_t u = asked_vertex(asking, 0), v = asked_vertex(asking, 1);
    const bool connected = sets_peek(sets, u) == sets_peek(sets, v);

    answer_exactly(asking->answer, connected);
    answer_flag(asking->answer, "connected", connected);
    return WEIR_OK;
}

static weir_status explain(const struct asking *asking)
{
    SCOPED_VEC(id_list, path);
    const struct graph *graph;
    double length;

    if (asking->answer->value == 0) return tell_components(asking);

    TRY(view_graph(asking->summary, NEED_COMPONENTS, &graph));
    TRY(search_path(&asking->session->search, graph, asked_vertex(asking, 0),
                    asked_vertex(asking, 1), &length, &path));
    return tell_chain(asking, "path", &path, " joins them");
}

static void say(const struct answer *answer, struct text *out)
{
    text_printf(out, answer->value != 0 ? "connected" : "not connected");
}

const struct query connected_query = {
    .name = "connected",
    .usage = "U V",
    .help = "Say whether a path joins two vertices.",
    .example = "add a b; add c d; connected a d",
    .fewest = 2,
    .most = 2,
    .fields = "connected |",
    .value = "connected",
    .slack = slack_of_components,
    .starts = &forest_algorithm,
    .starts_after_deletions = &sketch_algorithm,
    .exactly = &forest_algorithm,
    .need = NEED_COMPONENTS,
    .from_summary = solve,
    .explain = explain,
    .say = say,
};
