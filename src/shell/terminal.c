/* Reading one line, with Readline.
 *
 * Readline is given one key at a time, and the waiting in between is ours. That is where signals
 * are acted on: Readline's own handlers cover only the moments in which it has a key.
 * It is also where the rows of followed files are taken.
 * Readline's callbacks carry no context, so what they need is static here. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/select.h>
#include <unistd.h>

#include <readline/readline.h>

#include "command/output.h"
#include "follow/follow.h"
#include "shell/shell.h"

static struct {
    struct workbench *bench;
    const char *suggestion;
    char *line;
    bool done;

    const struct lines *idling; /* set if follows may be attended to while this line is read */
    bool busy;                  /* they had rows last time, and may have more */
    bool cleared;               /* the line is off the screen, to make room for their output */
    double prompt_at;           /* when the prompt was last brought up to date */
} terminal;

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
    fputs(signals.ending ? "\n" : "^C\n", rl_outstream);
    take_line(NULL);
}

static bool is_interrupted(void)
{
    return check_interrupt(&terminal.bench->env) != WEIR_OK;
}

/* The shell must get the terminal back as it gave it, and we must not trust what it leaves. */
static void attend_to_job_control(void)
{
    if (!signals.suspended && !signals.continued) return;

    rl_cleanup_after_signal();
    if (signals.suspended) signals_suspend();
    rl_reset_after_signal();
    signals.suspended = false;
    signals.continued = false;

    rl_reset_screen_size();
    rl_forced_update_display();
}

enum waited { KEY_READY, NOTHING_YET, NO_MORE_KEYS };

/* Signals are let in only while waiting, so that none can slip between the check and the wait. */
static enum waited wait_once(bool for_rows_too)
{
    const struct timespec pause = { 0, terminal.busy ? 0 : FOLLOW_PAUSE_MS * 1000000L };
    sigset_t all, usual;
    fd_set input;

    FD_ZERO(&input);
    FD_SET(STDIN_FILENO, &input);
    const int highest = for_rows_too ? follows_descriptors(terminal.bench, &input) : -1;
    const int count = MAX(highest, STDIN_FILENO) + 1;

    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &usual);
    const bool waits = !is_interrupted() && !signals.suspended && !signals.continued;
    const int ready =
        waits ? pselect(count, &input, NULL, NULL, for_rows_too ? &pause : NULL, &usual) : 0;
    const bool broken = ready < 0 && errno != EINTR;
    sigprocmask(SIG_SETMASK, &usual, NULL);

    if (broken || is_interrupted()) return NO_MORE_KEYS;

    attend_to_job_control();
    if (signals.resized) rl_resize_terminal();
    signals.resized = false;
    return ready > 0 && FD_ISSET(STDIN_FILENO, &input) ? KEY_READY : NOTHING_YET;
}

/* Readline may ask for more keys than the one it was called for: in a paste, or for an answer. */
static int read_key(FILE *input)
{
    enum waited waited = NOTHING_YET;

    while (waited == NOTHING_YET) waited = wait_once(false);

    /* At the end of input Readline would jump out of its question, and lose the list of matches. */
    if (waited != KEY_READY && RL_ISSTATE(RL_STATE_COMPLETING)) return 'n';
    const int key = waited == KEY_READY ? rl_getc(input) : EOF;

    /* Ctrl-D ends the input only on an empty line, and an untouched suggestion counts as one. */
    if (key == CTRL('D') && rl_point == rl_end && !strcmp(rl_line_buffer, terminal.suggestion)) {
        rl_replace_line("", 1);
        rl_redisplay();
    }
    return key;
}

static void style_prompt(const char *prompt, char styled[MESSAGE_SIZE])
{
    const bool bold = wants_colour(terminal.bench, rl_outstream);
    snprintf(styled, MESSAGE_SIZE, bold ? "\001\033[1m\002%s\001\033[0m\002" : "%s", prompt);
}

