/* Graphs in JSON. NetworkX, D3, Cytoscape and others differ in where they put their lists and in
 * whether an item's fields are wrapped in "data", but an item is always a node with an id or an
 * edge with two ends. JSON Lines has one edge a line, and nothing else. */
#include <stdio.h>

#include "stream/formats/documents/json_tokens.h"

enum list { NODES, EDGES, EITHER };

struct json {
    struct json_cursor cursor;
    struct document document;
    bool is_lines, has_edges;
    struct text line;

    /* Of the item that is being read. */
    struct text id, ends[2];
    int end_rank[2];
    struct text label, name;
    bool is_wrapped, ends_are_numbers;
};

static void json_free(struct json *json)
{
    struct text *const texts[] = { &json->line,    &json->id,    &json->ends[0],
                                   &json->ends[1], &json->label, &json->name };
    for (size_t i = 0; i < COUNT_OF(texts); i++) text_free(texts[i]);
    json_cursor_free(&json->cursor);
    document_free(&json->document);
}

static void json_init(struct json *json, struct reader *reader)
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

static bool has_text(struct span text, const char *part)
{
    return memmem(text.at, text.length, part, strlen(part));
}

bool recognise_json_lines(const struct reader *reader, struct span head)
{
    const struct span line = first_line(&head, ""), next = first_line(&head, "");
    (void)reader;
    if (line.length < 3) return false;

    const char last = line.at[line.length - 1];
    if (line.at[0] == '[')
        return last == ']' && strchr("\"0123456789", line.at[1]) && span_has(line, ',') &&
               !memchr(line.at + 1, '[', line.length - 1) && (!next.length || next.at[0] == '[');
    return line.at[0] == '{' && last == '}' && span_trim(span_after(line, 1)).at[0] == '"' &&
           ((next.length && next.at[0] == '{') ||
            !(has_text(line, "\"nodes\"") || has_text(line, "\"links\"") ||
              has_text(line, "\"edges\"") || has_text(line, "\"elements\"")));
}

bool recognise_json(const struct reader *reader, struct span head)
{
    const struct span line = first_line(&head, "");
    (void)reader;
    if (!line.length || (line.at[0] != '{' && line.at[0] != '[')) return false;

    const struct span rest = span_trim(span_after(line, 1));
    return !rest.length || span_has(span_of("\"{["), rest.at[0]);
}

