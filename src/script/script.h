/* Embedded Lua, as the shell sees it. */
#pragma once

#include "command/workbench.h"

/* Adds the commands that run Lua, and the module `weir`. `arguments` become `arg`. */
weir_status script_open(struct workbench *bench, char *const *arguments, int count);
/* Runs the finalisers. Summaries written in Lua must not be touched afterwards. */
void script_close(struct workbench *bench);

/* Stops the command or the Lua code that is running. Safe in a signal handler. */
void script_interrupt(struct workbench *bench);
/* Forgets an interruption once it has been dealt with. */
void script_resume(struct workbench *bench);
