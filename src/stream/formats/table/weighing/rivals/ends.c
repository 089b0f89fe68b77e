/* Readings of one edge a row, in which the names or the times show that the ends are further on. */
#include <stdio.h>

#include "stream/formats/table/weighing/rivals/rivals.h"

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
