/* A session: a stream, a position in it, and the summaries that have seen it so far.
 * Every function here that fails leaves the session as it was, unless it says otherwise. */
#pragma once

#include "session/live.h"
#include "session/pass.h"

weir_status session_create(struct env *env, const char *name, struct session_settings settings,
                           struct session **created);
void session_free(struct session **owned);

/* A vertex that exists at the position. */
weir_status session_vertex(const struct session *session, const char *label, uint32_t *id);

/* Reads a typed length of time. An empty stream may yet bring dates, which go with any unit. */
weir_status session_duration(const struct session *session, const char *text, double *length);
/* Refuses a typed time of this kind, if it is a date and the stream has updates but no times. */
weir_status session_check_time_kind(const struct session *session, enum time_kind kind);

weir_status session_require(const struct session *session, const char *name, struct live **live);
/* As session_require, but it must be able to answer. */
weir_status session_require_fresh(struct session *session, const char *name, struct live **live);

/* `extra` lists algorithms beyond the built-in ones, and ends in NULL. It may be NULL. */
const struct algorithm *algorithm_named(const struct algorithm *const *extra, const char *name);
weir_status find_algorithm(struct env *env, const struct algorithm *const *extra, const char *name,
                           const struct algorithm **algorithm);

/* Catches the summaries up in one pass and takes them over, leaving `starting` empty. */
weir_status session_run(struct session *session, live_list *starting);
void session_stop(struct session *session, struct live *live);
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
/* The same at a time, as it is typed; NULL for none. */
weir_status session_update_at(struct session *session, const char *u, const char *v, double weight,
                              const char *time);
weir_status session_declare(struct session *session, const char *const *labels, size_t count);
weir_status session_feed(struct session *session, const char *const *paths, size_t count,
                         const struct options *options, struct appended *appended);
weir_status session_generate(struct session *session, const char *kind,
                             const struct options *options, struct appended *appended);
weir_status session_append(struct session *session, update_source source, void *context,
                           bool paused, struct appended *appended);
/* The same for updates that keep arriving, a few at a time. What came before a fault is kept, and
 * no summary is copied to guard against one: one that fails is rebuilt by a later pass. To `undo`,
 * the calls in a row are one. */
weir_status session_append_arrivals(struct session *session, update_source source, void *context,
                                    struct appended *appended);
/* Refuses what is no weight, and clears the sign of zero. */
weir_status check_weight(struct env *env, double *weight);

struct undone {
    const char *command;
    uint64_t updates;
    uint32_t vertices;
};

/* Takes back the last call that appended. It costs a pass if a summary has seen what that brought.
 */
weir_status session_undo(struct session *session, struct undone *undone);

/* Hears of each step: first the update, and then what each summary did with it. */
struct audience {
    struct observer observer;
    void (*next)(struct audience *self, uint64_t position, struct edge update);
    const struct live *speaker;
};

weir_status session_seek(struct session *session, uint64_t position);
/* Goes to just after the last update at or before `time`, which becomes now. A time at or past the
 * end needs no tape. */
weir_status session_seek_time(struct session *session, double time);
/* Once the audience is sated, the remaining steps go at full speed. */
weir_status session_step(struct session *session, uint64_t count, struct audience *audience);

weir_status session_fork(struct session *session, const char *name, struct session **forked);
weir_status session_merge(struct session *session, struct session *other);
