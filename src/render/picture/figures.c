#include "render/picture/figures.h"

static const char *const KINDS[] = {
    [FIGURE_TABLE] = "table", [FIGURE_LISTS] = "lists", [FIGURE_TREES] = "trees"
};
static const char *const TONES[] = { [TONE_FAINT] = "faint",
                                     [TONE_FOUND] = "found",
                                     [TONE_LIT] = "lit",
                                     [TONE_CANCELLED] = "cancelled" };

/* Where the next piece goes. All are borrowed from `figures`. */
struct assembly {
    json_t *figures, *figure, *cells, *cell;
    struct text note;
    enum figure_kind kind;
};

/* Gives NULL if the item could not be made or added. */
static json_t *appended(json_t *list, json_t *item, enum tone tone)
{
    if (tone) PUT_TEXT(item, "tone", TONES[tone]);
    return json_array_append_new(list, item) ? NULL : item;
}

static bool add_row(struct assembly *to, const struct piece *piece, const char *head)
{
    if (to->kind == FIGURE_TABLE && !json_object_get(to->figure, "heads")) {
        put(to->figure, "heads", json_array());
        to->cells = json_object_get(to->figure, "heads");
        return to->cells;
    }

    json_t *row = appended(json_object_get(to->figure, "rows"),
                           json_pack("{sos[]}", "head", text_value(head), "cells"), piece->tone);
    if (to->kind == FIGURE_TREES) PUT_NUMBER(row, "depth", piece->depth);
    to->cells = json_object_get(row, "cells");
    return to->cells;
}

static bool add_piece(struct assembly *to, const struct piece *piece, const char *text)
{
    switch (piece->kind) {
    case PIECE_TITLE:
        to->kind = piece->figure;
        text_clear(&to->note);
        to->figure = appended(to->figures,
                              json_pack("{sssosss[]}", "kind", KINDS[to->kind], "title",
                                        text_value(text), "note", "", "rows"),
                              TONE_PLAIN);
        return to->figure;
    case PIECE_NOTE:
        text_item(&to->note, " ", text);
        PUT_TEXT(to->figure, "note", text_string(&to->note));
        return to->note.status == WEIR_OK;
    case PIECE_ROW: return add_row(to, piece, text);
    case PIECE_CELL:
        to->cell = appended(to->cells, json_pack("{so}", "text", text_value(text)), piece->tone);
        return to->cell;
    default: return !json_object_set_new(to->cell, "under", text_value(text));
    }
}

json_t *figures_value(const struct exhibit *exhibit)
{
    struct assembly to = { json_array(), .note.env = exhibit->texts.env };
    bool whole = true;

    EACH (piece, &exhibit->pieces)
        whole = whole && add_piece(&to, piece, piece_text(exhibit, piece));
    text_free(&to.note);

    if (whole) return to.figures;
    json_decref(to.figures);
    return NULL;
}

static enum style style_of(const json_t *item)
{
    if (text_at_is(item, "tone", "found")) return GOOD;
    if (text_at_is(item, "tone", "lit")) return STRONG;
    if (text_at_is(item, "tone", "cancelled")) return NOTABLE;
    return text_at_is(item, "tone", "faint") ? FAINT : PLAIN;
}

/* A line of the grid for the cells' texts, and one for what is under them if anything is. */
static void add_to_grid(struct grid *grid, const char *head, const json_t *cells, size_t columns,
                        bool are_heads)
{
    bool has_under = false;

    grid_add(grid, FAINT, "%s", head);
    for (size_t i = 0; i < columns; i++) {
        const json_t *cell = json_array_get(cells, i);
        const bool cancelled = text_at_is(cell, "tone", "cancelled");

        grid_add(grid, are_heads ? FAINT : style_of(cell), cancelled ? "(%s)" : "%s",
                 text_at(cell, "text"));
        has_under |= *text_at(cell, "under") != '\0';
    }
    if (!has_under) return;

    grid_add(grid, FAINT, "%s", "");
    for (size_t i = 0; i < columns; i++) {
        const json_t *cell = json_array_get(cells, i);
        grid_add(grid, are_heads ? FAINT : style_of(cell), "%s", text_at(cell, "under"));
    }
}

static void say_table_figure(struct page *page, const json_t *figure)
{
    enum { MOST_COLUMNS = 31 };
    const json_t *heads = json_object_get(figure, "heads");
    const size_t columns = MIN(json_array_size(heads), MOST_COLUMNS);
    char alignment[MOST_COLUMNS + 2] = "l";
    memset(alignment + 1, 'r', columns);

    struct grid grid = { .text.env = page->text.env, .alignment = alignment };
    const json_t *row;
    size_t i;

    add_to_grid(&grid, "", heads, columns, true);
    json_array_foreach (json_object_get(figure, "rows"), i, row)
        add_to_grid(&grid, text_at(row, "head"), json_object_get(row, "cells"), columns, false);
    say_grid(page, &grid);
}

static void say_row(struct page *page, const json_t *row, bool in_tree)
{
    OWNED(text_free) struct text line = { .env = page->text.env };
    const char *head = text_at(row, "head");
    const int indent = 2 + 2 * (int)number_at(row, "depth");
    const json_t *cell;
    size_t i;

    if (in_tree) {
        say_as(page, style_of(row), "%*s%s", indent, "", head);
        json_array_foreach (json_object_get(row, "cells"), i, cell)
            say_as(page, FAINT, "  (%s)", text_at(cell, "text"));
        say_line(page);
        return;
    }

    if (*head) text_printf(&line, "%s: ", head);
    json_array_foreach (json_object_get(row, "cells"), i, cell) {
        text_printf(&line, "%s%s", i ? ", " : "", text_at(cell, "text"));
        if (*text_at(cell, "under")) text_printf(&line, " (%s)", text_at(cell, "under"));
    }
    say(page, "  ");
    say_wrapped(page, 2, text_string(&line));
}

void say_figures(struct page *page, const json_t *figures)
{
    const json_t *figure, *row;
    size_t i, j;

    json_array_foreach (figures, i, figure) {
        if (i) say_line(page);
        say_as(page, STRONG, "%s\n", text_at(figure, "title"));

        if (text_at_is(figure, "kind", "table"))
            say_table_figure(page, figure);
        else
            json_array_foreach (json_object_get(figure, "rows"), j, row)
                say_row(page, row, text_at_is(figure, "kind", "trees"));

        if (*text_at(figure, "note")) say_wrapped(page, 0, text_at(figure, "note"));
    }
}
