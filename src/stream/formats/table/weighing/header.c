/* Finding the row that names a table's columns, if one does. */
#include <stdio.h>

#include "stream/formats/table/weighing/survey.h"

enum { TITLE_ROWS = 12 };

/* Whether one, but not both, of two fields of the line before the rows is an end in one of them. A
 * vertex is likely to be, and a column's name is not. */
static bool recurs(const struct survey *survey, const struct row *top, int left, int right)
{
    const struct span a = field_at(top, left), b = field_at(top, right);

    for (size_t i = 0; i < survey->rows; i++) {
        struct row row;
        survey_row(survey, i, &row);
        const struct span u = field_at(&row, left + is_sign(&row));
        const struct span v = field_at(&row, right + is_sign(&row));

        if (span_equal(a, u) && span_equal(b, v)) continue;
        if (span_equal(a, u) || span_equal(a, v) || span_equal(b, u) || span_equal(b, v))
            return true;
    }
    return false;
}

static bool holds_numbers(const struct survey *survey, int index)
{
    struct column column;
    survey_column(survey, index, &column);
    return column.numbers;
}

static bool has_number(const struct row *row)
{
    for (size_t i = 0; i < row->count; i++)
        if (is_numeric(row->field[i])) return true;
    return false;
}

/* The first role whose option gives a name, or ROLES. */
static int first_named_role(const struct reader *reader)
{
    int role = 0;
    while (role < ROLES && !*given_name(reader, role)) role++;
    return role;
}

static bool names_the_columns(const struct survey *survey, const struct row *top)
{
    const struct reader *reader = survey->reader;
    const int asked = first_named_role(reader);
    if (asked < ROLES) return top->count > 1 && named_column(reader, top, asked) != NO_COLUMN;

    const int source = column_for_role(top, SOURCE), target = column_for_role(top, TARGET);
    if (source == NO_COLUMN || target == NO_COLUMN) return false;
    return column_for_role(top, WEIGHT) != NO_COLUMN || span_is(top->field[source], "source") ||
           (!is_numeric(field_at(top, 2)) && !recurs(survey, top, source, target));
}

/* Text above columns of numbers. */
static bool is_text_above_numbers(const struct survey *survey, const struct row *top)
{
    if (has_number(top) || is_sign(top)) return false;
    if (holds_numbers(survey, 0) && holds_numbers(survey, 1)) return true;
    if (top->count < 3 || recurs(survey, top, 0, 1)) return false;

    const int weight = column_for_role(top, WEIGHT);
    if (weight >= 2) return holds_numbers(survey, weight);
    return survey->layout.separator != ' ' && holds_numbers(survey, 2);
}

/* The same, further to the right. Between blanks, such a line may be an edge with a note. */
static bool is_text_above_later_numbers(const struct survey *survey, const struct row *top)
{
    if (has_number(top) || is_sign(top) || recurs(survey, top, 0, 1)) return false;

    for (int i = 3; i < (int)top->count && survey->layout.separator != ' '; i++)
        if (!is_blank_cell(top->field[i]) && holds_numbers(survey, i)) return true;
    return false;
}

/* A name that says what the column below it holds: a time above times, or a measure above numbers.
 */
static bool has_telling_name(const struct survey *survey, const struct row *top)
{
    if (top->count < 3 || has_number(top) || is_sign(top)) return false;

    const bool has_pair = names_are_a_pair(top->field[0], top->field[1]);
    for (int i = 0; i < (int)top->count; i++) {
        const bool is_time = span_rank(top->field[i], TIME_NAMES) >= 0;
        if (!is_time && !names_a_measure(top->field[i]) && !(has_pair && i == 2)) continue;

        struct column column;
        survey_column(survey, i, &column);
        if (column.numbers || (is_time && column.dates)) return true;
        if (has_pair && names_a_measure(top->field[i]) && has_figures(&column)) return true;
    }
    return false;
}

static bool has_telling_pair(const struct row *top)
{
    for (size_t i = 0; i < MIN(top->count, 40); i++)
        for (size_t j = i + 1; j < MIN(top->count, 40); j++)
            if (names_are_a_pair(top->field[i], top->field[j])) return true;
    return false;
}