static bool key_is(const struct json *json, const char *words)
{
    return span_is(span_of_text(&json->cursor.key), words);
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
    return attributes_offer(&json->document.attributes, key, span_of_text(&cursor->text));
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
            TRY(attributes_offer(&json->document.attributes, span_of("weight"),
                                 span_of_text(&cursor->text)));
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
    attributes->weight.is_final = attributes->weight.rank != NO_RANK;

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

/* The item's first token has been read. `id` is its name in an object of nodes, or NULL. */
static weir_status read_item(struct json *json, enum list list, const struct text *id)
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

static weir_status read_items(struct json *json, enum list list)
{
    const enum json_kind container = json->cursor.kind;
    json->has_edges |= list != NODES;

    for (;;) {
        bool found;
        TRY(json_member(&json->cursor, container, &found));
        if (!found) return WEIR_OK;
        TRY(read_item(json, list,
                      container == JSON_OBJECT && list == NODES ? &json->cursor.key : NULL));
    }
}

// NOLINTNEXTLINE(misc-no-recursion)
static weir_status read_graph(struct json *json, bool is_attributes)
{
    struct json_cursor *cursor = &json->cursor;

    for (;;) {
        bool found;
        TRY(json_member(cursor, JSON_OBJECT, &found));
        if (!found) return WEIR_OK;

        if (!json_is_container(cursor))
            json->document.directed |=
                key_is(json, "directed") && span_is(span_of_text(&cursor->text), "true");
        else if (key_is(json, "nodes vertices"))
            TRY(read_items(json, NODES));
        else if (key_is(json, "links edges"))
            TRY(read_items(json, EDGES));
        else if (key_is(json, "elements") && cursor->kind == JSON_ARRAY)
            TRY(read_items(json, EITHER));
        else if (key_is(json, "elements graph") && cursor->kind == JSON_OBJECT && !is_attributes)
            TRY(read_graph(json, key_is(json, "graph")));
        else
            TRY(json_skip(cursor));
    }
}

/* Nodes that only edges name are vertices too, unless those are places in the list of nodes. */
static weir_status declare_strangers(struct document *document)
{
    const size_t listed = document->order.count;
    if (document->ends_may_be_places && document_ends_are_places(document)) return WEIR_OK;

    for (uint32_t node = 0; node < document->nodes.count; node++) {
        uint32_t same;
        TRY(document_node(document, span_of(LABEL(&document->ids, node)), &same, NULL));
    }
    if (listed && document->order.count > listed)
        reader_warn(document->reader,
                    "its edges name %s ids that are not among its nodes, such as `%.60s`",
                    COUNT(document->order.count - listed),
                    LABEL(&document->ids, document->order.at[listed]));
    return WEIR_OK;
}

weir_status read_json(struct reader *reader)
{
    OWNED(json_free) struct json json;
    json_init(&json, reader);
    reader->line++;

    int next;
    TRY(json_value(&json.cursor));
    if (json.cursor.kind == JSON_OBJECT)
        TRY(read_graph(&json, false));
    else if (json.cursor.kind == JSON_ARRAY)
        TRY(read_items(&json, EITHER));
    TRY(scan_blanks(reader, &next));

    if (next != END_OF_INPUT)
        return reader_fail(reader,
                           "more follows the JSON's end; for one edge a line, give format=jsonl");
    if (!json.has_edges)
        return fail(reader->env,
                    "%s is JSON without a list of \"links\", \"edges\" or \"elements\"; write it "
                    "with NetworkX's node_link_data, or save its edges as CSV",
                    reader->name);

    TRY(declare_strangers(&json.document));
    return document_finish(&json.document);
}

weir_status json_lines_open(struct reader *reader, struct json **json)
{
    TRY(ALLOC(reader->env, *json, 1));
    json_init(*json, reader);
    (*json)->is_lines = true;
    reader->labels_are_declared = false;
    return WEIR_OK;
}

void json_lines_close(struct json **json)
{
    if (*json) json_free(*json);
    mem_free(*json);
    *json = NULL;
}

static weir_status read_line(struct json *json)
{
    struct reader *reader = json->cursor.reader;
    int next;
    json->cursor.depth = 0;

    TRY(json_value(&json->cursor));
    TRY(read_item(json, EDGES, NULL));
    TRY(scan_blanks(reader, &next));
    return next == END_OF_INPUT
               ? WEIR_OK
               : reader_fail(reader, "more follows the edge; put each on a line of its own");
}

weir_status json_lines_read(struct json *json)
{
    struct reader *reader = json->cursor.reader;
    struct input *in = reader->in;

    for (;;) {
        struct span line;
        TRY(reader_line(reader, &line));
        if (!line.at) return WEIR_OK;
        if (!span_trim(line).length) continue;

        /* The line is read as an input of its own, so that a fault in it cannot reach the next. */
        text_clear(&json->line);
        text_add(&json->line, line.at, line.length);
        TRY(json->line.status);
        struct input alone = { .env = reader->env,
                               .buffer = { json->line.chars.at, line.length },
                               .finished = true };

        reader->in = &alone;
        const weir_status status = read_line(json);
        reader->in = in;
        TRY(status);
    }
}

weir_status read_json_lines(struct reader *reader)
{
    OWNED(json_lines_close) struct json *json = NULL;
    TRY(json_lines_open(reader, &json));
    TRY(json_lines_read(json));
    return attributes_finish(&json->document.attributes);
}
