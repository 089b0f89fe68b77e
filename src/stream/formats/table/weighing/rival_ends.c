/* Readings of one edge a row, whose ends are not where the ordinary reading has them. */
#include <stdio.h>

#include "stream/formats/table/weighing/rivals.h"

/* Whole numbers in both, or words in both, as the two ends of edges would be. */
static bool could_be_ends(const struct survey *survey, const struct column *a,
                          const struct column *b)
{
    if (a->filled < survey->rows || b->filled < survey->rows) return false;
    if (a->dates || b->dates || a->unix_times != b->unix_times) return false;
    return (a->whole_numbers && b->whole_numbers) || (!a->numbers && !b->numbers);
}

/* R's write.table puts a name before each row, and nothing above those names. */
enum fit fit_row_names(const struct survey *survey, struct proposal *proposal)
{
    struct survey below = *survey;
    struct row top;
    if (!survey->layout.width) survey_from(&below, survey->first + 1);
    split_row(survey->sample.line[below.first - 1], &survey->layout, &top);

    const size_t names = survey->layout.width ? survey->names.count : top.count;
    if (!below.rows || names < 2 || below.narrowest != names + 1 || below.widest != names + 1)
        return NO_FIT;
    for (size_t i = 0; i < top.count; i++)
        if (is_numeric(top.field[i]) || !top.field[i].length) return NO_FIT;

    struct column lead, second, third;
    survey_column(&below, 0, &lead);
    survey_column(&below, 1, &second);
    survey_column(&below, 2, &third);
    if (distinct_cells(&lead) < below.rows || !could_be_ends(&below, &second, &third))
        return NO_FIT;

    char skip[NUMBER_SIZE];
    snprintf(skip, sizeof skip, "skip=%llu ",
             (unsigned long long)line_number(survey, below.first - 1));
    advise_ends(&below, proposal, skip, 1, 2);
    proposal->row_names = true;
    proposal->first = below.first;
    proposal->layout.width = (int)names;
    proposal->layout.preamble = survey->sample.number[below.first - 1];

    const bool as_r_quotes = lead.quoted && top.quoted[0] && lead.whole_numbers;
    if (as_r_quotes || (lead.whole_numbers && third.words)) return CLEAR;
    if (!survey->layout.width) return NO_FIT;
    if (third.words || (lead.counts_rows && below.rows > 8 && !second.counts_rows)) return CLEAR;

    /* A data frame that is printed leaves a gap above its index. Rows that were picked from a
     * larger one keep their numbers. */
    const bool has_gap = survey->sample.line[below.first - 1].at[0] == ' ' &&
                         survey->sample.line[below.first].at[0] != ' ';
    if (lead.counts_rows && (has_gap || column_for_role(&top, WEIGHT) != NO_COLUMN)) return CLEAR;
    if (lead.counts_rows) return POSSIBLE;
    return lead.ascending && shared_cells(&second, &third) > shared_cells(&lead, &second) ? POSSIBLE
                                                                                          : NO_FIT;
}

/* Logs start with the time. */
enum fit fit_time_first(const struct survey *survey, struct proposal *proposal)
{
    const int time = column_for_role(&survey->names, TIME) == 1;
    const bool is_named = span_rank(field_at(&survey->names, time), TIME_NAMES) >= 0;
    struct column lead, a, b;
    survey_column(survey, time, &lead);
    if (!ends_come_first(survey) || !(lead.dates || lead.unix_times || (is_named && lead.numbers)))
        return NO_FIT;

    const int fields = time_fields_at(survey, time);
    const int source = time ? 0 : fields, target = fields + 1;
    survey_column(survey, source, &a);
    survey_column(survey, target, &b);
    if (b.filled < survey->rows || a.unix_times || a.dates || has_fractions(&b) ||
        names_a_measure(field_at(&survey->names, target)))
        return NO_FIT;

