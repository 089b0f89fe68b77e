/* Values between Lua and the commands: results one way, and words the other. */
#include <stdlib.h>

#include "script/binding.h"

static int release_holding(lua_State *lua)
{
    struct holding *holding = lua_touserdata(lua, 1);

    words_free(&holding->words);
    json_decref(holding->result);
    holding->result = NULL;
    lines_free(&holding->lines);
    VEC_FREE(&holding->text.chars);
    return 0;
}

struct holding *push_holding(lua_State *lua, struct workbench *bench)
{
    /* A coroutine that dies is collected without being closed. */
    static const luaL_Reg methods[] = { { "__close", release_holding },
                                        { "__gc", release_holding },
                                        { 0 } };

    struct holding *holding = lua_newuserdatauv(lua, sizeof *holding, 0);
    *holding = (struct holding){ .lines = { bench }, .text = { .env = &bench->env } };

    if (luaL_newmetatable(lua, "weir.holding")) luaL_setfuncs(lua, methods, 0);
    lua_setmetatable(lua, -2);
    lua_toclose(lua, -1);
    return holding;
}

void push_json(lua_State *lua, const json_t *value) // NOLINT(misc-no-recursion)
{
    const char *key;
    json_t *member;
    size_t i;

    luaL_checkstack(lua, 3, NULL);
    switch (value ? json_typeof(value) : JSON_NULL) {
    case JSON_OBJECT:
        lua_createtable(lua, 0, (int)json_object_size(value));
        json_object_foreach ((json_t *)value, key, member) {
            push_json(lua, member);
            lua_setfield(lua, -2, key);
        }
        break;
    case JSON_ARRAY:
        lua_createtable(lua, (int)MIN(json_array_size(value), INT_MAX), 0);
        json_array_foreach (value, i, member) {
            push_json(lua, member);
            lua_rawseti(lua, -2, (lua_Integer)i + 1);
        }
        break;
    case JSON_STRING: lua_pushstring(lua, json_string_value(value)); break;
    case JSON_INTEGER: lua_pushinteger(lua, json_integer_value(value)); break;
    case JSON_REAL: lua_pushnumber(lua, json_real_value(value)); break;
    case JSON_NULL: lua_pushnil(lua); break;
    default: lua_pushboolean(lua, json_is_true(value));
    }
}

void push_options(lua_State *lua, const struct options *options)
{
    struct holding *holding = push_holding(lua, script_of(lua)->bench);

    holding->result = options_value(options);
    push_json(lua, holding->result);

    lua_closeslot(lua, -2);
    lua_remove(lua, -2);
}

const char *to_word(lua_State *lua, int index, char buffer[NUMBER_SIZE])
{
    size_t length;
    if (lua_isinteger(lua, index)) return format_integer(lua_tointeger(lua, index), buffer);
    if (lua_type(lua, index) == LUA_TNUMBER) return format_exact(lua_tonumber(lua, index), buffer);

    const char *text = lua_tolstring(lua, index, &length);
    return text && strlen(text) == length ? text : NULL;
}

struct conversion {
    lua_State *lua;
    const void *open[20]; /* the tables that are being converted */
    size_t depth;
};

static json_t *json_of(struct conversion *conversion, int index);

static bool is_list(lua_State *lua, int index)
{
    lua_Unsigned count = 0;
    for (lua_pushnil(lua); lua_next(lua, index); lua_pop(lua, 1)) count++;
    return count == lua_rawlen(lua, index);
}

static json_t *json_of_list(struct conversion *conversion, int index) // NOLINT(misc-no-recursion)
{
    lua_State *lua = conversion->lua;
    json_t *list = json_array();

    for (lua_Integer i = 1; (lua_Unsigned)i <= lua_rawlen(lua, index); i++) {
        lua_rawgeti(lua, index, i);
        json_array_append_new(list, json_of(conversion, lua_gettop(lua)));
        lua_pop(lua, 1);
    }
    return list;
}

static json_t *json_of_record(struct conversion *conversion, int index) // NOLINT(misc-no-recursion)
{
    lua_State *lua = conversion->lua;
    json_t *record = json_object();

    for (lua_pushnil(lua); lua_next(lua, index); lua_pop(lua, 1))
        put(record, to_word(lua, -2, NUMBER_BUFFER), json_of(conversion, lua_gettop(lua)));
    return record;
}

