/* A table from start to end: its layout is weighed or recalled, its rows are read, and what it said
 * of itself is checked. */
#include <stddef.h>
#include <stdio.h>

#include "stream/formats/table/weighing/survey.h"

static const struct {
    const char *format;
    weir_status (*read)(struct table *table);
} shapes[] = {
    [EDGES] = { "edgelist", read_edges }, [UPDATES] = { "updates", read_updates },
    [MATRIX] = { "matrix", read_matrix }, [ADJACENCY_LIST] = { "adjlist", read_adjacency_list },
    [SIF] = { "sif", read_sif },
};

#define STORED(key, field, least, most)                  \
    {                                                    \
        key, offsetof(struct layout, field), least, most \
    }

static const struct stored {
    const char *key;
    size_t offset;
    int least, most;
} stored[] = {
    STORED("shape", shape, EDGES, SIF),
    STORED("sep", separator, 1, 255),
    STORED("preamble", preamble, 0, HEAD_SIZE),
    STORED("width", width, 0, MAX_COLUMNS),
    STORED("source", column[SOURCE], NO_COLUMN, MAX_COLUMNS),
    STORED("target", column[TARGET], NO_COLUMN, MAX_COLUMNS),
    STORED("weight", column[WEIGHT], NO_COLUMN, MAX_COLUMNS),
    STORED("op", column[OPERATION], NO_COLUMN, MAX_COLUMNS),
    STORED("time", column[TIME], NO_COLUMN, MAX_COLUMNS),
    STORED("time_fields", time_fields, 1, MAX_TIME_FIELDS),
    STORED("bipartite", bipartite, 0, 1),
    STORED("multiples", multiples, 0, 1),
    STORED("style", style, 0, 127),
};

static int *field_of(struct layout *layout, const struct stored *field)
{
    return (int *)((char *)layout + field->offset);
}

static weir_status recall_layout(struct table *table)
{
    struct reader *reader = table->reader;
    struct layout *layout = &table->layout;
    bool sound = true;

    for (const struct stored *field = stored; field < stored + COUNT_OF(stored); field++) {
        const int64_t value = reader_recall_number(reader, field->key, INT64_MIN);
        sound &= value >= field->least && value <= field->most;
        if (sound) *field_of(layout, field) = (int)value;
    }
    if (!sound ||
        (layout->shape == EDGES && MIN(layout->column[SOURCE], layout->column[TARGET]) < 0))
        return fail(reader->env, "what was stored about %s is damaged; feed it to a new session",
                    reader->name);

    return layout->column[TIME] == NO_COLUMN ? WEIR_OK : reader_start_clock(reader, span_of(""));
}

static weir_status pass_preamble(struct table *table)
{
    struct reader *reader = table->reader;
    reader->clock.has_decimal_comma = reader_has(reader, FEED_DECIMAL)
                                          ? !strcmp(reader_option(reader, FEED_DECIMAL), "comma")
                                          : table->layout.separator == ';';

    struct span line = { 0 };
    for (int i = 0; i < table->layout.preamble; i++) TRY(reader_line(table->reader, &line));
    if (!table->layout.width || !line.at) return WEIR_OK;

    split_row(line, &table->layout, &table->row);
    for (int role = SOURCE; role <= TARGET; role++)
        snprintf(table->header[role], sizeof table->header[role], "%.*s",
                 SHOWN(field_at(&table->row, table->layout.column[role])));
    return WEIR_OK;
}

/* `03/04/2024` needs some row whose day is past 12, and that may be far down. */
static weir_status find_date_order(struct table *table)
{
    struct reader *reader = table->reader;
    const struct layout *layout = &table->layout;
    enum date_order *order = &reader->clock.order;
    OWNED(lookahead_close) struct lookahead ahead;
    lookahead_open(&ahead, reader->in, reader->file);

    while (*order == DATES_UNKNOWN) {
        struct span line;
        TRY(table_line_ahead(table, &ahead, &line));
        if (!line.at) break;

        double seconds;
        split_row(line, layout, &table->row);
        const struct span time =
            field_at(&table->row, layout->column[TIME] + (!layout->width && is_sign(&table->row)));
        if (!time.length) continue;

        const bool starts_with_day = time.length > 2 && strspn(time.at, "0123456789") <= 2 &&
                                     strspn(time.at, "0123456789/-.") >= 6;
        if (!starts_with_day || !date_parse(time.at, time.length, order, &seconds)) break;
    }
    return WEIR_OK;
}

static void describe(const struct table *table)
{
    struct reader *reader = table->reader;
    const int separator = table->layout.separator;

    reader->report->format = shapes[table->layout.shape].format;
    if (table->layout.shape == EDGES && separator != ' ')
        reader->report->format = separator == '\t' ? "tsv" : "csv";

    if (!strchr(" \t,", separator)) reader_note(reader, "sep=%c", separator);
    if (table->layout.shape == EDGES && table->layout.bipartite)
        reader_note(reader, "bipartite, with sides r1... and c1...");
}

