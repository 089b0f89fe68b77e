/* Formats that list the vertices and then the edges: GraphML, GEXF, node-link JSON and DOT. */
#include "stream/write/export.h"

static weir_status write_vertices(struct export *export,
                                  weir_status (*write)(struct export *export, uint32_t vertex))
{
    for (uint32_t x = 0; x < export->vertices; x++) {
        TRY(write(export, x));
        TRY(export_flush(export));
    }
    return WEIR_OK;
}

static bool is_timed(const struct export *export)
{
    return export->time_kind != TIME_NONE;
}

/* ---- XML ---- */

#define XML_DECLARATION "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"

static weir_status add_xml(struct export *export, const char *before, uint32_t vertex)
{
    const char *label = NAME_OF(export, vertex);
    text_add(&export->text, before, strlen(before));
    if (text_add_xml_string(&export->text, label)) return WEIR_OK;
    return cannot_hold(export, label, "control character", ".csv or .json");
}

static const char *xml_type_of_time(const struct export *export)
{
    return export->time_kind == TIME_DATE ? "string" : "double";
}

static weir_status write_graphml_node(struct export *export, uint32_t vertex)
{
    TRY(add_xml(export, "    <node id=", vertex));
    text_printf(&export->text, "/>\n");
    return WEIR_OK;
}

static weir_status begin_graphml(struct export *export)
{
    static const char KEY[] = "  <key id=\"%s\" for=\"edge\" attr.name=\"%s\" attr.type=\"%s\"/>\n";
    struct text *text = &export->text;

    text_printf(text,
                XML_DECLARATION "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n");
    if (export->weighted) text_printf(text, KEY, "weight", "weight", "double");
    if (is_timed(export)) text_printf(text, KEY, "time", "time", xml_type_of_time(export));
    text_printf(text, "  <graph edgedefault=\"undirected\">\n");
    return write_vertices(export, write_graphml_node);
}

static weir_status write_graphml_edge(struct export *export, struct edge edge, double time)
{
    struct text *text = &export->text;
    const bool has_data = export->weighted || is_timed(export);
    TRY(add_xml(export, "    <edge source=", edge.u));
    TRY(add_xml(export, " target=", edge.v));

    text_printf(text, has_data ? ">" : "/>\n");
    if (export->weighted) text_printf(text, "<data key=\"weight\">%s</data>", EXACT(edge.weight));
    if (is_timed(export))
        text_printf(text, "<data key=\"time\">%s</data>", TIME_TEXT(time, export->time_kind));
    if (has_data) text_printf(text, "</edge>\n");
    return WEIR_OK;
}

static weir_status end_graphml(struct export *export)
{
    text_printf(&export->text, "  </graph>\n</graphml>\n");
    return WEIR_OK;
}

const struct export_format EXPORT_GRAPHML = { "graphml",
                                              "graphml",
                                              .holds_times = true,
                                              .begin = begin_graphml,
                                              .edge = write_graphml_edge,
                                              .end = end_graphml };

static weir_status write_gexf_node(struct export *export, uint32_t vertex)
{
    TRY(add_xml(export, "      <node id=", vertex));
    TRY(add_xml(export, " label=", vertex));
    text_printf(&export->text, "/>\n");
    return WEIR_OK;
}

/* Version 1.2 is the newest that NetworkX reads. */
static weir_status begin_gexf(struct export *export)
{
    struct text *text = &export->text;
    text_printf(text,
                XML_DECLARATION "<gexf xmlns=\"http://www.gexf.net/1.2draft\" version=\"1.2\">\n"
                                "  <graph defaultedgetype=\"undirected\" mode=\"static\">\n");
    if (is_timed(export))
        text_printf(text,
                    "    <attributes class=\"edge\"><attribute id=\"time\" title=\"time\" "
                    "type=\"%s\"/></attributes>\n",
                    xml_type_of_time(export));

    text_printf(text, "    <nodes>\n");
    TRY(write_vertices(export, write_gexf_node));
    text_printf(text, "    </nodes>\n    <edges>\n");
    return WEIR_OK;
}

