/* Which column of a table of edges holds what. An option comes first, then a familiar name, and
 * last the usual places: the ends in the first two free columns, and the weight after them. */
#include <stdio.h>

#include "stream/formats/table/weighing/survey.h"

static bool is_taken(const struct layout *layout, int column)
{
    const int time = layout->column[TIME];
    if (time != NO_COLUMN && column >= time && column < time + layout->time_fields) return true;

    for (int role = 0; role < ROLES; role++)
        if (layout->column[role] == column) return true;
    return false;
}

static void take(struct survey *survey, int role, int column)
{
    survey->layout.column[role] = column;
    if (role == TIME) survey->layout.time_fields = time_fields_at(survey, column);
}

static weir_status no_such_column(const struct survey *survey, int role)
{
    struct reader *reader = survey->reader;
    const size_t index = survey->first ? survey->first - 1 : 0;
    struct row row = survey->names;
    if (!row.count) split_row(survey->sample.line[index], &survey->layout, &row);

    OWNED(text_free) struct text fields = { .env = reader->env };
    const size_t first = is_sign(&row);
    for (size_t i = first; i < row.count; i++)
        text_printf(&fields, "%s%.*s", i > first ? ", " : "", SHOWN(row.field[i]));

    reader->line = line_number(survey, index);
    return reader_fail(reader,
                       "no column is `%s`, which %s= asks for; this row has: %s; give one of "
                       "those, or a number from 1",
                       reader_option(reader, option_of_role(role)),
                       feed_options[option_of_role(role)].name, text_string(&fields));
}

static bool has_dictionaries(const struct survey *survey)
{
    struct column third;
    survey_column(survey, 2, &third);
    return third.filled && third.cell[0].at[0] == '{';
}

static int given_column(const struct survey *survey, int role)
{
    const struct reader *reader = survey->reader;
    uint64_t number;

    if (span_whole(span_of(reader_option(reader, option_of_role(role))), &number))
        return number && number <= MAX(survey->widest, survey->names.count) ? (int)number - 1
                                                                            : NO_COLUMN;
    if (role == WEIGHT && !survey->names.count && has_dictionaries(survey)) return 2;
    return named_column(reader, &survey->names, role);
}

static weir_status assign_given(struct survey *survey)
{
    const struct reader *reader = survey->reader;

    for (int role = 0; role < ROLES && survey->sample.count; role++) {
        const int option = option_of_role(role);
        if (!reader_has(reader, option) || reader_choice(reader, option) != NO_CHOICE) continue;

        const int column = given_column(survey, role);
        if (column == NO_COLUMN) return no_such_column(survey, role);
        survey->layout.column[role] = NO_COLUMN;
        if (is_taken(&survey->layout, column))
            return fail(reader->env, "column %d is named twice; give each option its own column",
                        column + 1);
        take(survey, role, column);
    }
    return WEIR_OK;
}

static int column_called(const struct row *names, const char *name)
{
    for (size_t i = 0; i < names->count; i++)
        if (span_rank(names->field[i], name) == 0) return (int)i;
    return NO_COLUMN;
}

static void assign_named(struct survey *survey)
{
    const struct reader *reader = survey->reader;
    const struct row *names = &survey->names;
    int *column = survey->layout.column;

    for (int role = 0; role < TIME; role++) {
        const int known = column_for_role(names, role);
        if (role == WEIGHT && !reader_wants_weights(reader)) continue;
        if (column[role] == NO_COLUMN && !is_taken(&survey->layout, known)) column[role] = known;
    }

    /* Beside `from` and `to`, a column called `source` tells where a row came from. */
    const int from = column_called(names, "from");
    if (from != NO_COLUMN && !is_taken(&survey->layout, from) && !reader_has(reader, FEED_SOURCE) &&
        column[TARGET] == column_called(names, "to"))
        column[SOURCE] = from;
}

static void assign_ends_by_place(struct survey *survey)
{
    int *column = survey->layout.column;
    const bool half_named = (column[SOURCE] == NO_COLUMN) != (column[TARGET] == NO_COLUMN);

    int free = index_columns(&survey->names);
    const int usual = free;
    for (int role = SOURCE; role <= TARGET; role++) {
        while (is_taken(&survey->layout, free)) free++;
        if (column[role] == NO_COLUMN) column[role] = free;
    }

    if (half_named && !ends_are_named(survey) && MAX(column[SOURCE], column[TARGET]) > usual + 1)
        reader_warn(survey->reader,
                    "only one end has a familiar name, and columns %d and %d were "
                    "taken for the ends; if the first two are, give source=%d target=%d",
                    column[SOURCE] + 1, column[TARGET] + 1, usual + 1, usual + 2);
}

