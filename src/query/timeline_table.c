#include "query/timeline_table.h"

weir_status timeline_read_options(const struct session *session, const struct options *options,
                                  struct timeline *timeline)
{
    const enum time_kind kind = session_time_kind(session);
    const struct option_value *every = &options->value[options_find(options->known, "every")];
    const struct option_value *limit = &options->value[options_find(options->known, "limit")];

    if (!every->text[0])
        return fail(session->env, "timeline needs the time between its rows, as in every=%s",
                    kind == TIME_DATE ? "1d" : "100");

    timeline->most_rows = (uint64_t)limit->number;
    return session_duration(session, every->text, &timeline->every);
}

static bool is_column(const struct series *series)
{
    return series->kind <= VALUE_DATE;
}

weir_status timeline_columns(const struct timeline *timeline, struct text *columns)
{
    for (size_t i = 0; i < timeline->series_count; i++)
        if (is_column(&timeline->series[i])) text_item(columns, " ", timeline->series[i].name);
    return columns->status;
}

static struct table_cell cell_at(const struct series *series, size_t row)
{
    const double value = series->values.at[row];
    return isnan(value) ? EMPTY_CELL : (struct table_cell){ series->kind, .number = value };
}

weir_status timeline_send_rows(const struct timeline *timeline, struct row_sink *sink)
{
    for (size_t row = 0; row < timeline->rows; row++) {
        struct table_cell cells[MAX_SERIES];
        size_t count = 0;

        for (size_t i = 0; i < timeline->series_count; i++)
            if (is_column(&timeline->series[i]))
                cells[count++] = cell_at(&timeline->series[i], row);
        TRY(sink->take(sink, NULL, cells, count));
    }
    return WEIR_OK;
}