static json_t *json_of_table(struct conversion *conversion, int index) // NOLINT(misc-no-recursion)
{
    lua_State *lua = conversion->lua;

    for (size_t i = 0; i < conversion->depth; i++)
        if (conversion->open[i] == lua_topointer(lua, index)) return json_string("<cycle>");
    if (conversion->depth == COUNT_OF(conversion->open) || !lua_checkstack(lua, 4))
        return json_string("<too deep>");

    conversion->open[conversion->depth++] = lua_topointer(lua, index);
    json_t *table =
        is_list(lua, index) ? json_of_list(conversion, index) : json_of_record(conversion, index);
    conversion->depth--;
    return table;
}

/* It raises no error, so nothing that it has built can be lost. */
static json_t *json_of(struct conversion *conversion, int index) // NOLINT(misc-no-recursion)
{
    lua_State *lua = conversion->lua;
    switch (lua_type(lua, index)) {
    case LUA_TNIL: return json_null();
    case LUA_TBOOLEAN: return json_boolean(lua_toboolean(lua, index));
    case LUA_TNUMBER:
        return lua_isinteger(lua, index) ? json_integer(lua_tointeger(lua, index))
                                         : number_value(lua_tonumber(lua, index));
    case LUA_TSTRING: return text_value(lua_tostring(lua, index));
    case LUA_TTABLE: return json_of_table(conversion, index);
    default: return json_sprintf("<%s>", luaL_typename(lua, index));
    }
}

void put_lua_fields(lua_State *lua, json_t *result)
{
    for (lua_pushnil(lua); lua_next(lua, -2); lua_pop(lua, 1)) {
        if (lua_type(lua, -2) != LUA_TSTRING) continue;

        const char *key = lua_tostring(lua, -2);
        if (word_index("ok command error", key, strlen(key)) < 0)
            put(result, key, json_of(&(struct conversion){ lua }, lua_gettop(lua)));
    }
}

/* The value of the option `key`, or an argument if that is NULL. Raises an error if it is no word.
 */
static const char *word_at(lua_State *lua, int index, const char *key, char buffer[NUMBER_SIZE])
{
    const struct seat *seat = to_seat(lua, index);
    if (seat) return seat->session->name;
    if (key && lua_isboolean(lua, index)) return lua_toboolean(lua, index) ? "on" : "off";

    const char *word = to_word(lua, index, buffer);
    if (word) return word;

    const char *what =
        lua_isstring(lua, index) ? "a string with a NUL in it" : luaL_typename(lua, index);
    raise_status(lua, fail(&script_of(lua)->bench->env, "%s is %s; give text or a number",
                           key ? key : "an argument", what));
    return "";
}

/* A list of values, as `sweep` takes, is joined with commas. */
static void collect_option(lua_State *lua, struct env *env, const char *key, word_list *words)
{
    const int value = lua_gettop(lua);

    if (lua_istable(lua, value)) {
        lua_pushliteral(lua, "");
        for (lua_Integer i = 1; lua_geti(lua, value, i) != LUA_TNIL; i++) {
            lua_pushfstring(lua, "%s%s%s", lua_tostring(lua, -2), i > 1 ? "," : "",
                            word_at(lua, -1, key, NUMBER_BUFFER));
            lua_replace(lua, -3);
            lua_pop(lua, 1);
        }
        lua_pop(lua, 1);
    }

    RAISE_UNLESS_OK(lua, words_add(env, words, key, word_at(lua, -1, key, NUMBER_BUFFER)));
    lua_settop(lua, value);
}

static int by_key(const void *a, const void *b)
{
    return strcmp(((const struct word *)a)->key, ((const struct word *)b)->key);
}

static void collect_table(lua_State *lua, struct env *env, int table, word_list *words)
{
    const lua_Integer length = luaL_len(lua, table);
    for (lua_Integer i = 1; i <= length; i++) {
        lua_geti(lua, table, i);
        RAISE_UNLESS_OK(lua, words_add(env, words, NULL, word_at(lua, -1, NULL, NUMBER_BUFFER)));
        lua_pop(lua, 1);
    }

    const size_t first = words->count;
    for (lua_pushnil(lua); lua_next(lua, table); lua_pop(lua, 1))
        if (lua_type(lua, -2) == LUA_TSTRING)
            collect_option(lua, env, lua_tostring(lua, -2), words);

    /* Lua visits fields in no fixed order. */
    if (words->count > first)
        qsort(words->at + first, words->count - first, sizeof *words->at, by_key);
}

void collect_words(lua_State *lua, int first, int last, word_list *words)
{
    struct env *env = &script_of(lua)->bench->env;
    while (last >= first && lua_isnil(lua, last)) last--;

    for (int index = first; index <= last; index++) {
        if (lua_istable(lua, index))
            collect_table(lua, env, index, words);
        else
            RAISE_UNLESS_OK(lua,
                            words_add(env, words, NULL, word_at(lua, index, NULL, NUMBER_BUFFER)));
    }
}
