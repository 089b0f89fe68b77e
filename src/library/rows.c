#include "library/rows.h"

#include "library/answers.h"

static weir_status name_columns(struct row_sink *sink, const char *columns)
{
    struct relay *relay = (struct relay *)sink;
    char *rest;

    mem_free(relay->names);
    relay->names = mem_copy_text(relay->env, columns);
    TRY(allocated(relay->names));

    relay->columns.count = 0;
    for (char *name = strtok_r(relay->names, " ", &rest); name; name = strtok_r(NULL, " ", &rest))
        TRY(VEC_PUSH(relay->env, &relay->columns, (struct column){ name }));
    return VEC_EXTEND(relay->env, &relay->cells, relay->columns.count);
}

static weir_field public_cell(struct column *column, const struct vertices *names,
                              const struct table_cell *cell)
{
    weir_field field = public_field(column->name, cell->kind, cell->number);

    if (cell->kind == VALUE_TEXT) field.text = cell->text;
    if (cell->kind == VALUE_VERTEX) field.text = vertices_label(names, cell->vertex, column->label);
    return field;
}

static weir_status take(struct row_sink *sink, const struct vertices *names,
                        const struct table_cell *cells, size_t count)
{
    struct relay *relay = (struct relay *)sink;
    assert(count == relay->columns.count);
    if (!relay->on_row) return WEIR_OK;

    for (size_t i = 0; i < count; i++)
        relay->cells.at[i] = public_cell(&relay->columns.at[i], names, &cells[i]);

    if (!relay->on_row(relay->context, relay->cells.at, count)) relay->on_row = NULL;
    return check_interrupt(relay->env);
}

weir_status relay_open(struct relay *relay, const char *columns)
{
    relay->sink = (struct row_sink){ name_columns, take };
    return name_columns(&relay->sink, columns);
}

void relay_free(struct relay *relay)
{
    mem_free(relay->names);
    VEC_FREE(&relay->columns);
    VEC_FREE(&relay->cells);
}
