/* The conversation at the prompt: its greeting, its loop, and the ways in which it ends. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#include <readline/readline.h>

#include "command/output.h"
#include "command/typed.h"
#include "script/script.h"
#include "session/snapshot.h"
#include "shell/shell.h"

#define RESCUE_REMARK " # saved when weir was ended"

static struct lines lines;

void prompt_open(struct workbench *bench)
{
    if (bench->read_line) return;

    lines = (struct lines){ bench, .typed = true };
    terminal_open(bench);
    completion_open(bench, &lines);
    history_open();
}

void prompt_close(void)
{
    lines_free(&lines);
    history_close();
}

static void greet(struct workbench *bench)
{
    const bool is_empty = session_is_empty(bench->current->session);
    SHEET(sheet, bench, rl_outstream);

    say(&sheet.page,
        "weir " WEIR_VERSION ". `help` lists the commands, `lesson` teaches, and Tab completes.\n");
    if (strstr(history_newest(), RESCUE_REMARK))
        say_as(&sheet.page, NOTABLE,
               "The last weir was ended with unsaved work. The Up key has the way back to it.\n");
    say(&sheet.page, "Try: ");
    say_as(&sheet.page, TYPED, "%s\n",
           is_empty ? "feed samples/karate.txt; dist 17 30; mincut" : "describe");
}

/* Saves the session beside the history, and puts the command that opens it into the history. */
static weir_status rescue_session(struct workbench *bench, struct session *session)
{
    OWNED(text_free) struct text path = { .env = &bench->env };
    OWNED(text_free) struct text command = { .env = &bench->env };

    text_printf(&path, "%s%s-%lld-%d.wsnap", history_folder(), session->name, (long long)time(NULL),
                (int)getpid());
    TRY(path.status);
    TRY(snapshot_save(session, text_string(&path)));
    output_note(bench, "%s had unsaved work, and is now in %s", session->name, text_string(&path));

    text_printf(&command, "open ");
    text_add_word(&command, text_string(&path));
    text_printf(&command, RESCUE_REMARK);
    history_remember(text_string(&command));
    return WEIR_OK;
}

/* For when there is no one left to ask. As nobody asked for these files, they may not be huge. */
static void rescue(struct workbench *bench)
{
    enum { LARGEST_FILE = 256 << 20 };
    struct rlimit size;
    ON_RESERVE(&bench->env, true);

    if (!*history_folder() || getrlimit(RLIMIT_FSIZE, &size)) return;
    size.rlim_cur = MIN(size.rlim_cur, LARGEST_FILE);
    (void)setrlimit(RLIMIT_FSIZE, &size);

    EACH (seat, &bench->seats) {
        struct session *session = (*seat)->session;
        if (!has_unsaved_work(session)) continue;

        script_resume(bench);
        bench->env.uninterruptible = true;
        const weir_status status = rescue_session(bench, session);
        bench->env.uninterruptible = false;
        if (status != WEIR_OK) output_error(bench, env_error(&bench->env, status));
    }
}

/* The end of input may show a hang-up before its signal does, and the signal may never come. */
static bool is_cut_off(void)
{
    struct termios modes;
    return signals.ending || tcgetattr(STDIN_FILENO, &modes);
}

/* A paste may hold many lines. */
static void run_typed(struct workbench *bench, char *typed)
{
    for (char *rest = typed; rest && !bench->quit && check_interrupt(&bench->env) == WEIR_OK;)
        (void)lines_run(&lines, strsep(&rest, "\r\n"));
}

/* Ctrl-C drops unfinished Lua. Ctrl-D leaves the innermost thing: that, Lua mode, or weir. */
static void leave_one_level(struct workbench *bench)
{
    const bool ended = check_interrupt(&bench->env) == WEIR_OK;

    if (lines.unfinished.chars.count)
        text_clear(&lines.unfinished);
    else if (ended && lines.lua_mode)
        lines.lua_mode = false;
    else if (ended)
        bench->quit = user_confirms_quitting(bench);
}

void prompt_converse(struct workbench *bench)
{
    bench->prompt_follows = true;
    if (!bench->settings.fallback_chosen) bench->settings.exact_fallback = true;
    signals_defer_ending();
    greet(bench);

    while (!bench->quit) {
        script_resume(bench);
        if (is_cut_off()) break;

        char *typed = terminal_read_command(&lines);
        if (typed)
            run_typed(bench, typed);
        else if (!is_cut_off())
            leave_one_level(bench);
        free(typed);
    }

    if (is_cut_off()) rescue(bench);
    script_resume(bench);
}
