/* `triangles`: how many sets of three vertices are joined each to each. */
#include "passes/triangles.h"

#include <stdio.h>

#include "query/solving.h"
#include "query/working.h"

enum { MOST_MARKED = 10000 };

static weir_status mark(const struct asking *asking, const id_list *corners)
{
    SCOPED_VEC(edge_list, sides);
    for (size_t i = 0; i < corners->count; i++) {
        const size_t next = i % 3 == 2 ? i - 2 : i + 1;
        TRY(VEC_PUSH(asking->env, &sides, (struct edge){ corners->at[i], corners->at[next], 1 }));
    }
    answer_mark(asking->answer, MARK_SUBGRAPH, "the triangles", NULL, &sides);
    return WEIR_OK;
}

static weir_status tell_working(const struct asking *asking, const struct triangles *found)
{
    tell(asking->observer, "orient",
         "each of the %s distinct edges points to its end of higher degree, so that at most %s "
         "leave a vertex",
         COUNT(found->pairs), COUNT(found->longest));
    tell(asking->observer, "count",
         "a triangle is counted once, at the corner that points to both of the others");

    for (size_t i = 0; i < found->examples.count && !asking->observer->sated; i += 3) {
        const id_list corners = { found->examples.at + i, 3, 3 };
        char after[MAX_LABEL + 16];
        snprintf(after, sizeof after, ", at %s", LABEL_OF(asking, corners.at[2]));
        TRY(tell_set(asking, "triangle", &corners, after));
    }
    return WEIR_OK;
}

static weir_status solve(struct asking *asking)
{
    OWNED(source_free) struct edge_source source = { 0 };
    OWNED(triangles_free) struct triangles found = { 0 };

    /* Netting takes passes, and a refusal should come before those. */
    const struct cursor *cursor = &asking->session->cursor;
    TRY(check_room_for_triangles(asking->env, cursor->vertices,
                                 (uint64_t)MAX(cursor_edges(cursor), 0)));
    TRY(open_edges(asking, &source));

    if (asking->observer || source.edges <= MOST_MARKED) found.examples_wanted = MOST_MARKED;
    TRY(count_triangles(&source, &found));
    answer_exactly(asking->answer, (double)found.count);
    answer_number(asking->answer, "count", (double)found.count);

    if (asking->observer) TRY(tell_working(asking, &found));
    const bool has_all = found.examples.count == 3 * found.count;
    return mark(asking, has_all ? &found.examples : &(id_list){ 0 });
}

static void say(const struct answer *answer, struct text *out)
{
    const double count = round(answer->value);
    text_printf(out, "%s%s triangle%s", answer->guarantee == WEIR_EXACT ? "" : "about ",
                COUNT(count), PLURAL(count));
}

const struct query triangles_query = {
    .name = "triangles",
    .usage = "",
    .help = "Count the triangles. Parallel edges count as one. The exact count stores 4 bytes for "
            "each edge; a live `reservoir` estimates it in less.",
    .example = "feed samples/karate.txt; triangles",
    .fields = "count |",
    .value = "count",
    .noun = "count",
    .exact_only = true,
    .need = NEED_ALL,
    .from_summary = solve,
    .by_passes = solve,
    .say = say,
};
