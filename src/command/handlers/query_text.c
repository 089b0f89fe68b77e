#include "command/handlers/query_text.h"

#include "command/command.h"

/* More digits than this would claim more than an approximate answer knows. */
#define ABOUT(value) format_rounded(value, 4, NUMBER_BUFFER)

static bool is(const json_t *result, const char *key, const char *text)
{
    return !strcmp(text_at(result, key), text);
}

/* Ends the line with how far the answer can be trusted, and who gave it. */
static void say_trust(struct page *page, const json_t *result, const char *noun)
{
    const double low = number_at(result, "low"), high = number_at(result, "high"),
                 passes = number_at(result, "passes");
    const char *terms = text_at(result, "terms");
    say(page, " (");
    if (low < high)
        say(page, "the true %s is %s to %s", noun,
            is(result, "guarantee", "bounded") ? ROUNDED(low) : ABOUT(low),
            is(result, "guarantee", "bounded") ? ROUNDED(high) : ABOUT(high));
    else
        say(page, is(result, "guarantee", "exact") || is(result, "guarantee", "bounded") ? "exact"
                                                                                         : "right");
    if (is(result, "guarantee", "whp")) say(page, " with high probability");
    if (is(result, "guarantee", "empirical")) say(page, ", by measurement and not by proof");
    if (is(result, "using", "pass"))
        say(page, "; %s pass%s over the stream)\n", COUNT(passes), passes == 1 ? "" : "es");
    else
        say(page, "; %s%s%s)\n",
            is(result, "using", "exact") ? "all edges stored" : text_at(result, "using"),
            *terms ? ", " : "", terms);
}

static void say_value(struct page *page, const json_t *result, const char *key, const char *noun)
{
    const bool rough =
        number_at(result, "low") < number_at(result, "high") && !is(result, "guarantee", "bounded");
    say_as(page, STRONG, "%s",
           rough ? ABOUT(number_at(result, key)) : ROUNDED(number_at(result, key)));
    say_trust(page, result, noun);
}

static void say_list(struct page *page, const json_t *result, const char *title, const char *key,
                     const char *size_key, const char *separator)
{
    if (!json_object_get(result, key)) return;
    say_as(page, FAINT, "%s: ", title);
    say_labels(page, json_object_get(result, key), separator, number_at(result, size_key));
    say_line(page);
}

void show_components(struct page *page, const json_t *result)
{
    const double count = number_at(result, "count"), largest = number_at(result, "largest");
    say_as(page, STRONG, "%s component%s", COUNT(count), PLURAL(count));
    if (count > 0)
        say(page, "%s of %s vert%s", count > 1 ? ", the largest" : "", COUNT(largest),
            largest == 1 ? "ex" : "ices");
    say_trust(page, result, "count");
}

void show_component(struct page *page, const json_t *result)
{
    say_as(page, STRONG, "%s vert%s", COUNT(number_at(result, "size")),
           number_at(result, "size") == 1 ? "ex" : "ices");
    say_trust(page, result, "size");
    say_list(page, result, "members", "members", "size", ", ");
}

void show_connected(struct page *page, const json_t *result)
{
    say_as(page, STRONG, flag_at(result, "connected") ? "connected" : "not connected");
    say_trust(page, result, "");
}

void show_bipartite(struct page *page, const json_t *result)
{
    say_as(page, STRONG, flag_at(result, "bipartite") ? "bipartite" : "not bipartite");
    say_trust(page, result, "");
    say_list(page, result, "odd cycle", "odd_cycle", "cycle_size", " - ");
}

void show_kconnected(struct page *page, const json_t *result)
{
    const double value = number_at(result, "value");
    say_as(page, STRONG, "%s%s-edge-connected", flag_at(result, "holds") ? "" : "not ",
           COUNT(number_at(result, "k")));
    if (!flag_at(result, "holds")) say(page, ": a cut has %s edge%s", COUNT(value), PLURAL(value));
    say_trust(page, result, "");
    say_list(page, result, "side", "side", "side_size", ", ");
}

void show_dist(struct page *page, const json_t *result)
{
    if (!flag_at(result, "reachable")) {
        say_as(page, STRONG, "unreachable");
        say_trust(page, result, "");
        return;
    }
    say_value(page, result, "distance", "distance");
    say_list(page, result, "path", "path", "path_size", " - ");
}

void show_cut(struct page *page, const json_t *result)
{
    say_value(page, result, "value", "cut");
}

void show_mincut(struct page *page, const json_t *result)
{
    say_as(page, STRONG, "minimum cut ");
    say_value(page, result, "value", "minimum");
    say_list(page, result, "side", "side", "side_size", ", ");
}

void show_strength(struct page *page, const json_t *result)
{
    say_as(page, STRONG, "strength ");
    say_value(page, result, "strength", "strength");
}

void show_mst(struct page *page, const json_t *result)
{
    say(page, "%s tree%s of ", COUNT(number_at(result, "trees")),
        PLURAL(number_at(result, "trees")));
    say_as(page, STRONG, "weight ");
    say_value(page, result, "weight", "weight");
}

static void say_edges(struct page *page, const json_t *result)
{
    const json_t *edges = json_object_get(result, "edges");
    const double count = number_at(result, "count");
    const size_t shown = count > (double)page->items + 1 ? page->items : json_array_size(edges);
    for (size_t i = 0; i < shown; i++) {
        say(page, "  ");
        say_edge(page, json_array_get(edges, i));
        say_line(page);
    }
    if ((double)shown < count)
        say_as(page, FAINT, "  ... %s more; `set items` or --json gives more\n",
               COUNT(count - (double)shown));
}

void show_sample(struct page *page, const json_t *result)
{
    const double count = number_at(result, "count");
    say_as(page, STRONG,
           flag_at(result, "empty") ? "empty: there is no edge to draw" : "%s uniform draw%s",
           COUNT(count), PLURAL(count));
    say_trust(page, result, "");
    say_edges(page, result);
}

void show_estimate(struct page *page, const json_t *result)
{
    say(page, "after %s probes, %s ", COUNT(number_at(result, "probes")),
        is(result, "of", "mst") ? "weight" : "components:");
    say_value(page, result, "value", is(result, "of", "mst") ? "weight" : "count");
}

void show_edges(struct page *page, const json_t *result)
{
    say_as(page, STRONG, "%s edge%s", COUNT(number_at(result, "count")),
           PLURAL(number_at(result, "count")));
    say(page, " in %s\n", is(result, "using", "pass") ? "the graph" : text_at(result, "using"));
    say_edges(page, result);
}
