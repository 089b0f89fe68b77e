/* The rule that every cut sparsifier here follows (Benczúr, Karger 1996).
 *
 *     for an edge of weight w and strength c:
 *         with probability p = min(1, ρ w / c), keep it at weight w / p
 *
 * Every cut is right on average. An edge of high strength lies only in cuts with many others like
 * it, where the errors cancel; a bridge has strength w and is always kept. A lower bound on c is as
 * safe, and only keeps more. The methods differ in the graph in which they take the strength. */
#pragma once

#include "base/random.h"
#include "graph/bottleneck.h"
#include "summary/summary.h"

enum { EPS, RHO, METHOD, STRENGTH, FAILURE_EXPONENT, EXPECTED_VERTICES, EXPECTED_EDGES };
enum { METHOD_STREAM, METHOD_OFFLINE, METHOD_RESAMPLE };

extern const struct option sparsifier_options[];
extern const struct algorithm offline_sparsifier_algorithm, resampling_sparsifier_algorithm;

struct sampling {
    const struct summary *owner;
    uint64_t seen;
    uint32_t reach; /* one more than the last vertex that has had an edge */
    double rho;     /* for the edges and vertices so far */

    /* rho=practical is factor × max(ln n, least_log) / eps². A snapshot holds these two, so that
     * they can be tuned without changing stored work. */
    double factor, least_log;

    bool sampled;         /* some edge has had a probability below 1 */
    uint32_t first_reach; /* the reach at that time, when ρ was at its lowest */
};

void sampling_start(struct sampling *sampling, const struct summary *owner);
/* Counts an edge of the stream, and brings ρ up to date. */
void sampling_see(struct sampling *sampling, struct edge edge);

/* Uniform in [0, 1). It is a hash and not a generator, so there is no random state to save. Each
 * toss for an edge needs an `index` of its own. */
static inline double sampling_coin(const struct sampling *sampling, uint64_t index,
                                   struct edge edge)
{
    const uint64_t toss = mix(sampling->owner->seed + index * GOLDEN_GAMMA);
    return unit_interval(mix(toss ^ pair_key(edge.u, edge.v)));
}

/* The rule itself. If the edge is kept, it gets its new weight. An edge of weight 0 never is. */
static inline bool sampling_keeps(struct sampling *sampling, struct edge *edge, double strength,
                                  double coin)
{
    const double threshold = sampling->rho * edge->weight;
    if (edge->weight == 0) return false;
    if (strength <= threshold) return true;

    if (!sampling->sampled) sampling->first_reach = sampling->reach;
    sampling->sampled = true;
    if (coin * strength >= threshold) return false;

    edge->weight = strength / sampling->rho;
    return true;
}

/* Sets `bounds` to the strengths among `edges`, short by at most an eighth, but leaves out those
 * that are too low to make the rule sample any of them. It costs a few minimum cuts of the dense
 * parts. */
weir_status bound_strengths(const struct sampling *sampling, const edge_list *edges,
                            bottleneck *bounds);

/* Tells the owner's observer what the rule did with the edge as it came, and then `sequel`. */
void sampling_narrate(const struct sampling *sampling, struct edge edge, double strength, bool kept,
                      const char *sequel);
/* Fills in all that the three methods promise alike. */
void sampling_promise(const struct sampling *sampling, struct promise *promise);

void sampling_merge(struct sampling *sampling, const struct sampling *other,
                    const uint32_t *rename);
void sampling_save(const struct sampling *sampling, struct encoder *out);
weir_status sampling_load(struct sampling *sampling, struct decoder *in);

static inline bool uses_exact_strengths(const struct summary *self)
{
    return self->options.value[STRENGTH].choice == 1;
}

/* As VEC_PUSH, but the list grows by only a quarter. A sparsifier often has to keep every edge, and
 * should then cost little more than the graph. */
weir_status push_thriftily(struct env *env, edge_list *edges, struct edge edge);
