/* A session: a stream, a position in it, and the summaries that have seen it so far.
 * Every function here that fails leaves the session as it was, unless it says otherwise. */
#pragma once

#include "graph/search.h"
#include "session/ledger.h"
#include "session/live.h"
#include "stream/tape.h"

/* The graph at a position. */
struct cursor {
    uint64_t position, loops;
    uint64_t deletions, first_deletion; /* the second counts the updates before that one */
    uint32_t vertices;
    bool weighted, fractional;
};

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
    struct ledger ledger;
    struct cursor cursor;
    struct cursor checkpoint; /* where going back can start from */
    live_list lives;
    uint64_t passes;
    bool irreplaceable;   /* merged or opened, so that a pass might not give its summaries back */
    uint64_t change_size; /* the updates that the current change will bring, if known */
    edge_list loopless;
    struct search search;
};

weir_status session_create(struct env *env, const char *name, struct session_settings settings,
                           struct session **created);
void session_free(struct session **owned);
/* For sessions and summaries alike. */
weir_status check_name(struct env *env, const char *name);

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

/* A vertex that exists at the position. */
weir_status session_vertex(const struct session *session, const char *label, uint32_t *id);

/* NULL if there is none. */
struct live *session_find(const struct session *session, const char *name);
weir_status session_require(const struct session *session, const char *name, struct live **live);
/* As session_require, but it must be able to answer. */
weir_status session_require_fresh(struct session *session, const char *name, struct live **live);
/* The summary that stores every edge, if one is live. */
struct live *session_exact(const struct session *session);

/* `extra` lists algorithms beyond the built-in ones, and ends in NULL. It may be NULL. */
const struct algorithm *algorithm_named(const struct algorithm *const *extra, const char *name);
weir_status find_algorithm(struct env *env, const struct algorithm *const *extra, const char *name,
                           const struct algorithm **algorithm);

/* Catches the summaries up in one pass and takes them over, leaving `starting` empty. */
weir_status session_run(struct session *session, live_list *starting);
void session_stop(struct session *session, struct live *live);
/* Rebuilds what a fault has discarded. One that cannot be rebuilt is marked lost. */
weir_status session_sync(struct session *session);
/* Brings summaries of the caller's own to the position. It counts as a pass if it reads. */
weir_status session_catch_up(struct session *session, const live_list *lives);
/* The graph at the position: a live `exact`, or one read into *own, which the caller frees. */
weir_status session_graph(struct session *session, struct live **own, struct live **graph);

/* Appending. Without a tape a failed feed keeps the updates before the fault. */
struct appended {
    uint64_t updates, loops, deletions;
    struct feed_report report;
};

typedef weir_status (*update_source)(void *context, struct sink *sink);

/* A deletion has the sign bit of its weight set, or UNNAMED_WEIGHT. */
weir_status session_update(struct session *session, const char *u, const char *v, double weight);
weir_status session_declare(struct session *session, const char *const *labels, size_t count);
weir_status session_feed(struct session *session, const char *const *paths, size_t count,
                         const struct options *options, struct appended *appended);
weir_status session_generate(struct session *session, const char *kind,
                             const struct options *options, struct appended *appended);
weir_status session_append(struct session *session, update_source source, void *context,
                           bool paused, struct appended *appended);
/* Refuses what is no weight, and clears the sign of zero. */
weir_status check_weight(struct env *env, double *weight);

/* Hears of each step: first the update, and then what each summary did with it. */
struct audience {
    struct observer observer;
    void (*next)(struct audience *self, uint64_t position, struct edge update);
    const struct live *speaker;
};

weir_status session_seek(struct session *session, uint64_t position);
/* Once the audience is sated, the remaining steps go at full speed. */
weir_status session_step(struct session *session, uint64_t count, struct audience *audience);

weir_status session_fork(struct session *session, const char *name, struct session **forked);
weir_status session_merge(struct session *session, struct session *other);
