#include "summary/sampler/l0_exhibit.h"

#include "summary/exhibit/sums.h"

static struct cell_sums read_cell(const struct l0_contents *contents, size_t column, size_t level)
{
    static const struct l0_cell EMPTY;
    const struct l0_table *table = contents->table;
    const size_t place = level * table->columns + column;
    struct l0_cell cell = { 0 };
    if (place < table->cells.count) cell = table->cells.at[place];

    EACH (item, contents->items) {
        if (l0_level(item->fingerprint, column) != level) continue;
        for (int part = 0; part < SUMS; part++) cell.sum[part] += item->value.sum[part];
    }

    struct cell_sums sums = { .is_zero = !memcmp(&cell, &EMPTY, sizeof cell),
                              .count = (int64_t)cell.sum[COUNTED],
                              .first = (int64_t)cell.sum[SMALLER_KEY],
                              .second = (int64_t)cell.sum[LARGER_KEY] };
    sums.decoded = l0_decode(contents->owner, contents->keys, &cell, &sums.edge);
    return sums;
}

static size_t levels_in(const struct l0_contents *contents, size_t column)
{
    return contents->items->count ? l0_items_column(contents->items, column, NULL).levels
                                  : l0_table_column(contents->table, column, NULL).levels;
}

/* The level that the update has changed in this column, or L0_LEVELS without one. */
static size_t changed_level(const struct l0_contents *contents, const struct edge *update,
                            size_t column)
{
    if (!update) return L0_LEVELS;
    return l0_level(l0_item_of(contents->owner, contents->keys, *update, 1).fingerprint, column);
}

static bool is_worth_a_row(const struct l0_contents *contents, size_t first, size_t columns,
                           const struct edge *update, size_t level)
{
    for (size_t column = first; column < first + columns; column++)
        if (changed_level(contents, update, column) == level ||
            !read_cell(contents, column, level).is_zero)
            return true;
    return level == 0;
}

static void add_grid(const struct l0_contents *contents, size_t first, size_t columns,
                     const struct edge *update, struct exhibit *exhibit)
{
    size_t levels = 1;

    FIGURE(exhibit, FIGURE_TABLE, "The sampler's cells");
    note_cell_sums(exhibit);
    FIGURE_ROW(exhibit, TONE_PLAIN, "%s", "");
    for (size_t column = first; column < first + columns; column++) {
        FIGURE_CELL(exhibit, TONE_PLAIN, "column %zu", column + 1);
        levels = MAX(levels, levels_in(contents, column));
        if (update) levels = MAX(levels, changed_level(contents, update, column) + 1);
    }

    for (size_t level = 0; level < levels; level++) {
        if (!is_worth_a_row(contents, first, columns, update, level)) continue;

        FIGURE_ROW(exhibit, TONE_PLAIN, "level %zu", level);
        for (size_t column = first; column < first + columns; column++) {
            const struct cell_sums sums = read_cell(contents, column, level);
            const bool changed = changed_level(contents, update, column) == level;
            add_cell_sums(contents->owner, &sums, changed, exhibit);
        }
    }
}

/* The column after the last that a draw reads. It reads none if there is no edge. */
static size_t end_of_draw(const struct l0_contents *contents, size_t first, size_t end)
{
    for (size_t column = first; column < end; column++) {
        const size_t levels = levels_in(contents, column);
        if (!levels) return column;
        if (read_cell(contents, column, levels - 1).decoded) return column + 1;
    }
    return end;
}

void l0_exhibit(const struct l0_contents *contents, size_t first, size_t end,
                const struct focus *focus, struct exhibit *exhibit)
{
    const size_t wanted = MIN(focus->columns, contents->table->columns - first);
    end = end_of_draw(contents, first, end);

    add_grid(contents, first, MAX(wanted, end - first), focus->update, exhibit);
    if (end == first) return;

    begin_decodings("A draw decodes the deepest cell of a column", exhibit);
    for (size_t column = first; column < end; column++) {
        const size_t deepest = levels_in(contents, column) - 1;
        const struct cell_sums sums = read_cell(contents, column, deepest);

        FIGURE_ROW(exhibit, TONE_PLAIN, "column %zu, level %zu", column + 1, deepest);
        add_decoding(contents->owner, &sums, exhibit);
    }
}

weir_status l0_show(const struct l0_contents *contents, size_t first, size_t end)
{
    const struct summary *owner = contents->owner;
    const struct screen *screen = screen_of(owner->observer);
    OWNED(exhibit_free) struct exhibit exhibit = { .texts.env = owner->env };
    if (!screen) return WEIR_OK;

    l0_exhibit(contents, first, end, &screen->focus, &exhibit);
    TRY(exhibit.texts.status);

    const size_t levels = levels_in(contents, end - 1);
    const struct cell_sums last = read_cell(contents, end - 1, levels ? levels - 1 : 0);
    SHOW(owner->observer, .edges = &last.edge, .edge_count = last.decoded, .edges_are = "the draw",
         .exhibit = &exhibit);
    return WEIR_OK;
}
