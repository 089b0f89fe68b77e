/* Streaming algorithms written in Lua, behind the same descriptor as the built-in ones.
 * A summary's Lua state is in the registry, under the summary's address. */
#pragma once

#include "script/binding.h"
#include "summary/exhibit/exhibit.h"

enum { MAX_ANSWERS = 16, MAX_LINES = 40 };

struct scripted {
    struct algorithm algorithm;
    struct script *script;
    bool lists_edges; /* it has `edges`, so what `update` returns is only told */
    struct own_answer answers[MAX_ANSWERS + 1];
    struct code_line pseudocode[MAX_LINES + 1];
};

/* Every function that such an algorithm can have, but for `inspect`. A definition copies it. */
extern const struct algorithm scripted_methods;
/* The `solve` of each of its answers. */
weir_status scripted_solve(struct summary *self, const struct question *question,
                           struct answer *answer);
/* Its `inspect`: the kept edges, and what its state holds. It runs none of the user's code. */
weir_status scripted_inspect(struct summary *self, const struct focus *focus,
                             struct exhibit *exhibit);

static inline const struct scripted *scripted_of(const struct summary *summary)
{
    return (const struct scripted *)summary->algorithm;
}
