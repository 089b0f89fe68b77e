/* Dates come in too many layouts to list. So the text is cut into pieces that each show what they
 * are: a month's name, a clock (digits around a colon), a zone, or a bare number. Only the bare
 * numbers need arranging, and their lengths and the month's name nearly always say how. */
#include <strings.h>

#include "base/dates/calendar.h"
#include "base/text.h"

static bool is_letter(char c)
{
    return (c | ' ') >= 'a' && (c | ' ') <= 'z';
}

/* A date that is being cut into pieces. */
struct pieces {
    const char *at, *end;
    struct moment moment;
    int number[3], digits[3], count; /* the bare numbers */
    char joint;                      /* what follows the first of them */
    bool has_clock, has_week;
    bool clock_is_next; /* after ISO's T */
};

static int digits_ahead(const struct pieces *it)
{
    int count = 0;
    while (it->at + count < it->end && is_digit(it->at[count])) count++;
    return count;
}

static int take_digits(struct pieces *it, int count)
{
    bool sound = true;
    const int value = digits_at(it->at, count, &sound);
    assert(sound);
    it->at += count;
    return value;
}

/* `9:05`, `09:05:30.25`, and after a T also `090530`. */
static bool take_clock(struct pieces *it)
{
    int *const later_parts[] = { &it->moment.minute, &it->moment.second };
    if (it->has_clock) return false;
    it->has_clock = true;
    it->clock_is_next = false;

    it->moment.hour = take_digits(it, MIN(digits_ahead(it), 2));
    for (size_t i = 0; i < COUNT_OF(later_parts); i++) {
        it->at += it->at < it->end && *it->at == ':';
        if (digits_ahead(it) < 2) return !digits_ahead(it) && it->at[-1] != ':';
        *later_parts[i] = take_digits(it, 2);
    }
    it->at = scan_fraction(it->at, it->end, &it->moment.microsecond);
    return !digits_ahead(it);
}

static bool take_bare_number(struct pieces *it, int digits)
{
    if (it->count == 3 || digits > 4) return false;

    it->digits[it->count] = digits;
    it->number[it->count] = take_digits(it, digits);
    if (!it->count && it->at < it->end) it->joint = *it->at;
    it->count++;
    return true;
}

static bool take_number(struct pieces *it)
{
    const int digits = digits_ahead(it);
    const bool before_colon = it->at + digits < it->end && it->at[digits] == ':';
    const bool date_is_whole = it->count + (it->moment.month > 0) == 3;

    if (it->clock_is_next || (digits <= 2 && (before_colon || date_is_whole)))
        return take_clock(it);
    if (digits == 8 && !it->count)
        return take_bare_number(it, 4) && take_bare_number(it, 2) && take_bare_number(it, 2);
    return take_bare_number(it, digits);
}

/* The place, from 1, of the name that the word is or shortens. 0 if there is none. */
static int place_of_name(const char *names, const char *word, size_t length)
{
    for (int place = 1; length >= 3 && *names; place++) {
        const size_t size = strcspn(names, " ");
        if (length <= size && !strncasecmp(names, word, length)) return place;
        names += size + (names[size] == ' ');
    }
    return 0;
}

static bool take_half_of_day(struct pieces *it, bool afternoon)
{
    if (!it->has_clock || it->moment.hour > 12) return false;
    it->moment.hour = it->moment.hour % 12 + (afternoon ? 12 : 0);
    return true;
}

static bool take_word(struct pieces *it)
{
    static const char MONTHS[] = "january february march april may june july august september "
                                 "october november december";
    static const char WEEKDAYS[] = "monday tuesday wednesday thursday friday saturday sunday";
    static const char ZONES[] = "z ut utc gmt cet cest edt est cdt cst mdt mst pdt pst";
    static const int zone_hours[] = { 0, 0, 0, 0, 1, 2, -4, -5, -5, -6, -6, -7, -7, -8 };

    const char *word = it->at;
    while (it->at < it->end && is_letter(*it->at)) it->at++;
    const size_t length = (size_t)(it->at - word);

    const int month = place_of_name(MONTHS, word, length);
    if (month && !it->moment.month) {
        it->moment.month = month;
        return true;
    }

    const int zone = word_index(ZONES, word, length);
    if (zone >= 0) {
        it->moment.zone = zone_hours[zone] * HOUR;
        return true;
    }

    /* The `m` of `p.m.` comes as a word of its own. */
    const int half = word_index("am pm a p", word, length);
    if (half >= 0) return take_half_of_day(it, half % 2);

    it->clock_is_next = word_index("t", word, length) == 0;
    it->has_week |= word_index("w", word, length) == 0;
    return place_of_name(WEEKDAYS, word, length) ||
           word_index("t w m st nd rd th of at", word, length) >= 0;
}

