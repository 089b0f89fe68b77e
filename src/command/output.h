/* Results go to standard output, and everything else to standard error. */
#pragma once

#include "command/command.h"

/* A page has its own account, so that a full one can still be told about. */
struct sheet {
    struct page page;
    struct env env;
    FILE *file;
};

/* `file` is bench->out or stderr. */
void sheet_begin(struct sheet *sheet, struct workbench *bench, FILE *file);
void sheet_print(struct sheet *sheet);
#define SHEET(name, bench, file)          \
    OWNED(sheet_print) struct sheet name; \
    sheet_begin(&(name), bench, file)

/* Where text goes: standard error, if standard output carries JSON or a table. */
FILE *text_output(const struct workbench *bench);
/* Call before a table goes to standard output. Text then keeps off it, unless it is a terminal. */
void claim_standard_output(struct workbench *bench);
bool wants_colour(const struct workbench *bench, FILE *file);

/* `command` may be NULL. With --json the result is one line, whether it failed or not. */
void output_result(struct workbench *bench, const struct command *command, const json_t *result);
void output_text(struct workbench *bench, const struct command *command, const json_t *result);
void output_error(struct workbench *bench, const char *message);
/* Like a warning, but nothing is amiss. */
void output_note(struct workbench *bench, const char *format, ...) PRINTF(2, 3);
void output_warning(void *bench, const char *text);
void output_progress(void *listener, const struct progress *progress);
void output_clear_progress(struct workbench *bench);
