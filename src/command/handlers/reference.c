/* The reference page, made from the tables of commands and algorithms. */
#include "command/handlers/help.h"

static const char INTRODUCTION[] =
    "# Commands\n\n"
    "<!-- Made by `weir -e 'help reference'`. Change the tables in src/, not this file. -->\n\n"
    "[The model](model.md) has the rules that all commands share. In JSON and Lua each result also "
    "has `ok` and\n"
    "`command`, a failure has `error`, and there may be `warnings`. Labels are strings, and an "
    "edge is\n"
    "`[u, v, weight]`. An answer has `low` and `high` when it is a number that is not exact, "
    "`terms` and `note`\n"
    "when its summary has some, `started` when it had to start one, `stored` when the stored graph "
    "gave it, and\n`refinable` when `refine` would improve it. Its `sentence` is the answer in "
    "words. [Queries](queries.md) has `failure`,\n`assumes` and the fields of a table. A row of "
    "`summaries` has "
    "`name`,\n"
    "`algorithm`, `options`, `chosen` (those off their defaults), `edges`, `bytes`, `stale`, "
    "`linear` (it holds\n"
    "sums, not edges), `bound` and `edge_bound`. Every example works in an empty session.\n";

static void write_options(const struct option *options, struct text *out)
{
    if (options && options->name)
        text_printf(out, "\n| Option | Default | Meaning |\n|---|---|---|\n");
    for (const struct option *option = options; option && option->name; option++) {
        text_printf(out, "| `%s` | %s | ", option->name, option->fallback ? option->fallback : "");
        describe_option(option, out);
        text_printf(out, " |\n");
    }
}

static void write_command(const struct command *command, struct text *out)
{
    const char *before = "\nResult: ";
    text_printf(out, "\n### %s\n\n`%s%s%s`\n\n%s\n", command->name, command->name,
                *command->usage ? " " : "", command->usage, command->help);
    write_options(command->options, out);
    const char *fields =
        command->arguments[0] == ARG_QUERY ? strchr(command->fields, '|') : command->fields;
    for (size_t length; fields && (length = strcspn(fields += strspn(fields, " |"), " "));
         fields += length) {
        text_printf(out, "%s`%.*s`", before, (int)length, fields);
        before = ", ";
    }
    if (*before == ',') text_printf(out, ".\n");
    if (command->example) text_printf(out, "\n```\n%s\n```\n", command->example);
}

void write_reference(const struct workbench *bench, struct text *out)
{
    text_printf(out, "%s", INTRODUCTION);
    for (int group = 0; group < GROUP_ADDED; group++) {
        text_printf(out, "\n## %s\n", group_titles[group]);
        EACH (command, &bench->commands)
            if ((int)(*command)->group == group) write_command(*command, out);
    }
    text_printf(
        out,
        "\n## Algorithms\n\n[Algorithms](algorithms.md) gives their methods and guarantees.\n");
    for (const struct algorithm *const *each = algorithms; *each; each++) {
        text_printf(out, "\n### %s\n\n%s %s\n", (*each)->name, (*each)->help,
                    (*each)->follows_deletions ? "It follows deletions."
                                               : "It goes stale at a deletion.");
        write_options((*each)->options, out);
    }
}
