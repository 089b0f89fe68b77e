/* Warnings about a table whose columns have their roles, but whose cells may not mean what they are
 * taken for. None of them changes the reading. */
#include "stream/formats/table/weighing/survey.h"

/* The table, and the columns of its two ends. */
struct edges {
    const struct survey *survey;
    struct reader *reader;
    struct column u, v;
};

static bool is_an_end(const struct edges *edges, struct span label)
{
    return column_has(&edges->u, label) || column_has(&edges->v, label);
}

static struct span field_of_role(const struct survey *survey, const struct row *row, int role)
{
    return field_at(row, survey->layout.column[role]);
}

/* Lines above the header are taken for titles. Two files that were joined have edges there. */
static void check_titles(const struct edges *edges)
{
    const struct survey *survey = edges->survey;
    size_t alike = 0;
    bool meets = false;

    for (size_t i = 0; survey->layout.width && i + 1 < survey->first; i++) {
        struct row row;
        split_row(survey->sample.line[i], &survey->layout, &row);
        if (row.count < survey->narrowest || row.count > survey->widest) continue;
        if (is_rule(survey->sample.line[i])) continue;

        const struct span weight = field_of_role(survey, &row, WEIGHT);
        alike += 1 + is_numeric(weight);
        meets |= is_an_end(edges, field_of_role(survey, &row, SOURCE)) ||
                 is_an_end(edges, field_of_role(survey, &row, TARGET));
    }

    const bool adjoins = alike && line_number(survey, survey->first - 2) + 1 ==
                                      line_number(survey, survey->first - 1);
    if (!meets && !(alike > 1 && adjoins)) return;

    const uint64_t header = line_number(survey, survey->first - 1);
    reader_warn(edges->reader,
                "the rows above the header on line %s were left out; if they are edges, move the "
                "header to the top, and if not, give skip=%llu",
                COUNT(header), (unsigned long long)header - 1);
}

static size_t rows_with(const struct edges *edges, struct span label)
{
    size_t count = 0;
    for (size_t i = 0; i < edges->u.filled; i++) count += span_equal(edges->u.cell[i], label);
    for (size_t i = 0; i < edges->v.filled; i++) count += span_equal(edges->v.cell[i], label);
    return count;
}

/* A flow network may call two vertices `source` and `target`, but then they have other edges. */
static void check_late_header(const struct edges *edges)
{
    const struct survey *survey = edges->survey;
    if (survey->layout.width || reader_has(edges->reader, FEED_HEADER)) return;

    for (size_t i = 1; i < survey->rows; i++) {
        struct row row;
        survey_row(survey, i, &row);
        const struct span u = field_of_role(survey, &row, SOURCE);
        const struct span v = field_of_role(survey, &row, TARGET);
        if (span_rank(u, SOURCE_NAMES) < 0 || span_rank(v, TARGET_NAMES) < 0) continue;
        if (rows_with(edges, u) > 1 || rows_with(edges, v) > 1) continue;

        reader_warn(edges->reader,
                    "line %s was taken for an edge; if it names the columns, remove it, and if "
                    "not, give header=off",
                    COUNT(line_number(survey, survey->first + i)));
        return;
    }
}

/* Users and movies are both numbered from 1. */
static void check_sides(const struct edges *edges)
{
    const struct survey *survey = edges->survey;
    const struct span left = field_of_role(survey, &survey->names, SOURCE);
    const struct span right = field_of_role(survey, &survey->names, TARGET);
    if (reader_has(edges->reader, FEED_BIPARTITE) || survey->layout.bipartite) return;
    if (!edges->u.whole_numbers || !edges->v.whole_numbers || !names_two_kinds(left, right)) return;
    if (survey->sample.whole && !shared_cells(&edges->u, &edges->v)) return;

    reader_warn(edges->reader,
                "a number in `%.*s` and the same number in `%.*s` were taken for one vertex; if "
                "they are two, give bipartite=on, and if not, bipartite=off",
                SHOWN(left), SHOWN(right));
}

