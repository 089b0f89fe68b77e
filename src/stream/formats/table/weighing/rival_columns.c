/* Readings of one edge a row, in which the edges do not start in the first column of the first row.
 */
#include <stdio.h>

#include "stream/formats/table/weighing/survey.h"

/* Whole numbers in both, or words in both, as the two ends of edges would be. */
static bool could_be_ends(const struct survey *survey, const struct column *a,
                          const struct column *b)
{
    if (a->filled < survey->rows || b->filled < survey->rows) return false;
    if (a->dates || b->dates || a->unix_times != b->unix_times) return false;
    return (a->whole_numbers && b->whole_numbers) || (!a->numbers && !b->numbers);
}

static bool has_fractions(const struct column *column)
{
    return column->numbers && !column->whole_numbers;
}

/* Whether the ordinary reading has some other use for this column than as an end. */
static bool is_spoken_for(const struct survey *survey, int column)
{
    const struct reader *reader = survey->reader;
    const struct row *names = &survey->names;
    const bool is_index = column == 0 && names->count > 2 && !names->field[0].length;

    for (int role = WEIGHT; role < ROLES; role++) {
        uint64_t number;
        const bool by_name = role != TIME || *given_name(reader, role);
        if (by_name && named_column(reader, names, role) == column) return true;
        if (span_whole(span_of(reader_option(reader, option_of_role(role))), &number) &&
            number == (uint64_t)column + 1)
            return true;
    }
    return is_index || column == survey->layout.column[TIME];
}

/* The columns that would be the ends only for want of anything better. False if there is better. */
static bool ends_by_place(const struct survey *survey, int ends[2])
{
    for (int end = 0, column = 0; end < 2; column++)
        if (!is_spoken_for(survey, column)) ends[end++] = column;
    return survey->layout.column[SOURCE] == NO_COLUMN && !ends_are_named(survey);
}

static bool ends_come_first(const struct survey *survey)
{
    int ends[2];
    return ends_by_place(survey, ends) && ends[1] == 1;
}

/* Advises the ends, and the weight if the column after them could be one. */
static void advise_ends(const struct survey *survey, struct proposal *proposal, const char *before,
                        int source, int target)
{
    struct column next;
    char weight[NUMBER_SIZE] = "";
    survey_column(survey, target + 1, &next);
    if (next.numbers && !survey->layout.width && reader_wants_weights(survey->reader))
        snprintf(weight, sizeof weight, " weight=%d", target + 2);

    advise(proposal, "give %ssource=%d target=%d%s", before, source + 1, target + 1, weight);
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
    return lead.counts_rows ? POSSIBLE : NO_FIT;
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

    return has_fractions(&column) || (column.numbers && names_a_measure(name)) ||
           names_a_relation(name) || name_has_word(name, "row unnamed");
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
            if (i == usual[0] && j == usual[1]) return false;

            struct column a, b;
            survey_column(survey, i, &a);
            survey_column(survey, j, &b);
            if (!could_be_ends(survey, &a, &b) || names_a_measure(names->field[i]) || a.unix_times)
                continue;

            const bool ids = name_has_word(names->field[i], "id node vertex u i head subject");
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
    int usual[2], pair[2];
    bool of_ids = false;
    if (!ends_by_place(survey, usual) || !find_pair(survey, usual, pair, &of_ids)) return NO_FIT;

    advise_ends(survey, proposal, "", pair[0], pair[1]);
    proposal->layout.column[SOURCE] = pair[0];
    proposal->layout.column[TARGET] = pair[1];

    struct column first, second;
    survey_column(survey, usual[0], &first);
    survey_column(survey, usual[1], &second);
    if (is_no_vertex(survey, usual[0]) || is_no_vertex(survey, usual[1])) return CLEAR;
    if (pair[0] == usual[1] && first.counts_rows && survey->rows > 1) return CLEAR;
    return pair[0] <= usual[1] || (of_ids && !shared_cells(&first, &second)) ? POSSIBLE : NO_FIT;
}

static bool ranges_agree(const struct column *a, const struct column *b)
{
    const double slack = (fmax(a->most, b->most) - fmin(a->least, b->least)) / 4;
    return fabs(a->least - b->least) <= slack && fabs(a->most - b->most) <= slack;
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

    advise_ends(survey, proposal, has_fractions(&lead) ? "weight=1 " : "", 1, 2);
    proposal->layout.column[SOURCE] = 1;
    proposal->layout.column[TARGET] = 2;
    const size_t shared = shared_cells(&a, &b);
    const bool stands_apart = !shared_cells(&lead, &a);

    if (!b.numbers) {
        if (!stands_apart || (!shared && !lead.counts_rows)) return NO_FIT;
        return shared && lead.counts_rows && survey->widest == 3 ? CLEAR : POSSIBLE;
    }

    /* Among numbers a weight equals a label now and then, so it takes more to raise a doubt. */
    const size_t distinct = MIN(distinct_cells(&a), distinct_cells(&b));
    const bool is_path = a.ascending && distinct_cells(&a) == survey->rows;
    const bool alike = distinct >= 6 && 4 * shared >= distinct && ranges_agree(&a, &b);
    return alike && !is_path && survey->rows >= 12 && (stands_apart || lead.counts_rows) ? POSSIBLE
                                                                                         : NO_FIT;
}

enum fit fit_arrows(const struct survey *survey, struct proposal *proposal)
{
    if (survey->layout.width) return NO_FIT;

    for (size_t i = 0; i < survey->rows; i++) {
        struct row row;
        survey_row(survey, i, &row);
        if (row.count < 3 || row.quoted[1] || !span_is(row.field[1], "-> <- <-> -- - => --> →"))
            return NO_FIT;
    }
    advise_ends(survey, proposal, "", 0, 2);
    return LIKELY;
}

/* As Python prints tuples and lists. */
enum fit fit_brackets(const struct survey *survey, struct proposal *proposal)
{
    if (survey->layout.width) return NO_FIT;

    for (size_t i = 0; i < survey->rows; i++) {
        struct row row;
        survey_row(survey, i, &row);
        if (row.count < 2 || row.quoted[0] || !row.field[0].length) return NO_FIT;

        const struct span first = row.field[0], last = row.field[row.count - 1];
        if (!span_has(span_of("(["), first.at[0]) ||
            span_has(span_of(")]"), first.at[first.length - 1]) ||
            !span_has(span_of(")]"), last.at[last.length - 1]))
            return NO_FIT;
    }
    advise(proposal, "remove them");
    return LIKELY;
}

/* Fractions that never come again are not labels. */
enum fit fit_measurements(const struct survey *survey, struct proposal *proposal)
{
    struct column a, b;
    survey_column(survey, 0, &a);
    survey_column(survey, 1, &b);
    if (!ends_come_first(survey) || survey->rows < 2 || shared_cells(&a, &b)) return NO_FIT;

    advise(proposal, "name the columns of the ends with source= and target=");
    const bool a_measures = has_fractions(&a) && 2 * distinct_cells(&a) > survey->rows;
    const bool b_measures = has_fractions(&b) && 2 * distinct_cells(&b) > survey->rows;
    return a_measures || b_measures ? POSSIBLE : NO_FIT;
}
