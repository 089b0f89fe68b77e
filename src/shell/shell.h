/* The prompt, on GNU Readline. */
#pragma once

#include "command/lines.h"

/* From here on the workbench can ask for lines. Standard input must be a terminal. */
void terminal_open(struct workbench *bench);
void terminal_close(void);
/* Runs what is typed, until `quit` or the end of input. */
void terminal_converse(struct workbench *bench);

/* Installs Tab completion. `lines` tells whether Lua is being typed. */
void completion_open(struct workbench *bench, const struct lines *lines);
