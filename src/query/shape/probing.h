/* Counting components in sublinear time (Chazelle, Rubinfeld, Trevisan 2005).
 *
 *     the number of components is the sum, over the vertices, of 1 / (the size of its component)
 *     so sample vertices, and search from each, but give up once the component is large
 *
 * A search stops at a random size X with P(X >= s) = 1/s. It then finishes with probability
 * 1/size, so finishing is an unbiased vote, and costs only a logarithm on average. Large components
 * are few, so capping X loses little. With whole weights 1..W, the spanning tree of a connected
 * graph weighs n - W + K_1 + ... + K_(W-1), where K_i counts components among the edges up to
 * weight i.
 *
 * method=cutoff is the plainer form that lectures give. Every search stops at about 1/eps vertices,
 * and scores 1/size. Under either method a search reads whole adjacency lists, so its cost is sure
 * to be free of n only if the degrees are bounded. */
#pragma once

#include "query/solving.h"

enum probe_method { BY_VOTES, BY_CUTOFF };
enum { MOST_REPEATS = 999 };

/* The caller fills in the fields down to `random`. */
struct prober {
    struct session *session;
    const struct graph *graph;
    struct observer *observer; /* hears the first searches and each repeat; may be NULL */
    enum probe_method method;
    double samples;   /* a run has so many searches, times 1/eps² */
    unsigned repeats; /* the runs whose median is taken, at most MOST_REPEATS */
    struct random random;

    id_list reached;
    bool *seen;
    uint64_t probes; /* so far */
};

void prober_free(struct prober *prober);

/* The sum of K_i for i from 1 to `classes`, within eps × n. With 0 classes, the components of the
 * whole graph. Call it once for each prober. */
weir_status estimate_sum(struct prober *prober, uint64_t classes, double eps, double *sum);
