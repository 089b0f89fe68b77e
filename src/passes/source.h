/* The edges of a graph, to be read again and again in batches: no loops, no deletions, and the same
 * order each time. They come from a stream or from a stored list, and the algorithms of this folder
 * cannot tell which.
 *
 * A source also carries what its user hears of the work: how many passes it took, and the bounds
 * on the answer so far. Use one source for one question. After a failure it can only be freed. */
#pragma once

#include "passes/netting.h"
#include "passes/packed.h"

/* What is known of an answer that takes several rounds of reading. */
struct bounds {
    double low, high; /* equal once the answer is exact */
    uint64_t passes;  /* that they took */

    /* The caller's to set, or to leave zero. */
    uint64_t most_passes; /* start no round after this many; the first is always made */
    /* Hears once of each pass, netting included. */
    weir_status (*after_pass)(void *listener, const struct bounds *bounds);
    void *listener;
};

struct edge_source {
    struct env *env;
    uint32_t vertices;
    uint64_t edges;
    bool weighted;   /* if not, every edge weighs 1 */
    uint64_t passes; /* readings of the stream; those from memory do not count */
    struct bounds bounds;

    /* The caller's to change before the first reading. */
    uint64_t budget; /* the edges that an algorithm starts by holding, memory permitting */
    bool frugal;     /* hold a graph of many edges for each vertex only once passes prove slow */

    const struct packed_edges *packed; /* NULL, or stored edges that come before those of `list` */
    const edge_list *list;
    struct netting netting;
    enum { NO_COPY, COPY_WANTED, COPY_MADE } copying;
    struct packed_edges copy;
    enum weight_width width; /* that holds the weights seen so far */
    bool seen_all;
    bool hides_weights;
    bool taken;  /* an algorithm holds all the edges itself, so that its rounds are no passes */
    bool quiet;  /* it is part of a larger task, and reports no progress */
    bool warned; /* of too small a cap */
    edge_list batch;
};

/* Nets out the deletions, which may take passes. Free the source even if this fails. */
weir_status source_of_stream(struct edge_source *source, const struct stream *stream);

/* `edges` has no loops or deletions, and must outlive the source. */
void source_of_list(struct edge_source *source, struct env *env, uint32_t vertices,
                    const edge_list *edges);

/* As source_of_list, for the edges of `packed` and then those of `rest`. */
void source_of_packed(struct edge_source *source, struct env *env, uint32_t vertices,
                      const struct packed_edges *packed, const edge_list *rest);

void source_free(struct edge_source *source);

/* From now on every edge weighs 1. Call it before the first reading. */
void source_count_hops(struct edge_source *source);

/* Shows every edge once, in batches that are never empty. Reports progress and heeds Ctrl-C. */
weir_status source_read(struct edge_source *source, edge_visitor visit, void *context);

/* For algorithms. */

/* One of the threads that share some work. */
struct worker {
    unsigned index, count;
};

typedef weir_status (*shared_visitor)(void *context, struct worker worker, const struct edge *edges,
                                      size_t count);

/* As source_read, but shows every edge to one thread or to each of two, as a worker_function. One
 * may run far ahead of the other. Their number can change only between batches that both finish. */
weir_status source_read_shared(struct edge_source *source, shared_visitor visit, void *context);

/* Says that several readings will follow, and that they need `spare` bytes. If the edges fit well
 * beside those, the next reading keeps a packed copy for the others. */
void source_expect_rereading(struct edge_source *source, double spare);
/* Frees that copy. Later readings are passes again. */
void source_drop_copy(struct edge_source *source);
/* Whether at most one more pass will be made. */
bool source_is_stored(const struct edge_source *source);

/* A width that holds every weight. After the first reading it is the least. */
static inline enum weight_width source_width(const struct edge_source *source)
{
    if (!source->weighted) return UNIT_WEIGHTS;
    return source->seen_all ? source->width : DOUBLE_WEIGHTS;
}

/* The bytes that an algorithm may still allocate. */
size_t source_room(const struct edge_source *source);

/* Ends a round with what it has proved, and tells the listener. The bounds only ever narrow. */
weir_status source_narrow(struct edge_source *source, double low, double high);
/* Reports progress with the bounds between readings, and heeds Ctrl-C. */
weir_status source_report(const struct edge_source *source, const char *unit, uint64_t done);
/* Whether the limit on passes allows this many more readings. */
bool source_allows(const struct edge_source *source, uint64_t readings);
/* Whether the answer is exact, or the passes are used up. */
bool source_is_done(const struct edge_source *source);
