/* What the first lines of a table show: its separator, and what SNAP and KONECT say in comments. */
#include "stream/formats/table.h"
#include "stream/write/export.h"

static void read_comment(struct reader *reader, struct span line, uint64_t number,
                         struct layout *layout, bool *konect)
{
    struct span word[5];
    split_words(line, word, 5);
    if (number == 1 && span_is(word[0], "%") && span_is(word[1], "sym asym bip")) {
        *konect = true;
        reader->report->directed = span_is(word[1], "asym");
        layout->bipartite = span_is(word[1], "bip");
    }
    if (number == 1 && starts_with(line.at, EDGE_LIST_MARK)) {
        layout->exported = true;
        layout->separator = ' ';
    }
    if (span_is(word[0], "#") && span_is(word[1], "directed")) reader->report->directed = true;
    if (number == 2 && *konect) layout->counted = span_whole(word[1], &layout->declared_edges);
    if (span_is(word[1], "nodes:") && span_is(word[3], "edges:"))
        layout->counted = span_whole(word[4], &layout->declared_edges);
}

static void take_sample(struct span head, const struct layout *layout, struct sample *sample)
{
    uint64_t number = 0;
    sample->count = 0;
    sample->whole = head.length < HEAD_SIZE;
    for (struct span line; sample->count < COUNT_OF(sample->line) && next_line(&head, &line);) {
        const bool partial = !sample->whole && !head.length && sample->count;
        if (++number <= layout->preamble || partial) continue;
        if (!span_trim(line).length || is_comment_line(line, layout)) continue;
        sample->line[sample->count] = line;
        sample->number[sample->count++] = number;
    }
    sample->whole &= !head.length;
}

/* How many rows of the sample the separator splits. */
static size_t rows_split_by(const struct sample *sample, char separator)
{
    const struct layout layout = { .separator = separator, .width = 1 };
    size_t rows = 0;
    for (size_t i = 0; i < sample->count; i++) {
        struct row row;
        split_row(sample->line[i], &layout, &row);
        const bool padding = row.count < 2 &&
                             memchr(sample->line[i].at, separator, sample->line[i].length) &&
                             (!row.count || !row.quote[0]) && separator != '\t';
        rows += row.count >= 2 || padding;
    }
    return rows;
}

/* In `a b 0,5` the comma is a decimal mark. */
static bool commas_are_decimal(const struct sample *sample)
{
    for (size_t i = 0; i < sample->count; i++) {
        struct span line = sample->line[i], word;
        for (size_t place = 0; next_word(&line, &word); place++)
            if (memchr(word.at, ',', word.length) && (place < 2 || !is_numeric(word))) return false;
    }
    return true;
}

/* Tabs that only line up columns, or that are mixed with spaces between numbers, are blanks.
 * If rows differ in how many fields they fill, a gap is an empty cell instead. */
static bool tabs_are_blanks(const struct sample *sample)
{
    const struct layout layout = { .separator = '\t' };
    bool numbers = true, gaps = false, even = true;
    for (size_t i = 0, before = 0; i < sample->count; i++) {
        struct row row;
        struct span line = sample->line[i], word;
        size_t filled = 0;
        split_row(line, &layout, &row);
        for (size_t j = 0; j < row.count; j++) filled += row.field[j].length > 0;
        if (!i && row.count > 2 && !row.field[0].length && row.field[1].length &&
            !is_numeric(row.field[1]) && sample->count > 1 && sample->line[1].at[0] != '\t')
            return false;
        gaps |= row.count > 2 && (!row.field[0].length || !row.field[1].length);
        even &= before < 2 || filled == before;
        before = filled;
        while (next_word(&line, &word) && !span_is(word, "#"))
            numbers &= is_numeric(word) || span_is(word, "+ -");
    }
    return numbers || (gaps && even);
}

