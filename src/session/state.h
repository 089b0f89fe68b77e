/* What a session is made of: plain types, and what can be told from them at a glance.
 *
 * The files of this folder form layers, and each calls only those named before it:
 *
 *     live       one summary, as a session holds it
 *     ledger     checking deletions
 *     change     taking back a change that fails
 *     pass       showing updates to summaries
 *     session    a session's life, and starting and stopping summaries
 *     the rest   appending, seeking, merging, snapshots and so on
 */
#pragma once

#include "base/random.h"
#include "base/replace.h"
#include "graph/edge_bag.h"
#include "graph/search.h"
#include "graph/stock.h"
#include "passes/stream.h"
#include "stream/tape/tape.h"
#include "summary/summary.h"

enum { NAME_SIZE = 64 };

/* A stored state. An empty spool means that there is none. */
struct image {
    struct spool spool;
    uint64_t position;
};

/* How far an algorithm that asks for more passes has come. All zero during the first pass. */
struct later_passes {
    uint32_t ended;
    uint64_t position;
    bool finished;
};

/* A summary that a session keeps up with its stream. */
struct live {
    char name[NAME_SIZE];
    const struct algorithm *algorithm;
    struct options options;
    struct summary *summary; /* NULL after a fault, until it is next needed */
    uint64_t position;
    bool lost;             /* it could not be rebuilt */
    bool started_by_query; /* rather than by `run` */
    struct later_passes later;
    struct image checkpoint;
    struct {
        bool touched;
        uint64_t position;
        struct later_passes later;
        struct summary *summary;
        struct image image;
    } undo;
};

typedef VEC(struct live *) live_list;

enum { LEDGER_LIMIT = 100000 };

/* What the ledger has learnt of the whole stream. */
struct tally {
    bool weighted;
    uint64_t unchecked;       /* deletions that were taken on trust */
    uint64_t first_unchecked; /* counts the updates before the first of them */
};

struct ledger {
    edge_list log;      /* the first LEDGER_LIMIT updates, or fewer after a snapshot */
    struct stock stock; /* the edges at the end of the stream; made at the first deletion */
    struct tally tally;
    uint64_t read_for_checks; /* updates, in passes that checked a typed deletion */
    unsigned warnings;
};

/* The graph at a position. */
struct cursor {
    uint64_t position, loops;
    uint64_t deletions, first_deletion; /* the second counts the updates before that one */
    uint32_t vertices;
    bool weighted, fractional;
    double time; /* the latest of the updates taken; 0 at the start */
    double now;  /* the same, or the time that was sought */
};

/* Where the stream ended, for going back to. */
struct stream_end {
    struct tape_end tape;
    uint32_t vertices;
    struct tally tally;
};

/* A command that appended, and how things stood before it. */
struct deed {
    const char *command;
    struct stream_end end;
    struct cursor cursor;
};

/* At least the last UNDO_DEPTH deeds, oldest first. */
struct history {
    struct deed *at;
    size_t count, room;
};

enum { UNDO_DEPTH = 500 };

struct session_settings {
    uint64_t seed;
    bool tapeless, shard;
};

struct session {
    struct env *env;
    char name[NAME_SIZE];
    struct session_settings settings;
    struct vertices vertices;
    struct tape tape;
    struct file_guard guard;
    struct ledger ledger;
    struct netted netted; /* as the last question left it */
    struct cursor cursor;
    struct cursor checkpoint; /* where going back can start from */
    live_list lives;
    struct history history;
    uint64_t passes;
    uint64_t saved_length; /* of the stream, when it was last saved or opened */
    bool irreplaceable;    /* merged or opened, so that a pass might not give its summaries back */
    uint64_t change_size;  /* the updates that the current change will bring, if known */
    bool unprotected;      /* that change keeps no copies of summaries */
    edge_list loopless;    /* work space for a batch */
    VEC(double) times;
    struct search search;
};

static inline int64_t cursor_edges(const struct cursor *cursor)
{
    return (int64_t)(cursor->position - cursor->loops - 2 * cursor->deletions);
}

static inline bool session_is_empty(const struct session *session)
{
    return !session->tape.length && !vertices_count(&session->vertices) && !session->lives.count;
}

static inline bool is_paused(const struct session *session)
{
    return session->cursor.position < session->tape.length;
}

static inline bool is_stale(const struct session *session, const struct live *live)
{
    return live->lost || (session->cursor.deletions && !live->algorithm->follows_deletions);
}

/* The position at which the summary belongs. */
static inline uint64_t live_goal(const struct session *session, const struct live *live)
{
    return is_stale(session, live) ? session->cursor.first_deletion : session->cursor.position;
}

/* TIME_NONE if the stream has no times, so that an update's time is its position. */
static inline enum time_kind session_time_kind(const struct session *session)
{
    return session->tape.clock.kind;
}

/* The time that was sought, or else that of the last update taken. */
static inline double session_now(const struct session *session)
{
    return session->cursor.now;
}

/* At most how many of the deletions up to the position may have cancelled no edge. */
static inline uint64_t session_unchecked(const struct session *session)
{
    const struct tally *tally = &session->ledger.tally;
    if (session->cursor.position <= tally->first_unchecked) return 0;
    return MIN(tally->unchecked, session->cursor.deletions);
}
