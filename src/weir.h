/* libweir: one-pass summaries of graph streams.
 *
 * A weir is one session: a stream of edge updates and the summaries that watch it. The library
 * never prints or exits. A call that fails returns a status other than WEIR_OK, leaves the session
 * as it was, and leaves its reason in weir_error(). Use a session from one thread at a time.
 *
 * Labels are UTF-8. `options` is NULL or words as at the prompt, such as "stretch=5 as=far".
 * Queries, options, fields and columns have the names that `help` gives in the program. */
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

#define WEIR_VERSION "1.1.0"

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

/* One insertion or deletion, for weir_append(). The weight has no default, so say 1. */
typedef struct weir_update {
    const char *u, *v;
    double weight;
    bool deletes;
} weir_update;

/* The same for weir_append_numbered(). The vertex 7 is the one with the label "7". */
typedef struct weir_numbered_update {
    uint64_t u, v;
    double weight;
    bool deletes;
} weir_numbered_update;

/* Which members of a weir_field hold its value. Later versions may add kinds. */
typedef enum weir_field_kind {
    WEIR_FIELD_NONE = 0,    /* an absent field, or an empty cell */
    WEIR_FIELD_NUMBER = 1,  /* number */
    WEIR_FIELD_FLAG = 2,    /* number, which is 1 or 0 */
    WEIR_FIELD_DATE = 3,    /* number, in Unix seconds */
    WEIR_FIELD_TEXT = 4,    /* text, such as a label */
    WEIR_FIELD_NUMBERS = 5, /* numbers[0..count-1] */
    WEIR_FIELD_TEXTS = 6,   /* texts[0..count-1], such as the labels of a path */
    WEIR_FIELD_EDGES = 7    /* `count` edges: texts[2*i] to texts[2*i+1], of weight numbers[i] */
} weir_field_kind;

/* A named value: a field of an answer, or a cell of a row. Reading a member that the kind does not
 * use is safe: `number` is then NAN, `text` is "", and `count` is 0 unless there is a list. */
typedef struct weir_field {
    const char *name;
    weir_field_kind kind;
    double number;
    const char *text;
    size_t count;
    const double *numbers;
    const char *const *texts;
} weir_field;

/* Takes one row of a table, as a cell for each column. Later versions may add columns at the end.
 * The cells last until it returns. It returns true for more rows; after false it gets none, and the
 * call goes on to its answer. It runs on the caller's thread, and may use the session only for
 * weir_interrupt(). A call that has sent rows can still fail. */
typedef bool (*weir_on_row)(void *context, const weir_field *cells, size_t count);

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

/* Changes all of these settings that `options` names, or none. The first choice is the default.
 *
 *   fallback=summary|exact   What a query does when no live summary can answer: start one, which
 *                            may be approximate, or take the cheapest exact way.
 *   tape=on|off              `off` keeps no stream, so only summaries that were started before it
 *                            can answer, and a failed append keeps the updates before its fault.
 *   shard=off|on             `on` allows deleting an edge that is inserted elsewhere, for merging.
 *   cache=auto|off|SIZE      The temporary disk space that may be used to speed up passes.
 *
 * tape= and shard= cannot change once there is a vertex, and weir_open() takes both from its file.
 */
WEIR_API weir_status weir_set(weir *session, const char *options);

/* Stops the call in progress. Safe in a signal handler and from another thread. */
WEIR_API void weir_interrupt(weir *session);

/* One update, at the cost of one step of each live summary. A weight is finite and not negative. */
WEIR_API weir_status weir_add(weir *session, const char *u, const char *v, double weight);
WEIR_API weir_status weir_del(weir *session, const char *u, const char *v, double weight);
WEIR_API weir_status weir_vertex(weir *session, const char *label);

/* Appends `count` updates as one change, which is faster than a call for each. An error says which
 * update is at fault, counting from 1.
 *
 * `times` has a finite time for each update, and they never go back. If it is NULL, the updates get
 * the latest time so far, or in a stream without times their positions. Times are kept as they are
 * given, and lengths such as last=7d take them for seconds. If the first time of a stream could be
 * Unix seconds from 1990 to 2100, its times are dates. */
WEIR_API weir_status weir_append(weir *session, const weir_update *updates, const double *times,
                                 size_t count);
WEIR_API weir_status weir_append_numbered(weir *session, const weir_numbered_update *updates,
                                          const double *times, size_t count);

/* Appends a graph file, in one read. The file is kept by reference for later passes. */
WEIR_API weir_status weir_feed(weir *session, const char *path, const char *options);

