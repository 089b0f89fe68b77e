/* The `timeline` command. */
#include "command/asking.h"
#include "query/timeline_table.h"
#include "render/table_text.h"

static const struct option timeline_options[] = { TIMELINE_OPTIONS, TABLE_OPTIONS, { 0 } };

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

static weir_status put_table(const struct timeline *timeline, const struct query *query,
                             struct table *table)
{
    OWNED(text_free) struct text columns = { .env = table->call->env };
    OWNED(text_free) struct text panels = { .env = table->call->env };

    TRY(timeline_columns(timeline, &columns));
    plan_panels(timeline, query, &panels);
    TRY(panels.status);

    TRY(table_replan(table, text_string(&columns),
                     (struct plot_plan){ PLOT_SERIES, "time", text_string(&panels) }));
    TRY(timeline_send_rows(timeline, &table->sink));
    return table_finish(table);
}

static weir_status run_timeline(struct call *call)
{
    OWNED(inner_call_free) struct inner_call inner = { 0 };
    OWNED(table_free) struct table table = { 0 };
    OWNED(timeline_free) struct timeline timeline = { 0 };

    TRY(inner_call_parse(call, &inner));
    TRY(timeline_read_options(call->session, &call->options, &timeline));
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

static const char *trust_in_words(const char *guarantee)
{
    if (!strcmp(guarantee, "whp")) return "right with high probability";
    if (!strcmp(guarantee, "bounded")) return "the truth is within low..high";
    if (!strcmp(guarantee, "empirical")) return "by measurement and not by proof";
    return guarantee;
}

static void show_timeline(struct page *page, const json_t *result)
{
    const double count = number_at(result, "count"), passes = number_at(result, "passes");

    say_as(page, STRONG, "%s at %s time%s", text_at(result, "query"), COUNT(count), PLURAL(count));
    say(page, " (%s; %s pass%s over the stream)\n", trust_in_words(text_at(result, "guarantee")),
        COUNT(passes), passes == 1 ? "" : "es");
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
