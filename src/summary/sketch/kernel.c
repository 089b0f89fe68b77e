/*     for each update, in each column:  cell[level of the update in that column] += update
 *
 * The plain form is just that. The other two give the same sums, eight columns at once. With AVX2
 * only the levels are found in vectors. With AVX-512 most of the adding is done there too. */
#include "summary/sketch/kernel.h"

enum { WORD = 64, RUN = 3 * WORD }; /* updates at a time */

static weir_status add_plainly(const struct bank *bank, uint32_t x, const uint32_t *entries,
                               uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        const struct item item = item_of_entry(bank, x, entries[i]);
#pragma GCC unroll 4
        for (uint32_t column = 0; column < bank->columns; column++)
            TRY(add_to_cell(bank, &bank->nodes.at[x], item, column));
    }
    return WEIR_OK;
}

#ifdef __x86_64__
#include <immintrin.h>
#include <stdlib.h>

#define WIDE __attribute__((target("avx512f,avx512dq,avx512vl")))

enum { SHALLOW = 4, HALVES = 2 };

/* Items, field by field, which lets the compiler make several at once. */
struct items {
    uint32_t count;
    uint64_t hash[RUN];
    uint64_t value[HALVES][RUN]; /* the two halves of a cell */
};

/* It is inlined so that it is compiled for its caller's instructions. */
static inline __attribute__((always_inline)) void make_items(const struct bank *bank, uint32_t x,
                                                             const uint32_t *entries,
                                                             uint32_t count, struct items *items)
{
    const struct bank fixed = *bank; /* a copy, which no store to `items` can alias */
    const uint32_t my_key = bank->key.at[x];
    uint32_t their_keys[RUN];

    for (uint32_t i = 0; i < count; i++) their_keys[i] = fixed.key.at[entry_end(entries[i])];

    items->count = count;
    for (uint32_t i = 0; i < count; i++) {
        const struct item item = item_of_keys(&fixed, x, my_key, their_keys[i], entries[i]);
        items->hash[i] = item.hash;
        items->value[0][i] = item.id;
        items->value[1][i] = item.print;
    }
}

static inline struct item item_at(const struct items *items, uint32_t i)
{
    return (struct item){ items->hash[i], items->value[0][i], items->value[1][i] };
}

/* What a run of items adds to eight columns. The first four levels get 15 of every 16 items. */
struct shallow_sums {
    uint64_t at_level[SHALLOW][HALVES][BANK_LANES];
    uint64_t deeper[RUN / WORD][BANK_LANES]; /* a bit for each item that these leave out */
};

/* The sums stay in registers: from_level[j] has the items at level j or deeper. */
WIDE static inline void sum_shallow_levels(const struct items *items, const uint64_t *column_salts,
                                           struct shallow_sums *sums)
{
    const __m512i salts = _mm512_loadu_si512(column_salts);
    __m512i from_level[SHALLOW + 1][HALVES];
    for (int level = 0; level <= SHALLOW; level++)
        for (int half = 0; half < HALVES; half++) from_level[level][half] = _mm512_setzero_si512();

    for (uint32_t start = 0; start < items->count; start += WORD) {
        __m512i deeper = _mm512_setzero_si512();
        __m512i bit = _mm512_set1_epi64(1);

        for (uint32_t i = start; i < MIN(start + WORD, items->count); i++) {
            const __m512i hash = _mm512_set1_epi64((long long)items->hash[i]);
            const __m512i product = _mm512_mullo_epi64(salts, hash);
            __mmask8 reaches = 0xff;

            for (int level = 0; level <= SHALLOW; level++) {
                const __m512i limit = _mm512_set1_epi64((long long)(UINT64_MAX >> level));
                if (level) reaches = _mm512_cmple_epu64_mask(product, limit);

                for (int half = 0; half < HALVES; half++) {
                    const __m512i value = _mm512_set1_epi64((long long)items->value[half][i]);
                    const __m512i sum = from_level[level][half];
                    from_level[level][half] = _mm512_mask_add_epi64(sum, reaches, sum, value);
                }
            }

            deeper = _mm512_mask_or_epi64(deeper, reaches, deeper, bit);
            bit = _mm512_slli_epi64(bit, 1);
        }
        _mm512_storeu_si512(sums->deeper[start / WORD], deeper);
    }

