/* Readings in which a row's fields are a vertex and its neighbours: adjacency lists, and SIF. */
#include "stream/formats/table/weighing/rivals/rivals.h"
#include "stream/write/output.h"

/* What the rows are like as lists. */
struct lists {
    struct column heads;
    size_t inner, mirrored, outer; /* entries with a row in the sample, and of those, listed back */
    size_t numbers, words, lone;
    size_t counted; /* rows whose second field counts those after it */
    size_t paired;  /* rows that could be a vertex and then pairs of a neighbour and a weight */
    size_t widths;  /* how many different ones the rows have */
    bool has_width[MAX_COLUMNS + 1], has_fractions, has_words, has_loops;
    bool closed, symmetric; /* each entry has a row; each that has one is listed back */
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
    uint64_t second = UINT64_MAX;

    for (struct span field; next_field(&fields, &field);) {
        uint64_t number;
        if (!field.length) continue;
        width++;
        const bool whole = span_whole(field, &number);
        if (whole && width == 2) second = number;
        lists->numbers += whole;
        lists->words += !whole;
        lists->has_words |= !is_numeric(field);
        lists->has_fractions |= !whole && (is_numeric(field) || field.at[0] == '{');
        if (fields.count == 1) continue;

        size_t row = 0;
        while (row < survey->rows && !span_equal(field, lists->heads.cell[row])) row++;
        lists->has_loops |= row == index;
        lists->outer += row == survey->rows;
        lists->inner += row < survey->rows;
        lists->mirrored += row < survey->rows && row_lists(survey, row, head);
    }

    lists->counted += width > 1 && second == width - 2;
    lists->paired += width % 2;

    /* The first row may be a title, or counts. */
    lists->has_width[MIN(width, MAX_COLUMNS)] |= index > 0 || survey->rows < 4;
    lists->lone += width == 1 && index > 0;
}

/* Whether two rows start with the same two labels, the other way round. */
static bool repeats_a_pair(const struct survey *survey)
{
    struct column u, v;
    survey_column(survey, 0, &u);
    survey_column(survey, 1, &v);

    for (size_t i = 0; i < v.filled; i++)
        for (size_t j = 0; j < i; j++)
            if (span_equal(u.cell[i], v.cell[j]) && span_equal(v.cell[i], u.cell[j])) return true;
    return false;
}

/* False if the rows could not be lists, as two have the same head. */
static bool survey_lists(const struct survey *survey, struct lists *lists)
{
    survey_column(survey, 0, &lists->heads);
    if (survey->rows < 2 || distinct_cells(&lists->heads) < survey->rows) return false;

    for (size_t i = 0; i < survey->rows; i++) survey_list(survey, i, lists);
    for (size_t i = 0; i <= MAX_COLUMNS; i++) lists->widths += lists->has_width[i];

    lists->closed = survey->sample.whole && !lists->outer;
    lists->symmetric = lists->inner >= 4 && lists->mirrored == lists->inner &&
                       (lists->closed || !survey->sample.whole);
    return true;
}

/* Lists in which some numbers are not neighbours, but their count or their weights. */
static enum fit fit_lists_with_numbers(const struct survey *survey, const struct lists *lists,
                                       struct proposal *proposal)
{
    if (lists->widths < 2 || survey->widest < 4) return NO_FIT;
    if (survey->rows > 3 && lists->counted + 1 >= survey->rows) {
        advise(proposal, "remove the second column, which counts them");
        return LIKELY;
    }

    /* `1 2 10 3 5`: so many rows of odd length are no chance. */
    const bool is_long = survey->rows >= 16;
    if (lists->paired < survey->rows || lists->has_words || lists->symmetric) return NO_FIT;
    if (lists->widths < 3 || !(is_long || lists->has_fractions)) return NO_FIT;

    proposal->layout.style = MARKED_LIST | AT_BLANKS | AT_COMMAS | WITH_WEIGHTS;
    return is_long ? CLEAR : POSSIBLE;
}

static enum fit fit_symmetric_lists(const struct survey *survey, const struct lists *lists)
{
    if (survey->widest > 3 || lists->words) return CLEAR;

    /* Three different edges whose weights happen to be their third vertices are no rarity. */
    if (survey->rows == 3 && !repeats_a_pair(survey)) return NO_FIT;
    return lists->widths > 1 && survey->rows > 3 ? CLEAR : POSSIBLE;
}

/* Edges with a weight or a note in some rows are ragged too, but in fewer ways. */
static enum fit fit_ragged_lists(const struct survey *survey, const struct lists *lists)
{
    if (lists->closed && (lists->lone || (lists->words && lists->widths > 1))) return CLEAR;
    if (lists->widths < 2 || (lists->numbers && lists->words)) return NO_FIT;
    if (survey->widest < 4 && !lists->lone && (lists->numbers || !lists->inner)) return NO_FIT;

    const bool is_ample = survey->rows >= 20 && (lists->numbers || 4 * lists->inner > lists->outer);
    return lists->widths > 3 && (lists->closed || is_ample) ? CLEAR : POSSIBLE;
}

static enum fit fit_plain_lists(const struct survey *survey, struct proposal *proposal)
{
    struct lists lists = { 0 };
    if (!survey_lists(survey, &lists)) return NO_FIT;

    const enum fit with_numbers = fit_lists_with_numbers(survey, &lists, proposal);
    if (with_numbers != NO_FIT || lists.has_fractions) return with_numbers;

    if (lists.has_loops) return lists.widths > 3 ? POSSIBLE : NO_FIT;
    if (survey->widest < 3) return lists.lone && lists.closed ? POSSIBLE : NO_FIT;
    return lists.symmetric ? fit_symmetric_lists(survey, &lists) : fit_ragged_lists(survey, &lists);
}

enum fit fit_adjacency_list(const struct survey *survey, struct proposal *proposal)
{
    const bool is_named = survey->layout.width && names_a_list(&survey->names);
    const bool has_header =
        is_named || (survey->layout.width && reader_has(survey->reader, FEED_HEADER));
    propose(survey, proposal, ADJACENCY_LIST, has_header ? survey->first : 0);
    proposal->layout.style = PLAIN_LIST;

    const enum fit marked = fit_marked_lists(survey, proposal);
    if (marked != NO_FIT) return marked;

    if (is_named && survey->widest > 2) return CLEAR;
    if (survey->layout.width || survey->names.count) return NO_FIT;
    return survey->by_networkx && survey->narrowest == 1 ? CLEAR
                                                         : fit_plain_lists(survey, proposal);
}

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
    if (span_is(relation.cell[0], ARROWS)) return NO_FIT;

    /* What follows the target must be more targets, and not a weight or a note. */
    const bool more_are_vertices =
        !more.filled || shared_cells(&more, &source) || shared_cells(&more, &target);
    if (!more_are_vertices && rows.narrowest == rows.widest) return NO_FIT;
    if (more_are_vertices && shared_cells(&source, &target)) return CLEAR;
    if (!reader_wants_weights(survey->reader)) return NO_FIT;
    return 2 * distinct_cells(&relation) <= distinct_cells(&target) ? POSSIBLE : NO_FIT;
}
