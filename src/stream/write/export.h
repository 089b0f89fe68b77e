/* Writing edges or updates in other tools' formats. What a format cannot hold is a warning if it is
 * a label, a time or a lone vertex, and an error if it would change an edge. */
#pragma once

#include "base/map.h"
#include "base/times.h"
#include "stream/vertices.h"
#include "stream/write/cells.h"
#include "stream/write/output.h"

#define EXPORT_FORMATS "edgelist csv tsv mtx metis graphml gexf json dot stream binary"
#define EDGE_LIST_MARK "# weir edge list"

struct export;

/* A format. Its functions add to the export's text, and any of them may be NULL. */
struct export_format {
    const char *name, *extensions;
    bool takes_updates; /* and not only the edges that are left after them */
    bool holds_times;

    weir_status (*begin)(struct export *export);
    weir_status (*all)(struct export *export, const struct edge *edges, size_t count);
    weir_status (*edge)(struct export *export, struct edge edge, double time);
    weir_status (*end)(struct export *export);
};

struct export
{
    struct env *env;
    const struct vertices *names;
    uint32_t vertices;
    const struct export_format *format;
    bool weighted, has_header;
    enum time_kind time_kind; /* TIME_NONE writes no times */
    uint64_t count;           /* of edges or updates */

    /* The rest is the writer's own. */
    struct output file;
    bool on_terminal; /* which would obey the control characters of a label */
    struct text text;
    uint64_t written;
    bool *used; /* by vertex */
    bool renumbered;
    uint64_t guarded; /* labels that a spreadsheet would have run */
    bool has_warned;  /* of edges that the format's own tools refuse */
    struct map copies;
};

/* formats.c: by its name, or if that is NULL by the path's extension. */
weir_status export_format_of(struct env *env, const char *name, const char *path,
                             const struct export_format **format);

/* End the export even if this fails. It must not move. */
weir_status export_begin(struct export *export, const char *path);
/* `context` is the export. It takes the edges in any number of calls, unless the format has `all`.
 * `times` may be NULL if the export has none. */
weir_status export_write(void *context, const struct edge *edges, const double *times,
                         size_t count);
weir_status export_commit(struct export *export);
void export_end(struct export *export);

/* For the formats. */

#define NAME_OF(export, vertex) LABEL((export)->names, vertex)

/* Moves the text to the file. */
weir_status export_flush(struct export *export);
weir_status cannot_hold(const struct export *export, const char *label, const char *what,
                        const char *remedy);

extern const struct export_format EXPORT_EDGELIST, EXPORT_CSV, EXPORT_TSV, EXPORT_STREAM;
extern const struct export_format EXPORT_MTX, EXPORT_METIS, EXPORT_BINARY;
extern const struct export_format EXPORT_GRAPHML, EXPORT_GEXF, EXPORT_JSON, EXPORT_DOT;
