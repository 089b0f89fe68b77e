#include "stream/formats/documents/json_item.h"

#include <stdio.h>

void json_free(struct json *json)
{
    struct text *const texts[] = { &json->line,    &json->id,    &json->ends[0],
                                   &json->ends[1], &json->label, &json->name };
    for (size_t i = 0; i < COUNT_OF(texts); i++) text_free(texts[i]);
    json_cursor_free(&json->cursor);
    document_free(&json->document);
}

void json_init(struct json *json, struct reader *reader)
{
    const struct text empty = { .env = reader->env };
    *json = (struct json){ .cursor = { reader, empty, empty },
                           .line = empty,
                           .id = empty,
                           .ends = { empty, empty },
                           .label = empty,
                           .name = empty };
    document_init(&json->document, reader, "name");
    json->document.ends_may_be_places = true;
}

static weir_status keep(struct text *text, const struct text *value)
{
    text_clear(text);
    text_add(text, text_string(value), value->chars.count);
    return text->status;
}

/* Reads the value as an id. NetworkX writes a tuple as an array, and D3 may leave a whole node
 * where an edge's end was. */
static weir_status read_id(struct json_cursor *cursor, struct text *id)
{
    const enum json_kind container = cursor->kind;
    if (!json_is_container(cursor)) return keep(id, &cursor->text);
    text_clear(id);

    for (;;) {
        bool found;
        TRY(json_member(cursor, container, &found));
        if (!found) return id->status;

        if (json_is_container(cursor) && container == JSON_ARRAY)
            return reader_fail(cursor->reader,
                               "an id has lists within a list; give the nodes plain ids");
        if (container == JSON_ARRAY) text_item(id, ",", text_string(&cursor->text));
        if (container == JSON_OBJECT && !json_is_container(cursor) &&
            span_is(span_of_text(&cursor->key), "id"))
            TRY(keep(id, &cursor->text));
        TRY(json_skip(cursor));
    }
}

static weir_status read_end(struct json *json, int end, int rank)
{
    json->end_rank[end] = rank;
    json->ends_are_numbers &= json->cursor.kind == JSON_NUMBER;
    return read_id(&json->cursor, &json->ends[end]);
}

static int rank_as_end(const struct json *json, int end)
{
    static const char *const usual[] = { SOURCE_NAMES " u", TARGET_NAMES " v" };
    const char *given = reader_option(json->cursor.reader, end ? FEED_TARGET : FEED_SOURCE);
    const struct span key = span_of_text(&json->cursor.key);

    if (*given) return span_is_named(key, given) ? 0 : -1;
    return span_rank(key, usual[end]);
}

/* Offers the last value as an attribute of the edge. pandas writes null for a weight that is
 * missing, and Python NaN. */
static weir_status offer_value(struct json *json, struct span name)
{
    const struct json_cursor *cursor = &json->cursor;
    struct attributes *attributes = &json->document.attributes;
    const struct span value = span_of_text(&cursor->text);

    if (cursor->kind == JSON_NUMBER && !json->measure[0] && span_is(name, MEASURE_NAMES))
        snprintf(json->measure, sizeof json->measure, "%.*s", SHOWN(name));

    const bool is_void = cursor->kind == JSON_NULL || span_is(value, "nan");
    if (is_void && !json->warned_of_weight && choice_would_take(&attributes->weight, name)) {
        json->warned_of_weight = true;
        reader_warn(cursor->reader,
                    "on line %s `%.*s` is %s; that edge and any others like it weigh 1 (to "
                    "ignore all weights, give weight=off)",
                    COUNT(cursor->reader->line), SHOWN(name), value.length ? "NaN" : "null");
    }
    return attributes_offer(attributes, name, value);
}

static weir_status read_field(struct json *json, enum list list)
{
    struct json_cursor *cursor = &json->cursor;
    const struct span key = span_of_text(&cursor->key);

    for (int end = 0; end < 2 && list != NODES; end++) {
        const int rank = rank_as_end(json, end);
        if (rank >= 0 && rank < json->end_rank[end]) return read_end(json, end, rank);
    }
    if (list != EDGES && key_is(json, "id")) return read_id(cursor, &json->id);
    if (list == NODES && key_is(json, "key") && !json->id.chars.count)
        return read_id(cursor, &json->id);
    if (json_is_container(cursor)) return json_skip(cursor);

    if (list != EDGES && key_is(json, "name")) TRY(keep(&json->name, &cursor->text));
    if (list != EDGES && reader_has(cursor->reader, FEED_LABEL) &&
        choice_offer(&json->document.label, key))
        TRY(keep(&json->label, &cursor->text));
    if (list == NODES) return WEIR_OK;
    return offer_value(json, key);
}

// NOLINTNEXTLINE(misc-no-recursion)
static weir_status read_fields(struct json *json, enum list list)
{
    for (;;) {
        bool found;
        TRY(json_member(&json->cursor, JSON_OBJECT, &found));
        if (!found) return WEIR_OK;

        const bool wraps =
            json->cursor.kind == JSON_OBJECT && key_is(json, "data attributes metadata properties");
        json->is_wrapped |= wraps && key_is(json, "data");
        TRY(wraps ? read_fields(json, list) : read_field(json, list));
    }
}

