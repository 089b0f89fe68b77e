/* A graph as one JSON value. Its writers differ in where they put the lists of nodes and edges. */
#include "stream/formats/documents/json_item.h"

bool recognise_json(const struct reader *reader, struct span head)
{
    const struct span line = first_line(&head, "");
    (void)reader;
    if (!line.length || (line.at[0] != '{' && line.at[0] != '[')) return false;

    const struct span rest = span_trim(span_after(line, 1));
    return !rest.length || span_has(span_of("\"{["), rest.at[0]);
}

static weir_status read_items(struct json *json, enum list list)
{
    const enum json_kind container = json->cursor.kind;
    json->has_edges |= list != NODES;

    for (;;) {
        bool found;
        TRY(json_member(&json->cursor, container, &found));
        if (!found) return WEIR_OK;
        TRY(json_read_item(json, list,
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

    json_hint_at_weights(&json);
    TRY(declare_strangers(&json.document));
    return document_finish(&json.document);
}
