/* GraphML: <key> elements name the attributes, and a <graph> holds <node> and <edge> elements,
 * whose <data> refer to the keys. A graph within a node is part of the whole. */
#include "stream/formats/documents/xml.h"

enum element { OTHER, KEY, DEFAULT, GRAPH, NODE, EDGE, DATA, DRAWN_LABEL };

struct key {
    char *name, *fallback;
    bool of_nodes, of_edges, is_text;
    bool was_misread; /* by release 1, which saw one numeric key of a name, and only for="edge" */
};

struct graphml {
    struct xml xml;
    struct document document;
    struct vertices key_ids; /* their numbers index `keys` */
    VEC(struct key) keys;
    id_list with_defaults; /* those that matter to edges */

    struct {
        enum element element;
        uint32_t index; /* of its key or node */
    } open[MAX_NESTING + 1];
    uint32_t ends[2];
    size_t graphs;
    bool has_labels, warned_of_part;
};

static void graphml_free(struct graphml *graphml)
{
    EACH (key, &graphml->keys) {
        mem_free(key->name);
        mem_free(key->fallback);
    }
    VEC_FREE(&graphml->keys);
    VEC_FREE(&graphml->with_defaults);
    vertices_free(&graphml->key_ids);
    document_free(&graphml->document);
    text_free(&graphml->xml.text);
}

bool recognise_graphml(const struct reader *reader, struct span head)
{
    (void)reader;
    return xml_has_element(head, "graphml");
}

static void gather_text(struct xml *xml)
{
    text_clear(&xml->text);
    xml->keeps_text = true;
}

static weir_status start_key(struct graphml *graphml, const char **attributes, uint32_t *index)
{
    struct reader *reader = graphml->xml.reader;
    struct document *document = &graphml->document;
    const struct span id = xml_attribute(attributes, "id"),
                      domain = xml_attribute(attributes, "for");
    const struct span type = xml_attribute(attributes, "attr.type");
    const struct span given = xml_attribute(attributes, "attr.name"),
                      name = given.length ? given : id;
    if (!id.length) return reader_fail(reader, "a key has no id; add one");

    /* Some programs use one id for a key of nodes and a key of edges. */
    const bool of_all = !domain.length || span_is(domain, "all");
    const bool counts = !span_is(type, "boolean");
    const struct key key = { .of_nodes = counts && (of_all || span_is(domain, "node")),
                             .of_edges = counts && (of_all || span_is(domain, "edge")),
                             .is_text = !span_is(type, "int long float double"),
                             .was_misread = of_all };
    TRY(reader_placed(reader, vertices_add(&graphml->key_ids, id.at, id.length, index)));
    TRY(VEC_EXTEND(reader->env, &graphml->keys, (size_t)*index + 1));
    struct key *it = &graphml->keys.at[*index];
    if (it->name) {
        it->of_nodes |= key.of_nodes;
        it->of_edges |= key.of_edges;
    } else {
        *it = key;
        it->name = mem_copy_text(reader->env, name.at);
        TRY(allocated(it->name));
    }

    if (key.of_nodes) graphml->has_labels |= choice_offer(&document->label, name);
    if (!key.of_edges || span_is_named(name, reader_option(reader, FEED_TIME))) return WEIR_OK;

    const bool is_twin = span_is_named(name, document->attributes.weight.name);
    if (choice_offer(&document->attributes.weight, name))
        it->was_misread |= is_twin && (key.is_text || strcmp(it->name, "weight") != 0);
    return WEIR_OK;
}

static weir_status start_graph(struct graphml *graphml, enum element parent,
                               const char **attributes)
{
    struct xml *xml = &graphml->xml;
    struct document *document = &graphml->document;
    if (parent == NODE) return reader_corrected(xml->reader, "the graphs within its nodes");

    graphml->graphs++;
    if (graphml->graphs > 1) {
        if (graphml->graphs == 2) warn_of_second_graph(xml->reader);
        xml->skips_below = xml->depth;
        return WEIR_OK;
    }

    document->directed = !span_is(xml_attribute(attributes, "edgedefault"), "undirected");
    const bool may_have_labels = graphml->has_labels || reader_has(xml->reader, FEED_LABEL);
    return may_have_labels ? WEIR_OK : document_flow(document);
}

static weir_status start_edge(struct graphml *graphml, const char **attributes)
{
    struct attributes *values = &graphml->document.attributes;
    TRY(xml_ends(&graphml->document, attributes, graphml->ends));
    attributes_clear(values);

    EACH (index, &graphml->with_defaults) {
        const struct key *key = &graphml->keys.at[*index];
        TRY(attributes_offer(values, span_of(key->name), span_of(key->fallback)));
    }

    /* The vertices so far exist before the first edge, with or without edges of their own. */
    const bool is_first = !values->edges && graphml->document.is_flowing;
    return is_first ? sink_declare(graphml->xml.reader->sink) : WEIR_OK;
}

static weir_status start_data(struct graphml *graphml, const char **attributes, uint32_t *index)
{
    const struct span id = xml_attribute(attributes, "key");
    *index = id.length ? vertices_find(&graphml->key_ids, id.at) : NO_VERTEX;
    gather_text(&graphml->xml);

    /* Programs that leave out the keys use their names as ids. */
    if (*index != NO_VERTEX || !id.length) return WEIR_OK;
    return start_key(graphml, (const char *[]){ "id", id.at, NULL }, index);
}

