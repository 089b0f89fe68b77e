/* DIMACS: `c` comments, one `p PROBLEM N M` line, then `e U V [W]` edges or `a U V W` arcs on the
 * vertices 1..N. A minimum-cost arc is `a U V LOW CAPACITY COST`, and PACE leaves the letter out.
 */
#include "stream/formats/formats.h"
#include "stream/formats/numbered_rows.h"

#define FAMILIAR_PROBLEMS "edge edges col sp max min asn mat cut clq tw td tdp ds cep"

/* Each year's PACE challenge coins a problem. An edge list may start `p q 4 3` too, so an
 * unfamiliar one counts only if the next line is a DIMACS edge. */
bool recognise_dimacs(const struct reader *reader, struct span head)
{
    struct span word[4], next[2];
    uint64_t number;
    (void)reader;

    if (split_words(first_line(&head, "cC%#"), word, 4) < 4 || !span_is(word[0], "p") ||
        !span_whole(word[2], &number))
        return false;
    if (span_is(word[1], FAMILIAR_PROBLEMS)) return true;

    const size_t count = split_words(first_line(&head, "cC%#"), next, 2);
    const bool is_edge = span_is(next[0], "e a n") ? count >= 3 && span_whole(next[1], &number)
                                                   : count <= 3 && span_whole(next[0], &number);
    return is_edge && !span_is(word[1], "cnf wcnf hs") && span_whole(word[3], &number);
}

struct problem {
    bool stated, min_cost, colouring;
    uint64_t vertices, edges, found;
};

static weir_status read_problem(struct reader *reader, const struct span *word,
                                struct problem *problem)
{
    if (problem->stated || !span_whole(word[2], &problem->vertices) ||
        !span_whole(word[3], &problem->edges))
        return reader_fail(reader, "a DIMACS file has one line `p PROBLEM VERTICES EDGES`; correct "
                                   "or remove this one");
    if (!span_is(word[1], FAMILIAR_PROBLEMS) && !reader_has(reader, FEED_FORMAT))
        TRY(reader_corrected(reader, "its first line as that of DIMACS"));

    /* `p ocr` counts the vertices of two sides, and then the edges. */
    if (span_is(word[1], "ocr") && word[4].length) {
        problem->vertices = MIN(problem->vertices, INT64_MAX) + MIN(problem->edges, INT64_MAX);
        span_whole(word[4], &problem->edges);
    }

    problem->stated = true;
    problem->min_cost = span_is(word[1], "min");
    problem->colouring = span_is(word[1], "edge edges col");
    reader_note(reader, "problem %.*s%s", SHOWN(word[1]),
                problem->min_cost ? ", capacities as weights" : "");
    return reader_declare(reader, 1, problem->vertices);
}

/* Reads this edge, and the plain ones after it that start with the same letter, or with none. */
static weir_status read_edge_lines(struct reader *reader, char letter, const struct span *field,
                                   struct problem *problem)
{
    const struct span weight_field = field[problem->min_cost ? 3 : 2];
    uint64_t u, v;
    double weight = 1;
    if (!problem->stated)
        return reader_fail(reader, "an edge comes before the line `p PROBLEM VERTICES EDGES`; put "
                                   "that line first");
    if (!field[1].length) return reader_fail(reader, "an edge needs two vertices; add the other");

    TRY(reader_index(reader, field[0], problem->vertices, &u));
    TRY(reader_index(reader, field[1], problem->vertices, &v));
    if (weight_field.length) TRY(reader_weight(reader, weight_field, &weight));
    problem->found++;
    TRY(reader_emit_numbers(reader, u, v, weight));
    if (problem->min_cost) return WEIR_OK;

    const struct numbered_rows rows = { problem->vertices, letter, THIRD_IS_OPTIONAL };
    return read_numbered_rows(reader, rows, &problem->found);
}

weir_status read_dimacs(struct reader *reader)
{
    struct problem problem = { 0 };
    for (;;) {
        struct span line, word[6];
        uint64_t number;
        TRY(reader_line(reader, &line));
        if (!line.at) break;
        if (!split_words(line, word, 6) || strchr("cC%#", word[0].at[0])) continue;
        const int letter = word[0].length == 1 ? word[0].at[0] | ' ' : 0;
        reader->report->directed |= letter == 'a';
        if (letter == 'p')
            TRY(read_problem(reader, word, &problem));
        else if (letter == 'e' || letter == 'a')
            TRY(read_edge_lines(reader, word[0].at[0], word + 1, &problem));
        else if (span_whole(word[0], &number))
            TRY(read_edge_lines(reader, 0, word, &problem));
        else if (!span_is(word[0], "n v d x"))
            return reader_fail(reader,
                               "a DIMACS line cannot start with `%.*s`; start a comment "
                               "with c, and an edge with e or a",
                               SHOWN(word[0]));
    }
    if (!problem.stated)
        return reader_fail(reader, "there is no line `p PROBLEM VERTICES EDGES`; add it");
    /* Some well-known colouring instances count each edge once from each end. */
    if (!problem.colouring || problem.edges != 2 * problem.found || !problem.found)
        return reader_check_count(reader, "edges", problem.edges, problem.found);
    reader_warn(reader,
                "the header declares %s edges, twice the %s in the file; either it counts "
                "both directions or the file is cut off",
                COUNT(problem.edges), COUNT(problem.found));
    return WEIR_OK;
}
