/* `degrees [V...]`: how many edges each vertex has, and what they weigh. */
#include "graph/ids.h"
#include "passes/census.h"
#include "query/solving.h"

/* Those that were named, each once, or else all. */
static weir_status list_vertices(const struct asking *asking, id_list *vertices)
{
    const id_list *named = &asking->question.vertices;
    if (!named->count) return ids_count_up(asking->env, vertices, asking->session->cursor.vertices);

    SCOPED(bool *, unlisted);
    TRY(flags_of(asking->env, named, asking->session->cursor.vertices, &unlisted));
    EACH (vertex, named) {
        if (unlisted[*vertex]) TRY(VEC_PUSH(asking->env, vertices, *vertex));
        unlisted[*vertex] = false;
    }
    return WEIR_OK;
}

static weir_status solve(struct asking *asking)
{
    struct answer *answer = asking->answer;
    OWNED(source_free) struct edge_source source = { 0 };
    OWNED(census_free) struct census census = { 0 };
    TRY(open_edges(asking, &source));
    TRY(census_take(&census, &source, COUNT_EDGES | (source.weighted ? COUNT_WEIGHT : 0), NULL,
                    NULL));

    SCOPED_VEC(id_list, vertices);
    const double *weight = source.weighted ? census.weight : census.degree;
    TRY(list_vertices(asking, &vertices));
    TRY(ids_sort(asking->env, &vertices, census.degree, FALLING));
    EACH (x, &vertices) TRY(check_vertex_weight(asking, *x, weight[*x]));

    answer_exactly(answer, (double)vertices.count);
    answer_number(answer, "count", (double)vertices.count);
    if (asking->question.vertices.count)
        answer_mark(answer, MARK_CUT, "the vertices and their edges", &vertices, NULL);
    if (!vertices.count) return WEIR_OK;

    answer_number(answer, "min_degree", census.degree[vertices.at[vertices.count - 1]]);
    answer_number(answer, "max_degree", census.degree[vertices.at[0]]);
    EACH (x, &vertices)
        TRY(ANSWER_ROW(answer, VERTEX_CELL(*x), NUMBER_CELL(census.degree[*x]),
                       NUMBER_CELL(weight[*x])));
    return WEIR_OK;
}

static void say(const struct answer *answer, struct text *out)
{
    const double count = answer_number_at(answer, "count");
    const double least = answer_number_at(answer, "min_degree");
    const double most = answer_number_at(answer, "max_degree");

    text_printf(out, "%s %s", COUNT(count), VERTEX_NOUN(count));
    if (!answer_field(answer, "max_degree")) return;
    text_printf(out, " of degree %s", COUNT(least));
    if (least < most) text_printf(out, " to %s", COUNT(most));
}

const struct query degrees_query = {
    .name = "degrees",
    .usage = "[V...]",
    .help = "List the degrees of these vertices, or of all, highest first. Each parallel edge "
            "counts, and `weight` is the total of a vertex's edges.",
    .example = "feed samples/karate.txt; degrees rows=3; degrees 1 34",
    .most = ANY_NUMBER,
    .fields = "count | min_degree max_degree",
    .value = "count",
    .columns = "vertex degree weight",
    .rows_unasked = true,
    .plot = { PLOT_TALLY, .x = "degree", .counted = "vertices" },
    .exact_only = true,
    .need = NEED_ALL,
    .from_summary = solve,
    .by_passes = solve,
    .say = say,
};
