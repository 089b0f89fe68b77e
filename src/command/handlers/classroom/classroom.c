/* The rows of the commands that show a graph, or a summary at work. */
#include "command/handlers/classroom/classroom.h"

#include "render/picture/figures.h"

static const struct option draw_options[] = {
    [LIMIT] = { "limit", OPTION_WHOLE, "300",
                "the most vertices to draw, with ten times as many edges", NULL, 1, 100000 },
    { 0 }
};

#define COLUMNS_OPTION                                                                           \
    {                                                                                            \
        "columns", OPTION_WHOLE, "4", "the most columns of cells, or forests, to show", NULL, 1, \
            24                                                                                   \
    }

static const struct option slides_options[] = {
    [LIMIT] = { "limit", OPTION_WHOLE, "200",
                "the most vertices to show, with ten times as many updates", NULL, 1, 2000 },
    [COLUMNS] = COLUMNS_OPTION,
    [STREAM] = { "stream", OPTION_SWITCH, "on", "step through the stream before the query" },
    { 0 }
};

static const struct option inspect_options[] = {
    [LIMIT] = { "limit", OPTION_WHOLE, "60", "the most vertices or edges in one figure", NULL, 1,
                1e6 },
    [COLUMNS] = COLUMNS_OPTION,
    [HTML] = { "html", OPTION_SWITCH, "off",
               "give a picture of the graph and the state, to put inside a web page; it needs "
               "Graphviz" },
    { 0 }
};

/* Gives whether the result had any. */
static bool show_html(struct page *page, const json_t *result)
{
    const char *html = text_at(result, "html");

    if (*html) say_lines(page, PLAIN, html);
    return *html;
}

static void show_inspect(struct page *page, const json_t *result)
{
    if (!show_html(page, result)) say_figures(page, json_object_get(result, "figures"));
}

static void show_draw(struct page *page, const json_t *result)
{
    if (*text_at(result, "summary"))
        say(page, "drew %s in %s: %s kept, %s dropped\n", text_at(result, "summary"),
            text_at(result, "file"), COUNT(number_at(result, "kept")),
            COUNT(number_at(result, "dropped")));
    else
        say(page, "drew the graph in %s\n", text_at(result, "file"));
}

static void show_slides(struct page *page, const json_t *result)
{
    const double working = number_at(result, "working");
    if (show_html(page, result)) return;

    say(page, "wrote %s steps", COUNT(number_at(result, "updates")));
    if (working > 0) say(page, ", and %s for the query,", COUNT(working));
    say(page, " to %s; open it in a browser, and use the arrow keys\n", text_at(result, "file"));
}

const struct command picture_commands[] = {
    { .name = "draw",
      .usage = "FILE [NAME]",
      .group = GROUP_SHOWING,
      .flags = UNCOUNTED,
      .required = 1,
      .arguments = { ARG_OUTPUT, ARG_SUMMARY },
      .options = draw_options,
      .help =
          "Draw the graph, with kept and dropped edges. The file is .svg, .png, .pdf or .dot. "
          "Without a name it shows the first summary. "
          "What the last query found is marked, and vertices stay in place from one picture to the "
          "next. It needs Graphviz.",
      .example = "run spanner; feed samples/karate.txt; dist 17 30; draw club.svg",
      .fields = "kept dropped | file summary",
      .run = run_draw,
      .show = show_draw },
    { .name = "slides",
      .usage = "FILE.html [QUERY...]",
      .group = GROUP_SHOWING,
      .flags = OWN_OPTIONS | REPEATS,
      .required = 1,
      .arguments = { ARG_OUTPUT, ARG_QUERY },
      .words = "refine",
      .options = slides_options,
      .help =
          "Write one page that steps through the whole stream. It shows each live summary's "
          "decisions, pseudocode and state, and uses no network. With a query, or `refine`, it "
          "goes on to the working; with last=, the window slides along the stream. For the file "
          "`-`, it gives `html` to put inside another page. Making it needs Graphviz.",
      .example =
          "run forest spanner; run sketch lists=off; gen petersen; slides petersen.html components",
      .fields = "updates | file working html",
      .run = run_slides,
      .show = show_slides },
    { .name = "inspect",
      .usage = "NAME [V...]",
      .group = GROUP_SHOWING,
      .flags = REPEATS | UNCOUNTED,
      .required = 1,
      .arguments = { ARG_SUMMARY, ARG_VERTEX },
      .options = inspect_options,
      .help = "Show the state of a summary. That is union-find's trees, the k forests, strong "
              "components, the fields of a Lua algorithm's state, or a sampler's cells and how one "
              "is decoded. For a sketch it is the "
              "signed vectors and cells of the vertices V, and their sum.",
      .example = "run sketch; gen cycle n=5; inspect sketch 1 2 3",
      .fields = "| summary figures html",
      .run = run_inspect,
      .show = show_inspect },
    { 0 }
};
