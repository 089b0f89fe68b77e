/* Readings in which the first rows count the rest. */
#include "stream/formats/table/weighing/rivals/rivals.h"

/* GraphZeppelin's text stream. */
enum fit fit_updates(const struct survey *survey, struct proposal *proposal)
{
    uint64_t vertices, updates, edge[SAMPLE_ROWS][3];
    struct row row;
    propose(survey, proposal, UPDATES, 0);
    if (survey->layout.width || survey->rows < 2) return NO_FIT;

    survey_row(survey, 0, &row);
    if (row.count != 2 || !span_whole(row.field[0], &vertices) ||
        !span_whole(row.field[1], &updates))
        return NO_FIT;
    if (survey->sample.whole ? updates != survey->rows - 1 : updates < survey->rows - 1)
        return NO_FIT;

    /* Read as weighted edges, the rows would soon show a loop or the same pair twice. */
    bool unlike_edges = !survey->sample.whole;
    for (size_t i = 1; i < survey->rows; i++) {
        uint64_t *it = edge[i];
        survey_row(survey, i, &row);
        for (int j = 0; j < 3; j++)
            if (row.count != 3 || !span_whole(row.field[j], &it[j])) return NO_FIT;
        if (it[0] > 1 || it[1] == it[2] || MAX(it[1], it[2]) >= vertices) return NO_FIT;

        int copies = 0;
        for (size_t j = 1; j <= i; j++) {
            const uint64_t *old = edge[j];
            const bool same = MIN(old[1], old[2]) == MIN(it[1], it[2]) &&
                              MAX(old[1], old[2]) == MAX(it[1], it[2]);
            if (same) copies += old[0] ? -1 : 1;
            unlike_edges |= j < i && old[0] == it[0] && old[1] == it[1];
        }
        if (copies < 0) return NO_FIT;
        unlike_edges |= it[0] == it[1];
    }
    return unlike_edges ? CLEAR : LIKELY;
}

/* Reads `N`, `M`, `N M` or `N N M` off the top, and returns how many lines they take. */
static size_t read_counts(const struct survey *survey, uint64_t counts[2], size_t *given)
{
    struct row row;
    *given = 0;

    for (size_t line = 0; line < MIN(survey->rows, 2); line++) {
        survey_row(survey, line, &row);
        const bool is_square = row.count == 3 && span_equal(row.field[0], row.field[1]);
        if (!row.count || (row.count > 2 && !is_square) || (line && row.count > 1)) return line;

        if (!span_whole(row.field[0], &counts[line])) return line;
        *given = line + 1;
        if (row.count == 1) continue;

        *given = 2;
        return span_whole(row.field[row.count - 1], &counts[1]);
    }
    return *given;
}

/* `N M`, then M weighted edges, and then shorter rows: the questions of a contest's problem. */
static bool has_questions_below(const struct survey *below, uint64_t edges)
{
    if (edges < 3 || edges >= below->rows) return false;

    for (size_t i = 0; i < below->rows; i++) {
        struct row row;
        survey_row(below, i, &row);
        if ((row.count == 3) != (i < edges)) return false;
    }
    return true;
}

/* Textbooks and contests start with the number of vertices, of edges, or of both. */
enum fit fit_counts(const struct survey *survey, struct proposal *proposal)
{
    uint64_t counts[2] = { 0, 0 };
    size_t given;
    const size_t lines = read_counts(survey, counts, &given);
    if (!lines || lines == survey->rows) return NO_FIT;

    struct survey below = *survey;
    struct row top;
    survey_from(&below, survey->first + lines);
    survey_row(survey, 0, &top);
    if (top.count == 2 && has_questions_below(&below, counts[1])) {
        advise(proposal, "remove the rows after the %s edges", COUNT(counts[1]));
        return POSSIBLE;
    }
    if (below.narrowest < 2 || below.narrowest != below.widest || top.count == below.widest)
        return NO_FIT;

    struct column u, v;
    survey_column(&below, 0, &u);
    survey_column(&below, 1, &v);
    const bool in_range =
        u.whole_numbers && v.whole_numbers && fmax(u.most, v.most) <= (double)counts[0];
    const bool counts_rows =
        survey->sample.whole ? counts[given - 1] == below.rows : counts[given - 1] >= below.rows;

    advise(proposal, "give skip=%llu", (unsigned long long)line_number(survey, below.first - 1));
    proposal->first = below.first;
    proposal->layout.preamble = survey->sample.number[below.first - 1];
    proposal->declared = (struct declared){ IN_COUNTS, counts[0], counts[1] };

    /* A number alone is no edge. It may count the vertices or the edges. */
    if (given == 1 && (!in_range || (counts_rows && survey->sample.whole)))
        proposal->declared.vertices = 0;
    if (top.count == 1) return in_range || counts_rows ? CLEAR : POSSIBLE;

    if (!counts_rows || (u.whole_numbers && !in_range)) return NO_FIT;
    if (fit_updates(survey, &(struct proposal){ .layout = survey->layout }) != NO_FIT)
        return LIKELY;
    return below.rows > 2 && in_range ? CLEAR : POSSIBLE;
}

void suspect_first_row(struct survey *survey)
{
    const struct reader *reader = survey->reader;
    struct declared suspect = { .where = PERHAPS_IN_FIRST_ROW };
    struct row row;
    if (survey->first || survey->declared.where != NOTHING || reader_has(reader, FEED_HEADER))
        return;

    survey_row(survey, 0, &row);
    const bool is_square = row.count == 3 && span_equal(row.field[0], row.field[1]);
    if (row.count < 2 || row.count > 3 || !span_whole(row.field[0], &suspect.vertices) ||
        !span_whole(row.field[1 + is_square], &suspect.edges))
        return;

    /* In `N M START` all three fit the rows below. */
    struct survey below = *survey;
    struct column u, v;
    uint64_t start;
    survey_from(&below, 1);
    survey_column(&below, 0, &u);
    survey_column(&below, 1, &v);
    const bool has_start = span_whole(field_at(&row, 2), &start) && start <= suspect.vertices &&
                           fmax(u.most, v.most) <= (double)suspect.vertices;
    if (row.count == 2 || is_square || has_start) survey->declared = suspect;
}