    advise(proposal, "give time=%d", time + 1);
    proposal->layout.column[TIME] = time;
    proposal->layout.time_fields = fields;
    if (!could_be_ends(survey, &a, &b)) return b.numbers ? NO_FIT : POSSIBLE;
    if (is_named || lead.dates || b.words) return CLEAR;

    /* Large ids look like Unix times too, but do not come close together and in order. */
    const double a_day = 86400 * unix_time_unit(lead.least);
    const bool like_a_log = lead.ascending && lead.most > lead.least &&
                            lead.most - lead.least < a_day * (double)survey->rows;

    /* A file that is followed is a log, and may have shown only one row. */
    if (like_a_log || (survey->reader->follows && lead.ascending)) return CLEAR;
    return shared_cells(&a, &b) ? POSSIBLE : NO_FIT;
}

static bool is_no_vertex(const struct survey *survey, int index)
{
    const struct span name = field_at(&survey->names, index);
    struct column column;
    survey_column(survey, index, &column);

    return has_fractions(&column) || column.dates || (column.numbers && names_a_measure(name)) ||
           names_a_relation(name) || name_has_word(name, "row unnamed");
}

/* In how many rows the two columns agree. The ends of an edge seldom do. */
static size_t loops(const struct column *a, const struct column *b)
{
    size_t count = 0;
    for (size_t i = 0; i < MIN(a->filled, b->filled); i++)
        count += span_equal(a->cell[i], b->cell[i]);
    return count;
}

/* `start` and `end` may be the ends of an edge, or of the time for which it lasts. */
static bool is_interval(const struct survey *survey, int first, int second)
{
    struct column a, b;
    survey_column(survey, first, &a);
    survey_column(survey, second, &b);

    if (!span_is(field_at(&survey->names, first), "start onset")) return false;
    return a.dates || (a.numbers && b.numbers && a.least <= b.least && a.most <= b.most);
}

/* The first two columns with like names that hold like values, those of ids before others.
 * False if there are none, or if the usual two are such. */
static bool find_pair(const struct survey *survey, const int usual[2], int pair[2], bool *of_ids)
{
    const struct row *names = &survey->names;
    bool found = false;

    for (int i = 0; i < (int)MIN(names->count, 40); i++) {
        for (int j = i + 1; j < (int)MIN(names->count, 40); j++) {
            if (!names_are_a_pair(names->field[i], names->field[j])) continue;
            if (is_interval(survey, i, j)) continue;
            if (i == usual[0] && j == usual[1]) return false;

            struct column a, b;
            survey_column(survey, i, &a);
            survey_column(survey, j, &b);
            if (!could_be_ends(survey, &a, &b) || names_a_measure(names->field[i]) || a.unix_times)
                continue;

            const bool ids = name_has_word(names->field[i], "id node vertex u i head tail subject");
            if (found && (*of_ids || !ids)) continue;
            pair[0] = i;
            pair[1] = j;
            *of_ids = ids;
            found = true;
        }
    }
    return found;
}

/* As `unique_id_l` and `unique_id_r`, after other columns. */
enum fit fit_paired_names(const struct survey *survey, struct proposal *proposal)
{
    int usual[2], pair[2] = { 0, 0 };
    bool of_ids = false;
    if (!ends_by_place(survey, usual) || !find_pair(survey, usual, pair, &of_ids)) return NO_FIT;

    advise_ends(survey, proposal, "", pair[0], pair[1]);
    proposal->layout.column[SOURCE] = pair[0];
    proposal->layout.column[TARGET] = pair[1];

    struct column first, second, a, b;
    survey_column(survey, usual[0], &first);
    survey_column(survey, usual[1], &second);
    survey_column(survey, pair[0], &a);
    survey_column(survey, pair[1], &b);
    const bool usual_meet = shared_cells(&first, &second) > 0;
    const bool pair_meets = shared_cells(&a, &b) > 0;

