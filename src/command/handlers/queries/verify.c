/* The `verify` command. */
#include "command/command.h"
#include "verify/whole.h"

static json_t *finding_value(const struct finding *finding)
{
    const struct check *check = &finding->check;
    json_t *row = json_object();

    PUT_TEXT(row, "summary", finding->summary);
    PUT_TEXT(row, "name", check->name);
    PUT_FLAG(row, "holds", check->holds);
    PUT_NUMBER(row, "promised", check->promised);
    PUT_NUMBER(row, "worst", check->worst);
    PUT_NUMBER(row, "tried", check->tried);
    PUT_TEXT(row, "unit", check->unit);
    if (check->witness[0]) PUT_TEXT(row, "witness", check->witness);
    return row;
}

static weir_status run_verify(struct call *call)
{
    SCOPED_VEC(finding_list, findings);
    TRY(verify_session(call->session, call->argument[0], &call->options, &findings));

    json_t *checks = json_array();
    EACH (finding, &findings) json_array_append_new(checks, finding_value(finding));
    PUT_FLAG(call->result, "holds", !first_broken(&findings));
    put(call->result, "checks", checks);

    call->shows_failure = true;
    return verify_verdict(call->env, &call->options, &findings);
}

static const char *figure(const json_t *row, const char *key, char buffer[NUMBER_SIZE])
{
    const json_t *value = json_object_get(row, key);
    if (!json_is_number(value))
        return !strcmp(text_at(row, "name"), "girth") ? "no cycle" : "infinite";
    return json_is_integer(value) ? format_count(json_number_value(value), buffer)
                                  : format_rounded(json_number_value(value), 3, buffer);
}

/* How the worst that was found should compare with the promise. */
static const char *relation_of(const char *check)
{
    if (is_one_of("girth paths", check)) return ">= ";
    return is_one_of("edges draws", check) ? "" : "<= ";
}

static void add_tries(struct grid *grid, const json_t *row)
{
    const double tried = number_at(row, "tried");
    const char *unit = text_at(row, "unit");
    const bool drops_s = tried == 1 && ends_with_any_case(unit, "s");

    if (tried == 1 && !strcmp(unit, "vertices"))
        grid_add(grid, PLAIN, "1 vertex");
    else
        grid_add(grid, PLAIN, "%s %.*s", COUNT(tried), (int)strlen(unit) - drops_s, unit);
}

static void add_check(struct grid *grid, const json_t *row, const json_t *row_above)
{
    const char *summary = text_at(row, "summary"), *name = text_at(row, "name");
    const bool holds = flag_at(row, "holds");
    const bool counts_faults = is_one_of("deletions subgraph components bipartite check", name);

    grid_add(grid, STRONG, "%s", text_at_is(row_above, "summary", summary) ? "" : summary);
    grid_add(grid, PLAIN, "%s", name);
    grid_add(grid, holds ? GOOD : BAD, "%s", holds ? "holds" : "BROKEN");

    if (counts_faults)
        grid_add(grid, PLAIN, "no fault");
    else
        grid_add(grid, PLAIN, "%s%s", relation_of(name), figure(row, "promised", NUMBER_BUFFER));
    grid_add(grid, PLAIN, "%s",
             counts_faults && holds ? "none" : figure(row, "worst", NUMBER_BUFFER));
    add_tries(grid, row);
}

static void show_verify(struct page *page, const json_t *result)
{
    struct grid grid = { { .env = page->text.env }, .alignment = "lllrrl" };
    const json_t *checks = json_object_get(result, "checks"), *row;
    size_t i;
    if (!json_array_size(checks)) return;

    grid_titles(&grid, "summary|check||promised|worst|tried");
    json_array_foreach (checks, i, row)
        add_check(&grid, row, i ? json_array_get(checks, i - 1) : NULL);
    say_grid(page, &grid);

    json_array_foreach (checks, i, row)
        if (!flag_at(row, "holds"))
            say(page, "counterexample for %s: %s\n", text_at(row, "summary"),
                text_at(row, "witness"));
    if (flag_at(result, "holds")) say_as(page, GOOD, "every promise kept\n");
}

const struct command verify_commands[] = {
    { .name = "verify",
      .usage = "[NAME]",
      .group = GROUP_QUERIES,
      .arguments = { ARG_SUMMARY },
      .options = verify_options,
      .help = "Check the summaries' promises against the whole graph. That reads the graph into "
              "memory. A broken promise fails the command, with a counterexample. A check has "
              "`summary`, `name`, `holds`, `promised`, `worst`, "
              "`tried`, `unit` and `witness`.",
      .example = "run forest spanner; feed samples/karate.txt; verify",
      .fields = "holds | checks",
      .run = run_verify,
      .show = show_verify },
    { 0 }
};
