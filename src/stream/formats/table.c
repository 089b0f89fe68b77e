/* Reading the rows of a table. */
#include "stream/formats/table.h"

enum { MAX_QUOTED_LINES = 200 };

struct table {
    struct reader *reader;
    struct layout layout;
    struct row row;
    struct text joined; /* a row whose quoted field spans lines */
    uint64_t rows, unweighed;
    char decimal_mark; /* the one that has been seen, in a file that could have either */
    bool guessed_point, sure_of_point, warned_of_comment;
};

static void table_free(struct table *table)
{
    mem_free(table->joined.chars.at);
}

/* In `1,234` and `1.234` the mark could be either. */
static bool could_group(struct span field, const char *mark)
{
    const size_t before = (size_t)(mark - field.at);
    return field.length == before + 4 && before && before <= 3 && field.at[0] != '0';
}

static weir_status decimal_mark_of(struct table *table, struct span field, char *mark)
{
    struct reader *reader = table->reader;
    const int given = reader->options->value[FEED_DECIMAL].choice;
    const char *comma = memrchr(field.at, ',', field.length),
               *point = memrchr(field.at, '.', field.length);
    const bool continental = table->layout.separator == ';';
    *mark = given != NO_CHOICE ? ".,"[given] : comma && (!point || comma > point) ? ',' : '.';
    if (given != NO_CHOICE || (!comma && !point) || (!comma && !continental)) return WEIR_OK;
    const bool unsure = !(comma && point) && could_group(field, comma ? comma : point);
    const bool clash = *mark == ',' ? table->guessed_point : unsure && table->decimal_mark == ',';
    if (clash || (unsure && comma && !continental && table->decimal_mark != ','))
        return reader_fail(reader,
                           "it is unclear whether `%.*s` and the weights before it have a decimal "
                           "point or comma; give decimal=point or decimal=comma",
                           SHOWN(field));
    table->guessed_point |= unsure && point;
    table->sure_of_point |= !unsure && *mark == '.';
    table->decimal_mark = *mark;
    return WEIR_OK;
}

/* Rewrites the number with a point and no grouping. Groups must have three digits. */
static bool parse_marked(struct span field, char mark, double *value)
{
    char plain[400];
    size_t length = 0;
    bool whole = true;
    if (field.length > sizeof plain) return false;
    for (size_t i = 0; i < field.length; i++) {
        uint64_t group;
        if (field.at[i] != (mark == '.' ? ',' : '.')) {
            whole &= field.at[i] != mark;
            plain[length++] = field.at[i] == mark ? (char)'.' : field.at[i];
        } else if (!whole || !i || i + 3 >= field.length ||
                   !parse_whole(field.at + i + 1, 3, &group) ||
                   (i + 4 < field.length && !strchr(".,", field.at[i + 4]))) {
            return false;
        }
    }
    return parse_number(plain, length, value);
}

/* NetworkX writes `{'weight': 2.5, ...}`. */
static struct span dictionary_weight(const struct row *row, int column)
{
    for (size_t i = (size_t)column; i + 1 < row->count; i++) {
        struct span value = row->field[i + 1];
        if (!span_is(row->field[i], "{'weight': 'weight':")) continue;
        while (value.length && strchr(",}", value.at[value.length - 1])) value.length--;
        return value;
    }
    return (struct span){ 0 };
}

static weir_status read_weight(struct table *table, int column, double *weight, bool *named)
{
    struct span field = span_trim(field_at(&table->row, column));
    char mark;
    if (field.length && field.at[0] == '{') field = dictionary_weight(&table->row, column);
    *named = field.length > 0;
    if (!*named) return WEIR_OK;
    TRY(decimal_mark_of(table, field, &mark));
    if (parse_marked(field, mark, weight)) return reader_accept_weight(table->reader, weight);
    return reader_fail(
        table->reader, "the weight `%.*s` is not a number; correct it, or give weight=off%s%s",
        SHOWN(field), table->layout.separator == ' ' ? ", or quote labels that have spaces" : "",
        table->rows || table->layout.width ? ""
                                           : ", or header=on if this row names the columns; "
                                             "source= and target= pick the columns of the ends");
}

