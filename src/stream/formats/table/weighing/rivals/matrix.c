/* The reading of a table as a matrix, with or without labels. */
#include <ctype.h>
#include <strings.h>

#include "stream/formats/table/weighing/rivals/rivals.h"

enum { BLOCK = 24 };

/* What the cells of a supposed matrix are like. */
struct cells {
    size_t rows, columns, zeroes;
    bool numeric, binary, even, whole;
    bool labels_agree;          /* down the side, as along the top */
    double block[BLOCK][BLOCK]; /* its top left corner */
};

/* A title or a count may come first. */
static size_t first_wide_row(const struct survey *survey)
{
    for (size_t i = 0; i < survey->sample.count; i++) {
        struct row row;
        split_row(survey->sample.line[i], &survey->layout, &row);
        if (row.count > 1) return i;
    }
    return 0;
}

static size_t count_fields(struct span line, const struct layout *layout)
{
    struct fields fields = fields_of(line, layout);
    size_t count = 0;
    for (struct span field; next_field(&fields, &field);)
        if (field.length) count = fields.count;
    return count;
}

/* Whether the fields of `top` after its corner start the rows below it, in their order. */
static bool top_repeats_side(const struct survey *survey, const struct layout *layout, size_t first,
                             const struct row *top)
{
    const size_t count = MIN(top->count, survey->sample.count - first);

    for (size_t i = 1; i < count; i++) {
        struct row row;
        split_row(survey->sample.line[first + i], layout, &row);
        if (!span_equal(top->field[i], field_at(&row, 0))) return false;
    }
    return count > 2;
}

/* Whether the row is 0, 1, 2... or 1, 2, 3..., as a data frame numbers its columns. */
static bool counts_columns(const struct row *top)
{
    uint64_t start, number;
    if (top->count < 3 || !span_whole(top->field[0], &start) || start > 1) return false;

    for (size_t i = 1; i < top->count; i++)
        if (!span_whole(top->field[i], &number) || number != start + i) return false;
    return true;
}

/* Labels that are numbers show only by where else they stand, or by a row too many. */
static bool has_numbers_on_top(const struct survey *survey, const struct layout *layout,
                               size_t first, const struct row *top)
{
    const bool corner_is_word = !is_numeric(top->field[0]) && !is_blank_cell(top->field[0]);
    if (corner_is_word) return top_repeats_side(survey, layout, first, top);

    const size_t rows = survey->sample.count - first;
    return counts_columns(top) && (survey->sample.whole ? rows == top->count + 1 : top->count > 9);
}

static int find_labels(const struct survey *survey, const struct layout *layout, size_t first)
{
    const struct reader *reader = survey->reader;
    const struct span *line = &survey->sample.line[first];
    const bool has_next = first + 1 < survey->sample.count;
    struct row top, next;
    split_row(line[0], layout, &top);
    split_row(line[has_next], layout, &next);
    if (!top.count || !next.count) return 0;

    const struct span last = top.field[top.count - 1];
    const bool lacks_corner =
        count_fields(line[has_next], layout) == count_fields(line[0], layout) + 1;
    const bool shows_top = lacks_corner || (!top.field[0].length && next.field[0].length) ||
                           (!is_numeric(last) && !is_blank_cell(last)) ||
                           has_numbers_on_top(survey, layout, first, &top);
    const bool has_top =
        reader_has(reader, FEED_HEADER) ? option_on(reader->options, FEED_HEADER) : shows_top;
    const bool side_is_words = !is_numeric(next.field[0]) && !is_blank_cell(next.field[0]);

    if (!has_top) return side_is_words ? SIDE_LABELS : 0;
    if (lacks_corner) return TOP_LABELS | SIDE_LABELS;

    /* In `id,1,2,3` above `1,0,1,0`, only the corner is a word. */
    const bool has_corner = !top.field[0].length || side_is_words ||
                            (top.count > 1 && span_equal(top.field[1], next.field[0]));
    return has_corner ? TOP_LABELS | SIDE_LABELS | CORNER : TOP_LABELS;
}

/* R makes a column's name of a row's: `X101` of `101`, and `Ann.Lee` of `Ann Lee`. A person may put
 * it in capitals, though `a` and `A` are commonly two vertices. */
static bool is_respelled(struct span column, struct span row)
{
    if (row.length > 1 && column.length == row.length &&
        !strncasecmp(column.at, row.at, row.length))
        return true;

    if (column.length == row.length + 1 && column.at[0] == 'X') column = span_after(column, 1);
    if (column.length != row.length) return false;

    for (size_t i = 0; i < row.length; i++)
        if (column.at[i] != row.at[i] && (column.at[i] != '.' || isalnum((unsigned char)row.at[i])))
            return false;
    return true;
}

static bool top_is_respelled(const struct survey *survey, const struct proposal *proposal)
{
    const struct span *line = &survey->sample.line[proposal->first];
    const size_t corner = (proposal->layout.style & CORNER) != 0;
    const size_t rows = survey->sample.count - proposal->first - 1;
    bool differs = false;
    struct row top, row;
    split_row(line[0], &proposal->layout, &top);

    for (size_t i = 0; i < rows && i + corner < top.count; i++) {
        split_row(line[i + 1], &proposal->layout, &row);
        if (!row.count || !is_respelled(top.field[i + corner], row.field[0])) return false;
        differs |= !span_equal(top.field[i + corner], row.field[0]);
    }
    return differs;
}

