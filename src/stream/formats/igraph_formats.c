/* GML, GraphML and Pajek. igraph loads these whole, and this is the only file that uses it. */
#include <igraph.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "stream/formats/formats.h"

/* Roughly what igraph holds for each byte of text, and for each declared vertex. */
enum { BYTES_PER_BYTE = 10, BYTES_PER_VERTEX = 100 };

enum dialect { GML, GRAPHML, PAJEK };

struct load {
    struct reader *reader;
    enum dialect dialect;
    weir_status status;
    struct span rest; /* of the line being handed over */
    bool owes_newline;
    double bytes;
    unsigned weight_keys, graphs; /* of GraphML */
    char complaint[300];
    igraph_t graph;
    id_list id_of;
};

/* igraph's handlers take no context. */
static _Thread_local struct load *current;

bool recognise_graphml(const struct reader *reader, struct span head)
{
    const struct span line = first_line(&(struct span){ head.at, head.length }, "");
    (void)reader;
    return line.length && memchr(line.at, '<', MIN(line.length, 4)) &&
           memmem(head.at, head.length, "<graphml", 8);
}

bool recognise_pajek(const struct reader *reader, struct span head)
{
    struct span word;
    (void)reader;
    return split_words(first_line(&head, "%"), &word, 1) && span_is(word, "*vertices *network");
}

bool recognise_gml(const struct reader *reader, struct span head)
{
    (void)reader;
    for (int lines = 0; lines < 8; lines++) {
        struct span word[2];
        const size_t count = split_words(first_line(&head, "#"), word, 2);
        if (span_is(word[0], "graph[")) return true;
        if (!span_is(word[0], "graph")) continue;
        return starts_with(count > 1 ? word[1].at : first_line(&head, "#").at, "[");
    }
    return false;
}

enum { MOST_WEIGHT_KEYS = 4 };

/* NetworkX writes a key named `weight` for each type of number, and igraph can reach only the first
 * of a name. So the others become weigh1, weigh2 and so on. */
static void inspect_tags(struct load *load, struct span line)
{
    static const char NAME[] = "attr.name=\"weight\"", FOR[] = "for=\"edge\"";
    for (char *tag = line.at, *end = line.at + line.length, *close;
         (tag = memchr(tag, '<', (size_t)(end - tag))); tag = close) {
        if (!(close = memchr(tag, '>', (size_t)(end - tag)))) close = end;
        const size_t length = (size_t)(close - tag);
        char *name = starts_with(tag, "<key ") && memmem(tag, length, FOR, strlen(FOR))
                         ? memmem(tag, length, NAME, strlen(NAME))
                         : NULL;
        if (name && load->weight_keys < MOST_WEIGHT_KEYS && load->weight_keys++)
            name[strlen(NAME) - 2] = (char)('0' + load->weight_keys - 1);
        if ((starts_with(tag, "<graph ") || starts_with(tag, "<graph>")) && ++load->graphs == 2)
            reader_warn(load->reader, "line %s starts a second graph, and only the first is read",
                        COUNT(load->reader->line));
    }
}

static weir_status take_line(struct load *load)
{
    struct reader *reader = load->reader;
    struct span *line = &load->rest, word[2];
    uint64_t declared;
    TRY(reader_line(reader, line));
    if (!line->at) return WEIR_OK;
    load->owes_newline = true;
    load->bytes += (double)line->length * BYTES_PER_BYTE;
    if (load->dialect == PAJEK && split_words(*line, word, 2) > 1 &&
        span_is(word[0], "*vertices") && span_whole(word[1], &declared)) {
        if (vertices_check_room(reader->sink->vertices, declared) != WEIR_OK)
            return reader_fail(reader, "%s", reader->env->error);
        load->bytes += (double)declared * BYTES_PER_VERTEX;
    }
    if (load->dialect == GRAPHML) inspect_tags(load, *line);
    /* The text is UTF-8 by now, whatever its declaration says. */
    const char *end =
        starts_with(line->at, "<?xml") ? memmem(line->at, line->length, "?>", 2) : NULL;
    if (end) memset(line->at, ' ', (size_t)(end + 2 - line->at));
    return mem_would_fit(reader->env, load->bytes) ? WEIR_OK : WEIR_NO_MEMORY;
}

/* A fault looks like the end of the file, because igraph's scanners abort on a read error. */
static ssize_t supply(void *context, char *bytes, size_t room)
{
    struct load *load = context;
    size_t given = 0;
    while (given < room && load->status == WEIR_OK) {
        if (!load->owes_newline) load->status = take_line(load);
        if (!load->owes_newline || load->status != WEIR_OK) break;
        const size_t size = MIN(room - given, load->rest.length);
        memcpy(bytes + given, load->rest.at, size);
        load->rest = (struct span){ load->rest.at + size, load->rest.length - size };
        given += size;
        load->owes_newline = given == room;
        if (given < room) bytes[given++] = '\n';
    }
    return (ssize_t)given;
}

