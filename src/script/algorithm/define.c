/* `weir.algorithm`: from a checked table to a descriptor in the workbench. */
#include "script/algorithm/scripted.h"

static bool has_field(lua_State *lua, const char *field)
{
    lua_getfield(lua, 1, field);
    const bool present = lua_toboolean(lua, -1);
    lua_pop(lua, 1);
    return present;
}

/* The names stay alive in the definition's table. */
static void read_answers(lua_State *lua, struct scripted *scripted)
{
    lua_getfield(lua, 1, "queries");

    for (int i = 0; i < MAX_ANSWERS && lua_geti(lua, -1, i + 1) == LUA_TSTRING; i++) {
        scripted->answers[i] = (struct own_answer){ lua_tostring(lua, -1), scripted_solve };
        lua_pop(lua, 1);
    }
    lua_settop(lua, 1);
}

/* So do the lines. */
static void read_pseudocode(lua_State *lua, struct scripted *scripted)
{
    lua_getfield(lua, 1, "pseudocode");

    for (int i = 0; i < MAX_LINES && lua_geti(lua, -1, i + 1) == LUA_TSTRING; i++) {
        scripted->pseudocode[i].text = lua_tostring(lua, -1);
        lua_pop(lua, 1);
    }
    lua_settop(lua, 1);
}

/* The place of the algorithm of this name, or else of the NULL that ends the list. */
static size_t place_of(const struct workbench *bench, const char *name)
{
    size_t place = 0;

    while (bench->algorithms.at[place] && strcmp(bench->algorithms.at[place]->name, name) != 0)
        place++;
    return place;
}

/* Its upvalues are an algorithm and the one that it replaced, or NULL. */
static int withdraw(lua_State *lua)
{
    struct workbench *bench = script_of(lua)->bench;
    const struct algorithm *algorithm = lua_touserdata(lua, lua_upvalueindex(1));
    const struct algorithm *replaced = lua_touserdata(lua, lua_upvalueindex(2));
    const struct algorithm **list = bench->algorithms.at;
    const size_t place = place_of(bench, algorithm->name);
    if (list[place] != algorithm) return 0;

    if (replaced) {
        list[place] = replaced;
        return 0;
    }
    bench->algorithms.count--;
    for (size_t i = place; i < bench->algorithms.count; i++) list[i] = list[i + 1];
    return 0;
}

/* Pushes a function that undoes it. */
static void install_algorithm(lua_State *lua, struct algorithm *algorithm)
{
    struct workbench *bench = script_of(lua)->bench;
    const size_t place = place_of(bench, algorithm->name);

    lua_pushlightuserdata(lua, algorithm);
    lua_pushlightuserdata(lua, (void *)bench->algorithms.at[place]);
    lua_pushcclosure(lua, withdraw, 2);

    if (!bench->algorithms.at[place])
        RAISE_UNLESS_OK(lua, VEC_PUSH(&bench->env, &bench->algorithms, NULL));
    bench->algorithms.at[place] = algorithm;
}

int define_algorithm(lua_State *lua)
{
    /* A name that came later yields, so that no script breaks when weir gains an algorithm. */
    static const char IN_RELEASE_1[] =
        "forest kforest spanner sparsifier msf l0 sketch mstsketch exact pass";
    struct script *script = script_of(lua);
    struct env *env = &script->bench->env;
    const char *name = string_field(lua, 1, "name");

    RAISE_UNLESS_OK(lua, check_name(env, name));
    if (is_one_of(IN_RELEASE_1, name))
        raise_status(lua, fail(env, "%s is built in; choose another name", name));

    struct option *options;
    struct scripted *scripted = new_definition(lua, sizeof *scripted, &options);
    scripted->script = script;
    scripted->lists_edges = has_field(lua, "edges");

    struct algorithm *algorithm = &scripted->algorithm;
    *algorithm = scripted_methods;
    algorithm->name = name;
    algorithm->help = string_field(lua, 1, "help");
    algorithm->options = options;
    algorithm->follows_deletions = has_field(lua, "deletions");
    algorithm->answers = scripted->answers;
    algorithm->pseudocode = scripted->pseudocode;
    algorithm->inspect = scripted_inspect;
    if (!has_field(lua, "finish")) algorithm->finish = NULL;
    if (!has_field(lua, "check")) algorithm->check = NULL;

    read_answers(lua, scripted);
    read_pseudocode(lua, scripted);
    add_queries(lua, algorithm);
    install_algorithm(lua, algorithm);

    /* What is only lent is gone before a recording could need it. */
    if (!has_field(lua, "is_lent")) note_origin(lua, name);
    return 1;
}
