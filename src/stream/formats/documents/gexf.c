/* GEXF, as Gephi writes it: <attributes> declares what else nodes and edges have, <nodes> may lie
 * within one another, and <edges> follow. A value is an XML attribute, or an <attvalue>. */
#include "stream/formats/documents/xml.h"

enum { OF_NODES, OF_EDGES };

/* The titles of the attributes of one class, by their ids. */
struct titles {
    struct vertices ids;
    VEC(char *) names;
};

struct gexf {
    struct xml xml;
    struct document document;
    struct titles titles[2];
    int declaring; /* the class of the <attributes> that is open */

    uint32_t node[MAX_NESTING + 1]; /* the one that is open at each depth, or around it */
    uint32_t ends[2];
    bool in_edge, has_nodes, warned_of_spells;
    size_t graphs;
};

static void gexf_free(struct gexf *gexf)
{
    for (size_t i = 0; i < COUNT_OF(gexf->titles); i++) {
        EACH (name, &gexf->titles[i].names) mem_free(*name);
        VEC_FREE(&gexf->titles[i].names);
        vertices_free(&gexf->titles[i].ids);
    }
    document_free(&gexf->document);
    text_free(&gexf->xml.text);
}

bool recognise_gexf(const struct reader *reader, struct span head)
{
    (void)reader;
    return xml_has_element(head, "gexf");
}

static weir_status declare_attribute(struct gexf *gexf, const char **attributes)
{
    struct reader *reader = gexf->xml.reader;
    struct titles *titles = &gexf->titles[gexf->declaring];
    const struct span id = xml_attribute(attributes, "id"),
                      title = xml_attribute(attributes, "title");
    uint32_t index;
    if (!id.length) return reader_fail(reader, "an attribute has no id; add one");

    TRY(reader_placed(reader, vertices_add(&titles->ids, id.at, id.length, &index)));
    TRY(VEC_EXTEND(reader->env, &titles->names, (size_t)index + 1));
    if (titles->names.at[index]) return WEIR_OK;

    const struct span name = title.length ? title : id;
    titles->names.at[index] = mem_copy_text(reader->env, name.at);
    return allocated(titles->names.at[index]);
}

static weir_status take_value(struct gexf *gexf, const char **attributes)
{
    const struct titles *titles = &gexf->titles[gexf->in_edge ? OF_EDGES : OF_NODES];
    const struct span value = xml_attribute(attributes, "value");
    const uint32_t node = gexf->node[gexf->xml.depth];

    /* Before version 1.1, `for` was called `id`. */
    struct span id = xml_attribute(attributes, "for");
    if (!id.length) id = xml_attribute(attributes, "id");
    const uint32_t index = id.length ? vertices_find(&titles->ids, id.at) : NO_VERTEX;
    const struct span name = index == NO_VERTEX ? id : span_of(titles->names.at[index]);

    if (gexf->in_edge) return attributes_offer(&gexf->document.attributes, name, value);
    return node == NO_VERTEX ? WEIR_OK : document_label(&gexf->document, node, name, value);
}

static weir_status start_node(struct gexf *gexf, const char **attributes)
{
    uint32_t *node = &gexf->node[gexf->xml.depth];
    TRY(xml_node(&gexf->document, attributes, node));
    return document_label(&gexf->document, *node, span_of("label"),
                          xml_attribute(attributes, "label"));
}

static weir_status start_edge(struct gexf *gexf, const char **attributes)
{
    struct attributes *values = &gexf->document.attributes;
    TRY(xml_ends(&gexf->document, attributes, gexf->ends));
    gexf->in_edge = true;
    attributes_clear(values);

    for (; attributes[0]; attributes += 2)
        if (!span_is(span_of(attributes[0]), "id source target"))
            TRY(attributes_offer(values, span_of(attributes[0]), span_of(attributes[1])));
    return WEIR_OK;
}

static void start_graph(struct gexf *gexf, const char **attributes)
{
    gexf->graphs++;
    if (gexf->graphs == 1) {
        gexf->document.directed = span_is(xml_attribute(attributes, "defaultedgetype"), "directed");
        return;
    }

    if (gexf->graphs == 2) warn_of_second_graph(gexf->xml.reader);
    gexf->xml.skips_below = gexf->xml.depth;
}

static weir_status start(struct xml *xml, const char *name, const char **attributes)
{
    enum { TOP_LISTS = 3 }; /* the depth of the graph's own <nodes> and <edges> */
    struct gexf *gexf = (struct gexf *)xml;
    gexf->node[xml->depth] = gexf->node[xml->depth - 1];

    if (!strcmp(name, "edge")) return start_edge(gexf, attributes);
    if (!strcmp(name, "node")) return start_node(gexf, attributes);
    if (!strcmp(name, "attvalue")) return take_value(gexf, attributes);
    if (!strcmp(name, "attribute")) return declare_attribute(gexf, attributes);

    if (!strcmp(name, "graph")) start_graph(gexf, attributes);
    if (!strcmp(name, "attributes"))
        gexf->declaring = span_is(xml_attribute(attributes, "class"), "edge") ? OF_EDGES : OF_NODES;
    if (gexf->in_edge && !strcmp(name, "spells") && !gexf->warned_of_spells) {
        reader_warn(xml->reader,
                    "the spells in which edges exist are ignored, and each edge counts once");
        gexf->warned_of_spells = true;
    }

    gexf->has_nodes |= xml->depth == TOP_LISTS && !strcmp(name, "nodes");
    const bool nodes_are_over =
        xml->depth == TOP_LISTS && gexf->has_nodes && !strcmp(name, "edges");
    return nodes_are_over ? document_flow(&gexf->document) : WEIR_OK;
}

static weir_status end(struct xml *xml, const char *name)
{
    struct gexf *gexf = (struct gexf *)xml;
    if (strcmp(name, "edge") != 0) return WEIR_OK;

    gexf->in_edge = false;
    return document_edge(&gexf->document, gexf->ends[0], gexf->ends[1]);
}

weir_status read_gexf(struct reader *reader)
{
    const struct titles none = { .ids = { .env = reader->env } };
    OWNED(gexf_free) struct gexf gexf = { .titles = { none, none }, .node = { NO_VERTEX } };
    struct choice *weight = &gexf.document.attributes.weight;
    document_init(&gexf.document, reader, "label");
    gexf.document.mention_declares = true;

    /* The format has a place of its own for the weight, and leaves it out where it is 1. */
    weight->usual = "weight";

    TRY(xml_read(&gexf.xml, reader, (struct xml_handlers){ start, end }));
    if (!gexf.graphs) return reader_fail(reader, "there is no <graph>; check that this is GEXF");
    return document_finish(&gexf.document);
}
