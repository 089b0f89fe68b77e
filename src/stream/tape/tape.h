/* The tape: a session's stream, kept so that it can be read again without being held in memory.
 *
 * It is a row of segments. Files and generators are kept by reference, a gap stands for updates
 * that were not kept, and everything else goes to a spool.
 * tape.c and join.c write it; replay.c and locate.c read it. */
#pragma once

#include "stream/tape/cache.h"
#include "stream/tape/fed.h"

enum segment_kind { SEGMENT_SPOOL, SEGMENT_FILE, SEGMENT_GENERATOR, SEGMENT_GAP };

/* The weight that was found for a deletion that named none. Those not listed weigh 1. */
struct found_weight {
    uint64_t index;
    double weight;
};

/* How the spool holds an update of a segment with times. */
struct timed_edge {
    struct edge edge;
    double time;
};

struct segment {
    enum segment_kind kind;
    uint64_t start, count;
    struct clock clock; /* of its own updates: all bring a time, or none does */
    double carry;       /* the time of those that bring none; see clock_carry */
    uint64_t offset;    /* in the spool */

    /* The rest is for a reference. */
    char *source; /* a file's absolute path, or a generator's kind */
    struct options *options;
    struct reading *reading; /* of a file */
    uint64_t seed;
    struct file_print print;
    bool unproven; /* release 1 read the file, and today's reader has yet to agree */
    VEC(struct found_weight) found;
    struct cached cached;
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
    const edge_list *opening; /* the first updates, as far as the session remembers them */
    uint64_t length;
    struct clock clock;
    VEC(struct segment) segments;
    VEC(struct declaration) declarations;
    fed_list fed;
    struct spool spool, cache;
    const char *task; /* what progress calls a reading; NULL for the usual */

    /* The updates from `start` on, so that each step need not read a file. */
    struct {
        uint64_t start;
        edge_list updates;
        VEC(double) times; /* empty if the stream had none when it was filled */
    } window;
};

/* Where the tape ended, for going back to. */
struct tape_end {
    uint64_t length, spooled;
    size_t segments, declarations, fed;
    struct clock clock, last_clock; /* of the tape, and of its last segment */
};

/* The two must outlive the tape. */
void tape_init(struct tape *tape, struct vertices *vertices, const edge_list *opening);
void tape_free(struct tape *tape);

struct tape_end tape_end(const struct tape *tape);
/* Forgets all that came after `end`. It cannot fail. */
void tape_truncate(struct tape *tape, struct tape_end end);

/* Starts a segment, or goes on with the last if that is a spool or gap too. A reference needs a
 * source and options, which are copied. */
weir_status tape_open_segment(struct tape *tape, enum segment_kind kind, const char *source,
                              const struct options *options);

static inline struct segment *tape_last(const struct tape *tape)
{
    assert(tape->segments.count);
    return &tape->segments.at[tape->segments.count - 1];
}

/* Adds updates to the last segment. `times` is NULL if they bring none, and else of this kind.
 * After a failure, truncate the tape. */
weir_status tape_append(struct tape *tape, const struct edge *updates, const double *times,
                        enum time_kind kind, size_t count);
/* Adds updates that are not kept. */
weir_status tape_add_gap(struct tape *tape, uint64_t count, struct clock clock);
/* Adds updates to the last segment, a reference, which has no need to see them. */
void tape_extend(struct tape *tape, uint64_t count, struct clock clock);
/* The last segment, a file, turns out to have no times. `before` is the tape's clock before it. */
void tape_drop_times(struct tape *tape, struct clock before);

/* Appends all of `other`, whose vertex x is rename[x] here. With `keeps` false it leaves a gap. */
weir_status tape_append_tape(struct tape *tape, struct tape *other, const uint32_t *rename,
                             bool keeps);

weir_status tape_declare(struct tape *tape, uint64_t position, uint32_t vertices);
uint32_t tape_declared_at(const struct tape *tape, uint64_t position);

bool tape_has_gap(const struct tape *tape, uint64_t from, uint64_t to);

/* The earliest and the latest time of any update. The stream must not be empty. */
double tape_earliest(const struct tape *tape);
double tape_latest(const struct tape *tape);

/* The bytes of the pass cache. */
static inline uint64_t tape_cached(const struct tape *tape)
{
    return spool_size(&tape->cache);
}

/* Gives back the room of what is cached no longer, and all of it if the caches pass their cap. */
void tape_trim_cache(struct tape *tape);

/* Shows the updates from..to to `visit`, in batches, and stops at its first fault. A gap is an
 * error, and so is a file that has changed or gone. A file or generator is parsed from its start,
 * unless the cache has it. */
weir_status tape_read(struct tape *tape, uint64_t from, uint64_t to, tape_visitor visit,
                      void *context);
/* The same, with each update's time. */
weir_status tape_read_timed(struct tape *tape, uint64_t from, uint64_t to, timed_visitor visit,
                            void *context);
/* One or the other: the visitor's times are NULL unless `timed`. */
weir_status tape_read_as(struct tape *tape, uint64_t from, uint64_t to, bool timed,
                         timed_visitor visit, void *context);

/* The update after `position` others. Reading on from here is cheap. */
weir_status tape_peek(struct tape *tape, uint64_t position, struct edge *update);
/* Its time, once it has been peeked at. */
double tape_peeked_time(const struct tape *tape, uint64_t position);

/* How many updates come at or before `time`. It reads one segment at most, and none for a time at
 * or past the end. Fails if the times are out of order. */
weir_status tape_position_at(struct tape *tape, double time, uint64_t *position);