static char guess_separator(const struct sample *sample)
{
    char best = ' ';
    size_t most = (sample->count - 1) / 2;
    for (const char *candidate = "\t;,|"; sample->count && *candidate; candidate++) {
        const size_t rows = rows_split_by(sample, *candidate);
        if (rows <= most || (*candidate == ',' && commas_are_decimal(sample))) continue;
        /* An earlier candidate yields only to a clear majority: it rarely occurs by chance. */
        if (best != ' ' && rows <= most + most / 4) continue;
        best = *candidate;
        most = rows;
    }
    return best == '\t' && tabs_are_blanks(sample) ? (char)' ' : best;
}

bool recognise_table(const struct reader *reader, struct span head)
{
    struct layout layout = { .comments = option_on(reader->options, FEED_COMMENTS) };
    struct sample sample;
    size_t alike = 0, before = 0;
    take_sample(head, &layout, &sample);
    layout.separator = guess_separator(&sample);
    for (size_t i = 0; i < sample.count; i++) {
        struct row row;
        split_row(sample.line[i], &layout, &row);
        const bool sentence = layout.separator == ' ' && row.count > 2 &&
                              !is_numeric(row.field[2 + (is_sign(&row) && row.count > 3)]) &&
                              !is_sign(&row) && row.field[2].at[0] != '{';
        alike += row.count >= 2 && !sentence && (row.count <= 4 || row.count == before);
        before = row.count;
    }
    return 2 * alike >= sample.count && alike;
}

static weir_status given_separator(struct reader *reader, char *separator)
{
    const struct option_value *sep = &reader->options->value[FEED_SEP];
    if (sep->choice != NO_CHOICE)
        *separator = " \t,;"[sep->choice];
    else if (!strcmp(sep->text, "\\t") ||
             (!sep->text[0] && !strcmp(reader_option(reader, FEED_FORMAT), "tsv")))
        *separator = '\t';
    else if (sep->text[0] && (sep->text[1] || strchr("\"\r\n0123456789", sep->text[0])))
        return fail(reader->env,
                    "sep=%s will not do: give space, tab, comma, semicolon or one character",
                    sep->text);
    else if (sep->text[0])
        *separator = sep->text[0];
    return WEIR_OK;
}

/* `0,1 1,1` may be two labels with commas in them. */
static weir_status check_commas(struct reader *reader, const struct sample *sample,
                                const struct layout *layout)
{
    struct row row;
    struct span word[2];
    split_row(sample->line[sample->count - 1], layout, &row);
    if (row.count < 3 || row.quote[1] ||
        split_words(sample->line[sample->count - 1], NULL, 0) > 3 ||
        split_words(row.field[1], word, 2) != 2 || !is_numeric(word[0]) || !is_numeric(word[1]))
        return WEIR_OK;
    reader->line = sample->number[sample->count - 1];
    return reader_fail(
        reader, "either commas or spaces could separate the columns; give sep=comma or sep=space");
}

weir_status sample_table(struct reader *reader, struct sample *sample, struct layout *layout)
{
    const struct span head = head_of(reader->in);
    struct span rest = head, line;
    bool konect = false;
    layout->comments = option_on(reader->options, FEED_COMMENTS);
    for (uint64_t number = 1; next_line(&rest, &line) && is_comment_line(line, layout); number++)
        read_comment(reader, line, number, layout, &konect);
    rest = head;
    /* Excel's hint. */
    if (next_line(&rest, &line) && line.length == 5 &&
        span_is((struct span){ line.at, 4 }, "sep=")) {
        layout->separator = line.at[4];
        layout->preamble = 1;
    }
    TRY(given_separator(reader, &layout->separator));
    take_sample(head, layout, sample);
    if (layout->separator) return WEIR_OK;
    layout->separator = guess_separator(sample);
    if (layout->separator == ' ' && !strcmp(reader_option(reader, FEED_FORMAT), "csv"))
        layout->separator = ',';
    return layout->separator == ',' && sample->count ? check_commas(reader, sample, layout)
                                                     : WEIR_OK;
}
