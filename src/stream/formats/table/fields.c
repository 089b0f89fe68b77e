/* Splitting a line of a table into fields. */
#include "stream/formats/table/table.h"

bool is_rule(struct span line)
{
    for (size_t i = 0; i < line.length; i++)
        if (!span_has(span_of("-|+:= \t"), line.at[i])) return false;
    if (!line.length || !memmem(line.at, line.length, "--", 2)) return false;
    return memmem(line.at, line.length, "---", 3) || split_words(line, NULL, 0) > 1;
}

bool is_drawing(struct span line)
{
    struct span word[2];
    uint64_t count;
    if (is_rule(line)) return true;
    if (split_words(line, word, 2) < 2 || span_has(line, '|')) return false;

    if (word[0].at[0] == '(') word[0] = span_after(word[0], 1);
    return span_whole(word[0], &count) && span_is(word[1], "row rows row) rows)");
}

bool is_comment_line(struct span line, const struct layout *layout)
{
    if (layout->shape == EDGES && layout->style == DRAWN && is_drawing(line)) return true;

    line = span_trim(line);
    if (!layout->comments || !line.length || (line.at[0] != '#' && line.at[0] != '%')) return false;

    /* Under a header, `#tag,other` is a row. */
    return !layout->width || layout->separator == ' ' || line.length < 2 || line.at[1] == ' ' ||
           !span_has(line, (char)layout->separator);
}

static bool is_lone_sign(struct span field)
{
    return field.length == 1 && (field.at[0] == '+' || field.at[0] == '-');
}

bool is_sign(const struct row *row)
{
    return row->count && !row->quoted[0] && is_lone_sign(row->field[0]);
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
    for (struct span word; next_word(&line, &word) && !span_is(word, "#");)
        if (!is_numeric(word) && !is_lone_sign(word)) return false;
    return true;
}

char *closing_quote(char *at, const char *end)
{
    for (at++; at < end; at++) {
        if (*at != '"') continue;
        if (at + 1 == end || at[1] != '"') return at;
        at++;
    }
    return NULL;
}

struct span unquote(struct span field)
{
    size_t length = 0;
    for (size_t i = 0; i < field.length; i += field.at[i] == '"' ? 2 : 1)
        field.at[length++] = field.at[i];
    return (struct span){ field.at, length };
}

struct fields fields_of(struct span line, const struct layout *layout)
{
    const bool is_bare_edge = layout->shape == EDGES && !layout->width;
    char separator = (char)layout->separator;
    if (separator == '\t' && is_bare_edge && !span_has(line, '\t')) separator = ' ';

    const bool runs = separator == ' ';
    if (runs) line = span_trim(line);

    /* Labels with spaces in them are common where tabs separate. */
    if (runs && span_has(line, '\t') && !is_all_numbers(line)) separator = '\t';

    return (struct fields){ .at = line.at,
                            .end = line.at + line.length,
                            .separator = separator,
                            .runs = runs,
                            .comments = layout->comments,
                            .quotes = layout->quotes };
}

static bool at_remark(const struct fields *fields)
{
    const char *at = fields->at;
    if (!fields->runs || !fields->comments || at == fields->end || (*at != '#' && *at != '%'))
        return false;

    /* An end may be a label such as #tag. */
    return fields->count >= 2U + fields->has_sign || at + 1 == fields->end || is_blank(at[1]);
}

/* The last byte of the quotes or the dictionary that open the field, or NULL if none do. */
static char *enclosure_end(struct fields *fields)
{
    char *at = fields->at;
    const size_t left = (size_t)(fields->end - at);

    if (left > 2 && fields->count >= 2 && at[0] == '{' && (at[1] == '\'' || at[1] == '"'))
        return memrchr(at, '}', left);
    if (!left || *at != '"' || !fields->quotes) return NULL;

    char *close = closing_quote(at, fields->end);
    fields->unclosed |= !close;
    return close;
}

bool next_field(struct fields *fields, struct span *field)
{
    const char separator = fields->separator;
    if (fields->finished) return false;

    while (fields->at < fields->end && is_blank(*fields->at) &&
           (fields->runs || *fields->at != separator))
        fields->at++;
    if (at_remark(fields)) return false;

    char *start = fields->at, *close = enclosure_end(fields);
    char *stop = close ? close + 1 : start;
    while (stop < fields->end && *stop != separator && !(separator == ' ' && *stop == '\t')) stop++;
    *field = span_trim((struct span){ start, (size_t)(stop - start) });

    const bool has_quotes = close && *close == '"';
    fields->quoted = has_quotes && close + 1 == field->at + field->length;
    fields->stray |= has_quotes && !fields->quoted;
    if (fields->quoted) *field = (struct span){ start + 1, field->length - 2 };
    if (!fields->count) fields->has_sign = !fields->quoted && is_lone_sign(*field);

    fields->count++;
    fields->finished = stop == fields->end;
    fields->at = fields->finished ? stop : stop + 1;
    return true;
}

void split_row(struct span line, const struct layout *layout, struct row *row)
{
    struct fields fields = fields_of(line, layout);

    row->count = 0;
    while (row->count < MAX_COLUMNS && next_field(&fields, &row->field[row->count]))
        row->quoted[row->count++] = fields.quoted;
    while (row->count && !row->field[row->count - 1].length) row->count--;

    row->unclosed = fields.unclosed;
    row->stray = fields.stray;
}

struct span join_fields(const struct row *row, int column, int count, char buffer[TIME_SIZE])
{
    size_t length = 0;
    if (count <= 1) return field_at(row, column);

    for (int i = column; i < column + count; i++) {
        const struct span field = field_at(row, i);
        if (!field.length || length + field.length >= TIME_SIZE) break;
        if (length) buffer[length++] = ' ';
        memcpy(buffer + length, field.at, field.length);
        length += field.length;
    }
    return (struct span){ buffer, length };
}

bool is_blank_cell(struct span cell)
{
    return is_missing_value(cell) || span_is(cell, "- . inf");
}
