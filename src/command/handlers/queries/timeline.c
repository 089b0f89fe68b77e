/* The `timeline` command. */
#include "query/timeline.h"

#include "command/asking.h"
#include "render/answer_text.h"
#include "render/table_text.h"

enum { EVERY, LIMIT };

static const struct option timeline_options[] = {
    [EVERY] = { "every", OPTION_TEXT, NULL,
                "the time from one row to the next, such as 1d; without times, a number of "
                "updates" },
    [LIMIT] = { "limit", OPTION_WHOLE, "1000000", "the most rows to make", NULL, 1, 1e12 },
    TABLE_OPTIONS,
    { 0 }
};

static bool is_column(const struct series *series)
{
    return series->kind <= VALUE_DATE;
}

/* A panel for the main value and its bounds, one for each of up to two other fields that `record`
 * would check, and two for the size of the graph. */
static void plan_panels(const struct timeline *timeline, const struct query *query,
                        struct text *panels)
{
    enum { FIRST_FIELD = 3, MOST_OTHERS = 2 };
    const int checked = word_index(query->fields, "|", 1);
    const bool has_value = query->value && timeline_find(timeline, query->value) >= FIRST_FIELD;
    unsigned others = 0;

    if (has_value)
        text_printf(panels, "%s%s|", query->value,
                    timeline_find(timeline, "low") >= 0 ? " low high" : "");

    for (size_t i = FIRST_FIELD; i < timeline->series_count && others < MOST_OTHERS; i++) {
        const char *name = timeline->series[i].name;
        const int place = word_index(query->fields, name, strlen(name));

        if (has_value && (!strcmp(name, query->value) || is_one_of("low high", name))) continue;
        if (checked > 0 && (place < 0 || place > checked)) continue;
        text_printf(panels, "%s|", name);
        others++;
    }
    text_printf(panels, "vertices|edges");
}

static weir_status send_rows(const struct timeline *timeline, struct row_sink *sink)
{
    for (size_t row = 0; row < timeline->rows; row++) {
        struct table_cell cells[MAX_SERIES];
        size_t count = 0;

        for (size_t i = 0; i < timeline->series_count; i++) {
            const struct series *series = &timeline->series[i];
            const double value = series->values.at[row];

            if (is_column(series))
                cells[count++] = isnan(value)
                                     ? EMPTY_CELL
                                     : (struct table_cell){ series->kind, .number = value };
        }
        TRY(sink->take(sink, NULL, cells, count));
    }
    return WEIR_OK;
}

static weir_status put_table(const struct timeline *timeline, const struct query *query,
                             struct table *table)
{
    OWNED(text_free) struct text columns = { .env = table->call->env };
    OWNED(text_free) struct text panels = { .env = table->call->env };

    for (size_t i = 0; i < timeline->series_count; i++)
        if (is_column(&timeline->series[i])) text_item(&columns, " ", timeline->series[i].name);
    plan_panels(timeline, query, &panels);
    TRY(columns.status);
    TRY(panels.status);

    TRY(table_replan(table, text_string(&columns),
                     (struct plot_plan){ PLOT_SERIES, "time", text_string(&panels) }));
    TRY(send_rows(timeline, &table->sink));
    return table_finish(table);
}

static weir_status run_timeline(struct call *call)
{
    const enum time_kind kind = session_time_kind(call->session);
    OWNED(inner_call_free) struct inner_call inner = { 0 };
    OWNED(table_free) struct table table = { 0 };
    OWNED(timeline_free) struct timeline timeline = { 0 };

    TRY(inner_call_parse(call, &inner));
    if (!call_option(call, EVERY))
        return fail(call->env, "timeline needs the time between its rows, as in every=%s",
                    kind == TIME_DATE ? "1d" : "100");
    TRY(duration_parse(call->env, call_option(call, EVERY), kind, &timeline.every));
    timeline.most_rows = (uint64_t)call->options.value[LIMIT].number;
    TRY(table_begin(&table, call, (struct table_plan){ "", true }));

    const struct request request = request_of(&inner.call);
    TRY(timeline_make(call->session, &request, &timeline));
    TRY(put_table(&timeline, request.query, &table));

    PUT_TEXT(call->result, "query", request.query->name);
    PUT_NUMBER(call->result, "count", timeline.rows);
    PUT_NUMBER(call->result, "every", timeline.every);
    PUT_TEXT(call->result, "using", timeline.using);
    PUT_TEXT(call->result, "guarantee", guarantee_name(timeline.guarantee));
    PUT_NUMBER(call->result, "passes", timeline.passes);
    return WEIR_OK;
}

static void show_timeline(struct page *page, const json_t *result)
{
    const double count = number_at(result, "count"), passes = number_at(result, "passes");
    const char *trust =
        text_at_is(result, "guarantee", "whp")         ? "right with high probability"
        : text_at_is(result, "guarantee", "bounded")   ? "the truth is within low..high"
        : text_at_is(result, "guarantee", "empirical") ? "by measurement and not by proof"
                                                       : text_at(result, "guarantee");

    say_as(page, STRONG, "%s at %s time%s", text_at(result, "query"), COUNT(count), PLURAL(count));
    say(page, " (%s; %s pass%s over the stream)\n", trust, COUNT(passes), passes == 1 ? "" : "es");
    say_table(page, result);
}

const struct command timeline_commands[] = {
    { .name = "timeline",
      .usage = "QUERY... every=D",
      .group = GROUP_QUERIES,
      .flags = OWN_OPTIONS | REPEATS,
      .required = 1,
      .arguments = { ARG_QUERY },
      .options = timeline_options,
      .help =
          "Ask a query at each multiple of a length of time. A row is what `seek time=` and the "
          "query would give. It has `time`, `vertices`, `edges` and the query's single-valued "
          "fields. The query may have last=. The position stays where it is.",
      .example = "gen gnm n=200 m=400; timeline components every=50 last=150",
      .fields = "count | query every using guarantee passes " TABLE_FIELDS,
      .run = run_timeline,
      .show = show_timeline },
    { 0 }
};
