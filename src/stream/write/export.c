#include "stream/write/export.h"

#include "graph/graph.h"

#define NAME_OF(export, vertex) LABEL((export)->names, vertex)

static const struct {
    const char *name, *extensions;
} formats[] = {
    [EXPORT_EDGELIST] = { "edgelist", "txt edges edgelist el" },
    [EXPORT_CSV] = { "csv", "csv" },
    [EXPORT_TSV] = { "tsv", "tsv" },
    [EXPORT_MTX] = { "mtx", "mtx mm" },
    [EXPORT_METIS] = { "metis", "graph metis" },
    [EXPORT_GRAPHML] = { "graphml", "graphml" },
    [EXPORT_DOT] = { "dot", "dot gv" },
    [EXPORT_STREAM] = { "stream", "stream updates" },
    [EXPORT_BINARY] = { "binary", "bin" },
};

const char *export_format_name(enum export_format format)
{
    return formats[format].name;
}

weir_status export_format_of(struct env *env, const char *path, enum export_format *format)
{
    const char *dot = strrchr(base_name(path), '.');
    for (*format = 0; dot && *format < COUNT_OF(formats); ++*format)
        if (word_index(formats[*format].extensions, dot + 1, strlen(dot + 1)) >= 0) return WEIR_OK;
    return fail(
        env,
        "the extension of %s names no format that weir writes; use .txt, .csv, .tsv, .mtx, .graph, "
        ".graphml, .dot, .stream or .bin, or give format=",
        path);
}

static weir_status flush(struct export *export)
{
    TRY(export->text.status);
    TRY(spool_append(&export->file.spool, export->text.chars.at, export->text.chars.count));
    text_clear(&export->text);
    return WEIR_OK;
}

static weir_status cannot_hold(const struct export *export, const char *label, const char *what,
                               const char *remedy)
{
    return fail(export->env, "%s cannot hold the %s in the label `%.80s`; export to %s",
                formats[export->format].name, what, label, remedy);
}

static weir_status add_field(struct export *export, uint32_t vertex)
{
    const char *label = NAME_OF(export, vertex);
    const bool spreadsheet = export->format == EXPORT_CSV || export->format == EXPORT_TSV;
    if (strpbrk(label, spreadsheet ? "\r" : "\r\n\t"))
        return cannot_hold(export, label, "line break or tab", ".graphml");

    if (!spreadsheet)
        text_add_field(&export->text, label);
    else if (text_add_cell(&export->text, label) && !export->used[vertex])
        export->guarded++;
    export->used[vertex] = true;
    return WEIR_OK;
}

static weir_status write_row(struct export *export, struct edge edge)
{
    const char *separator = export->format == EXPORT_CSV   ? ","
                            : export->format == EXPORT_TSV ? "\t"
                                                           : " ";
    if (export->format == EXPORT_STREAM)
        text_add(&export->text, is_deletion(edge) ? "- " : "+ ", 2);
    TRY(add_field(export, edge.u));
    text_add(&export->text, separator, 1);
    TRY(add_field(export, edge.v));
    if (export->weighted) text_printf(&export->text, "%s%s", separator, EXACT(fabs(edge.weight)));
    text_add(&export->text, "\n", 1);
    return WEIR_OK;
}

/* For the formats that number their vertices from `first`. Labels serve if none is above `last`. */
static uint64_t choose_numbers(struct export *export, uint64_t first, uint64_t last)
{
    uint64_t largest = 0;
    for (uint32_t x = 0; x < export->vertices; x++) {
        export->renumbered |=
            export->names->label.at[x] < first || export->names->label.at[x] > last;
        largest = MAX(largest, export->names->label.at[x]);
    }
    if (!export->renumbered) return export->vertices ? largest + 1 - first : 0;
    warn(export->env,
         "%s cannot hold these labels, so the vertices are numbered from %d in order of first "
         "appearance%s",
         formats[export->format].name, (int)first,
         first ? "; comments in the file list the labels" : "");
    return export->vertices;
}

static uint64_t number_of(const struct export *export, uint32_t vertex)
{
    return export->renumbered ? vertex + (export->format != EXPORT_BINARY)
                              : export->names->label.at[vertex];
}

static weir_status list_labels(struct export *export)
{
    choose_numbers(export, 1, export->vertices);
    for (uint32_t x = 0; export->renumbered && x < export->vertices; x++) {
        text_printf(&export->text, "%% vertex %u is ", x + 1);
        text_add_printable(&export->text, NAME_OF(export, x));
        text_add(&export->text, "\n", 1);
        TRY(flush(export));
    }
    return WEIR_OK;
}

