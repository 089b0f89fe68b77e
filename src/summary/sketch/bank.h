/* A bank of linear sketches, one for each vertex (Ahn, Guha, McGregor 2012).
 *
 * A vertex sketches its edges with sign +1 at the smaller end and -1 at the larger. Add up the
 * sketches of a set, and its inner edges cancel; what is left are the edges that leave it.
 *
 *                 column 1   column 2   ...      one column for each Borůvka round
 *     level 0     [ cell ]   [ cell ]            half of the edges
 *     level 1     [ cell ]   [ cell ]            a quarter
 *     ...                                        ... so some cell is likely to hold just one
 *
 * A cell is two 64-bit sums, changed by one vector addition: count × the edge's id, and count × a
 * 40-bit fingerprint with the count itself in the 24 bits below.
 *
 * Updates wait in a list at their vertex and reach its cells together, which suits the cache. With
 * `lists` on, a vertex gets no cells at all until its list would be as large as they are. */
#pragma once

#include "summary/sketch/keys.h"

typedef uint64_t cell __attribute__((vector_size(16)));

enum { BANK_LEVELS = 32, BANK_LANES = 8, COUNT_BITS = 24 };

struct node {
    uint32_t *list; /* twice the other end, plus 1 for a deletion */
    uint32_t count, room;
    cell *cells; /* level by level */
    uint32_t levels;
    uint32_t vertex; /* in the session */
};

struct bank {
    struct summary *owner;
    uint32_t rounds, columns; /* each forest has `rounds` columns of its own */
    bool lists;
    bool cover; /* nodes 2x and 2x+1 are the two sides of one vertex, and each edge changes side */
    uint64_t seed;
    uint64_t *salts; /* one for each column, and BANK_LANES spare */
    VEC(struct node) nodes;
    id_list key; /* by node */
};

/* The options that give a bank its shape. */
#define BANK_OPTIONS(lists, n, rounds)                                                     \
    [lists] = { "lists", OPTION_SWITCH, "on",                                              \
                "keep a vertex's edges as a list while that is smaller than its sketch" }, \
    [n] = { "n",     OPTION_WHOLE,                                                         \
            "65536", "the number of vertices with a sketch that the rounds are sized for", \
            NULL,    2,                                                                    \
            1e15 },                                                                        \
    [rounds] = { "rounds", OPTION_WHOLE,                                                   \
                 NULL,     "Borůvka rounds, instead of those that n calls for",            \
                 NULL,     1,                                                              \
                 256 }

/* `shape` is the first of BANK_OPTIONS in the owner's options. Banks with different tags are
 * independent. */
weir_status bank_start(struct bank *bank, struct summary *owner, int shape, uint32_t forests,
                       uint64_t tag);
weir_status bank_add_node(struct bank *bank, uint32_t vertex, uint32_t key);
/* The ends are nodes. Only the sign of a weight matters. */
weir_status bank_update(struct bank *bank, const struct edge *updates, size_t count);
/* Says which cells an update has changed. */
void bank_narrate(const struct bank *bank, struct edge update, const char *preface);

/* Appends edge-disjoint spanning forests between nodes, or fails with WEIR_UNDECIDED. It never
 * gives a forest that it has not certified, and it changes nothing. */
weir_status bank_recover(const struct bank *bank, uint32_t forests, edge_list *edges);

bool bank_has_cells(const struct bank *bank);
weir_status bank_merge(struct bank *bank, const struct bank *other, const uint32_t *node_of);
size_t bank_bytes(const struct bank *bank);
void bank_save(const struct bank *bank, struct encoder *out);
/* The nodes must have been added. */
weir_status bank_load(struct bank *bank, struct decoder *in);
void bank_free(struct bank *bank);

/* One end's share of one update: what picks its levels, and what it adds to a cell. */
struct item {
    uint64_t hash, id, print;
};

static inline struct item bank_item_of_id(const struct bank *bank, uint64_t id)
{
    const uint64_t hash = mix(id ^ bank->seed);
    return (struct item){ hash, id, hash >> COUNT_BITS << COUNT_BITS | 1 };
}

static inline struct item bank_item_of_keys(const struct bank *bank, uint32_t node, uint64_t my_key,
                                            uint64_t their_key, uint32_t entry)
{
    const uint64_t second = (node & bank->cover) | (uint64_t)(!bank->cover & (their_key < my_key)),
                   flip = -(second ^ (entry & 1));
    const struct item item =
        bank_item_of_id(bank, second ? their_key << 32 | my_key : my_key << 32 | their_key);
    return (struct item){ item.hash, (item.id ^ flip) - flip, (item.print ^ flip) - flip };
}

static inline struct item bank_item(const struct bank *bank, uint32_t node, uint32_t entry)
{
    return bank_item_of_keys(bank, node, bank->key.at[node], bank->key.at[entry / 2], entry);
}

static inline cell item_value(struct item item)
{
    return (cell){ item.id, item.print };
}

/* The leading zeroes of a product: level j has probability 2^-(j+1). */
static inline uint32_t bank_level(const struct bank *bank, uint64_t hash, uint32_t column)
{
    return (uint32_t)__builtin_clzll(hash * bank->salts[column] | UINT64_C(1)
                                                                      << (64 - BANK_LEVELS));
}

weir_status bank_deepen(const struct bank *bank, struct node *node, uint32_t levels);
/* Adds the node's list to its cells. */
weir_status bank_empty_list(const struct bank *bank, uint32_t x);
