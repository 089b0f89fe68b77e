/* The commands of the classroom, whose rows are in script/commands.c. */
#pragma once

#include "command/command.h"

extern const struct option mark_options[], lesson_options[];

weir_status run_mark(struct call *call);
void show_mark(struct page *page, const json_t *result);

/* Calls `command` in the Lua module that is named as the command is. */
weir_status run_classroom(struct call *call);
/* Writes the lesson's page if slides= asks for one. Otherwise it is run_classroom. */
weir_status run_lesson(struct call *call);
void show_lesson(struct page *page, const json_t *result);
