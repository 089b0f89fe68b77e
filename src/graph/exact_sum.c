#include "graph/exact_sum.h"

#include <math.h>

#include "base/env.h"
#include "base/random.h"

enum {
    DIGIT_BITS = 32,
    FRACTION_BITS = 52,
    LEAST_EXPONENT = -1074,
    TERMS_PER_CARRY = 1 << 30, /* each moves a digit by less than 2^32, so none overflows */
};

#define DIGIT_BASE (INT64_C(1) << DIGIT_BITS)

/* Brings every digit into 0..2^32-1, except the highest, which takes the sign. */
static void carry(struct exact_sum *sum)
{
    for (int i = 0; i + 1 < SUM_DIGITS; i++) {
        const int64_t kept = (uint32_t)sum->digit[i];
        sum->digit[i + 1] += (sum->digit[i] - kept) / DIGIT_BASE;
        sum->digit[i] = kept;
    }
    sum->uncarried = 0;
}

void sum_add(struct exact_sum *sum, double term)
{
    assert(!isnan(term));

    /* The term is ±mantissa × 2^(place + LEAST_EXPONENT). Subnormals lack the leading 1. */
    const uint64_t bits = bits_of(fabs(term));
    const uint64_t exponent = bits >> FRACTION_BITS;
    const uint64_t place = exponent ? exponent - 1 : 0;
    const uint64_t mantissa = bits - (place << FRACTION_BITS);

    /* Shifted into line, it touches three digits. */
    const unsigned shift = place % DIGIT_BITS;
    const uint64_t upper = mantissa >> (DIGIT_BITS - shift);
    const int64_t sign = signbit(term) ? -1 : 1;
    int64_t *digit = &sum->digit[place / DIGIT_BITS];
    digit[0] += sign * (uint32_t)(mantissa << shift);
    digit[1] += sign * (uint32_t)upper;
    digit[2] += sign * (uint32_t)(upper >> DIGIT_BITS);

    sum->uncarried++;
    if (sum->uncarried == TERMS_PER_CARRY) carry(sum);
}

/* Rounds a sum that is carried and not negative. */
static double round_once(const struct exact_sum *sum)
{
    int next = SUM_DIGITS - 1;
    while (next > 1 && !sum->digit[next]) next--;

    /* The leading 64 bits, or all of them if there are fewer. */
    uint64_t leading = (uint64_t)sum->digit[next] << DIGIT_BITS | (uint64_t)sum->digit[next - 1];
    int exponent = (next - 1) * DIGIT_BITS + LEAST_EXPONENT;
    next -= 2;
    if (next >= 0) {
        const int vacant = __builtin_clzll(leading);
        const uint64_t shifted = (uint64_t)sum->digit[next] << vacant;
        leading = leading << vacant | shifted >> DIGIT_BITS;
        exponent -= vacant;

        /* What lies below can only break a tie, and the lowest bit says as much. */
        leading |= (uint32_t)shifted != 0;
        for (int i = 0; i < next; i++) leading |= sum->digit[i] != 0;
    }

    /* The conversion rounds. The scaling cannot, as a subnormal result has under 53 bits. */
    return ldexp((double)leading, exponent);
}

double sum_value(const struct exact_sum *sum)
{
    struct exact_sum size = *sum;
    carry(&size);
    if (size.digit[SUM_DIGITS - 1] >= 0) return round_once(&size);

    for (int i = 0; i < SUM_DIGITS; i++) size.digit[i] = -size.digit[i];
    carry(&size);
    return -round_once(&size);
}
