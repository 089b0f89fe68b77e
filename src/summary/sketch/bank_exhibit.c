/* The cells come from the bank. The vectors cannot, as it keeps only their sums; they are worked
 * out from the graph in the focus, by the bank's own ±1 rule and hashes. */
#include "summary/sketch/bank_exhibit.h"

#include <stdlib.h>

#include "summary/exhibit/sums.h"

enum { MOST_PAIRS = 14 }; /* in one table */

/* An entry that is not zero in the vector of some member. */
struct pair {
    uint32_t plus, minus; /* the ends */
    uint32_t level;
    int64_t copies;
    bool inner;
};

typedef VEC(struct pair) pair_list;

/* Some vertices in one column of the bank. */
struct party {
    const struct bank *bank;
    const struct focus *focus;
    const struct map *by_key;
    const struct recovery *recovery; /* whose known edges are to be left out, or NULL */
    const id_list *members;
    uint32_t column;
    bool summed;
    struct exhibit *exhibit;
};

static size_t rows_shown(const struct party *party)
{
    return MIN(party->members->count, FIRST_VERTICES);
}

static uint32_t level_of(const struct party *party, uint32_t u, uint32_t v)
{
    const struct item item = item_of_entry(party->bank, u, entry_for(v, false));
    return level_in(party->bank, item.hash, party->column);
}

