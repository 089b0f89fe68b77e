/* The inner loop of the sketch: adding a vertex's waiting updates to its cells. */
#pragma once

#include "summary/sketch/cells.h"

/* The fastest that the processor has, and that WEIR_PORTABLE and WEIR_NO_AVX512 allow. */
enum kernel best_kernel(const struct env *env);

/* Adds the list of node x to its cells, and empties it. Threads may do this for different nodes. */
weir_status empty_list_into_cells(const struct bank *bank, uint32_t x);