/* Of the free columns with a time's name, the likeliest that holds times, or else the likeliest. */
static int named_time_column(const struct survey *survey)
{
    int best = NO_COLUMN, best_rank = INT32_MAX;

    for (int i = 0; i < (int)survey->names.count; i++) {
        int rank = span_rank(survey->names.field[i], TIME_NAMES);
        if (rank < 0 || is_taken(&survey->layout, i)) continue;

        struct column column;
        survey_column(survey, i, &column);
        if (column.filled && !is_numeric(column.cell[0]) && !is_date(column.cell[0])) rank += 100;
        if (rank >= best_rank) continue;
        best = i;
        best_rank = rank;
    }
    return best;
}

/* In the weight's usual place, a `time` of small numbers may be how long each edge takes. */
static bool may_be_duration(const struct survey *survey, int index)
{
    struct column column;
    survey_column(survey, index, &column);
    return column.numbers && !column.unix_times && !survey->by_weir &&
           span_rank(survey->names.field[index], "time") == 0 &&
           reader_choice(survey->reader, FEED_ORDER) != ORDER_TIME;
}

/* `usual` is where the weight would be by its place, or NO_COLUMN. */
static void assign_time(struct survey *survey, int usual)
{
    const struct reader *reader = survey->reader;
    const int named = named_time_column(survey);
    if (survey->layout.column[TIME] != NO_COLUMN) return;

    if (named != NO_COLUMN && named == usual && may_be_duration(survey, named)) {
        survey->layout.column[WEIGHT] = named;
        if (!reader_has(reader, FEED_TIME))
            reader_warn(reader,
                        "column `time` was taken for the weights; if it tells when each "
                        "edge came, give time=%d, and if not, weight=%d",
                        named + 1, named + 1);
        return;
    }

    struct column third;
    survey_column(survey, 2, &third);
    if (named != NO_COLUMN)
        take(survey, TIME, named);
    else if (survey->by_konect && survey->narrowest > 3 && !is_taken(&survey->layout, 3))
        take(survey, TIME, 3);
    else if (usual == 2 && !survey->names.count && third.dates)
        take(survey, TIME, 2);
}

/* `home_score` beside `away_score` belongs to one end, and not to the edge. */
static bool has_twin(const struct survey *survey, int column)
{
    const struct row *names = &survey->names;
    return names_are_a_pair(field_at(names, column), field_at(names, column + 1)) ||
           names_are_a_pair(field_at(names, column - 1), field_at(names, column));
}

static void assign_weight_by_place(struct survey *survey, int usual)
{
    const struct span name = field_at(&survey->names, usual);
    struct column column;
    if (usual == NO_COLUMN || is_taken(&survey->layout, usual)) return;
    survey_column(survey, usual, &column);

    /* Without a header it is a weight wherever a row has it, unless the ends were moved. */
    const bool moved =
        survey->layout.column[TIME] != NO_COLUMN && survey->layout.column[TIME] < usual;
    if (!survey->layout.width && !moved && !column.filled) survey->layout.column[WEIGHT] = usual;
    if ((survey->layout.width || moved) && !column.numbers) return;
    if (moved && !name.length && survey->widest > (size_t)usual + 1) return;
    if (names_an_identity(name)) return;

    survey->layout.column[WEIGHT] = usual;
    if (name.length && !is_numeric(name) && (!names_a_measure(name) || has_twin(survey, usual)))
        reader_warn(survey->reader,
                    "column `%.*s` was taken for the weights; if it is, give "
                    "weight=%d, and if not, weight=off",
                    SHOWN(name), usual + 1);
}

/* The second word of KONECT's first line says what its third column is. */
static void apply_konect(struct survey *survey)
{
    struct layout *layout = &survey->layout;
    const bool is_free = !is_taken(layout, 2);

    if (span_is(survey->konect_weights, "dynamic") && is_free && survey->narrowest > 2)
        layout->column[OPERATION] = 2;
    layout->multiples = span_is(survey->konect_weights, "unweighted positive") && is_free &&
                        !reader_has(survey->reader, FEED_WEIGHT);
}

