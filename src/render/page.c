#include "render/page.h"

enum { LINE_WIDTH = 80, MAX_GRID_COLUMNS = 32 };

static void add_styled(struct page *page, enum style style, const char *text)
{
    static const char *const codes[] = { [STRONG] = "1", [FAINT] = "2",    [GOOD] = "32",
                                         [BAD] = "1;31", [NOTABLE] = "33", [TYPED] = "36" };
    const bool styled = page->colour && style != PLAIN && *text;
    if (styled) text_printf(&page->text, "\033[%sm", codes[style]);
    text_add_printable(&page->text, text);
    if (styled) text_printf(&page->text, "\033[0m");
}

void say_line(struct page *page)
{
    text_add(&page->text, "\n", 1);
}

void say_as(struct page *page, enum style style, const char *format, ...)
{
    OWNED(text_free) struct text piece = { .env = page->text.env };
    const bool ends_line = *format && format[strlen(format) - 1] == '\n';
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&piece, format, arguments);
    va_end(arguments);
    if (ends_line && piece.chars.count) piece.chars.at[--piece.chars.count] = '\0';
    add_styled(page, style, text_string(&piece));
    if (ends_line) say_line(page);
}

void say_lines(struct page *page, enum style style, const char *text)
{
    while (*text) {
        const size_t length = strcspn(text, "\n\t");
        say_as(page, style, "%.*s", (int)length, text);
        text += length;
        if (*text) text_add(&page->text, text++, 1);
    }
}

/* In characters, which is right for all but the wide ones. */
static size_t width_of(const char *text, size_t length)
{
    size_t width = 0;
    for (size_t i = 0; i < length; i++) width += (text[i] & 0xc0) != 0x80;
    return width;
}

void say_wrapped(struct page *page, size_t indent, const char *text)
{
    for (size_t column = indent, length; *text; text += length + strspn(text + length, " \n")) {
        length = strcspn(text, " \n");
        if (column > indent && column + 1 + width_of(text, length) > LINE_WIDTH) {
            say_line(page);
            say(page, "%*s", (int)(column = indent), "");
        }
        say(page, "%s%.*s", column > indent ? " " : "", (int)length, text);
        column += (column > indent) + width_of(text, length);
    }
    say_line(page);
}

void say_labels(struct page *page, const json_t *labels, const char *separator, double total)
{
    const size_t shown = total > (double)page->items + 1 ? MIN(page->items, json_array_size(labels))
                                                         : json_array_size(labels);
    for (size_t i = 0; i < shown; i++)
        say(page, "%s%s", i ? separator : "", text_of(json_array_get(labels, i)));
    if ((double)shown < total)
        say_as(page, FAINT, "%s... %s more", separator, COUNT(total - (double)shown));
}

void say_edge(struct page *page, const json_t *edge)
{
    const double weight = json_number_value(json_array_get(edge, 2));
    say(page, "%s-%s", text_of(json_array_get(edge, 0)), text_of(json_array_get(edge, 1)));
    if (weight != 1) say(page, " (%s)", ROUNDED(weight));
}

void grid_add(struct grid *grid, enum style style, const char *format, ...)
{
    OWNED(text_free) struct text piece = { .env = grid->text.env };
    const size_t start = grid->text.chars.count;
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&piece, format, arguments);
    va_end(arguments);
    text_add_printable(&grid->text, text_string(&piece));
    text_add(&grid->text, "", 1);
    if (grid->text.status != WEIR_OK) return;
    const size_t width = width_of(grid->text.chars.at + start, grid->text.chars.count - start - 1);
    grid->text.status =
        VEC_PUSH(grid->text.env, &grid->cells, (struct grid_cell){ start, width, style });
}

void grid_titles(struct grid *grid, const char *titles)
{
    for (size_t length; *titles; titles += length + (titles[length] == '|')) {
        length = strcspn(titles, "|");
        grid_add(grid, FAINT, "%.*s", (int)length, titles);
    }
}

void say_grid(struct page *page, struct grid *grid)
{
    const size_t columns = strlen(grid->alignment);
    size_t widths[MAX_GRID_COLUMNS] = { 0 }, owed = 0;
    for (size_t i = 0; i < grid->cells.count; i++)
        widths[i % columns] = MAX(widths[i % columns], grid->cells.at[i].width);
    for (size_t i = 0; i < grid->cells.count; i++) {
        const struct grid_cell *cell = &grid->cells.at[i];
        const size_t column = i % columns, slack = widths[column] - cell->width;
        const bool right = grid->alignment[column] == 'r';
        /* Blanks wait for something to follow them, so that no line ends in any. */
        owed = (column ? owed : 0) + (widths[column] ? 2 : 0) + (right ? slack : 0);
        if (cell->width) say(page, "%*s", (int)owed, "");
        add_styled(page, cell->style, grid->text.chars.at + cell->start);
        owed = (cell->width ? 0 : owed) + (right ? 0 : slack);
        if (column == columns - 1) say_line(page);
    }
    mem_free(grid->text.chars.at);
    mem_free(grid->cells.at);
}

void say_graph_size(struct page *page, const json_t *result)
{
    const double vertices = number_at(result, "vertices"), edges = number_at(result, "edges");
    say(page, "%s vert%s, %s edge%s", COUNT(vertices), vertices == 1 ? "ex" : "ices", COUNT(edges),
        PLURAL(edges));
}

void say_summaries(struct page *page, const json_t *result)
{
    struct grid grid = { { .env = page->text.env }, .alignment = "lrrrl" };
    const json_t *rows = json_object_get(result, "summaries"), *row;
    const double all = number_at(result, "edges");
    size_t i;
    if (json_array_size(rows)) grid_titles(&grid, "summary|edges|of all|size|proved bound");
    json_array_foreach (rows, i, row) {
        const bool renamed = strcmp(text_at(row, "name"), text_at(row, "algorithm")) != 0,
                   stale = flag_at(row, "stale");
        const bool counted = !flag_at(row, "linear");
        const char *chosen = text_at(row, "chosen");
        grid_add(&grid, stale ? FAINT : STRONG, "%s%s%s%s%s", text_at(row, "name"),
                 renamed ? ": " : "", renamed ? text_at(row, "algorithm") : "", *chosen ? " " : "",
                 chosen);
        grid_add(&grid, PLAIN, "%s", counted ? COUNT(number_at(row, "edges")) : "-");
        grid_add(&grid, PLAIN, counted && !stale && all > 0 ? "%.1f%%" : "-",
                 100 * number_at(row, "edges") / fmax(all, 1));
        grid_add(&grid, PLAIN, "%s", BYTES(number_at(row, "bytes")));
        if (stale)
            grid_add(&grid, NOTABLE, "stale");
        else if (json_object_get(row, "edge_bound"))
            grid_add(&grid, PLAIN, "%s = %s", text_at(row, "bound"),
                     COUNT(number_at(row, "edge_bound")));
        else
            grid_add(&grid, PLAIN, "%s", text_at(row, "bound"));
    }
    say_grid(page, &grid);
    json_array_foreach (rows, i, row)
        if (*text_at(row, "note") && all > 0) say_wrapped(page, 0, text_at(row, "note"));
}