static weir_status warn_of_parallel_edges(const struct export *export, const struct graph *graph)
{
    SCOPED(uint32_t *, seen_from);
    TRY(ALLOC(export->env, seen_from, export->vertices));
    for (uint32_t x = 0; x < export->vertices; x++) {
        for (const uint32_t *y = graph->of.at[x].to; y < graph->of.at[x].to + graph->of.at[x].count;
             y++) {
            if (seen_from[*y] == x + 1) {
                warn(export->env,
                     "parallel edges such as %s-%s are written once for each copy; weir reads them "
                     "back, but other readers of %s may add them up or refuse them",
                     NAME_OF(export, x), NAME_OF(export, *y), formats[export->format].name);
                return WEIR_OK;
            }
            seen_from[*y] = x + 1;
        }
    }
    return WEIR_OK;
}

static weir_status write_metis_lists(struct export *export, const struct graph *graph)
{
    for (uint32_t number = 1; number <= export->vertices; number++) {
        const struct neighbours *list =
            &graph->of
                 .at[export->renumbered ? number - 1 : vertices_find_number(export->names, number)];
        for (uint32_t i = 0; i < list->count; i++) {
            const double weight = arc_weight(list, i);
            if (export->weighted && (weight < 1 || !is_whole(weight)))
                return fail(export->env,
                            "METIS cannot hold the weight %s, only whole weights from 1 up; export "
                            "to .mtx, or give weight=off",
                            EXACT(weight));
            text_printf(&export->text, "%s%llu", i ? " " : "",
                        (unsigned long long)number_of(export, list->to[i]));
            if (export->weighted) text_printf(&export->text, " %.0f", weight);
        }
        text_add(&export->text, "\n", 1);
        TRY(flush(export));
    }
    return WEIR_OK;
}

static weir_status write_matrix_entry(struct export *export, struct edge edge)
{
    const unsigned long long u = number_of(export, edge.u), v = number_of(export, edge.v);
    text_printf(&export->text, "%llu %llu%s%s\n", MAX(u, v), MIN(u, v), export->weighted ? " " : "",
                export->weighted ? EXACT(edge.weight) : "");
    return WEIR_OK;
}

static weir_status add_xml(struct export *export, const char *before, uint32_t vertex)
{
    const char *label = NAME_OF(export, vertex);
    text_printf(&export->text, "%s", before);
    if (text_add_xml_string(&export->text, label)) return WEIR_OK;
    return cannot_hold(export, label, "control character", ".csv");
}

static weir_status write_xml_edge(struct export *export, struct edge edge)
{
    TRY(add_xml(export, "    <edge source=", edge.u));
    TRY(add_xml(export, " target=", edge.v));
    text_printf(&export->text,
                export->weighted ? "><data key=\"weight\">%s</data></edge>\n" : "/>\n",
                EXACT(edge.weight));
    return WEIR_OK;
}

static weir_status write_dot_edge(struct export *export, struct edge edge)
{
    text_printf(&export->text, "    ");
    text_add_dot_string(&export->text, NAME_OF(export, edge.u));
    text_printf(&export->text, " -- ");
    text_add_dot_string(&export->text, NAME_OF(export, edge.v));
    text_printf(&export->text, export->weighted ? " [weight=\"%s\"];\n" : ";\n",
                EXACT(edge.weight));
    return WEIR_OK;
}

static weir_status write_nodes(struct export *export)
{
    for (uint32_t x = 0; x < export->vertices; x++) {
        if (export->format == EXPORT_GRAPHML) TRY(add_xml(export, "    <node id=", x));
        if (export->format == EXPORT_DOT) text_printf(&export->text, "    ");
        if (export->format == EXPORT_DOT) text_add_dot_string(&export->text, NAME_OF(export, x));
        text_printf(&export->text, export->format == EXPORT_DOT ? ";\n" : "/>\n");
        TRY(flush(export));
    }
    return WEIR_OK;
}

static weir_status write_record(struct export *export, struct edge update)
{
    struct encoder out = { &export->file.spool, WEIR_OK };
    put_bytes(&out, &(char){ (char)is_deletion(update) }, 1);
    put_u32(&out, (uint32_t)number_of(export, update.u));
    put_u32(&out, (uint32_t)number_of(export, update.v));
    return out.status;
}

