/* What the files of the Lua binding share.
 *
 * A Lua error skips C's cleanups. So a function that Lua calls keeps what it acquires in a
 * `struct holding` on the Lua stack, and C calls Lua only through script_protect. */
#pragma once

#include <lauxlib.h>
#include <lua.h>

#include "command/lines.h"
#include "script/script.h"

struct script {
    struct workbench *bench;
    lua_State *lua;   /* the main thread */
    const char *code; /* what `lua` or `=` is running */
    void *reserve; /* given up when Lua fills the memory, so that a command to free some can still
                      run */
    unsigned step_depth;        /* commands at this depth wait for the lecturer; 0 for none */
    char warning[MESSAGE_SIZE]; /* the pieces that Lua's `warn` has given so far */
    bool mutes_warnings;
};

#define OWN_CHUNK "=weir/"

extern const struct command script_commands[];

/* Gives the interpreter the module, and pushes it. */
int open_module(lua_State *lua, struct script *script);
void script_register(lua_State *lua, struct script *script);
struct script *script_of(lua_State *lua);

/* Lua's allocator, on the account of `env`. */
void *script_allocate(void *env, void *block, size_t old_size, size_t size);
/* Replaces a function of `coroutine` that makes one, so that Ctrl-C stops those too. */
void watch_coroutines(lua_State *lua, const char *maker);

/* Calls `function` with `context` as its one argument. A Lua error becomes a status and message. */
weir_status script_protect(struct script *script, lua_CFunction function, void *context);
/* The same for a function that runs the user's code. Commands that this gives are not recorded or
 * reported on their own. */
weir_status script_call_user(struct script *script, lua_CFunction function, void *context);
/* Raises the error that `status` stands for, placed in the nearest code of the user's. */
int raise_status(lua_State *lua, weir_status status);
#define RAISE_UNLESS_OK(lua, call)                        \
    do {                                                  \
        const weir_status raised = (call);                \
        if (raised != WEIR_OK) raise_status(lua, raised); \
    } while (0)
/* Finds the innermost running code that is not weir's own. */
bool find_user_code(lua_State *lua, lua_Debug *frame);
/* Pushes a field of a module under lua/. */
void push_from_module(lua_State *lua, const char *module, const char *field);

struct holding {
    word_list words;
    json_t *result;
    struct lines lines;
    struct text text;
};

/* Pushes one, which is emptied when the calling function ends, however it ends. */
struct holding *push_holding(lua_State *lua, struct workbench *bench);

void push_handle(lua_State *lua, const struct seat *seat);
/* NULL if the value is no handle. Raises an error if its session is gone. */
struct seat *to_seat(lua_State *lua, int index);
/* Registers the handles' metatable, and adds `methods` to the table on top. */
void open_handles(lua_State *lua);
/* Adds `session`, `exec` and `bind` to the table on top. */
void open_methods(lua_State *lua);

void push_json(lua_State *lua, const json_t *value);
void push_options(lua_State *lua, const struct options *options);
/* Copies the fields of the table on top into a result, but for those that every result has. */
void put_lua_fields(lua_State *lua, json_t *result);
/* A string or a number as text; NULL for any other value, and for a string with a NUL inside. */
const char *to_word(lua_State *lua, int index, char buffer[NUMBER_SIZE]);
/* Adds the arguments first..last: a table gives its items as words and its fields as options. */
void collect_words(lua_State *lua, int first, int last, word_list *words);

/* For `feed`: updates from a list or an iterator, which is in the registry under this address. */
struct lua_source {
    struct script *script;
    struct sink *sink;
    struct edge *batch;
    size_t count, room, sent;
    weir_status status;
};

weir_status send_lua_source(void *context, struct sink *sink);

/* `weir.algorithm` and `weir.command`, once lua/define.lua has checked their tables. */
int define_algorithm(lua_State *lua);
int define_command(lua_State *lua);
/* Raises an error for the name of a command that release 1 had. One that came later yields, so that
 * no script breaks when weir gains a command. */
void require_free_name(lua_State *lua, const char *name);
/* Adds the row, in the place of any other of its name. */
void install_command(lua_State *lua, const struct command *command);
/* Makes a command for each of an algorithm's answers, unless a built-in query has that name. If one
 * name is refused, it makes none. */
void add_queries(lua_State *lua, const struct algorithm *algorithm);
/* Sets the fields that a script gave, and sends its rows. */
weir_status answer_from_json(const json_t *fields, struct answer *answer);
/* Makes a block that lasts as long as the interpreter, and keeps the table at index 1 alive. */
void *new_definition(lua_State *lua, size_t size, struct option **options);
/* Pushes a field of the table that a definition was made from. */
int push_defined(lua_State *lua, const void *definition, const char *field);
/* A string field of the table at `index`, which must keep it alive; or NULL. */
const char *string_field(lua_State *lua, int index, const char *field);
/* Notes where the definition came from, so that `record` can repeat it. */
void note_origin(lua_State *lua, const char *name);
/* Calls the function on top with the call's session, arguments and options. The fields of the
 * table that it returns go into the result. */
int call_with_arguments(lua_State *lua, struct call *call);
/* Shows the result's `text`, if it has one. */
void show_lua_text(struct page *page, const json_t *result);