/* Without names of their own, R calls columns V1 and V2, and pandas 0 and 1. */
static bool has_default_names(const struct survey *survey, const struct row *top)
{
    const int first = index_columns(top);
    const struct span a = field_at(top, first), b = field_at(top, first + 1);
    if (!a.length) return false;

    const bool by_pandas = span_is(a, "0") && span_is(b, "1");
    if (by_pandas && first) return true;
    if (!by_pandas && !(span_is(a, "V1 X1") && span_is(b, "V2 X2") && a.at[0] < 'a')) return false;

    /* They could be labels, but not if all the others are of another kind. */
    for (int i = first; i < first + 2; i++) {
        struct column column;
        survey_column(survey, i, &column);
        for (size_t j = 0; j < column.filled; j++) {
            const struct span cell = column.cell[j];
            if (by_pandas ? is_numeric(cell)
                          : cell.at[0] == a.at[0] && is_numeric(span_after(cell, 1)))
                return false;
        }
    }
    return survey->rows > 1;
}

/* As `subject,predicate,object`, `id,label`, or `,a,b` above an index. */
static bool is_stock_header(const struct survey *survey, const struct row *top)
{
    if (has_default_names(survey, top)) return true;
    if (names_a_list(top) || names_vertices(top)) return !recurs(survey, top, 0, 1);
    if (top->count < 2 || has_number(top)) return false;

    /* `Von;Nach`, but not `a,b`. */
    const bool is_wordy = top->field[0].length > 2 &&
                          names_are_a_pair(top->field[0], top->field[1]) &&
                          !name_has_word(top->field[0], "0 1 a l u i first in head");
    if (is_wordy && survey->layout.separator != ' ') return !recurs(survey, top, 0, 1);
    if (top->count < 3) return false;
    if (!top->field[0].length) return has_telling_pair(top) && !recurs(survey, top, 1, 2);

    return names_are_a_pair(top->field[0], top->field[2]) && names_a_relation(top->field[1]) &&
           !recurs(survey, top, 0, 2);
}

static bool has_familiar_names(const struct row *top)
{
    return has_telling_pair(top) || index_columns(top) || column_for_role(top, WEIGHT) >= 0 ||
           span_is(top->field[0], "u v") || names_two_kinds(top->field[0], field_at(top, 1));
}

/* Tries a line of the sample as the header. */
static void try_line(struct survey *survey, size_t index)
{
    split_row(survey->sample.line[index], &survey->layout, &survey->names);
    survey_from(survey, index + 1);
}

/* Leaves the likeliest line in `names`, and tells whether its names are the ones looked for. */
static bool search_below_titles(struct survey *survey)
{
    const struct row *top = &survey->names;
    size_t first = 0;

    for (size_t i = 0; i < MIN(survey->sample.count, TITLE_ROWS); i++) {
        try_line(survey, i);
        if (names_the_columns(survey, top)) return true;
        if (top->count < 2 && first == i) first++;
        if (is_numeric(field_at(top, 0)) && is_numeric(field_at(top, 1))) break;
    }

    try_line(survey, first < survey->sample.count ? first : 0);
    return false;
}

/* Two lines of counts are no titles, and the edge below them is no header. */
static bool is_edge_below_counts(const struct survey *survey)
{
    uint64_t count;
    return survey->first > 1 && span_whole(span_trim(survey->sample.line[0]), &count) &&
           is_numeric(field_at(&survey->names, 0));
}

static weir_status judge_line(struct survey *survey, bool *is_header)
{
    const struct reader *reader = survey->reader;
    const struct row *top = &survey->names;

    *is_header = search_below_titles(survey) ||
                 (survey->rows && is_rule(survey->sample.line[survey->first]));
    if (*is_header) return WEIR_OK;

    if (reader_has(reader, FEED_HEADER)) {
        *is_header = !is_edge_below_counts(survey);
        return WEIR_OK;
    }

    const bool as_released = is_text_above_numbers(survey, top);
    const bool telling = has_telling_name(survey, top) || is_stock_header(survey, top);
    *is_header = as_released || telling || is_text_above_later_numbers(survey, top);
    if (!*is_header) return WEIR_OK;

    if (!telling && !has_familiar_names(top))
        snprintf(survey->header_doubt, sizeof survey->header_doubt,
                 "line %s was taken for a header; if it is an edge, give header=off",
                 COUNT(line_number(survey, survey->first - 1)));
    return as_released ? WEIR_OK : reader_corrected(reader, "a header");
}

