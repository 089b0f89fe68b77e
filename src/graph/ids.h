/* Putting lists of vertices, or of other small numbers, in order. */
#pragma once

#include "base/memory.h"

enum direction { RISING, FALLING };

/* Replaces the list by 0, 1, ... count - 1. */
weir_status ids_count_up(struct env *env, id_list *ids, uint32_t count);

void ids_reverse(id_list *ids);

/* Sorts by key[id], which is not negative. Stable, in linear time, with 4 bytes for each id. */
weir_status ids_sort(struct env *env, id_list *ids, const double *key, enum direction direction);
