/* Dates as programs and people write them, to and from Unix seconds. The calendar is Gregorian, a
 * date without a zone is in UTC, and fractions of a second are kept to the microsecond. Nothing
 * here depends on the locale or on the machine's zone. */
#pragma once

#include "base/number.h"

/* What `03/04/2024` means. */
enum date_order { DATES_UNKNOWN, DATES_DMY, DATES_MDY };

enum date_verdict {
    NOT_A_DATE,
    DATE_AMBIGUOUS, /* the day and the month could be swapped, and no order was given */
    DATE_READ
};

/* The whole text must be one date, with or without a time of day: ISO 8601, `4 March 2024 1:05 pm`,
 * `3/4/24`, and the forms of mail, `date` and web logs. If *order is unknown and the date allows
 * only one, *order becomes that. */
enum date_verdict date_parse(const char *text, size_t length, enum date_order *order,
                             double *seconds);

/* The fast path: `2024-03-04`, or that with `T10:15:00`, a fraction and `Z` or `+01:00`. False
 * means only that date_parse must decide. */
bool date_parse_iso(const char *text, size_t length, double *seconds);

/* `20240304` or `20240304101500`, which are numbers too. */
bool date_parse_digits(const char *text, size_t length, double *seconds);

/* Whether the year has four digits, so that date_format can spell it. */
bool date_in_range(double seconds);

/* `2024-03-04T10:15:00Z`. The brief form is `2024-03-04 10:15:00`, or the day alone at midnight. */
const char *date_format(double seconds, bool brief, char buffer[NUMBER_SIZE]);
