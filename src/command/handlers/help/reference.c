/* The reference page, made from the tables of commands and algorithms. */
#include "command/handlers/help/help.h"

static const char INTRODUCTION[] =
    "# Commands\n\n"
    "<!-- Made by `weir -e 'help reference'`. Change the tables in src/, not this file. -->\n\n"
    "[The model](model.md) has the rules that all commands share. Every example works in an\n"
    "empty session.\n\n"
    "In JSON and Lua, labels are strings, and an edge is `[u, v, weight]`. Besides the fields\n"
    "that each command lists, results have these.\n\n"
    "| In | Fields |\n"
    "|---|---|\n"
    "| Every result | `ok` and `command`; `error` after a failure; `warnings` if there are any |\n"
    "| An answer | `sentence`, the answer in words; `low` and `high` if it is a number that is not "
    "exact; `refinable` if `refine` would improve it; `started` if it had to start a summary; "
    "`stored` if the stored graph gave it; the summary's `terms` and `note`, if it has any. "
    "[Queries](queries.md) has `failure`, `assumes` and the fields of a table. |\n"
    "| A row of `summaries` | `name`, `algorithm`, `options`, `chosen` (the options that are off "
    "their defaults), `edges`, `bytes`, `stale`, `linear` (it holds sums, not edges), `bound` and "
    "`edge_bound` |\n";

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

/* A command that runs a query lists only its own fields, which follow the bar. */
static void write_fields(const struct command *command, struct text *out)
{
    const bool runs_query = command->arguments[0] == ARG_QUERY;
    const char *fields = runs_query ? strchr(command->fields, '|') : command->fields;
    if (!fields) return;

    size_t count = 0;
    for (fields += strspn(fields, " |"); *fields; fields += strspn(fields, " |")) {
        const size_t length = strcspn(fields, " ");

        text_printf(out, "%s`%.*s`", count ? ", " : "\nResult: ", (int)length, fields);
        fields += length;
        count++;
    }
    if (count) text_printf(out, ".\n");
}

static void write_command(const struct command *command, struct text *out)
{
    text_printf(out, "\n### %s\n\n`%s%s%s`\n\n%s\n", command->name, command->name,
                *command->usage ? " " : "", command->usage, command->help);
    write_options(command->options, out);
    write_fields(command, out);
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
