/* The state of one recovery of forests, shared by boruvka.c and its narration in working.c. */
#pragma once

#include "summary/sketch/cells.h"

struct recovery {
    const struct bank *bank;
    struct env *env;
    struct observer *observer;
    struct union_find sets;
    id_list sketched;  /* the nodes that take part in the rounds */
    struct map by_key; /* the same, by side_key */
    struct map taken;  /* the copies of each pair in earlier forests */
    edge_list known;   /* with their copies as weights */
    struct graph known_at;
    int32_t *copies;        /* by node: work space, otherwise zero */
    uint32_t *first, *next; /* chains of the sketched nodes of each root, plus one */
    bool *finished;         /* by root */
    edge_list found;        /* in this round */
    edge_list *forest;
    size_t forest_start;
};

static inline bool is_sketched(const struct recovery *r, uint32_t x)
{
    /* The count is tested first so that a bank of lists alone need not fetch the node. */
    return !r->bank->lists || (r->sketched.count && r->bank->nodes.at[x].cells);
}

/* Tells the observer which edges the lists have given to the current forest. */
void narrate_lists(const struct recovery *r);
/* Tells it what a component's sum has shown. Its draws are those from `found_before` on. */
void narrate_component(const struct recovery *r, uint32_t root, uint32_t round,
                       size_t found_before);
