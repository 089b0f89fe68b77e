/* libweir: one-pass summaries of graph streams.
 *
 * A weir is one session: a stream of edge updates and the summaries that watch it. The library
 * never prints or exits. A call that fails returns a status other than WEIR_OK, leaves the session
 * as it was, and leaves its reason in weir_error(). Use a session from one thread at a time.
 *
 * Labels are UTF-8. `options` is NULL or words as at the prompt, such as "stretch=5 as=far". */
#ifndef WEIR_H
#define WEIR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#define WEIR_API __attribute__((visibility("default")))
#else
#define WEIR_API
#endif

#define WEIR_VERSION "1.0.0"

typedef enum weir_status {
    WEIR_OK = 0,
    WEIR_INVALID = 1,     /* bad input, or a request that the session cannot meet */
    WEIR_IO_ERROR = 2,    /* a file could not be read or written, or has changed */
    WEIR_NO_MEMORY = 3,   /* the memory cap, or the machine's, was reached */
    WEIR_INTERRUPTED = 4, /* weir_interrupt() was called */
    WEIR_UNDECIDED = 5    /* a randomised summary could not certify an answer */
} weir_status;

/* How far an answer can be trusted, strongest first. */
typedef enum weir_guarantee {
    WEIR_EXACT = 0,
    WEIR_BOUNDED = 1,   /* the truth is always within low..high */
    WEIR_WHP = 2,       /* proved to be so with high probability */
    WEIR_EMPIRICAL = 3, /* measured to be so, but not proved */
    WEIR_UNCHECKED = 4  /* neither proved nor measured, so low..high says nothing */
} weir_guarantee;

typedef struct weir weir;
typedef struct weir_answer weir_answer;

/* The version of the library that is linked. */
WEIR_API const char *weir_version(void);

/* An empty session, or NULL without memory. Equal seeds and streams give equal answers. */
WEIR_API weir *weir_new(uint64_t seed);
WEIR_API void weir_free(weir *session);

/* Why the last call failed, and what it warned of, a line each. Valid until the next call. */
WEIR_API const char *weir_error(const weir *session);
WEIR_API const char *weir_warnings(const weir *session);

/* Caps the session's memory and threads. Zero leaves a limit as it is. */
WEIR_API void weir_limit(weir *session, size_t max_bytes, unsigned threads);

/* Stops the call in progress. Safe in a signal handler and from another thread. */
WEIR_API void weir_interrupt(weir *session);

/* One update, at the cost of one step of each live summary. A weight is finite and not negative. */
WEIR_API weir_status weir_add(weir *session, const char *u, const char *v, double weight);
WEIR_API weir_status weir_del(weir *session, const char *u, const char *v, double weight);
WEIR_API weir_status weir_vertex(weir *session, const char *label);

/* Appends a graph file, in one read. The file is kept by reference for later passes. */
WEIR_API weir_status weir_feed(weir *session, const char *path, const char *options);

/* Starts an algorithm, such as "forest". It costs one pass if the stream has begun. */
WEIR_API weir_status weir_run(weir *session, const char *algorithm, const char *options);

/* The graph so far: insertions less deletions, without loops. */
WEIR_API uint64_t weir_vertices(const weir *session);
WEIR_API int64_t weir_edges(const weir *session);

/* Asks a query, and starts an algorithm if no live summary can answer. On success the caller
 * frees *answer. `options` takes using=NAME, and the query's own, but none of a table's.
 *
 *   query         arguments   value                            vertices
 *   components    -           their number                     -
 *   component     V           its size                         its members
 *   connected     U V         1 or 0                           -
 *   bipartite     -           1 or 0                           an odd cycle
 *   kconnected    K           1 or 0                           a side with fewer than K edges out
 *   dist          U V         the distance, or INFINITY        the path
 *   cut           V...        the cut around them              -
 *   mincut        [S T]       the minimum cut                  its side
 *   strength      U V         the strength of the edge         -
 *   mst           -           the spanning forest's weight     -
 *   when          U V         1 or 0                           -
 *   diameter      -           the longest finite distance      -
 *   bridges       -           their number                     -
 *   triangles     -           their number                     -
 */
WEIR_API weir_status weir_ask(weir *session, const char *query, const char *const *arguments,
                              size_t count, const char *options, weir_answer **answer);

WEIR_API double weir_answer_value(const weir_answer *answer);
WEIR_API double weir_answer_low(const weir_answer *answer);
WEIR_API double weir_answer_high(const weir_answer *answer);
WEIR_API weir_guarantee weir_answer_guarantee(const weir_answer *answer);
/* The summary that answered. */
WEIR_API const char *weir_answer_using(const weir_answer *answer);
/* The label of the answer's vertex number `index`, from 0; NULL past the last. */
WEIR_API const char *weir_answer_vertex(const weir_answer *answer, size_t index);
/* An answer may outlive its session. */
WEIR_API void weir_answer_free(weir_answer *answer);

/* Writes a snapshot atomically. weir_open() replaces the session's contents with one. */
WEIR_API weir_status weir_save(weir *session, const char *path);
WEIR_API weir_status weir_open(weir *session, const char *path);

/* Adds the stream and summaries of `other`, whose answers stay as they were. */
WEIR_API weir_status weir_merge(weir *session, weir *other);

#ifdef __cplusplus
}
#endif

#endif
