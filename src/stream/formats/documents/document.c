#include "stream/formats/documents/document.h"

#include <stdio.h>

struct waiting_edge {
    uint32_t ends[2];
    double weight, time;
    uint64_t line;
    int64_t rank; /* of the attribute that gave the weight */
};

void document_init(struct document *document, struct reader *reader, const char *usual_labels)
{
    *document = (struct document){ .reader = reader,
                                   .ids = { .env = reader->env },
                                   .waiting = { .env = reader->env },
                                   .bad_weight = { .rank = NO_RANK } };
    attributes_init(&document->attributes, reader);
    choice_init(&document->label, reader, FEED_LABEL, usual_labels);
    reader->labels_are_declared = true;
}

void document_free(struct document *document)
{
    attributes_free(&document->attributes);
    vertices_free(&document->ids);
    VEC_FREE(&document->nodes);
    VEC_FREE(&document->order);
    VEC_FREE(&document->labels);
    spool_free(&document->waiting);
}

struct span plain_spelling(struct span text, char buffer[NUMBER_SIZE])
{
    uint64_t whole;
    double number;

    if (span_whole(text, &whole))
        return whole <= INT64_MAX ? span_of(format_integer((int64_t)whole, buffer)) : text;
    if (!parse_number(text.at, text.length, &number) || !isfinite(number)) return text;

    /* A double would round a long integer. */
    const bool is_integer = span_whole(span_after(text, 1), &whole);
    return is_integer && !is_whole(number) ? text : span_of(format_exact(number, buffer));
}

weir_status too_deep(const struct reader *reader)
{
    return reader_fail(reader, "it is nested more than %d deep; check that this is a graph file",
                       MAX_NESTING);
}

void warn_of_second_graph(const struct reader *reader)
{
    reader_warn(reader, "line %s starts a second graph, and only the first is read",
                COUNT(reader->line));
}

static weir_status find_node(struct document *document, struct span id, uint32_t *node)
{
    struct reader *reader = document->reader;
    TRY(reader_placed(reader, vertices_add(&document->ids, id.at, id.length, node)));
    if (*node < document->nodes.count) return WEIR_OK;

    return VEC_PUSH(reader->env, &document->nodes, (struct node){ .place = NO_VERTEX });
}

static const char *label_of(const struct document *document, uint32_t node,
                            char buffer[NUMBER_SIZE])
{
    const struct node *it = &document->nodes.at[node];
    if (document->uses_labels && it->label && it->rank == document->label.rank)
        return document->labels.at + it->label - 1;
    return vertices_label(&document->ids, node, buffer);
}

static weir_status add_vertex(struct document *document, uint32_t node)
{
    const char *label = label_of(document, node, NUMBER_BUFFER);
    return reader_vertex(document->reader, span_of(label), &document->nodes.at[node].vertex);
}

static weir_status give_place(struct document *document, uint32_t node)
{
    if (document->nodes.at[node].place != NO_VERTEX) return WEIR_OK;

    if (document->is_flowing && document->uses_labels)
        return reader_fail(document->reader,
                           "the node `%.60s` is not among those before the edges; "
                           "list it there",
                           LABEL(&document->ids, node));

    document->nodes.at[node].place = (uint32_t)document->order.count;
    TRY(VEC_PUSH(document->reader->env, &document->order, node));
    return document->is_flowing ? add_vertex(document, node) : WEIR_OK;
}

weir_status document_node(struct document *document, struct span id, uint32_t *node, bool *is_new)
{
    TRY(find_node(document, id, node));
    if (is_new) *is_new = !document->nodes.at[*node].declared;
    document->nodes.at[*node].declared = true;
    return give_place(document, *node);
}

weir_status document_mention(struct document *document, struct span id, uint32_t *node)
{
    TRY(find_node(document, id, node));
    document->nodes.at[*node].is_end = true;
    return document->mention_declares ? give_place(document, *node) : WEIR_OK;
}

weir_status document_label(struct document *document, uint32_t node, struct span name,
                           struct span value)
{
    struct env *env = document->reader->env;
    if (document->is_flowing || !value.length || !choice_offer(&document->label, name))
        return WEIR_OK;

    document->nodes.at[node].label = document->labels.count + 1;
    document->nodes.at[node].rank = document->label.rank;
    TRY(VEC_APPEND(env, &document->labels, value.at, value.length));
    return VEC_PUSH(env, &document->labels, '\0');
}

/* dedupe=mirror tells an edge from its image by the order of its ends. */
static bool reorders_ends(const struct document *document)
{
    return !document->directed && reader_choice(document->reader, FEED_DEDUPE) != DEDUPE_MIRROR;
}

static weir_status emit(struct document *document, const struct waiting_edge *edge)
{
    struct reader *reader = document->reader;
    struct choice *weights = &document->attributes.weight;
    const struct node *u = &document->nodes.at[edge->ends[0]];
    const struct node *v = &document->nodes.at[edge->ends[1]];
    struct edge update = { u->vertex, v->vertex, edge->rank == weights->rank ? edge->weight : 1 };
    TRY(reader_accept_weight(reader, &update.weight));
    choice_keep(weights);

    if (reorders_ends(document)) {
        if (!reader->known) mirrors_add(&document->as_written, &update, 1, NULL);
        if (v->place < u->place) SWAP(update.u, update.v);
    }
    reader->clock.now = edge->time;
    return reader_emit(reader, update);
}

