/* A handler only takes note, and the work that is under way acts on the note when it safely can. */
#include <stdlib.h>

#include "script/script.h"
#include "shell/shell.h"

struct signals signals;

static struct workbench *interruptible;
static bool defers_ending;

static void interrupt(int signal)
{
    if (signal == SIGPIPE) interruptible->output_closed = true;
    if (signal != SIGPIPE && signal != SIGINT) signals.ending = signal;
    script_interrupt(interruptible); // NOLINT(bugprone-signal-handler)
}

static void take_note(int signal)
{
    if (signal == SIGWINCH) signals.resized = true;
    if (signal == SIGTSTP) signals.suspended = true;
    if (signal == SIGCONT) signals.continued = true;
}

/* A signal that our parent has us ignore, as nohup does, stays ignored. */
static void handle(int signal, void (*handler)(int), int flags)
{
    struct sigaction now;

    if (!sigaction(signal, NULL, &now) && now.sa_handler == SIG_IGN) return;
    sigaction(signal, &(struct sigaction){ .sa_handler = handler, .sa_flags = flags }, NULL);
}

void signals_open(struct workbench *bench)
{
    /* Without SA_RESTART, so that a read from a silent pipe can be interrupted. */
    const struct sigaction stop = { .sa_handler = interrupt };

    interruptible = bench;
    sigaction(SIGINT, &stop, NULL);
    sigaction(SIGPIPE, &stop, NULL);
    handle(SIGXFSZ, SIG_IGN, 0);
    handle(SIGWINCH, take_note, SA_RESTART);
}

static void catch_endings(bool caught)
{
    /* A second SIGTERM ends weir at once. A hang-up often comes twice, so that one must not. */
    handle(SIGTERM, caught ? interrupt : SIG_DFL, (int)SA_RESETHAND);
    handle(SIGHUP, caught ? interrupt : SIG_DFL, 0);
}

void signals_defer_ending(void)
{
    defers_ending = true;
    catch_endings(true);
}

void signals_hold_for_terminal(bool held)
{
    handle(SIGTSTP, held ? take_note : SIG_DFL, 0);
    handle(SIGCONT, held ? take_note : SIG_DFL, 0);
    handle(SIGQUIT, held ? interrupt : SIG_DFL, 0);
    if (!defers_ending) catch_endings(held);
}

void signals_suspend(void)
{
    handle(SIGTSTP, SIG_DFL, 0);
    (void)raise(SIGTSTP);
    handle(SIGTSTP, take_note, 0);
}

void signals_close(void)
{
    handle(SIGINT, SIG_DFL, 0);
    handle(SIGPIPE, SIG_IGN, 0);
    if (!signals.ending) return;

    (void)signal(signals.ending, SIG_DFL);
    (void)raise(signals.ending);
}