/* A spreadsheet saves a date that has lost its format as a count of days. */
static void check_days(const struct edges *edges)
{
    enum { DAY_OF_1970 = 25569, DAY_OF_2064 = 60000 };
    const struct survey *survey = edges->survey;
    const int time = survey->layout.column[TIME];
    if (time == NO_COLUMN || !edges->reader->clock.running || reader_has(edges->reader, FEED_DATES))
        return;

    /* Under other names they are as likely to be seconds. */
    struct column days;
    survey_column(survey, time, &days);
    const bool is_named = name_has_word(field_at(&survey->names, time), "date datetime datum day");
    if (!days.numbers || days.least < DAY_OF_1970 || days.most > DAY_OF_2064) return;
    if (!is_named && !(has_fractions(&days) && days.least > 36525)) return;

    reader_warn(edges->reader,
                "times such as %.*s were taken for plain numbers; if they are a spreadsheet's "
                "dates, give dates=excel, and if not, dates=off",
                SHOWN(days.cell[0]));
}

/* A matrix that was melted into rows has one for each cell, the zeroes of its diagonal among them.
 */
static void check_zeroes(const struct edges *edges)
{
    const struct survey *survey = edges->survey;
    size_t zeroes = 0, loops = 0;

    for (size_t i = 0; i < survey->rows && !reader_has(edges->reader, FEED_WEIGHT); i++) {
        struct row row;
        double weight;
        survey_row(survey, i, &row);
        const struct span field = field_of_role(survey, &row, WEIGHT);
        if (!parse_number(field.at, field.length, &weight) || weight != 0) continue;

        zeroes++;
        loops +=
            span_equal(field_of_role(survey, &row, SOURCE), field_of_role(survey, &row, TARGET));
    }

    if (loops && zeroes > loops && 4 * zeroes >= survey->rows && zeroes < survey->rows)
        reader_warn(edges->reader,
                    "rows that weigh 0 were taken for edges; if they stand for no edge, remove "
                    "them, and if not, give weight=%d",
                    survey->layout.column[WEIGHT] + 1);
}

/* NumPy writes 1 as 1.000000000000000000e+00, and a spreadsheet rounds a long id to 1.23457E+17. */
static bool check_exponents(const struct edges *edges, const struct column *end)
{
    if (reader_has(edges->reader, FEED_MATCH)) return false;

    for (size_t i = 0; i < end->filled; i++) {
        const struct span cell = end->cell[i];
        if (!span_has(cell, '+') || !is_numeric(cell) || cell.length < 7 || cell.at[0] == '+')
            continue;

        if (span_has(cell, 'E'))
            reader_warn(edges->reader,
                        "`%.*s` looks like an id that a spreadsheet has rounded, which makes one "
                        "vertex of several; if so, save the ids as text, and if not, give "
                        "match=number",
                        SHOWN(cell));
        else
            reader_warn(edges->reader,
                        "labels such as `%.*s` were kept as they are spelled; to write them as "
                        "plain numbers, give match=number, and if not, match=exact",
                        SHOWN(cell));
        return true;
    }
    return false;
}

/* Whether the cell is like `b;c`, and at least half of its parts are labels elsewhere. */
static bool lists_labels(const struct edges *edges, struct span cell)
{
    const struct layout layout = { .separator = '\t', .style = MARKED_LIST | AT_COMMAS };
    struct entries entries = entries_of(cell, &layout);
    size_t parts = 0, known = 0;

    for (struct span part; next_entry(&entries, &part); parts++) known += is_an_end(edges, part);
    return parts > 1 && 2 * known >= parts;
}

static void check_lists(const struct edges *edges)
{
    for (size_t i = 0; i < edges->v.filled; i++) {
        if (!lists_labels(edges, edges->v.cell[i]) || column_has(&edges->u, edges->v.cell[i]))
            continue;

        reader_warn(edges->reader,
                    "`%.*s` was taken for one vertex; if it lists several, write a row for each, "
                    "and if not, give format=edgelist",
                    SHOWN(edges->v.cell[i]));
        return;
    }
}

void give_cautions(const struct survey *survey, struct table *table)
{
    struct edges edges = { .survey = survey, .reader = survey->reader };
    if (survey->by_weir || !survey->rows) return;
    survey_column(survey, survey->layout.column[SOURCE], &edges.u);
    survey_column(survey, survey->layout.column[TARGET], &edges.v);

    check_titles(&edges);
    check_late_header(&edges);
    check_sides(&edges);
    check_days(&edges);
    check_zeroes(&edges);
    if (!check_exponents(&edges, &edges.u)) check_exponents(&edges, &edges.v);

    if (table->doubt[0] || !strcmp(reader_option(edges.reader, FEED_FORMAT), "edgelist")) return;
    check_lists(&edges);
    table->expects_numbers = edges.u.whole_numbers && edges.v.whole_numbers &&
                             !survey->sample.whole && !survey->layout.bipartite;
}
