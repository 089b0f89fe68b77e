/* The options that the two spanners share. */
#pragma once

#include "summary/summary.h"

enum { SPANNER_STRETCH, SPANNER_METHOD };

extern const struct option spanner_options[];
