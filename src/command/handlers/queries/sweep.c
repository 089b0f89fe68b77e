/* The `sweep` command: one algorithm, measured at each of several values of an option. */
#include "command/table.h"
#include "render/table_text.h"
#include "session/finish.h"
#include "verify/verify.h"

enum { TRIALS, CSV, ROWS };

static const struct option sweep_options[] = {
    [TRIALS] = TRIALS_OPTION,
    [CSV] = { "csv", OPTION_TEXT, NULL, "as to=, but the file is CSV whatever its name",
              .is_output = true },
    [ROWS] = TABLE_OPTIONS,
    { 0 }
};

struct sweep {
    const struct algorithm *algorithm;
    struct options options;
    const struct word *varied;
};

/* An algorithm in Lua may have an option that is named like one of a table's, and then it wins. */
static bool is_for_sweep(const struct sweep *sweep, const char *key)
{
    const int index = options_find(sweep_options, key);
    return index >= 0 && (index < ROWS || options_find(sweep->algorithm->options, key) < 0);
}

static weir_status read_option(struct call *call, struct sweep *sweep, const struct word *word)
{
    if (!strchr(word->text, ','))
        return options_set(call->env, &sweep->options, sweep->algorithm->name, word->key,
                           word->text);

    if (sweep->varied)
        return fail(call->env, "sweep varies one option; give a single value for %s or %s",
                    sweep->varied->key, word->key);
    sweep->varied = word;
    return WEIR_OK;
}

static weir_status read_sweep(struct call *call, struct sweep *sweep)
{
    const struct word *last = NULL;

    TRY(find_algorithm(call->env, call->bench->algorithms.at, call->argument[0],
                       &sweep->algorithm));
    options_init(&sweep->options, sweep->algorithm->options);

    for (const struct word *word = call->words; word < call->words + call->word_count; word++) {
        if (!word->key) continue;
        if (is_for_sweep(sweep, word->key)) {
            TRY(options_set(call->env, &call->options, "sweep", word->key, word->text));
            continue;
        }
        TRY(read_option(call, sweep, word));
        last = word;
    }

    if (!sweep->varied) sweep->varied = last;
    if (!sweep->varied)
        return fail(call->env, "sweep needs values to try, as in `sweep spanner stretch=1,3,5`");
    if (call->session->cursor.deletions && !sweep->algorithm->follows_deletions)
        return fail(call->env,
                    "%s cannot follow this stream's deletions; net them out with `select NAME`, or "
                    "`seek %s` first",
                    sweep->algorithm->name, EXACT((double)call->session->cursor.first_deletion));
    return WEIR_OK;
}

static weir_status make_candidates(const struct call *call, struct sweep *sweep,
                                   live_list *candidates)
{
    for (const char *at = sweep->varied->text;; at++) {
        char value[OPTION_TEXT_SIZE];
        const size_t length = strcspn(at, ",");

        snprintf(value, sizeof value, "%.*s", (int)length, at);
        TRY(options_set(call->env, &sweep->options, sweep->algorithm->name, sweep->varied->key,
                        value));
        TRY(VEC_PUSH(call->env, candidates, NULL));
        TRY(live_create(call->env, sweep->algorithm->name, sweep->algorithm, &sweep->options,
                        &candidates->at[candidates->count - 1]));

        at += length;
        if (!*at) return WEIR_OK;
    }
}

/* The error is relative: 0.2 for a cut that is a fifth off, and 2 for a distance three times too
 * long. */
static weir_status measure(const struct call *call, struct live *graph, struct live *live,
                           const char *key, json_t *row)
{
    SCOPED_VEC(check_list, checks);
    OWNED(json_release) json_t *options = options_value(&live->options);
    const double start = seconds_now();
    const edge_list *edges;

    TRY(session_catch_up(call->session, &(live_list){ &live, 1, 1 }));
    TRY(live_finish(call->session, live));
    TRY(view_edges(live->summary, NEED_ALL, &edges));

    put(row, "value", json_incref(json_object_get(options, key)));
    put(row, "options", json_incref(options));
    PUT_NUMBER(row, "edges", edges->count);
    PUT_NUMBER(row, "bytes", summary_bytes(live->summary));
    PUT_NUMBER(row, "seconds", round((seconds_now() - start) * 1e6) / 1e6);

    double error = 0;
    bool holds = true;
    TRY(verify_summary(call->session, graph, live, (uint64_t)call->options.value[TRIALS].number,
                       &checks));
    EACH (check, &checks) {
        const double perfect = strcmp(check->name, "cuts") != 0 ? 1 : 0;
        holds &= check->holds;
        if (check->is_error) error = fmax(error, check->worst - perfect);
    }
    PUT_NUMBER(row, "error", error);
    PUT_FLAG(row, "holds", holds);
    return WEIR_OK;
}

static const char *value_text(const json_t *row, char buffer[NUMBER_SIZE])
{
    const json_t *value = json_object_get(row, "value");
    if (json_is_boolean(value)) return json_is_true(value) ? "on" : "off";
    return json_is_string(value) ? text_of(value) : format_exact(json_number_value(value), buffer);
}

static double error_of(const json_t *row)
{
    return json_is_null(json_object_get(row, "error")) ? INFINITY : number_at(row, "error");
}

