#include "command/table.h"

#include "command/output.h"

const struct option table_options[] = { TABLE_OPTIONS, { 0 } };

/* NULL if the option was not given. */
static const struct option_value *given(const struct call *call, const char *name)
{
    const int index = options_find(call->options.known, name);
    return index >= 0 && call->options.value[index].given ? &call->options.value[index] : NULL;
}

/* NULL if the option was not given. */
static const char *given_path(const struct call *call, const char *name)
{
    return given(call, name) ? call_option(call, options_find(call->options.known, name)) : NULL;
}

static json_t *cell_value(const struct vertices *names, struct table_cell cell)
{
    switch (cell.kind) {
    case VALUE_VERTEX: return json_string(LABEL(names, cell.vertex));
    case VALUE_TEXT: return text_value(cell.text);
    case VALUE_FLAG: return json_boolean(cell.number != 0);
    case VALUE_NUMBER:
    case VALUE_DATE: return number_value(cell.number);
    default: return json_null();
    }
}

/* Jansson allocates on its own account, so the rows are held against the cap by an estimate. */
static weir_status check_room(const struct table *table)
{
    const double BYTES_PER_ROW = 250, BYTES_PER_CELL = 130;
    struct env *env = table->call->env;
    const double row = BYTES_PER_ROW + BYTES_PER_CELL * (double)table->columns.count;

    if (mem_would_fit(env, (double)table->count * row)) return WEIR_OK;
    return fail(
        env,
        "more than %s rows would pass the memory cap of %s; write them with to=FILE.csv, or "
        "hold the first with rows=N",
        COUNT(table->count), BYTES(env->max_memory));
}

static weir_status hold(struct table *table, const struct vertices *names,
                        const struct table_cell *cells)
{
    TRY(check_room(table));

    json_t *row = json_object();
    for (size_t i = 0; i < table->columns.count; i++)
        put(row, table->columns.name[i], cell_value(names, cells[i]));

    const bool whole = json_object_size(row) == table->columns.count;
    return !json_array_append_new(table->held, row) && whole ? WEIR_OK : WEIR_NO_MEMORY;
}

static weir_status take(struct row_sink *sink, const struct vertices *names,
                        const struct table_cell *cells, size_t count)
{
    struct table *table = (struct table *)sink;
    assert(count == table->columns.count);
    TRY(check_interrupt(table->call->env));

    for (size_t i = 0; i < count; i++)
        table->date_columns |= (uint32_t)(cells[i].kind == VALUE_DATE) << i;
    if (table->held && table->count < table->most_held) TRY(hold(table, names, cells));
    if (table->file_path) TRY(table_file_add(&table->file, names, cells));
    if (table->plot.env) TRY(plot_add(&table->plot, cells));

    table->count++;
    return WEIR_OK;
}

weir_status table_replan(struct table *table, const char *columns, struct plot_plan plot)
{
    const struct call *call = table->call;
    const bool charted = table->held && !call->bench->settings.json;

    assert(!table->count);
    TRY(columns_read(call->env, columns, &table->columns));

    table->plot = (struct plot){ 0 };
    if (plot.kind == PLOT_SERIES || (plot.kind != PLOT_NONE && (table->plot_path || charted)))
        plot_begin(call->env, &table->plot, plot, &table->columns);
    return WEIR_OK;
}

static weir_status name_columns(struct row_sink *sink, const char *columns)
{
    struct table *table = (struct table *)sink;

    if (table->plot_path)
        return fail(table->call->env, "these rows have no plot; write them with to=FILE.csv");
    return table_replan(table, columns, (struct plot_plan){ PLOT_NONE });
}

static weir_status plan_holding(struct table *table, bool rows_unasked)
{
    const struct call *call = table->call;
    const struct option_value *rows = given(call, "rows");

    if (rows)
        table->most_held = rows->choice == NO_CHOICE ? (uint64_t)rows->number : UINT64_MAX;
    else if (rows_unasked && !given(call, "to"))
        table->most_held = call->whole_lists ? UINT64_MAX : call->bench->settings.items + 1;
    else
        return WEIR_OK;

    table->cut_for_text = !rows && !call->bench->settings.json;
    return allocated(table->held = json_array());
}

/* A file that the command itself reads, such as that of pairs=, is no place for its rows. */
static weir_status check_not_an_input(const struct call *call, const char *path)
{
    struct stat output, input;
    if (stat(path, &output) || !S_ISREG(output.st_mode)) return WEIR_OK;

    for (const struct word *word = call->words; word < call->words + call->word_count; word++) {
        char buffer[PATH_MAX];
        if (!word->key || options_find(table_options, word->key) >= 0) continue;

        if (!stat(resolve_path(call->bench, word->text, true, buffer), &input) &&
            is_same_file(&input, &output))
            return fail(call->env,
                        "%s is also the file of %s=, and will not be replaced; choose "
                        "another name",
                        path, word->key);
    }
    return WEIR_OK;
}

