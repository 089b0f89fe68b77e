/* What separates a table's columns. The first guess is the character that splits most rows. Another
 * takes its place if only that one gives two columns that look like the ends of edges. */
#include "stream/formats/table/weighing/survey.h"

#define CANDIDATES "\t;,|"

static bool may_separate(char c)
{
    return c && strchr(CANDIDATES " ", c);
}

/* Whether the line has the character outside of quotes and of a dictionary, whatever separates. */
static bool has_in_the_open(struct span line, char wanted, bool quotes)
{
    const char *end = line.at + line.length;

    for (char *at = line.at; at < end; at++) {
        const bool starts_field = at == line.at || may_separate(at[-1]);
        char *close = NULL;
        if (*at == wanted) return true;
        if (starts_field && quotes && *at == '"') close = closing_quote(at, end);
        if (starts_field && at != line.at && *at == '{')
            close = memrchr(at, '}', (size_t)(end - at));
        if (close && (close + 1 == end || may_separate(close[1]))) at = close;
    }
    return false;
}

static size_t rows_split_by(const struct sample *sample, char separator, bool quotes,
                            bool in_the_open)
{
    const struct layout layout = { .separator = separator, .quotes = quotes, .width = 1 };
    size_t rows = 0;

    for (size_t i = 0; i < sample->count; i++) {
        struct row row;
        if (in_the_open && !has_in_the_open(sample->line[i], separator, quotes)) continue;
        split_row(sample->line[i], &layout, &row);

        /* A spreadsheet pads its title with empty cells. */
        const bool padded = separator != '\t' && span_has(sample->line[i], separator) &&
                            (!row.count || !row.quoted[0]);
        rows += row.count >= 2 || padded;
    }
    return rows;
}

/* In `a b 0,5` the comma is a decimal mark. */
static bool commas_are_decimal(const struct sample *sample)
{
    for (size_t i = 0; i < sample->count; i++) {
        struct span line = sample->line[i], word;
        for (size_t place = 0; next_word(&line, &word); place++)
            if (span_has(word, ',') && (place < 2 || !is_numeric(word))) return false;
    }
    return true;
}

/* A data frame's header starts with an empty cell, above its index. */
static bool has_index_column(const struct sample *sample, const struct layout *tabs)
{
    struct row row;
    split_row(sample->line[0], tabs, &row);
    return row.count > 2 && !row.field[0].length && row.field[1].length && sample->count > 1 &&
           sample->line[1].at[0] != '\t' &&
           (!is_numeric(row.field[1]) || span_is(row.field[1], "0 1")) &&
           (!is_numeric(row.field[1]) || split_words(sample->line[1], NULL, 0) == row.count);
}

/* Tabs that only line up columns, or that are mixed with spaces between numbers, are blanks.
 * If rows differ in how many fields they fill, a gap is an empty cell instead. */
static bool tabs_are_blanks(const struct sample *sample, bool quotes)
{
    const struct layout tabs = { .separator = '\t', .quotes = quotes };
    bool numbers = true, gaps = false, even = true;
    if (has_index_column(sample, &tabs)) return false;

    for (size_t i = 0, before = 0; i < sample->count; i++) {
        struct row row;
        split_row(sample->line[i], &tabs, &row);
        gaps |= row.count > 2 && (!row.field[0].length || !row.field[1].length);

        size_t filled = 0;
        for (size_t j = 0; j < row.count; j++) filled += row.field[j].length > 0;
        even &= before < 2 || filled == before;
        before = filled;

        struct span line = sample->line[i], word;
        while (next_word(&line, &word) && !span_is(word, "#"))
            numbers &= is_numeric(word) || span_is(word, "+ -");
    }
    return numbers || (gaps && even);
}

static char most_splitting(const struct sample *sample, bool quotes, bool in_the_open)
{
    char best = ' ';
    size_t most = (sample->count - 1) / 2;

    for (const char *candidate = CANDIDATES; sample->count && *candidate; candidate++) {
        const size_t rows = rows_split_by(sample, *candidate, quotes, in_the_open);
        if (rows <= most || (*candidate == ',' && commas_are_decimal(sample))) continue;

        /* An earlier candidate yields only to a clear majority: it rarely occurs by chance. */
        if (best != ' ' && rows <= most + most / 4) continue;
        best = *candidate;
        most = rows;
    }
    return best == '\t' && tabs_are_blanks(sample, quotes) ? (char)' ' : best;
}

char guess_separator(const struct sample *sample, const struct layout *layout)
{
    return most_splitting(sample, layout->quotes, true);
}

enum ends { NO_ENDS, PLAUSIBLE_ENDS, EVIDENT_ENDS };