/* Unless every value is a number, they are all words, so that a plot has one kind of axis. */
static weir_status send_rows(const json_t *rows, struct row_sink *sink, struct table_file *csv)
{
    const json_t *row;
    size_t i;
    bool numeric = true;
    json_array_foreach (rows, i, row) numeric &= json_is_number(json_object_get(row, "value"));

    json_array_foreach (rows, i, row) {
        const char *words = value_text(row, NUMBER_BUFFER);
        const struct table_cell cells[] = {
            numeric ? NUMBER_CELL(number_at(row, "value")) : TEXT_CELL(words),
            NUMBER_CELL(number_at(row, "edges")),
            NUMBER_CELL(number_at(row, "bytes")),
            NUMBER_CELL(number_at(row, "seconds")),
            NUMBER_CELL(error_of(row)),
            FLAG_CELL(flag_at(row, "holds")),
        };
        if (sink) TRY(sink->take(sink, NULL, cells, COUNT_OF(cells)));
        if (csv->columns) TRY(table_file_add(csv, NULL, cells));
    }
    return WEIR_OK;
}

static weir_status measure_all(struct call *call, struct sweep *sweep, json_t *rows)
{
    OWNED(lives_free) live_list candidates = { 0 };
    OWNED(live_free) struct live *own = NULL;
    struct live *graph;

    TRY(make_candidates(call, sweep, &candidates));
    TRY(session_graph(call->session, &own, &graph));

    EACH (live, &candidates) {
        OWNED(json_release) json_t *row = json_object();
        TRY(measure(call, graph, *live, sweep->varied->key, row));
        json_array_append(rows, row);
        live_free(live);
    }
    return WEIR_OK;
}

static weir_status run_sweep(struct call *call)
{
    OWNED(json_release) json_t *rows = json_array();
    OWNED(table_free) struct table table = { 0 };
    OWNED(table_file_end) struct table_file csv = { 0 };
    char columns[OPTION_TEXT_SIZE], csv_path[PATH_MAX];
    struct sweep sweep = { 0 };

    TRY(read_sweep(call, &sweep));
    const char *key = sweep.varied->key;
    snprintf(columns, sizeof columns, "%.60s edges bytes seconds error holds", key);
    TRY(table_begin(&table, call,
                    (struct table_plan){ columns, false, { PLOT_SERIES, key, "edges|error" } }));
    if (call_option(call, CSV))
        TRY(table_file_begin_as(call->env, &csv,
                                resolve_path(call->bench, call_option(call, CSV), false, csv_path),
                                &table.columns, ','));

    TRY(measure_all(call, &sweep, rows));
    TRY(send_rows(rows, table_sink(&table), &csv));
    TRY(table_finish(&table));
    if (csv.columns) TRY(table_file_commit(&csv));

    /* Its rows have more than a table's cells can hold, and its text has bars of its own. */
    while (table.held && json_array_size(rows) > table.most_held)
        json_array_remove(rows, json_array_size(rows) - 1);
    put(call->result, "rows", json_incref(rows));
    json_object_del(call->result, "chart");

    PUT_TEXT(call->result, "algorithm", sweep.algorithm->name);
    PUT_TEXT(call->result, "key", key);
    PUT_FLAG(call->result, "linear", sweep.algorithm->linear);
    put_graph_size(call->result, call->session);
    return WEIR_OK;
}

static void show_sweep(struct page *page, const json_t *result)
{
    static const char BAR[] = "####################";
    struct grid grid = { { .env = page->text.env }, .alignment = "rrrlrrrl" };
    const double all = fmax(number_at(result, "edges"), 1);
    const json_t *row;
    size_t i;

    grid_add(&grid, FAINT, "%s", text_at(result, "key"));
    grid_titles(&grid, flag_at(result, "linear")
                           ? "recovers|of the graph's size||size|time|worst error"
                           : "edges|of all||size|time|worst error");
    grid_add(&grid, PLAIN, "%s", "");

    json_array_foreach (json_object_get(result, "rows"), i, row) {
        /* A sketch holds sums and not the edges that it recovers, so its share is one of bytes. */
        const double share = flag_at(result, "linear")
                                 ? number_at(row, "bytes") / (all * sizeof(struct edge))
                                 : number_at(row, "edges") / all;
        grid_add(&grid, STRONG, "%s", value_text(row, NUMBER_BUFFER));
        grid_add(&grid, PLAIN, "%s", COUNT(number_at(row, "edges")));
        grid_add(&grid, PLAIN, "%.1f%%", 100 * share);
        grid_add(&grid, TYPED, "%.*s", (int)ceil(fmin(share, 1) * (sizeof BAR - 1)), BAR);
        grid_add(&grid, PLAIN, "%s", BYTES(number_at(row, "bytes")));
        grid_add(&grid, PLAIN, "%.3f s", number_at(row, "seconds"));
        grid_add(&grid, PLAIN, isinf(error_of(row)) ? "infinite" : "%.1f%%", 100 * error_of(row));
        grid_add(&grid, BAD, "%s", flag_at(row, "holds") ? "" : "BROKEN");
    }
    say_grid(page, &grid);
    say_table_outcome(page, result);
}

const struct command sweep_commands[] = {
    { .name = "sweep",
      .usage = "ALGO key=A,B,C",
      .group = GROUP_QUERIES,
      .flags = OWN_OPTIONS,
      .required = 1,
      .arguments = { ARG_ALGORITHM },
      .options = sweep_options,
      .help = "Measure size, time and error for each value of an option. A row has `value`, "
              "`options`, `edges`, `bytes`, `seconds`, `holds` and `error`, the worst relative "
              "error that `verify` finds.",
      .example = "gen gnm n=300 m=20000; sweep spanner stretch=1,3,5,7",
      .fields = "| algorithm key linear vertices edges rows",
      .run = run_sweep,
      .show = show_sweep },
    { 0 }
};
