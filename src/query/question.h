/* Reading a question's arguments and options, as its descriptor has them. */
#pragma once

#include "query/query.h"

/* Fills in the vertices or the number of asking->question from its words, and checks them. */
weir_status question_read(struct asking *asking);
void question_free(struct question *question);

/* The text of the option of this name; NULL if there is none, or it has no value. */
const char *question_option(const struct question *question, const char *name);