weir_status table_open(struct reader *reader, struct table *table, bool *ready)
{
    *table = (struct table){ .reader = reader,
                             .layout = { .comments = option_on(reader->options, FEED_COMMENTS),
                                         .quotes = !reader_has(reader, FEED_QUOTES) ||
                                                   option_on(reader->options, FEED_QUOTES),
                                         .column = { NO_COLUMN, NO_COLUMN, NO_COLUMN, NO_COLUMN,
                                                     NO_COLUMN },
                                         .time_fields = 1 },
                             .joined = { .env = reader->env } };
    *ready = true;

    if (reader_remembers(reader)) {
        TRY(recall_layout(table));
        return pass_preamble(table);
    }

    size_t rows;
    TRY(weigh_readings(table, &rows));
    *ready = rows || !reader->follows;
    if (!*ready) return WEIR_OK;

    TRY(pass_preamble(table));
    if (reader->clock.running) TRY(find_date_order(table));
    if (table->layout.shape == MATRIX) TRY(measure_matrix(table));

    describe(table);
    for (const struct stored *field = stored; field < stored + COUNT_OF(stored); field++)
        reader_settle_number(reader, field->key, *field_of(&table->layout, field));
    return WEIR_OK;
}

void table_close(struct table *table)
{
    text_free(&table->joined);
}

/* The count of vertices takes in those without edges. Their labels are known if the others show
 * whether they count from 0 or from 1. */
static weir_status declare_the_rest(struct reader *reader, uint64_t declared)
{
    const struct vertices *table = reader->sink->vertices;
    const uint32_t found = vertices_count(table);
    if (reader->first_vertex || found >= declared) return WEIR_OK;

    uint64_t largest = 0;
    for (uint32_t x = 0; x < found; x++) largest = MAX(largest, table->label.at[x]);
    const bool has_zero = vertices_find_number(table, 0) != NO_VERTEX;
    if (has_zero ? largest < declared : largest == declared)
        return reader_declare(reader, !has_zero, declared);

    reader_warn(reader,
                "it declares %s vertices, but its edges name only %s; add the others with "
                "`vertex`",
                COUNT(declared), COUNT(found));
    return WEIR_OK;
}

static weir_status check_declared(const struct table *table)
{
    struct reader *reader = table->reader;
    const struct declared *declared = &table->declared;
    const uint64_t vertices = vertices_count(reader->sink->vertices) - reader->first_vertex;
    if (reader->part_by_bytes || declared->where == NOTHING) return WEIR_OK;

    if (declared->where == PERHAPS_IN_FIRST_ROW) {
        const bool enough = table->rows > 5 ? declared->vertices + 2 >= vertices
                                            : table->rows > 3 && declared->vertices == vertices;
        if (declared->edges == table->rows - 1 && enough)
            reader_warn(reader,
                        "the first row was taken for an edge, but may count the vertices and "
                        "edges; if so, give header=on, and if not, header=off");
        return WEIR_OK;
    }

    if (declared->edges != table->rows && (declared->edges || declared->where == IN_COMMENT))
        reader_warn(reader, "its %s declares %s edges, but the file has %s",
                    declared->where == IN_COMMENT ? "comment" : "top", COUNT(declared->edges),
                    COUNT(table->rows));
    TRY(reader_flush(reader));
    return declare_the_rest(reader, declared->vertices);
}

/* A few words among ends that are otherwise numbers come from a header or a note far down. */
static void check_stray_words(const struct table *table)
{
    enum { FEW = 4 };
    const struct reader *reader = table->reader;
    const struct vertices *vertices = reader->sink->vertices;
    uint32_t first = NO_VERTEX, words = 0;

    for (uint32_t x = reader->first_vertex; x < vertices_count(vertices) && words <= FEW; x++) {
        if (vertices->label.at[x] < NAMED) continue;
        const struct span label = span_of(LABEL(vertices, x));
        if (is_numeric(label) || is_missing_value(label)) return;
        first = MIN(first, x);
        words++;
    }

    if (words && words <= FEW)
        reader_warn(reader,
                    "`%.60s` was taken for a vertex, though nearly all are numbers; if it is from "
                    "a header or a note, remove its line, and if not, give format=edgelist",
                    LABEL(vertices, first));
}

static weir_status read_rows(struct table *table)
{
    struct reader *reader = table->reader;
    if (table->layout.shape == EDGES) TRY(reader_select_part(reader, 0));

    const weir_status status = shapes[table->layout.shape].read(table);
    if (status == WEIR_INVALID && table->doubt[0])
        return fail(reader->env, "%s; or, %s", reader->env->error, table->doubt);
    return status;
}

weir_status read_table(struct reader *reader)
{
    OWNED(table_close) struct table table = { 0 };
    bool ready;
    TRY(table_open(reader, &table, &ready));
    TRY(read_rows(&table));
    if (reader->known) return WEIR_OK;

    if (table.doubt[0])
        reader_warn(reader, "it was read as one edge a row, which format=edgelist confirms; but %s",
                    table.doubt);
    if (table.guessed_point && !table.sure_of_point)
        reader_warn(reader, "points in weights were read as decimal points; if they group "
                            "thousands, give decimal=comma");
    if (table.expects_numbers) check_stray_words(&table);
    return check_declared(&table);
}
