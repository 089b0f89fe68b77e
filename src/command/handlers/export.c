/* The `export` command. */
#include "stream/write/export.h"

#include "command/command.h"

enum { FORMAT, WEIGHT };

static const struct option options[] = {
    [FORMAT] = { "format", OPTION_CHOICE, NULL, "instead of the one that the extension names",
                 EXPORT_FORMATS },
    [WEIGHT] = { "weight", OPTION_SWITCH, "on", "`off` leaves the weights out" },
    { 0 }
};

static weir_status export_updates(const struct call *call, struct export *export, const char *path)
{
    struct session *session = call->session;
    export->count = session->cursor.position;
    export->weighted &= session->cursor.weighted;
    TRY(export_begin(export, path));
    return tape_read(&session->tape, 0, export->count, export_write, export);
}

static weir_status export_edges(const struct call *call, struct export *export, const char *path)
{
    OWNED(live_free) struct live *own = NULL;
    struct live *live;
    const edge_list *edges;
    bool weighted = false;
    TRY(call->count > 1 ? session_require_fresh(call->session, call->argument[1], &live)
                        : session_graph(call->session, &own, &live));
    TRY(view_edges(live->summary, NEED_ALL, &edges));
    EACH (edge, edges) weighted |= edge->weight != 1;
    if (summary_promise(live->summary).weightless && call->session->cursor.weighted &&
        export->weighted)
        warn(call->env, "%s does not hold the true weights of its edges", live->name);
    export->count = edges->count;
    export->weighted &= weighted;
    TRY(export_begin(export, path));
    return export_write(export, edges->at, edges->count);
}

static weir_status run_export(struct call *call)
{
    const char *path = resolve_path(call->bench, call->argument[0], false, (char[PATH_MAX]){ 0 });
    const uint64_t passes = call->session->passes;
    OWNED(export_end)
    struct export export = { call->env, &call->session->vertices, call->session->cursor.vertices,
                             .weighted = option_on(&call->options, WEIGHT) };
    if (call_option(call, FORMAT))
        export.format = (enum export_format)call->options.value[FORMAT].choice;
    else
        TRY(export_format_of(call->env, path, &export.format));
    TRY(check_writable(call->bench, path));
    const bool updates = export.format >= EXPORT_STREAM && call->count == 1;
    const weir_status status =
        updates ? export_updates(call, &export, path) : export_edges(call, &export, path);
    call->session->passes = passes;
    TRY(status);
    TRY(export_commit(&export));
    PUT_TEXT(call->result, "file", path);
    PUT_TEXT(call->result, "format", export_format_name(export.format));
    PUT_NUMBER(call->result, "vertices", export.vertices);
    PUT_NUMBER(call->result, updates ? "updates" : "edges", export.count);
    return WEIR_OK;
}

static void show_export(struct page *page, const json_t *result)
{
    const bool updates = json_object_get(result, "updates");
    const double count = number_at(result, updates ? "updates" : "edges");
    say(page, "wrote %s %s%s to %s (%s)\n", COUNT(count), updates ? "update" : "edge",
        PLURAL(count), text_at(result, "file"), text_at(result, "format"));
}

const struct command export_commands[] = {
    { .name = "export",
      .usage = "FILE [NAME]",
      .group = GROUP_SHOWING,
      .required = 1,
      .arguments = { ARG_OUTPUT, ARG_SUMMARY },
      .options = options,
      .help = "Write a summary's edges, or the graph, to a file. The extension picks the format: "
              ".txt, .csv, .tsv, .mtx, .graph (METIS), "
              ".graphml or .dot. A .stream or .bin file gets the updates up to the position, "
              "deletions included.",
      .example = "run msf; feed samples/rail.csv; export tree.csv msf",
      .fields = "edges updates | file format vertices",
      .run = run_export,
      .show = show_export },
    { 0 }
};
