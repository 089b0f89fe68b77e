/* Lists of neighbours with marks in them: `1<TAB>2,3,4`, `a: [b, c]`, `a -> b(2), c(5)`.
 *
 * A blank, a comma or a colon may part two entries, or belong to a label. So the sample is cut in
 * each of the possible ways, and the best is the one whose entries are most often vertices that
 * have a row. Only if that way breaks up an end of the ordinary reading is it a rival at all. */
#include "stream/formats/table/weighing/rivals/rivals.h"

/* The sample, cut in one way. */
struct cutting {
    int style;
    struct column heads;
    size_t entries, inner; /* `inner` are those that have a row */
    size_t fewest, most;   /* entries in a row */
    size_t numbers;        /* entries that are whole numbers */
    double largest_label, largest_weight;
    bool whole_heads, has_fractions, breaks_ends;
    bool points, brackets;      /* a colon or an arrow follows each head, or a bracket does */
    size_t whole_fields, parts; /* heads of lists that are a field, and that are a part of one */
};

static struct entries entries_of_row(const struct survey *survey, size_t index, int style)
{
    struct layout layout = survey->layout;
    layout.style = style;
    return entries_of(survey->sample.line[survey->first + index], &layout);
}

static double number_in(struct span field)
{
    double number;
    return parse_number(field.at, field.length, &number) ? number : NAN;
}

/* `a: b` and `a -> b` point from a head to its list. */
static bool points_to_list(struct span rest)
{
    const bool is_colon = rest.length && rest.at[0] == ':';
    return arrow_length(rest) || (is_colon && (rest.length == 1 || is_blank(rest.at[1])));
}

/* Whether an entry that is not the row's first field may be its head all the same, and is not just
 * the start of a label such as `Smith, J` or `host:80`. `rest` follows it. */
static bool may_be_head(const struct survey *survey, struct span head, struct span rest)
{
    if (points_to_list(span_trim(rest))) return true;
    if (!rest.length || survey->layout.separator == '\t' || span_has(head, ' ')) return false;

    /* In `a:b,c` and `a,b;c` the first mark comes only once. */
    const struct span list = span_after(rest, 1);
    const bool divides = (rest.at[0] == ':' || rest.at[0] == ',') &&
                         !(list.length && is_blank(list.at[0])) && !span_has(list, rest.at[0]);
    return divides || rest.at[0] == ' ';
}

/* False if the row's first entry could not be its head. */
static bool take_head(const struct survey *survey, size_t index, struct cutting *cutting)
{
    struct entries entries = entries_of_row(survey, index, cutting->style);
    struct span head;
    struct row row;
    survey_row(survey, index, &row);
    if (!field_at(&row, 0).length || !next_entry(&entries, &head)) return false;
    if (!row.quoted[0] && span_has(span_of("([{"), row.field[0].at[0])) return false;

    const bool is_field = span_equal(head, row.field[0]);
    if (!is_field && !may_be_head(survey, head, entries.rest)) return false;

    const struct span rest = span_trim(entries.rest), second = field_at(&row, 1);
    const struct span last = row.field[row.count - 1];
    const bool opens = (rest.length && rest.at[0] == '[') ||
                       (second.length && span_has(span_of("[{"), second.at[0]));
    cutting->points &= points_to_list(rest);
    cutting->brackets &= opens && span_has(span_of("]}"), last.at[last.length - 1]);
    cutting->whole_fields += is_field && rest.length;
    cutting->parts += !is_field && rest.length;
    cutting->whole_heads &= span_whole(head, &(uint64_t){ 0 });
    cutting->largest_label = fmax(cutting->largest_label, number_in(head));
    cutting->breaks_ends |= !is_field;
    cutting->heads.cell[cutting->heads.filled++] = head;
    return true;
}

/* Between numbers, a weight shows by having another mark before it than after it. */
static bool take_weight(struct entries *entries, struct span label, struct cutting *cutting)
{
    struct span weight;
    if (!next_entry(entries, &weight) || isnan(number_in(weight))) return false;
    cutting->largest_weight = fmax(cutting->largest_weight, number_in(weight));
    cutting->has_fractions |= !span_whole(weight, &(uint64_t){ 0 });

    const bool is_last = !entries->rest.length;
    return !is_numeric(label) || is_last || entries->rest.at[0] != label.at[label.length];
}