static void on_error(const char *reason, const char *file, int line, igraph_error_t error)
{
    (void)file, (void)line, (void)error;
    if (!current->complaint[0])
        snprintf(current->complaint, sizeof current->complaint, "%s", reason);
    IGRAPH_FINALLY_FREE();
}

static void on_warning(const char *reason, const char *file, int line)
{
    (void)file, (void)line;
    if (strstr(reason, "yperedge")) reader_warn(current->reader, "a hyperedge was left out");
}

struct attribute {
    char name[OPTION_TEXT_SIZE]; /* empty if there is none */
    bool numeric;
};

/* Finds the first of the space-separated `wanted`, or else exactly `wanted`. Lists the others. */
static weir_status find_attribute(const struct load *load, bool of_edges, const char *wanted,
                                  struct attribute *found, struct text *all)
{
    igraph_strvector_t names;
    igraph_vector_int_t types;
    int best = INT32_MAX;
    found->name[0] = '\0';
    if (igraph_strvector_init(&names, 0)) return WEIR_NO_MEMORY;
    const bool ready = !igraph_vector_int_init(&types, 0);
    const bool listed =
        ready && !(of_edges ? igraph_cattribute_list(&load->graph, 0, 0, 0, 0, &names, &types)
                            : igraph_cattribute_list(&load->graph, 0, 0, &names, &types, 0, 0));
    for (igraph_integer_t i = 0; listed && i < igraph_strvector_size(&names); i++) {
        const char *name = igraph_strvector_get(&names, i);
        const int rank = strcasecmp(name, wanted) != 0 ? word_index(wanted, name, strlen(name)) : 0;
        if (VECTOR(types)[i] == IGRAPH_ATTRIBUTE_BOOLEAN || strlen(name) >= sizeof found->name)
            continue;
        if (all) text_item(all, ", ", name);
        if (rank < 0 || rank >= best) continue;
        best = rank;
        memcpy(found->name, name, strlen(name) + 1);
        found->numeric = VECTOR(types)[i] == IGRAPH_ATTRIBUTE_NUMERIC;
    }
    if (ready) igraph_vector_int_destroy(&types);
    igraph_strvector_destroy(&names);
    return listed ? WEIR_OK : WEIR_NO_MEMORY;
}

static weir_status choose_attribute(const struct load *load, int option, const char *usual,
                                    struct attribute *found)
{
    OWNED(text_free) struct text all = { .env = load->reader->env };
    const char *wanted = reader_option(load->reader, option);
    TRY(find_attribute(load, option == FEED_WEIGHT, *wanted ? wanted : usual, found, &all));
    if (found->name[0] || !*wanted) return WEIR_OK;
    return reader_fail(load->reader, "there is no attribute `%s` for %s=; choose among: %s", wanted,
                       feed_options[option].name, all.chars.count ? text_string(&all) : "(none)");
}

/* A vertex without the attribute goes by its number. */
static const char *label_of(const struct load *load, const struct attribute *attribute,
                            igraph_integer_t vertex, char buffer[NUMBER_SIZE])
{
    double number = NAN;
    if (attribute->name[0] && attribute->numeric)
        number = VAN(&load->graph, attribute->name, vertex);
    if (attribute->name[0] && !attribute->numeric && *VAS(&load->graph, attribute->name, vertex))
        return VAS(&load->graph, attribute->name, vertex);
    return format_exact(isfinite(number) ? number : (double)vertex + 1, buffer);
}

static weir_status labels_differ(const struct load *load, const struct attribute *attribute,
                                 bool *differ)
{
    OWNED(vertices_free) struct vertices seen = { .env = load->reader->env };
    *differ = true;
    for (igraph_integer_t vertex = 0; *differ && vertex < igraph_vcount(&load->graph); vertex++) {
        const char *label = label_of(load, attribute, vertex, NUMBER_BUFFER);
        uint32_t id;
        const weir_status status = vertices_add(&seen, label, strlen(label), &id);
        if (status == WEIR_INVALID) reader_place_error(load->reader);
        TRY(status);
        *differ = id == vertex;
    }
    return WEIR_OK;
}

/* igraph leaves references such as &#233; in GML's strings and in GraphML's ids. */
static const char *resolve_references(const char *label, char buffer[MAX_LABEL + 1])
{
    size_t length = 0;
    while (*label && length < MAX_LABEL) {
        char *end = NULL;
        const bool hex = starts_with(label, "&#x");
        const unsigned long code =
            starts_with(label, "&#") ? strtoul(label + 2 + hex, &end, hex ? 16 : 10) : 0;
        const size_t size =
            code && *end == ';' && length + 4 <= MAX_LABEL ? utf8_encode(code, buffer + length) : 0;
        if (!size) buffer[length] = *label;
        length += MAX(size, 1);
        label = size ? end + 1 : label + 1;
    }
    buffer[length] = '\0';
    return buffer;
}

