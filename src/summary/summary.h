/* A streaming algorithm is one descriptor, and a summary is one of them at work.
 *
 * Whatever a summary holds, it can give a list of edges H, and it makes a promise about how H
 * relates to the graph G. Queries and `verify` need nothing else, so they work for every algorithm.
 */
#pragma once

#include "stream/vertices.h"
#include "summary/inventory.h"
#include "summary/view.h"

/* Hears what a step or an explained query does, in the user's labels. */
struct observer {
    void (*hear)(struct observer *self, const char *action, const char *reason);
    bool sated;            /* it has heard enough, so costly narration can stop */
    struct screen *screen; /* NULL unless it draws what it hears; see exhibit/exhibit.h */
};

struct promise {
    weir_guarantee trust;
    double failure;      /* if not 0, the proved chance that an answer fails or is wrong */
    bool whole;          /* H is G */
    bool weightless;     /* the weights in H are not those in G */
    bool components;     /* H has the components of G */
    bool parity;         /* H has an odd cycle if G does */
    uint32_t small_cuts; /* every cut has as many edges as in G, or at least this many */
    double stretch;      /* if not 0, distances in H are at most this many times those in G */
    bool cuts;           /* every cut weighs 1 ± cut_error times what it does in G */
    double cut_error;
    bool zero_cuts;     /* whatever `trust` says, a cut weighs 0 in H just if it does in G */
    bool degrees;       /* summary_degree knows each vertex's degree in G */
    bool windows;       /* summary_window knows the components of the edges after any time */
    double tree_factor; /* if not 0, H's lightest forest weighs up to this many times G's */
    uint32_t samples;   /* independent draws of an edge */
    uint32_t forests;   /* if not 0, H is this many forests, each edge in the first that it fits */
    uint32_t girth;     /* if not 0, H has no shorter cycle */
    double edge_bound;  /* if not 0, H never has more edges */
    char bound[100];    /* the proved size, in words */
    char terms[100];    /* the options that the promise rests on, such as "stretch 3" */
    char note[300];
    const char *origin; /* for a linear summary, how H is found: "recovered from the sums" */
};

/* The components of the edges that came after some time. It belongs to the summary, and lasts until
 * the next call on that. */
struct window {
    const struct edge *forest; /* spans each component; oldest edge first */
    size_t forest_edges;
    const id_list *touched; /* the ends of the window's edges, each once, in no set order */
    /* Over all the vertices. One that is not touched is a set of one, and no other is. */
    const struct union_find *sets;
    uint32_t components, largest; /* among the touched vertices */
};

struct summary {
    const struct algorithm *algorithm;
    struct env *env;
    const struct vertices *names;
    struct options options;
    uint64_t seed;
    uint32_t vertices;         /* so far, those of the current batch included */
    edge_list kept;            /* H, unless the algorithm has `recover` */
    struct observer *observer; /* NULL at full speed */
    const double *times;       /* during `update` of a `timed` algorithm: one for each update */
    double delay;              /* during `merge`: what to add to the other's times */
    void *state;               /* `state_size` bytes, zeroed at the start */
    struct views views;
    size_t rough_bytes;  /* as last measured by summary_bytes_roughly ... */
    uint64_t unmeasured; /* ... and the updates since */
};

/* From `merge`: the two do not add up as they are, so the other stream must be read instead. */
#define MERGE_NEEDS_REPLAY ((weir_status)65)
/* From `merge_stored`: it has read nothing, and the other must be loaded and merged instead. */
#define MERGE_NEEDS_LOADING ((weir_status)70)

/* A summary as summary_save wrote it, with its session's vertices, whose x is rename[x] here. */
struct stored_summary {
    struct decoder *in;
    const struct vertices *names;
    const uint32_t *rename;
};

struct question;
struct answer;
struct code_line;
struct focus;
struct exhibit;

/* A query that an algorithm answers itself, with no list of edges. A list of these ends with an
 * entry that has no query. summary/answer.h has the two types. */
struct own_answer {
    const char *query;
    weir_status (*solve)(struct summary *self, const struct question *question,
                         struct answer *answer);
};

/* Only `update` and `promise` are required. After a function fails, the summary is discarded.
 * Results must not depend on how the stream is cut into batches, nor on when `settle` is called. */
struct algorithm {
    const char *name;
    const char *help;
    const struct option *options;
    bool follows_deletions;
    size_t state_size;

    /* Traits, which are all that code outside this folder may tell algorithms apart by. */
    bool linear;       /* it holds sums, and recovers edges from them */
    bool seeded;       /* two of them merge only if their seeds are equal */
    bool stores_graph; /* it holds the whole graph, which exact.h gives access to */
    bool timed;        /* it must be given its updates by summary_update_timed */
    bool scripted;     /* it is a user's code, so it cannot be stored, merged or trusted */

