/* Readings in which a row is not one edge. Each fills in its proposal before it judges the fit,
 * because format= may ask for it whatever the sample looks like. */
#include "stream/formats/table/weighing/survey.h"
#include "stream/write/output.h"

/* Starts a proposal that reads from this row of the sample on, without a header. */
static void propose(const struct survey *survey, struct proposal *proposal, enum shape shape,
                    size_t first)
{
    proposal->layout.shape = (int)shape;
    proposal->layout.width = 0;
    proposal->layout.preamble = first < survey->sample.count ? survey->sample.number[first] - 1 : 0;
    proposal->first = MIN(first, survey->sample.count);
}

/* ---- GraphZeppelin's text stream ---- */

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

/* ---- Matrices ---- */

enum { BLOCK = 24 };

/* What the cells of a supposed matrix are like. */
struct cells {
    size_t rows, columns, zeroes;
    bool numeric, binary, even;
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
    const bool has_top = reader_has(reader, FEED_HEADER)
                             ? option_on(reader->options, FEED_HEADER)
                             : lacks_corner || (!top.field[0].length && next.field[0].length) ||
                                   (!is_numeric(last) && !is_blank_cell(last));
    const bool side_is_words = !is_numeric(next.field[0]) && !is_blank_cell(next.field[0]);

    if (!has_top) return side_is_words ? SIDE_LABELS : 0;
    if (lacks_corner) return TOP_LABELS | SIDE_LABELS;

    /* In `id,1,2,3` above `1,0,1,0`, only the corner is a word. */
    const bool has_corner = !top.field[0].length || side_is_words ||
                            (top.count > 1 && span_equal(top.field[1], next.field[0]));
    return has_corner ? TOP_LABELS | SIDE_LABELS | CORNER : TOP_LABELS;
}