    if (is_no_vertex(survey, usual[0]) || is_no_vertex(survey, usual[1])) return CLEAR;
    if (is_interval(survey, usual[0], usual[1])) return of_ids ? CLEAR : POSSIBLE;
    if (pair[0] == usual[1] && first.counts_rows && survey->rows > 1) return CLEAR;
    if (!usual_meet && pair_meets && pair[0] <= usual[1]) return CLEAR;
    if (!usual_meet && pair_meets && names_a_serial(survey->names.field[usual[0]])) return CLEAR;
    return pair[0] <= usual[1] || (!usual_meet && (of_ids || pair_meets)) ? POSSIBLE : NO_FIT;
}

static bool ranges_agree(const struct column *a, const struct column *b)
{
    const double slack = (fmax(a->most, b->most) - fmin(a->least, b->least)) / 4;
    return fabs(a->least - b->least) <= slack && fabs(a->most - b->most) <= slack;
}

/* Among numbers a weight equals a label now and then, so two columns of them must have much in
 * common to look like ends. A weight would also equal the label in its own row now and then. */
static bool are_alike(const struct survey *survey, const struct column *a, const struct column *b)
{
    const size_t distinct = MIN(distinct_cells(a), distinct_cells(b));
    const bool is_path = a->ascending && distinct_cells(a) == survey->rows;

    return survey->rows >= 12 && distinct >= 6 && 4 * shared_cells(a, b) >= distinct &&
           ranges_agree(a, b) && !is_path && 50 * loops(a, b) < survey->rows;
}

/* The largest number that divides all of a column of whole numbers. */
static uint64_t common_step(const struct column *column)
{
    uint64_t step = 0;

    for (size_t i = 0; i < column->filled; i++) {
        uint64_t number;
        if (!span_whole(column->cell[i], &number)) return 1;
        while (number) {
            step %= number;
            SWAP(step, number);
        }
    }
    return step;
}

/* Sensors count their seconds from the start of a study, and report every 20 or so. */
static bool is_clock(const struct column *lead, const struct column *a, const struct column *b)
{
    const bool overlap = a->least <= b->most && b->least <= a->most;
    return lead->ascending && distinct_cells(lead) > 1 && common_step(lead) % 10 == 0 &&
           common_step(a) == 1 && overlap && !loops(a, b);
}

/* `VERTEX PARENT WEIGHT` counts its rows too, and so does a path or a ring. */
static bool is_tree(const struct column *lead, const struct column *parent)
{
    for (size_t i = 0; lead->counts_rows && i < parent->filled; i++) {
        const double vertex = lead->least + (double)i;
        uint64_t other;
        if (!span_whole(parent->cell[i], &other)) return false;
        if ((double)other >= vertex && (double)other != vertex + 1) return false;
    }
    return lead->counts_rows;
}

/* Whether the first column is of another kind than two columns of numbers after it, so that a few
 * labels in common are enough to make those the ends. */
static bool leads_numbers(const struct survey *survey, const struct column *lead,
                          const struct column *a, const struct column *b)
{
    struct column fourth;
    survey_column(survey, 3, &fourth);
    if (loops(a, b) || shared_cells(a, b) < 2) return false;

    if (lead->words) return ranges_agree(a, b) || distinct_cells(lead) == 1;
    if (!lead->counts_rows || survey->rows < 4) return false;
    return !shared_cells(lead, a) || (has_fractions(&fourth) && survey->widest == 4);
}

/* Columns 2 and 3 have labels in common, and column 1 is something else, such as a row's number. */
enum fit fit_later_ends(const struct survey *survey, struct proposal *proposal)
{
    struct column lead, a, b;
    survey_column(survey, 0, &lead);
    survey_column(survey, 1, &a);
    survey_column(survey, 2, &b);
    if (!ends_come_first(survey) || !could_be_ends(survey, &a, &b) || survey->rows < 2 ||
        names_a_measure(field_at(&survey->names, 2)))
        return NO_FIT;

