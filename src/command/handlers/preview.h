/* `feed preview=on`: what would be understood of a file, with no session touched. */
#pragma once

#include "command/command.h"

/* Reads the start of the file under the call's options, and fills in the result. */
weir_status preview_file(struct call *call, const char *path);
void show_preview(struct page *page, const json_t *result);
