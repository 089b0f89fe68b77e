/* Commands that measure summaries against the whole graph. */
#include "verify/verify.h"

#include "base/replace.h"
#include "command/command.h"

enum { TRIALS, STRICT, CSV = STRICT };

#define TRIALS_OPTION                                                                            \
    {                                                                                            \
        "trials", OPTION_WHOLE, NULL,                                                            \
            "how many sources, dropped edges or starting cuts each costly check tries", NULL, 1, \
            1e12                                                                                 \
    }

static const struct option verify_options[] = {
    [TRIALS] = TRIALS_OPTION,
    [STRICT] = { "strict", OPTION_SWITCH, "on", "`off` reports a broken promise without failing" },
    { 0 }
};
static const struct option sweep_options[] = { [TRIALS] = TRIALS_OPTION,
                                               [CSV] = { "csv", OPTION_TEXT, NULL,
                                                         "a file to write the rows to" },
                                               { 0 } };

static void put_checks(json_t *list, const char *summary, const check_list *checks)
{
    EACH (check, checks) {
        json_t *row = json_object();
        PUT_TEXT(row, "summary", summary);
        PUT_TEXT(row, "name", check->name);
        PUT_FLAG(row, "holds", check->holds);
        PUT_NUMBER(row, "promised", check->promised);
        PUT_NUMBER(row, "worst", check->worst);
        PUT_NUMBER(row, "tried", check->tried);
        PUT_TEXT(row, "unit", check->unit);
        if (check->witness[0]) PUT_TEXT(row, "witness", check->witness);
        json_array_append_new(list, row);
    }
}

static weir_status verify_all(struct call *call, const struct live *only, json_t *list)
{
    struct session *session = call->session;
    OWNED(live_free) struct live *own = NULL;
    SCOPED_VEC(check_list, checks);
    struct live *graph;
    TRY(session_graph(session, &own, &graph));
    TRY(verify_stream(session, graph, &checks));
    if (session->cursor.deletions) put_checks(list, "stream", &checks);
    if (!checks.at->holds) return WEIR_OK;
    if (!session->lives.count)
        warn(call->env, "no summary is live, so there is no promise to check; `run` one");
    EACH (live, &session->lives) {
        if (only && *live != only) continue;
        if (is_stale(session, *live))
            warn(call->env, "%s is stale, and was not checked", (*live)->name);
        if (is_stale(session, *live)) continue;
        checks.count = 0;
        TRY(verify_summary(session, graph, *live, (uint64_t)call->options.value[TRIALS].number,
                           &checks));
        put_checks(list, (*live)->name, &checks);
    }
    return WEIR_OK;
}

static weir_status run_verify(struct call *call)
{
    OWNED(json_release) json_t *list = json_array();
    const uint64_t passes = call->session->passes;
    struct live *only = NULL;
    const json_t *row, *broken = NULL;
    size_t i;
    if (call->count) TRY(session_require_fresh(call->session, call->argument[0], &only));
    const weir_status status = verify_all(call, only, list);
    if (status != WEIR_OK) call->session->passes = passes;
    TRY(status);
    json_array_foreach (list, i, row)
        if (!broken && !flag_at(row, "holds")) broken = row;
    PUT_FLAG(call->result, "holds", !broken);
    put(call->result, "checks", json_incref(list));
    if (!broken || !option_on(&call->options, STRICT)) return WEIR_OK;
    call->shows_failure = true;
    return fail(call->env, "%s fails the check `%s`: %s", text_at(broken, "summary"),
                text_at(broken, "name"), text_at(broken, "witness"));
}

static const char *figure(const json_t *row, const char *key, char buffer[NUMBER_SIZE])
{
    const json_t *value = json_object_get(row, key);
    if (!json_is_number(value))
        return !strcmp(text_at(row, "name"), "girth") ? "no cycle" : "infinite";
    return json_is_integer(value) ? format_count(json_number_value(value), buffer)
                                  : format_rounded(json_number_value(value), 3, buffer);
}

