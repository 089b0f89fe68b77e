/* How an update becomes a change to a cell. Only the bank's own files need this. */
#pragma once

#include "summary/sketch/bank.h"

/* A list's entry for an update: twice the node at the other end, plus 1 for a deletion. */
static inline uint32_t entry_for(uint32_t other_end, bool deletes)
{
    return 2 * other_end + deletes;
}

static inline uint32_t entry_end(uint32_t entry)
{
    return entry / 2;
}

static inline bool entry_deletes(uint32_t entry)
{
    return entry % 2;
}

/* One end's share of one update: what picks its levels, and what it adds to a cell. */
struct item {
    uint64_t hash, id, print;
};

/* With sign +1. The 1 at the foot of the fingerprint is what counts the copies. */
static inline struct item item_of_id(const struct bank *bank, uint64_t id)
{
    const uint64_t hash = mix(id ^ bank->seed);
    const uint64_t fingerprint = hash >> COUNT_BITS;
    return (struct item){ hash, id, fingerprint << COUNT_BITS | 1 };
}

/* 1 at the end of an edge that gets -1, and 0 at the end that gets +1. The -1 goes to the larger
 * key. In a double cover the two sides of a vertex share a key, so it goes to the primed side. */
static inline uint64_t is_minus_end(const struct bank *bank, uint32_t node, uint64_t my_key,
                                    uint64_t their_key)
{
    const uint64_t is_primed = node & bank->cover;
    const uint64_t is_larger = !bank->cover & (their_key < my_key);
    return is_primed | is_larger;
}

/* `negate` is 0 or 1. It has no branch, as the processor could not guess the sign. */
static inline uint64_t negated_if(uint64_t negate, uint64_t value)
{
    const uint64_t all_ones = -negate;
    return (value ^ all_ones) + negate;
}

/* The ±1 rule. Both ends give the edge one id, with the key of the +1 end first. */
static inline struct item item_of_keys(const struct bank *bank, uint32_t node, uint64_t my_key,
                                       uint64_t their_key, uint32_t entry)
{
    const uint64_t minus_end = is_minus_end(bank, node, my_key, their_key);
    const uint64_t id = minus_end ? their_key << 32 | my_key : my_key << 32 | their_key;
    const struct item plus = item_of_id(bank, id);

    /* A deletion turns the sign, so at the -1 end it adds. */
    const uint64_t negative = minus_end ^ (entry & 1);
    return (struct item){ plus.hash, negated_if(negative, plus.id),
                          negated_if(negative, plus.print) };
}

static inline struct item item_of_entry(const struct bank *bank, uint32_t node, uint32_t entry)
{
    return item_of_keys(bank, node, bank->key.at[node], bank->key.at[entry_end(entry)], entry);
}

static inline cell item_value(struct item item)
{
    return (cell){ item.id, item.print };
}

/* The leading zeroes of a product: level j has probability 2^-(j+1). */
static inline uint32_t level_in(const struct bank *bank, uint64_t hash, uint32_t column)
{
    const uint64_t deepest = UINT64_C(1) << (64 - BANK_LEVELS);
    return (uint32_t)__builtin_clzll(hash * bank->salts[column] | deepest);
}

static inline size_t cells_in(const struct bank *bank, uint32_t levels)
{
    return (size_t)levels * bank->columns;
}

/* Gives the node at least so many levels. Its cells may move. */
weir_status node_deepen(const struct bank *bank, struct node *node, uint32_t levels);

static inline weir_status add_to_cell(const struct bank *bank, struct node *node, struct item item,
                                      uint32_t column)
{
    const uint32_t level = level_in(bank, item.hash, column);
    if (__builtin_expect(level >= node->levels, 0)) TRY(node_deepen(bank, node, level + 1));

    node->cells[cells_in(bank, level) + column] += item_value(item);
    return WEIR_OK;
}

/* Adds one column of node x to the BANK_LEVELS cells of `sum`: its cells, plus the updates that
 * wait, minus the edges to `known`, whose weights are their copies. That may be NULL. */
void node_add_column(const struct bank *bank, uint32_t x, uint32_t column,
                     const struct neighbours *known, cell *sum);

static inline int64_t cell_count(cell sum)
{
    enum { ABOVE_COUNT = 64 - COUNT_BITS };
    return (int64_t)(sum[1] << ABOVE_COUNT) >> ABOVE_COUNT;
}

static inline uint64_t side_key(uint64_t key, bool primed)
{
    return 2 * key + primed;
}

/* Whether the cell holds copies of one edge, whose ends `by_key` finds from their side_key. If so,
 * the edge gets its +1 end as `u`, and the count with its sign as the weight. */
bool cell_decode(const struct bank *bank, const struct map *by_key, cell sum, struct edge *edge);