static void survey_cell(struct cells *cells, size_t column, struct span cell)
{
    double value = 0;
    if (!is_blank_cell(cell)) cells->numeric &= is_numeric(cell);
    if (!is_blank_cell(cell) && !parse_number(cell.at, cell.length, &value))
        value = (double)XXH3_64bits(cell.at, cell.length);

    cells->zeroes += value == 0;
    cells->whole &= value == floor(value);
    cells->binary &= value == 0 || value == 1;
    if (cells->rows < BLOCK && column < BLOCK) cells->block[cells->rows][column] = value;
}

static void survey_cells(const struct survey *survey, const struct proposal *proposal,
                         struct cells *cells)
{
    const struct layout *layout = &proposal->layout;
    const bool has_top = layout->style & TOP_LABELS, has_side = layout->style & SIDE_LABELS;
    const size_t corner = has_top ? (layout->style & CORNER) != 0 : has_side;
    const struct span *line = &survey->sample.line[proposal->first];
    struct row top;
    split_row(line[0], layout, &top);

    *cells = (struct cells){ .columns = count_fields(line[0], layout) - corner,
                             .numeric = true,
                             .binary = true,
                             .even = true,
                             .whole = true,
                             .labels_agree = has_top && has_side };

    for (size_t i = has_top; proposal->first + i < survey->sample.count; i++) {
        struct fields fields = fields_of(line[i], layout);
        struct span field = { 0 };
        if (has_side) next_field(&fields, &field);
        if (has_side && !field.length) continue;

        bool is_on_top = top.count == MAX_COLUMNS;
        for (size_t j = corner; j < top.count; j++) is_on_top |= span_equal(field, top.field[j]);
        cells->labels_agree &= is_on_top || (layout->style & NAMED_BY_SIDE);

        size_t count = 0;
        for (; count < cells->columns && next_field(&fields, &field); count++)
            survey_cell(cells, count, field);
        cells->even &= count == cells->columns && !(next_field(&fields, &field) && field.length);
        cells->rows++;
    }
}

static void judge_block(const struct cells *cells, bool *symmetric, bool *hollow)
{
    const size_t size = MIN(MIN(cells->rows, cells->columns), BLOCK);
    *symmetric = true;
    *hollow = true;

    for (size_t i = 0; i < size; i++) {
        *hollow &= cells->block[i][i] == 0;
        for (size_t j = 0; j < i; j++) *symmetric &= cells->block[i][j] == cells->block[j][i];
    }
}

static enum fit fit_labelled_matrix(const struct survey *survey, const struct cells *cells,
                                    bool like_adjacency)
{
    struct column side;
    survey_column(survey, 0, &side);
    const bool has_empty_corner = survey->names.count && !survey->names.field[0].length;
    const bool is_sparse = 4 * cells->zeroes >= cells->rows * cells->columns;

    if (cells->labels_agree && (!side.numbers || cells->columns > 3 || like_adjacency))
        return CLEAR;
    if (distinct_cells(&side) < side.filled) return NO_FIT;
    if (cells->binary && cells->columns + !side.numbers > 2) return CLEAR;
    if (side.numbers) return is_sparse && cells->columns > 3 ? POSSIBLE : NO_FIT;
    if (is_sparse && cells->columns > 2) return CLEAR;
    return has_empty_corner ? POSSIBLE : NO_FIT;
}

/* Between rules and bars a matrix is not read, but nor is it taken for edges. */
static enum fit fit_drawn_matrix(const struct survey *survey, struct proposal *proposal)
{
    const int last = (int)survey->names.count - 1;
    struct column side, cells;
    survey_column(survey, 0, &side);
    if (!side.filled) survey_column(survey, 1, &side);
    survey_column(survey, last, &cells);

    advise(proposal, "save it as CSV");
    return cells.numbers && column_has(&side, field_at(&survey->names, last)) ? LIKELY : NO_FIT;
}

enum fit fit_matrix(const struct survey *survey, struct proposal *proposal)
{
    propose(survey, proposal, MATRIX, first_wide_row(survey));
    if (!survey->sample.count) return NO_FIT;
    if (survey->has_rule) return fit_drawn_matrix(survey, proposal);

    const int labels = find_labels(survey, &proposal->layout, proposal->first);
    const bool has_both = (labels & TOP_LABELS) && (labels & SIDE_LABELS);
    proposal->layout.style = labels;
    if (has_both && top_is_respelled(survey, proposal)) proposal->layout.style |= NAMED_BY_SIDE;

    struct cells cells;
    bool symmetric, hollow;
    survey_cells(survey, proposal, &cells);
    judge_block(&cells, &symmetric, &hollow);
    if (ends_are_named(survey) || !cells.numeric || !cells.even || cells.columns < 2 ||
        cells.rows < 2)
        return NO_FIT;

    const bool is_square =
        survey->sample.whole ? cells.rows == cells.columns : cells.rows <= cells.columns;

    /* Three weighted edges are square too, so there it takes more. Correlations have fractions. */
    const bool like_adjacency =
        is_square &&
        (cells.columns > 3 ? symmetric || hollow : symmetric && (hollow || !cells.whole));
    if (has_both) {
        struct survey below = *survey;
        split_row(survey->sample.line[proposal->first], &proposal->layout, &below.names);
        survey_from(&below, proposal->first + 1);
        return fit_labelled_matrix(&below, &cells, like_adjacency || (is_square && hollow));
    }

    if (cells.columns < 3) return NO_FIT;
    if (like_adjacency || (cells.binary && cells.columns > 3)) return CLEAR;
    if (cells.binary && cells.rows > 2) return is_square && hollow ? CLEAR : POSSIBLE;

    const bool is_sparse = 3 * cells.zeroes >= cells.rows * cells.columns;
    return cells.columns > 4 && (is_square || is_sparse) ? POSSIBLE : NO_FIT;
}
