#include "render/answer_text.h"

#include "render/table_text.h"

static void say_claim(struct page *page, const json_t *result, const char *noun)
{
    const double low = number_at(result, "low"), high = number_at(result, "high");
    const bool certain =
        text_at_is(result, "guarantee", "exact") || text_at_is(result, "guarantee", "bounded");

    if (text_at_is(result, "guarantee", "unchecked")) {
        say_as(page, NOTABLE, "unchecked");
        if (low < high) say(page, ": said to be %s to %s", ABOUT(low), ABOUT(high));
        return;
    }

    if (low < high)
        say(page, "the true %s is %s to %s", noun ? noun : "value",
            certain ? ROUNDED(low) : ABOUT(low), certain ? ROUNDED(high) : ABOUT(high));
    else if (text_at_is(result, "guarantee", "bounded") && !json_object_get(result, "low"))
        say(page, "approximate, within the summary's promise");
    else if (json_object_get(result, "low") && !json_object_get(result, "high"))
        say(page, "the true %s is at least %s", noun ? noun : "value", ROUNDED(low));
    else
        say(page, certain ? "exact" : "right");

    if (text_at_is(result, "guarantee", "empirical"))
        say(page, ", by measurement and not by proof");
    else if (number_at(result, "failure") > 0)
        say(page, ", but for a chance of at most %s", ROUGH(number_at(result, "failure")));
    else if (text_at_is(result, "guarantee", "whp"))
        say(page, " with high probability");
}

void say_trust(struct page *page, const json_t *result, const char *noun)
{
    const double passes = number_at(result, "passes");
    const char *terms = text_at(result, "terms"), *assumes = text_at(result, "assumes");

    say(page, " (");
    say_claim(page, result, noun);
    if (*assumes) say(page, " if %s", assumes);

    if (text_at_is(result, "using", "pass"))
        say(page, "; %s pass%s over the stream", COUNT(passes), passes == 1 ? "" : "es");
    else if (flag_at(result, "stored"))
        say(page, "; all edges stored");
    else
        say(page, "; %s", text_at(result, "using"));
    say(page, "%s%s)\n", *terms ? ", " : "", terms);
}

void say_edges(struct page *page, const json_t *result)
{
    const json_t *edges = json_object_get(result, "edges");
    if (!json_is_array(edges)) return;

    const double count = number_at(result, "count");
    const size_t listed = json_array_size(edges);
    const size_t shown = count > (double)page->items + 1 ? MIN(page->items, listed) : listed;

    for (size_t i = 0; i < shown; i++) {
        say(page, "  ");
        say_edge(page, json_array_get(edges, i));
        say_line(page);
    }
    if ((double)shown < count)
        say_as(page, FAINT, "  ... %s more; `set items` or --json gives more\n",
               COUNT(count - (double)shown));
}

void say_answer(struct page *page, const struct query *query, const json_t *result)
{
    const char *sentence = text_at(result, "sentence");
    const size_t first_line = strcspn(sentence, "\n");
    const json_t *list = query->list.field ? json_object_get(result, query->list.field) : NULL;

    say_as(page, STRONG, "%.*s", (int)first_line, sentence);
    say_trust(page, result, query->noun);
    if (sentence[first_line]) {
        say_lines(page, PLAIN, sentence + first_line + 1);
        say_line(page);
    }

    if (list) {
        say_as(page, FAINT, "%s: ", query->list.title);
        say_labels(page, list, query->list.separator,
                   fmax(number_at(result, query->list.size_field), (double)json_array_size(list)));
        say_line(page);
    }
    if (query->lists_edges) say_edges(page, result);
    say_table(page, result);
    if (flag_at(result, "refinable")) say_as(page, FAINT, "`refine` makes it exact\n");
}