static weir_status write_gexf_edge(struct export *export, struct edge edge, double time)
{
    struct text *text = &export->text;
    text_printf(text, "      <edge id=\"%llu\"", (unsigned long long)export->written);
    TRY(add_xml(export, " source=", edge.u));
    TRY(add_xml(export, " target=", edge.v));
    if (export->weighted) text_printf(text, " weight=\"%s\"", EXACT(edge.weight));

    if (is_timed(export))
        text_printf(text, "><attvalues><attvalue for=\"time\" value=\"%s\"/></attvalues></edge>\n",
                    TIME_TEXT(time, export->time_kind));
    else
        text_printf(text, "/>\n");
    return WEIR_OK;
}

static weir_status end_gexf(struct export *export)
{
    text_printf(&export->text, "    </edges>\n  </graph>\n</gexf>\n");
    return WEIR_OK;
}

const struct export_format EXPORT_GEXF = {
    "gexf",         "gexf", .holds_times = true, .begin = begin_gexf, .edge = write_gexf_edge,
    .end = end_gexf
};

/* ---- Node-link JSON, as NetworkX and D3 have it ---- */

static weir_status write_json_node(struct export *export, uint32_t vertex)
{
    text_printf(&export->text, "%s\n    {\"id\": ", vertex ? "," : "");
    text_add_json_string(&export->text, NAME_OF(export, vertex));
    text_printf(&export->text, "}");
    return WEIR_OK;
}

/* Unless it is called a multigraph, NetworkX drops parallel edges. */
static weir_status begin_json(struct export *export)
{
    text_printf(
        &export->text,
        "{\n  \"directed\": false,\n  \"multigraph\": true,\n  \"graph\": {},\n  \"nodes\": [");
    TRY(write_vertices(export, write_json_node));
    text_printf(&export->text, "\n  ],\n  \"links\": [");
    return WEIR_OK;
}

static weir_status write_json_edge(struct export *export, struct edge edge, double time)
{
    struct text *text = &export->text;
    text_printf(text, "%s\n    {\"source\": ", export->written ? "," : "");
    text_add_json_string(text, NAME_OF(export, edge.u));
    text_printf(text, ", \"target\": ");
    text_add_json_string(text, NAME_OF(export, edge.v));

    if (export->weighted) text_printf(text, ", \"weight\": %s", EXACT(edge.weight));
    if (is_timed(export))
        text_printf(text, export->time_kind == TIME_DATE ? ", \"time\": \"%s\"" : ", \"time\": %s",
                    TIME_TEXT(time, export->time_kind));
    text_printf(text, "}");
    return WEIR_OK;
}

static weir_status end_json(struct export *export)
{
    text_printf(&export->text, "\n  ]\n}\n");
    return WEIR_OK;
}

const struct export_format EXPORT_JSON = {
    "json",         "json", .holds_times = true, .begin = begin_json, .edge = write_json_edge,
    .end = end_json
};

/* ---- DOT ---- */

/* Graphviz takes a name that starts with % for one of its own, and draws a number instead. */
static weir_status write_dot_node(struct export *export, uint32_t vertex)
{
    const char *label = NAME_OF(export, vertex);
    text_printf(&export->text, "    ");
    text_add_dot_string(&export->text, label);

    if (label[0] == '%') {
        text_printf(&export->text, " [label=");
        text_add_dot_string(&export->text, label);
        text_printf(&export->text, "]");
    }
    text_printf(&export->text, ";\n");
    return WEIR_OK;
}

static weir_status begin_dot(struct export *export)
{
    text_printf(&export->text, "graph {\n");
    return write_vertices(export, write_dot_node);
}

static weir_status write_dot_edge(struct export *export, struct edge edge, double time)
{
    struct text *text = &export->text;
    text_printf(text, "    ");
    text_add_dot_string(text, NAME_OF(export, edge.u));
    text_printf(text, " -- ");
    text_add_dot_string(text, NAME_OF(export, edge.v));

    if (export->weighted) text_printf(text, " [weight=\"%s\"]", EXACT(edge.weight));
    if (is_timed(export)) text_printf(text, " [time=\"%s\"]", TIME_TEXT(time, export->time_kind));
    text_printf(text, ";\n");
    return WEIR_OK;
}

static weir_status end_dot(struct export *export)
{
    text_printf(&export->text, "}\n");
    return WEIR_OK;
}

const struct export_format EXPORT_DOT = {
    "dot", "dot gv", .holds_times = true, .begin = begin_dot, .edge = write_dot_edge, .end = end_dot
};
