/* An edge that the bag knows is always changed there. So one that the bag owes is never in the
 * table as well. */
#include "graph/stock.h"

enum { LEAST_SLOTS = 16 };

/* The slot that holds the pair, or else the one that should. */
static size_t slot_for(const struct stock *stock, uint64_t pair)
{
    size_t slot = stock_home(stock, pair);

    while (stock->pairs[slot] && stock->pairs[slot] != pair) slot = (slot + 1) & (stock->size - 1);
    return slot;
}

static double weight_at(const struct stock *stock, size_t slot)
{
    return stock->weights ? stock->weights[slot] : 1;
}

static void fill(struct stock *stock, size_t slot, uint64_t pair, double weight)
{
    assert(stock->weights || weight == 1);

    stock->pairs[slot] = pair;
    if (stock->weights) stock->weights[slot] = weight;
}

/* Closes the gap, so that later entries of its run can still be found. */
static void vacate(struct stock *stock, size_t hole)
{
    const size_t mask = stock->size - 1;

    for (size_t slot = (hole + 1) & mask; stock->pairs[slot]; slot = (slot + 1) & mask) {
        const size_t home = stock_home(stock, stock->pairs[slot]);
        if (((slot - home) & mask) < ((slot - hole) & mask)) continue;

        fill(stock, hole, stock->pairs[slot], weight_at(stock, slot));
        hole = slot;
    }

    stock->pairs[hole] = 0;
    stock->count--;
}

/* Makes the table ready for one more pair, of this weight. */
static weir_status make_room(struct stock *stock, double weight)
{
    const bool is_full = stock->count >= stock->size / 4 * 3;
    const bool needs_weights = stock->weights || weight != 1;
    if (!is_full && (stock->weights || !needs_weights)) return WEIR_OK;

    OWNED(stock_free) struct stock other = { 0 };
    other.size = is_full ? MAX(2 * stock->size, LEAST_SLOTS) : stock->size;
    TRY(ALLOC(stock->env, other.pairs, other.size));
    if (needs_weights) TRY(ALLOC(stock->env, other.weights, other.size));

    for (size_t slot = 0; slot < stock->size; slot++) {
        const uint64_t pair = stock->pairs[slot];
        if (pair) fill(&other, slot_for(&other, pair), pair, weight_at(stock, slot));
    }

    SWAP(stock->pairs, other.pairs);
    SWAP(stock->weights, other.weights);
    stock->size = other.size;
    return WEIR_OK;
}

/* Whether the table has an edge of this pair, and if so in which slot. */
static bool find_pair(const struct stock *stock, struct edge edge, size_t *slot)
{
    if (!stock->size) return false;

    *slot = slot_for(stock, pair_key(edge.u, edge.v));
    return stock->pairs[*slot] != 0;
}

static bool find_edge(const struct stock *stock, struct edge edge, size_t *slot)
{
    return find_pair(stock, edge, slot) && weight_at(stock, *slot) == fabs(edge.weight);
}

static int64_t copies_in_rest(const struct stock *stock, struct edge edge)
{
    return stock->rest.count ? bag_copies(&stock->rest, edge) : 0;
}

/* The bag is left with room for the two entries that an update can add, so that taking an edge out
 * of it never makes it grow. */
static weir_status update_rest(struct stock *stock, struct edge update)
{
    stock->rest.indexes_weights = true;

    TRY(bag_reserve(stock->env, &stock->rest, stock->rest.count + 2));
    return bag_update(stock->env, &stock->rest, update);
}

weir_status stock_update(struct stock *stock, struct edge update)
{
    assert(update.u != update.v);
    if (is_deletion(update))
        return stock_take(stock, update) ? WEIR_OK : update_rest(stock, update);

    size_t slot;
    if (find_pair(stock, update, &slot) || copies_in_rest(stock, update))
        return update_rest(stock, update);

    const uint64_t pair = pair_key(update.u, update.v);
    TRY(make_room(stock, update.weight));
    fill(stock, slot_for(stock, pair), pair, update.weight);
    stock->count++;
    return WEIR_OK;
}

bool stock_has(const struct stock *stock, struct edge edge)
{
    size_t slot;
    return find_edge(stock, edge, &slot) || copies_in_rest(stock, edge) > 0;
}

bool stock_take(struct stock *stock, struct edge edge)
{
    if (copies_in_rest(stock, edge) > 0) {
        edge.weight = -fabs(edge.weight);
        return bag_update(stock->env, &stock->rest, edge) == WEIR_OK;
    }

    size_t slot;
    if (!find_edge(stock, edge, &slot)) return false;

    vacate(stock, slot);
    return true;
}

bool stock_owes(const struct stock *stock, struct edge edge)
{
    return copies_in_rest(stock, edge) < 0;
}

int64_t stock_weights(const struct stock *stock, uint32_t u, uint32_t v, double *weight)
{
    struct edge edge = { u, v };
    double only = 1;
    int64_t weights = bag_weights(&stock->rest, u, v, &only);

    size_t slot;
    edge.weight = find_pair(stock, edge, &slot) ? weight_at(stock, slot) : 1;
    if (edge.weight != 1 && !copies_in_rest(stock, edge)) {
        only = edge.weight;
        weights++;
    }

    if (weights == 1) *weight = only;
    return weights;
}

static void unite_pair(struct union_find *sets, uint64_t pair)
{
    sets_unite(sets, (uint32_t)(pair >> 32), (uint32_t)pair);
}

/* The bag's index has an entry only for a pair with an edge, so those do no harm. */
void stock_unite_ends(const struct stock *stock, struct union_find *sets)
{
    for (size_t slot = 0; slot < stock->size; slot++)
        if (stock->pairs[slot]) unite_pair(sets, stock->pairs[slot]);

    for (size_t slot = 0; slot < stock->rest.size; slot++)
        if (stock->rest.slots[slot].copies > 0) unite_pair(sets, stock->rest.slots[slot].pair);
}

void stock_free(struct stock *stock)
{
    mem_free(stock->pairs);
    mem_free(stock->weights);
    bag_free(&stock->rest);
    *stock = (struct stock){ 0 };
}
