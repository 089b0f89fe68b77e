/* `distances U` and `distances pairs=FILE`: many distances in one question. */
#include <stdio.h>

#include "graph/ids.h"
#include "passes/paths/pairs.h"
#include "passes/paths/paths.h"
#include "query/paths/pair_file.h"
#include "query/question.h"
#include "query/solving.h"

/* More vertices than any picture shows. */
enum { MOST_MARKED = 10000 };

static const struct option options[] = {
    HOPS_OPTION,
    { "pairs", OPTION_TEXT, NULL,
      "in the place of U, a table of pairs: its first two columns, or `source` and `target`",
      .is_input = true },
    { 0 },
};

static weir_status check(const struct asking *asking)
{
    const bool has_pairs = question_option(&asking->question, "pairs");
    if (has_pairs != (asking->question.vertices.count > 0)) return WEIR_OK;
    return fail(asking->env, "write either `distances U` or `distances pairs=FILE`; `dist U V` "
                             "gives a single distance");
}

/* The main number is a count, which a stretch leaves right. */
static void note_stretch(const struct asking *asking)
{
    struct answer *answer = asking->answer;
    if (!asking->summary || asking->promise.stretch == 1) return;

    answer->guarantee = MAX(answer->guarantee, WEIR_BOUNDED);
    snprintf(answer->note, sizeof answer->note,
             "the distances are those in %s, and up to %s times the true ones; without using= they "
             "are exact",
             asking->summary_name, ROUNDED(asking->promise.stretch));
}

static weir_status solve_pairs(const struct asking *asking, const char *path)
{
    struct answer *answer = asking->answer;
    SCOPED_VEC(edge_list, pairs);
    TRY(read_pair_file(asking->session, path, &pairs));

    OWNED(source_free) struct edge_source source = { 0 };
    TRY(open_edges(asking, &source));
    TRY(pair_distances(&source, &pairs));

    size_t unreachable = 0;
    EACH (pair, &pairs) unreachable += pair->weight == (double)INFINITY;
    answer_exactly(answer, (double)pairs.count);
    answer_number(answer, "count", (double)pairs.count);
    answer_number(answer, "unreachable", (double)unreachable);

    if (answer->rows) TRY(answer->rows->name_columns(answer->rows, "source target distance"));
    EACH (pair, &pairs)
        TRY(ANSWER_ROW(answer, VERTEX_CELL(pair->u), VERTEX_CELL(pair->v),
                       isfinite(pair->weight) ? NUMBER_CELL(pair->weight) : EMPTY_CELL));
    return WEIR_OK;
}

/* The root leads, though edges of weight 0 may bring others as near. */
static weir_status list_by_distance(const struct labels *labels, uint32_t root, id_list *reached)
{
    size_t count = 0;
    for (uint32_t x = 0; x < labels->vertices; x++) count += labels->distance[x] <= TOO_FAR;
    TRY(VEC_RESERVE(labels->env, reached, count));

    reached->at[reached->count++] = root;
    for (uint32_t x = 0; x < labels->vertices; x++)
        if (x != root && isfinite(labels->distance[x])) reached->at[reached->count++] = x;
    return ids_sort(labels->env, reached, labels->distance, RISING);
}

static weir_status mark_tree(const struct asking *asking, const struct labels *labels,
                             const id_list *reached)
{
    SCOPED_VEC(edge_list, tree);
    for (size_t i = 1; i < reached->count && reached->count <= MOST_MARKED; i++) {
        const uint32_t x = reached->at[i];
        TRY(VEC_PUSH(asking->env, &tree, (struct edge){ labels->via[x], x, 1 }));
    }
    answer_mark(asking->answer, MARK_SUBGRAPH, "the shortest paths", &asking->question.vertices,
                &tree);
    return WEIR_OK;
}