    /* Another descriptor with this name and options, if the options call for one. */
    const struct algorithm *(*variant)(const struct options *options);
    weir_status (*start)(struct summary *self);
    /* Names every block that `state` owns, even if `start` or anything later has failed. */
    void (*blocks)(const struct summary *self, struct inventory *inventory);
    /* For a state that lies outside the counted allocator: to release it, and to measure it. */
    void (*stop)(struct summary *self);
    size_t (*bytes)(const struct summary *self);

    /* There are no loops, and no deletions unless it follows them. `count` may be 0. */
    weir_status (*update)(struct summary *self, const struct edge *updates, size_t count);
    void (*promise)(const struct summary *self, struct promise *promise);
    /* About how many nanoseconds so many updates and one query take, if that can be very many. */
    double (*work)(const struct options *options, double updates);

    weir_status (*settle)(struct summary *self); /* brings `kept` up to date */
    /* Appends H, for one that does not hold it in `kept`, or not whenever `kept_serves` says no. */
    weir_status (*recover)(struct summary *self, enum need need, edge_list *edges);
    bool (*kept_serves)(const struct summary *self, enum need need);
    weir_status (*sample)(struct summary *self, uint32_t count, edge_list *edges);
    const struct own_answer *answers;
    /* Called when pass number `pass`, from 1, has ended. Sets *again to be shown the stream once
     * more. */
    weir_status (*finish)(struct summary *self, uint32_t pass, bool *again);
    /* Structures for H that it keeps anyway. */
    const struct union_find *(*sets)(const struct summary *self);
    const struct graph *(*graph)(const struct summary *self);
    /* For the promises `degrees` and `windows`. */
    double (*degree)(const struct summary *self, uint32_t vertex);
    weir_status (*window)(struct summary *self, double after, struct window *window);
    /* A promise of its own for `verify`. Leaves `fault` empty if it holds on these edges. */
    weir_status (*check)(struct summary *self, const edge_list *truth, struct text *fault);

    /* For the classroom: see exhibit/exhibit.h. `inspect` gets a summary that is settled. */
    const struct code_line *pseudocode;
    weir_status (*inspect)(struct summary *self, const struct focus *focus,
                           struct exhibit *exhibit);

    /* The other's vertex x is rename[x] here. Options and seeds are equal. */
    weir_status (*merge)(struct summary *self, const struct summary *other, const uint32_t *rename);
    /* The same while the other is read, so that it is never in memory as a whole. */
    weir_status (*merge_stored)(struct summary *self, const struct stored_summary *other);
    /* `vertices` and `kept` are stored for it. Only a scripted one may lack `load`. */
    void (*save)(const struct summary *self, struct encoder *out);
    weir_status (*load)(struct summary *self, struct decoder *in);
};

/* The built-in algorithms, ending in NULL, in the order in which a query tries them. */
extern const struct algorithm *const algorithms[];
extern const struct algorithm forest_algorithm, kforest_algorithm, spanner_algorithm,
    cluster_spanner_algorithm, sparsifier_algorithm, msf_algorithm, l0_algorithm, sketch_algorithm,
    mstsketch_algorithm, recent_algorithm, reservoir_algorithm, exact_algorithm;

/* The caller fills in the fields down to `seed`. Stop it even if starting fails. */
weir_status summary_start(struct summary *self);
/* Frees all that it holds, but not `self`. */
void summary_stop(struct summary *self);

/* Shows it the next updates, whose ends are below `vertices`. They are not kept. There are no
 * loops, and no deletions unless it follows them. After a failure it can only be stopped. */
weir_status summary_update(struct summary *self, uint32_t vertices, const struct edge *updates,
                           size_t count);
/* The same, with a time for each update. `times` may be NULL unless the algorithm is `timed`. */
weir_status summary_update_timed(struct summary *self, uint32_t vertices,
                                 const struct edge *updates, const double *times, size_t count);
/* Does the work that it has put off. Its promise, edges and size are up to date only after this. */
weir_status summary_settle(struct summary *self);

/* Whether it may ever ask for another pass. */
bool summary_may_repeat(const struct summary *self);
/* Tells it that pass number `pass`, from 1, has ended. *again says whether it wants one more. */
weir_status summary_finish(struct summary *self, uint32_t pass, bool *again);

struct promise summary_promise(const struct summary *self);
/* The edges that it holds as such; none for a linear sketch. */
size_t summary_edges(const struct summary *self);
/* All the memory that it holds, as the allocator counts it, but for its views. This may visit every
 * vertex. */
