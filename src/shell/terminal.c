/* Reading one line, with Readline.
 *
 * Readline is given one key at a time, and the waiting in between is ours. That is where signals
 * are acted on: Readline's own handlers cover only the moments in which it has a key.
 * Its callbacks carry no context, so what they need is static here. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/select.h>
#include <unistd.h>

#include <readline/readline.h>

#include "command/output.h"
#include "shell/shell.h"

static struct {
    struct workbench *bench;
    const char *suggestion;
    char *line;
    bool done;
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
static enum waited wait_once(void)
{
    sigset_t all, usual;
    fd_set input;

    FD_ZERO(&input);
    FD_SET(STDIN_FILENO, &input);
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &usual);
    const bool waits = !is_interrupted() && !signals.suspended && !signals.continued;
    const int ready = waits ? pselect(STDIN_FILENO + 1, &input, NULL, NULL, NULL, &usual) : 0;
    const bool broken = ready < 0 && errno != EINTR;
    sigprocmask(SIG_SETMASK, &usual, NULL);

    if (broken || is_interrupted()) return NO_MORE_KEYS;

    attend_to_job_control();
    if (signals.resized) rl_resize_terminal();
    signals.resized = false;
    return ready > 0 ? KEY_READY : NOTHING_YET;
}

/* Readline may ask for more keys than the one it was called for: in a paste, or for an answer. */
static int read_key(FILE *input)
{
    enum waited waited = NOTHING_YET;

    while (waited == NOTHING_YET) waited = wait_once();
    const int key = waited == KEY_READY ? rl_getc(input) : EOF;

    /* Ctrl-D ends the input only on an empty line, and an untouched suggestion counts as one. */
    if (key == CTRL('D') && rl_point == rl_end && !strcmp(rl_line_buffer, terminal.suggestion)) {
        rl_replace_line("", 1);
        rl_redisplay();
    }
    return key;
}

static void serve_key(void)
{
    const enum waited waited = wait_once();

    if (waited == NO_MORE_KEYS) abandon_line();
    if (waited != KEY_READY) return;

    rl_callback_read_char();
    /* Completion leaves this state, so as to have its questions answered. */
    if (!terminal.done) RL_SETSTATE(RL_STATE_CALLBACK);
}

static char *read_line(struct workbench *bench, const char *prompt, const char *suggestion)
{
    const bool bold = wants_colour(bench, rl_outstream);
    char styled[MESSAGE_SIZE];

    snprintf(styled, sizeof styled, bold ? "\001\033[1m\002%s\001\033[0m\002" : "%s", prompt);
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
