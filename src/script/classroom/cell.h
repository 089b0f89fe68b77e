/* A cell is a Lua interpreter for code that nobody has read. It has no way to files, programs or
 * weir itself, and only copies of plain values pass in and out. All that it holds is counted.
 *
 * A library function such as string.find can still run for ever, so use a cell only in a process
 * whose time is limited. */
#pragma once

#include <lua.h>

/* new_cell(code, most_bytes, ...) runs the compiled chunk `code` in a new cell, on the other
 * arguments. The chunk is trusted: it gets the base and debug libraries, must put away whatever
 * reaches outside, and returns a table of functions.
 *
 *     cell:call(name, ...)   true and that function's result, or false and why not
 *     cell:allow(steps)      limits the instructions of all later calls together
 *     cell:bytes()           what the interpreter holds, after collecting its garbage
 */
int new_cell(lua_State *lua);
