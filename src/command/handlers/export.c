/* The `export` command. */
#include "stream/write/export.h"

#include "command/command.h"
#include "command/output.h"
#include "session/edges.h"
#include "session/finish.h"

enum { FORMAT, WEIGHT, TIME, HEADER };

static const struct option options[] = {
    [FORMAT] = { "format", OPTION_CHOICE, NULL, "instead of the one that the extension names",
                 EXPORT_FORMATS },
    [WEIGHT] = { "weight", OPTION_SWITCH, "on", "`off` leaves the weights out" },
    [TIME] = { "time", OPTION_SWITCH, "on", "`off` leaves the times out" },
    [HEADER] = { "header", OPTION_SWITCH, "on", "`off` leaves out a table's first line" },
    { 0 }
};

static weir_status export_updates(struct session *session, struct export *export, const char *path)
{
    export->count = session->cursor.position;
    export->weighted &= session->cursor.weighted;

    TRY(export_begin(export, path));
    return tape_read_as(&session->tape, 0, export->count, export->time_kind != TIME_NONE,
                        export_write, export);
}

struct survivors {
    struct netting netting;
    struct export *export;
};

static void survivors_free(struct survivors *survivors)
{
    netting_free(&survivors->netting);
}

static weir_status write_survivors(void *context, const struct edge *updates, const double *times,
                                   size_t count)
{
    struct survivors *survivors = context;
    const bool *survives;
    TRY(netting_sift(&survivors->netting, updates, count, &survives));

    for (size_t i = 0; i < count; i++)
        if (survives[i]) TRY(export_write(survivors->export, &updates[i], &times[i], 1));
    return WEIR_OK;
}

/* A stored graph has no times, so the edges come from the stream. */
static weir_status export_timed_edges(struct session *session, struct export *export,
                                      const char *path)
{
    OWNED(survivors_free) struct survivors survivors = { .export = export };
    const struct stream stream = session_stream(session);
    TRY(netting_prepare(&survivors.netting, &stream));
    export->count = survivors.netting.edges;
    export->weighted &= session->cursor.weighted;

    TRY(export_begin(export, path));
    TRY(tape_read_timed(&session->tape, 0, stream.length, write_survivors, &survivors));
    return netting_finish(&survivors.netting);
}

static weir_status export_edges(const struct call *call, struct export *export, const char *path)
{
    OWNED(live_free) struct live *own = NULL;
    struct live *live;
    const edge_list *edges;
    TRY(call->count > 1 ? session_require_fresh(call->session, call->argument[1], &live)
                        : session_graph(call->session, &own, &live));
    TRY(live_finish(call->session, live));
    TRY(view_edges(live->summary, NEED_ALL, &edges));

    if (summary_promise(live->summary).weightless && call->session->cursor.weighted &&
        export->weighted)
        warn(call->env, "%s does not hold the true weights of its edges", live->name);

    bool weighted = false;
    EACH (edge, edges) weighted |= edge->weight != 1;
    export->count = edges->count;
    export->weighted &= weighted;

    TRY(export_begin(export, path));
    return export_write(export, edges->at, NULL, edges->count);
}

/* Summaries keep no times, and nobody expects any of them. */
static enum time_kind times_to_write(const struct call *call, const struct export *export)
{
    struct session *session = call->session;
    const enum time_kind kind = session_time_kind(session);
    if (kind == TIME_NONE || call->count > 1 || !option_on(&call->options, TIME)) return TIME_NONE;

    const bool kept = !tape_has_gap(&session->tape, 0, session->cursor.position);
    const bool unnamed = export->format == &EXPORT_EDGELIST && !export->has_header;
    if (export->format->holds_times && kept && !unnamed) return kind;

    warn(call->env, "the times are left out, as %s; time=off says so",
         !kept     ? "tape=off has not kept them"
         : unnamed ? "no line would name their column"
                   : "this format cannot hold them");
    return TIME_NONE;
}

static weir_status run_export(struct call *call)
{
    struct session *session = call->session;
    const char *path = resolve_path(call->bench, call->argument[0], false, (char[PATH_MAX]){ 0 });
    OWNED(export_end)
    struct export export = { .env = call->env,
                             .names = &session->vertices,
                             .vertices = session->cursor.vertices,
                             .weighted = option_on(&call->options, WEIGHT),
                             .has_header = option_on(&call->options, HEADER) };
    TRY(export_format_of(call->env, call_option(call, FORMAT), path, &export.format));
    TRY(check_replaceable(call->env, path, FILE_RESULT));
    if (is_standard_output(path) && call->bench->settings.json)
        return fail(call->env, "the graph would mix with the lines of --json; export it to a file");
    if (is_standard_output(path)) claim_standard_output(call->bench);

    const bool updates = export.format->takes_updates && call->count == 1;
    export.time_kind = times_to_write(call, &export);
    if (updates)
        TRY(export_updates(session, &export, path));
    else if (export.time_kind != TIME_NONE)
        TRY(export_timed_edges(session, &export, path));
    else
        TRY(export_edges(call, &export, path));
    TRY(export_commit(&export));

    PUT_TEXT(call->result, "file", path);
    PUT_TEXT(call->result, "format", export.format->name);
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
      .flags = UNCOUNTED,
      .required = 1,
      .arguments = { ARG_OUTPUT, ARG_SUMMARY },
      .options = options,
      .help =
          "Write a summary's edges, or the graph, to a file. The extension picks the format: "
          ".txt, .csv, .tsv, .mtx, .graph (METIS), .graphml, .gexf, .json or .dot. A .stream or "
          ".bin file gets the updates up to the position, deletions included. A further .gz, "
          ".zst, .bz2 or .xz compresses it. `-` is standard output.",
      .example = "run msf; feed samples/rail.csv; export tree.csv msf",
      .fields = "edges updates | file format vertices",
      .run = run_export,
      .show = show_export },
    { 0 }
};
