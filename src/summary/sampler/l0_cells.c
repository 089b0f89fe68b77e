#include "summary/sampler/l0_cells.h"

static struct l0_cell one_copy(const struct summary *owner, uint32_t key, uint32_t other_key,
                               uint64_t weight_bits)
{
    const uint64_t hash_of_pair = mix_pair(owner->seed, pair_key(key, other_key));

    return (struct l0_cell){ {
        [COUNTED] = 1,
        [SMALLER_KEY] = MIN(key, other_key),
        [LARGER_KEY] = MAX(key, other_key),
        [WEIGHT_HIGH] = weight_bits >> 32,
        [WEIGHT_LOW] = (uint32_t)weight_bits,
        [FINGERPRINT] = mix_pair(hash_of_pair, weight_bits),
    } };
}

struct l0_item l0_item_of(const struct summary *owner, const struct keys *keys, struct edge edge,
                          int64_t copies)
{
    const uint64_t weight_bits = bits_of(fabs(edge.weight));
    const struct l0_cell one =
        one_copy(owner, keys->of.at[edge.u], keys->of.at[edge.v], weight_bits);

    struct l0_item item = { .fingerprint = one.sum[FINGERPRINT] };
    for (int part = 0; part < SUMS; part++) item.value.sum[part] = one.sum[part] * (uint64_t)copies;
    return item;
}

static inline uint64_t hash_in(uint64_t fingerprint, size_t column)
{
    return mix(fingerprint + (column + 1) * GOLDEN_GAMMA);
}

static inline size_t level_of_hash(uint64_t hash)
{
    return (size_t)__builtin_ctzll(hash | UINT64_C(1) << (L0_LEVELS - 1));
}

size_t l0_level(uint64_t fingerprint, size_t column)
{
    return level_of_hash(hash_in(fingerprint, column));
}

bool l0_decode(const struct summary *owner, const struct keys *keys, const struct l0_cell *cell,
               struct edge *edge)
{
    const uint64_t count = cell->sum[COUNTED];
    const uint64_t sign = (int64_t)count < 0 ? UINT64_MAX : 1;
    if (!count) return false;

    /* If there is one edge, each sum is the count times one of its parts. */
    uint32_t part[FINGERPRINT];
    for (int i = 0; i < FINGERPRINT; i++)
        part[i] = (uint32_t)(cell->sum[i] * sign / (count * sign));
    const uint64_t weight_bits = (uint64_t)part[WEIGHT_HIGH] << 32 | part[WEIGHT_LOW];

    /* If there are several, that gives their mean, and its fingerprint does not agree. */
    const struct l0_cell one = one_copy(owner, part[SMALLER_KEY], part[LARGER_KEY], weight_bits);
    for (int i = 0; i < SUMS; i++)
        if (one.sum[i] * count != cell->sum[i]) return false;

    edge->u = keys_find(keys, owner, part[SMALLER_KEY]);
    edge->v = keys_find(keys, owner, part[LARGER_KEY]);
    edge->weight = double_of(weight_bits);

    const bool has_ends = edge->u != NO_VERTEX && edge->v != NO_VERTEX && edge->u != edge->v;
    return has_ends && isfinite(edge->weight) && !is_deletion(*edge);
}

static inline void cell_add(struct l0_cell *cell, const struct l0_cell *other)
{
    for (int part = 0; part < SUMS; part++) cell->sum[part] += other->sum[part];
}

static bool is_empty(const struct l0_cell *cell)
{
    return !memcmp(cell, &(struct l0_cell){ 0 }, sizeof *cell);
}

static size_t levels_of(const struct l0_table *table)
{
    return table->cells.count / table->columns;
}

static weir_status deepen(struct env *env, struct l0_table *table, size_t levels)
{
    return VEC_EXTEND(env, &table->cells, levels * table->columns);
}

/* A band of columns at a time takes all the items, so that its cells stay in the cache. */
weir_status l0_table_add(struct env *env, struct l0_table *table, const struct l0_item *items,
                         size_t count)
{
    enum { BAND = 32 };

    for (size_t first = 0; first < table->columns; first += BAND) {
        const size_t end = MIN(first + BAND, table->columns);
        TRY(check_interrupt(env));

        for (size_t i = 0; i < count; i++) {
            const struct l0_item item = items[i];
            for (size_t column = first; column < end; column++) {
                const size_t level = l0_level(item.fingerprint, column);
                TRY(deepen(env, table, level + 1));
                cell_add(&table->cells.at[level * table->columns + column], &item.value);
            }
        }
    }
    return WEIR_OK;
}

weir_status l0_table_merge(struct env *env, struct l0_table *table, const struct l0_table *other,
                           size_t columns)
{
    assert(columns <= table->columns && columns <= other->columns);
    TRY(deepen(env, table, levels_of(other)));

    for (size_t level = 0; level < levels_of(other); level++)
        for (size_t column = 0; column < columns; column++)
            cell_add(&table->cells.at[level * table->columns + column],
                     &other->cells.at[level * other->columns + column]);
    return WEIR_OK;
}

struct l0_column l0_table_column(const struct l0_table *table, size_t column, int64_t *counts)
{
    struct l0_column found = { 0 };

    for (size_t level = 0; level < levels_of(table); level++) {
        const struct l0_cell *cell = &table->cells.at[level * table->columns + column];
        if (counts) counts[level] = (int64_t)cell->sum[COUNTED];
        if (!is_empty(cell)) found = (struct l0_column){ level + 1, *cell };
    }
    return found;
}

struct l0_column l0_items_column(const l0_items *items, size_t column, int64_t *counts)
{
    struct l0_column found = { 0 };
    uint64_t too_shallow = 0; /* a hash with any of these bits lies above the deepest so far */

    EACH (item, items) {
        const uint64_t hash = hash_in(item->fingerprint, column);
        if (hash & too_shallow) continue;

        const size_t level = level_of_hash(hash);
        if (level >= found.levels) found = (struct l0_column){ .levels = level + 1 };
        cell_add(&found.deepest, &item->value);
        too_shallow = (UINT64_C(1) << level) - 1;
    }

    for (size_t i = 0; counts && i < items->count; i++) {
        const size_t level = l0_level(items->at[i].fingerprint, column);
        counts[level] = (int64_t)((uint64_t)counts[level] + items->at[i].value.sum[COUNTED]);
    }
    return found;
}

void l0_table_save(const struct l0_table *table, struct encoder *out)
{
    put_u64(out, table->cells.count);
    put_array(out, table->cells.at, table->cells.count * sizeof(struct l0_cell), sizeof(uint64_t));
}

weir_status l0_table_load(struct l0_table *table, struct decoder *in)
{
    const size_t cells = get_count(in, sizeof(struct l0_cell));
    TRY(decoder_require(in, cells % table->columns == 0 && cells / table->columns <= L0_LEVELS));

    TRY(VEC_EXTEND(in->env, &table->cells, cells));
    get_array(in, table->cells.at, cells * sizeof(struct l0_cell), sizeof(uint64_t));
    return in->status;
}
