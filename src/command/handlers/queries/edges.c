/* The `edges` command: what a summary holds, or the graph. */
#include "command/output.h"
#include "command/table.h"
#include "query/solving.h"
#include "query/window.h"
#include "render/answer_text.h"
#include "render/table_text.h"
#include "session/finish.h"

enum { USING, LAST };

static const struct option edges_options[] = {
    [USING] = { "using", OPTION_TEXT, NULL,
                "the summary to list, an algorithm to start, or `pass` for the graph" },
    [LAST] = { "last", OPTION_TEXT, NULL,
               "list the graph's edges of this last stretch of time, such as 7d" },
    TABLE_OPTIONS,
    { 0 }
};

static weir_status start_for_listing(const struct call *call, const char *name)
{
    OWNED(lives_free) live_list starting = { 0 };
    const struct algorithm *algorithm = algorithm_named(call->bench->algorithms.at, name);
    if (!algorithm) return WEIR_OK;

    TRY(VEC_PUSH(call->env, &starting, NULL));
    TRY(live_create(call->env, name, algorithm, NULL, starting.at));
    TRY(session_run(call->session, &starting));
    output_note(call->bench, "started `%s`", name);
    return WEIR_OK;
}

/* The only summary, unless a query started it and exact answers are wanted; else NULL. */
static const char *unnamed_choice(const struct call *call)
{
    const struct session *session = call->session;
    if (session->lives.count != 1 || is_stale(session, session->lives.at[0])) return NULL;

    const struct live *live = session->lives.at[0];
    if (!live->started_by_query || live->algorithm->stores_graph) return live->name;
    if (call->bench->settings.exact_fallback) return NULL;

    warn(call->env,
         "these are the edges of %s, which a query started; `edges using=pass` lists the graph's",
         live->name);
    return live->name;
}

/* NULL if the user named none. */
static const char *named_choice(const struct call *call)
{
    return call->count ? call->argument[0] : call_option(call, USING);
}

/* *live is NULL for the graph. */
static weir_status choose(const struct call *call, struct live **live)
{
    const char *name = named_choice(call);

    *live = NULL;
    if (!name) name = unnamed_choice(call);
    if (!name || !strcmp(name, "pass")) return WEIR_OK;

    if (!call->count && !session_find(call->session, name)) TRY(start_for_listing(call, name));
    TRY(session_require_fresh(call->session, name, live));
    return live_finish(call->session, *live);
}

static void put_source(const struct call *call, const char *using, weir_guarantee trust,
                       uint64_t count)
{
    PUT_TEXT(call->result, "using", using);
    PUT_TEXT(call->result, "guarantee", guarantee_name(trust));
    PUT_NUMBER(call->result, "count", count);
}

/* Makes a session of the edges that last= leaves, which the caller frees. */
static weir_status open_window(const struct call *call, struct session **window)
{
    const char *name = named_choice(call);
    struct asking asking = { .env = call->env,
                             .session = call->session,
                             .question.options = &call->options };

    if (name && strcmp(name, "pass") != 0)
        return fail(call->env,
                    "last= lists the graph's edges and not a summary's; leave `%.60s` out", name);

    TRY(window_read(&asking));
    return window_open(&asking, NULL, window);
}

/* `live` is one of the session's, or NULL for its graph. */
static weir_status list_edges(const struct call *call, struct session *session, struct live *live,
                              struct table *table)
{
    OWNED(live_free) struct live *own = NULL;
    struct answer rows = { call->env, &session->vertices, .rows = table_sink(table) };
    const edge_list *edges;

    /* A table takes the place of the list, so the graph need not be held. */
    if (rows.rows && !live && !session_exact(session)) {
        TRY(visit_graph(session, send_edge_rows, &rows));
        put_source(call, "pass", WEIR_EXACT, table->count);
        return table_finish(table);
    }

    if (!live) TRY(session_graph(session, &own, &live));
    TRY(view_edges(live->summary, NEED_ALL, &edges));
    put_source(call, own ? "pass" : live->name, summary_promise(live->summary).trust, edges->count);
    if (!rows.rows) return put_edge_list(call, "edges", &session->vertices, edges);

    TRY(send_edge_rows(&rows, edges->at, edges->count));
    return table_finish(table);
}

static weir_status run_edges(struct call *call)
{
    static const struct table_plan PLAN = { EDGE_COLUMNS,
                                            false,
                                            { PLOT_TALLY, .x = "weight", .counted = "edges" } };
    OWNED(table_free) struct table table = { 0 };
    OWNED(session_free) struct session *window = NULL;
    struct live *live;

    TRY(table_begin(&table, call, PLAN));
    if (call_option(call, LAST)) {
        TRY(open_window(call, &window));
        PUT_TEXT(call->result, "last", call_option(call, LAST));
        return list_edges(call, window, NULL, &table);
    }

    TRY(choose(call, &live));
    return list_edges(call, call->session, live, &table);
}

static void show_edges(struct page *page, const json_t *result)
{
    const double count = number_at(result, "count");

    say_as(page, STRONG, "%s edge%s", COUNT(count), PLURAL(count));
    if (*text_at(result, "last"))
        say(page, " in the last %s\n", text_at(result, "last"));
    else
        say(page, " in %s\n",
            text_at_is(result, "using", "pass") ? "the graph" : text_at(result, "using"));

    say_edges(page, result);
    say_table(page, result);
}

const struct command edges_commands[] = {
    { .name = "edges",
      .usage = "[NAME]",
      .group = GROUP_QUERIES,
      .arguments = { ARG_SUMMARY },
      .options = edges_options,
      .help = "List the edges that a summary holds or recovers. Without a name it lists those of "
              "the only summary, or else those of the graph. With rows=, to= or plot= they come as "
              "a table, in the place of `edges`.",
      .example = "run forest; gen complete n=4; edges forest",
      .fields = "count | edges using guarantee last " TABLE_FIELDS,
      .run = run_edges,
      .show = show_edges },
    { 0 }
};