    const size_t shared = shared_cells(&a, &b);
    const bool stands_apart = !shared_cells(&lead, &a);
    const bool is_timed = is_clock(&lead, &a, &b);
    const bool is_weighed = lead.numbers && !lead.ascending && b.words && survey->widest == 3;
    const char *before = is_timed                             ? "time=1 "
                         : has_fractions(&lead) || is_weighed ? "weight=1 "
                                                              : "";
    advise_ends(survey, proposal, before, 1, 2);
    proposal->layout.column[SOURCE] = 1;
    proposal->layout.column[TARGET] = 2;

    /* R quotes the names of its rows, and no other numbers. */
    const bool is_serial = lead.counts_rows && names_a_serial(field_at(&survey->names, 0));
    if (lead.counts_rows && lead.quoted && !a.quoted && a.numbers) return CLEAR;
    if (is_serial && stands_apart && shared) return CLEAR;

    if (!b.numbers) {
        if (!stands_apart || (!shared && !lead.counts_rows)) return NO_FIT;
        return shared && lead.counts_rows && survey->widest == 3 ? CLEAR : POSSIBLE;
    }

    if (survey->widest == 3 && is_tree(&lead, &a)) return NO_FIT;

    /* The first column of a multiplex network numbers its few layers. */
    const bool is_layer = survey->widest == 4 && lead.ascending && lead.most <= 9;
    if (are_alike(survey, &a, &b) && (stands_apart || lead.counts_rows || is_layer))
        return POSSIBLE;
    return is_timed || leads_numbers(survey, &lead, &a, &b) ? POSSIBLE : NO_FIT;
}

enum { SEARCHED_COLUMNS = 12 };

/* Whether two columns hold the same labels, as the ends would. */
static bool meet(const struct survey *survey, const struct column columns[], int i, int j)
{
    const struct column *a = &columns[i], *b = &columns[j];
    const struct row *names = &survey->names;
    if (!could_be_ends(survey, a, b) || a->unix_times || 2 * loops(a, b) > survey->rows)
        return false;
    if (names_a_measure(field_at(names, i)) || names_a_measure(field_at(names, j))) return false;

    const size_t distinct = MAX(distinct_cells(a), distinct_cells(b));
    const size_t shared = shared_cells(a, b);
    if (a->words && b->words) return distinct > 1 && shared && 4 * shared >= distinct;
    if (!a->numbers || (!survey->layout.width && !columns[i + 1].words)) return false;
    return are_alike(survey, a, b) ||
           (survey->layout.width && shared > 1 && 2 * shared >= distinct && !loops(a, b));
}

/* The usual two columns have no label in common, and two others have many. */
enum fit fit_shared_labels(const struct survey *survey, struct proposal *proposal)
{
    int usual[2];
    const int count = (int)MIN(survey->widest, SEARCHED_COLUMNS);
    if (!ends_by_place(survey, usual) || usual[1] >= count || count < 3) return NO_FIT;
    if (names_are_a_pair(field_at(&survey->names, usual[0]), field_at(&survey->names, usual[1])))
        return NO_FIT;

    struct column columns[SEARCHED_COLUMNS];
    for (int i = 0; i < count; i++) survey_column(survey, i, &columns[i]);
    if (shared_cells(&columns[usual[0]], &columns[usual[1]])) return NO_FIT;

    for (int j = 2; j < count; j++) {
        for (int i = 0; i < j; i++) {
            if (!meet(survey, columns, i, j)) continue;

            /* In `1,Ann,2,Bo` the ids are the better labels, as two people may share a name. */
            const int shift = i && j > i + 1 && columns[i].words && columns[i - 1].whole_numbers &&
                              shared_cells(&columns[i - 1], &columns[j - 1]);
            advise_ends(survey, proposal, "", i - shift, j - shift);
            return POSSIBLE;
        }
    }
    return NO_FIT;
}
