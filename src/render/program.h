/* Starting the programs that draw for us, without a shell. */
#pragma once

#include "base/text.h"

struct program {
    const char *name;         /* as people know it */
    const char *file;         /* to look for in PATH */
    const char *use, *remedy; /* for the message when it is missing */
};

/* Fails, with the remedy, if the program is not installed. */
weir_status program_require(struct env *env, const struct program *program);

/* Gives it `input`, and replaces `output` with what it prints. `arguments` ends in NULL, and has at
 * most six. An interruption kills it. */
weir_status program_run(struct env *env, const struct program *program,
                        const char *const *arguments, const struct text *input,
                        struct text *output);
