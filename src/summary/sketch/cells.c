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
