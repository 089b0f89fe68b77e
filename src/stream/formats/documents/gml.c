/* GML: a list of keys, each followed by a number, a string, or a list in brackets. The first
 * `graph` holds `node` and `edge` lists, and all else is passed over. */
#include <stdio.h>

#include "stream/formats/documents/document.h"

#define WORD_STOPS " \t\r\n[]\""

enum token { WORD, STRING, OPEN, CLOSE, END };

struct gml {
    struct reader *reader;
    struct document document;
    struct text key, value;
    enum token token; /* the value's kind */

    /* Of the node or edge that is being read. */
    struct text id[2];
    struct text label;
    char label_name[OPTION_TEXT_SIZE];
};

static void gml_free(struct gml *gml)
{
    document_free(&gml->document);
    text_free(&gml->key);
    text_free(&gml->value);
    text_free(&gml->id[0]);
    text_free(&gml->id[1]);
    text_free(&gml->label);
}

/* `graph [`, after a few pairs such as `Creator "x"`. */
bool recognise_gml(const struct reader *reader, struct span head)
{
    enum { MOST_TOKENS = 24 };
    const char *at = head.at, *end = head.at + head.length;
    bool after_graph = false;
    (void)reader;

    for (int tokens = 0; tokens < MOST_TOKENS && at < end;) {
        at += strspn(at, " \t\r\n");
        if (*at == '[') return after_graph;
        if (*at == '#') {
            at += strcspn(at, "\r\n");
            continue;
        }

        size_t length = *at == '"' ? 1 + strcspn(at + 1, "\"") + 1 : strcspn(at, WORD_STOPS);
        if (!length || at + length > end) return false;
        after_graph = word_index("graph", at, length) == 0;
        at += length;
        tokens++;
    }
    return false;
}

static weir_status read_string(struct reader *reader, struct text *text)
{
    const uint64_t first = reader->line;
    int next;
    TRY(scan_until(reader, "\"", text, &next));
    if (next == END_OF_INPUT) {
        reader->line = first;
        return reader_fail(reader, "a quote is not closed; close it, or get the file again");
    }

    reader->in->next++;
    return WEIR_OK;
}

static weir_status next_token(struct reader *reader, struct text *text, enum token *token)
{
    int next;
    for (;;) {
        text_clear(text);
        TRY(scan_blanks(reader, &next));
        if (next != '#') break;
        TRY(scan_until(reader, "\r\n", text, &next));
    }

    *token = next == END_OF_INPUT ? END
             : next == '['        ? OPEN
             : next == ']'        ? CLOSE
             : next == '"'        ? STRING
                                  : WORD;
    if (*token == WORD) return scan_until(reader, WORD_STOPS, text, &next);
    if (*token != END) reader->in->next++;
    return *token == STRING ? read_string(reader, text) : WEIR_OK;
}

/* Reads a key and its value, or the bracket that opens it. *found is false after the list's last.
 */
static weir_status next_pair(struct gml *gml, bool is_outermost, bool *found)
{
    struct reader *reader = gml->reader;
    enum token token;
    TRY(next_token(reader, &gml->key, &token));

    *found = token == WORD;
    if (token == (is_outermost ? END : CLOSE)) return WEIR_OK;
    if (token == END)
        return reader_fail(reader, "the file ends before all its `[` are closed; get it again");

    const char first = text_string(&gml->key)[0];
    if (token != WORD || (first >= '0' && first <= '9'))
        return reader_fail(reader,
                           "a key such as `node` or `id` is missing here; correct the file, "
                           "and write a quote inside a string as &quot;");

    TRY(next_token(reader, &gml->value, &gml->token));
    if (gml->token != CLOSE && gml->token != END) return WEIR_OK;
    return reader_fail(reader, "the key `%.60s` has no value; correct the file, or get it again",
                       text_string(&gml->key));
}

static weir_status skip_list(struct gml *gml, int depth)
{
    for (int open = 1; open;) {
        bool found;
        TRY(next_pair(gml, false, &found));
        open += found ? gml->token == OPEN : -1;
        if (depth + open > MAX_NESTING) return too_deep(gml->reader);
    }
    return WEIR_OK;
}

static bool key_is(const struct gml *gml, const char *key)
{
    return !strcmp(text_string(&gml->key), key);
}

