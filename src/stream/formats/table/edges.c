/* Reading a table of one edge a row. This is the careful path, which takes what plain.c leaves. */
#include "stream/formats/table/table.h"

enum { MAX_QUOTED_LINES = 200, MAX_MULTIPLE = 1 << 20 };

/* The column of a role in the current row. A sign before the ends moves them all. */
static int column_of(const struct table *table, int role)
{
    const struct layout *layout = &table->layout;
    const bool has_sign = layout->column[OPERATION] == NO_COLUMN && is_sign(&table->row) &&
                          (!layout->width || layout->separator == ' ');
    return layout->column[role] == NO_COLUMN ? NO_COLUMN : layout->column[role] + has_sign;
}

static weir_status not_a_weight(const struct table *table, struct span field)
{
    const bool is_first = !table->rows && !table->layout.width;
    return reader_fail(
        table->reader, "the weight `%.*s` is not a number; correct it, or give weight=off%s%s",
        SHOWN(field), table->layout.separator == ' ' ? ", or quote labels that have spaces" : "",
        is_first ? ", or header=on if this row names the columns; source= and "
                   "target= pick the columns of the ends"
                 : "");
}

static weir_status read_weight(struct table *table, double *weight, bool *named)
{
    struct reader *reader = table->reader;
    struct span field = span_trim(field_at(&table->row, column_of(table, WEIGHT)));

    if (field.length && field.at[0] == '{') {
        const char *given = reader_option(reader, FEED_WEIGHT);
        const bool is_key = *given && !table->layout.width && !is_numeric(span_of(given));
        const bool was_read = table->layout.separator == ' ' && !span_has(field, '"');
        field = dictionary_value(field, is_key ? given : "weight");
        if (field.length && !was_read)
            TRY(reader_corrected(reader, "weights from its dictionaries"));
    }

    *named = field.length > 0 && !reader_skips(reader, field);
    if (!*named) return WEIR_OK;

    bool is_number;
    TRY(table_number(table, field, weight, &is_number));
    return is_number ? reader_accept_weight(reader, weight) : not_a_weight(table, field);
}

static weir_status read_end(struct table *table, int role, uint32_t *id)
{
    const int column = column_of(table, role);
    struct span label = field_at(&table->row, column);
    if (!label.length)
        return reader_fail(table->reader,
                           "an edge needs two vertices, but column %d is empty; complete the line, "
                           "or give missing=skip to leave out such rows%s",
                           column + 1,
                           table->rows > 10 ? ""
                                            : ", or header=on if it names the columns, or "
                                              "sep= if they were not told apart");

    if (table->row.quoted[column]) label = unquote(label);
    if (table->layout.bipartite) return reader_side_vertex(table->reader, "rc"[role], label, id);
    return reader_vertex(table->reader, label, id);
}

static weir_status read_operation(struct table *table, bool *deletes)
{
    const int column = table->layout.column[OPERATION];
    if (column == NO_COLUMN) {
        *deletes = column_of(table, SOURCE) != table->layout.column[SOURCE] &&
                   table->row.field[0].at[0] == '-';
        return WEIR_OK;
    }

    const struct span field = field_at(&table->row, column);
    *deletes = span_is(field, DELETION_WORDS);
    if (*deletes && !table->layout.width && !reader_has(table->reader, FEED_OP))
        TRY(reader_corrected(table->reader, "its deletions"));
    if (*deletes || span_is(field, INSERTION_WORDS)) return WEIR_OK;

    return reader_fail(table->reader,
                       "`%.*s` in the op column is neither +1 nor -1; correct it, or name "
                       "another column with op=",
                       SHOWN(field));
}

static bool repeats_header(const struct table *table)
{
    const struct layout *layout = &table->layout;

    for (int role = SOURCE; role <= TARGET; role++)
        if (!span_equal(field_at(&table->row, layout->column[role]), span_of(table->header[role])))
            return false;
    return table->rows &&
           (layout->width == 2 || !is_numeric(field_at(&table->row, layout->column[WEIGHT])));
}

/* Under missing=skip a row with one end gives that vertex, and no edge. */
static weir_status skip_if_missing(struct table *table, bool *skipped)
{
    bool missing[2];
    for (int role = SOURCE; role <= TARGET; role++)
        missing[role] = reader_skips(table->reader, field_at(&table->row, column_of(table, role)));

    *skipped = missing[SOURCE] || missing[TARGET];
    if (!*skipped) return WEIR_OK;
    table->reader->report->missing++;
    table->rows++;

    uint32_t id;
    if (missing[SOURCE] && missing[TARGET]) return WEIR_OK;
    return read_end(table, missing[SOURCE] ? TARGET : SOURCE, &id);
}

/* KONECT gathers the copies of an unweighted edge in one row. */
static weir_status emit_copies(struct reader *reader, struct edge edge)
{
    const double copies = edge.weight;
    if (copies <= 1 || !is_whole(copies)) return reader_emit(reader, edge);

    TRY(reader_corrected(reader, "column 3 as a count of parallel edges"));
    if (copies > MAX_MULTIPLE)
        return reader_fail(reader,
                           "in an unweighted KONECT file column 3 counts parallel edges, "
                           "and %s are too many; give weight=3, time=3 or weight=off",
                           COUNT(copies));

    edge.weight = 1;
    for (uint32_t i = 0; i < (uint32_t)copies; i++) TRY(reader_emit(reader, edge));
    return WEIR_OK;
}

