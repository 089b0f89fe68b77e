/* Commands written in Lua, and what they share with algorithms written in Lua. */
#include <stdlib.h>

#include "script/binding.h"

const char *string_field(lua_State *lua, int index, const char *field)
{
    const char *text =
        lua_getfield(lua, index, field) == LUA_TSTRING ? lua_tostring(lua, -1) : NULL;
    lua_pop(lua, 1);
    return text;
}

static void read_options(lua_State *lua, struct option *options)
{
    static const char TYPES[] = "number whole boolean choice string";
    lua_getfield(lua, 1, "options");
    for (int i = 0; i < MAX_OPTIONS && lua_geti(lua, -1, i + 1) == LUA_TTABLE;
         i++, lua_pop(lua, 1)) {
        const char *type = string_field(lua, -1, "type");
        options[i] =
            (struct option){ string_field(lua, -1, "name"),
                             (enum option_type)word_index(TYPES, type, strlen(type)),
                             string_field(lua, -1, "default"), .low = -INFINITY, .high = INFINITY };
    }
}

/* A definition that is replaced must stay, as a summary or a running command may still use it. */
void *new_definition(lua_State *lua, size_t size, struct option **options)
{
    const size_t whole = size + (MAX_OPTIONS + 1) * sizeof **options;
    char *definition = memset(lua_newuserdatauv(lua, whole, 1), 0, whole);
    lua_pushvalue(lua, 1);
    lua_setiuservalue(lua, -2, 1);
    lua_rawsetp(lua, LUA_REGISTRYINDEX, definition);
    *options = (struct option *)(void *)(definition + size);
    read_options(lua, *options);
    lua_settop(lua, 1);
    return definition;
}

int push_defined(lua_State *lua, const void *definition, const char *field)
{
    lua_rawgetp(lua, LUA_REGISTRYINDEX, definition);
    lua_getiuservalue(lua, -1, 1);
    const int type = lua_getfield(lua, -1, field);
    lua_replace(lua, -3);
    lua_pop(lua, 1);
    return type;
}

void note_origin(lua_State *lua, const char *name)
{
    const struct script *script = script_of(lua);
    char origin[PATH_MAX + 1] = "@";
    lua_Debug frame;
    if (!find_user_code(lua, &frame)) return;
    if (*frame.source == '@' && realpath(frame.source + 1, origin + 1))
        PUT_TEXT(script->bench->definitions, name, origin);
    else if (script->code)
        PUT_TEXT(script->bench->definitions, name, script->code);
}

int call_with_arguments(lua_State *lua, struct call *call)
{
    push_handle(lua, call->seat);
    lua_createtable(lua, (int)call->count, 0);
    for (size_t i = 0; i < call->count; i++) {
        lua_pushstring(lua, call->argument[i]);
        lua_rawseti(lua, -2, (lua_Integer)i + 1);
    }
    push_options(lua, &call->options);
    lua_call(lua, 3, 1);
    if (lua_istable(lua, -1)) put_lua_fields(lua, call->result);
    return 0;
}

static int call_added(lua_State *lua)
{
    struct call *call = lua_touserdata(lua, 1);
    push_defined(lua, call->command, "run");
    return call_with_arguments(lua, call);
}

static weir_status run_added(struct call *call)
{
    return script_call_user(call->bench->script, call_added, call);
}

void show_lua_text(struct page *page, const json_t *result)
{
    if (!json_object_get(result, "text")) return;
    say_lines(page, PLAIN, text_at(result, "text"));
    say_line(page);
}

void require_free_name(lua_State *lua, const char *name)
{
    static const char IN_RELEASE_1[] =
        "new use drop sessions fork merge save open add del vertex feed gen run stop status step "
        "back seek play components component connected bipartite kconnected dist cut mincut "
        "strength mst sample estimate edges explain verify sweep draw slides export record set "
        "help quit exit lesson quiz source lua";
    struct env *env = &script_of(lua)->bench->env;

    if (is_one_of(IN_RELEASE_1, name))
        raise_status(lua, fail(env, "%s is a command of weir's own; choose another name", name));
}

void install_command(lua_State *lua, const struct command *command)
{
    struct workbench *bench = script_of(lua)->bench;
    const struct command *old = command_named(bench, command->name);

    if (!old) RAISE_UNLESS_OK(lua, VEC_PUSH(&bench->env, &bench->commands, command));
    EACH (each, &bench->commands)
        if (*each == old) *each = command;
}

int define_command(lua_State *lua)
{
    static const char KINDS[] = "none other vertex session summary algorithm file output word";
    const char *name = string_field(lua, 1, "name"), *kind = string_field(lua, 1, "kind");
    require_free_name(lua, name);

    struct option *options;
    struct command *command = new_definition(lua, sizeof *command, &options);

    lua_getfield(lua, 1, "required");
    *command =
        (struct command){ .name = name,
                          .usage = string_field(lua, 1, "usage"),
                          .group = GROUP_ADDED,
                          .flags = RUNS_OTHERS | REPEATS,
                          .required = (unsigned)lua_tointeger(lua, -1),
                          .arguments = { (enum argument)word_index(KINDS, kind, strlen(kind)) },
                          .words = string_field(lua, 1, "words"),
                          .options = options,
                          .help = string_field(lua, 1, "help"),
                          .example = string_field(lua, 1, "example"),
                          .fields = "|",
                          .run = run_added,
                          .show = show_lua_text };

    install_command(lua, command);
    note_origin(lua, name);
    return 0;
}
