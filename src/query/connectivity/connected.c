/* `connected U V`: whether a path joins them. */
#include "query/connectivity/partition.h"
#include "query/solving.h"
#include "query/working.h"

static weir_status solve(struct asking *asking)
{
    struct partition partition;
    TRY(partition_of(asking, &partition));

    const uint32_t u = asked_vertex(asking, 0), v = asked_vertex(asking, 1);
    const bool connected = sets_peek(partition.sets, u) == sets_peek(partition.sets, v);

    answer_exactly(asking->answer, connected);
    answer_flag(asking->answer, "connected", connected);
    return WEIR_OK;
}

static weir_status explain(const struct asking *asking)
{
    SCOPED_VEC(id_list, path);
    OWNED(graph_free) struct graph window = { 0 };
    const struct graph *graph = &window;
    struct partition partition;
    double length;

    if (asking->answer->value == 0) return tell_components(asking);

    TRY(partition_of(asking, &partition));
    if (partition.touched)
        TRY(graph_build(asking->env, &window, asking->summary->vertices, &partition.forest));
    else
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
    .takes_windows = true,
    .need = NEED_COMPONENTS,
    .from_summary = solve,
    .explain = explain,
    .say = say,
};
