/* Pieces of the working that `explain` shows, which several queries share. */
#pragma once

#include "query/query.h"

/* Tells "{a, b, c}" and then `after`. */
weir_status tell_set(const struct asking *asking, const char *action, const id_list *members,
                     const char *after);
/* Tells "a-b-c" and then `after`. */
weir_status tell_chain(const struct asking *asking, const char *action, const id_list *chain,
                       const char *after);
/* Tells a side, and the edges that leave it. */
weir_status tell_cut(const struct asking *asking, const id_list *side);
