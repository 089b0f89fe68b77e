/* Sets of small numbers, as arrays of bits. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

static inline bool has_bit(const uint64_t *words, uint32_t bit)
{
    return words[bit / 64] >> (bit % 64) & 1;
}

static inline void set_bit(uint64_t *words, uint32_t bit)
{
    words[bit / 64] |= UINT64_C(1) << (bit % 64);
}

/* The quick way to empty a set: do this for each of its members. */
static inline void clear_word_of(uint64_t *words, uint32_t bit)
{
    words[bit / 64] = 0;
}
