/* Files that read as `U V WEIGHT` without a fault, but were probably meant otherwise. */
#include "stream/formats/table.h"

static bool is_arrow(const struct row *row)
{
    return row->count > 2 && !row->quote[1] && !is_sign(row) &&
           span_is(row->field[1], "-> <- <-> -- - => --> → pp");
}

static bool is_tuple(const struct row *row)
{
    const struct span first = row->field[0], last = field_at(row, (int)row->count - 1);
    return row->count > 1 && first.length && last.length && !row->quote[0] &&
           strchr("([", first.at[0]) && strchr(")]", last.at[last.length - 1]) &&
           !strchr(")]", first.at[first.length - 1]);
}

/* The last comment before the rows may name the columns. */
static void check_named_weight(struct reader *reader, const struct sample *sample, size_t columns)
{
    struct span rest = head_of(reader->in), line = { 0 }, word[8];
    for (uint64_t number = 1; number < sample->number[0]; number++) next_line(&rest, &line);
    if (!line.length || columns > COUNT_OF(word) ||
        split_words((struct span){ line.at + 1, line.length - 1 }, word, COUNT_OF(word)) != columns)
        return;
    for (size_t i = 3; i < columns; i++)
        if (span_is(word[i], "weight"))
            reader_warn(
                reader,
                "a comment calls column %zu the weight, but column 3 was used; give weight=%zu",
                i + 1, i + 1);
}

weir_status check_doubts(struct reader *reader, const struct sample *sample,
                         const struct layout *layout)
{
    size_t arrows = 0, tuples = 0, fewest = SIZE_MAX, most = 0;
    bool numbers = true;
    if (layout->exported || *reader_option(reader, FEED_TARGET) ||
        *reader_option(reader, FEED_FORMAT))
        return WEIR_OK;
    for (size_t i = 0; i < sample->count; i++) {
        struct row row;
        split_row(sample->line[i], layout, &row);
        arrows += is_arrow(&row);
        tuples += is_tuple(&row);
        numbers &= is_numeric(field_at(&row, (int)row.count - 1)) && !is_sign(&row);
        fewest = MIN(fewest, row.count);
        most = MAX(most, row.count);
    }
    if (arrows == sample->count || tuples == sample->count) {
        reader->line = sample->number[0];
        return reader_fail(reader, "%s, or give format=edgelist if that is meant as a label",
                           tuples ? "each row is in brackets; remove them"
                                  : "column 2 looks like an arrow; give source=1 target=3");
    }
    if (*reader_option(reader, FEED_WEIGHT)) return WEIR_OK;
    if (numbers && fewest == 2 && most > 3)
        reader_warn(reader,
                    "rows have from 2 to %zu columns; each was read as one edge and its weight, "
                    "and not as a list of neighbours",
                    most);
    if (fewest == most) check_named_weight(reader, sample, most);
    return WEIR_OK;
}
