/* Setting up a workbench, which is the one thing that has to know every command. */
#pragma once

#include "command/workbench.h"

/* The default settings, and no commands or sessions yet. It allocates nothing. */
void workbench_init(struct workbench *bench);
/* Adds the commands, and the session `main`. Free the workbench even if this fails. */
weir_status workbench_open(struct workbench *bench);
