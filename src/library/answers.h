/* Copying an answer out of its session, for the caller of weir.h to keep. */
#pragma once

#include "summary/answer.h"

/* Sets *copy, unless `copy` is NULL. `using` is who answered, and `listed` names the field that
 * weir_answer_vertex() reads, or is NULL. Fails if adding a field to the answer has failed. */
weir_status answer_copy_out(const struct answer *answer, const char *using, const char *listed,
                            weir_answer **copy);

/* A field of this name and of the public kind for `kind`, with `number` if that is its value. */
weir_field public_field(const char *name, enum value_kind kind, double number);
