/* What there is to be helped with: the topics that are no command, and the lists of all. */
#include "command/handlers/help/help.h"

const char *const group_titles[GROUPS] = { "Sessions", "The stream", "Summaries",   "Queries",
                                           "Showing",  "Scripting",  "Added in Lua" };

static const struct {
    const char *name, *text;
} essays[] = {
    { "guarantees",
      "Every answer says how far it can be trusted.\n"
      "`exact`: it is the truth. `bounded`: the truth is always within low..high. `whp`: that is "
      "proved to hold with high probability. `empirical`: it was measured to hold, but is not "
      "proved. `unchecked`: neither a proof nor a measurement backs it.\n"
      "A query uses the live summary with the strongest guarantee. If none can answer, the setting "
      "`fallback` decides. `exact`, as at the prompt, takes the cheapest exact way. `summary`, as "
      "in scripts, starts a summary, and `refine` then makes its answer exact.\n"
      "using=NAME picks a summary; using=exact stores the graph; using=pass reads the stream "
      "again." },
    { "tables",
      "Commands such as `components`, `degrees`, `mst` and `timeline` can give a table.\n"
      "to=FILE writes all its rows without holding them: .csv, .tsv or .jsonl, also with .gz or "
      ".zst. to=- writes CSV to standard output.\n"
      "rows=N or rows=all says how many the result holds, for the screen, --json and Lua.\n"
      "plot=FILE draws a series or a distribution: .svg, .png or .pdf. It needs gnuplot." },
    { "time",
      "Updates can have times: `feed log.csv time=3`, or `add a b time=2024-05-01`. A time is a "
      "number or a date. Without times, an update's time is its position.\n"
      "A length of time is a number, with s, m, h, d or w for dates and seconds.\n"
      "`seek time=T` goes to a time, and last=D on any query asks about the latest edges alone. "
      "`timeline` asks at regular times, and `when` finds when two vertices were first connected. "
      "`follow` takes a log as it grows, and `watch` reports changes." },
    { "formats",
      "`feed` recognises edge lists (SNAP, KONECT), CSV, TSV, adjacency lists, matrices, SIF, "
      "Matrix Market, METIS, DIMACS, GraphZeppelin's streams, GraphML, GEXF, GML, Pajek, JSON and "
      "JSON "
      "Lines, and reads them as streams. Any of them may be inside gz, bz2, xz, zst, zip or tar.\n"
      "In an edge list a line is `U V [WEIGHT]`, and a first field that is a lone + or - inserts "
      "or deletes.\n"
      "Where a file could be read in two ways, weir says so and names the options that settle it. "
      "`feed FILE preview=on` shows what would be understood, and `help feed` has the options." },
    { "syntax", "A command is words, then key=value options. Quotes protect spaces, `;`, `=` and "
                "`#`; double quotes also take \\\", \\\\, \\n, \\t and \\xNN. "
                "`;` separates commands, and a `#` that starts a word starts a comment. Switches "
                "take on/off or yes/no. Tab completes, Ctrl-R searches "
                "the history, Ctrl-C stops a command, and Ctrl-D leaves." },
};

const char *essay_on(const char *topic)
{
    for (size_t i = 0; i < COUNT_OF(essays); i++)
        if (!strcmp(essays[i].name, topic)) return essays[i].text;
    return NULL;
}

const struct algorithm *algorithm_at(const struct workbench *bench, size_t place)
{
    const struct algorithm *const *const lists[] = { algorithms, bench->algorithms.at };

    for (size_t list = 0; list < COUNT_OF(lists); list++)
        for (const struct algorithm *const *each = lists[list]; *each; each++) {
            if (algorithm_named(bench->algorithms.at, (*each)->name) != *each) continue;
            if (!place) return *each;
            place--;
        }
    return NULL;
}

void offer_topics(const struct workbench *bench, void (*offer)(void *context, const char *topic),
                  void *context)
{
    const struct algorithm *algorithm;

    offer(context, "algorithms");
    for (size_t i = 0; i < COUNT_OF(essays); i++) offer(context, essays[i].name);
    EACH (command, &bench->commands) offer(context, (*command)->name);
    for (size_t i = 0; (algorithm = algorithm_at(bench, i)); i++) offer(context, algorithm->name);
}

void describe_option(const struct option *option, struct text *out)
{
    text_printf(out, "%s", option->help ? option->help : "");

    const bool is_any_text = option->type == OPTION_TEXT && !option->choices;
    if (option->type == OPTION_SWITCH || is_any_text || option->high >= 1e9) return;

    text_printf(out, " (");
    option_describe_range(option, out);
    text_printf(out, ")");
}