weir_status document_edge(struct document *document, uint32_t source, uint32_t target)
{
    struct reader *reader = document->reader;
    struct attributes *attributes = &document->attributes;
    TRY(attributes_take_time(attributes));

    const struct waiting_edge edge = { { source, target },
                                       attributes_weight(attributes),
                                       reader->clock.now,
                                       reader->line,
                                       attributes->weight_rank };
    const char *text = text_string(&attributes->weight_text);
    if (document->is_flowing)
        return isnan(edge.weight) ? not_a_weight(reader, text) : emit(document, &edge);

    if (isnan(edge.weight) && edge.rank < document->bad_weight.rank) {
        document->bad_weight.line = edge.line;
        document->bad_weight.rank = attributes->weight_rank;
        snprintf(document->bad_weight.text, sizeof document->bad_weight.text, "%s", text);
    }
    return spool_append(&document->waiting, &edge, sizeof edge);
}

static weir_status labels_differ(const struct document *document, bool *differ)
{
    OWNED(vertices_free) struct vertices seen = { .env = document->reader->env };
    *differ = true;

    for (size_t place = 0; *differ && place < document->order.count; place++) {
        const char *label = label_of(document, document->order.at[place], NUMBER_BUFFER);
        uint32_t id;
        TRY(reader_placed(document->reader, vertices_add(&seen, label, strlen(label), &id)));
        *differ = id == place;
    }
    return WEIR_OK;
}

static weir_status declare_vertices(struct document *document)
{
    struct reader *reader = document->reader;
    const bool asks_for_ids = span_is(span_of(reader_option(reader, FEED_LABEL)), "id");
    if (!asks_for_ids) TRY(choice_finish(&document->label, reader));

    bool differ = true;
    document->uses_labels = document->labels.count > 0;
    if (document->uses_labels) TRY(labels_differ(document, &differ));
    if (!differ)
        reader_warn(reader, "two vertices have the same `%s`, so vertices go by their ids instead",
                    document->label.name);
    document->uses_labels &= differ;

    EACH (node, &document->order) {
        TRY(check_interrupt(reader->env));
        TRY(add_vertex(document, *node));
    }
    return sink_declare(reader->sink);
}

bool document_ends_are_places(const struct document *document)
{
    bool any = false;

    for (uint32_t node = 0; node < document->nodes.count; node++) {
        if (!document->nodes.at[node].is_end) continue;
        if (document->ids.label.at[node] >= document->order.count) return false;
        any |= !document->nodes.at[node].declared;
    }
    return any;
}

static weir_status resolve_end(const struct document *document, bool by_place, uint32_t *end)
{
    const uint64_t number = document->ids.label.at[*end];
    if (by_place) *end = document->order.at[number];
    if (document->nodes.at[*end].place != NO_VERTEX) return WEIR_OK;

    return reader_fail(document->reader,
                       "an edge names the node `%.60s`, and none has that id; add "
                       "the node, or correct the edge",
                       LABEL(&document->ids, *end));
}

static weir_status emit_waiting(struct document *document)
{
    enum { AT_ONCE = 256 };
    struct reader *reader = document->reader;
    const bool by_place = document->ends_may_be_places && document_ends_are_places(document);
    const uint64_t line = reader->line,
                   count = spool_size(&document->waiting) / sizeof(struct waiting_edge);

    for (uint64_t first = 0; first < count; first += AT_ONCE) {
        struct waiting_edge edges[AT_ONCE];
        const size_t size = MIN(count - first, AT_ONCE);
        TRY(spool_read(&document->waiting, first * sizeof *edges, edges, size * sizeof *edges));

        for (struct waiting_edge *edge = edges; edge < edges + size; edge++) {
            reader->line = edge->line;
            TRY(resolve_end(document, by_place, &edge->ends[0]));
            TRY(resolve_end(document, by_place, &edge->ends[1]));
            TRY(emit(document, edge));
        }
    }

    reader->line = line;
    return WEIR_OK;
}

weir_status document_flow(struct document *document)
{
    struct reader *reader = document->reader;
    if (document->is_flowing) return WEIR_OK;

    if (document->bad_weight.rank != NO_RANK &&
        document->bad_weight.rank == document->attributes.weight.rank) {
        reader->line = document->bad_weight.line;
        return not_a_weight(reader, document->bad_weight.text);
    }

    TRY(declare_vertices(document));
    TRY(emit_waiting(document));
    document->is_flowing = true;
    choice_keep(&document->attributes.weight);
    return WEIR_OK;
}

weir_status document_finish(struct document *document)
{
    struct reader *reader = document->reader;
    TRY(attributes_finish(&document->attributes));
    TRY(document_flow(document));
    reader->report->directed |= document->directed;
    if (!reorders_ends(document)) return WEIR_OK;

    /* The reader looks for mirror images too, but has seen every edge one way round. */
    TRY(reader_flush(reader));
    reader->report->mirrors = document->as_written;
    return WEIR_OK;
}
