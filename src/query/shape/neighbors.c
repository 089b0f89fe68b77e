/* `neighbors V`: the vertices that share an edge with V. */
#include "graph/ids.h"
#include "passes/census.h"
#include "query/solving.h"

static weir_status solve(struct asking *asking)
{
    struct answer *answer = asking->answer;
    const uint32_t centre = asked_vertex(asking, 0);
    OWNED(source_free) struct edge_source source = { 0 };
    OWNED(neighbourhood_free) struct neighbourhood found = { 0 };
    TRY(open_edges(asking, &source));
    TRY(neighbourhood_of(&source, centre, &found));
    EACH (weight, &found.weight) TRY(check_vertex_weight(asking, centre, *weight));

    double degree = 0;
    EACH (edges, &found.edges) degree += *edges;
    answer_exactly(answer, (double)found.vertices.count);
    answer_number(answer, "count", (double)found.vertices.count);
    answer_number(answer, "degree", degree);
    answer_mark(answer, MARK_CUT, "the vertex and its edges", &asking->question.vertices, NULL);

    SCOPED_VEC(id_list, order);
    TRY(ids_count_up(asking->env, &order, (uint32_t)found.vertices.count));
    TRY(ids_sort(asking->env, &order, found.weight.at, FALLING));
    EACH (i, &order)
        TRY(ANSWER_ROW(answer, VERTEX_CELL(found.vertices.at[*i]), NUMBER_CELL(found.edges.at[*i]),
                       NUMBER_CELL(found.weight.at[*i])));
    return WEIR_OK;
}

static void say(const struct answer *answer, struct text *out)
{
    const double count = answer_number_at(answer, "count");
    const double degree = answer_number_at(answer, "degree");

    text_printf(out, "%s neighbour%s", COUNT(count), PLURAL(count));
    if (degree > count) text_printf(out, ", by %s edges", COUNT(degree));
}

const struct query neighbors_query = {
    .name = "neighbors",
    .usage = "V",
    .help = "List the neighbours of a vertex. Each has a row with the number of edges to it and "
            "their total weight, heaviest first.",
    .example = "feed samples/karate.txt; neighbors 5",
    .fewest = 1,
    .most = 1,
    .fields = "count | degree",
    .value = "count",
    .columns = "vertex edges weight",
    .rows_unasked = true,
    .plot = { PLOT_TALLY, .x = "weight", .counted = "neighbours" },
    .exact_only = true,
    .need = NEED_ALL,
    .from_summary = solve,
    .by_passes = solve,
    .say = say,
};
