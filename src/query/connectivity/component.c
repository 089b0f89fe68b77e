/* `component V`: the vertices that V can reach. */
#include "query/connectivity/partition.h"
#include "query/solving.h"
#include "query/working.h"

static weir_status solve(struct asking *asking)
{
    SCOPED_VEC(id_list, members);
    struct partition partition;

    TRY(partition_of(asking, &partition));
    TRY(list_set(asking->env, partition.sets, asked_vertex(asking, 0), &members));

    answer_exactly(asking->answer, (double)members.count);
    answer_list(asking, &members);
    return WEIR_OK;
}

static weir_status explain(const struct asking *asking)
{
    return tell_set(asking, "component", listed_vertices(asking->query, asking->answer), "");
}

static void say(const struct answer *answer, struct text *out)
{
    text_printf(out, "%s %s", COUNT(answer->value), VERTEX_NOUN(answer->value));
}

const struct query component_query = {
    .name = "component",
    .usage = "V",
    .help = "List the component of a vertex.",
    .example = "add a b; add c d; component a",
    .fewest = 1,
    .most = 1,
    .fields = "size | members[]",
    .value = "size",
    .noun = "size",
    .list = { "members", "size", "members", ", " },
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