static weir_status read_edge(struct table *table)
{
    struct reader *reader = table->reader;
    const struct layout *layout = &table->layout;
    struct edge edge = { .weight = 1 };
    bool deletes, named = false;
    char time[TIME_SIZE];

    TRY(read_operation(table, &deletes));
    if (layout->column[WEIGHT] != NO_COLUMN) TRY(read_weight(table, &edge.weight, &named));
    TRY(reader_time(reader,
                    join_fields(&table->row, column_of(table, TIME), layout->time_fields, time)));
    TRY(read_end(table, SOURCE, &edge.u));
    TRY(read_end(table, TARGET, &edge.v));
    table->rows++;

    const bool lacks_weight =
        !named && !deletes && layout->width && layout->column[WEIGHT] != NO_COLUMN;
    if (lacks_weight && !table->warned_of_weight)
        reader_warn(reader, "line %s has no weight; it and any others like it weigh 1",
                    COUNT(reader_line_in_file(reader)));
    table->warned_of_weight |= lacks_weight;

    if (deletes) edge.weight = deletion_weight(edge.weight, named || !reader_wants_weights(reader));
    return layout->multiples ? emit_copies(reader, edge) : reader_emit(reader, edge);
}

static weir_status read_row(struct table *table)
{
    const struct layout *layout = &table->layout;

    if (layout->width && repeats_header(table)) {
        if (!table->warned_of_header)
            reader_warn(table->reader,
                        "line %s repeats the header; it and any others like it were skipped",
                        COUNT(reader_line_in_file(table->reader)));
        table->warned_of_header = true;
        return WEIR_OK;
    }
    if (layout->width && layout->separator == ',' && table->row.count > (size_t)layout->width)
        return reader_fail(table->reader,
                           "the row has %zu fields but the header has %d; put quotes "
                           "around a field that has a comma in it",
                           table->row.count, layout->width);

    bool skipped;
    TRY(skip_if_missing(table, &skipped));
    return skipped ? WEIR_OK : read_edge(table);
}

static weir_status unclosed_quote(struct reader *reader, uint64_t first_line)
{
    SWAP(reader->line, first_line);
    const weir_status status =
        reader_fail(reader, "a quote is not closed; close it, and write a quote inside a field "
                            "twice, or give quotes=off if quotes are part of the labels");
    SWAP(reader->line, first_line);
    return status;
}

static size_t fields_without_quotes(struct span line, const struct layout *layout)
{
    struct layout plain = *layout;
    struct row row;
    plain.quotes = false;
    split_row(line, &plain, &row);
    return row.count;
}

/* Joins lines until the open quote closes. Two stray quotes would swallow the rows between them, so
 * the second must end its field, and lines that could each be a row are pointed out. */
static weir_status join_lines(struct table *table, struct span line)
{
    struct reader *reader = table->reader;
    const struct layout *layout = &table->layout;
    const uint64_t first = reader->line;
    const size_t width = fields_without_quotes(line, layout);
    if (layout->separator == ' ') return unclosed_quote(reader, first);
    if (reader->part_by_bytes)
        return reader_fail(reader,
                           "a quote is open at the end of the line, and part= cannot share out "
                           "rows of several lines; compress the file, which is then shared out by "
                           "its edges, or give quotes=off if quotes are part of the labels");

    bool like_rows = width > 1;
    text_clear(&table->joined);
    text_add(&table->joined, line.at, line.length);

    while (table->row.unclosed) {
        TRY(reader_line(reader, &line));
        if (!line.at || reader->line > first + MAX_QUOTED_LINES)
            return unclosed_quote(reader, first);
        like_rows &= fields_without_quotes(line, layout) == width;

        text_add(&table->joined, "\n", 1);
        text_add(&table->joined, line.at, line.length);
        TRY(table->joined.status);
        split_row((struct span){ table->joined.chars.at, table->joined.chars.count }, layout,
                  &table->row);
    }

    if (table->row.stray) TRY(reader_corrected(reader, "an error for its stray quotes"));
    if (table->row.stray) return unclosed_quote(reader, first);
    if (like_rows && !table->warned_of_quote && !reader_has(reader, FEED_QUOTES))
        reader_warn(reader,
                    "quotes made one row of lines %s to %s; if they are part of the labels, "
                    "give quotes=off",
                    COUNT(first), COUNT(reader->line));
    table->warned_of_quote |= like_rows;
    return WEIR_OK;
}

static bool comment_may_be_row(const struct table *table, struct span line)
{
    const struct layout *layout = &table->layout;
    struct row row;
    split_row(line, &(struct layout){ .separator = layout->separator, .quotes = true }, &row);
    const struct span tag = field_at(&row, 0), other = field_at(&row, 1);
    if (!other.length) return false;

    if (layout->width && layout->separator != ' ') return row.count == (size_t)layout->width;
    if (tag.length < 2 || tag.at[0] != '#' || span_has(tag, ' ')) return false;
    if (layout->separator == ' ') return table->rows && row.count == 2 && strchr("#@", other.at[0]);
    return span_rank(tag, SOURCE_NAMES) < 0 && row.count <= 3;
}

static void check_comment(struct table *table, struct span line)
{
    if (table->warned_of_comment || !comment_may_be_row(table, line)) return;

    table->warned_of_comment = true;
    reader_warn(table->reader,
                "line %s was skipped as a comment; if labels can start with %c, give comments=off",
                COUNT(reader_line_in_file(table->reader)), span_trim(line).at[0]);
}

weir_status read_edges(struct table *table)
{
    for (;;) {
        struct span line;
        TRY(read_plain_rows(table));
        TRY(reader_line(table->reader, &line));
        if (!line.at) return WEIR_OK;

        if (is_comment_line(line, &table->layout)) {
            check_comment(table, line);
            continue;
        }

        split_row(line, &table->layout, &table->row);
        if (table->row.unclosed) TRY(join_lines(table, line));
        if (table->row.count) TRY(read_row(table));
    }
}