static void show_verify(struct page *page, const json_t *result)
{
    struct grid grid = { { .env = page->text.env }, .alignment = "lllrrl" };
    const json_t *checks = json_object_get(result, "checks"), *row;
    size_t i;
    if (json_array_size(checks)) grid_titles(&grid, "summary|check||promised|worst|tried");
    json_array_foreach (checks, i, row) {
        const char *name = text_at(row, "name");
        const bool faults =
            word_index("deletions subgraph components bipartite check", name, strlen(name)) >= 0;
        const bool at_least = word_index("girth paths", name, strlen(name)) >= 0,
                   equal = word_index("edges draws", name, strlen(name)) >= 0;
        const bool repeats = i && !strcmp(text_at(row, "summary"),
                                          text_at(json_array_get(checks, i - 1), "summary"));
        grid_add(&grid, STRONG, "%s", repeats ? "" : text_at(row, "summary"));
        grid_add(&grid, PLAIN, "%s", name);
        grid_add(&grid, flag_at(row, "holds") ? GOOD : BAD, "%s",
                 flag_at(row, "holds") ? "holds" : "BROKEN");
        grid_add(&grid, PLAIN, faults ? "no fault" : "%s%s",
                 at_least ? ">= "
                 : equal  ? ""
                          : "<= ",
                 figure(row, "promised", NUMBER_BUFFER));
        grid_add(&grid, PLAIN, "%s",
                 faults && flag_at(row, "holds") ? "none" : figure(row, "worst", NUMBER_BUFFER));
        const char *unit = text_at(row, "unit");
        const bool single = number_at(row, "tried") == 1 && ends_with_any_case(unit, "s") &&
                            strcmp(unit, "vertices") != 0;
        grid_add(&grid, PLAIN, "%s %.*s", COUNT(number_at(row, "tried")),
                 (int)strlen(unit) - single, unit);
    }
    say_grid(page, &grid);
    json_array_foreach (checks, i, row)
        if (!flag_at(row, "holds"))
            say(page, "counterexample for %s: %s\n", text_at(row, "summary"),
                text_at(row, "witness"));
    if (flag_at(result, "holds") && json_array_size(checks))
        say_as(page, GOOD, "every promise kept\n");
}

struct sweep {
    const struct algorithm *algorithm;
    struct options options;
    const struct word *varied;
};

static weir_status read_sweep(struct call *call, struct sweep *sweep)
{
    const struct word *last = NULL;
    TRY(find_algorithm(call->env, call->bench->algorithms.at, call->argument[0],
                       &sweep->algorithm));
    options_init(&sweep->options, sweep->algorithm->options);
    for (const struct word *word = call->words; word < call->words + call->word_count; word++) {
        const bool is_list = strchr(word->text, ',');
        if (!word->key) continue;
        if (options_find(sweep_options, word->key) >= 0) {
            TRY(options_set(call->env, &call->options, "sweep", word->key, word->text));
            continue;
        }
        if (is_list && sweep->varied)
            return fail(call->env, "sweep varies one option; give a single value for %s or %s",
                        sweep->varied->key, word->key);
        if (is_list) sweep->varied = word;
        if (!is_list)
            TRY(options_set(call->env, &sweep->options, sweep->algorithm->name, word->key,
                            word->text));
        last = word;
    }
    if (!sweep->varied) sweep->varied = last;
    if (!sweep->varied)
        return fail(call->env, "sweep needs values to try, as in `sweep spanner stretch=1,3,5`");
    if (call->session->cursor.deletions && !sweep->algorithm->follows_deletions)
        return fail(call->env, "%s cannot follow this stream's deletions; `seek %s` first",
                    sweep->algorithm->name, EXACT((double)call->session->cursor.first_deletion));
    return WEIR_OK;
}