/* `[U, V]`, and then a weight or an object of attributes. */
static weir_status read_tuple(struct json *json)
{
    struct json_cursor *cursor = &json->cursor;

    for (int place = 0;; place++) {
        bool found;
        TRY(json_member(cursor, JSON_ARRAY, &found));
        if (!found) return WEIR_OK;

        if (place < 2)
            TRY(read_end(json, place, 0));
        else if (cursor->kind == JSON_OBJECT)
            TRY(read_fields(json, EDGES));
        else if (place == 2 && cursor->kind != JSON_ARRAY)
            TRY(offer_value(json, span_of("weight")));
        else
            return reader_fail(cursor->reader,
                               "an edge as a list is two ends and perhaps a weight, "
                               "and this has more; write it as an object");
    }
}

/* Cytoscape's ids are serial numbers, so there the name is the label. */
static weir_status add_node(struct json *json)
{
    struct document *document = &json->document;
    const struct reader *reader = json->cursor.reader;
    if (!json->id.chars.count) TRY(keep(&json->id, &json->name));
    if (!json->id.chars.count) text_printf(&json->id, "%zu", document->order.count);
    TRY(json->id.status);

    uint32_t node;
    bool is_new;
    TRY(document_node(document, span_of_text(&json->id), &node, &is_new));
    if (!is_new)
        return reader_fail(reader, "two nodes are called `%.60s`; give each its own id",
                           text_string(&json->id));

    if (reader_has(reader, FEED_LABEL))
        return document_label(document, node, span_of(document->label.name),
                              span_of_text(&json->label));
    return json->is_wrapped
               ? document_label(document, node, span_of("name"), span_of_text(&json->name))
               : WEIR_OK;
}

/* Lines declare no nodes, so nothing need wait. */
static weir_status emit_line(struct json *json)
{
    struct reader *reader = json->cursor.reader;
    struct attributes *attributes = &json->document.attributes;
    struct edge edge = { .weight = attributes_weight(attributes) };
    choice_keep(&attributes->weight);

    if (isnan(edge.weight)) return not_a_weight(reader, text_string(&attributes->weight_text));
    TRY(reader_accept_weight(reader, &edge.weight));
    TRY(attributes_take_time(attributes));
    TRY(reader_vertex(reader, span_of_text(&json->ends[0]), &edge.u));
    TRY(reader_vertex(reader, span_of_text(&json->ends[1]), &edge.v));
    return reader_emit(reader, edge);
}

static weir_status add_edge(struct json *json)
{
    struct reader *reader = json->cursor.reader;
    const struct span ends[] = { span_of_text(&json->ends[0]), span_of_text(&json->ends[1]) };
    json->has_edges = true;

    for (int end = 0; end < 2; end++) {
        const char *role = end ? "target" : "source";
        if (json->end_rank[end] == NO_RANK)
            return reader_fail(
                reader, "an edge in this JSON has no %s; name its field with %s=", role, role);
        if (!ends[end].length && !reader_skips(reader, ends[end]))
            return reader_fail(reader, "an edge's %s is empty; fill it in, or give missing=skip",
                               role);
    }

    if (reader_skips(reader, ends[0]) || reader_skips(reader, ends[1])) {
        const struct span other = ends[reader_skips(reader, ends[0])];
        uint32_t id;
        reader->report->missing++;
        return json->is_lines && !reader_skips(reader, other) ? reader_vertex(reader, other, &id)
                                                              : WEIR_OK;
    }
    if (json->is_lines) return emit_line(json);

    uint32_t nodes[2];
    json->document.ends_may_be_places &= json->ends_are_numbers;
    TRY(document_mention(&json->document, ends[0], &nodes[0]));
    TRY(document_mention(&json->document, ends[1], &nodes[1]));
    return document_edge(&json->document, nodes[0], nodes[1]);
}

weir_status json_read_item(struct json *json, enum list list, const struct text *id)
{
    struct json_cursor *cursor = &json->cursor;
    struct text *const texts[] = { &json->id, &json->ends[0], &json->ends[1], &json->label,
                                   &json->name };
    for (size_t i = 0; i < COUNT_OF(texts); i++) text_clear(texts[i]);
    json->end_rank[0] = json->end_rank[1] = NO_RANK;
    json->is_wrapped = false;
    json->ends_are_numbers = true;
    attributes_clear(&json->document.attributes);
    if (id) TRY(keep(&json->id, id));

    if (cursor->kind == JSON_OBJECT)
        TRY(read_fields(json, list));
    else if (list == NODES)
        TRY(read_id(cursor, &json->id));
    else if (cursor->kind == JSON_ARRAY)
        TRY(read_tuple(json));

    const bool has_ends = json->end_rank[0] != NO_RANK && json->end_rank[1] != NO_RANK;
    const bool is_node = list == NODES || (list == EITHER && !has_ends && json->is_wrapped);
    return is_node ? add_node(json) : add_edge(json);
}

void json_hint_at_weights(const struct json *json)
{
    const struct reader *reader = json->cursor.reader;
    if (!json->measure[0] || json->document.attributes.weight.rank != NO_RANK ||
        reader_has(reader, FEED_WEIGHT))
        return;

    reader_warn(
        reader,
        "every weight is 1; if `%s` holds the weights, give weight=%s, and if not, weight=off",
        json->measure, json->measure);
}
