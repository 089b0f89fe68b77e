/* Writing edges or updates in other tools' formats. What a format cannot hold is a warning if it is
 * a label or a lone vertex, and an error if it would change an edge. */
#pragma once

#include "base/replace.h"
#include "stream/vertices.h"
#include "stream/write/cells.h"

#define EXPORT_FORMATS "edgelist csv tsv mtx metis graphml dot stream binary"
#define EDGE_LIST_MARK "# weir edge list"

enum export_format {
    EXPORT_EDGELIST,
    EXPORT_CSV,
    EXPORT_TSV,
    EXPORT_MTX,
    EXPORT_METIS,
    EXPORT_GRAPHML,
    EXPORT_DOT,
    EXPORT_STREAM,
    EXPORT_BINARY
};

struct export
{
    struct env *env;
    const struct vertices *names;
    uint32_t vertices;
    enum export_format format;
    bool weighted;
    uint64_t count; /* of edges or updates */
    /* The rest is the writer's own. */
    struct replacement file;
    struct text text;
    bool *used;
    bool renumbered;
    uint64_t guarded; /* labels that a spreadsheet would have run */
};

weir_status export_format_of(struct env *env, const char *path, enum export_format *format);
const char *export_format_name(enum export_format format);

/* `stream` and `binary` take updates in any number of calls. The others take all edges in one. */
weir_status export_begin(struct export *export, const char *path);
weir_status export_write(void *context, const struct edge *edges, size_t count);
weir_status export_commit(struct export *export);
void export_end(struct export *export);
