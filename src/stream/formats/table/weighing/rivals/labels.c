/* Readings of one edge a row, in which only the labels show that the ends are in other columns:
 * those have labels in common, as the ends of edges do. */
#include "stream/formats/table/weighing/rivals/rivals.h"

/* In how many rows the two columns agree. The ends of an edge seldom do. */
static size_t loops(const struct column *a, const struct column *b)
{
    size_t count = 0;
    for (size_t i = 0; i < MIN(a->filled, b->filled); i++)
        count += span_equal(a->cell[i], b->cell[i]);
    return count;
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

/* The first rows of a large graph, in the order of their sources, have few sources and many
 * targets, and hardly a label in common. */
static bool are_in_order(const struct survey *survey, const struct column *a,
                         const struct column *b)
{
    size_t repeats = 0;
    for (size_t i = 1; i < a->filled; i++) repeats += span_equal(a->cell[i], a->cell[i - 1]);

    return survey->rows >= 30 && 2 * repeats >= survey->rows && !b->ascending &&
           2 * distinct_cells(b) >= survey->rows && !loops(a, b);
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
    if (are_in_order(survey, &a, &b) && (lead.counts_rows || is_layer)) return POSSIBLE;

    /* In any other order, their labels are spread alike, and far beyond the rows' numbers. */
    if (lead.counts_rows && survey->rows >= 30 && ranges_agree(&a, &b) && a.most > 4 * lead.most)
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
           (columns[i + 1].words && are_in_order(survey, a, b) && shared) ||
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
