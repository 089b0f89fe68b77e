/* The exact sum, against whole-number arithmetic and against the processor's own rounding. */
#include "support.h"

#include <float.h>

#include "graph/exact_sum.h"

/* Any finite double, with every exponent as likely as any other. */
static double any_double(struct random *random)
{
    for (;;) {
        const double value = double_of(random_next(random));
        if (isfinite(value)) return value;
    }
}

static double sum_of(const double *terms, size_t count)
{
    struct exact_sum sum = { 0 };
    for (size_t i = 0; i < count; i++) sum_add(&sum, terms[i]);
    return sum_value(&sum);
}

#define SUM(...) sum_of((double[]){ __VA_ARGS__ }, COUNT_OF(((double[]){ __VA_ARGS__ })))

TEST(examples)
{
    assert_true(SUM(1, 1e20, -1e20) == 1);
    assert_true(SUM(0.1, 1e12, -1e12) == 0.1);
    assert_true(SUM(1e300, 1e-310, -1e300) == 1e-310);
    assert_true(SUM(DBL_MAX, DBL_MAX, -DBL_MAX) == DBL_MAX);
    assert_true(SUM(DBL_MAX, DBL_MAX) == (double)INFINITY);
    assert_true(SUM(-DBL_MAX, -DBL_MAX) == -(double)INFINITY);
    assert_true(bits_of(SUM(-0.0, 3, -3)) == bits_of(0));

    /* A tie goes to the even neighbour, and the least bit of all breaks it. */
    assert_true(SUM(0x1p53, 1) == 0x1p53);
    assert_true(SUM(0x1p53, 1, DBL_TRUE_MIN) == 0x1p53 + 2);
    assert_true(SUM(0x1p53, 3, -DBL_TRUE_MIN) == 0x1p53 + 2);
}

/* One addition of doubles is rounded correctly, so it is the answer whatever came and went. */
TEST(what_is_taken_back_leaves_no_trace)
{
    struct random random = { 1 };
    for (int trial = 0; trial < 100000; trial++) {
        const double a = any_double(&random);
        const double near = -a * ldexp(random_unit(&random), -(int)random_below(&random, 70));
        const double b = trial % 2 ? near : any_double(&random);
        const double x = any_double(&random);
        const double y = any_double(&random);
        REQUIRE(SUM(x, a, y, -x, b, -y) == a + b, "%a + %a\n", a, b);
    }
}

TEST(long_sums_agree_with_whole_numbers)
{
    struct random random = { 2 };
    for (int scale = -1074; scale < 900; scale++) {
        struct exact_sum sum = { 0 };
        __extension__ __int128 whole = 0;
        for (int i = 0; i < 200; i++) {
            const int64_t mantissa = (int64_t)random_next(&random) / 2048;
            const int shift = (int)random_below(&random, 60);
            sum_add(&sum, ldexp((double)mantissa, scale + shift));
            whole += (__typeof__(whole))mantissa * (INT64_C(1) << shift);
        }
        REQUIRE(sum_value(&sum) == ldexp((double)whole, scale), "scale %d\n", scale);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(examples),
        cmocka_unit_test(what_is_taken_back_leaves_no_trace),
        cmocka_unit_test(long_sums_agree_with_whole_numbers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
