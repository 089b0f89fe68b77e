/* Pajek: sections that start with a *word. `*Vertices N` numbers the vertices from 1 and may label
 * them. Edges come one a line, as lists of neighbours, or as a matrix. */
#include "stream/formats/documents/document.h"

enum section { NO_SECTION, VERTICES, EDGES, LISTS, MATRIX, OTHER };

struct pajek {
    struct reader *reader;
    struct document document;
    enum section section;
    bool has_vertices, is_past_graph, warned_of_second;
    uint64_t vertices, first_mode; /* in a network of two modes, the vertices of the first */
    uint64_t cells;                /* of the matrix so far */
    bool has_weights, lacks_weights;
};

static void pajek_free(struct pajek *pajek)
{
    document_free(&pajek->document);
}

bool recognise_pajek(const struct reader *reader, struct span head)
{
    struct span word;
    (void)reader;
    return split_words(first_line(&head, "%"), &word, 1) && span_is(word, "*vertices *network");
}

/* The nodes were declared in order, so a vertex's number gives its node. */
static weir_status node_of(struct pajek *pajek, struct span field, uint32_t *node)
{
    uint64_t number;
    TRY(reader_index(pajek->reader, field, pajek->vertices, &number));
    *node = (uint32_t)number - 1;
    return WEIR_OK;
}

static weir_status declare_vertices(struct pajek *pajek, const struct span *word)
{
    struct reader *reader = pajek->reader;
    if (!span_whole(word[1], &pajek->vertices))
        return reader_fail(reader, "the number of vertices is missing; write `*Vertices N`");
    if (span_whole(word[2], &pajek->first_mode) && pajek->first_mode > pajek->vertices)
        return reader_fail(reader, "the first mode has more vertices than both; correct the line");
    TRY(reader_placed(reader, vertices_check_room(reader->sink->vertices, pajek->vertices)));

    for (uint64_t number = 1; number <= pajek->vertices; number++) {
        uint32_t node;
        TRY(check_interrupt(reader->env));
        TRY(document_node(&pajek->document, span_of(format_integer((int64_t)number, NUMBER_BUFFER)),
                          &node, NULL));
    }
    pajek->has_vertices = true;
    return WEIR_OK;
}

/* A quote closes a label only where a blank or the line's end follows. */
static weir_status take_label(struct reader *reader, struct span *rest, struct span *label)
{
    *rest = span_trim(*rest);
    *label = (struct span){ rest->at, 0 };
    if (!rest->length || rest->at[0] != '"') {
        next_word(rest, label);
        return WEIR_OK;
    }

    for (size_t i = 1; i < rest->length; i++) {
        if (rest->at[i] != '"' || (i + 1 < rest->length && !is_blank(rest->at[i + 1]))) continue;
        *label = (struct span){ rest->at + 1, i - 1 };
        *rest = span_after(*rest, i + 1);
        return WEIR_OK;
    }
    return reader_fail(reader, "a quote is not closed; close it");
}

static weir_status read_vertex(struct pajek *pajek, struct span line)
{
    static const char LOOKS[] =
        "ellipse box diamond triangle cross empty house man woman x_fact y_fact "
        "ic bc bw lc la lr lphi fos font s_size phi r q url";
    struct span word, label;
    uint32_t node;
    double number;
    next_word(&line, &word);
    TRY(node_of(pajek, word, &node));

    const bool quoted = span_trim(line).length && span_trim(line).at[0] == '"';
    TRY(take_label(pajek->reader, &line, &label));
    if (!quoted && next_word(&line, &word) && !parse_number(word.at, word.length, &number) &&
        word.at[0] != '[' && !span_is(word, LOOKS))
        return reader_fail(pajek->reader,
                           "`%.*s` follows the label `%.*s`; put quotes around a label "
                           "that has spaces",
                           SHOWN(word), SHOWN(label));

    return document_label(&pajek->document, node, span_of("name"), resolve_references(label));
}

static weir_status add_edge(struct pajek *pajek, uint32_t u, uint32_t v, struct span weight)
{
    struct attributes *attributes = &pajek->document.attributes;
    if (weight.length && pajek->lacks_weights && reader_wants_weights(pajek->reader))
        TRY(reader_corrected(pajek->reader, "1 for a weight that is left out"));
    pajek->has_weights |= weight.length > 0;
    pajek->lacks_weights |= !pajek->has_weights;

    /* The document knows only the last section, which may be an empty *Edges. */
    pajek->reader->report->directed |= pajek->document.directed;

    attributes_clear(attributes);
    TRY(attributes_offer(attributes, span_of("weight"), weight));
    return document_edge(&pajek->document, u, v);
}

/* `[RELATION:] U V [WEIGHT]`, and then how to draw it. */
static weir_status read_edge(struct pajek *pajek, struct span line)
{
    struct span words[4];
    uint32_t u, v;
    split_words(line, words, COUNT_OF(words));
    const struct span *word = words + (words[0].at[words[0].length - 1] == ':');
    if (!word[1].length)
        return reader_fail(pajek->reader, "an edge needs two vertices; add the other");
    TRY(node_of(pajek, word[0], &u));
    TRY(node_of(pajek, word[1], &v));

    const bool has_weight =
        word[2].length && (strchr("+-.0123456789", word[2].at[0]) || span_is(word[2], "inf nan"));
    return add_edge(pajek, u, v, has_weight ? word[2] : (struct span){ 0 });
}