static bool take_piece(struct pieces *it)
{
    const char next = *it->at;
    if (is_digit(next)) return take_number(it);
    if (is_letter(next)) return take_word(it);

    if (it->has_clock && (next == '+' || next == '-')) {
        it->at = scan_offset(it->at, it->end, &it->moment.zone);
        return it->at != NULL;
    }

    /* Mail repeats the zone in brackets, and newer systems put a narrow space before `PM`. */
    if (it->has_clock && next == '(' && it->end[-1] == ')') {
        it->at = it->end;
        return true;
    }
    if (it->end - it->at >= 3 && !memcmp(it->at, "\xe2\x80\xaf", 3)) {
        it->at += 3;
        return true;
    }

    it->at++;
    return next && strchr(" ,./-:_[]", next);
}

/* As POSIX has it, 69 is 1969 and 68 is 2068. Other lengths give 0, which is no year. */
static int year_at(const struct pieces *it, int place)
{
    const int year = it->number[place];
    if (it->digits[place] == 2) return year + (year < 69 ? 2000 : 1900);
    return it->digits[place] == 4 ? year : 0;
}

static enum date_verdict verdict_on(const struct moment *moment, double *seconds)
{
    return seconds_of(moment, seconds) ? DATE_READ : NOT_A_DATE;
}

static enum date_verdict arrange_around_name(struct pieces *it, double *seconds)
{
    const bool year_first = it->digits[0] == 4;
    if (it->count != 2 && !(it->count == 1 && year_first)) return NOT_A_DATE;

    it->moment.year = year_at(it, year_first ? 0 : 1);
    it->moment.day = it->count == 1 ? 1 : it->number[year_first ? 1 : 0];
    return verdict_on(&it->moment, seconds);
}

/* ISO's `2024-W10-1` and `2024-064` count days from the start of the year. */
static enum date_verdict arrange_by_days(struct pieces *it, double *seconds)
{
    const int year = it->number[0];
    const int weekday = it->count == 3 ? it->number[2] : 1;
    int days = it->number[1] - 1;

    if (it->has_week) {
        /* Week 1 is the one with 4 January. 1 January 1970 was a Thursday. */
        const int since_monday = (int)(((days_since_1970(year, 1, 4) + 3) % 7 + 7) % 7);
        if (days < 0 || days > 52 || weekday < 1 || weekday > 7) return NOT_A_DATE;
        days = 3 - since_monday + 7 * days + weekday - 1;
    } else if (days < 0 || days >= 337 + days_in_month(year, 2)) {
        return NOT_A_DATE;
    }

    it->moment.year = year;
    it->moment.month = 1;
    it->moment.day = 1;
    it->moment.zone -= days * DAY;
    return verdict_on(&it->moment, seconds);
}

static enum date_verdict arrange_year_first(struct pieces *it, double *seconds)
{
    if (it->count == 2 && it->joint != '-' && it->joint != '/') return NOT_A_DATE;
    if (it->has_week || (it->count == 2 && it->digits[1] == 3)) return arrange_by_days(it, seconds);

    it->moment.year = it->number[0];
    it->moment.month = it->number[1];
    it->moment.day = it->count == 3 ? it->number[2] : 1;
    return verdict_on(&it->moment, seconds);
}

static enum date_verdict arrange_year_last(struct pieces *it, enum date_order *order,
                                           double *seconds)
{
    struct moment day_first = it->moment;
    day_first.year = year_at(it, 2);
    day_first.month = it->number[1];
    day_first.day = it->number[0];
    struct moment month_first = day_first;
    SWAP(month_first.day, month_first.month);

    if (*order != DATES_UNKNOWN)
        return verdict_on(*order == DATES_DMY ? &day_first : &month_first, seconds);

    const bool may_be_dmy = seconds_of(&day_first, seconds);
    const bool may_be_mdy = seconds_of(&month_first, seconds);
    if (!may_be_dmy && !may_be_mdy) return NOT_A_DATE;
    if (day_first.day == day_first.month) return DATE_READ;

    /* Those who write points put the day first. */
    if (may_be_dmy && may_be_mdy && it->joint != '.') return DATE_AMBIGUOUS;
    *order = may_be_dmy ? DATES_DMY : DATES_MDY;
    return verdict_on(may_be_dmy ? &day_first : &month_first, seconds);
}

enum date_verdict date_parse(const char *text, size_t length, enum date_order *order,
                             double *seconds)
{
    if (!length) return NOT_A_DATE;
    if (date_parse_iso(text, length, seconds)) return DATE_READ;

    struct pieces it = { .at = text, .end = text + length };
    while (it.at < it.end)
        if (!take_piece(&it)) return NOT_A_DATE;

    if (it.moment.month) return arrange_around_name(&it, seconds);
    if (it.count >= 2 && it.digits[0] == 4) return arrange_year_first(&it, seconds);
    if (it.count < 3 || it.has_week) return NOT_A_DATE;
    return arrange_year_last(&it, order, seconds);
}
