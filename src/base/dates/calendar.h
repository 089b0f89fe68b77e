/* The calendar, and the pieces of text that all spellings of a date share. */
#pragma once

#include "base/dates.h"

enum { MINUTE = 60, HOUR = 3600, DAY = 86400, MILLION = 1000000 };

struct moment {
    int year, month, day;
    int hour, minute, second, microsecond;
    int zone; /* seconds ahead of UTC */
};

static inline int days_in_month(int year, int month)
{
    static const int days[] = { 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31 };
    const bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    return days[month - 1] + (month == 2 && leap);
}

/* Years are counted from March, so that the leap day is the last of its year. */
static inline int64_t days_since_1970(int year, int month, int day)
{
    enum { DAYS_FROM_YEAR_0 = 719468 };
    const int years = year - (month < 3);
    const int months = month < 3 ? month + 9 : month - 3;
    const int before_year = 365 * years + years / 4 - years / 100 + years / 400;
    const int before_month = (153 * months + 2) / 5;
    return before_year + before_month + day - 1 - DAYS_FROM_YEAR_0;
}

/* Fails if there is no such moment. */
static inline __attribute__((always_inline)) bool seconds_of(const struct moment *it,
                                                             double *seconds)
{
    const bool midnight = it->hour == 24 && !it->minute && !it->second;
    if (it->year < 1 || it->month < 1 || it->month > 12 || it->day < 1) return false;
    if (it->day > 28 && it->day > days_in_month(it->year, it->month)) return false;
    if ((it->hour > 23 && !midnight) || it->minute > 59 || it->second > 60) return false;

    const int clock = it->hour * HOUR + it->minute * MINUTE + it->second - it->zone;
    const int64_t whole = days_since_1970(it->year, it->month, it->day) * DAY + clock;

    /* One division rounds once, so the same moment is the same number however it was written. */
    *seconds =
        it->microsecond ? (double)(whole * MILLION + it->microsecond) / MILLION : (double)whole;
    return true;
}

static inline bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* The number that exactly `count` digits spell. Clears *sound if they are not all digits. */
static inline int digits_at(const char *at, int count, bool *sound)
{
    int value = 0;
    for (int i = 0; i < count; i++) {
        *sound &= is_digit(at[i]);
        value = 10 * value + (at[i] & 15);
    }
    return value;
}

/* Reads `.5` or `,5`, if it is there, and returns what follows. */
static inline const char *scan_fraction(const char *at, const char *end, int *microsecond)
{
    if (end - at < 2 || (*at != '.' && *at != ',') || !is_digit(at[1])) return at;

    int worth = MILLION;
    for (at++; at < end && is_digit(*at); at++) {
        worth /= 10;
        *microsecond += worth * (*at - '0');
    }
    return at;
}

/* Reads `+1`, `+01`, `+0100` or `+01:00`, and returns what follows, or NULL. */
static inline const char *scan_offset(const char *at, const char *end, int *zone)
{
    const int sign = *at == '-' ? -1 : 1;
    bool sound = *at == '-' || *at == '+';
    at++;

    const int hour_digits = end - at > 1 && is_digit(at[1]) ? 2 : 1;
    if (at == end) return NULL;
    const int hours = digits_at(at, hour_digits, &sound);
    at += hour_digits;

    int minutes = 0;
    at += end - at > 2 && *at == ':';
    if (end - at >= 2 && is_digit(*at)) {
        minutes = digits_at(at, 2, &sound);
        at += 2;
    }

    *zone = sign * (hours * HOUR + minutes * MINUTE);
    return sound && hours < 24 && minutes < 60 ? at : NULL;
}
