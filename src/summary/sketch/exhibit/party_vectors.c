/* A party's signed vectors. The bank keeps only their sums, so they are worked out from the graph,
 * by the bank's own ±1 rule and hashes. */
#include <stdlib.h>

#include "summary/sketch/exhibit/party.h"

enum { MOST_PAIRS = 14 }; /* in one table */

/* An entry that is not zero in the vector of some member. */
struct pair {
    uint32_t plus, minus; /* the ends */
    uint32_t level;
    int64_t copies;
    bool inner;
};

typedef VEC(struct pair) pair_list;

static bool is_updated(const struct party *party, uint32_t u, uint32_t v)
{
    const struct edge *update = party->update;
    return update && pair_key(update->u, update->v) == pair_key(u, v);
}

struct pairing {
    const struct party *party;
    bool *inside;
    struct map places;
    pair_list pairs;
};

static void pairing_free(struct pairing *pairing)
{
    mem_free(pairing->inside);
    map_free(&pairing->places);
    VEC_FREE(&pairing->pairs);
}

static weir_status count_pair(struct pairing *pairing, struct edge edge, int64_t copies)
{
    const struct bank *bank = pairing->party->bank;
    struct env *env = bank->owner->env;
    const bool *inside = pairing->inside;
    if (edge.u == edge.v || !(inside[edge.u] || inside[edge.v])) return WEIR_OK;

    uint32_t place = map_get(&pairing->places, pair_key(edge.u, edge.v));
    if (place == MAP_ABSENT) {
        struct pair pair = { edge.u, edge.v, level_of(pairing->party, edge.u, edge.v),
                             .inner = inside[edge.u] && inside[edge.v] };
        if (is_minus_end(bank, edge.u, bank->key.at[edge.u], bank->key.at[edge.v]))
            SWAP(pair.plus, pair.minus);

        place = (uint32_t)pairing->pairs.count;
        TRY(VEC_PUSH(env, &pairing->pairs, pair));
        TRY(map_put(env, &pairing->places, pair_key(edge.u, edge.v), place));
    }

    pairing->pairs.at[place].copies += copies;
    return WEIR_OK;
}

static int by_level(const void *a, const void *b)
{
    const struct pair *x = a;
    const struct pair *y = b;
    const uint64_t x_key = pair_key(x->plus, x->minus);
    const uint64_t y_key = pair_key(y->plus, y->minus);

    if (x->level != y->level) return x->level < y->level ? -1 : 1;
    return (x_key > y_key) - (x_key < y_key);
}

/* Level by level, as the cells are. A pair that has just been deleted stays, to show its zeroes. */
static weir_status find_pairs(struct pairing *pairing)
{
    const struct party *party = pairing->party;
    const struct bank *bank = party->bank;
    pair_list *pairs = &pairing->pairs;
    TRY(flags_of(bank->owner->env, party->members, (uint32_t)bank->nodes.count, &pairing->inside));

    EACH (edge, party->graph) TRY(count_pair(pairing, *edge, is_deletion(*edge) ? -1 : 1));
    if (party->update) TRY(count_pair(pairing, *party->update, 0));
    for (size_t i = 0; party->recovery && i < party->recovery->known.count; i++) {
        const struct edge known = party->recovery->known.at[i];
        TRY(count_pair(pairing, known, -(int64_t)known.weight));
    }

    size_t count = 0;
    EACH (pair, pairs)
        if (pair->copies || is_updated(party, pair->plus, pair->minus)) pairs->at[count++] = *pair;
    pairs->count = count;

    if (count) qsort(pairs->at, count, sizeof *pairs->at, by_level);
    return WEIR_OK;
}

static void add_entry(struct exhibit *exhibit, enum tone tone, int64_t value)
{
    if (value)
        FIGURE_CELL(exhibit, tone, "%+lld", (long long)value);
    else
        FIGURE_CELL(exhibit, tone == TONE_PLAIN ? TONE_FAINT : tone, "0");
}

static void add_vector(const struct party *party, uint32_t node, const pair_list *pairs)
{
    FIGURE_ROW(party->exhibit, TONE_PLAIN, "%s%s", NODE_NAME(party->bank, node));

    EACH (pair, pairs) {
        const int sign = (node == pair->plus) - (node == pair->minus);
        enum tone tone = TONE_PLAIN;

        if (sign && party->summed && pair->inner) tone = TONE_CANCELLED;
        if (sign && is_updated(party, pair->plus, pair->minus)) tone = TONE_LIT;
        add_entry(party->exhibit, tone, sign * pair->copies);
    }
}

static void add_summed_vector(const struct pairing *pairing, const pair_list *pairs)
{
    struct exhibit *exhibit = pairing->party->exhibit;

    FIGURE_ROW(exhibit, TONE_LIT, "sum");
    EACH (pair, pairs) {
        const int sign = pairing->inside[pair->plus] - pairing->inside[pair->minus];
        add_entry(exhibit, TONE_PLAIN, sign * pair->copies);
    }
}

weir_status add_vectors(const struct party *party)
{
    struct exhibit *exhibit = party->exhibit;
    OWNED(pairing_free) struct pairing pairing = { party };
    if (!party->graph) return WEIR_OK;
    TRY(find_pairs(&pairing));

    /* The deep levels are the ones that give edges, so a long table loses its start. */
    pair_list shown = pairing.pairs;
    if (!shown.count) return WEIR_OK;
    shown.count = MIN(shown.count, MOST_PAIRS);
    shown.at += pairing.pairs.count - shown.count;

    FIGURE(exhibit, FIGURE_TABLE, "%sSigned vectors: +1 at one end of an edge, -1 at the other",
           party->preface);
    if (party->summed) FIGURE_NOTE(exhibit, "Inner edges cancel. Those that leave remain.");
    FIGURE_NOTE(exhibit, "Only the cells below are stored.");
    if (shown.count < pairing.pairs.count)
        FIGURE_NOTE(exhibit, "These are the deepest %d of %s entries.", MOST_PAIRS,
                    COUNT(pairing.pairs.count));

    FIGURE_ROW(exhibit, TONE_PLAIN, "%s", "");
    EACH (pair, &shown) {
        FIGURE_CELL(exhibit, TONE_PLAIN, "%s%s-%s%s", NODE_NAME(party->bank, pair->plus),
                    NODE_NAME(party->bank, pair->minus));
        FIGURE_UNDER(exhibit, "level %u", pair->level);
    }

    for (size_t i = 0; i < rows_shown(party); i++) add_vector(party, party->members->at[i], &shown);
    if (party->summed) add_summed_vector(&pairing, &shown);
    return WEIR_OK;
}
