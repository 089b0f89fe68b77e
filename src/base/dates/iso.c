/* Dates in the fixed forms of ISO 8601, read and written. */
#include <math.h>
#include <stdio.h>
#include <time.h>

#include "base/codec.h"
#include "base/dates/calendar.h"

/* Whether the eight bytes at `at` are as in `pattern`, where 0 stands for any digit and ? for any
 * byte. Byte i of *pairs is then the number that the digits i and i + 1 spell. */
static inline bool fits(const char *at, const char pattern[8], uint64_t *pairs)
{
    uint64_t digits = 0, checked = 0;
#pragma GCC unroll 8
    for (int i = 0; i < 8; i++) {
        digits |= (uint64_t)(pattern[i] == '0') << 8 * i;
        checked |= (uint64_t)(pattern[i] != '?') << 8 * i;
    }

    /* This leaves 0 to 9 of a digit, and 0 of any other byte that fits. */
    const uint64_t word = (load_little(at, 8) ^ load_little(pattern, 8)) & checked * 0xff;
    *pairs = word * 10 + (word >> 8);
    return !(word & ~(digits * 0x0f)) && !((word + digits * 6) & digits * 0x10);
}

static inline int pair_at(uint64_t pairs, int place)
{
    return (int)(pairs >> 8 * place & 0xff);
}

/* Logs have one of these in each row, so the digits are read eight at a time. */
bool date_parse_iso(const char *text, size_t length, double *seconds)
{
    enum { DATE_LENGTH = 10, WITH_CLOCK = 19 };
    struct moment it = { 0 };
    uint64_t front, back, clock;
    if (length != DATE_LENGTH && length < WITH_CLOCK) return false;
    if (!fits(text, "0000-00-", &front) || !fits(text + 2, "??????00", &back)) return false;

    it.year = 100 * pair_at(front, 0) + pair_at(front, 2);
    it.month = pair_at(front, 5);
    it.day = pair_at(back, 6);
    if (length == DATE_LENGTH) return seconds_of(&it, seconds);

    if ((text[10] != 'T' && text[10] != ' ') || !fits(text + 11, "00:00:00", &clock)) return false;
    it.hour = pair_at(clock, 0);
    it.minute = pair_at(clock, 3);
    it.second = pair_at(clock, 6);

    const char *end = text + length;
    const char *at = scan_fraction(text + WITH_CLOCK, end, &it.microsecond);
    if (at < end) at = *at == 'Z' ? at + 1 : scan_offset(at, end, &it.zone);
    return at == end && seconds_of(&it, seconds);
}

bool date_parse_digits(const char *text, size_t length, double *seconds)
{
    struct moment it = { 0 };
    bool sound = true;
    if (length != 8 && length != 14) return false;

    it.year = digits_at(text, 4, &sound);
    it.month = digits_at(text + 4, 2, &sound);
    it.day = digits_at(text + 6, 2, &sound);
    if (length == 14) {
        it.hour = digits_at(text + 8, 2, &sound);
        it.minute = digits_at(text + 10, 2, &sound);
        it.second = digits_at(text + 12, 2, &sound);
    }
    return sound && it.year >= 1800 && it.year < 2200 && seconds_of(&it, seconds);
}

bool date_in_range(double seconds)
{
    return seconds >= (double)(days_since_1970(1, 1, 1) * DAY) &&
           seconds < (double)(days_since_1970(10000, 1, 1) * DAY);
}

const char *date_format(double seconds, bool brief, char buffer[NUMBER_SIZE])
{
    assert(date_in_range(seconds));
    const long rounded = lround((seconds - floor(seconds)) * MILLION);
    const time_t whole = (time_t)floor(seconds) + rounded / MILLION;
    const long microsecond = rounded % MILLION;
    struct tm it;
    gmtime_r(&whole, &it);

    char fraction[16] = "";
    if (microsecond % 1000)
        snprintf(fraction, sizeof fraction, ".%06ld", microsecond);
    else if (microsecond)
        snprintf(fraction, sizeof fraction, ".%03ld", microsecond / 1000);

    const int length = snprintf(buffer, NUMBER_SIZE, "%04d-%02d-%02d", it.tm_year + 1900,
                                it.tm_mon + 1, it.tm_mday);
    if (brief && whole % DAY == 0 && !microsecond) return buffer;

    snprintf(buffer + length, (size_t)(NUMBER_SIZE - length), "%c%02d:%02d:%02d%s%s",
             brief ? ' ' : 'T', it.tm_hour, it.tm_min, it.tm_sec, fraction, brief ? "" : "Z");
    return buffer;
}
