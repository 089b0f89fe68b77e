/* Which columns could be the ends, and whether anything but their place says so. */
#include "stream/formats/table/weighing/survey.h"

bool ends_are_named(const struct survey *survey)
{
    return reader_has(survey->reader, FEED_SOURCE) || reader_has(survey->reader, FEED_TARGET) ||
           (column_for_role(&survey->names, SOURCE) != NO_COLUMN &&
            column_for_role(&survey->names, TARGET) != NO_COLUMN);
}

/* Whether the ordinary reading has some other use for this column than as an end. */
static bool is_spoken_for(const struct survey *survey, int column)
{
    const struct reader *reader = survey->reader;
    const struct row *names = &survey->names;

    for (int role = WEIGHT; role < ROLES; role++) {
        uint64_t number;
        const bool by_name = role != TIME || *given_name(reader, role);
        if (by_name && named_column(reader, names, role) == column) return true;
        if (span_whole(span_of(reader_option(reader, option_of_role(role))), &number) &&
            number == (uint64_t)column + 1)
            return true;
    }

    const int time = survey->layout.column[TIME];
    const bool is_time =
        time != NO_COLUMN && column >= time && column < time + survey->layout.time_fields;
    return is_time || column < index_columns(names);
}

bool ends_by_place(const struct survey *survey, int ends[2])
{
    for (int end = 0, column = 0; end < 2; column++)
        if (!is_spoken_for(survey, column)) ends[end++] = column;
    return survey->layout.column[SOURCE] == NO_COLUMN && !ends_are_named(survey);
}

bool ends_come_first(const struct survey *survey)
{
    int ends[2];
    return ends_by_place(survey, ends) && ends[1] == 1;
}

bool could_be_ends(const struct survey *survey, const struct column *a, const struct column *b)
{
    if (a->filled < survey->rows || b->filled < survey->rows) return false;
    if (a->dates || b->dates || a->unix_times != b->unix_times) return false;
    return (a->whole_numbers && b->whole_numbers) || (!a->numbers && !b->numbers);
}