static weir_status read_end(struct table *table, int role, int shift, uint32_t *id)
{
    const int column = table->layout.column[role] + shift;
    struct span label = field_at(&table->row, column);
    if (!label.length)
        return reader_fail(table->reader,
                           "an edge needs two vertices, but column %d is empty; complete "
                           "the line, or start it with # to skip it%s",
                           column + 1,
                           table->rows > 10 ? ""
                                            : ", or give header=on if it names the columns, or "
                                              "sep= if they were not told apart");
    if (table->row.quote[column]) {
        size_t length = 0;
        for (size_t i = 0; i < label.length; i += label.at[i] == '"' ? 2 : 1)
            label.at[length++] = label.at[i];
        label.length = length;
    }
    if (table->layout.bipartite) return reader_side_vertex(table->reader, "rc"[role], label, id);
    return reader_vertex(table->reader, label, id);
}

static weir_status read_operation(struct table *table, bool *deletes)
{
    const struct span field = field_at(&table->row, table->layout.column[OPERATION]);
    *deletes = span_is(field, "- -1 -1.0 del delete remove");
    if (*deletes || span_is(field, "+ +1 1 1.0 add insert")) return WEIR_OK;
    return reader_fail(table->reader,
                       "`%.*s` in the op column is neither +1 nor -1; correct it, or name "
                       "another column with op=",
                       SHOWN(field));
}

static bool repeats_header(const struct table *table)
{
    for (int role = SOURCE; role <= TARGET; role++) {
        const struct span field = field_at(&table->row, table->layout.column[role]);
        const char *name = table->layout.first_names[role];
        if (!*name || !field.at || field.length != strlen(name) ||
            memcmp(field.at, name, field.length) != 0)
            return false;
    }
    return table->rows && (table->layout.width == 2 ||
                           !is_numeric(field_at(&table->row, table->layout.column[WEIGHT])));
}

static weir_status read_row(struct table *table)
{
    const struct layout *layout = &table->layout;
    const struct row *row = &table->row;
    const int shift = layout->column[OPERATION] == NO_COLUMN && is_sign(row) &&
                      (!layout->width || layout->separator == ' ');
    bool deletes = shift && row->field[0].at[0] == '-', named = false;
    struct edge edge = { .weight = 1 };
    if (layout->width && repeats_header(table)) {
        reader_warn(table->reader, "line %s repeats the header and was skipped",
                    COUNT(table->reader->line));
        return WEIR_OK;
    }
    if (layout->width && layout->separator == ',' && row->count > layout->width)
        return reader_fail(table->reader,
                           "the row has %zu fields but the header has %zu; put quotes "
                           "around a field that has a comma in it",
                           row->count, layout->width);
    if (layout->column[OPERATION] != NO_COLUMN) TRY(read_operation(table, &deletes));
    if (layout->column[WEIGHT] != NO_COLUMN)
        TRY(read_weight(table, layout->column[WEIGHT] + shift, &edge.weight, &named));
    TRY(read_end(table, SOURCE, shift, &edge.u));
    TRY(read_end(table, TARGET, shift, &edge.v));
    if (!named && !deletes && layout->width && layout->column[WEIGHT] != NO_COLUMN &&
        !table->unweighed++)
        reader_warn(table->reader, "line %s has no weight; it and any others like it weigh 1",
                    COUNT(table->reader->line));
    if (deletes)
        edge.weight = deletion_weight(edge.weight, named || !reader_wants_weights(table->reader));
    table->rows++;
    return reader_emit(table->reader, edge);
}

