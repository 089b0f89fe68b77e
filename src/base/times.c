#include "base/times.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"

static const struct unit {
    const char *names; /* the first letter is the one that is shown */
    double seconds;
} units[] = {
    { "w week weeks", 604800 },     { "d day days", 86400 },       { "h hr hour hours", 3600 },
    { "m min minute minutes", 60 }, { "s sec second seconds", 1 },
};

double unix_time_unit(double number)
{
    static const double per_second[] = { 1, 1e3, 1e6, 1e9 };
    const double year_1990 = 6.3e8, year_2100 = 4.1e9;

    for (size_t i = 0; i < COUNT_OF(per_second); i++)
        if (number >= year_1990 * per_second[i] && number <= year_2100 * per_second[i])
            return per_second[i];
    return 0;
}

weir_status time_parse(struct env *env, const char *text, enum time_kind *kind, double *time)
{
    const size_t length = strlen(text);

    /* Among dates, nobody means a second of 1970 by 20240304 or by 2024. */
    uint64_t year;
    if (*kind == TIME_DATE && date_parse_digits(text, length, time)) return WEIR_OK;
    if (*kind == TIME_DATE && length == 4 && parse_whole(text, length, &year) && year >= 1000)
        return fail(env, "`%s` could be a year or Unix seconds; write a date, such as %s-01-01",
                    text, text);

    if (parse_number(text, length, time) && isfinite(*time)) {
        const double unit = unix_time_unit(*time);
        if (*kind == TIME_NONE) *kind = unit > 0 ? TIME_DATE : TIME_NUMBER;
        if (*kind == TIME_DATE && unit > 0) *time /= unit;
        return WEIR_OK;
    }

    enum date_order order = DATES_UNKNOWN;
    const enum date_verdict verdict = date_parse(text, length, &order, time);
    if (verdict == NOT_A_DATE)
        return fail(env,
                    "`%.60s` is not a time; write a number, or a date such as 2024-03-04 or "
                    "2024-03-04T10:15:00",
                    text);
    if (verdict == DATE_AMBIGUOUS)
        return fail(env,
                    "in `%.60s` either the day or the month could come first; write it as "
                    "year-month-day",
                    text);
    if (*kind == TIME_NUMBER)
        return fail(env, "`%.60s` is a date, but this stream's times are plain numbers; give one",
                    text);

    *kind = TIME_DATE;
    return WEIR_OK;
}

/* The sum of terms such as `1h` and `30m`, or NAN. A capital M might mean months, so is no unit. */
static double sum_of_terms(const char *text)
{
    double sum = 0;

    while (*text) {
        double amount;
        const size_t digits = strspn(text, "0123456789.");
        if (!parse_number(text, digits, &amount)) return NAN;
        text += digits + strspn(text + digits, " ");

        const size_t letters = strcspn(text, "0123456789. ");
        const struct unit *unit = units;
        while (unit < units + COUNT_OF(units) && word_index(unit->names, text, letters) < 0) unit++;
        if (unit == units + COUNT_OF(units) || (letters == 1 && *text == 'M')) return NAN;

        sum += amount * unit->seconds;
        text += letters + strspn(text + letters, " ");
    }
    return sum;
}

weir_status duration_parse(struct env *env, const char *text, enum time_kind kind, double *length)
{
    const bool bare = parse_number(text, strlen(text), length);
    if (!bare) *length = sum_of_terms(text);

    if (!isfinite(*length) || *length <= 0)
        return fail(env,
                    "`%.60s` is not a length of time; write a number above 0, alone or with s, m, "
                    "h, d or w, such as 90s or 7d",
                    text);
    if (!bare && kind == TIME_NONE)
        return fail(env,
                    "`%.60s` has a unit, but this stream has no times; give a number of updates, "
                    "or feed it with time=COLUMN",
                    text);
    return WEIR_OK;
}

const char *format_time(double time, enum time_kind kind, bool brief, char buffer[NUMBER_SIZE])
{
    if (kind == TIME_DATE && date_in_range(time)) return date_format(time, brief, buffer);
    return format_exact(time, buffer);
}

const char *format_duration(double length, enum time_kind kind, char buffer[NUMBER_SIZE])
{
    if (kind != TIME_DATE) return format_exact(length, buffer);

    /* People say 7d more often than 1w, so weeks are passed over. */
    const struct unit *unit = units + 1;
    while (unit->seconds > 1 && !is_whole(length / unit->seconds)) unit++;

    const char *amount = EXACT(length / unit->seconds);
    const int letters = strchr(amount, 'e') ? 0 : 1;
    snprintf(buffer, NUMBER_SIZE, "%.30s%.*s", amount, letters, unit->names);
    return buffer;
}
