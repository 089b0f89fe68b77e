/* Running lines of commands: typed, piped, from a file, or from Lua. */
#pragma once

#include "command/command.h"

struct lines {
    struct workbench *bench;
    const char *source; /* for errors; NULL at the prompt */
    uint64_t number;
    bool silent;  /* the first fault ends the line unreported, and results are shown only as text */
    bool as_text; /* results are shown as text, even with --json or `silent` */
    /* If set, each line of a file waits here, typed in after the prompt. False ends the file. */
    bool (*await)(struct lines *lines, const char *prompt, const char *line);
    bool hides_result; /* it would only repeat what the commands inside have shown */
    bool typed;        /* at the prompt, by someone who can be asked a question */
    bool lua_mode;
    struct text unfinished; /* a RAW command that waits for its next line */
    json_t *last_result;    /* with whole lists if `keeps_result` */
    json_t *first_fault;
    bool keeps_result;
};

/* From the `lua` command without code. */
#define ENTER_LUA_MODE ((weir_status)69)

/* Returns the first fault, which has been shown unless `silent`. */
weir_status lines_run(struct lines *lines, const char *line);
/* Runs lines until the end, or until a fault unless the setting is to keep going. */
weir_status lines_run_text(struct lines *lines, const char *text);
weir_status lines_run_stream(struct lines *lines, const char *path);
void lines_free(struct lines *lines);
/* Runs one command, given as words. */
weir_status lines_run_words(struct lines *lines, const word_list *words);

/* For those who bring the lines themselves. */

/* Whether the next line is to be run, after one that ended so. */
bool lines_go_on(const struct lines *lines, weir_status status);
/* Reports a fault that no command has, under this name, and returns it. */
weir_status lines_fault(struct lines *lines, const char *name, weir_status status);
/* At the end of the input: `status`, or a fault if Lua code is still open. */
weir_status lines_finish(struct lines *lines, weir_status status);

enum { PROMPT_SIZE = NAME_SIZE + 4 * NUMBER_SIZE };
void lines_prompt(const struct lines *lines, char *prompt, size_t size);
