#include "summary/answer.h"

#include <stdio.h>

static void field_free(struct field *field)
{
    mem_free(field->text);
    VEC_FREE(&field->vertices);
    VEC_FREE(&field->edges);
    VEC_FREE(&field->numbers);
}

void mark_free(struct mark *mark)
{
    VEC_FREE(&mark->vertices);
    VEC_FREE(&mark->edges);
    mark->kind = MARK_NONE;
}

void answer_free(struct answer *answer)
{
    EACH (field, &answer->fields) field_free(field);
    VEC_FREE(&answer->fields);
    mark_free(&answer->mark);

    *answer = (struct answer){ .env = answer->env, .names = answer->names, .rows = answer->rows };
}

const struct field *answer_field(const struct answer *answer, const char *name)
{
    EACH (field, &answer->fields)
        if (!strcmp(field->name, name)) return field;
    return NULL;
}

double answer_number_at(const struct answer *answer, const char *name)
{
    const struct field *field = answer_field(answer, name);
    return field ? field->number : 0;
}

/* An empty field, in the place of any other of its name; NULL after a failure. */
static struct field *open_field(struct answer *answer, const char *name, enum value_kind kind)
{
    struct field *field = (struct field *)answer_field(answer, name);

    if (answer->status == WEIR_OK && !field)
        answer->status = VEC_EXTEND(answer->env, &answer->fields, answer->fields.count + 1);
    if (answer->status != WEIR_OK) return NULL;
    if (!field) field = &answer->fields.at[answer->fields.count - 1];

    field_free(field);
    *field = (struct field){ .kind = kind };
    snprintf(field->name, sizeof field->name, "%s", name);
    return field;
}

static void set_number(struct answer *answer, const char *name, enum value_kind kind, double number)
{
    struct field *field = open_field(answer, name, kind);
    if (field) field->number = number;
}

void answer_number(struct answer *answer, const char *name, double number)
{
    set_number(answer, name, VALUE_NUMBER, number);
}

void answer_flag(struct answer *answer, const char *name, bool flag)
{
    set_number(answer, name, VALUE_FLAG, flag);
}

void answer_date(struct answer *answer, const char *name, double seconds)
{
    set_number(answer, name, VALUE_DATE, seconds);
}

static void set_text(struct answer *answer, const char *name, enum value_kind kind,
                     const char *text)
{
    struct field *field = open_field(answer, name, kind);
    if (!field) return;

    field->text = mem_copy_text(answer->env, text);
    answer->status = allocated(field->text);
}

void answer_text(struct answer *answer, const char *name, const char *text)
{
    set_text(answer, name, VALUE_TEXT, text);
}

void answer_json(struct answer *answer, const char *name, const char *json)
{
    set_text(answer, name, VALUE_JSON, json);
}

void answer_vertices(struct answer *answer, const char *name, const id_list *vertices)
{
    struct field *field = open_field(answer, name, VALUE_VERTICES);
    if (field)
        answer->status = VEC_APPEND(answer->env, &field->vertices, vertices->at, vertices->count);
}

void answer_edges(struct answer *answer, const char *name, const edge_list *edges)
{
    struct field *field = open_field(answer, name, VALUE_EDGES);
    if (field) answer->status = VEC_APPEND(answer->env, &field->edges, edges->at, edges->count);
}

void answer_numbers(struct answer *answer, const char *name, const double *numbers, size_t count)
{
    struct field *field = open_field(answer, name, VALUE_NUMBERS);
    if (field) answer->status = VEC_APPEND(answer->env, &field->numbers, numbers, count);
}

void answer_mark(struct answer *answer, enum mark_kind kind, const char *legend,
                 const id_list *vertices, const edge_list *edges)
{
    enum { MOST_THAT_DRAW_SHOWS = 100000 };
    struct mark *mark = &answer->mark;

    mark_free(mark);
    mark->kind = kind;
    mark->legend = legend;
    if (vertices && vertices->count > MOST_THAT_DRAW_SHOWS) return;
    if (edges && edges->count > MOST_THAT_DRAW_SHOWS) return;

    if (vertices && answer->status == WEIR_OK)
        answer->status = VEC_APPEND(answer->env, &mark->vertices, vertices->at, vertices->count);
    if (edges && answer->status == WEIR_OK)
        answer->status = VEC_APPEND(answer->env, &mark->edges, edges->at, edges->count);
}

weir_status answer_row(const struct answer *answer, const struct table_cell *cells, size_t count)
{
    return answer->rows ? answer->rows->take(answer->rows, answer->names, cells, count) : WEIR_OK;
}

weir_status answer_edge_rows(const struct answer *answer, const struct edge *edges, size_t count)
{
    for (size_t i = 0; answer->rows && i < count; i++)
        TRY(ANSWER_ROW(answer, VERTEX_CELL(edges[i].u), VERTEX_CELL(edges[i].v),
                       NUMBER_CELL(edges[i].weight)));
    return WEIR_OK;
}

const char *guarantee_name(weir_guarantee guarantee)
{
    static const char *const names[] = {
        [WEIR_EXACT] = "exact",         [WEIR_BOUNDED] = "bounded",     [WEIR_WHP] = "whp",
        [WEIR_EMPIRICAL] = "empirical", [WEIR_UNCHECKED] = "unchecked",
    };
    return names[guarantee];
}