static weir_status declare_vertices(struct load *load)
{
    static const char *const usual[] = {
        [GML] = "label name id", [GRAPHML] = "id", [PAJEK] = "name id"
    };
    struct reader *reader = load->reader;
    struct attribute label;
    bool differ;
    TRY(choose_attribute(load, FEED_LABEL, usual[load->dialect], &label));
    TRY(labels_differ(load, &label, &differ));
    if (!differ) {
        reader_warn(reader, "two vertices have the same `%s`, so vertices go by their ids instead",
                    label.name);
        TRY(find_attribute(load, false, load->dialect == PAJEK ? "" : "id", &label, NULL));
    }
    TRY(VEC_EXTEND(reader->env, &load->id_of, (size_t)igraph_vcount(&load->graph)));
    for (size_t vertex = 0; vertex < load->id_of.count; vertex++) {
        const char *text = label_of(load, &label, (igraph_integer_t)vertex, NUMBER_BUFFER);
        char plain[MAX_LABEL + 1];
        if (load->dialect == GML || (load->dialect == GRAPHML && !strcmp(label.name, "id")))
            text = resolve_references(text, plain);
        TRY(vertices_add(reader->sink->vertices, text, strlen(text), &load->id_of.at[vertex]));
    }
    return sink_declare(reader->sink);
}

static weir_status weight_of(const struct load *load, const struct attribute *attribute,
                             igraph_integer_t edge, double *weight)
{
    const char *text = attribute->numeric ? "" : EAS(&load->graph, attribute->name, edge);
    double number = attribute->numeric ? EAN(&load->graph, attribute->name, edge) : 1;
    for (char twin[] = "weigh1"; isnan(number) && !strcmp(attribute->name, "weight") &&
                                 twin[5] < (char)('0' + load->weight_keys);
         twin[5]++)
        if (igraph_cattribute_has_attr(&load->graph, IGRAPH_ATTRIBUTE_EDGE, twin))
            number = EAN(&load->graph, twin, edge);
    *weight = isnan(number) ? 1 : number;
    if (*text && !parse_number(text, strlen(text), weight))
        return reader_fail(load->reader,
                           "the weight `%.60s` is not a number; correct it, or ignore "
                           "weights with weight=off",
                           text);
    return reader_accept_weight(load->reader, weight);
}

static weir_status emit_graph(struct load *load)
{
    struct reader *reader = load->reader;
    struct attribute weight = { 0 };
    reader->line = 0;
    reader->line_word = "edge";
    reader->report->directed = igraph_is_directed(&load->graph);
    TRY(declare_vertices(load));
    if (reader_wants_weights(reader))
        TRY(choose_attribute(load, FEED_WEIGHT, WEIGHT_NAMES, &weight));
    if (weight.name[0]) reader_note(reader, "weights from `%s`", weight.name);
    for (igraph_integer_t i = 0; i < igraph_ecount(&load->graph); i++) {
        /* igraph keeps the larger end of an undirected edge first. */
        const bool directed = reader->report->directed;
        struct edge edge = { load->id_of.at[IGRAPH_TO(&load->graph, i)],
                             load->id_of.at[IGRAPH_FROM(&load->graph, i)], 1 };
        if (directed) SWAP(edge.u, edge.v);
        reader->line++;
        if (weight.name[0]) TRY(weight_of(load, &weight, i, &edge.weight));
        TRY(reader_emit(reader, edge));
    }
    return WEIR_OK;
}

static weir_status parse(struct load *load, FILE *text)
{
    const igraph_error_t error = load->dialect == GML ? igraph_read_graph_gml(&load->graph, text)
                                 : load->dialect == PAJEK
                                     ? igraph_read_graph_pajek(&load->graph, text)
                                     : igraph_read_graph_graphml(&load->graph, text, 0);
    if (error && load->status == WEIR_OK)
        return fail(load->reader->env, "%s: %.*s; correct the file, or save it as CSV",
                    load->reader->name, (int)strcspn(load->complaint, "\n"), load->complaint);
    if (load->status == WEIR_OK) load->status = emit_graph(load);
    if (!error) igraph_destroy(&load->graph);
    return load->status;
}

static weir_status read_whole(struct reader *reader, enum dialect dialect)
{
    struct load load = { .reader = reader, .dialect = dialect };
    FILE *text = fopencookie(&load, "r", (cookie_io_functions_t){ .read = supply });
    TRY(allocated(text));
    current = &load;
    igraph_error_handler_t *errors = igraph_set_error_handler(on_error);
    igraph_warning_handler_t *warnings = igraph_set_warning_handler(on_warning);
    const igraph_attribute_table_t *attributes =
        igraph_set_attribute_table(&igraph_cattribute_table);
    const weir_status status = parse(&load, text);
    igraph_set_attribute_table(attributes);
    igraph_set_warning_handler(warnings);
    igraph_set_error_handler(errors);
    current = NULL;
    fclose(text);
    mem_free(load.id_of.at);
    return status;
}

weir_status read_gml(struct reader *reader)
{
    return read_whole(reader, GML);
}

weir_status read_graphml(struct reader *reader)
{
    return read_whole(reader, GRAPHML);
}

weir_status read_pajek(struct reader *reader)
{
    return read_whole(reader, PAJEK);
}