    for (int level = 0; level < SHALLOW; level++) {
        for (int half = 0; half < HALVES; half++) {
            const __m512i just_here =
                _mm512_sub_epi64(from_level[level][half], from_level[level + 1][half]);
            _mm512_storeu_si512(sums->at_level[level][half], just_here);
        }
    }
}

WIDE static weir_status add_to_columns(const struct bank *bank, struct node *node,
                                       const struct items *items, uint32_t first)
{
    struct shallow_sums sums;
    sum_shallow_levels(items, bank->salts + first, &sums);

    for (uint32_t lane = 0; lane < MIN(BANK_LANES, bank->columns - first); lane++) {
        const uint32_t column = first + lane;

        for (uint32_t level = 0; level < SHALLOW; level++) {
            const cell sum = { sums.at_level[level][0][lane], sums.at_level[level][1][lane] };
            node->cells[cells_in(bank, level) + column] += sum;
        }

        for (uint32_t start = 0; start < items->count; start += WORD) {
            for (uint64_t bits = sums.deeper[start / WORD][lane]; bits; bits &= bits - 1) {
                const uint32_t i = start + (uint32_t)__builtin_ctzll(bits);
                TRY(add_to_cell(bank, node, item_at(items, i), column));
            }
        }
    }
    return WEIR_OK;
}

WIDE static weir_status add_with_avx512(const struct bank *bank, uint32_t x,
                                        const uint32_t *entries, uint32_t count)
{
    struct node *node = &bank->nodes.at[x];
    struct items items;

    make_items(bank, x, entries, count, &items);
    TRY(node_deepen(bank, node, SHALLOW));

    for (uint32_t first = 0; first < bank->columns; first += BANK_LANES)
        TRY(add_to_columns(bank, node, &items, first));
    return WEIR_OK;
}

#define NARROW __attribute__((target("avx2")))

/* The top halves of the 64-bit products of one hash with eight salts, given as their halves. */
NARROW static inline __m256i product_tops(__m256i salt_lows, __m256i salt_highs, uint64_t hash)
{
    const __m256i low = _mm256_set1_epi32((int)(uint32_t)hash);
    const __m256i high = _mm256_set1_epi32((int)(uint32_t)(hash >> 32));

    const __m256i even = _mm256_srli_epi64(_mm256_mul_epu32(salt_lows, low), 32);
    const __m256i odd = _mm256_mul_epu32(_mm256_srli_epi64(salt_lows, 32), low);
    const __m256i carried = _mm256_blend_epi32(even, odd, 0xaa);

    const __m256i crossed =
        _mm256_add_epi32(_mm256_mullo_epi32(salt_lows, high), _mm256_mullo_epi32(salt_highs, low));
    return _mm256_add_epi32(carried, crossed);
}

/* As level_in. AVX2 cannot count leading zeroes, but the exponent of a float gives them. */
NARROW static inline __m256i levels_of(__m256i tops)
{
    enum { EXPONENT_OF_TOP_BIT = 127 + 31, FRACTION_BITS = 23 };

    /* A hole below the leading bit keeps the conversion from rounding up into the next power. */
    const __m256i not_zero = _mm256_or_si256(tops, _mm256_set1_epi32(1));
    const __m256i holed = _mm256_andnot_si256(_mm256_srli_epi32(not_zero, 8), not_zero);
    const __m256i bits = _mm256_castps_si256(_mm256_cvtepi32_ps(holed));

    /* With the top bit set the float is negative, and its sign makes this fall below 0. */
    const __m256i zeroes = _mm256_sub_epi32(_mm256_set1_epi32(EXPONENT_OF_TOP_BIT),
                                            _mm256_srli_epi32(bits, FRACTION_BITS));
    return _mm256_max_epi32(zeroes, _mm256_setzero_si256());
}

/* For each item, the byte at which its level starts in each of eight columns. Returns the levels
 * that the first `lanes` columns need. */
