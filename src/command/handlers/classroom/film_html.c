/* Putting a film and the parts of its player together. */
#include "command/handlers/classroom/film.h"

/* Adds what comes before the mark, and gives what comes after it. */
static const char *add_up_to(struct text *html, const char *source, const char *mark)
{
    const char *at = strstr(source, mark);
    assert(at);

    text_add(html, source, (size_t)(at - source));
    return at + strlen(mark);
}

weir_status film_html(const struct film *film, bool whole_page, struct text *html)
{
    static const char *const SCRIPTS[] = { "picture/elements.js", "picture/scenes.js",
                                           "picture/layout.js",   "picture/graph.js",
                                           "picture/figures.js",  "picture/charts.js",
                                           "picture/player.js" };
    const char *page_end =
        whole_page ? add_up_to(html, embedded_text("picture/page.html"), "<!--PLAYER-->") : "";

    const char *rest = add_up_to(html, embedded_text("picture/player.html"), "/*STYLE*/");
    text_printf(html, "%s", embedded_text("picture/player.css"));

    rest = add_up_to(html, rest, "\"DATA\"");
    text_add_json(html, film->data, true);

    rest = add_up_to(html, rest, "/*SCRIPTS*/");
    for (size_t i = 0; i < COUNT_OF(SCRIPTS); i++)
        text_printf(html, "%s", embedded_text(SCRIPTS[i]));

    text_printf(html, "%s%s", rest, page_end);
    return html->status;
}
