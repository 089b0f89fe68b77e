/* Small pieces of a film's data. */
#pragma once

#include "render/value.h"
#include "summary/exhibit/exhibit.h"

/* Lists of vertex numbers, and of pairs of them. Each gives a new reference, or NULL. */
json_t *ids_value(const id_list *ids);
json_t *pairs_value(const struct edge *edges, size_t count);
/* Each line with the actions that light it. The pseudocode may be NULL. */
json_t *pseudocode_value(const struct code_line *pseudocode);

/* Takes over `value`, which may be NULL for want of memory. */
static inline weir_status append_value(json_t *list, json_t *value)
{
    return json_array_append_new(list, value) ? WEIR_NO_MEMORY : WEIR_OK;
}
