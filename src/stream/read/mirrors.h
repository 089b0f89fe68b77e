/* Whether a file lists its edges in both directions, found in constant memory. */
#pragma once

#include "base/random.h"
#include "stream/vertices.h"

enum { MIRROR_SAMPLE = 512 };

/* Plain bytes, so that it can be sent to another process. It starts zeroed. */
struct mirrors {
    uint64_t balance; /* a signed fingerprint, which is 0 if every edge comes both ways */
    bool has_deletions;

    /* Every edge whose hash is below 2^(64 - halvings), in order of hash. */
    uint32_t halvings, count;
    struct sampled_edge {
        uint64_t hash;
        uint32_t copies[2]; /* in each direction */
    } sample[MIRROR_SAMPLE];
};

/* Extends `hashes` to hold one for each vertex, which depends on its label alone. */
weir_status hash_new_labels(const struct vertices *table, id_list *hashes);
/* With `label_hashes`, the edges are told by those instead of their ids. That is slower, but then
 * what was found under different vertex tables can be merged. */
void mirrors_add(struct mirrors *mirrors, const struct edge *updates, size_t count,
                 const uint32_t *label_hashes);
void mirrors_merge(struct mirrors *into, const struct mirrors *other);

/* Writes a warning with its remedy and returns true, if all or most edges come both ways. Messages
 * often have answers, so among `timed` edges only a perfect match counts. */
bool mirrors_warning(const struct mirrors *mirrors, bool timed, char message[MESSAGE_SIZE]);
