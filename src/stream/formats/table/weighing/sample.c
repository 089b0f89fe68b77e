/* The first rows of a table, and what their columns hold. */
#include "stream/formats/table/weighing/survey.h"
#include "stream/write/export.h"

void take_sample(struct span head, const struct layout *layout, struct sample *sample)
{
    int number = 0;
    sample->count = 0;
    sample->whole = head.length < HEAD_SIZE;
    sample->last_comment = (struct span){ 0 };

    for (struct span line; sample->count < SAMPLE_ROWS && next_line(&head, &line);) {
        const bool partial = !sample->whole && !head.length && sample->count;
        number++;
        if (number <= layout->preamble || partial || !span_trim(line).length) continue;

        if (is_comment_line(line, layout)) {
            if (!sample->count) sample->last_comment = span_trim(line);
            continue;
        }
        sample->line[sample->count] = line;
        sample->number[sample->count] = number;
        sample->count++;
    }
    sample->whole &= !head.length;
}

static void read_comment(struct survey *survey, struct span line, int number)
{
    struct feed_report *report = survey->reader->report;
    struct span word[5];
    split_words(line, word, COUNT_OF(word));

    if (number == 1 && span_is(word[0], "%") && span_is(word[1], "sym asym bip")) {
        survey->by_konect = true;
        survey->konect_weights = word[2];
        survey->layout.bipartite = span_is(word[1], "bip");
        report->directed |= span_is(word[1], "asym");
    }
    if (number == 2 && survey->by_konect && span_whole(word[1], &survey->declared.edges))
        survey->declared.where = IN_COMMENT;

    /* SNAP. */
    report->directed |= span_is(word[0], "#") && span_is(word[1], "directed");
    if (span_is(word[1], "nodes:") && span_is(word[3], "edges:") &&
        span_whole(word[4], &survey->declared.edges))
        survey->declared.where = IN_COMMENT;

    survey->by_weir |= number == 1 && starts_with(line.at, EDGE_LIST_MARK);
    survey->by_networkx |= number == 2 && starts_with(line.at, "# GMT ");
}

void read_comments(struct survey *survey, struct span head)
{
    struct span line;
    for (int number = 1; next_line(&head, &line) && is_comment_line(line, &survey->layout);
         number++)
        read_comment(survey, line, number);
}

void survey_row(const struct survey *survey, size_t index, struct row *row)
{
    assert(index < survey->rows);
    split_row(survey->sample.line[survey->first + index], &survey->layout, row);
}

uint64_t line_number(const struct survey *survey, size_t index)
{
    return survey->reader->line + (uint64_t)survey->sample.number[index];
}

void survey_from(struct survey *survey, size_t first)
{
    survey->first = first;
    survey->rows = survey->sample.count - first;
    survey->narrowest = MAX_COLUMNS;
    survey->widest = 0;
    survey->has_signs = false;

    for (size_t i = 0; i < survey->rows; i++) {
        struct row row;
        survey_row(survey, i, &row);
        if (!row.count) continue;

        const bool has_sign = is_sign(&row) && !survey->layout.width;
        survey->has_signs |= has_sign;
        survey->narrowest = MIN(survey->narrowest, row.count - has_sign);
        survey->widest = MAX(survey->widest, row.count - has_sign);
    }
}

bool is_date(struct span field)
{
    double seconds;
    return field.length && !is_numeric(field) &&
           date_parse(field.at, field.length, &(enum date_order){ DATES_UNKNOWN }, &seconds);
}

static void add_cell(struct column *column, struct span cell)
{
    double value = NAN;
    const bool numeric = is_numeric(cell);
    if (!parse_number(cell.at, cell.length, &value)) value = NAN;

    column->numbers &= numeric;
    column->words &= !numeric;
    column->whole_numbers &= value == floor(value);
    column->dates = column->dates && is_date(cell);
    column->unix_times &= unix_time_unit(value) > 0;

    /* What comes before a decimal comma is near enough for the order and the range. */
    const char *comma = numeric ? memchr(cell.at, ',', cell.length) : NULL;
    if (comma && !parse_number(cell.at, (size_t)(comma - cell.at), &value)) value = NAN;

    column->ascending &= value >= column->most;
    column->counts_rows &=
        !comma && (column->filled ? value == column->most + 1 : value == 0 || value == 1);
    column->least = fmin(column->least, value);
    column->most = fmax(column->most, value);
    column->cell[column->filled++] = cell;
}

void survey_column(const struct survey *survey, int index, struct column *column)
{
    *column = (struct column){ .numbers = true,
                               .whole_numbers = true,
                               .words = true,
                               .dates = true,
                               .unix_times = true,
                               .quoted = true,
                               .ascending = true,
                               .counts_rows = true,
                               .least = INFINITY,
                               .most = -(double)INFINITY };

    for (size_t i = 0; i < survey->rows; i++) {
        struct row row;
        survey_row(survey, i, &row);
        const int place = index + (!survey->layout.width && is_sign(&row));
        if (!field_at(&row, place).length) continue;

        column->quoted &= row.quoted[place];
        add_cell(column, row.field[place]);
    }
    if (!column->filled) *column = (struct column){ 0 };
}

static bool is_among(struct span cell, const struct span *cells, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (span_equal(cell, cells[i])) return true;
    return false;
}

bool column_has(const struct column *column, struct span cell)
{
    return is_among(cell, column->cell, column->filled);
}

bool has_fractions(const struct column *column)
{
    return column->numbers && !column->whole_numbers;
}

bool has_figures(const struct column *column)
{
    for (size_t i = 0; i < column->filled && !column->dates; i++)
        if (column->cell[i].at[0] >= '0' && column->cell[i].at[0] <= '9') return true;
    return false;
}

size_t distinct_cells(const struct column *column)
{
    return shared_cells(column, column);
}

size_t shared_cells(const struct column *a, const struct column *b)
{
    size_t count = 0;
    for (size_t i = 0; i < a->filled; i++)
        count += !is_among(a->cell[i], a->cell, i) && is_among(a->cell[i], b->cell, b->filled);
    return count;
}

/* A clock, AM or PM, or a zone. Others that date_parse takes could be labels or weights. */
static bool continues_a_date(struct span field)
{
    const bool is_offset = field.length >= 5 && strchr("+-", field.at[0]) && !span_has(field, '.');
    return span_has(field, ':') || is_offset || span_is(field, "am pm utc gmt");
}

int time_fields_at(const struct survey *survey, int column)
{
    const struct span next_name = field_at(&survey->names, column + 1);
    const bool may_go_on = survey->layout.separator == ' ' || !next_name.length ||
                           span_is(next_name, "time hour clock");
    int count = may_go_on && survey->rows ? MAX_TIME_FIELDS : 1;

    for (size_t i = 0; i < survey->rows && count > 1; i++) {
        struct row row;
        char buffer[TIME_SIZE];
        survey_row(survey, i, &row);
        const int start = column + (!survey->layout.width && is_sign(&row));
        if (!is_date(field_at(&row, start))) return i ? count : 1;

        int here = 1;
        while (here < count && continues_a_date(field_at(&row, start + here)) &&
               is_date(join_fields(&row, start, here + 1, buffer)))
            here++;
        count = here;
    }
    return count;
}
