#include "summary/sketch/lists.h"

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

static void sort_by_insertion(uint32_t *entries, uint32_t count)
{
    for (uint32_t i = 1; i < count; i++) {
        const uint32_t entry = entries[i];
        uint32_t place = i;

        for (; place && entries[place - 1] > entry; place--) entries[place] = entries[place - 1];
        entries[place] = entry;
    }
}

/* A byte at a time, from the lowest, for as many bytes as the bank's entries have. */
static weir_status sort_by_radix(const struct bank *bank, uint32_t *entries, uint32_t count)
{
    enum { BITS = 8, DIGITS = 1 << BITS };
    const uint64_t largest = entry_for((uint32_t)bank->nodes.count - 1, true);

    SCOPED(uint32_t *, sorted);
    TRY(allocated(sorted = mem_resize(bank->owner->env, NULL, count, sizeof *sorted)));

    for (int shift = 0; largest >> shift; shift += BITS) {
        uint32_t start[DIGITS + 1] = { 0 };
        for (uint32_t i = 0; i < count; i++) start[(entries[i] >> shift) % DIGITS + 1]++;
        for (int digit = 0; digit < DIGITS; digit++) start[digit + 1] += start[digit];

        for (uint32_t i = 0; i < count; i++) {
            const uint32_t digit = (entries[i] >> shift) % DIGITS;
            sorted[start[digit]++] = entries[i];
        }
        memcpy(entries, sorted, count * sizeof *entries);
    }
    return WEIR_OK;
}

/* Removes each deletion together with an insertion, if enough of them could halve the list. */
static weir_status cancel_pairs(const struct bank *bank, struct node *node)
{
    enum { WORTH_A_RADIX = 64 };

    uint32_t deletions = 0;
    for (uint32_t i = 0; i < node->count; i++) deletions += entry_deletes(node->list[i]);
    if (!deletions || 4 * deletions < node->count) return WEIR_OK;

    /* Sorting puts the deletions of an edge just after its insertions. */
    if (node->count < WORTH_A_RADIX)
        sort_by_insertion(node->list, node->count);
    else
        TRY(sort_by_radix(bank, node->list, node->count));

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
    return WEIR_OK;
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
        TRY(cancel_pairs(bank, node));
        if (node->room && node->count <= node->room / 2) return WEIR_OK;
        if (node->room < exact_list_limit(bank))
            return list_resize(bank, node, next_exact_room(bank, node->room));

        TRY(node_deepen(bank, node, FIRST_LEVELS));
    }

    TRY(empty_list_into_cells(bank, x));
    const uint32_t doubled = MAX(2 * node->room, 1);
    return list_resize(bank, node, MIN(doubled, WAITING_ROOM));
}