static weir_status make_candidates(const struct call *call, struct sweep *sweep,
                                   live_list *candidates)
{
    for (const char *at = sweep->varied->text;; at++) {
        char value[OPTION_TEXT_SIZE];
        snprintf(value, sizeof value, "%.*s", (int)strcspn(at, ","), at);
        TRY(options_set(call->env, &sweep->options, sweep->algorithm->name, sweep->varied->key,
                        value));
        TRY(VEC_PUSH(call->env, candidates, NULL));
        TRY(live_create(call->env, sweep->algorithm->name, sweep->algorithm, &sweep->options,
                        &candidates->at[candidates->count - 1]));
        if (!(at = strchr(at, ','))) return WEIR_OK;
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
    double error = 0;
    bool holds = true;
    TRY(session_catch_up(call->session, &(live_list){ &live, 1, 1 }));
    TRY(view_edges(live->summary, NEED_ALL, &edges));
    put(row, "value", json_incref(json_object_get(options, key)));
    put(row, "options", json_incref(options));
    PUT_NUMBER(row, "edges", edges->count);
    PUT_NUMBER(row, "bytes", summary_bytes(live->summary));
    PUT_NUMBER(row, "seconds", round((seconds_now() - start) * 1e6) / 1e6);
    TRY(verify_summary(call->session, graph, live, (uint64_t)call->options.value[TRIALS].number,
                       &checks));
    EACH (check, &checks) {
        holds &= check->holds;
        if (check->is_error) error = fmax(error, check->worst - (strcmp(check->name, "cuts") != 0));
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

static weir_status write_csv(const struct call *call, const char *key, const json_t *rows)
{
    OWNED(text_free) struct text text = { .env = call->env };
    const char *path =
        resolve_path(call->bench, call_option(call, CSV), false, (char[PATH_MAX]){ 0 });
    const json_t *row;
    size_t i;
    text_printf(&text, "%s,edges,bytes,seconds,error,holds\n", key);
    json_array_foreach (rows, i, row) {
        const char *value = value_text(row, NUMBER_BUFFER);
        if (json_is_string(json_object_get(row, "value")) &&
            (strchr("=+-@\t", *value) || strpbrk(value, "\"\r\n")))
            return fail(call->env, "the value `%s` is not safe in a spreadsheet; leave csv= out",
                        value);
        text_printf(&text, "%s,%s,%s,%s,%s,%s\n", value, EXACT(number_at(row, "edges")),
                    EXACT(number_at(row, "bytes")), EXACT(number_at(row, "seconds")),
                    json_is_null(json_object_get(row, "error")) ? "inf"
                                                                : EXACT(number_at(row, "error")),
                    flag_at(row, "holds") ? "true" : "false");
    }
    TRY(text.status);
    TRY(check_writable(call->bench, path));
    return replace_file(call->env, path, text.chars.at, text.chars.count);
}

static weir_status sweep_all(struct call *call)
{
    OWNED(lives_free) live_list candidates = { 0 };
    OWNED(live_free) struct live *own = NULL;
    OWNED(json_release) json_t *rows = json_array();
    struct sweep sweep = { 0 };
    struct live *graph;
    TRY(read_sweep(call, &sweep));
    TRY(make_candidates(call, &sweep, &candidates));
    TRY(session_graph(call->session, &own, &graph));
    EACH (live, &candidates) {
        OWNED(json_release) json_t *row = json_object();
        TRY(measure(call, graph, *live, sweep.varied->key, row));
        json_array_append(rows, row);
        live_free(live);
    }
    PUT_TEXT(call->result, "algorithm", sweep.algorithm->name);
    PUT_TEXT(call->result, "key", sweep.varied->key);
    put_graph_size(call->result, call->session);
    put(call->result, "rows", json_incref(rows));
    return call_option(call, CSV) ? write_csv(call, sweep.varied->key, rows) : WEIR_OK;
}

static weir_status run_sweep(struct call *call)
{
    const uint64_t passes = call->session->passes;
    const weir_status status = sweep_all(call);
    if (status != WEIR_OK) call->session->passes = passes;
    return status;
}

static void show_sweep(struct page *page, const json_t *result)
{
    static const char BAR[] = "####################";
    struct grid grid = { { .env = page->text.env }, .alignment = "rrrlrrrl" };
    const double all = fmax(number_at(result, "edges"), 1);
    const json_t *row;
    size_t i;
    grid_add(&grid, FAINT, "%s", text_at(result, "key"));
    grid_titles(&grid, "edges|of all||size|time|worst error");
    grid_add(&grid, PLAIN, "%s", "");
    json_array_foreach (json_object_get(result, "rows"), i, row) {
        const double share = number_at(row, "edges") / all;
        grid_add(&grid, STRONG, "%s", value_text(row, NUMBER_BUFFER));
        grid_add(&grid, PLAIN, "%s", COUNT(number_at(row, "edges")));
        grid_add(&grid, PLAIN, "%.1f%%", 100 * share);
        grid_add(&grid, TYPED, "%.*s", (int)ceil(fmin(share, 1) * (sizeof BAR - 1)), BAR);
        grid_add(&grid, PLAIN, "%s", BYTES(number_at(row, "bytes")));
        grid_add(&grid, PLAIN, "%.3f s", number_at(row, "seconds"));
        grid_add(&grid, PLAIN, json_is_null(json_object_get(row, "error")) ? "infinite" : "%.1f%%",
                 100 * number_at(row, "error"));
        grid_add(&grid, BAD, "%s", flag_at(row, "holds") ? "" : "BROKEN");
    }
    say_grid(page, &grid);
}

const struct command verify_commands[] = {
    { .name = "verify",
      .usage = "[NAME]",
      .group = GROUP_QUERIES,
      .arguments = { ARG_SUMMARY },
      .options = verify_options,
      .help = "Check the summaries' promises against the whole graph. That reads the graph into "
              "memory. A broken promise fails the command, "
              "with a counterexample. A check has `summary`, `name`, `holds`, `promised`, `worst`, "
              "`tried`, `unit` and `witness`.",
      .example = "run forest spanner; feed samples/karate.txt; verify",
      .fields = "holds | checks",
      .run = run_verify,
      .show = show_verify },
    { .name = "sweep",
      .usage = "ALGO key=A,B,C",
      .group = GROUP_QUERIES,
      .flags = OWN_OPTIONS,
      .required = 1,
      .arguments = { ARG_ALGORITHM },
      .options = sweep_options,
      .help = "Measure size, time and error for each value of an option. A row has `value`, "
              "`options`, `edges`, `bytes`, `seconds`, "
              "`holds` and `error`, the worst relative error that `verify` finds.",
      .example = "gen gnm n=300 m=20000; sweep spanner stretch=1,3,5,7",
      .fields = "| algorithm key vertices edges rows",
      .run = run_sweep,
      .show = show_sweep },
    { 0 }
};