/* Between blanks a header is rare. It is suspected only above rows that have weights, or if it
 * looks like `gene_a gene_b` and the next row does not. */
static bool may_be_header(const struct survey *survey, const struct row *top)
{
    if (top->count < 2 || is_sign(top) || has_number(top) || recurs(survey, top, 0, 1))
        return false;
    if (survey->layout.separator != ' ' || (top->count == 2 && holds_numbers(survey, 2)))
        return true;

    if (span_is(top->field[0], "node vertex") || names_two_kinds(top->field[0], top->field[1]))
        return true;

    struct row next;
    survey_row(survey, 0, &next);
    return top->field[0].length > 3 && names_are_a_pair(top->field[0], top->field[1]) &&
           next.count && strncmp(top->field[0].at, next.field[0].at, 3) != 0;
}

static void doubt_first_row(struct survey *survey)
{
    if (survey->sample.count < 3 || survey->by_weir || reader_has(survey->reader, FEED_HEADER))
        return;

    try_line(survey, 0);
    if (may_be_header(survey, &survey->names))
        snprintf(survey->header_doubt, sizeof survey->header_doubt,
                 "line %s was taken for an edge; if it names the columns, give header=on, and if "
                 "not, header=off",
                 COUNT(line_number(survey, 0)));
}

/* As in `#node1 node2 score`. The line is skipped as any comment is, but its names count. */
static bool comment_names_the_columns(struct survey *survey)
{
    const struct reader *reader = survey->reader;
    const struct span comment = survey->sample.last_comment;
    const struct row *names = &survey->names;
    if (!comment.length) return false;

    split_row(span_trim(span_after(comment, 1)), &survey->layout, &survey->names);
    const int time = column_for_role(names, TIME);
    const size_t spread = time == NO_COLUMN ? 0 : (size_t)time_fields_at(survey, time) - 1;
    if (names->count < 2 || names->count + spread != survey->widest || has_number(names))
        return false;

    const int asked = first_named_role(reader);
    if (asked < ROLES) return named_column(reader, names, asked) != NO_COLUMN;
    return (column_for_role(names, SOURCE) >= 0 && column_for_role(names, TARGET) >= 0) ||
           has_telling_pair(names) || (names->count > 3 && span_is(names->field[3], "weight"));
}

/* Takes the rules and the count of rows out of the sample's data, if the table is drawn. */
static void drop_drawing(struct survey *survey)
{
    struct sample *sample = &survey->sample;
    size_t kept = survey->first;

    for (size_t i = kept; i < sample->count; i++) {
        if (survey->layout.style == DRAWN && is_drawing(sample->line[i])) continue;
        sample->line[kept] = sample->line[i];
        sample->number[kept] = sample->number[i];
        kept++;
    }
    sample->count = kept;
    survey_from(survey, survey->first);
}

weir_status find_header(struct survey *survey)
{
    const struct reader *reader = survey->reader;
    const bool refused =
        reader_has(reader, FEED_HEADER) && !option_on(reader->options, FEED_HEADER);
    const bool allowed = reader_has(reader, FEED_HEADER) ? !refused : !survey->by_weir;
    bool is_header = false;

    if (allowed && survey->sample.count) TRY(judge_line(survey, &is_header));
    if (is_header) {
        survey->layout.width = (int)survey->names.count;
        survey->layout.preamble = survey->sample.number[survey->first - 1];
        const bool has_rule = survey->rows && is_rule(survey->sample.line[survey->first]);
        if (has_rule || survey->layout.separator == '|') survey->layout.style = DRAWN;
        survey->has_rule = has_rule;
        if (has_rule) survey->layout.preamble = survey->sample.number[survey->first];
        drop_drawing(survey);
        if (!has_rule) return WEIR_OK;
        return reader_corrected(reader, "no edge for the line under its header");
    }

    doubt_first_row(survey);
    survey_from(survey, 0);
    if (refused || !comment_names_the_columns(survey))
        survey->names.count = 0;
    else
        survey->header_doubt[0] = '\0';
    return WEIR_OK;
}
