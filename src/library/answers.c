/* A public answer is one block, outside the session's account, so that it can outlive the session.
 *
 *     struct weir_answer | its fields | each field's arrays and texts
 *
 * The same code lays it out twice: first with no block, only to find the size, and then in earnest.
 */
#include "library/answers.h"

#include <stdlib.h>

struct weir_answer {
    double value, low, high;
    weir_guarantee guarantee;
    const char *using;
    const weir_field *listed;
    size_t count;
    weir_field fields[];
};

struct layout {
    char *block; /* NULL while measuring */
    size_t size;
    const struct vertices *names;
};

/* Room for an array of pointers or doubles; NULL while measuring. */
static void *place_array(struct layout *layout, size_t count, size_t item_size)
{
    const size_t start = (layout->size + sizeof(double) - 1) / sizeof(double) * sizeof(double);

    layout->size = start + count * item_size;
    return layout->block ? layout->block + start : NULL;
}

static const char *place_text(struct layout *layout, const char *text)
{
    const size_t start = layout->size, size = strlen(text) + 1;

    layout->size += size;
    return layout->block ? memcpy(layout->block + start, text, size) : NULL;
}

static void place_label(struct layout *layout, uint32_t vertex, const char **texts, size_t index)
{
    const char *label = place_text(layout, LABEL(layout->names, vertex));
    if (texts) texts[index] = label;
}

static void place_vertices(struct layout *layout, const id_list *vertices, weir_field *out)
{
    const char **texts = place_array(layout, vertices->count, sizeof *texts);

    for (size_t i = 0; i < vertices->count; i++) place_label(layout, vertices->at[i], texts, i);
    out->texts = texts;
    out->count = vertices->count;
}

static void place_edges(struct layout *layout, const edge_list *edges, weir_field *out)
{
    const char **texts = place_array(layout, 2 * edges->count, sizeof *texts);
    double *weights = place_array(layout, edges->count, sizeof *weights);

    for (size_t i = 0; i < edges->count; i++) {
        place_label(layout, edges->at[i].u, texts, 2 * i);
        place_label(layout, edges->at[i].v, texts, 2 * i + 1);
        if (weights) weights[i] = edges->at[i].weight;
    }

    out->texts = texts;
    out->numbers = weights;
    out->count = edges->count;
}

static void place_numbers(struct layout *layout, const number_list *list, weir_field *out)
{
    double *numbers = place_array(layout, list->count, sizeof *numbers);

    if (numbers && list->count) memcpy(numbers, list->at, list->count * sizeof *numbers);
    out->numbers = numbers;
    out->count = list->count;
}

weir_field public_field(const char *name, enum value_kind kind, double number)
{
    weir_field field = { name, WEIR_FIELD_NONE, NAN, "" };

    switch (kind) {
    case VALUE_NONE: return field;
    case VALUE_NUMBER: return (weir_field){ name, WEIR_FIELD_NUMBER, number, "" };
    case VALUE_FLAG: return (weir_field){ name, WEIR_FIELD_FLAG, number, "" };
    case VALUE_DATE: return (weir_field){ name, WEIR_FIELD_DATE, number, "" };
    case VALUE_TEXT:
    case VALUE_JSON:
    case VALUE_VERTEX: field.kind = WEIR_FIELD_TEXT; break;
    case VALUE_VERTICES: field.kind = WEIR_FIELD_TEXTS; break;
    case VALUE_EDGES: field.kind = WEIR_FIELD_EDGES; break;
    case VALUE_NUMBERS: field.kind = WEIR_FIELD_NUMBERS; break;
    }
    return field;
}

static weir_field place_field(struct layout *layout, const struct field *field)
{
    weir_field out = public_field(place_text(layout, field->name), field->kind, field->number);

    if (field->text) out.text = place_text(layout, field->text);
    if (field->kind == VALUE_VERTICES) place_vertices(layout, &field->vertices, &out);
    if (field->kind == VALUE_EDGES) place_edges(layout, &field->edges, &out);
    if (field->kind == VALUE_NUMBERS) place_numbers(layout, &field->numbers, &out);
    return out;
}

/* Fills in the block's texts and fields, unless it is NULL, and returns the size that it needs. */
static size_t lay_out(const struct answer *answer, const char *using, weir_answer *block)
{
    const size_t count = answer->fields.count;
    struct layout layout = { (char *)block, sizeof *block + count * sizeof(weir_field),
                             answer->names };

    using = place_text(&layout, using);
    if (block) block->using = using;

    for (size_t i = 0; i < count; i++) {
        const weir_field field = place_field(&layout, &answer->fields.at[i]);
        if (block) block->fields[i] = field;
    }
    return layout.size;
}

weir_status answer_copy_out(const struct answer *answer, const char *using, const char *listed,
                            weir_answer **copy)
{
    TRY(answer->status);
    if (!copy) return WEIR_OK;

    weir_answer *block = malloc(lay_out(answer, using, NULL));
    TRY(allocated(block));

    *block = (weir_answer){ answer->value, answer->low, answer->high, answer->guarantee,
                            .count = answer->fields.count };
    lay_out(answer, using, block);
    block->listed = weir_answer_field(block, listed ? listed : "");

    *copy = block;
    return WEIR_OK;
}

double weir_answer_value(const weir_answer *answer)
{
    return answer->value;
}

double weir_answer_low(const weir_answer *answer)
{
    return answer->low;
}

double weir_answer_high(const weir_answer *answer)
{
    return answer->high;
}

weir_guarantee weir_answer_guarantee(const weir_answer *answer)
{
    return answer->guarantee;
}

const char *weir_answer_using(const weir_answer *answer)
{
    return answer->using;
}

const char *weir_answer_vertex(const weir_answer *answer, size_t index)
{
    return index < answer->listed->count ? answer->listed->texts[index] : NULL;
}

const weir_field *weir_answer_field(const weir_answer *answer, const char *name)
{
    static const weir_field ABSENT = { "", WEIR_FIELD_NONE, NAN, "" };

    for (size_t i = 0; i < answer->count; i++)
        if (!strcmp(answer->fields[i].name, name)) return &answer->fields[i];
    return &ABSENT;
}

const weir_field *weir_answer_fields(const weir_answer *answer, size_t *count)
{
    *count = answer->count;
    return answer->fields;
}

void weir_answer_free(weir_answer *answer)
{
    free(answer);
}
