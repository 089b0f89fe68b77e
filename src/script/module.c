/* Putting the module together from its C half, `weir.core`, and the files of lua/. */
#include <stdlib.h>
#include <unistd.h>

#include "command/output.h"
#include "script/binding.h"

/* core.load(file): the chunk of a file under lua/, or nothing. */
static int load_embedded(lua_State *lua)
{
    const char *name = luaL_checkstring(lua, 1), *text = embedded_text(name);

    if (text && luaL_loadbuffer(lua, text, strlen(text),
                                lua_pushfstring(lua, OWN_CHUNK "%s", name)) != LUA_OK)
        lua_error(lua);
    return text != NULL;
}

/* core.fail(message): an error at the user's own line. */
static int raise_message(lua_State *lua)
{
    return raise_status(lua, fail(&script_of(lua)->bench->env, "%s", luaL_checkstring(lua, 1)));
}

/* core.say(text, style): control characters are spelled out, but for line breaks and tabs. */
static int say_text(lua_State *lua)
{
    static const char *const styles[] = { "plain", "strong",  "faint", "good",
                                          "bad",   "notable", "typed", NULL };
    struct workbench *bench = script_of(lua)->bench;
    const char *text = luaL_checkstring(lua, 1);
    const enum style style = (enum style)luaL_checkoption(lua, 2, "plain", styles);

    SHEET(sheet, bench, text_output(bench));
    say_lines(&sheet.page, style, text);
    return 0;
}

/* core.write(text): exactly these bytes, unless they go to a terminal. */
static int write_text(lua_State *lua)
{
    size_t length;
    const char *text = luaL_checklstring(lua, 1, &length);
    FILE *file = text_output(script_of(lua)->bench);

    if (isatty(fileno(file))) return say_text(lua);
    fwrite(text, 1, length, file);
    return 0;
}

/* core.read(prompt, suggestion): a line from the terminal, or nil at the end of input. */
static int read_line(lua_State *lua)
{
    struct workbench *bench = script_of(lua)->bench;
    const char *prompt = luaL_checkstring(lua, 1), *suggestion = luaL_optstring(lua, 2, "");
    struct holding *holding = push_holding(lua, bench);

    text_add_printable(&holding->text, prompt);
    char *line =
        bench->read_line ? bench->read_line(bench, text_string(&holding->text), suggestion) : NULL;
    const bool ended = !line;

    text_clear(&holding->text);
    if (line) text_add(&holding->text, line, strlen(line));
    free(line);

    RAISE_UNLESS_OK(lua, check_interrupt(&bench->env));
    lua_pushstring(lua, ended ? NULL : text_string(&holding->text));
    return 1;
}

/* core.context(): whether there is a terminal, and the folder of the script being run. */
static int describe_context(lua_State *lua)
{
    const struct workbench *bench = script_of(lua)->bench;
    lua_pushboolean(lua, bench->read_line != NULL);
    lua_pushstring(lua, bench->folder);
    return 2;
}

/* core.random(seed, index): 63 bits that are the same on every machine. */
static int random_bits(lua_State *lua)
{
    lua_pushinteger(lua, (lua_Integer)(mix_pair((uint64_t)luaL_checkinteger(lua, 1),
                                                (uint64_t)luaL_checkinteger(lua, 2)) >>
                                       1));
    return 1;
}

static void run_embedded(lua_State *lua, const char *name)
{
    lua_pushcfunction(lua, load_embedded);
    lua_pushstring(lua, name);
    lua_call(lua, 1, 1);
    lua_call(lua, 0, 1);
}

int open_module(lua_State *lua, struct script *script)
{
    static const luaL_Reg core[] = {
        { "load", load_embedded },     { "fail", raise_message },
        { "say", say_text },           { "write", write_text },
        { "read", read_line },         { "context", describe_context },
        { "random", random_bits },     { "algorithm", define_algorithm },
        { "command", define_command }, { 0 }
    };

    script_register(lua, script);
    RAISE_UNLESS_OK(lua, commands_add(script->bench, script_commands));
    lua_getglobal(lua, "require");
    lua_setfield(lua, LUA_REGISTRYINDEX, "weir.require");

    luaL_getsubtable(lua, LUA_REGISTRYINDEX, LUA_LOADED_TABLE);
    luaL_newlib(lua, core);
    open_handles(lua);
    open_methods(lua);
    lua_pushstring(lua, WEIR_VERSION);
    lua_setfield(lua, -2, "version");
    lua_setfield(lua, -2, "weir.core");

    run_embedded(lua, "weir.lua");
    return 1;
}
