/* A party's cells, as they are in the bank, and how their sum is decoded. */
#include "summary/exhibit/sums.h"
#include "summary/sketch/exhibit/party.h"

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
        sums.edge.u = party->bank->nodes.at[sums.edge.u].vertex;
        sums.edge.v = party->bank->nodes.at[sums.edge.v].vertex;
        sums.primed = party->bank->cover;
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

/* Two keys that are hashes already add up to more than half an id has room for. */
static bool has_hashed_key(const struct bank *bank)
{
    EACH (key, &bank->key)
        if (*key > INT32_MAX) return true;
    return false;
}

void add_members_cells(const struct party *party)
{
    const struct edge *update = party->update;
    const uint32_t changed = update ? level_of(party, update->u, update->v) : BANK_LEVELS;
    const struct column sum = summed_column(party, party->column);
    struct exhibit *exhibit = party->exhibit;
    struct column columns[FIRST_VERTICES];

    uint64_t levels = 1 | levels_used(&sum) | UINT64_C(1) << changed;
    for (size_t i = 0; i < rows_shown(party); i++) {
        columns[i] = column_of(party, &party->members->at[i], 1, party->column);
        levels |= levels_used(&columns[i]);
    }

    FIGURE(exhibit, FIGURE_TABLE, "%sThe cells of column %u: each adds up one level of a vector",
           party->preface, party->column + 1);
    note_cell_sums(exhibit);
    if (party->summed && has_hashed_key(party->bank))
        FIGURE_NOTE(exhibit, "Sums of hashes wrap round, so their digits need not add up.");
    if (rows_shown(party) < party->members->count)
        FIGURE_NOTE(exhibit, "The sum is of all %s vertices.", COUNT(party->members->count));
    add_level_heads(exhibit, levels);

    for (size_t i = 0; i < rows_shown(party); i++) {
        const uint32_t node = party->members->at[i];
        const bool is_end = update && (node == update->u || node == update->v);

        FIGURE_ROW(exhibit, TONE_PLAIN, "%s%s", NODE_NAME(party->bank, node));
        add_cells(party, &columns[i], levels, is_end ? changed : BANK_LEVELS);
    }

    if (!party->summed) return;
    FIGURE_ROW(exhibit, TONE_LIT, "sum");
    add_cells(party, &sum, levels, BANK_LEVELS);
}

void add_decodings(const struct party *party)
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

void add_later_columns(const struct party *party, uint32_t columns)
{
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