/* Joins lines until the open quote closes. */
static weir_status join_lines(struct table *table, struct span line)
{
    struct reader *reader = table->reader;
    const uint64_t first = reader->line;
    text_clear(&table->joined);
    text_add(&table->joined, line.at, line.length);
    while (table->row.unclosed) {
        TRY(reader_line(reader, &line));
        if (!line.at || table->layout.separator == ' ' || reader->part_by_bytes ||
            reader->line > first + MAX_QUOTED_LINES) {
            reader->line = first;
            return reader_fail(
                reader, "a quote is not closed; close it, and write a quote inside a field twice");
        }
        text_add(&table->joined, "\n", 1);
        text_add(&table->joined, line.at, line.length);
        TRY(table->joined.status);
        split_row((struct span){ table->joined.chars.at, table->joined.chars.count },
                  &table->layout, &table->row);
    }
    return WEIR_OK;
}

static void check_comment(struct table *table, struct span line)
{
    struct row row;
    split_row(line, &(struct layout){ .separator = table->layout.separator }, &row);
    const struct span tag = field_at(&row, 0), other = field_at(&row, 1);
    if (table->warned_of_comment || tag.length < 2 || tag.at[0] != '#' ||
        memchr(tag.at, ' ', tag.length) || !other.length)
        return;
    if (table->layout.separator == ' '
            ? !table->rows || row.count != 2 || !strchr("#@", other.at[0])
            : span_is(tag, "#source #from #node1") || row.count > 3)
        return;
    table->warned_of_comment = true;
    reader_warn(table->reader,
                "line %s was skipped as a comment; if labels can start with #, give comments=off",
                COUNT(table->reader->line));
}

static void check_counts(const struct table *table)
{
    const struct layout *layout = &table->layout;
    if (table->guessed_point && !table->sure_of_point)
        reader_warn(table->reader, "points in weights were read as decimal points; if they group "
                                   "thousands, give decimal=comma");
    if (table->reader->part_by_bytes) return;
    if (layout->counted && layout->declared_edges != table->rows)
        reader_warn(table->reader, "its comment declares %s edges, but the file has %s",
                    COUNT(layout->declared_edges), COUNT(table->rows));
    const uint64_t vertices = vertices_count(table->reader->sink->vertices);
    if (layout->first_row[1] == table->rows - 1 &&
        (table->rows > 5 ? layout->first_row[0] + 2 >= vertices
                         : table->rows > 3 && layout->first_row[0] == vertices) &&
        !*reader_option(table->reader, FEED_HEADER))
        reader_warn(table->reader,
                    "the first row was taken for an edge, but may count the vertices and edges; "
                    "if so, give header=on");
}

static weir_status read_preamble(struct table *table)
{
    struct reader *reader = table->reader;
    struct sample sample;
    struct span line;
    TRY(sample_table(reader, &sample, &table->layout));
    const char separator = table->layout.separator;
    if (separator != ' ') reader->report->format = separator == '\t' ? "tsv" : "csv";
    if (!strchr(" \t,", separator)) reader_note(reader, "sep=%c", separator);
    if (table->layout.bipartite) reader_note(reader, "bipartite, with sides r1... and c1...");
    TRY(find_columns(reader, &sample, &table->layout));
    for (uint64_t i = 0; i < table->layout.preamble; i++) TRY(reader_line(reader, &line));
    return reader_select_part(reader, 0);
}

weir_status read_table(struct reader *reader)
{
    OWNED(table_free) struct table table = { .reader = reader, .joined = { .env = reader->env } };
    const int *column = table.layout.column;
    TRY(read_preamble(&table));
    const bool plain = column[SOURCE] == 0 && column[TARGET] == 1 && column[WEIGHT] <= 2 &&
                       column[OPERATION] == NO_COLUMN && !table.layout.bipartite &&
                       table.layout.separator != '.';
    for (;;) {
        struct span line;
        const uint64_t before = reader->line;
        if (plain) TRY(read_plain_rows(reader, &table.layout));
        table.rows += reader->line - before;
        TRY(reader_line(reader, &line));
        if (!line.at) break;
        if (is_comment_line(line, &table.layout)) {
            check_comment(&table, line);
            continue;
        }
        split_row(line, &table.layout, &table.row);
        if (table.row.unclosed) TRY(join_lines(&table, line));
        if (table.row.count) TRY(read_row(&table));
    }
    check_counts(&table);
    return WEIR_OK;
}
