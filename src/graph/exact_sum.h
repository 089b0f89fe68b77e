/* A sum of doubles with no rounding until it is read, so that whatever is added and later
 * subtracted leaves no trace: 1 + 1e300 - 1e300 is 1. The order of the terms does not matter.
 *
 * It is one fixed-point number that spans the whole range of a double (Kulisch's accumulator).
 * It takes about 550 bytes and owns nothing. Start from { 0 }, and copy it freely. */
#pragma once

#include <stdint.h>

/* Digits of 32 bits, the lowest worth 2^-1074: 66 for any double, and two more for 2^64 of them. */
enum { SUM_DIGITS = 68 };

struct exact_sum {
    int64_t digit[SUM_DIGITS]; /* the spare bits of each put off the carrying */
    uint32_t uncarried;        /* terms since the last carrying */
};

/* `term` may be negative. An infinite one counts as 2^1024. Takes a few nanoseconds. */
void sum_add(struct exact_sum *sum, double term);

/* The nearest double, or an infinity if the sum is too large for one. It is 0 only if the terms
 * cancel exactly. Costs about as much as 50 additions. */
double sum_value(const struct exact_sum *sum);
