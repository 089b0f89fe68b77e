/* Up to 64 breadth-first searches at once, each as one bit of a word for each vertex. They count
 * edges, whatever those weigh. A level costs one reading of the graph for all of them, which pays
 * where distances are short. */
#pragma once

#include "passes/paths/paths.h"

enum { WAVES = 64, WAVE_BYTES_PER_VERTEX = 2 * sizeof(uint64_t) };

struct waves {
    uint64_t *reached; /* by vertex: bit i says that root i is within `level` edges */
    uint64_t *before;  /* the same for the level before */
    uint64_t all;      /* a bit for each root */
    uint64_t moving;   /* the waves that reached something new at this level */
    uint32_t level;
};

/* `waves` is zeroed, or was used on this graph before. Free it even if this fails. */
weir_status waves_start(struct waves *waves, const struct searcher *searcher, const id_list *roots);

/* One level further: in the searcher's stored graph if it has one, and otherwise by a pass. */
weir_status waves_advance(struct waves *waves, const struct searcher *searcher);

void waves_free(struct waves *waves);
