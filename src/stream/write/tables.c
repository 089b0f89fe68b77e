/* Formats of one edge or update a row. */
#include "stream/write/export.h"

static bool is_spreadsheet(const struct export *export)
{
    return export->format == &EXPORT_CSV || export->format == &EXPORT_TSV;
}

static void add_separator(struct export *export)
{
    const char *separator = export->format == &EXPORT_CSV   ? ","
                            : export->format == &EXPORT_TSV ? "\t"
                                                            : " ";
    text_add(&export->text, separator, 1);
}

static void add_column(struct export *export, const char *text)
{
    add_separator(export);
    text_add(&export->text, text, strlen(text));
}

static weir_status begin_table(struct export *export)
{
    const bool timed = export->time_kind != TIME_NONE;
    if (!export->has_header) return WEIR_OK;

    if (!is_spreadsheet(export)) {
        text_printf(&export->text, EDGE_LIST_MARK "%s\n%s",
                    export->format->takes_updates ? ": + inserts, - deletes" : "",
                    timed ? "# " : "");
        if (!timed) return WEIR_OK;
    }

    text_printf(&export->text, "source");
    add_column(export, "target");
    if (export->weighted) add_column(export, "weight");
    if (timed) add_column(export, "time");
    text_add(&export->text, "\n", 1);
    return WEIR_OK;
}

static weir_status add_end(struct export *export, uint32_t vertex)
{
    const char *label = NAME_OF(export, vertex);
    if (strpbrk(label, is_spreadsheet(export) ? "\r" : "\r\n\t"))
        return cannot_hold(export, label, "line break or tab", ".graphml");

    OWNED(text_free) struct text printable = { .env = export->env };
    if (export->on_terminal) {
        text_add_printable(&printable, label);
        TRY(printable.status);
        label = text_string(&printable);
    }

    if (!is_spreadsheet(export))
        text_add_field(&export->text, label);
    else if (text_add_cell(&export->text, label) && !export->used[vertex])
        export->guarded++;
    export->used[vertex] = true;
    return WEIR_OK;
}

static weir_status write_row(struct export *export, struct edge edge, double time)
{
    if (export->format->takes_updates) text_add(&export->text, is_deletion(edge) ? "- " : "+ ", 2);

    TRY(add_end(export, edge.u));
    add_separator(export);
    TRY(add_end(export, edge.v));

    if (export->weighted) add_column(export, EXACT(fabs(edge.weight)));
    if (export->time_kind != TIME_NONE) add_column(export, TIME_TEXT(time, export->time_kind));
    text_add(&export->text, "\n", 1);
    return WEIR_OK;
}

static weir_status end_table(struct export *export)
{
    uint32_t lone = 0;
    for (uint32_t x = 0; x < export->vertices; x++) lone += !export->used[x];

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

#define A_TABLE .holds_times = true, .begin = begin_table, .edge = write_row, .end = end_table

const struct export_format EXPORT_EDGELIST = { "edgelist", "txt edges edgelist el", A_TABLE };
const struct export_format EXPORT_CSV = { "csv", "csv", A_TABLE };
const struct export_format EXPORT_TSV = { "tsv", "tsv", A_TABLE };
const struct export_format EXPORT_STREAM = { "stream", "stream updates", .takes_updates = true,
                                             A_TABLE };
