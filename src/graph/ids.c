#include "graph/ids.h"

#include "base/random.h"

weir_status ids_count_up(struct env *env, id_list *ids, uint32_t count)
{
    TRY(VEC_RESERVE(env, ids, count));
    for (uint32_t i = 0; i < count; i++) ids->at[i] = i;
    ids->count = count;
    return WEIR_OK;
}

void ids_reverse(id_list *ids)
{
    for (size_t i = 0; i < ids->count / 2; i++) SWAP(ids->at[i], ids->at[ids->count - 1 - i]);
}

/* A radix sort of the keys' bits, on only the stretch in which they differ. */
weir_status ids_sort(struct env *env, id_list *ids, const double *key, enum direction direction)
{
    enum { BITS = 11, DIGITS = 1 << BITS };
    const uint64_t flip = direction == FALLING ? UINT64_MAX : 0;
    uint64_t varying = 0;
    EACH (id, ids) varying |= bits_of(key[*id]) ^ bits_of(key[ids->at[0]]);
    if (!varying) return WEIR_OK;

    SCOPED_VEC(id_list, sorted);
    TRY(VEC_EXTEND(env, &sorted, ids->count));
    for (int shift = __builtin_ctzll(varying); shift < 64 && varying >> shift; shift += BITS) {
        TRY(check_interrupt(env));
        size_t start[DIGITS + 1] = { 0 };
        EACH (id, ids) start[((bits_of(key[*id]) ^ flip) >> shift) % DIGITS + 1]++;
        for (size_t digit = 0; digit < DIGITS; digit++) start[digit + 1] += start[digit];

        EACH (id, ids) sorted.at[start[((bits_of(key[*id]) ^ flip) >> shift) % DIGITS]++] = *id;
        SWAP(*ids, sorted);
    }
    return WEIR_OK;
}
