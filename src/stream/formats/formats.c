/* The table of formats, and the choice among them. */
#include "stream/formats/formats.h"

#define OF_COLUMNS "source target op time dates label bipartite"
#define OF_TEXT "sep header op decimal comments quotes bipartite"
#define OF_TABLES OF_TEXT " source target"
#define OF_NUMBERS OF_TABLES " weight label time dates missing"

/* In order of recognition. A table is whatever is nothing else, and its reader tells which shape it
 * has. */
static const struct format formats[] = {
    { "mtx", recognise_matrix_market, read_matrix_market, OF_NUMBERS },
    { "graphml", recognise_graphml, read_graphml, OF_TABLES " missing" },
    { "gexf", recognise_gexf, read_gexf, OF_TABLES " missing" },
    { "jsonl", recognise_json_lines, read_json_lines, OF_TEXT " label" },
    { "json", recognise_json, read_json, OF_TEXT },
    { "pajek", recognise_pajek, read_pajek, OF_TABLES " time dates missing" },
    { "gml", recognise_gml, read_gml, OF_TABLES " missing" },
    { "dimacs", recognise_dimacs, read_dimacs, OF_NUMBERS },
    { "metis", recognise_metis, read_metis, OF_NUMBERS },
    { "adjlist", NULL, read_table, OF_COLUMNS " weight" },
    { "matrix", NULL, read_table, OF_COLUMNS " weight missing" },
    { "sif", NULL, read_table, OF_COLUMNS " weight header" },
    { "updates", NULL, read_table, OF_COLUMNS " weight header missing" },
    { "edgelist", recognise_table, read_table, "label" },
};

static const struct format *const TABLE = &formats[COUNT_OF(formats) - 1];

weir_status check_options(const struct reader *reader, const struct format *format)
{
    for (int i = 0; i < FEED_OPTIONS; i++) {
        const char *name = feed_options[i].name;
        const bool is_off =
            (i == FEED_WEIGHT || i == FEED_TIME) && reader_choice(reader, i) != NO_CHOICE;
        if (!reader->options->value[i].given || is_off || !span_is(span_of(name), format->ignores))
            continue;

        if (i == FEED_TIME)
            return fail(reader->env,
                        "%s has the format %s, which holds no times; leave out time=", reader->name,
                        format->name);
        reader_warn(reader, "%s= means nothing to the format %s, and was ignored", name,
                    format->name);
    }
    return WEIR_OK;
}

/* METIS has no banner, so these options are a stronger sign than its shape is. */
static bool has_table_options(const struct reader *reader)
{
    static const int options[] = { FEED_SEP,    FEED_HEADER, FEED_SOURCE,
                                   FEED_TARGET, FEED_OP,     FEED_BIPARTITE };

    for (size_t i = 0; i < COUNT_OF(options); i++)
        if (reader_has(reader, options[i])) return true;
    return reader_has(reader, FEED_TIME) && reader_wants_times(reader);
}

static const struct format *format_named(const char *name)
{
    const struct format *format = formats;
    while (format < TABLE && strcmp(name, format->name) != 0) format++;
    return format;
}

static const struct format *recognise(const struct reader *reader, struct span head)
{
    if (reader_has(reader, FEED_FORMAT)) return format_named(reader_option(reader, FEED_FORMAT));

    for (const struct format *format = formats; format < TABLE; format++) {
        if (format->read == read_metis && (has_table_options(reader) || reader->follows)) continue;
        if (format->recognise && format->recognise(reader, head)) return format;
    }
    return TABLE;
}

weir_status choose_format(const struct reader *reader, struct span head,
                          const struct format **format)
{
    if (reader_remembers(reader)) {
        *format = format_named(reader_recall(reader, "format", (char[SETTLED_SIZE]){ 0 }));
        return WEIR_OK;
    }

    *format = recognise(reader, head);
    const bool is_loose = *format == TABLE || (*format)->read == read_json;
    return is_loose ? refuse_text(reader, head) : WEIR_OK;
}

bool may_be_graph(const struct reader *reader, struct span head)
{
    if (recognise_binary(reader, head)) return true;
    if (memchr(head.at, 0, head.length)) return false;

    const struct format *format = recognise(reader, head);
    return !format->recognise || format->recognise(reader, head);
}