static void tell_tree(const struct asking *asking, const struct labels *labels,
                      const id_list *reached)
{
    tell(asking->observer, "start", "%s is at 0", LABEL_OF(asking, reached->at[0]));

    for (size_t i = 1; i < reached->count && !asking->observer->sated; i++) {
        const uint32_t x = reached->at[i];
        const uint32_t via = labels->via[x];
        tell(asking->observer, "reach", "%s is at %s, by its edge from %s at %s",
             LABEL_OF(asking, x), ROUNDED(labels->distance[x]), LABEL_OF(asking, via),
             ROUNDED(labels->distance[via]));
    }
}

static weir_status solve_from_one(const struct asking *asking)
{
    struct answer *answer = asking->answer;
    OWNED(source_free) struct edge_source source = { 0 };
    OWNED(searcher_free) struct searcher searcher = { &source };
    TRY(open_edges(asking, &source));
    TRY(searcher_store(&searcher, 0));
    TRY(search_from(&searcher, &asking->question.vertices));
    adjacency_free(&searcher.whole);
    filed_graph_free(&searcher.filed);

    const struct labels *labels = &searcher.labels;
    SCOPED_VEC(id_list, reached);
    TRY(list_by_distance(labels, asked_vertex(asking, 0), &reached));
    const uint32_t last = reached.at[reached.count - 1];
    TRY(check_distance(asking->env, labels->distance[last]));

    answer_exactly(answer, (double)reached.count);
    answer_number(answer, "reached", (double)reached.count);
    answer_number(answer, "farthest", labels->distance[last]);
    answer_text(answer, "farthest_vertex", LABEL_OF(asking, last));
    TRY(mark_tree(asking, labels, &reached));
    if (asking->observer) tell_tree(asking, labels, &reached);

    EACH (x, &reached) {
        const uint32_t via = labels->via[*x];
        TRY(ANSWER_ROW(answer, VERTEX_CELL(*x), NUMBER_CELL(labels->distance[*x]),
                       via == NO_VERTEX ? EMPTY_CELL : VERTEX_CELL(via)));
    }
    return WEIR_OK;
}

static weir_status solve(struct asking *asking)
{
    const char *path = question_option(&asking->question, "pairs");
    note_stretch(asking);
    return path ? solve_pairs(asking, path) : solve_from_one(asking);
}

static void say(const struct answer *answer, struct text *out)
{
    const double count = answer->value;
    const double unreachable = answer_number_at(answer, "unreachable");
    const struct field *farthest = answer_field(answer, "farthest_vertex");

    if (answer_field(answer, "count"))
        text_printf(out, "%s pair%s", COUNT(count), PLURAL(count));
    else
        text_printf(out, "%s %s reached", COUNT(count), VERTEX_NOUN(count));

    if (unreachable > 0) text_printf(out, ", %s unreachable", COUNT(unreachable));
    if (farthest && farthest->kind == VALUE_TEXT && count > 1)
        text_printf(out, "; the farthest is %s, at %s", farthest->text,
                    ROUNDED(answer_number_at(answer, "farthest")));
}

const struct query distances_query = {
    .name = "distances",
    .usage = "[U]",
    .help = "List the distances from U, nearest first. `via` is the vertex before on a shortest "
            "path, and `farthest` is the greatest distance. With pairs=FILE the columns are "
            "`source`, `target` and `distance`, in the file's order, and an unreachable pair has "
            "no distance.",
    .example = "feed samples/karate.txt; distances 17 rows=5; "
               "distances pairs=samples/karate.txt rows=3",
    .most = 1,
    .options = options,
    .check = check,
    .fields = "reached farthest count unreachable | farthest_vertex",
    .value = "reached",
    .columns = "vertex distance via",
    .rows_unasked = true,
    .plot = { PLOT_TALLY, .x = "distance", .counted = "vertices" },
    .slack = slack_of_distances,
    .exact_only = true,
    .is_unusual = counts_hops,
    .need = NEED_ALL,
    .from_summary = solve,
    .by_passes = solve,
    .say = say,
};
