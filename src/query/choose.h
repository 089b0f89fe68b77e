/* Choosing who answers: a live summary, one that is started for the question, or passes. */
#pragma once

#include "query/ask.h"

/* Answers asking->question, and tells the observer the working. */
weir_status choose_and_answer(struct asking *asking, const struct request *request,
                              struct reply *reply);
/* The same under last=, as far as it can be done without a session of the window's own. Otherwise
 * CANNOT_TELL. */
weir_status choose_for_window(struct asking *asking, const struct request *request,
                              struct reply *reply);

/* What using= names, or NULL. */
const char *chosen_by_name(const struct asking *asking, const struct request *request);
