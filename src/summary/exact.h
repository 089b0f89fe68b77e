/* What the session needs to know of `exact` beyond its descriptor. */
#pragma once

#include "summary/summary.h"

/* Deletions that have not been taken off `kept`. After settling, those that matched no edge. */
const edge_list *exact_deletions(const struct summary *self);
