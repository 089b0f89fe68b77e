/* The tape: a session's stream, kept so that it can be read again without being held in memory.
 * Files and generators are kept by reference, and everything else goes to a spool. */
#pragma once

#include "stream/fed.h"

enum segment_kind { SEGMENT_SPOOL, SEGMENT_FILE, SEGMENT_GENERATOR, SEGMENT_GAP };

/* The weight that was found for a deletion that named none. Those not listed weigh 1. */
struct found_weight {
    uint64_t index;
    double weight;
};

struct segment {
    enum segment_kind kind;
    uint64_t start, count;
    uint64_t offset; /* in the spool */
    char *source;    /* a file's absolute path, or a generator's kind */
    struct options *options;
    uint64_t seed;
    struct file_print print;
    VEC(struct found_weight) found;
    uint32_t vertices_before, vertices_after; /* for `record`; not stored in snapshots */
};

/* From this position on, at least this many vertices exist. */
struct declaration {
    uint64_t position;
    uint32_t vertices;
};

struct tape {
    struct env *env;
    struct vertices *vertices;
    uint64_t length;
    VEC(struct segment) segments;
    VEC(struct declaration) declarations;
    fed_list fed;
    struct spool spool;
    edge_list
        window; /* the updates from `window_start` on, so that each step need not read a file */
    uint64_t window_start;
};

/* Where the tape ended, for going back to. */
struct tape_end {
    uint64_t length, spooled;
    size_t segments, declarations, fed;
};

static inline struct tape_end tape_end(const struct tape *tape)
{
    return (struct tape_end){ tape->length, spool_size(&tape->spool), tape->segments.count,
                              tape->declarations.count, tape->fed.count };
}

void tape_truncate(struct tape *tape, struct tape_end end);
void tape_free(struct tape *tape);

/* Starts a segment, or goes on with the last if that is a spool or gap too. */
weir_status tape_open_segment(struct tape *tape, enum segment_kind kind, const char *source,
                              const struct options *options);

static inline struct segment *tape_last(const struct tape *tape)
{
    return &tape->segments.at[tape->segments.count - 1];
}

/* Adds updates to the last segment. */
weir_status tape_append(struct tape *tape, const struct edge *updates, size_t count);
weir_status tape_declare(struct tape *tape, uint64_t position, uint32_t vertices);
uint32_t tape_declared_at(const struct tape *tape, uint64_t position);

/* Whether a later pass would read this file. */
bool tape_refers_to(const struct tape *tape, const char *path);
bool tape_has_gap(const struct tape *tape, uint64_t from, uint64_t to);

typedef weir_status (*tape_visitor)(void *context, const struct edge *updates, size_t count);

/* Shows the updates from..to to `visit`, in batches. A file that has changed or gone is an error.
 */
weir_status tape_read(struct tape *tape, uint64_t from, uint64_t to, tape_visitor visit,
                      void *context);

/* One update. Reading on from here is cheap. */
weir_status tape_peek(struct tape *tape, uint64_t position, struct edge *update);

/* Appends all of `other`, whose vertex x is rename[x] here. */
weir_status tape_append_tape(struct tape *tape, struct tape *other, const uint32_t *rename);

void tape_save(struct encoder *out, const struct tape *tape);
weir_status tape_load(struct decoder *in, struct tape *tape);
