/* Ranges as they are typed: LO..HI, with both ends included. */
#pragma once

#include <math.h>

#include "base/times.h"

/* An end that was left out is infinite. */
struct range {
    double low, high;
};

#define WHOLE_RANGE ((struct range){ -INFINITY, INFINITY })

static inline bool range_holds(struct range range, double value)
{
    return value >= range.low && value <= range.high;
}

/* `key` names the option in errors. A single value is a range of itself. With `kind` the ends are
 * times, and *kind is as for time_parse; without it they are numbers. */
weir_status range_parse(struct env *env, const char *key, const char *text, enum time_kind *kind,
                        struct range *range);
