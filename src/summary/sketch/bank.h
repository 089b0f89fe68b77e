/* A bank of linear sketches, one for each vertex (Ahn, Guha, McGregor 2012).
 *
 * Think of a vertex as a vector with one entry for each pair of vertices. The ±1 rule fills it in:
 * the edge u-v, where u is the end with the smaller key, is +1 in u's vector and -1 in v's. A
 * deletion is the same with both signs turned. Add up the vectors of a set of vertices, and each
 * edge inside the set meets its own opposite and cancels. What is left are the edges that leave it.
 *
 * The vectors are too long to keep. But sums of their entries add up in the same way, so each
 * vertex keeps sums over random samples of the pairs:
 *
 *                 column 1   column 2   ...      one column for each Borůvka round
 *     level 0     [ cell ]   [ cell ]            half of the pairs
 *     level 1     [ cell ]   [ cell ]            a quarter
 *     ...                                        ... so some cell is likely to hold just one edge
 *
 *     for each update of u-v, at each of its two ends:
 *         sign = +1 at the end with the smaller key, and -1 at the other
 *         if the update is a deletion, sign = -sign
 *         in each column:  cell[level of u-v in that column] += sign × (id, fingerprint, 1)
 *
 * A cell is two 64-bit sums, changed by one vector addition: count × the edge's id, and count × a
 * 40-bit fingerprint with the count itself in the 24 bits below.
 *
 * Updates wait in a list at their vertex and reach its cells together, which suits the cache. With
 * `lists` on, a vertex gets no cells at all until its list would be as large as they are. */
#pragma once

#include "summary/keys.h"

typedef uint64_t cell __attribute__((vector_size(16)));

enum { BANK_LEVELS = 32, BANK_LANES = 8, COUNT_BITS = 24, MOST_ROUNDS = 256 };

struct node {
    uint32_t *list; /* entries: see entry_for */
    uint32_t count, room;
    cell *cells; /* level by level */
    uint32_t levels;
    uint32_t vertex; /* in the session */
};

/* What a summary's options come to. A snapshot holds the rounds, so their rule is free to change.
 */
struct bank_shape {
    bool lists;
    uint32_t rounds;
};

enum kernel { KERNEL_PLAIN, KERNEL_AVX2, KERNEL_AVX512 };

struct bank {
    struct summary *owner;
    uint32_t rounds, columns; /* each forest has `rounds` columns of its own */
    bool lists;
    bool cover; /* nodes 2x and 2x+1 are the two sides of one vertex, and each edge changes side */
    enum kernel kernel;
    uint64_t seed;
    uint64_t *salts; /* one for each column, and BANK_LANES spare */
    VEC(struct node) nodes;
    id_list key; /* by node */
};

/* The options that give a bank its shape. */
// clang-format off
#define BANK_OPTIONS(lists, n, rounds)                                                             \
    [lists] = { "lists", OPTION_SWITCH, "on",                                                      \
                "keep a vertex's edges as a list while that is smaller than its sketch" },         \
    [n] = { "n", OPTION_WHOLE, "65536",                                                            \
            "the number of vertices with a sketch that the rounds are sized for", NULL, 2, 1e15 }, \
    [rounds] = { "rounds", OPTION_WHOLE, NULL,                                                     \
                 "Borůvka rounds, instead of those that n calls for", NULL, 1, MOST_ROUNDS }
// clang-format on

/* `first` is the place of the first of BANK_OPTIONS in the options. */
struct bank_shape bank_shape_for(const struct options *options, int first);
void bank_shape_save(struct bank_shape shape, struct encoder *out);
/* Leaves the shape as it is for a format that did not store it. */
weir_status bank_shape_load(struct bank_shape *shape, struct decoder *in);

/* `bank` is zeroed but for `cover`, or has taken no update yet. Banks with different tags are
 * independent. Its blocks must be freed even if this fails. */
weir_status bank_start(struct bank *bank, struct summary *owner, struct bank_shape shape,
                       uint32_t forests, uint64_t tag);
void bank_blocks(const struct bank *bank, struct inventory *inventory);

weir_status bank_add_node(struct bank *bank, uint32_t vertex, uint32_t key);
/* The ends are nodes. Only the sign of a weight matters. A large batch is shared among threads. */
weir_status bank_update(struct bank *bank, const struct edge *updates, size_t count);
/* Tells the owner's observer which cells an update changes. */
void bank_narrate(const struct bank *bank, struct edge update, const char *preface);

/* Appends edge-disjoint spanning forests between nodes, or fails with WEIR_UNDECIDED. It never
 * gives a forest that it has not certified, and it changes nothing. */
weir_status bank_recover(const struct bank *bank, uint32_t forests, edge_list *edges);

/* What the nodes hold, as a set of these flags: lists alone, or cells. It visits every node. */
enum { IN_LISTS = 1, IN_SUMS = 2 };
unsigned bank_sources(const struct bank *bank);
/* The same in words, for a promise's `origin`. */
const char *sources_in_words(unsigned sources);

/* Adds a bank of the same shape and seed, whose node x is node_of[x] here. If it has sums, the keys
 * of the two must agree. */
weir_status bank_merge(struct bank *bank, const struct bank *other, const uint32_t *node_of);
/* The same for a bank of so many nodes that bank_save wrote, one node at a time. */
weir_status bank_merge_stored(struct bank *bank, struct decoder *in, size_t nodes,
                              const uint32_t *node_of);
void bank_save(const struct bank *bank, struct encoder *out);
/* The nodes must have been added. */
weir_status bank_load(struct bank *bank, struct decoder *in);