static enum element element_of(const char *name, enum element parent, int depth)
{
    if (parent == GRAPH && !strcmp(name, "edge")) return EDGE;
    if (parent == GRAPH && !strcmp(name, "node")) return NODE;
    if ((parent == EDGE || parent == NODE) && !strcmp(name, "data")) return DATA;
    if ((parent == NODE || parent == EDGE || depth == 2) && !strcmp(name, "graph")) return GRAPH;
    if (depth == 2 && !strcmp(name, "key")) return KEY;
    if (parent == KEY && !strcmp(name, "default")) return DEFAULT;
    return !strcmp(name, "NodeLabel") ? DRAWN_LABEL : OTHER;
}

static weir_status start(struct xml *xml, const char *name, const char **attributes)
{
    struct graphml *graphml = (struct graphml *)xml;
    const enum element parent = graphml->open[xml->depth - 1].element;
    const enum element element = element_of(name, parent, xml->depth);
    uint32_t *index = &graphml->open[xml->depth].index;
    graphml->open[xml->depth].element = element;

    if (parent == GRAPH && span_is(span_of(name), "hyperedge locator") &&
        !graphml->warned_of_part) {
        reader_warn(xml->reader, "the %s on line %s, and any others, are left out", name,
                    COUNT(xml->reader->line));
        graphml->warned_of_part = true;
    }

    switch (element) {
    case KEY: return start_key(graphml, attributes, index);
    case GRAPH: return start_graph(graphml, parent, attributes);
    case NODE: return xml_node(&graphml->document, attributes, index);
    case EDGE: return start_edge(graphml, attributes);
    case DATA: return start_data(graphml, attributes, index);
    case DEFAULT:
    case DRAWN_LABEL: gather_text(xml); break;
    case OTHER: break;
    }
    return WEIR_OK;
}

static weir_status end_default(struct graphml *graphml, uint32_t index)
{
    struct env *env = graphml->xml.reader->env;
    struct attributes *values = &graphml->document.attributes;
    struct key *key = &graphml->keys.at[index];
    const struct span name = span_of(key->name);
    const bool matters =
        span_is_named(name, values->weight.name) || span_is_named(name, values->time.wanted);
    if (!key->of_edges || key->fallback || !matters) return WEIR_OK;

    key->fallback = mem_copy_text(env, text_string(&graphml->xml.text));
    TRY(allocated(key->fallback));
    return VEC_PUSH(env, &graphml->with_defaults, index);
}

static weir_status end_data(struct graphml *graphml)
{
    const struct xml *xml = &graphml->xml;
    struct attributes *values = &graphml->document.attributes;
    const uint32_t index = graphml->open[xml->depth].index;
    if (index == NO_VERTEX) return WEIR_OK;

    const struct key *key = &graphml->keys.at[index];
    const struct span name = span_of(key->name), text = span_of_text(&xml->text);
    if (graphml->open[xml->depth - 1].element == NODE) {
        const struct span label =
            key->is_text ? text : plain_spelling(span_trim(text), NUMBER_BUFFER);
        return key->of_nodes ? document_label(&graphml->document,
                                              graphml->open[xml->depth - 1].index, name, label)
                             : WEIR_OK;
    }

    if (!key->of_edges) return WEIR_OK;
    if (key->was_misread && span_is_named(name, values->weight.name))
        TRY(reader_corrected(xml->reader, "the weights of all its keys"));
    return attributes_offer(values, name, text);
}

/* yEd keeps a node's label deep within its data. */
static weir_status end_drawn_label(struct graphml *graphml)
{
    const struct xml *xml = &graphml->xml;
    int depth = xml->depth;
    while (depth && graphml->open[depth].element != NODE) depth--;

    const uint32_t node = graphml->open[depth].index;
    if (!depth || graphml->document.nodes.at[node].label) return WEIR_OK;
    return document_label(&graphml->document, node, span_of("label"),
                          span_trim(span_of_text(&xml->text)));
}

static weir_status end(struct xml *xml, const char *name)
{
    struct graphml *graphml = (struct graphml *)xml;
    const enum element element = graphml->open[xml->depth].element;
    (void)name;
    if (element != OTHER) xml->keeps_text = false;

    switch (element) {
    case DEFAULT: return end_default(graphml, graphml->open[xml->depth - 1].index);
    case DATA: return end_data(graphml);
    case DRAWN_LABEL: return end_drawn_label(graphml);
    case EDGE: return document_edge(&graphml->document, graphml->ends[0], graphml->ends[1]);
    case KEY:
    case GRAPH:
    case NODE:
    case OTHER: break;
    }
    return WEIR_OK;
}

weir_status read_graphml(struct reader *reader)
{
    OWNED(graphml_free) struct graphml graphml = { .key_ids = { .env = reader->env } };
    document_init(&graphml.document, reader, "id");
    graphml.document.mention_declares = true;

    TRY(xml_read(&graphml.xml, reader, (struct xml_handlers){ start, end }));
    if (!graphml.graphs)
        return reader_fail(reader, "there is no <graph>; check that this is GraphML");
    return document_finish(&graphml.document);
}
