#include "render/table_text.h"

#include "base/times.h"
#include "render/columns.h"

static bool has_dates(const json_t *result, const char *column)
{
    size_t i;
    const json_t *name;

    json_array_foreach (json_object_get(result, "date_columns"), i, name)
        if (!strcmp(text_of(name), column)) return true;
    return false;
}

static void add_value(struct grid *grid, const json_t *value, bool is_date)
{
    const double number = json_number_value(value);

    if (json_is_number(value))
        grid_add(grid, PLAIN, "%s", is_date ? TIME_BRIEF(number, TIME_DATE) : COUNT(number));
    else if (json_is_boolean(value))
        grid_add(grid, PLAIN, json_is_true(value) ? "yes" : "no");
    else if (json_is_string(value))
        grid_add(grid, PLAIN, "%s", text_of(value));
    else
        grid_add(grid, FAINT, "-");
}

static bool has_text(const json_t *rows, size_t count, const char *column)
{
    for (size_t row = 0; row < count; row++)
        if (json_is_string(json_object_get(json_array_get(rows, row), column))) return true;
    return false;
}

static void say_rows(struct page *page, const json_t *result, size_t count)
{
    const json_t *rows = json_object_get(result, "rows");
    const json_t *columns = json_object_get(result, "columns"), *column;
    char alignment[MAX_COLUMNS + 1] = "";
    struct grid grid = { { .env = page->text.env }, .alignment = alignment };
    size_t i;

    json_array_foreach (columns, i, column) {
        const bool left =
            has_text(rows, count, text_of(column)) || has_dates(result, text_of(column));
        alignment[i] = left ? 'l' : 'r';
        grid_add(&grid, FAINT, "%s", text_of(column));
    }

    for (size_t row = 0; row < count; row++)
        json_array_foreach (columns, i, column)
            add_value(&grid, json_object_get(json_array_get(rows, row), text_of(column)),
                      has_dates(result, text_of(column)));
    say_grid(page, &grid);
}

void say_table_outcome(struct page *page, const json_t *result)
{
    const double count = number_at(result, "row_count");
    const char *file = text_at(result, "to"), *plot = text_at(result, "plot");

    say_lines(page, PLAIN, text_at(result, "chart"));
    if (*file)
        say(page, "wrote %s row%s to %s\n", COUNT(count), PLURAL(count),
            strcmp(file, "-") != 0 ? file : "standard output");
    if (*plot) say(page, "drew the plot in %s\n", plot);
}

void say_table(struct page *page, const json_t *result)
{
    const size_t count = json_object_get(result, "rows_shown")
                             ? (size_t)number_at(result, "rows_shown")
                             : json_array_size(json_object_get(result, "rows"));
    const double rest = number_at(result, "row_count") - (double)count;

    if (count) say_rows(page, result, count);
    if (count && rest > 0 && !json_object_get(result, "to"))
        say_as(page, FAINT,
               "  ... %s more row%s; rows=all shows them, and to=FILE.csv writes them\n",
               COUNT(rest), PLURAL(rest));
    say_table_outcome(page, result);
}
