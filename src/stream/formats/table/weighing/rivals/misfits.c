/* Tables in which the first two columns are not labels, and no other layout can be taken unasked.
 * These rivals only give advice. */
#include "stream/formats/table/weighing/rivals/rivals.h"

enum fit fit_arrows(const struct survey *survey, struct proposal *proposal)
{
    if (survey->layout.width) return NO_FIT;

    for (size_t i = 0; i < survey->rows; i++) {
        struct row row;
        survey_row(survey, i, &row);
        if (row.count < 3 || row.quoted[1] || !span_is(row.field[1], ARROWS)) return NO_FIT;
    }
    advise_ends(survey, proposal, "", 0, 2);
    return LIKELY;
}

static int open_brackets(struct span field)
{
    int depth = 0;
    for (size_t i = 0; i < field.length; i++) {
        depth += field.at[i] == '(' || field.at[i] == '[';
        depth -= field.at[i] == ')' || field.at[i] == ']';
    }
    return depth;
}

/* `(1, 2)`, `edge(a, b).` or `Row(src=1, dst=2)`: a bracket opens in the first field of each row,
 * and closes in a later one. */
enum fit fit_brackets(const struct survey *survey, struct proposal *proposal)
{
    for (size_t i = 0; i < survey->rows; i++) {
        struct row row;
        survey_row(survey, i, &row);
        if (row.count < 2 || row.quoted[0] || open_brackets(row.field[0]) <= 0 ||
            open_brackets(survey->sample.line[survey->first + i]) > 0)
            return NO_FIT;
    }
    advise(proposal, "remove them, or put quotes around each label that has some");
    return LIKELY;
}

/* `a-b 2`: both ends in the first field, whose halves come again on the other side. */
enum fit fit_joined_ends(const struct survey *survey, struct proposal *proposal)
{
    struct column joined, next, left = { 0 }, right = { 0 };
    survey_column(survey, 0, &joined);
    survey_column(survey, 1, &next);
    if (!next.numbers || survey->widest != 2 || joined.dates) return NO_FIT;

    for (size_t i = 0; i < joined.filled; i++) {
        struct span cell = joined.cell[i];
        const char *dash = memchr(cell.at, '-', cell.length);
        if (!dash) return NO_FIT;

        cell.length -= cell.at[cell.length - 1] == ':';
        left.cell[left.filled++] = (struct span){ cell.at, (size_t)(dash - cell.at) };
        right.cell[right.filled++] = span_after(cell, (size_t)(dash - cell.at) + 1);
    }

    advise(proposal, "put a separator in the place of the dash");
    return 2 * shared_cells(&left, &right) >= distinct_cells(&left) ? POSSIBLE : NO_FIT;
}

/* MovieLens' older files: `USER::MOVIE::RATING::TIME`. */
enum fit fit_double_colons(const struct survey *survey, struct proposal *proposal)
{
    struct survey split = *survey;
    split.layout.separator = ':';
    survey_from(&split, survey->first);

    struct column gap, target;
    survey_column(&split, 1, &gap);
    survey_column(&split, 2, &target);
    if (survey->widest > 1 || gap.filled || target.filled < split.rows) return NO_FIT;

    advise(proposal, "give sep=: source=1 target=3%s", split.narrowest > 4 ? " weight=5" : "");
    return LIKELY;
}

/* An `edge_index` of PyTorch Geometric has the sources in one row, and the targets in the next. */
enum fit fit_edges_in_columns(const struct survey *survey, struct proposal *proposal)
{
    if (survey->layout.width || survey->rows > 3 || survey->widest < 6 ||
        survey->narrowest != survey->widest)
        return NO_FIT;

    for (size_t i = 0; i < MIN(survey->rows, 2); i++) {
        struct row row;
        survey_row(survey, i, &row);
        for (size_t j = 0; j < row.count; j++)
            if (!span_whole(row.field[j], &(uint64_t){ 0 })) return NO_FIT;
    }

    advise(proposal, "write each edge on a line of its own");
    return survey->widest > 20 ? LIKELY : POSSIBLE;
}

/* `id,name`: each row has an id of its own, and a name that is no id. */
enum fit fit_vertex_table(const struct survey *survey, struct proposal *proposal)
{
    struct column ids, names;
    survey_column(survey, 0, &ids);
    survey_column(survey, 1, &names);
    if (!ends_come_first(survey) || !names.words || distinct_cells(&ids) < survey->rows ||
        shared_cells(&ids, &names))
        return NO_FIT;

    advise(proposal, "feed the file of their edges instead");
    if (names_vertices(&survey->names)) return LIKELY;
    return ids.whole_numbers && survey->rows > 2 && distinct_cells(&names) == survey->rows
               ? POSSIBLE
               : NO_FIT;
}

/* Fractions that never come again are not labels, and nor is what its name calls a measure. */
static bool holds_measurements(const struct survey *survey, int index, const struct column *other)
{
    struct column column;
    survey_column(survey, index, &column);
    if (column.numbers && names_a_measure(field_at(&survey->names, index))) return true;

    /* `0,1` may be a place in a grid. */
    if (column.filled && span_has(column.cell[0], ',') && survey->layout.separator != ';')
        return false;
    return has_fractions(&column) && 2 * distinct_cells(&column) > survey->rows &&
           !shared_cells(&column, other);
}

enum fit fit_measurements(const struct survey *survey, struct proposal *proposal)
{
    struct column a, b;
    survey_column(survey, 0, &a);
    survey_column(survey, 1, &b);
    if (!ends_come_first(survey) || survey->rows < 2) return NO_FIT;
    if (names_are_a_pair(field_at(&survey->names, 0), field_at(&survey->names, 1))) return NO_FIT;

    advise(proposal, "name the columns of the ends with source= and target=");
    return holds_measurements(survey, 0, &b) || holds_measurements(survey, 1, &a) ? POSSIBLE
                                                                                  : NO_FIT;
}