/* Starts an algorithm, such as "forest". It costs one pass if the stream has begun. */
WEIR_API weir_status weir_run(weir *session, const char *algorithm, const char *options);

/* Discards a summary. Its name is that of its algorithm, unless as= gave another. */
WEIR_API weir_status weir_stop(weir *session, const char *summary);

/* Goes to just after the last update at or before `time`, which becomes the now of last=. Going
 * back costs a pass. Updates that are appended meanwhile wait; INFINITY goes to the end of them. */
WEIR_API weir_status weir_seek_time(weir *session, double time);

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
 *
 * Every other query of the program works too, such as describe, degrees, neighbors, distances and
 * sample. weir_answer_field() reads their results, and weir_ask_rows() their tables.
 */
WEIR_API weir_status weir_ask(weir *session, const char *query, const char *const *arguments,
                              size_t count, const char *options, weir_answer **answer);

/* The next four calls send a table to `on_row`, with `context`, and give an answer that the caller
 * frees. Either `on_row` or `answer` may be NULL. After a failure *answer is NULL. */

/* As weir_ask(), with the query's table if it has one. The rows are not held in memory. */
WEIR_API weir_status weir_ask_rows(weir *session, const char *query, const char *const *arguments,
                                   size_t count, const char *options, weir_on_row on_row,
                                   void *context, weir_answer **answer);

/* Asks a query at each multiple of a length of time, in one pass. `options` needs every=, as in
 * "every=1d last=7d", and takes limit= and the query's own. The columns are time, vertices, edges,
 * the query's single-valued fields, and low and high unless every row is exact. The answer's value
 * and its field `count` are the number of rows, and its guarantee is the weakest of theirs. */
WEIR_API weir_status weir_timeline(weir *session, const char *query, const char *const *arguments,
                                   size_t count, const char *options, weir_on_row on_row,
                                   void *context, weir_answer **answer);

/* Lists the edges that a summary holds or recovers. With NULL for `summary` it lists those of the
 * graph, which takes a pass, or more after deletions. The columns are source, target and weight.
 * The answer's value and its field `count` are the number of edges. */
WEIR_API weir_status weir_list_edges(weir *session, const char *summary, weir_on_row on_row,
                                     void *context, weir_answer **answer);

/* Holds a summary to its promise, or with NULL all of them. That reads the graph into memory. Each
 * check is a row: summary, name, holds, promised, worst, tried, unit and witness. A broken promise
 * is WEIR_INVALID, with a counterexample in weir_error(); with strict=off it only makes the
 * answer's value and its field `holds` 0. The option trials=N limits the costly checks. */
WEIR_API weir_status weir_verify(weir *session, const char *summary, const char *options,
                                 weir_on_row on_row, void *context, weir_answer **answer);

/* Describes a summary, or with NULL the session, in the fields of an answer that the caller frees.
 *
 *   a summary     edges (that it holds; the value), bytes, algorithm, chosen (its options that are
 *                 off their defaults), stale, linear, bound (its proved size, in words), edge_bound
 *   the session   edges (the value), vertices, updates, position, loops, deletions, unchecked,
 *                 passes, memory_bytes, cache_bytes, tape, shard, summaries (their names), and if
 *                 the stream has times first_time, last_time and time (which is now)
 */
WEIR_API weir_status weir_info(weir *session, const char *summary, weir_answer **answer);

WEIR_API double weir_answer_value(const weir_answer *answer);
WEIR_API double weir_answer_low(const weir_answer *answer);
WEIR_API double weir_answer_high(const weir_answer *answer);
WEIR_API weir_guarantee weir_answer_guarantee(const weir_answer *answer);
/* The summary that answered. */
WEIR_API const char *weir_answer_using(const weir_answer *answer);
/* The label of the answer's vertex number `index`, from 0; NULL past the last. */
WEIR_API const char *weir_answer_vertex(const weir_answer *answer, size_t index);
/* The field of this name, or else one of the kind WEIR_FIELD_NONE; never NULL. A list is one array,
 * such as the `side` of a cut. Besides a query's own fields there are `sentence` and `passes`, and
 * where they apply `started`, `terms`, `failure`, `note` and `assumes`. Fields last as long as
 * their answer. */
WEIR_API const weir_field *weir_answer_field(const weir_answer *answer, const char *name);
/* All of its fields, in no promised order. */
WEIR_API const weir_field *weir_answer_fields(const weir_answer *answer, size_t *count);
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
