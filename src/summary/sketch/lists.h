/* The list of updates at each node: how it grows, and when it is emptied into cells. */
#pragma once

#include "summary/sketch/cells.h"

/* No list is ever given more room than this. */
uint32_t list_most_room(const struct bank *bank);
/* `room` is at least the entries that it has. */
weir_status list_resize(const struct bank *bank, struct node *node, uint32_t room);
/* Makes room in the full list of node x. */
weir_status list_make_room(const struct bank *bank, uint32_t x);

/* Threads may do this for different nodes. */
static inline weir_status list_push(const struct bank *bank, uint32_t x, uint32_t entry)
{
    struct node *node = &bank->nodes.at[x];
    if (__builtin_expect(node->count == node->room, 0)) TRY(list_make_room(bank, x));

    node->list[node->count++] = entry;
    return WEIR_OK;
}