/* Keeps the value as an id or a label. */
static weir_status keep_name(struct gml *gml, struct text *name)
{
    TRY(scan_recode(gml->reader, &gml->value));
    const struct span value = span_of_text(&gml->value);
    const struct span text =
        gml->token == STRING ? resolve_references(value) : plain_spelling(value, NUMBER_BUFFER);

    text_clear(name);
    text_add(name, text.at, text.length);
    return name->status;
}

static weir_status add_node(struct gml *gml)
{
    struct document *document = &gml->document;
    struct text *id = &gml->id[0];

    /* No edge can name a node that has no id, but it is a vertex all the same. */
    if (!id->chars.count) text_printf(id, "node %zu", document->order.count + 1);
    TRY(id->status);

    uint32_t node;
    bool is_new;
    TRY(document_node(document, span_of_text(id), &node, &is_new));
    if (!is_new)
        return reader_fail(gml->reader, "two nodes have the id %.60s; give each its own",
                           text_string(id));
    return document_label(document, node, span_of(gml->label_name), span_of_text(&gml->label));
}

static weir_status read_node(struct gml *gml)
{
    text_clear(&gml->id[0]);
    text_clear(&gml->label);

    for (;;) {
        bool found;
        TRY(next_pair(gml, false, &found));
        if (!found) return add_node(gml);

        if (gml->token == OPEN) {
            TRY(skip_list(gml, 2));
        } else if (key_is(gml, "id")) {
            TRY(keep_name(gml, &gml->id[0]));
        } else if (choice_offer(&gml->document.label, span_of_text(&gml->key))) {
            snprintf(gml->label_name, sizeof gml->label_name, "%s", text_string(&gml->key));
            TRY(keep_name(gml, &gml->label));
        }
    }
}

static weir_status add_edge(struct gml *gml)
{
    uint32_t ends[2];

    for (int i = 0; i < 2; i++) {
        if (!gml->id[i].chars.count)
            return reader_fail(gml->reader, "an edge has no %s; add it", i ? "target" : "source");
        TRY(document_mention(&gml->document, span_of_text(&gml->id[i]), &ends[i]));
    }
    return document_edge(&gml->document, ends[0], ends[1]);
}

static weir_status read_edge(struct gml *gml)
{
    struct attributes *attributes = &gml->document.attributes;
    text_clear(&gml->id[0]);
    text_clear(&gml->id[1]);
    attributes_clear(attributes);

    for (;;) {
        bool found;
        TRY(next_pair(gml, false, &found));
        if (!found) return add_edge(gml);

        if (gml->token == OPEN)
            TRY(skip_list(gml, 2));
        else if (key_is(gml, "source") || key_is(gml, "target"))
            TRY(keep_name(gml, &gml->id[key_is(gml, "target")]));
        else
            TRY(attributes_offer(attributes, span_of_text(&gml->key), span_of_text(&gml->value)));
    }
}

static weir_status read_graph(struct gml *gml)
{
    for (;;) {
        bool found;
        TRY(next_pair(gml, false, &found));
        if (!found) return WEIR_OK;

        if (gml->token != OPEN)
            gml->document.directed |=
                key_is(gml, "directed") && span_is(span_of_text(&gml->value), "1");
        else if (key_is(gml, "node"))
            TRY(read_node(gml));
        else if (key_is(gml, "edge"))
            TRY(read_edge(gml));
        else if (span_is(span_of_text(&gml->key), "node edge"))
            return reader_fail(gml->reader, "GML's keys are in lower case; write `%s` so",
                               text_string(&gml->key));
        else
            TRY(skip_list(gml, 1));
    }
}

weir_status read_gml(struct reader *reader)
{
    const struct text empty = { .env = reader->env };
    OWNED(gml_free)
    struct gml gml = {
        .reader = reader, .key = empty, .value = empty, .id = { empty, empty }, .label = empty
    };
    document_init(&gml.document, reader, "label name");
    reader->line++;

    size_t graphs = 0;
    for (;;) {
        bool found;
        TRY(next_pair(&gml, true, &found));
        if (!found) break;
        if (gml.token != OPEN) continue;

        const bool is_graph = span_is(span_of_text(&gml.key), "graph");
        graphs += is_graph;
        if (is_graph && graphs == 2) warn_of_second_graph(reader);
        TRY(is_graph && graphs == 1 ? read_graph(&gml) : skip_list(&gml, 0));
    }

    if (!graphs) return reader_fail(reader, "there is no `graph [`; check that this is GML");
    return document_finish(&gml.document);
}