static void survey_cell(struct cells *cells, size_t column, struct span cell)
{
    double value = 0;
    if (!is_blank_cell(cell)) cells->numeric &= is_numeric(cell);
    if (!is_blank_cell(cell) && !parse_number(cell.at, cell.length, &value))
        value = (double)XXH3_64bits(cell.at, cell.length);

    cells->zeroes += value == 0;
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
                             .labels_agree = has_top && has_side };

    for (size_t i = has_top; proposal->first + i < survey->sample.count; i++) {
        struct fields fields = fields_of(line[i], layout);
        struct span field = { 0 };
        if (has_side) next_field(&fields, &field);

        bool is_on_top = top.count == MAX_COLUMNS;
        for (size_t j = corner; j < top.count; j++) is_on_top |= span_equal(field, top.field[j]);
        cells->labels_agree &= is_on_top;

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

enum fit fit_matrix(const struct survey *survey, struct proposal *proposal)
{
    propose(survey, proposal, MATRIX, first_wide_row(survey));
    if (!survey->sample.count) return NO_FIT;
    const int labels = find_labels(survey, &proposal->layout, proposal->first);
    proposal->layout.style = labels;

    struct cells cells;
    bool symmetric, hollow;
    survey_cells(survey, proposal, &cells);
    judge_block(&cells, &symmetric, &hollow);
    if (ends_are_named(survey) || !cells.numeric || !cells.even || cells.columns < 2 ||
        cells.rows < 2)
        return NO_FIT;

    const bool is_square =
        survey->sample.whole ? cells.rows == cells.columns : cells.rows <= cells.columns;
    const bool like_adjacency =
        is_square && (cells.columns > 3 ? symmetric || hollow : symmetric && hollow);
    if ((labels & TOP_LABELS) && (labels & SIDE_LABELS)) {
        struct survey below = *survey;
        split_row(survey->sample.line[proposal->first], &proposal->layout, &below.names);
        survey_from(&below, proposal->first + 1);
        return fit_labelled_matrix(&below, &cells, like_adjacency);
    }

    if (cells.columns < 3) return NO_FIT;
    if (like_adjacency || (cells.binary && cells.columns > 3)) return CLEAR;
    if (cells.binary && cells.rows > 2) return is_square && hollow ? CLEAR : POSSIBLE;

    const bool is_sparse = 3 * cells.zeroes >= cells.rows * cells.columns;
    return cells.columns > 4 && (is_square || is_sparse) ? POSSIBLE : NO_FIT;
}

/* ---- Adjacency lists ---- */

/* `a: b, c`, in every row. */
static bool has_colons(const struct sample *sample)
{
    for (size_t i = 0; i < sample->count; i++) {
        struct span word[2];
        split_words(sample->line[i], word, 2);
        if (span_has(word[0], ',') || span_has(sample->line[i], '{')) return false;
        if (word[0].at[word[0].length - 1] != ':' && !span_is(word[1], ":")) return false;
    }
    return sample->count > 0;
}

/* `1 2,80 3,75`: after the first word, each is a whole number, a comma or colon, and a weight. */
static bool has_weighted_neighbours(const struct sample *sample, size_t *most)
{
    *most = 0;
    for (size_t i = 0; i < sample->count; i++) {
        struct span line = sample->line[i], word;
        uint64_t number;
        if (!next_word(&line, &word) || !span_whole(word, &number)) return false;

        for (size_t count = 1; next_word(&line, &word); count++) {
            const size_t digits = strspn(word.at, "0123456789");
            if (!digits || digits + 1 >= word.length || !span_has(span_of(",:"), word.at[digits]) ||
                !is_numeric(span_after(word, digits + 1)))
                return false;
            *most = MAX(*most, count);
        }
    }
    return *most > 0;
}

/* What the rows are like as lists. */
struct lists {
    struct column heads;
    size_t inner, mirrored, outer; /* entries with a row in the sample, and of those, listed back */
    size_t numbers, words, lone;
    bool has_width[MAX_COLUMNS + 1], has_fractions, has_loops;
};

static bool row_lists(const struct survey *survey, size_t index, struct span label)
{
    struct fields fields = fields_of(survey->sample.line[survey->first + index], &survey->layout);
    for (struct span field; next_field(&fields, &field);)
        if (fields.count > 1 && span_equal(field, label)) return true;
    return false;
}

static void survey_list(const struct survey *survey, size_t index, struct lists *lists)
{
    const struct span head = lists->heads.cell[index];
    struct fields fields = fields_of(survey->sample.line[survey->first + index], &survey->layout);
    size_t width = 0;

    for (struct span field; next_field(&fields, &field);) {
        uint64_t number;
        if (!field.length) continue;
        width++;
        const bool whole = span_whole(field, &number);
        lists->numbers += whole;
        lists->words += !whole;
        lists->has_fractions |= !whole && (is_numeric(field) || field.at[0] == '{');
        if (fields.count == 1) continue;

        size_t row = 0;
        while (row < survey->rows && !span_equal(field, lists->heads.cell[row])) row++;
        lists->has_loops |= row == index;
        lists->outer += row == survey->rows;
        lists->inner += row < survey->rows;
        lists->mirrored += row < survey->rows && row_lists(survey, row, head);
    }

    /* The first row may be a title, or counts. */
    lists->has_width[MIN(width, MAX_COLUMNS)] |= index > 0 || survey->rows < 4;
    lists->lone += width == 1 && index > 0;
}

static enum fit fit_plain_lists(const struct survey *survey)
{
    struct lists lists = { 0 };
    survey_column(survey, 0, &lists.heads);
    if (survey->rows < 2 || distinct_cells(&lists.heads) < survey->rows) return NO_FIT;

    size_t widths = 0;
    for (size_t i = 0; i < survey->rows; i++) survey_list(survey, i, &lists);
    for (size_t i = 0; i <= MAX_COLUMNS; i++) widths += lists.has_width[i];
    if (lists.has_fractions || lists.has_loops) return NO_FIT;

    const bool closed = survey->sample.whole && !lists.outer;
    const bool symmetric =
        lists.inner >= 4 && lists.mirrored == lists.inner && (closed || !survey->sample.whole);
    if (survey->widest < 3) return lists.lone && closed ? POSSIBLE : NO_FIT;
    if (symmetric)
        return survey->widest > 3 || lists.words || (widths > 1 && survey->rows > 3) ? CLEAR
                                                                                     : POSSIBLE;

    /* Edges with a weight or a note in some rows are ragged too. */
    if (closed && (lists.lone || (lists.words && widths > 1))) return CLEAR;
    if (widths < 2 || (lists.numbers && lists.words) || (survey->widest < 4 && !lists.lone))
        return NO_FIT;
    return widths > 3 && (closed ||
                          (survey->rows >= 20 && (lists.numbers || 4 * lists.inner > lists.outer)))
               ? CLEAR
               : POSSIBLE;
}

enum fit fit_adjacency_list(const struct survey *survey, struct proposal *proposal)
{
    const bool has_header = survey->layout.width && reader_has(survey->reader, FEED_HEADER);
    propose(survey, proposal, ADJACENCY_LIST, has_header ? survey->first : 0);

    size_t most;
    if (has_colons(&survey->sample)) proposal->layout.style = COLON_LIST;
    if (has_weighted_neighbours(&survey->sample, &most)) proposal->layout.style = WEIGHTED_LIST;
    if (proposal->layout.style == PLAIN_LIST) {
        if (survey->layout.width || survey->names.count) return NO_FIT;
        return survey->by_networkx && survey->narrowest == 1 ? CLEAR : fit_plain_lists(survey);
    }

    struct survey words = *survey;
    struct column heads;
    proposal->layout.separator = words.layout.separator = ' ';
    survey_from(&words, 0);
    survey_column(&words, 0, &heads);
    if (distinct_cells(&heads) < words.rows) return POSSIBLE;
    return proposal->layout.style == COLON_LIST || most > 1 ? CLEAR : POSSIBLE;
}

/* ---- SIF ---- */

enum fit fit_sif(const struct survey *survey, struct proposal *proposal)
{
    static const char RELATIONS[] = "pp pd pr rc cr gl pm mp interacts-with interacts_with";
    propose(survey, proposal, SIF, 0);

    /* One tab anywhere makes spaces part of the names. */
    for (size_t i = 0; i < survey->sample.count && !reader_has(survey->reader, FEED_SEP); i++)
        if (span_has(survey->sample.line[i], '\t')) proposal->layout.separator = '\t';

    struct survey rows = *survey;
    rows.layout = proposal->layout;
    survey_from(&rows, 0);

    for (size_t i = 0; i < rows.rows; i++) {
        struct row row;
        survey_row(&rows, i, &row);
        if (row.count == 2 || (row.count > 2 && !row.field[1].length)) return NO_FIT;
    }

    struct column source, relation, target, more;
    survey_column(&rows, 0, &source);
    survey_column(&rows, 1, &relation);
    survey_column(&rows, 2, &target);
    survey_column(&rows, 3, &more);
    if (!relation.filled || relation.filled != target.filled || survey->names.count) return NO_FIT;
    if (path_has_extension(survey->reader->name, "sif")) return CLEAR;

    bool familiar = true, signs = true;
    for (size_t i = 0; i < relation.filled; i++) {
        familiar &= span_is(relation.cell[i], RELATIONS);
        signs &= span_is(relation.cell[i], "1 -1");
    }
    if (more.numbers && !target.numbers) return NO_FIT;
    if (familiar) return CLEAR;

    if (!(relation.words || signs) || target.numbers || target.dates ||
        target.cell[0].at[0] == '{' || shared_cells(&relation, &source) ||
        shared_cells(&relation, &target))
        return NO_FIT;
    if (span_is(relation.cell[0], "-> <- <-> -- - => --> →")) return NO_FIT;
    if (shared_cells(&source, &target)) return CLEAR;
    if (!reader_wants_weights(survey->reader)) return NO_FIT;
    return 2 * distinct_cells(&relation) <= distinct_cells(&target) ? POSSIBLE : NO_FIT;
}
