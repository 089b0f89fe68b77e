/* Solving a question in one way, once query/choose.c has picked it. */
#pragma once

#include "query/query.h"

/* As the descriptor's `slack`. It is 1 for a summary that answers the query itself. */
double summary_slack(const struct asking *asking, const struct summary *summary);

/* As live_create, with the options raised to what the question needs. */
weir_status live_for_question(const struct asking *asking, const char *name,
                              const struct algorithm *algorithm, struct live **live);

/* These fill in the answer afresh, and tell the observer the working. The first may give
 * CANNOT_TELL. */
weir_status solve_from(struct asking *asking, struct live *live);
weir_status solve_by_passes(struct asking *asking);
