/* The prompt, on GNU Readline. Each file calls only those named before it:
 *
 *     history    the lines typed so far, in this run and earlier ones
 *     offers     collecting completions
 *     complete   Tab
 *     signals    what each signal means
 *     terminal   reading one line
 *     prompt     the conversation, and its end
 *     arguments  the command line
 *     main
 */
#pragma once

#include <signal.h>

#include "command/lines.h"

void history_open(void);
void history_close(void);
/* Adds each line of the text. */
void history_remember(const char *lines);
/* The newest line, or "". */
const char *history_newest(void);
/* The folder that holds the history, with its slash; "" if there is no place for one. */
const char *history_folder(void);

/* Installs Tab completion. `lines` tells whether Lua is being typed. */
void completion_open(struct workbench *bench, const struct lines *lines);

/* The signals that have come and wait to be acted on. */
struct signals {
    volatile sig_atomic_t resized, suspended, continued;
    volatile sig_atomic_t ending; /* the signal that weir is to die of */
};

extern struct signals signals;

/* From here on Ctrl-C and a closed pipe interrupt the workbench. */
void signals_open(struct workbench *bench);
/* From here on SIGTERM and SIGHUP interrupt it too, and set `ending`. */
void signals_defer_ending(void);
/* While a line is read the terminal is raw, so a signal that stops or ends weir must wait. */
void signals_hold_for_terminal(bool held);
/* Stops as Ctrl-Z would, and returns when continued. */
void signals_suspend(void);
/* Gives signals back to the system, and dies of the one in `ending`, if there is one. */
void signals_close(void);

/* From here on the workbench can ask for lines. Standard input must be a terminal. */
void terminal_open(struct workbench *bench);
/* As the workbench's read_line, with the prompt of `lines`. What is followed arrives meanwhile. */
char *terminal_read_command(const struct lines *lines);

/* Prepares the terminal, the history and completion. A second call does nothing. */
void prompt_open(struct workbench *bench);
/* Runs what is typed, until `quit`, the end of input or an ending signal. */
void prompt_converse(struct workbench *bench);
void prompt_close(void);

/* A file or the text of an -e, and for a file its key=value words. */
struct task {
    const char *text;
    bool is_commands;
    char **options;
    size_t option_count;
};

/* What the command line asks for. It points into the arguments. */
struct plan {
    VEC(struct task) tasks;
    char **arguments; /* those after -- */
    int argument_count;
    bool has_script, prompts, steps;
    const char *answer; /* to --help or --version, after which there is nothing to do */
};

/* Applies the settings among the arguments, and plans the rest. The caller frees the tasks. */
weir_status plan_read(struct workbench *bench, char **arguments, struct plan *plan);
bool is_script(const char *path);