static void clear_typing(void)
{
    if (terminal.cleared) return;

    rl_clear_visible_line();
    fflush(rl_outstream);
    terminal.cleared = true;
}

static void warn_above_typing(void *bench, const char *text)
{
    clear_typing();
    output_warning(bench, text);
}

/* The prompt shows the stream's time. It stands still while anything is typed after it. */
static void refresh_prompt(void)
{
    const double INTERVAL = 0.2;
    char prompt[PROMPT_SIZE], styled[MESSAGE_SIZE];
    if (rl_end || rl_display_prompt != rl_prompt || seconds_now() - terminal.prompt_at < INTERVAL)
        return;

    lines_prompt(terminal.idling, prompt, sizeof prompt);
    style_prompt(prompt, styled);
    if (!strcmp(styled, rl_prompt)) return;

    clear_typing();
    rl_set_prompt(styled);
    terminal.prompt_at = seconds_now();
}

static void attend_to_follows(void)
{
    struct workbench *bench = terminal.bench;
    struct env *env = &bench->env;

    bench->clear_typing = clear_typing;
    env->on_warning = warn_above_typing;
    env->on_progress = NULL;
    terminal.busy = follows_attend(bench);
    bench->clear_typing = NULL;
    env->on_warning = output_warning;
    env->on_progress = output_progress;

    refresh_prompt();
    if (terminal.cleared) rl_forced_update_display();
    terminal.cleared = false;
}

/* Keys come before rows, so that a flood of rows cannot hold up typing for more than one round. */
static void serve_key(void)
{
    const bool attends = terminal.idling && follows_any(terminal.bench);
    const enum waited waited = wait_once(attends);

    if (waited == NOTHING_YET && attends) attend_to_follows();
    if (waited == NO_MORE_KEYS) abandon_line();
    if (waited != KEY_READY) return;

    rl_callback_read_char();

    /* Ctrl-C can also come while Readline is taking a key, which ends the line there. */
    if (terminal.done && is_interrupted() && !signals.ending) fputs("^C\n", rl_outstream);

    /* Completion leaves this state, so as to have its questions answered. */
    if (!terminal.done) RL_SETSTATE(RL_STATE_CALLBACK);
}

static char *read_line(struct workbench *bench, const char *prompt, const char *suggestion)
{
    char styled[MESSAGE_SIZE];

    (void)bench;
    style_prompt(prompt, styled);
    fflush(stdout);
    terminal.done = false;
    terminal.suggestion = suggestion ? suggestion : "";
#ifdef RL_STATE_EOF
    /* Once it has seen Ctrl-D, Readline would end every later line with a blank one. */
    rl_eof_found = 0;
    rl_readline_state &= ~(unsigned long)RL_STATE_EOF;
#endif

    signals_hold_for_terminal(true);
    rl_callback_handler_install(styled, take_line);
    rl_insert_text(terminal.suggestion);
    rl_redisplay();
    while (!terminal.done) serve_key();
    signals_hold_for_terminal(false);

    /* A line that an interruption has cut short must not be run. */
    if (is_interrupted()) {
        free(terminal.line);
        return NULL;
    }
    if (terminal.line && suggestion) history_remember(terminal.line);
    return terminal.line;
}

char *terminal_read_command(const struct lines *lines)
{
    char prompt[PROMPT_SIZE];

    lines_prompt(lines, prompt, sizeof prompt);
    terminal.idling = lines;
    char *line = read_line(lines->bench, prompt, "");
    terminal.idling = NULL;
    return line;
}

void terminal_open(struct workbench *bench)
{
    rl_readline_name = "weir";
    rl_outstream = isatty(STDOUT_FILENO) ? stdout : stderr;
    rl_getc_function = read_key;
    rl_catch_signals = 0;
    rl_catch_sigwinch = 0;

    terminal.bench = bench;
    bench->read_line = read_line;
}
