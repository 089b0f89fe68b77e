/* What a session's last query leaves behind, for `draw` and `refine`. */
#pragma once

#include "base/words.h"
#include "session/state.h"
#include "summary/answer.h"

struct recall {
    struct mark mark; /* of the last query that left one */
    uint64_t mark_position;
    uint32_t mark_vertices; /* that the graph had then */

    word_list words;       /* the last query as it was typed, name first; empty if there was none */
    char using[NAME_SIZE]; /* who answered it */
};

static inline void recall_free(struct recall *recall)
{
    mark_free(&recall->mark);
    words_free(&recall->words);
}