/* What the first two columns look like under this separator. They must not have `unwanted`. */
static enum ends judge_ends(struct survey *survey, char separator, char unwanted)
{
    struct column end[2], third;
    struct row top;
    survey->layout.separator = (unsigned char)separator;
    survey_from(survey, 0);
    survey_row(survey, 0, &top);
    const bool named = column_for_role(&top, SOURCE) >= 0 && column_for_role(&top, TARGET) >= 0;

    survey_column(survey, 2, &third);
    if (unwanted && separator == ' ' && !third.numbers) return NO_ENDS;

    for (int i = 0; i < 2; i++) {
        survey_column(survey, i, &end[i]);
        if (end[i].filled < survey->rows) return NO_ENDS;
        for (size_t j = 0; unwanted && j < end[i].filled; j++)
            if (span_has(end[i].cell[j], unwanted)) return NO_ENDS;
    }

    if (named || (end[0].whole_numbers && end[1].whole_numbers) || shared_cells(&end[0], &end[1]))
        return EVIDENT_ENDS;

    /* A prefix that all labels have, as in `sp|P04637`, is no column. In prose a space follows. */
    if (survey->rows > 1 && distinct_cells(&end[0]) == 1) return NO_ENDS;
    return memchr(top.field[1].at - 1, ' ', 1) ? NO_ENDS : PLAUSIBLE_ENDS;
}

static const char *name_of(char separator)
{
    return separator == ' '   ? "space"
           : separator == ',' ? "comma"
           : separator == ';' ? "semicolon"
                              : "|";
}

/* In `1,2,x;y` the semicolon splits every row, but is part of a note. */
static char weigh_separators(struct survey *survey, char first)
{
    if (first == ' ' || first == '\t' || judge_ends(survey, first, 0) == EVIDENT_ENDS) return first;

    for (const char *other = ",;| "; *other; other++) {
        const enum ends ends = *other == first ? NO_ENDS : judge_ends(survey, *other, first);
        if (ends == EVIDENT_ENDS) return *other;
        if (ends == NO_ENDS) continue;

        reader_warn(survey->reader,
                    "either `%c` or `%c` could separate the columns, and the first "
                    "was used; give sep=%s or sep=%s",
                    first, *other, name_of(first), name_of(*other));
        break;
    }
    return first;
}

/* `0,1 1,1` may be two labels with commas in them. */
static weir_status check_commas(struct survey *survey)
{
    const size_t last = survey->sample.count - 1;
    const struct span line = survey->sample.line[last];
    struct row row;
    struct span word[2];
    split_row(line, &survey->layout, &row);

    if (row.count < 3 || row.quoted[1] || split_words(line, word, 1) > 3 ||
        !span_has(word[0], ',') || split_words(row.field[1], word, 2) != 2 ||
        !is_numeric(word[0]) || !is_numeric(word[1]))
        return WEIR_OK;

    survey->reader->line = line_number(survey, last);
    return reader_fail(survey->reader, "either commas or spaces could separate the columns; give "
                                       "sep=comma or sep=space");
}

static weir_status given_separator(const struct reader *reader, int *separator)
{
    const char *given = reader_option(reader, FEED_SEP);
    const bool is_tsv = !strcmp(reader_option(reader, FEED_FORMAT), "tsv");

    if (reader_choice(reader, FEED_SEP) != NO_CHOICE)
        *separator = (unsigned char)" \t,;"[reader_choice(reader, FEED_SEP)];
    else if (!strcmp(given, "\\t") || (!given[0] && is_tsv))
        *separator = '\t';
    else if (given[0] && (given[1] || strchr("\"\r\n0123456789", given[0])))
        return fail(reader->env,
                    "sep=%s will not do: give space, tab, comma, semicolon or one character",
                    given);
    else if (given[0])
        *separator = (unsigned char)given[0];
    return WEIR_OK;
}

weir_status find_separator(struct survey *survey)
{
    struct reader *reader = survey->reader;
    struct layout *layout = &survey->layout;
    const struct sample *sample = &survey->sample;
    struct span rest = head_of(reader->in), line;

    /* Excel's hint. */
    if (next_line(&rest, &line) && line.length == 5 &&
        span_is((struct span){ line.at, 4 }, "sep=")) {
        layout->separator = (unsigned char)line.at[4];
        layout->preamble = 1;
    }
    if (survey->by_weir) layout->separator = ' ';
    TRY(given_separator(reader, &layout->separator));

    take_sample(head_of(reader->in), layout, &survey->sample);
    if (layout->separator) return WEIR_OK;

    const char best = weigh_separators(survey, guess_separator(sample, layout));
    if (best != most_splitting(sample, true, false))
        TRY(reader_corrected(reader, "another separator"));

    const bool is_csv = !strcmp(reader_option(reader, FEED_FORMAT), "csv");
    layout->separator = best == ' ' && is_csv ? ',' : best;
    return layout->separator == ',' && sample->count ? check_commas(survey) : WEIR_OK;
}
