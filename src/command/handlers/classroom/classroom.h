/* The handlers behind the rows of classroom.c. */
#pragma once

#include "command/command.h"

/* The places of their options. */
enum { LIMIT, COLUMNS, STREAM, HTML = STREAM };

weir_status run_draw(struct call *call);
weir_status run_slides(struct call *call);
weir_status run_inspect(struct call *call);
