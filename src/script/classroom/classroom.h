/* The commands of the classroom, whose rows are in script/commands.c. */
#pragma once

#include "command/command.h"

extern const struct option mark_options[];

weir_status run_mark(struct call *call);
void show_mark(struct page *page, const json_t *result);
