/* The `verify` command. */
#include "verify/verify.h"

#include "command/command.h"

enum { TRIALS, STRICT };

static const struct option verify_options[] = {
    [TRIALS] = TRIALS_OPTION,
    [STRICT] = { "strict", OPTION_SWITCH, "on", "`off` reports a broken promise without failing" },
    { 0 }
};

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
    struct live *only = NULL;
    const json_t *row, *broken = NULL;
    size_t i;
    if (call->count) TRY(session_require_fresh(call->session, call->argument[0], &only));
    TRY(verify_all(call, only, list));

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
    { 0 }
};
