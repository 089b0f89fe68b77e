/* Reading lines, keeping their history, and the loop that runs them.
 * Readline's callbacks carry no context, so what they need is static here. */
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/select.h>
#include <sys/stat.h>
#include <unistd.h>

#include <readline/history.h>
#include <readline/readline.h>

#include "command/output.h"
#include "script/script.h"
#include "shell/shell.h"

enum { HISTORY_LINES = 5000 };

static struct {
    char history[PATH_MAX]; /* empty if there is no place for it */
    struct lines lines;
    const char *suggestion;
    char *line;
    bool done;
    volatile sig_atomic_t resized;
} terminal;

static void open_history(void)
{
    const char *state = getenv("XDG_STATE_HOME"), *home = getenv("HOME");
    char *path = terminal.history;
    if (state && *state == '/')
        snprintf(path, PATH_MAX, "%s/weir/history", state);
    else if (home && *home)
        snprintf(path, PATH_MAX, "%s/.local/state/weir/history", home);
    for (char *slash = path; *path && (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        (void)mkdir(path, S_IRWXU);
    }
    stifle_history(HISTORY_LINES);
    if (*path && read_history(path) == ENOENT) write_history(path);
}

/* Each line is written at once, so that a crash or a second weir loses none. */
static void remember(const char *lines)
{
    for (size_t length; *lines; lines += length + (lines[length] != '\0')) {
        length = strcspn(lines, "\r\n");
        char *line = strndup(lines, length);
        const HIST_ENTRY *last = history_get(history_base + history_length - 1);
        if (line && line[strspn(line, " \t")] && !(last && !strcmp(last->line, line))) {
            add_history(line);
            if (*terminal.history) append_history(1, terminal.history);
        }
        free(line);
    }
}

static void take_line(char *line)
{
    rl_callback_handler_remove();
    terminal.line = line;
    terminal.done = true;
}

static void abandon_line(void)
{
    rl_free_line_state();
    rl_callback_sigcleanup();

    rl_point = rl_end;
    rl_redisplay();
    fputs("^C\n", rl_outstream);
    take_line(NULL);
}

/* Signals are let in only while waiting, so that none can slip in between the check and the wait.
 */
static void await_key(const struct workbench *bench)
{
    sigset_t watched, usual;
    fd_set input;
    sigemptyset(&watched);
    sigaddset(&watched, SIGINT);
    sigaddset(&watched, SIGWINCH);
    FD_ZERO(&input);
    FD_SET(STDIN_FILENO, &input);
    sigprocmask(SIG_BLOCK, &watched, &usual);
    const bool waits = check_interrupt(&bench->env) == WEIR_OK;
    const int ready = waits ? pselect(STDIN_FILENO + 1, &input, NULL, NULL, NULL, &usual) : 0;
    const bool broken = ready < 0 && errno != EINTR;
    sigprocmask(SIG_SETMASK, &usual, NULL);
    if (terminal.resized) rl_resize_terminal();
    terminal.resized = false;
    if (broken || check_interrupt(&bench->env) != WEIR_OK)
        abandon_line();
    else if (ready > 0)
        rl_callback_read_char();
}

/* Ctrl-D ends the input only on an empty line, and an untouched suggestion counts as one. */
static int read_key(FILE *input)
{
    const int key = rl_getc(input);
    if (key == CTRL('D') && rl_point == rl_end && !strcmp(rl_line_buffer, terminal.suggestion)) {
        rl_replace_line("", 1);
        rl_redisplay();
    }
    return key;
}

static char *read_line(struct workbench *bench, const char *prompt, const char *suggestion)
{
    char styled[MESSAGE_SIZE];
    snprintf(styled, sizeof styled,
             wants_colour(bench, rl_outstream) ? "\001\033[1m\002%s\001\033[0m\002" : "%s", prompt);
    fflush(stdout);
    terminal.done = false;
    terminal.suggestion = suggestion;
#ifdef RL_STATE_EOF
    /* Once it has seen Ctrl-D, Readline would end every later line with a blank one. */
    rl_eof_found = 0;
    rl_readline_state &= ~(unsigned long)RL_STATE_EOF;
#endif
    rl_callback_handler_install(styled, take_line);
    rl_insert_text(suggestion);
    rl_redisplay();
    while (!terminal.done) await_key(bench);
    if (terminal.line) remember(terminal.line);
    return terminal.line;
}

static void note_resize(int signal)
{
    terminal.resized = signal;
}

void terminal_open(struct workbench *bench)
{
    if (bench->read_line) return;
    rl_readline_name = "weir";
    rl_outstream = isatty(STDOUT_FILENO) ? stdout : stderr;
    rl_getc_function = read_key;
    rl_catch_sigwinch = 0;
    sigaction(SIGWINCH, &(struct sigaction){ .sa_handler = note_resize, .sa_flags = SA_RESTART },
              NULL);
    terminal.lines.bench = bench;
    completion_open(bench, &terminal.lines);
    open_history();
    bench->read_line = read_line;
}

void terminal_close(void)
{
    lines_free(&terminal.lines);
    if (*terminal.history && history_length >= HISTORY_LINES)
        history_truncate_file(terminal.history, HISTORY_LINES);
}

static void greet(struct workbench *bench)
{
    SHEET(sheet, bench, rl_outstream);
    say(&sheet.page,
        "weir " WEIR_VERSION ". `help` lists the commands, `lesson` teaches, and Tab completes.\n");
    say(&sheet.page, "Try: ");
    say_as(&sheet.page, TYPED, "%s\n",
           session_is_empty(bench->current->session) ? "feed samples/karate.txt; dist 17 30; mincut"
                                                     : "components; mincut; status");
}

/* A paste may hold many lines. */
static void run_typed(struct workbench *bench, char *typed)
{
    for (char *rest = typed; rest && !bench->quit && check_interrupt(&bench->env) == WEIR_OK;)
        (void)lines_run(&terminal.lines, strsep(&rest, "\r\n"));
}

void terminal_converse(struct workbench *bench)
{
    struct lines *lines = &terminal.lines;
    char prompt[PROMPT_SIZE];
    greet(bench);
    while (!bench->quit) {
        script_resume(bench);
        lines_prompt(lines, prompt, sizeof prompt);
        char *typed = read_line(bench, prompt, "");
        if (typed) {
            run_typed(bench, typed);
            free(typed);
            continue;
        }
        const bool ended = check_interrupt(&bench->env) == WEIR_OK;
        bench->quit = ended && !lines->lua_mode && !lines->unfinished.chars.count;
        lines->lua_mode &= !ended || lines->unfinished.chars.count;
        text_clear(&lines->unfinished);
    }
    script_resume(bench);
}
