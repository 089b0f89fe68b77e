/* Choosing who answers: a live summary, one that is started for the question, or passes. */
#pragma once

#include "query/ask.h"

/* Answers asking->question, and tells the observer the working. */
weir_status choose_and_answer(struct asking *asking, const struct request *request,
                              struct reply *reply);