static void hint_at_weights(const struct survey *survey)
{
    const struct layout *layout = &survey->layout;
    int best = NO_COLUMN;

    for (int i = (int)survey->names.count - 1; i >= 0; i--) {
        const struct span name = survey->names.field[i];
        const bool is_time = i == layout->column[TIME] && !reader_has(survey->reader, FEED_TIME);
        if ((is_taken(layout, i) && !is_time) || !name.length || names_an_identity(name)) continue;
        if (names_a_serial(name) || i < index_columns(&survey->names) || has_twin(survey, i))
            continue;

        struct column column;
        survey_column(survey, i, &column);
        const bool has_some = names_a_measure(name) && has_figures(&column);
        if (!(column.numbers || has_some) ||
            (is_time && (column.ascending || !may_be_duration(survey, i))))
            continue;
        if (best == NO_COLUMN || names_a_measure(name) ||
            !names_a_measure(survey->names.field[best]))
            best = i;
    }

    if (best != NO_COLUMN)
        reader_warn(survey->reader,
                    "every weight is 1; if column `%.*s` holds the weights, give weight=%d",
                    SHOWN(survey->names.field[best]), best + 1);
}

/* What an option would call the column. */
static struct span name_of_column(const struct survey *survey, int column, char buffer[NUMBER_SIZE])
{
    const struct span name = field_at(&survey->names, column);
    return name.length && !is_numeric(name) ? name : span_of(format_integer(column + 1, buffer));
}

static weir_status describe(const struct survey *survey)
{
    struct reader *reader = survey->reader;
    const struct layout *layout = &survey->layout;
    const int widest = (int)MAX(survey->widest, survey->names.count);

    for (int role = 0; role < TIME; role++) {
        const int column = layout->column[role];
        if (column == NO_COLUMN || column >= widest) continue;

        const struct span name = name_of_column(survey, column, NUMBER_BUFFER);
        if (role == WEIGHT && layout->multiples)
            reader_note(reader, "column 3 counts parallel edges");
        else
            reader_note(reader, "%s=%.*s", feed_options[option_of_role(role)].name, SHOWN(name));
        if (role == WEIGHT)
            snprintf(reader->weight_name, sizeof reader->weight_name, "%d", column + 1);
    }

    if (layout->column[WEIGHT] == NO_COLUMN && reader_wants_weights(reader))
        hint_at_weights(survey);
    if (layout->column[TIME] == NO_COLUMN || !reader_wants_times(reader)) return WEIR_OK;
    return reader_start_clock(reader, name_of_column(survey, layout->column[TIME], NUMBER_BUFFER));
}

/* Release 1 knew no names in comments, and took any numbers after unnamed ends for weights. */
static weir_status compare_with_release(const struct survey *survey, int usual)
{
    const struct reader *reader = survey->reader;
    const int *column = survey->layout.column;
    struct column next;
    survey_column(survey, MAX(usual, 0), &next);

    if (!survey->layout.width && !reader_has(reader, FEED_SOURCE) &&
        !reader_has(reader, FEED_TARGET) && survey->names.count &&
        (column[SOURCE] != 0 || column[TARGET] != 1))
        return reader_corrected(reader, "the ends that its comment names");

    const bool had_index = survey->names.count && !survey->names.field[0].length;
    if (!ends_are_named(survey) && index_columns(&survey->names) > had_index)
        return reader_corrected(reader, "its ends after its index");

    const bool lost_weights =
        usual != NO_COLUMN && next.numbers && column[WEIGHT] != usual && column[OPERATION] != usual;
    const bool found_in_comment = !survey->layout.width && !reader_has(reader, FEED_WEIGHT) &&
                                  column[WEIGHT] > 2 &&
                                  column[WEIGHT] == column_for_role(&survey->names, WEIGHT);
    return lost_weights || found_in_comment ? reader_corrected(reader, "other weights") : WEIR_OK;
}

weir_status assign_roles(struct survey *survey)
{
    const struct reader *reader = survey->reader;
    struct layout *layout = &survey->layout;
    const int *column = layout->column;
    TRY(assign_given(survey));
    if (survey->by_konect) apply_konect(survey);
    if (reader_has(reader, FEED_BIPARTITE))
        layout->bipartite = option_on(reader->options, FEED_BIPARTITE);

    /* Once a header or the user has named an end, a weight must be named too. */
    const bool given_ends = column[SOURCE] != NO_COLUMN || column[TARGET] != NO_COLUMN;
    assign_named(survey);
    const bool named_ends = column[SOURCE] != NO_COLUMN || column[TARGET] != NO_COLUMN;
    const bool by_place = !given_ends && !(named_ends && layout->width);
    assign_ends_by_place(survey);

    const bool needs_weight = column[WEIGHT] == NO_COLUMN && reader_wants_weights(reader);
    const int usual =
        by_place && needs_weight ? MAX(column[SOURCE], column[TARGET]) + 1 : NO_COLUMN;
    assign_time(survey, usual);
    assign_weight_by_place(survey, usual);
    layout->multiples &= column[WEIGHT] == 2;

    TRY(compare_with_release(survey, usual));
    return describe(survey);
}
