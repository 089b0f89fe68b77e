/* The list of the built-in queries. */
#pragma once

#include "query/query.h"

/* In the order of the manual, and ending in NULL. */
extern const struct query *const queries[];

/* NULL if there is none. */
const struct query *query_named(const char *name);
