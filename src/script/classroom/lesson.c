/* The `lesson` and `quiz` commands. They are written in Lua, and this gives them what Lua lacks. */
#include <unistd.h>

#include "command/output.h"
#include "script/binding.h"
#include "script/classroom/classroom.h"

enum { SLIDES };

const struct option lesson_options[] = {
    [SLIDES] = { "slides", OPTION_TEXT, NULL,
                 "write the lesson as one .html page, with its pictures and a quiz, instead of "
                 "teaching it",
                 .is_output = true },
    { 0 }
};

static int call_classroom(lua_State *lua)
{
    struct call *call = lua_touserdata(lua, 1);

    push_from_module(lua, lua_pushfstring(lua, "weir.%s", call->command->name), "command");
    return call_with_arguments(lua, call);
}

static int tidy_classroom(lua_State *lua)
{
    push_from_module(lua, "weir.lesson", "tidy");
    lua_call(lua, 0, 0);
    return 0;
}

/* Ctrl-C stops Lua's own cleanups too, so they are run again afterwards. */
static weir_status run_and_tidy(struct workbench *bench, lua_CFunction function, void *context)
{
    const weir_status status = script_call_user(bench->script, function, context);
    if (status != WEIR_INTERRUPTED || bench->lua_depth) return status;

    script_resume(bench);
    (void)script_protect(bench->script, tidy_classroom, NULL);
    script_interrupt(bench);
    return status;
}

weir_status run_classroom(struct call *call)
{
    return run_and_tidy(call->bench, call_classroom, call);
}

/* While a page is made, all that the lesson would show goes to a nameless file, for the page to
 * read. Notes go to standard error, so it is that descriptor which is turned aside. */
struct studio {
    struct call *call;
    struct workbench before;
    struct spool shown;
    int real_errors; /* -1 until the descriptor has been turned */
    struct text *page;
};

static weir_status studio_open(struct studio *studio)
{
    struct workbench *bench = studio->call->bench;

    TRY(spool_flush(&studio->shown));

    output_clear_progress(bench);
    fflush(bench->out);
    studio->real_errors = dup(STDERR_FILENO);
    if (studio->real_errors < 0 || dup2(studio->shown.fd, STDERR_FILENO) < 0)
        return fail_errno(&bench->env, "turn aside", "standard error");

    bench->out = stderr;
    bench->read_line = NULL;
    bench->settings.colour = WHEN_NEVER;
    bench->settings.timing = WHEN_NEVER;
    bench->settings.json = false;
    return WEIR_OK;
}

static void studio_close(struct studio *studio)
{
    struct workbench *bench = studio->call->bench;

    bench->out = studio->before.out;
    bench->read_line = studio->before.read_line;
    bench->settings = studio->before.settings;

    if (studio->real_errors >= 0) {
        dup2(studio->real_errors, STDERR_FILENO);
        close(studio->real_errors);
    }
    spool_free(&studio->shown);
}

/* shown(): the text since the last call. */
static int take_shown(lua_State *lua)
{
    struct studio *studio = lua_touserdata(lua, lua_upvalueindex(1));
    struct spool *shown = &studio->shown;
    const uint64_t from = shown->written;
    luaL_Buffer text;

    fflush(stderr);
    shown->written = (uint64_t)MAX(lseek(shown->fd, 0, SEEK_END), (off_t)from);

    const size_t size = shown->written - from;
    RAISE_UNLESS_OK(lua, spool_read(shown, from, luaL_buffinitsize(lua, &text, size), size));
    luaL_pushresultsize(&text, size);
    return 1;
}

static int call_page(lua_State *lua)
{
    struct studio *studio = lua_touserdata(lua, 1);

    push_from_module(lua, "weir.lesson.page", "make");
    lua_pushstring(lua, studio->call->argument[0]);
    lua_pushlightuserdata(lua, studio);
    lua_pushcclosure(lua, take_shown, 1);
    lua_call(lua, 2, 2);

    text_add(studio->page, lua_tostring(lua, -2), lua_rawlen(lua, -2));
    put_lua_fields(lua, studio->call->result);
    return 0;
}

static weir_status make_page(struct call *call, struct text *page)
{
    OWNED(studio_close)
    struct studio studio = { call, *call->bench, { call->env }, .real_errors = -1, .page = page };

    TRY(studio_open(&studio));
    TRY(run_and_tidy(call->bench, call_page, &studio));
    return page->status;
}

weir_status run_lesson(struct call *call)
{
    OWNED(text_free) struct text page = { .env = call->env };
    const char *file = call_option(call, SLIDES);
    if (!file) return run_classroom(call);

    const char *path = resolve_path(call->bench, file, false, (char[PATH_MAX]){ 0 });
    if (!call->count)
        return fail(call->env, "name the lesson, as in `lesson forest slides=forest.html`");
    if (!ends_with_any_case(path, ".html") && !ends_with_any_case(path, ".htm"))
        return fail(call->env, "%s is no name for a page; end it in .html", path);
    TRY(check_replaceable(call->env, path, FILE_RESULT));

    TRY(make_page(call, &page));
    PUT_TEXT(call->result, "file", path);
    return replace_file(call->env, path, page.chars.at, page.chars.count);
}

void show_lesson(struct page *page, const json_t *result)
{
    if (!json_object_get(result, "file")) return;

    say(page, "wrote %s slide%s to %s; open it in a browser, and use the arrow keys\n",
        COUNT(number_at(result, "slides")), PLURAL(number_at(result, "slides")),
        text_at(result, "file"));
}
