/* The `answers` of an algorithm in Lua: its fields and rows, and the queries that it adds. */
#include "command/asking.h"
#include "script/binding.h"

static void set_field(struct answer *answer, const char *name, const json_t *value)
{
    OWNED(text_free) struct text encoded = { .env = answer->env };

    if (json_is_number(value)) {
        answer_number(answer, name, json_number_value(value));
    } else if (json_is_boolean(value)) {
        answer_flag(answer, name, json_is_true(value));
    } else if (json_is_string(value)) {
        answer_text(answer, name, text_of(value));
    } else {
        text_add_json(&encoded, value, false);
        answer_json(answer, name, encoded.status == WEIR_OK ? text_string(&encoded) : "null");
    }
}

static struct table_cell cell_of(const json_t *value)
{
    if (json_is_number(value)) return NUMBER_CELL(json_number_value(value));
    if (json_is_boolean(value)) return FLAG_CELL(json_is_true(value));
    return json_is_string(value) ? TEXT_CELL(text_of(value)) : EMPTY_CELL;
}

/* lua/define.lua has named the columns, and checked the rows. */
static weir_status send_rows(const json_t *fields, const struct answer *answer)
{
    struct columns columns;
    const json_t *row;
    size_t number;

    TRY(columns_read(answer->env, text_at(fields, "columns"), &columns));
    TRY(answer->rows->name_columns(answer->rows, text_at(fields, "columns")));

    json_array_foreach (json_object_get(fields, "rows"), number, row) {
        struct table_cell cells[MAX_COLUMNS];
        for (size_t i = 0; i < columns.count; i++)
            cells[i] = cell_of(json_object_get(row, columns.name[i]));
        TRY(answer_row(answer, cells, columns.count));
    }
    return WEIR_OK;
}

weir_status answer_from_json(const json_t *fields, struct answer *answer)
{
    const char *name;
    json_t *value;

    json_object_foreach ((json_t *)fields, name, value)
        if (strcmp(name, "rows") != 0 && strcmp(name, "columns") != 0)
            set_field(answer, name, value);

    return answer->rows ? send_rows(fields, answer) : WEIR_OK;
}

struct added_query {
    struct query query;
    struct query_command row;
};

static bool is_built_in_query(lua_State *lua, const char *name)
{
    const struct command *command = command_named(script_of(lua)->bench, name);
    return command && command->query && command->group != GROUP_ADDED;
}

static void add_query(lua_State *lua, const char *name, const struct algorithm *algorithm)
{
    /* Like the algorithm, it lasts as long as the interpreter. */
    struct added_query *added = lua_newuserdatauv(lua, sizeof *added, 0);
    lua_rawsetp(lua, LUA_REGISTRYINDEX, added);

    added->query = (struct query){ .name = name,
                                   .usage = "[ARGUMENT...]",
                                   .help = algorithm->help,
                                   .takes = TAKES_WORDS,
                                   .most = ANY_NUMBER,
                                   .fields = "|",
                                   .value = "value",
                                   .columns = "",
                                   .rows_unasked = true,
                                   .starts = algorithm,
                                   .starts_after_deletions = algorithm };
    query_command_init(&added->row, &added->query);
    added->row.command.group = GROUP_ADDED;
    install_command(lua, &added->row.command);
}

void add_queries(lua_State *lua, const struct algorithm *algorithm)
{
    for (const struct own_answer *answer = algorithm->answers; answer->query; answer++)
        if (!is_built_in_query(lua, answer->query)) require_free_name(lua, answer->query);

    for (const struct own_answer *answer = algorithm->answers; answer->query; answer++)
        if (!is_built_in_query(lua, answer->query)) add_query(lua, answer->query, algorithm);
}