static weir_status begin_binary(struct export *export)
{
    struct encoder out = { &export->file.spool, WEIR_OK };
    if (export->weighted)
        return fail(export->env,
                    "a binary stream cannot hold weights; export to .stream, or give weight=off");
    const uint64_t declared =
        choose_numbers(export, 0, MIN(2 * (uint64_t) export->vertices + 1000, MAX_VERTICES - 1));
    if (declared > export->vertices)
        warn(
            export->env,
            "a binary stream has every vertex from 0 up, so it declares %s more than the graph has",
            COUNT(declared - export->vertices));
    put_u32(&out, (uint32_t)declared);
    put_u64(&out, export->count);
    return out.status;
}

weir_status export_begin(struct export *export, const char *path)
{
    struct text *text = &export->text;
    const char *tab = export->format == EXPORT_TSV ? "\t" : ",";
    text->env = export->env;
    TRY(replacement_begin(export->env, &export->file, path));
    TRY(ALLOC(export->env, export->used, export->vertices));
    switch (export->format) {
    case EXPORT_EDGELIST: text_printf(text, EDGE_LIST_MARK "\n"); break;
    case EXPORT_STREAM: text_printf(text, EDGE_LIST_MARK ": + inserts, - deletes\n"); break;
    case EXPORT_CSV:
    case EXPORT_TSV:
        text_printf(text, "source%starget%s%s\n", tab, export->weighted ? tab : "",
                    export->weighted ? "weight" : "");
        break;
    case EXPORT_MTX:
        text_printf(text, "%%%%MatrixMarket matrix coordinate %s symmetric\n",
                    export->weighted ? "real" : "pattern");
        TRY(list_labels(export));
        text_printf(text, "%u %u %llu\n", export->vertices, export->vertices,
                    (unsigned long long)export->count);
        break;
    case EXPORT_METIS:
        TRY(list_labels(export));
        text_printf(text, "%u %llu%s\n", export->vertices, (unsigned long long)export->count,
                    export->weighted ? " 001" : "");
        return WEIR_OK;
    case EXPORT_GRAPHML:
        text_printf(
            text,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml "
            "xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n%s  <graph "
            "edgedefault=\"undirected\">\n",
            export->weighted
                ? "  <key id=\"weight\" for=\"edge\" attr.name=\"weight\" attr.type=\"double\"/>\n"
                : "");
        return write_nodes(export);
    case EXPORT_DOT: text_printf(text, "graph {\n"); return write_nodes(export);
    case EXPORT_BINARY: return begin_binary(export);
    }
    return WEIR_OK;
}

weir_status export_write(void *context, const struct edge *edges, size_t count)
{
    static weir_status (*const writers[])(struct export *, struct edge) = {
        [EXPORT_EDGELIST] = write_row,     [EXPORT_CSV] = write_row,
        [EXPORT_TSV] = write_row,          [EXPORT_MTX] = write_matrix_entry,
        [EXPORT_GRAPHML] = write_xml_edge, [EXPORT_DOT] = write_dot_edge,
        [EXPORT_STREAM] = write_row,       [EXPORT_BINARY] = write_record,
    };
    struct export *export = context;
    OWNED(graph_free) struct graph graph = { 0 };
    if (export->format == EXPORT_MTX || export->format == EXPORT_METIS) {
        TRY(graph_build(export->env, &graph, export->vertices,
                        &(edge_list){ (struct edge *)edges, count, count }));
        TRY(warn_of_parallel_edges(export, &graph));
    }
    if (export->format == EXPORT_METIS) return write_metis_lists(export, &graph);
    for (size_t i = 0; i < count; i++) {
        TRY(writers[export->format](export, edges[i]));
        TRY(flush(export));
    }
    return WEIR_OK;
}

weir_status export_commit(struct export *export)
{
    const bool is_table = export->format <= EXPORT_TSV || export->format == EXPORT_STREAM;
    uint32_t lone = 0;
    if (export->format == EXPORT_GRAPHML) text_printf(&export->text, "  </graph>\n</graphml>\n");
    if (export->format == EXPORT_DOT) text_printf(&export->text, "}\n");
    TRY(flush(export));
    TRY(replacement_commit(&export->file));
    for (uint32_t x = 0; is_table && x < export->vertices; x++) lone += !export->used[x];
    if (lone)
        warn(export->env,
             "a list of edges cannot hold vertices without any, so %s %s left out; .graphml keeps "
             "them",
             COUNT(lone), lone == 1 ? "is" : "are");
    if (export->guarded)
        warn(export->env,
             "%s label%s would run as a formula in a spreadsheet, and got a leading '; .txt and "
             ".graphml keep them exactly",
             COUNT(export->guarded), PLURAL(export->guarded));
    return WEIR_OK;
}

void export_end(struct export *export)
{
    replacement_end(&export->file);
    mem_free(export->text.chars.at);
    mem_free(export->used);
}