NARROW static inline uint32_t find_rows(const struct bank *bank, const struct items *items,
                                        uint32_t first, uint32_t lanes,
                                        uint32_t rows[RUN][BANK_LANES])
{
    uint32_t lows[BANK_LANES], highs[BANK_LANES], deepest_of[BANK_LANES];
    for (uint32_t lane = 0; lane < BANK_LANES; lane++) {
        lows[lane] = (uint32_t)bank->salts[first + lane];
        highs[lane] = (uint32_t)(bank->salts[first + lane] >> 32);
    }

    const __m256i salt_lows = _mm256_loadu_si256((const void *)lows);
    const __m256i salt_highs = _mm256_loadu_si256((const void *)highs);
    const __m256i row_bytes = _mm256_set1_epi32((int)(bank->columns * sizeof(cell)));
    __m256i deepest = _mm256_setzero_si256();

    for (uint32_t i = 0; i < items->count; i++) {
        const __m256i levels = levels_of(product_tops(salt_lows, salt_highs, items->hash[i]));
        deepest = _mm256_max_epi32(deepest, levels);
        _mm256_storeu_si256((void *)rows[i], _mm256_mullo_epi32(levels, row_bytes));
    }

    uint32_t needed = 0;
    _mm256_storeu_si256((void *)deepest_of, deepest);
    for (uint32_t lane = 0; lane < lanes; lane++) needed = MAX(needed, deepest_of[lane] + 1);
    return needed;
}

static inline void add_at_rows(cell *columns, uint32_t lanes, const struct items *items,
                               uint32_t rows[RUN][BANK_LANES])
{
    for (uint32_t i = 0; i < items->count; i++) {
        const cell value = item_value(item_at(items, i));
#pragma GCC unroll 8
        for (uint32_t lane = 0; lane < lanes; lane++) {
            cell *row = (void *)((char *)columns + rows[i][lane]);
            row[lane] += value;
        }
    }
}

NARROW static weir_status add_with_avx2(const struct bank *bank, uint32_t x,
                                        const uint32_t *entries, uint32_t count)
{
    struct node *node = &bank->nodes.at[x];
    struct items items;
    make_items(bank, x, entries, count, &items);

    for (uint32_t first = 0; first < bank->columns; first += BANK_LANES) {
        const uint32_t lanes = MIN(BANK_LANES, bank->columns - first);
        uint32_t rows[RUN][BANK_LANES];
        TRY(node_deepen(bank, node, find_rows(bank, &items, first, lanes, rows)));

        /* The usual case is apart so that its loop is unrolled. */
        if (lanes == BANK_LANES)
            add_at_rows(node->cells + first, BANK_LANES, &items, rows);
        else
            add_at_rows(node->cells + first, lanes, &items, rows);
    }
    return WEIR_OK;
}

enum kernel best_kernel(const struct env *env)
{
    const bool has_avx512 =
        __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");

    if (env->portable || !__builtin_cpu_supports("avx2")) return KERNEL_PLAIN;
    return has_avx512 && !getenv("WEIR_NO_AVX512") ? KERNEL_AVX512 : KERNEL_AVX2;
}

static weir_status add_run(const struct bank *bank, uint32_t x, const uint32_t *entries,
                           uint32_t count)
{
    enum { WORTH_VECTORS = 12 };
    assert(count <= RUN);

    if (count < WORTH_VECTORS || bank->kernel == KERNEL_PLAIN)
        return add_plainly(bank, x, entries, count);
    if (bank->kernel == KERNEL_AVX2) return add_with_avx2(bank, x, entries, count);
    return add_with_avx512(bank, x, entries, count);
}
#else
enum kernel best_kernel(const struct env *env)
{
    (void)env;
    return KERNEL_PLAIN;
}

#define add_run add_plainly
#endif

weir_status empty_list_into_cells(const struct bank *bank, uint32_t x)
{
    enum { CELLS_IN_A_LINE = 4, ENTRIES_IN_A_LINE = 16, MOST_CELLS_FETCHED = 192 };
    struct node *node = &bank->nodes.at[x];

    const size_t cells = MIN(cells_in(bank, node->levels), MOST_CELLS_FETCHED);
    for (uint32_t i = 0; i < MIN(node->count, RUN); i += ENTRIES_IN_A_LINE)
        __builtin_prefetch(node->list + i);
    for (size_t i = 0; i < cells; i += CELLS_IN_A_LINE) __builtin_prefetch(node->cells + i, 1);

    for (uint32_t done = 0; done < node->count; done += RUN)
        TRY(add_run(bank, x, node->list + done, MIN(node->count - done, RUN)));

    node->count = 0;
    return WEIR_OK;
}
