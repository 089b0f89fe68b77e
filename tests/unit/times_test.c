/* Dates, times and durations, against the C library's calendar. */
#include "support.h"

#include <time.h>

#include "base/times.h"

static enum date_verdict parse(const char *text, enum date_order order, double *seconds)
{
    return date_parse(text, strlen(text), &order, seconds);
}

TEST(dates_agree_with_the_c_library)
{
    static const struct {
        const char *layout;
        enum date_order order;
    } forms[] = {
        { "%Y-%m-%dT%H:%M:%SZ" },
        { "%Y-%m-%d %H:%M:%S +0000" },
        { "%Y%m%dT%H%M%SZ" },
        { "%Y/%m/%d %H:%M:%S" },
        { "%G-W%V-%uT%H:%M:%S" },
        { "%Y-%jT%H:%M:%S" },
        { "%a, %d %b %Y %H:%M:%S GMT" },
        { "%a %b %e %H:%M:%S UTC %Y" },
        { "[%d/%b/%Y:%H:%M:%S +0000]" },
        { "%A, %B %e, %Y at %I:%M:%S %p" },
        { "%d.%m.%Y %H:%M:%S" },
        { "%d/%m/%Y %H:%M:%S", DATES_DMY },
        { "%m/%d/%Y %I:%M:%S %p", DATES_MDY },
    };

    for (uint64_t i = 0; i < 20000; i++) {
        const time_t truth = (time_t)(mix(i) % UINT64_C(20000000000)) - INT64_C(10000000000);
        const size_t form = i % COUNT_OF(forms);
        char text[80];
        struct tm parts;
        double seconds;
        strftime(text, sizeof text, forms[form].layout, gmtime_r(&truth, &parts));

        REQUIRE(parse(text, forms[form].order, &seconds) == DATE_READ && seconds == (double)truth,
                "%s\n", text);
        assert_int_equal(parse(TIME_BRIEF(seconds, TIME_DATE), DATES_UNKNOWN, &seconds), DATE_READ);
        assert_true(seconds == (double)truth);
    }
}

TEST(typed_times)
{
    static const char *const cases[][2] = {
        { "2024-03-04T10:15+01:00", "2024-03-04T09:15:00Z" },
        { "2024-03-04 10:15:00,25-0530", "2024-03-04T15:45:00.250Z" },
        { "4th of March 2024, 1 p.m. EST", "2024-03-04T18:00:00Z" },
        { "Mon, 4 Mar 2024 10:15:00 -0800 (PST)", "2024-03-04T18:15:00Z" },
        { "04-Mar-24", "2024-03-04T00:00:00Z" },
        { "2024-03", "2024-03-01T00:00:00Z" },
        { "13/4/99 12:05 AM", "1999-04-13T00:05:00Z" },
        { "1709547300", "2024-03-04T10:15:00Z" },
        { "1709547300123", "2024-03-04T10:15:00.123Z" },
        { "1969-12-31T23:59:59.000001Z", "1969-12-31T23:59:59.000001Z" },
        { "-2.5", "-2.5" },
    };
    static const char *const refused[] = {
        "",    "03/04/2024", "2023-02-29",       "2024-13-01",           "nan",     "10:15",
        "May", "1.2.3",      "2024-03-04T25:00", "2024-03-04 10:15 XYZ", "10.0.0.1"
    };
    struct env env = { 0 };
    double time;

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        enum time_kind kind = TIME_NONE;
        assert_int_equal(time_parse(&env, cases[i][0], &kind, &time), WEIR_OK);
        assert_string_equal(TIME_TEXT(time, kind), cases[i][1]);
    }
    for (size_t i = 0; i < COUNT_OF(refused); i++)
        REQUIRE(time_parse(&env, refused[i], &(enum time_kind){ TIME_NONE }, &time) != WEIR_OK,
                "%s\n", refused[i]);
    assert_int_equal(time_parse(&env, "2024-03-04", &(enum time_kind){ TIME_NUMBER }, &time),
                     WEIR_INVALID);
}

TEST(durations)
{
    static const char *const cases[][2] = {
        { "1w", "7d" }, { "1h30m", "90m" }, { "0.5s", "0.5s" }, { "7200", "2h" }, { "2 days", "2d" }
    };
    static const char *const refused[] = { "", "0", "-1", "h", "1y", "1M", "1ms", "1h30", "inf" };
    struct env env = { 0 };
    double length;

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_int_equal(duration_parse(&env, cases[i][0], TIME_DATE, &length), WEIR_OK);
        assert_string_equal(DURATION_TEXT(length, TIME_DATE), cases[i][1]);
    }
    for (size_t i = 0; i < COUNT_OF(refused); i++)
        assert_int_equal(duration_parse(&env, refused[i], TIME_DATE, &length), WEIR_INVALID);
    assert_int_equal(duration_parse(&env, "1h", TIME_NONE, &length), WEIR_INVALID);
}

int main(void)
{
    const struct CMUnitTest tests[] = { cmocka_unit_test(dates_agree_with_the_c_library),
                                        cmocka_unit_test(typed_times),
                                        cmocka_unit_test(durations) };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
