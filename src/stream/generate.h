/* Seeded streams. A kind, its options and a seed name a stream for good. */
#pragma once

#include "stream/sink.h"

#define GENERATOR_KINDS "path cycle star complete grid petersen barbell gnm planted rmat"

enum {
    GEN_N,
    GEN_M,
    GEN_ORDER,
    GEN_WEIGHTS,
    GEN_CHURN,
    GEN_BLOCKS,
    GEN_BRIDGES,
    GEN_REPEATS,
    GEN_SEED,
    GEN_TIMES,
    GEN_PAUSED
};

extern const struct option generator_options[];

/* Declares the vertices 1..n and sends the updates. `seed` is used unless the options give one. */
weir_status generate(const char *kind, const struct options *options, uint64_t seed,
                     struct sink *sink);
