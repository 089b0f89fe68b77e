#include "summary/sketch/cells.h"

weir_status node_deepen(const struct bank *bank, struct node *node, uint32_t levels)
{
    enum { AT_A_TIME = 4 };
    assert(levels <= BANK_LEVELS);
    if (levels <= node->levels) return WEIR_OK;

    levels = (levels + AT_A_TIME - 1) / AT_A_TIME * AT_A_TIME;
    cell *cells = mem_resize(bank->owner->env, node->cells, cells_in(bank, levels), sizeof *cells);
    TRY(allocated(cells));

    memset(cells + cells_in(bank, node->levels), 0,
           cells_in(bank, levels - node->levels) * sizeof *cells);
    node->cells = cells;
    node->levels = levels;
    return WEIR_OK;
}

void node_add_column(const struct bank *bank, uint32_t x, uint32_t column,
                     const struct neighbours *known, cell *sum)
{
    const struct node *node = &bank->nodes.at[x];

    for (uint32_t level = 0; level < node->levels; level++)
        sum[level] += node->cells[cells_in(bank, level) + column];

    for (uint32_t i = 0; i < node->count; i++) {
        const struct item item = item_of_entry(bank, x, node->list[i]);
        sum[level_in(bank, item.hash, column)] += item_value(item);
    }

    for (uint32_t i = 0; known && i < known->count; i++) {
        const struct item item = item_of_entry(bank, x, entry_for(known->to[i], false));
        const uint64_t copies = (uint64_t)arc_weight(known, i);
        sum[level_in(bank, item.hash, column)] -= item_value(item) * copies;
    }
}

/* Modulo 2^64. Each step of Newton's method doubles the bits that are right, from three. */
static uint64_t inverse_of_odd(uint64_t odd)
{
    uint64_t inverse = odd;

    for (int step = 0; step < 5; step++) inverse *= 2 - odd * inverse;
    return inverse;
}

bool cell_decode(const struct bank *bank, const struct map *by_key, cell sum, struct edge *edge)
{
    const int64_t count = cell_count(sum);
    if (!count) return false;

    /* The first sum should be count × id, modulo 2^64. The count's odd part has an inverse. Each
     * factor of two has pushed out one of the id's top bits, so the fingerprint picks among them.
     */
    const int twos = __builtin_ctzll((uint64_t)count);
    const uint64_t tops = UINT64_C(1) << twos;
    if (sum[0] % tops) return false;

    const uint64_t quotient = (sum[0] >> twos) * inverse_of_odd((uint64_t)(count >> twos));
    const uint64_t low_bits = quotient & (UINT64_MAX >> twos);

    for (uint64_t top = 0; top < tops; top++) {
        const uint64_t id = twos ? top << (64 - twos) | low_bits : low_bits;
        if (item_of_id(bank, id).print * (uint64_t)count != sum[1]) continue;

        edge->u = map_get(by_key, side_key(id >> 32, false));
        edge->v = map_get(by_key, side_key(id & UINT32_MAX, bank->cover));
        edge->weight = (double)count;
        if (edge->u != MAP_ABSENT && edge->v != MAP_ABSENT) return true;
    }
    return false;
}
