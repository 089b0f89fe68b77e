/* Netting: which updates of a stream are the edges at its end. Loops and deletions are not, and
 * each deletion cancels the oldest equal insertion.
 *
 * After netting_prepare, a reader of the stream goes through it like this, as often as it likes:
 *
 *     netting_sift for each batch in order, from position 0  ->  netting_finish
 */
#pragma once

#include "base/spool.h"
#include "graph/edge_bag.h"
#include "passes/stream.h"

struct netting {
    struct stream stream;
    uint64_t edges;  /* the updates that survive */
    uint64_t passes; /* that netting_prepare took */

    struct spool cancelled; /* a bit for each update */
    struct edge_bag owed;   /* deletions that are not yet marked in `cancelled` */
    enum { COLLECTING, MARKING_LAST, MARKED } stage;
    uint64_t position, survivors;
    VEC(uint8_t) bits;
    VEC(bool) survives;
};

/* Reads nothing if there are no deletions, once if they are few, and otherwise twice for each share
 * of them that fits the memory cap. Those that the stream has kept netted do not count. `netting`
 * starts zeroed. Free it even if this fails, and before the stream changes. */
weir_status netting_prepare(struct netting *netting, const struct stream *stream);

/* *survives gets a flag for each of the next `count` updates, good until the next call. No more
 * than `edges` flags are ever set in one reading. */
weir_status netting_sift(struct netting *netting, const struct edge *updates, size_t count,
                         const bool **survives);

/* Ends a reading. The first may fail for a deletion that cancelled nothing. */
weir_status netting_finish(struct netting *netting);

/* Leaves the marks with the stream, if they are complete and it keeps them. */
void netting_free(struct netting *netting);
