/* One item of a graph in JSON. NetworkX, D3, Cytoscape and others differ in whether its fields are
 * wrapped in "data", but it is always a node with an id or an edge with two ends. */
#pragma once

#include "stream/formats/documents/json_tokens.h"

/* What the items of a list are. */
enum list { NODES, EDGES, EITHER };

struct json {
    struct json_cursor cursor;
    struct document document;
    bool is_lines, has_edges;
    struct text line;
    bool warned_of_weight;
    char measure[64]; /* the first field whose name suggests a weight, if none is one */

    /* Of the item that is being read. */
    struct text id, ends[2];
    int end_rank[2];
    struct text label, name;
    bool is_wrapped, ends_are_numbers;
};

void json_init(struct json *json, struct reader *reader);
void json_free(struct json *json);

static inline bool key_is(const struct json *json, const char *words)
{
    return span_is(span_of_text(&json->cursor.key), words);
}

/* Adds the item whose first token has been read. `id` is its name in an object of nodes, or NULL.
 */
weir_status json_read_item(struct json *json, enum list list, const struct text *id);
/* After the last item: warns if no field was taken for the weights though one may hold them. */
void json_hint_at_weights(const struct json *json);
