#include "summary/sketch/lists.h"

#include <stdlib.h>

#include "summary/sketch/kernel.h"

enum {
    FIRST_ROOM = 10,
    FIRST_LEVELS = 20,  /* of a node that outgrows its list: enough for a degree of about 60,000 */
    WAITING_ROOM = 192, /* the most that waits at a node with cells */
};

/* A list of this length is as large as the cells that would replace it. */
static uint32_t exact_list_limit(const struct bank *bank)
{
    return FIRST_LEVELS * bank->columns * (uint32_t)(sizeof(cell) / sizeof(uint32_t));
}

uint32_t list_most_room(const struct bank *bank)
{
    return MAX(exact_list_limit(bank), WAITING_ROOM);
}

weir_status list_resize(const struct bank *bank, struct node *node, uint32_t room)
{
    assert(node->count <= room && room <= list_most_room(bank));
    if (room == node->room) return WEIR_OK;

    /* Shrinking an empty list in place would leave a hole that little else fits. */
    if (!node->count) {
        mem_free(node->list);
        node->list = NULL;
    }

    uint32_t *list = mem_resize(bank->owner->env, node->list, room, sizeof *list);
    TRY(allocated(list));
    node->list = list;
    node->room = room;
    return WEIR_OK;
}

static int compare_entries(const void *a, const void *b)
{
    const uint32_t x = *(const uint32_t *)a;
    const uint32_t y = *(const uint32_t *)b;
    return (x > y) - (x < y);
}

/* Removes each deletion together with an insertion, if enough of them could halve the list. */
static void cancel_pairs(struct node *node)
{
    uint32_t deletions = 0;
    for (uint32_t i = 0; i < node->count; i++) deletions += entry_deletes(node->list[i]);
    if (!deletions || 4 * deletions < node->count) return;

    /* Sorting puts the deletions of an edge just after its insertions. */
    qsort(node->list, node->count, sizeof *node->list, compare_entries);

    uint32_t count = 0;
    for (uint32_t i = 0; i < node->count; i++) {
        const uint32_t entry = node->list[i];
        const uint32_t undone = entry_for(entry_end(entry), !entry_deletes(entry));
        if (count && node->list[count - 1] == undone)
            count--;
        else
            node->list[count++] = entry;
    }
    node->count = count;
}

static uint32_t next_exact_room(const struct bank *bank, uint32_t room)
{
    const uint32_t wanted = room == FIRST_ROOM ? 4 * FIRST_ROOM : MAX(2 * room, FIRST_ROOM);
    return MIN(wanted, exact_list_limit(bank));
}

weir_status list_make_room(const struct bank *bank, uint32_t x)
{
    struct node *node = &bank->nodes.at[x];
    assert(node->count == node->room);

    if (bank->lists && !node->cells) {
        cancel_pairs(node);
        if (node->room && node->count <= node->room / 2) return WEIR_OK;
        if (node->room < exact_list_limit(bank))
            return list_resize(bank, node, next_exact_room(bank, node->room));

        TRY(node_deepen(bank, node, FIRST_LEVELS));
    }

    TRY(empty_list_into_cells(bank, x));
    const uint32_t doubled = MAX(2 * node->room, 1);
    return list_resize(bank, node, MIN(doubled, WAITING_ROOM));
}
