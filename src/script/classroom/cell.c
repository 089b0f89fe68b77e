#include "script/classroom/cell.h"

#include <lauxlib.h>
#include <lualib.h>
#include <stdlib.h>

#include "base/number.h"

static const char CELL[] = "weir.cell";

enum { FUNCTIONS = 1 }; /* where on the cell's stack its table of functions stays */
enum { STEPS_AT_A_TIME = 1000, DEEPEST_TABLE = 4 };

struct cell {
    lua_State *lua;
    size_t bytes, most_bytes;
    lua_Integer steps_left;
};

static void *allocate(void *context, void *block, size_t old_size, size_t size)
{
    struct cell *cell = context;
    const size_t others = cell->bytes - (block ? old_size : 0);

    if (!size) {
        free(block);
        cell->bytes = others;
        return NULL;
    }
    if (size > cell->most_bytes - others) return NULL;

    void *resized = realloc(block, size);
    if (resized) cell->bytes = others + size;
    return resized;
}

/* Once the steps are spent it fires at every instruction, so pcall cannot swallow it. */
static void count_steps(lua_State *inside, lua_Debug *frame)
{
    struct cell *cell;
    lua_getallocf(inside, (void **)&cell);

    cell->steps_left -= STEPS_AT_A_TIME;
    if (cell->steps_left >= 0) return;

    lua_sethook(inside, count_steps, LUA_MASKCOUNT, 1);
    lua_getinfo(inside, "Sl", frame);
    lua_pushfstring(inside, "%s:%d: it seems to run for ever", frame->short_src,
                    frame->currentline);
    lua_error(inside);
}

/* Pushes a copy onto `to`, where any error is raised. What is not plain data becomes nil. */
static void copy_value(lua_State *from, int index, lua_State *to, // NOLINT(misc-no-recursion)
                       int depth)
{
    const int type = lua_type(from, index);
    if (!lua_checkstack(from, 2) || !lua_checkstack(to, 3)) luaL_error(to, "not enough memory");

    if (type == LUA_TSTRING) {
        lua_pushlstring(to, lua_tostring(from, index), lua_rawlen(from, index));
    } else if (lua_isinteger(from, index)) {
        lua_pushinteger(to, lua_tointeger(from, index));
    } else if (type == LUA_TNUMBER) {
        lua_pushnumber(to, lua_tonumber(from, index));
    } else if (type == LUA_TBOOLEAN) {
        lua_pushboolean(to, lua_toboolean(from, index));
    } else if (type == LUA_TTABLE && depth < DEEPEST_TABLE) {
        lua_newtable(to);
        for (lua_pushnil(from); lua_next(from, index); lua_pop(from, 1)) {
            copy_value(from, lua_gettop(from) - 1, to, depth + 1);
            copy_value(from, lua_gettop(from), to, depth + 1);
            lua_rawset(to, -3);
        }
    } else {
        lua_pushnil(to);
    }
}

/* Calls the function on top of the cell's stack with the outer arguments from `first` on. */
static int call_with_copies(lua_State *inside, lua_State *outside, int first)
{
    const int last = lua_gettop(outside);

    for (int index = first; index <= last; index++) copy_value(outside, index, inside, 0);
    lua_call(inside, last - first + 1, 1);
    return 1;
}

static int boot(lua_State *inside)
{
    static const luaL_Reg libraries[] = {
        { LUA_GNAME, luaopen_base },       { LUA_STRLIBNAME, luaopen_string },
        { LUA_TABLIBNAME, luaopen_table }, { LUA_MATHLIBNAME, luaopen_math },
        { LUA_UTF8LIBNAME, luaopen_utf8 }, { LUA_COLIBNAME, luaopen_coroutine },
        { LUA_DBLIBNAME, luaopen_debug },  { 0 }
    };
    lua_State *outside = lua_touserdata(inside, 1);

    for (const luaL_Reg *library = libraries; library->name; library++)
        luaL_requiref(inside, library->name, library->func, true);

    if (luaL_loadbufferx(inside, lua_tostring(outside, 1), lua_rawlen(outside, 1), CELL, "b"))
        return lua_error(inside);
    return call_with_copies(inside, outside, 4);
}

static int enter(lua_State *inside)
{
    lua_State *outside = lua_touserdata(inside, 1);

    lua_getfield(inside, 2, lua_tostring(outside, 2));
    return call_with_copies(inside, outside, 3);
}

static struct cell *open_cell(lua_State *lua)
{
    struct cell *cell = luaL_checkudata(lua, 1, CELL);
    luaL_argcheck(lua, cell->lua, 1, "the cell is closed");
    return cell;
}

static int cell_call(lua_State *lua)
{
    const struct cell *cell = open_cell(lua);
    lua_State *inside = cell->lua;
    luaL_checkstring(lua, 2);

    lua_pushcfunction(inside, enter);
    lua_pushlightuserdata(inside, lua);
    lua_pushvalue(inside, FUNCTIONS);
    const int outcome = lua_pcall(inside, 2, 1, 0);

    lua_settop(lua, 1);
    lua_pushboolean(lua, outcome == LUA_OK);
    if (outcome == LUA_ERRMEM)
        lua_pushfstring(lua, "it asks for more than %s of memory", BYTES(cell->most_bytes));
    else if (outcome != LUA_OK && lua_type(inside, -1) != LUA_TSTRING)
        lua_pushliteral(lua, "it raises an error that has no message");
    else
        copy_value(inside, lua_gettop(inside), lua, 0);

    lua_settop(inside, FUNCTIONS);
    return 2;
}

static int cell_allow(lua_State *lua)
{
    struct cell *cell = open_cell(lua);

    cell->steps_left = luaL_checkinteger(lua, 2);
    lua_sethook(cell->lua, count_steps, LUA_MASKCOUNT, STEPS_AT_A_TIME);
    return 0;
}

static int cell_bytes(lua_State *lua)
{
    const struct cell *cell = open_cell(lua);

    lua_gc(cell->lua, LUA_GCCOLLECT);
    lua_pushinteger(lua, (lua_Integer)cell->bytes);
    return 1;
}

static int cell_close(lua_State *lua)
{
    struct cell *cell = luaL_checkudata(lua, 1, CELL);

    if (cell->lua) lua_close(cell->lua);
    cell->lua = NULL;
    return 0;
}

int new_cell(lua_State *lua)
{
    static const luaL_Reg methods[] = { { "call", cell_call },   { "allow", cell_allow },
                                        { "bytes", cell_bytes }, { "__close", cell_close },
                                        { "__gc", cell_close },  { 0 } };
    luaL_checktype(lua, 1, LUA_TSTRING);
    const size_t most_bytes = (size_t)luaL_checkinteger(lua, 2);

    struct cell *cell = lua_newuserdatauv(lua, sizeof *cell, 0);
    *cell = (struct cell){ .most_bytes = most_bytes };
    if (luaL_newmetatable(lua, CELL)) {
        luaL_setfuncs(lua, methods, 0);
        lua_pushvalue(lua, -1);
        lua_setfield(lua, -2, "__index");
    }
    lua_setmetatable(lua, -2);
    lua_insert(lua, 3);

    cell->lua = lua_newstate(allocate, cell);
    if (!cell->lua) return luaL_error(lua, "not enough memory");
    lua_pushcfunction(cell->lua, boot);
    lua_pushlightuserdata(cell->lua, lua);
    if (lua_pcall(cell->lua, 1, 1, 0)) return luaL_error(lua, "%s", lua_tostring(cell->lua, -1));

    lua_settop(lua, 3);
    return 1;
}
