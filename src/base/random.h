/* Seeded hashing and random numbers. Snapshots and scenarios depend on every bit of these. */
#pragma once

#include <stdint.h>
#include <string.h>

#define GOLDEN_GAMMA UINT64_C(0x9e3779b97f4a7c15)

/* The SplitMix64 finaliser (Steele, Lea, Flood 2014): a bijection that scrambles every bit. */
static inline uint64_t mix(uint64_t x)
{
    x = (x ^ x >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    x = (x ^ x >> 27) * UINT64_C(0x94d049bb133111eb);
    return x ^ x >> 31;
}

static inline uint64_t mix_pair(uint64_t a, uint64_t b)
{
    return mix(mix(a + GOLDEN_GAMMA) ^ b);
}

/* The two halves of a 128-bit product, folded: a cheap hash of an already mixed value. */
static inline uint64_t multiply_fold(uint64_t a, uint64_t b)
{
    __extension__ const unsigned __int128 product = (unsigned __int128)a * b;
    return (uint64_t)product ^ (uint64_t)(product >> 64);
}

static inline double unit_interval(uint64_t bits)
{
    return (double)(bits >> 11) * 0x1p-53;
}

static inline uint64_t bits_of(double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline double double_of(uint64_t bits)
{
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

struct random {
    uint64_t state;
};

static inline uint64_t random_next(struct random *random)
{
    return mix(random->state += GOLDEN_GAMMA);
}

static inline uint64_t random_below(struct random *random, uint64_t bound)
{
    return random_next(random) % bound;
}

static inline double random_unit(struct random *random)
{
    return unit_interval(random_next(random));
}