static bool take_entries(const struct survey *survey, size_t index, struct cutting *cutting)
{
    struct entries entries = entries_of_row(survey, index, cutting->style);
    struct span label;
    struct row row;
    size_t count = 0;
    survey_row(survey, index, &row);
    next_entry(&entries, &label);

    for (; next_entry(&entries, &label); count++) {
        const bool breaks_end = !count && !span_equal(label, field_at(&row, 1));
        cutting->breaks_ends |= breaks_end;

        /* A cell such as "Paris, Texas" is one label if a row starts with it. */
        if (breaks_end && entries.in_cell && column_has(&cutting->heads, row.field[1]))
            return false;
        if ((cutting->style & WITH_WEIGHTS) && !take_weight(&entries, label, cutting)) return false;

        cutting->inner += column_has(&cutting->heads, label);
        cutting->numbers += span_whole(label, &(uint64_t){ 0 });
        cutting->largest_label = fmax(cutting->largest_label, number_in(label));
    }

    cutting->entries += count;
    cutting->fewest = MIN(cutting->fewest, count);
    cutting->most = MAX(cutting->most, count);
    return true;
}

/* False if the sample cannot be cut so. */
static bool cut(const struct survey *survey, int style, struct cutting *cutting)
{
    *cutting = (struct cutting){
        .style = style, .fewest = SIZE_MAX, .whole_heads = true, .points = true, .brackets = true
    };

    for (size_t i = 0; i < survey->rows; i++)
        if (!take_head(survey, i, cutting)) return false;
    if (cutting->whole_fields && cutting->parts && !cutting->points) return false;

    for (size_t i = 0; i < survey->rows; i++)
        if (!take_entries(survey, i, cutting)) return false;

    /* With one pair in a row, only its size tells the weight of `1 2,80` from a neighbour. */
    const bool may_be_neighbours = (style & WITH_WEIGHTS) && cutting->most == 1 &&
                                   cutting->numbers && !cutting->has_fractions &&
                                   cutting->largest_weight <= 2 * cutting->largest_label;
    return cutting->entries && !may_be_neighbours;
}

static bool is_all_numbers(const struct cutting *cutting)
{
    return cutting->whole_heads && cutting->numbers == cutting->entries;
}

/* The higher the better. What follows the share of vertices only breaks a tie. */
static double merit(const struct cutting *cutting)
{
    const bool numbers = is_all_numbers(cutting);
    const double share = numbers ? 1 : (double)cutting->inner / (double)cutting->entries;
    const bool shows_weights = (cutting->style & WITH_WEIGHTS) && (numbers || cutting->most > 1);
    const bool rows_differ = distinct_cells(&cutting->heads) == cutting->heads.filled;

    return 2 * rows_differ + share + (2 * shows_weights + (cutting->most > 1)) / 1e6;
}

static bool sample_has(const struct survey *survey, char mark)
{
    for (size_t i = survey->first; i < survey->sample.count; i++)
        if (span_has(survey->sample.line[i], mark)) return true;
    return false;
}

/* Of equals, the one that cuts at the fewest blanks and colons is kept. */
static bool find_best_cutting(const struct survey *survey, struct cutting *best)
{
    enum { USUAL = MARKED_LIST | AT_COMMAS, WAYS = 16 };
    const int flags[] = { sample_has(survey, ',') ? AT_COMMAS : 0,
                          sample_has(survey, ' ') ? AT_BLANKS : 0,
                          sample_has(survey, ':') ? AT_COLONS : 0, WITH_WEIGHTS };
    double most = -1;

    /* Each bit of a way turns one flag. That makes no new way if the sample lacks its mark. */
    for (int way = 0; way < WAYS; way++) {
        int style = USUAL;
        bool is_new = true;
        for (size_t bit = 0; bit < COUNT_OF(flags); bit++) {
            if (!(way >> bit & 1)) continue;
            style ^= flags[bit];
            is_new &= flags[bit] != 0;
        }
        if (!is_new) continue;

        struct cutting cutting;
        if (!cut(survey, style, &cutting) || merit(&cutting) <= most) continue;

        *best = cutting;
        most = merit(best);
    }
    return most >= 0;
}

/* Whether a header names the ends, and every further column too. */
static bool has_named_columns(const struct survey *survey)
{
    return ends_are_named(survey) && survey->names.count >= survey->widest;
}