static weir_status read_list(struct pajek *pajek, struct span line)
{
    struct span word;
    uint32_t u, v;
    next_word(&line, &word);
    TRY(node_of(pajek, word, &u));

    while (next_word(&line, &word)) {
        TRY(node_of(pajek, span_after(word, word.at[0] == '-'), &v));
        TRY(add_edge(pajek, u, v, (struct span){ 0 }));
    }
    return WEIR_OK;
}

static uint64_t matrix_columns(const struct pajek *pajek)
{
    return pajek->vertices - pajek->first_mode;
}

static uint64_t matrix_cells(const struct pajek *pajek)
{
    return (pajek->first_mode ? pajek->first_mode : pajek->vertices) * matrix_columns(pajek);
}

/* A long row may go on over several lines. */
static weir_status read_cells(struct pajek *pajek, struct span line)
{
    for (struct span word; next_word(&line, &word); pajek->cells++) {
        double value;
        if (pajek->cells == matrix_cells(pajek))
            return reader_fail(pajek->reader,
                               "the matrix has more than its %s cells; correct it, or "
                               "the number of vertices",
                               COUNT(pajek->cells));
        if (!parse_number(word.at, word.length, &value))
            return reader_fail(pajek->reader, "the cell `%.*s` is not a number; correct it",
                               SHOWN(word));
        if (value == 0) continue;

        const uint64_t row = pajek->cells / matrix_columns(pajek);
        const uint64_t column = pajek->first_mode + pajek->cells % matrix_columns(pajek);
        TRY(add_edge(pajek, (uint32_t)row, (uint32_t)column, word));
    }
    return WEIR_OK;
}

static weir_status end_section(struct pajek *pajek)
{
    if (pajek->section != MATRIX || pajek->cells == matrix_cells(pajek)) return WEIR_OK;

    TRY(reader_corrected(pajek->reader, "an error for its incomplete matrix"));
    return reader_check_count(pajek->reader, "cells of a matrix", matrix_cells(pajek),
                              pajek->cells);
}

static weir_status start_section(struct pajek *pajek, struct span line)
{
    struct reader *reader = pajek->reader;
    struct span word[3];
    split_words(line, word, COUNT_OF(word));
    TRY(end_section(pajek));
    pajek->section = OTHER;

    /* A project file goes on with values for the vertices, and perhaps with more networks. */
    const bool starts_network =
        span_is(word[0], pajek->is_past_graph ? "*network" : "*network *vertices");
    if (starts_network && pajek->has_vertices && !pajek->warned_of_second) {
        warn_of_second_graph(reader);
        pajek->warned_of_second = true;
    }
    pajek->is_past_graph |= pajek->warned_of_second ||
                            span_is(word[0], "*partition *vector *permutation *cluster *hierarchy");
    if (pajek->is_past_graph || span_is(word[0], "*network")) return WEIR_OK;

    if (span_is(word[0], "*vertices")) {
        pajek->section = VERTICES;
        return declare_vertices(pajek, word);
    }

    const int kind =
        word_index("*edges *arcs *edgeslist *arcslist *matrix", word[0].at, word[0].length);
    if (kind < 0 || !pajek->has_vertices)
        return reader_fail(reader,
                           "`%.*s` cannot come here; after *Vertices, weir reads *Edges, *Arcs, "
                           "*Edgeslist, *Arcslist and *Matrix",
                           SHOWN(word[0]));

    pajek->section = kind < 2 ? EDGES : kind < 4 ? LISTS : MATRIX;
    pajek->cells = 0;
    pajek->document.directed = kind % 2 || (pajek->section == MATRIX && !pajek->first_mode);
    return WEIR_OK;
}

static weir_status read_line(struct pajek *pajek, struct span line)
{
    if (line.at[0] == '*') return start_section(pajek, line);

    switch (pajek->section) {
    case VERTICES: return read_vertex(pajek, line);
    case EDGES: return read_edge(pajek, line);
    case LISTS: return read_list(pajek, line);
    case MATRIX: return read_cells(pajek, line);
    case OTHER:
        if (pajek->is_past_graph) return WEIR_OK;
        break;
    case NO_SECTION: break;
    }
    return reader_fail(pajek->reader,
                       "a Pajek file starts with `*Vertices N`; add that line, or give "
                       "another format=");
}

weir_status read_pajek(struct reader *reader)
{
    OWNED(pajek_free) struct pajek pajek = { .reader = reader };
    document_init(&pajek.document, reader, "name");

    /* Release 1 knew the label by this name too. */
    if (span_is(span_of(pajek.document.label.wanted), "id"))
        strcpy(pajek.document.label.wanted, "name");

    for (;;) {
        struct span line;
        TRY(reader_line(reader, &line));
        if (!line.at) break;

        line = span_trim(line);
        if (line.length && line.at[0] != '%') TRY(read_line(&pajek, line));
    }

    TRY(end_section(&pajek));
    if (!pajek.has_vertices) return reader_fail(reader, "there is no line `*Vertices N`; add it");
    return document_finish(&pajek.document);
}
