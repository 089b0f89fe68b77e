/* The kernel of the sketch: adding a vertex's waiting updates to its cells.
 *
 *     for each update, in each column:  cell[level of the update in that column] += update
 *
 * The plain form is just that. The wide form gives the same sums for eight columns at once. */
#include "summary/sketch/bank.h"

weir_status bank_deepen(const struct bank *bank, struct node *node, uint32_t levels)
{
    if (levels <= node->levels) return WEIR_OK;
    levels = (levels + 3) / 4 * 4;
    cell *cells =
        mem_resize(bank->owner->env, node->cells, (size_t)levels * bank->columns, sizeof *cells);
    TRY(allocated(cells));
    memset(cells + (size_t)node->levels * bank->columns, 0,
           (size_t)(levels - node->levels) * bank->columns * sizeof *cells);
    node->cells = cells;
    node->levels = levels;
    return WEIR_OK;
}

static inline weir_status add_to_cell(const struct bank *bank, struct node *node, struct item item,
                                      uint32_t column)
{
    const uint32_t level = bank_level(bank, item.hash, column);
    if (__builtin_expect(level >= node->levels, 0)) TRY(bank_deepen(bank, node, level + 1));
    node->cells[(size_t)level * bank->columns + column] += item_value(item);
    return WEIR_OK;
}

static weir_status add_plainly(const struct bank *bank, uint32_t x, const uint32_t *entries,
                               uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        const struct item item = bank_item(bank, x, entries[i]);
#pragma GCC unroll 4
        for (uint32_t column = 0; column < bank->columns; column++)
            TRY(add_to_cell(bank, &bank->nodes.at[x], item, column));
    }
    return WEIR_OK;
}

enum { WORD = 64, RUN = 3 * WORD }; /* updates at a time */

#ifdef __x86_64__
#include <immintrin.h>

#define WIDE __attribute__((target("avx512f,avx512dq,avx512vl")))

enum { SHALLOW = 4 };

/* Items, field by field, which lets the compiler make eight at once. */
struct items {
    uint32_t count;
    uint64_t hash[RUN], value[2][RUN];
};

/* The first four levels get 15 of every 16 updates, and are summed in registers: sums[j] has the
 * updates at level j or deeper. A bit in `deep` marks each of the others, which are then added
 * plainly. */
WIDE static weir_status add_to_columns(const struct bank *bank, struct node *node,
                                       const struct items *items, uint32_t first)
{
    const __m512i salts = _mm512_loadu_si512(bank->salts + first);
    uint64_t at_level[SHALLOW][2][BANK_LANES], marked[RUN / WORD][BANK_LANES];
    __m512i sums[SHALLOW + 1][2];
    for (int i = 0; i < 2 * (SHALLOW + 1); i++) sums[i / 2][i % 2] = _mm512_setzero_si512();
    for (uint32_t start = 0; start < items->count; start += WORD) {
        __m512i deep = _mm512_setzero_si512(), bit = _mm512_set1_epi64(1);
        for (uint32_t i = start; i < MIN(start + WORD, items->count);
             i++, bit = _mm512_slli_epi64(bit, 1)) {
            const __m512i hash =
                _mm512_mullo_epi64(salts, _mm512_set1_epi64((long long)items->hash[i]));
            __mmask8 reaches = 0xff;
            for (int level = 0; level <= SHALLOW; level++) {
                if (level)
                    reaches = _mm512_cmple_epu64_mask(
                        hash, _mm512_set1_epi64((long long)(UINT64_MAX >> level)));
                for (int half = 0; half < 2; half++)
                    sums[level][half] =
                        _mm512_mask_add_epi64(sums[level][half], reaches, sums[level][half],
                                              _mm512_set1_epi64((long long)items->value[half][i]));
            }
            deep = _mm512_mask_or_epi64(deep, reaches, deep, bit);
        }
        _mm512_storeu_si512(marked[start / WORD], deep);
    }
    for (int i = 0; i < 2 * SHALLOW; i++)
        _mm512_storeu_si512(at_level[i / 2][i % 2],
                            _mm512_sub_epi64(sums[i / 2][i % 2], sums[i / 2 + 1][i % 2]));
    for (uint32_t lane = 0; lane < MIN(BANK_LANES, bank->columns - first); lane++) {
        for (size_t level = 0; level < SHALLOW; level++)
            node->cells[level * bank->columns + first + lane] +=
                (cell){ at_level[level][0][lane], at_level[level][1][lane] };
        for (uint32_t start = 0; start < items->count; start += WORD) {
            for (uint64_t bits = marked[start / WORD][lane]; bits; bits &= bits - 1) {
                const uint32_t i = start + (uint32_t)__builtin_ctzll(bits);
                TRY(add_to_cell(
                    bank, node,
                    (struct item){ items->hash[i], items->value[0][i], items->value[1][i] },
                    first + lane));
            }
        }
    }
    return WEIR_OK;
}

WIDE static weir_status add_widely(const struct bank *bank, uint32_t x, const uint32_t *entries,
                                   uint32_t count)
{
    const struct bank fixed = *bank;
    const uint32_t mine = bank->key.at[x];
    uint32_t keys[RUN];
    struct items items;
    items.count = count;
    for (uint32_t i = 0; i < count; i++) keys[i] = fixed.key.at[entries[i] / 2];
    for (uint32_t i = 0; i < count; i++) {
        const struct item item = bank_item_of_keys(&fixed, x, mine, keys[i], entries[i]);
        items.hash[i] = item.hash;
        items.value[0][i] = item.id;
        items.value[1][i] = item.print;
    }
    TRY(bank_deepen(bank, &bank->nodes.at[x], SHALLOW));
    for (uint32_t first = 0; first < bank->columns; first += BANK_LANES)
        TRY(add_to_columns(bank, &bank->nodes.at[x], &items, first));
    return WEIR_OK;
}

static weir_status add_run(const struct bank *bank, uint32_t x, const uint32_t *entries,
                           uint32_t count)
{
    enum { WORTH_VECTORS = 12 };
    const bool wide = count >= WORTH_VECTORS && !bank->owner->env->portable &&
                      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
    return wide ? add_widely(bank, x, entries, count) : add_plainly(bank, x, entries, count);
}
#else
#define add_run add_plainly
#endif

weir_status bank_empty_list(const struct bank *bank, uint32_t x)
{
    enum { CELLS_PER_LINE = 4, MOST_PREFETCHED = 192 };
    struct node *node = &bank->nodes.at[x];
    for (uint32_t i = 0; i < MIN(node->count, RUN); i += 4 * CELLS_PER_LINE)
        __builtin_prefetch(node->list + i);
    for (size_t i = 0; i < MIN((size_t)node->levels * bank->columns, MOST_PREFETCHED);
         i += CELLS_PER_LINE)
        __builtin_prefetch(node->cells + i, 1);
    for (uint32_t done = 0; done < node->count; done += RUN)
        TRY(add_run(bank, x, node->list + done, MIN(node->count - done, RUN)));
    node->count = 0;
    return WEIR_OK;
}
