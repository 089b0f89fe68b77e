/* A matrix written out in full. Each cell that is not 0 is an edge, and one that equals its mirror
 * image counts once with it. A row and a column are the same vertex if they have the same label,
 * or, in a square matrix without labels on both sides, the same place. */
#include "stream/formats/table/table.h"

struct matrix {
    struct table *table;
    id_list columns; /* their vertices */
    uint64_t rows, rows_among_columns;
    uint32_t repeated; /* a row whose label several columns have, or NO_VERTEX */
    bool by_place;     /* row i is column i */
    uint64_t balance;  /* a signed fingerprint, which cancels if the matrix is symmetric */
};

static void matrix_free(struct matrix *matrix)
{
    VEC_FREE(&matrix->columns);
}

static bool has_labels(const struct table *table, int where)
{
    return table->layout.style & where;
}

static weir_status labelled_vertex(struct table *table, char side, struct span label, bool quoted,
                                   uint32_t *id)
{
    uint64_t number;
    if (quoted) label = unquote(label);

    if (table->layout.bipartite && span_whole(label, &number))
        return reader_side_vertex(table->reader, side, label, id);
    return reader_vertex(table->reader, label, id);
}

static weir_status numbered_vertex(struct table *table, char side, uint64_t number, uint32_t *id)
{
    return labelled_vertex(table, side, span_of(format_integer((int64_t)number, NUMBER_BUFFER)),
                           false, id);
}

/* The next line ahead below the top, where a row without its label is only a gap. */
static weir_status row_ahead(const struct table *table, struct lookahead *ahead, struct span *line)
{
    for (;;) {
        TRY(table_line_ahead(table, ahead, line));
        if (!line->at || !has_labels(table, SIDE_LABELS)) return WEIR_OK;

        struct fields fields = fields_of(*line, &table->layout);
        struct span label;
        if (next_field(&fields, &label) && label.length) return WEIR_OK;
    }
}

static uint64_t count_columns(const struct table *table, struct span line)
{
    const bool has_lead = has_labels(table, has_labels(table, TOP_LABELS) ? CORNER : SIDE_LABELS);
    struct fields fields = fields_of(line, &table->layout);
    uint64_t count = 0;

    for (struct span field; next_field(&fields, &field);)
        if (field.length || !has_labels(table, TOP_LABELS)) count = fields.count;
    return count - MIN(count, has_lead);
}

/* R calls unnamed columns V1 or X1, and unnamed rows 1. */
static bool has_default_names(const struct table *table, struct span top, struct span first)
{
    struct row row;
    split_row(top, &table->layout, &row);
    if (!span_is(field_at(&row, has_labels(table, CORNER)), "V1 X1")) return false;
    split_row(first, &table->layout, &row);
    return span_is(field_at(&row, 0), "1");
}

weir_status measure_matrix(struct table *table)
{
    OWNED(lookahead_close) struct lookahead ahead;
    struct layout *layout = &table->layout;
    struct span line;
    lookahead_open(&ahead, table->reader->in, table->reader->file);

    struct span head = head_of(table->reader->in);
    const struct span top = first_line(&head, "#%"), first = first_line(&head, "#%");
    const bool default_names = has_labels(table, TOP_LABELS) && has_labels(table, SIDE_LABELS) &&
                               has_default_names(table, top, first);

    TRY(table_line_ahead(table, &ahead, &line));
    if (!line.at) return WEIR_OK;
    const uint64_t columns = count_columns(table, line);

    uint64_t rows = !has_labels(table, TOP_LABELS);
    for (; rows <= columns; rows++) {
        TRY(row_ahead(table, &ahead, &line));
        if (!line.at) break;
    }

    layout->bipartite = rows > columns || (rows < columns && !ahead.cut_short);
    if (default_names && !layout->bipartite) layout->style |= TOP_IS_IGNORED;
    if (default_names || layout->bipartite) layout->style &= ~NAMED_BY_SIDE;
    return WEIR_OK;
}

/* Without labels along the top, the columns are called as the rows below will be. */
static weir_status name_columns_ahead(struct matrix *matrix, struct span first)
{
    struct table *table = matrix->table;
    OWNED(lookahead_close) struct lookahead ahead;
    lookahead_open(&ahead, table->reader->in, table->reader->file);

    for (struct span line = first; line.at;) {
        struct fields fields = fields_of(line, &table->layout);
        struct span label = { 0 };
        uint32_t id;
        next_field(&fields, &label);
        TRY(reader_recode(table->reader, &label));
        TRY(labelled_vertex(table, 'r', label, false, &id));
        TRY(VEC_PUSH(table->reader->env, &matrix->columns, id));
        TRY(row_ahead(table, &ahead, &line));
    }
    if (!ahead.cut_short) return WEIR_OK;
    return reader_fail(table->reader,
                       "the matrix has labels only down its side, and is too large to "
                       "look ahead for them; unpack it to a file, and feed that");
}

static weir_status name_columns_from_top(struct matrix *matrix, struct span top)
{
    struct table *table = matrix->table;
    const uint64_t count = count_columns(table, top);
    struct fields fields = fields_of(top, &table->layout);
    struct span label;
    if (has_labels(table, CORNER)) next_field(&fields, &label);

    while (matrix->columns.count < count && next_field(&fields, &label)) {
        uint32_t id;
        TRY(labelled_vertex(table, 'c', label, fields.quoted, &id));
        TRY(VEC_PUSH(table->reader->env, &matrix->columns, id));
    }
    return WEIR_OK;
}

