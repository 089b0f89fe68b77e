/* The table of a result, for a terminal. */
#pragma once

#include "render/page.h"

/* Shows the first rows, aligned, and how to get the rest; then the chart, and what was written.
 * It shows nothing for a result without a table. */
void say_table(struct page *page, const json_t *result);
/* The chart and what was written, for a command that shows its rows in its own way. */
void say_table_outcome(struct page *page, const json_t *result);
