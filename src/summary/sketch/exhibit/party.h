/* Some nodes of a bank, whose vectors and cells are shown together. */
#pragma once

#include "summary/exhibit/exhibit.h"
#include "summary/sketch/recovery.h"

/* All of it is borrowed. Edges and members are in the bank's nodes, not in vertices. */
struct party {
    const struct bank *bank;
    const struct map *by_key;
    const char *preface; /* of each title; it says which bank this is */
    const id_list *members;
    bool summed;
    uint32_t column;

    const edge_list *graph;          /* as in a focus; without it there are no vectors */
    const struct edge *update;       /* that was just taken, or NULL */
    const struct recovery *recovery; /* whose known edges are to be left out, or NULL */
    struct exhibit *exhibit;
};

/* Each adds one figure to the exhibit, unless that would be empty. */
weir_status add_vectors(const struct party *party);
void add_members_cells(const struct party *party);
/* How each cell of the members' sum is read. */
void add_decodings(const struct party *party);
/* That sum in the columns after the first, up to `columns`. */
void add_later_columns(const struct party *party, uint32_t columns);

/* Of many members, a few stand for the rest. */
static inline size_t rows_shown(const struct party *party)
{
    return party->members->count <= FIRST_VERTICES ? party->members->count : FIRST_VERTICES / 2;
}

static inline uint32_t level_of(const struct party *party, uint32_t u, uint32_t v)
{
    const struct item item = item_of_entry(party->bank, u, entry_for(v, false));
    return level_in(party->bank, item.hash, party->column);
}

/* The two arguments for "%s%s". */
#define NODE_NAME(bank, x) \
    NAME((bank)->owner, (bank)->nodes.at[x].vertex), ((bank)->cover && (x) % 2 ? "'" : "")