size_t summary_bytes(const struct summary *self);
/* The same as it was a few updates ago, in constant time for each update. */
size_t summary_bytes_roughly(struct summary *self);
/* The memory of its views, which the next update frees. */
size_t summary_view_bytes(const struct summary *self);

/* About how many nanoseconds a summary would need for so many updates and one query; 0 for an
 * algorithm whose options cannot make it much slower than reading. */
double algorithm_work(const struct algorithm *algorithm, const struct options *options,
                      double updates);

/* The algorithm's own way to answer the query of this name, or NULL. */
const struct own_answer *algorithm_answer(const struct algorithm *algorithm, const char *query);

/* Appends `count` independent, uniform draws from the distinct edges, or none if there is no edge.
 * `count` is at most the promise's `samples`. A summary that holds the whole graph draws afresh for
 * each `position`. A sampler can fail with WEIR_UNDECIDED. */
weir_status summary_sample(struct summary *self, uint32_t count, uint64_t position,
                           edge_list *edges);

/* The weight of the vertex's edges in G. Only under the promise `degrees`. Constant time. */
double summary_degree(const struct summary *self, uint32_t vertex);

/* The window of the edges whose time is above `after`. Only under the promise `windows`. It costs
 * about as much as the window has edges, whatever came before. */
weir_status summary_window(struct summary *self, double after, struct window *window);

/* These repeat, aloud, the work by which a linear summary found its edges or its draws. Any other
 * summary says nothing about recovery. They change nothing. */
weir_status summary_explain_recovery(struct summary *self, enum need need,
                                     struct observer *observer);
weir_status summary_explain_sample(struct summary *self, uint32_t count, struct observer *observer);

/* Whether it makes a promise that only it can check. */
bool summary_checks_itself(const struct summary *self);
/* Holds it to that promise, given the graph's edges. Leaves `fault` empty if it holds. */
weir_status summary_check(struct summary *self, const edge_list *truth, struct text *fault);

/* Adds the other's state, or gives MERGE_NEEDS_REPLAY and changes nothing. The other's vertex x is
 * rename[x] here, and `self` has been shown all those vertices. */
weir_status summary_merge(struct summary *self, const struct summary *other,
                          const uint32_t *rename);
/* The same, with `delay` added to each of the other's times. Where times are positions, that is the
 * length of this summary's stream. */
weir_status summary_merge_delayed(struct summary *self, const struct summary *other,
                                  const uint32_t *rename, double delay);
/* As summary_load and summary_merge in one, or else it gives MERGE_NEEDS_LOADING. */
weir_status summary_merge_stored(struct summary *self, const struct stored_summary *other);

/* A fault is left in `out`. Not for a scripted algorithm. */
void summary_save(const struct summary *self, struct encoder *out);
/* Into a summary that has just been started. It refuses whatever `save` could not have written. */
weir_status summary_load(struct summary *self, struct decoder *in);

/* For algorithms that can simply take a summary's edges as their stream. */
weir_status merge_by_feeding(struct summary *self, const struct summary *other,
                             const uint32_t *rename);
weir_status merge_stored_by_feeding(struct summary *self, const struct stored_summary *other);
weir_status load_by_feeding(struct summary *self, struct decoder *in);

/* Feeds it the list of edges that comes next in the stored summary. */
weir_status feed_stored_edges(struct summary *self, const struct stored_summary *other);

/* Appends to `kept`. */
static inline weir_status summary_keep(struct summary *self, struct edge edge)
{
    return VEC_PUSH(self->env, &self->kept, edge);
}

static inline double summary_option(const struct summary *self, int option)
{
    return self->options.value[option].number;
}

/* n-1: no forest on its vertices has more edges. */
static inline uint32_t forest_edge_bound(const struct summary *self)
{
    return self->vertices ? self->vertices - 1 : 0;
}

#define NAME(summary, vertex) LABEL((summary)->names, vertex)

/* Does nothing, and evaluates nothing, without an observer. */
#define TELL(observer, ...) ((observer) ? tell(observer, __VA_ARGS__) : (void)0)
/* `action` is one word, such as "kept". The reason is cut off at MESSAGE_SIZE. */
void tell(struct observer *observer, const char *action, const char *format, ...) PRINTF(3, 4);

/* Adds the labels with `separator` between them, leaving out the middle of a long list. */
void text_add_labels(struct text *text, const struct vertices *names, const id_list *vertices,
                     const char *separator);

/* The error of a summary that has met an edge with fewer than no copies. */
weir_status fail_overdrawn(const struct summary *self, uint32_t u, uint32_t v);
