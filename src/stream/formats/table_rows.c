/* Splitting a line of a table into fields. */
#include "stream/formats/table.h"

bool is_comment_line(struct span line, const struct layout *layout)
{
    line = span_trim(line);
    if (!layout->comments || !line.length || (line.at[0] != '#' && line.at[0] != '%')) return false;
    /* Under a header, `#tag,other` is a row. */
    return !layout->width || layout->separator == ' ' || line.length < 2 || line.at[1] == ' ' ||
           !memchr(line.at, layout->separator, line.length);
}

bool is_sign(const struct row *row)
{
    return row->count && row->field[0].length == 1 && !row->quote[0] &&
           (row->field[0].at[0] == '+' || row->field[0].at[0] == '-');
}

bool is_numeric(struct span field)
{
    char copy[64];
    double number;
    if (!field.length || field.length > sizeof copy) return false;
    for (size_t i = 0; i < field.length; i++)
        copy[i] = field.at[i] == ',' ? (char)'.' : field.at[i];
    return parse_number(copy, field.length, &number);
}

static bool is_all_numbers(struct span line)
{
    for (struct span word; next_word(&line, &word) && !(word.length == 1 && *word.at == '#');)
        if (!is_numeric(word) && !span_is(word, "+ -")) return false;
    return true;
}

/* The closing quote of the field that opens at `at`, or NULL. */
static char *closing_quote(char *at, const char *end)
{
    for (at++; at < end; at++) {
        if (*at != '"') continue;
        if (at + 1 == end || at[1] != '"') return at;
        at++;
    }
    return NULL;
}

static bool separates(char c, char separator)
{
    return c == separator || (separator == ' ' && c == '\t');
}

/* Reads the field at `at` into the row's next place, and returns where it ends. */
static char *split_field(char *at, char *end, char separator, struct row *row)
{
    char *close = at < end && *at == '"' ? closing_quote(at, end) : NULL;
    char *stop = close ? close + 1 : at;
    row->unclosed |= !close && at < end && *at == '"';
    while (stop < end && !separates(*stop, separator)) stop++;
    const struct span field = span_trim((struct span){ at, (size_t)(stop - at) });
    const bool quoted = close && close + 1 == field.at + field.length;
    row->quote[row->count] = quoted;
    row->field[row->count++] = quoted ? (struct span){ at + 1, field.length - 2 } : field;
    return stop;
}

void split_row(struct span line, const struct layout *layout, struct row *row)
{
    char separator = layout->separator;
    if (separator == '\t' && !memchr(line.at, '\t', line.length) && !layout->width) separator = ' ';
    const bool runs = separator == ' ';
    if (runs) line = span_trim(line);
    /* Labels with spaces in them are common where tabs separate. */
    if (runs && memchr(line.at, '\t', line.length) && !is_all_numbers(line)) separator = '\t';
    char *end = line.at + line.length;
    row->count = 0;
    row->unclosed = false;
    for (char *at = line.at; row->count < MAX_COLUMNS; at++) {
        while (at < end && is_blank(*at) && (runs || *at != separator)) at++;
        const bool remark = runs && layout->comments && at < end && (*at == '#' || *at == '%');
        if (remark && (row->count >= 2U + is_sign(row) || at + 1 == end || is_blank(at[1]))) break;
        at = split_field(at, end, separator, row);
        if (at == end) break;
    }
    while (row->count && !row->field[row->count - 1].length) row->count--;
}