static weir_status open_file(struct table *table, const char *name)
{
    struct call *call = table->call;
    const char *path = resolve_path(call->bench, name, false, table->file_buffer);

    if (is_standard_output(path) && call->bench->settings.json)
        return fail(
            call->env,
            "to=%s would mix CSV with the lines of --json; name a file, or ask for rows=all", name);
    if (is_standard_output(path)) claim_standard_output(call->bench);
    TRY(check_not_an_input(call, path));

    table->file_path = path;
    return table_file_begin(call->env, &table->file, path, &table->columns);
}

weir_status table_begin(struct table *table, struct call *call, struct table_plan plan)
{
    const char *to = given_path(call, "to");
    const char *plot = given_path(call, "plot");

    table->sink = (struct row_sink){ name_columns, take };
    table->call = call;
    if (!plan.columns) return WEIR_OK;
    TRY(plan_holding(table, plan.rows_unasked));

    if (plot) {
        table->plot_path = resolve_path(call->bench, plot, false, table->plot_buffer);
        TRY(plot_check_file(call->env, table->plot_path));
        TRY(check_replaceable(call->env, table->plot_path, FILE_RESULT));
    }
    TRY(table_replan(table, plan.columns, plan.plot));

    return to ? open_file(table, to) : WEIR_OK;
}

struct row_sink *table_sink(struct table *table)
{
    return table->held || table->file_path || table->plot_path ? &table->sink : NULL;
}

/* The command as it was typed, without the options that only say where the rows go. */
static void spell_title(const struct table *table, struct text *title)
{
    const struct call *call = table->call;
    const struct plot_plan *plan = &table->plot.plan;

    text_printf(title, "%s", call->command->name);

    for (const struct word *word = call->words; word < call->words + call->word_count; word++) {
        if (word->key && options_find(table_options, word->key) >= 0) continue;
        text_printf(title, " %s%s%s", word->key ? word->key : "", word->key ? "=" : "", word->text);
    }
    if (plan->kind == PLOT_SERIES) return;

    if (strcmp(text_string(title), plan->counted) != 0) text_printf(title, ": %s", plan->counted);
    text_printf(title, " by %s", plan->x);
}

static weir_status write_files(struct table *table)
{
    struct env *env = table->call->env;
    OWNED(text_free) struct text title = { .env = env };
    OWNED(text_free) struct text picture = { .env = env };

    /* Drawing is the likeliest to fail, so it goes before any file is replaced. */
    if (table->plot_path) {
        spell_title(table, &title);
        TRY(plot_draw(&table->plot, table->plot_path, text_string(&title), &picture));
    }

    if (table->file_path) TRY(table_file_commit(&table->file));
    if (!table->plot_path) return WEIR_OK;
    return replace_file(env, table->plot_path, picture.chars.at, picture.chars.count);
}

static json_t *column_names(const struct table *table, uint32_t chosen)
{
    json_t *names = json_array();

    for (size_t i = 0; i < table->columns.count; i++)
        if (chosen >> i & 1) json_array_append_new(names, text_value(table->columns.name[i]));
    return names;
}

static weir_status put_chart(const struct table *table)
{
    const struct call *call = table->call;
    OWNED(text_free) struct text chart = { .env = call->env };

    /* Bars add nothing to a few rows that are all in sight. */
    const bool in_sight = table->held && table->count <= call->bench->settings.items + 1;
    if (call->bench->settings.json || !table->plot.env) return WEIR_OK;
    if (table->plot.plan.kind == PLOT_TALLY && in_sight && !table->plot_path) return WEIR_OK;

    plot_chart(&table->plot, &chart);
    if (chart.chars.count) PUT_TEXT(call->result, "chart", text_string(&chart));
    return chart.status;
}

weir_status table_finish(struct table *table)
{
    json_t *result = table->call->result;
    const size_t items = table->call->bench->settings.items;
    if (!table_sink(table)) return WEIR_OK;

    if (!table->columns.count && !table->file_path) return WEIR_OK;
    if (!table->columns.count)
        return fail(table->call->env, "this answer has no rows; leave to= out");

    if (table->plot.env) plot_end(&table->plot);
    TRY(put_chart(table));
    TRY(write_files(table));

    put(result, "columns", column_names(table, UINT32_MAX));
    if (table->date_columns) put(result, "date_columns", column_names(table, table->date_columns));
    PUT_NUMBER(result, "row_count", table->count);
    if (table->held) put(result, "rows", json_incref(table->held));
    if (table->file_path) PUT_TEXT(result, "to", table->file_path);
    if (table->plot_path) PUT_TEXT(result, "plot", table->plot_path);

    /* The bars of counts are the rows themselves, in a better form. */
    if (table->cut_for_text && table->plot.plan.kind == PLOT_COUNTS)
        PUT_NUMBER(result, "rows_shown", 0);
    else if (table->cut_for_text && table->count > items + 1)
        PUT_NUMBER(result, "rows_shown", items);
    return WEIR_OK;
}

void table_free(struct table *table)
{
    json_decref(table->held);
    table_file_end(&table->file);
    plot_free(&table->plot);
}