/* Whether the rows are plainly edges with further columns, whatever marks those may hold. */
static bool has_evident_ends(const struct survey *survey)
{
    struct column u, v, more;
    if (survey->narrowest < 3 || names_a_list(&survey->names)) return false;
    if (has_named_columns(survey)) return true;

    for (int i = 2; i < (int)survey->narrowest; i++) {
        survey_column(survey, i, &more);
        if (more.dates) return true;
    }

    survey_column(survey, 0, &u);
    survey_column(survey, 1, &v);
    return survey->narrowest == survey->widest && 3 * shared_cells(&u, &v) >= survey->rows;
}

static enum fit judge(const struct survey *survey, const struct cutting *it)
{
    const bool numbers = is_all_numbers(it), weighted = it->style & WITH_WEIGHTS;
    const bool ragged = it->fewest < it->most;
    const bool closed = it->inner > 1 && 3 * it->inner >= 2 * it->entries;
    const bool rows_differ = distinct_cells(&it->heads) == survey->rows;
    const bool is_long = survey->rows >= 20;
    const bool shown =
        it->points || (it->brackets && (it->most > 1 || it->inner)) || names_a_list(&survey->names);

    /* `a b 10 c 5` has no marks, but is no plain list either. */
    if (!it->breaks_ends) {
        if (has_named_columns(survey)) return NO_FIT;
        const bool has_pairs = weighted && !it->numbers && it->most > 1 && rows_differ;
        return has_pairs && (closed || (ragged && it->most > 2)) ? CLEAR : NO_FIT;
    }

    if (has_evident_ends(survey)) return NO_FIT;

    /* `a -> b 5` is one edge. */
    struct column second;
    survey_column(survey, 1, &second);
    if (second.filled && span_is(second.cell[0], ARROWS) && survey->narrowest == survey->widest &&
        !(it->most > 1 && closed))
        return NO_FIT;

    const bool of_one_kind = numbers || (!it->whole_heads && it->numbers < it->entries);
    if (rows_differ && shown && of_one_kind) return CLEAR;
    if (rows_differ && it->most > 1 && (closed || (weighted && (numbers || it->inner))))
        return CLEAR;
    if (rows_differ && ragged && it->most > 2 &&
        (numbers || (is_long && 5 * it->inner > it->entries)))
        return CLEAR;

    if (shown || numbers || (of_one_kind && it->most > 1 && 2 * it->inner >= it->entries))
        return POSSIBLE;
    return ragged && it->most > 2 && survey->widest == 2 && !(it->style & AT_BLANKS) ? POSSIBLE
                                                                                     : NO_FIT;
}

/* Whether neither field of `top` comes in the survey's rows. */
static bool are_strangers(const struct survey *survey, const struct row *top, int style)
{
    for (size_t i = 0; i < survey->rows; i++) {
        struct entries entries = entries_of_row(survey, i, style);
        for (struct span entry; next_entry(&entries, &entry);)
            if (span_equal(entry, top->field[0]) || span_equal(entry, top->field[1])) return false;
    }
    return true;
}

/* A header with unfamiliar names shows by being unlike the lists below it. */
static bool has_header(const struct survey *below, struct cutting *best)
{
    struct row top;
    split_row(below->sample.line[below->first - 1], &below->layout, &top);
    if (top.count != 2 || is_numeric(top.field[0]) || is_numeric(top.field[1])) return false;
    if (span_has(top.field[1], '[') || span_has(top.field[1], ',')) return false;
    if (below->rows < 2 || !find_best_cutting(below, best) || !best->breaks_ends) return false;

    const bool are_unlike = is_all_numbers(best) || best->brackets ||
                            (below->rows > 3 && best->inner == best->entries && !best->points);
    return are_unlike && are_strangers(below, &top, best->style);
}

enum fit fit_marked_lists(const struct survey *survey, struct proposal *proposal)
{
    struct survey lists = *survey;
    struct cutting best;
    if (survey->has_rule || !survey->rows) return NO_FIT;

    survey_from(&lists, survey->first + 1);
    if (survey->layout.width || !has_header(&lists, &best)) {
        lists = *survey;
        if (!find_best_cutting(&lists, &best)) return NO_FIT;
    }

    const enum fit fit = judge(&lists, &best);
    if (fit == NO_FIT) return NO_FIT;

    propose(survey, proposal, ADJACENCY_LIST, lists.first);
    proposal->layout.style = best.style;
    return fit;
}