static bool is_updated(const struct party *party, uint32_t u, uint32_t v)
{
    const struct edge *update = party->focus->update;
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
    const struct summary *owner = party->bank->owner;
    pair_list *pairs = &pairing->pairs;
    TRY(flags_of(owner->env, party->members, owner->vertices, &pairing->inside));

    EACH (edge, party->focus->graph) TRY(count_pair(pairing, *edge, is_deletion(*edge) ? -1 : 1));
    if (party->focus->update) TRY(count_pair(pairing, *party->focus->update, 0));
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

static void add_vector(const struct party *party, uint32_t vertex, const pair_list *pairs)
{
    FIGURE_ROW(party->exhibit, TONE_PLAIN, "%s", NAME(party->bank->owner, vertex));

    EACH (pair, pairs) {
        const int sign = (vertex == pair->plus) - (vertex == pair->minus);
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

static weir_status add_vectors(const struct party *party)
{
    const struct summary *owner = party->bank->owner;
    struct exhibit *exhibit = party->exhibit;
    OWNED(pairing_free) struct pairing pairing = { party };
    if (!party->focus->graph) return WEIR_OK;
    TRY(find_pairs(&pairing));

    /* The deep levels are the ones that give edges, so a long table loses its start. */
    pair_list shown = pairing.pairs;
    if (!shown.count) return WEIR_OK;
    shown.count = MIN(shown.count, MOST_PAIRS);
    shown.at += pairing.pairs.count - shown.count;

    FIGURE(exhibit, FIGURE_TABLE, "Signed vectors: +1 at one end of an edge, -1 at the other");
    if (party->summed) FIGURE_NOTE(exhibit, "Inner edges cancel. Those that leave remain.");
    FIGURE_NOTE(exhibit, "Only the cells below are stored.");
    if (shown.count < pairing.pairs.count)
        FIGURE_NOTE(exhibit, "These are the deepest %d of %s entries.", MOST_PAIRS,
                    COUNT(pairing.pairs.count));

    FIGURE_ROW(exhibit, TONE_PLAIN, "%s", "");
    EACH (pair, &shown) {
        FIGURE_CELL(exhibit, TONE_PLAIN, "%s-%s", NAME(owner, pair->plus),
                    NAME(owner, pair->minus));
        FIGURE_UNDER(exhibit, "level %u", pair->level);
    }

    for (size_t i = 0; i < rows_shown(party); i++) add_vector(party, party->members->at[i], &shown);
    if (party->summed) add_summed_vector(&pairing, &shown);
    return WEIR_OK;
}

/* One column of a vertex, or of the sum of several. */
struct column {
    cell cells[BANK_LEVELS];
};

static struct column column_of(const struct party *party, const uint32_t *vertices, size_t count,
                               uint32_t column)
{
    const struct recovery *r = party->recovery;
    struct column sum = { 0 };

    for (size_t i = 0; i < count; i++)
        node_add_column(party->bank, vertices[i], column,
                        r ? &r->known_at.of.at[vertices[i]] : NULL, sum.cells);
    return sum;
}

static struct column summed_column(const struct party *party, uint32_t column)
{
    return column_of(party, party->members->at, party->members->count, column);
}

/* A bit for each level whose cell is not zero. A table leaves out the levels that none uses. */
static uint64_t levels_used(const struct column *column)
{
    uint64_t levels = 0;

    for (uint32_t level = 0; level < BANK_LEVELS; level++)
        if (column->cells[level][0] || column->cells[level][1]) levels |= UINT64_C(1) << level;
    return levels;
}

/* An id is two keys side by side, so the sum of ids splits into two sums while those are small. */
static struct cell_sums read_cell(const struct party *party, cell sum)
{
    const uint32_t *key = party->bank->key.at;
    struct cell_sums sums = { .is_zero = !sum[0] && !sum[1], .count = cell_count(sum) };

    sums.decoded = cell_decode(party->bank, party->by_key, sum, &sums.edge);
    if (sums.decoded) {
        sums.first = sums.count * key[sums.edge.u];
        sums.second = sums.count * key[sums.edge.v];
    } else {
        sums.second = (int32_t)(uint32_t)sum[0];
        sums.first = (int64_t)(sum[0] - (uint64_t)sums.second) >> 32;
    }
    return sums;
}

/* `changed` is a level, or BANK_LEVELS for none. */
static void add_cells(const struct party *party, const struct column *column, uint64_t levels,
                      uint32_t changed)
{
    for (uint32_t level = 0; level < BANK_LEVELS; level++) {
        if (!(levels >> level & 1)) continue;

        const struct cell_sums sums = read_cell(party, column->cells[level]);
        add_cell_sums(party->bank->owner, &sums, level == changed, party->exhibit);
    }
}

static void add_level_heads(struct exhibit *exhibit, uint64_t levels)
{
    FIGURE_ROW(exhibit, TONE_PLAIN, "%s", "");
    for (uint32_t level = 0; level < BANK_LEVELS; level++)
        if (levels >> level & 1) FIGURE_CELL(exhibit, TONE_PLAIN, "level %u", level);
}

static void add_members_cells(const struct party *party)
{
    const struct edge *update = party->focus->update;
    const uint32_t changed = update ? level_of(party, update->u, update->v) : BANK_LEVELS;
    const struct column sum = summed_column(party, party->column);
    struct exhibit *exhibit = party->exhibit;
    struct column columns[FIRST_VERTICES];

    uint64_t levels = 1 | levels_used(&sum) | UINT64_C(1) << changed;
    for (size_t i = 0; i < rows_shown(party); i++) {
        columns[i] = column_of(party, &party->members->at[i], 1, party->column);
        levels |= levels_used(&columns[i]);
    }

    FIGURE(exhibit, FIGURE_TABLE, "The cells of column %u: each adds up one level of a vector",
           party->column + 1);
    note_cell_sums(exhibit);
    if (rows_shown(party) < party->members->count)
        FIGURE_NOTE(exhibit, "The sum is of all %s vertices.", COUNT(party->members->count));
    add_level_heads(exhibit, levels);

    for (size_t i = 0; i < rows_shown(party); i++) {
        const uint32_t vertex = party->members->at[i];
        FIGURE_ROW(exhibit, TONE_PLAIN, "%s", NAME(party->bank->owner, vertex));
        add_cells(party, &columns[i], levels,
                  is_in_focus(party->focus, vertex) ? changed : BANK_LEVELS);
    }

    if (!party->summed) return;
    FIGURE_ROW(exhibit, TONE_LIT, "sum");
    add_cells(party, &sum, levels, BANK_LEVELS);
}

static void add_decodings(const struct party *party)
{
    const struct column sum = summed_column(party, party->column);
    if (!levels_used(&sum)) return;

    begin_decodings("Decoding: a cell with one edge gives an edge that leaves", party->exhibit);
    for (uint32_t level = 0; level < BANK_LEVELS; level++) {
        const struct cell_sums sums = read_cell(party, sum.cells[level]);
        if (sums.is_zero) continue;

        FIGURE_ROW(party->exhibit, TONE_PLAIN, "level %u", level);
        add_decoding(party->bank->owner, &sums, party->exhibit);
    }
}

static weir_status add_party(const struct party *party, bool decodes)
{
    TRY(add_vectors(party));
    add_members_cells(party);
    if (decodes) add_decodings(party);
    return party->exhibit->texts.status;
}

static void add_later_columns(const struct party *party)
{
    const uint32_t columns = MIN(party->focus->columns, party->bank->columns);
    uint64_t levels = 1;
    if (columns < 2) return;

    for (uint32_t column = 1; column < columns; column++) {
        const struct column sum = summed_column(party, column);
        levels |= levels_used(&sum);
    }

    FIGURE(party->exhibit, FIGURE_TABLE, "The same %s in other columns, for later rounds",
           party->summed ? "sum" : "vertex");
    add_level_heads(party->exhibit, levels);

    for (uint32_t column = 1; column < columns; column++) {
        const struct column sum = summed_column(party, column);
        FIGURE_ROW(party->exhibit, TONE_PLAIN, "column %u", column + 1);
        add_cells(party, &sum, levels, BANK_LEVELS);
    }
}

/* A small graph is shown whole, but for the ends of an update there is room only in a tiny one. */
static weir_status choose_members(const struct summary *owner, const struct focus *focus,
                                  id_list *members)
{
    enum { TINY = 6 };
    const struct edge *update = focus->update;

    if (focus->vertices.count)
        return VEC_APPEND(owner->env, members, focus->vertices.at, focus->vertices.count);
    if (update && owner->vertices > TINY)
        return VEC_APPEND(owner->env, members, ((const uint32_t[]){ update->u, update->v }), 2);

    for (uint32_t x = 0; x < MIN(owner->vertices, FIRST_VERTICES); x++)
        TRY(VEC_PUSH(owner->env, members, x));
    return WEIR_OK;
}

weir_status bank_exhibit(const struct bank *bank, const struct focus *focus,
                         struct exhibit *exhibit)
{
    const struct summary *owner = bank->owner;
    const bool singled_out = focus->vertices.count;
    OWNED(map_free) struct map by_key = { 0 };
    SCOPED_VEC(id_list, members);
    assert(!bank->cover && bank->nodes.count == owner->vertices);

    TRY(choose_members(owner, focus, &members));
    for (uint32_t x = 0; x < owner->vertices; x++)
        TRY(map_put(owner->env, &by_key, side_key(bank->key.at[x], false), x));

    const struct party party = { bank,
                                 focus,
                                 &by_key,
                                 .members = &members,
                                 .summed = focus->vertices.count > 1,
                                 .exhibit = exhibit };
    TRY(add_party(&party, singled_out));
    if (singled_out) add_later_columns(&party);

    if (bank_sources(bank) & IN_LISTS && bank->lists)
        FIGURE_NOTE(exhibit,
                    "With lists=on, a vertex keeps a list until its cells would be smaller.");
    return WEIR_OK;
}

weir_status show_component(const struct recovery *r, uint32_t root, uint32_t round, uint32_t column,
                           size_t found_before)
{
    const struct screen *screen = screen_of(r->observer);
    OWNED(exhibit_free) struct exhibit exhibit = { .texts.env = r->env };
    SCOPED_VEC(id_list, members);
    if (!screen || r->bank->cover) return WEIR_OK;

    for (uint32_t x = r->first[root]; x; x = r->next[x - 1]) TRY(VEC_PUSH(r->env, &members, x - 1));

    const struct party party = { r->bank,  &screen->focus, &r->by_key,        r,
                                 &members, column,         members.count > 1, &exhibit };
    TRY(add_party(&party, true));

    const size_t drawn = r->found.count - found_before;
    SHOW(r->observer, .vertices = &members, .legend = "this component, and its draws",
         .edges = drawn ? r->found.at + found_before : NULL, .edge_count = drawn, .sets = &r->sets,
         .round = round + 1, .exhibit = &exhibit);
    return WEIR_OK;
}