static weir_status number_columns(struct matrix *matrix, uint64_t count)
{
    for (uint64_t number = 1; number <= count; number++) {
        uint32_t id;
        TRY(numbered_vertex(matrix->table, 'c', number, &id));
        TRY(VEC_PUSH(matrix->table->reader->env, &matrix->columns, id));
    }
    return WEIR_OK;
}

static weir_status read_cell(struct matrix *matrix, struct edge edge, struct span cell)
{
    struct reader *reader = matrix->table->reader;
    bool is_number;
    if (is_blank_cell(cell)) return WEIR_OK;

    TRY(table_number(matrix->table, cell, &edge.weight, &is_number));
    if (!is_number)
        return reader_fail(reader,
                           "the cell `%.*s` of the matrix is not a number; correct it, or "
                           "give format=edgelist if each row is an edge",
                           SHOWN(cell));
    if (edge.weight == 0) return WEIR_OK;
    if (!reader_wants_weights(reader)) edge.weight = 1;
    TRY(reader_accept_weight(reader, &edge.weight));

    const uint64_t hash = mix_pair(pair_key(edge.u, edge.v), bits_of(edge.weight));
    matrix->balance += hash * (uint64_t)((edge.u < edge.v) - (edge.v < edge.u));
    return matrix->table->layout.bipartite ? reader_emit(reader, edge)
                                           : reader_emit_listed(reader, edge);
}

static weir_status read_cells(struct matrix *matrix, struct span line)
{
    struct table *table = matrix->table;
    struct fields fields = fields_of(line, &table->layout);
    struct span field = { 0 };
    uint32_t row;

    if (has_labels(table, SIDE_LABELS)) next_field(&fields, &field);
    if (!field.length && has_labels(table, SIDE_LABELS)) return WEIR_OK;
    matrix->rows++;
    if (matrix->by_place && matrix->rows > matrix->columns.count)
        return reader_fail(table->reader, "the matrix has more rows than columns; label both, so "
                                          "that they can be told apart");

    if (matrix->by_place)
        row = matrix->columns.at[matrix->rows - 1];
    else if (has_labels(table, SIDE_LABELS))
        TRY(labelled_vertex(table, 'r', field, fields.quoted, &row));
    else
        TRY(numbered_vertex(table, 'r', matrix->rows, &row));

    size_t namesakes = 0;
    EACH (column, &matrix->columns) namesakes += *column == row;
    matrix->rows_among_columns += namesakes > 0;
    if (namesakes > 1) matrix->repeated = row;

    size_t count = 0;
    for (; next_field(&fields, &field) && (field.length || count < matrix->columns.count); count++)
        if (count < matrix->columns.count)
            TRY(read_cell(matrix, (struct edge){ .u = row, .v = matrix->columns.at[count] },
                          field));
    if (count == matrix->columns.count) return WEIR_OK;

    return reader_fail(table->reader,
                       "this row of the matrix has %s cells, and it has %s columns; "
                       "correct it, or give format=edgelist if each row is an edge",
                       COUNT(count), COUNT(matrix->columns.count));
}

static weir_status name_columns(struct matrix *matrix, struct span *line)
{
    struct table *table = matrix->table;
    if (has_labels(table, NAMED_BY_SIDE)) {
        TRY(table_line(table, line));
        table->layout.style = SIDE_LABELS;
        if (!line->at) return WEIR_OK;
    }

    const bool has_top = has_labels(table, TOP_LABELS), has_side = has_labels(table, SIDE_LABELS);
    const bool ignores_top = has_labels(table, TOP_IS_IGNORED);
    matrix->by_place = !table->layout.bipartite && (!has_top || !has_side || ignores_top);

    if (has_top && !ignores_top) {
        TRY(name_columns_from_top(matrix, *line));
    } else if (!has_top && has_side && matrix->by_place) {
        /* Looking ahead may move the line. */
        text_add(&table->joined, line->at, line->length);
        TRY(table->joined.status);
        *line = (struct span){ table->joined.chars.at, table->joined.chars.count };
        TRY(name_columns_ahead(matrix, *line));
    } else {
        TRY(number_columns(matrix, count_columns(table, *line)));
    }

    TRY(sink_declare(table->reader->sink));
    return has_top ? table_line(table, line) : WEIR_OK;
}

static void describe(const struct matrix *matrix)
{
    struct reader *reader = matrix->table->reader;
    if (!matrix->rows_among_columns)
        reader_note(reader, "bipartite, between its rows and its columns");
    reader->report->directed |= matrix->rows_among_columns && matrix->balance;

    if (matrix->repeated != NO_VERTEX)
        reader_warn(reader,
                    "several of its columns are labelled `%.60s`, and were taken for one vertex; "
                    "if they are not, label each in its own way",
                    LABEL(reader->sink->vertices, matrix->repeated));
    if (matrix->rows_among_columns && matrix->rows_among_columns < matrix->rows)
        reader_warn(reader,
                    "only %s of its %s rows have the label of a column; remove any totals or "
                    "notes, and spell the labels alike",
                    COUNT(matrix->rows_among_columns), COUNT(matrix->rows));
}

weir_status read_matrix(struct table *table)
{
    OWNED(matrix_free) struct matrix matrix = { .table = table, .repeated = NO_VERTEX };
    struct reader *reader = table->reader;
    struct span line;
    TRY(table_line(table, &line));
    if (!line.at) return WEIR_OK;

    reader->labels_are_declared = true;
    TRY(name_columns(&matrix, &line));

    while (line.at) {
        TRY(read_cells(&matrix, line));
        TRY(table_line(table, &line));
    }

    describe(&matrix);
    return matrix.by_place ? reader_check_count(reader, "rows", matrix.columns.count, matrix.rows)
                           : WEIR_OK;
}
