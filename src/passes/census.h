/* What one pass can count with a few numbers for each vertex. */
#pragma once

#include "graph/union_find.h"
#include "passes/source.h"

enum census_part {
    COUNT_EDGES = 1,      /* `degree` */
    COUNT_WEIGHT = 2,     /* `weight` */
    COUNT_COMPONENTS = 4, /* `components` */
    SKIP_WEIGHTLESS = 8,  /* take edges of weight 0 to be absent */
};

struct census {
    unsigned parts;
    double *degree; /* by vertex: its edges, parallel ones included */
    double *weight; /* by vertex: their total weight, good to the last digit, or INFINITY */
    double *lost;   /* by vertex: what rounding has taken from `weight` so far */
    struct union_find components;
    double lightest, heaviest; /* INFINITY and 0 without edges */
    bool fractional;
};

/* One pass. `census` starts zeroed, and must be freed even if this fails. `also` is NULL, or sees
 * the same pass. */
weir_status census_take(struct census *census, struct edge_source *source, unsigned parts,
                        edge_visitor also, void *context);

void census_free(struct census *census);

/* The neighbours of one vertex, in the order in which they first appear. */
struct neighbourhood {
    id_list vertices;
    VEC(double) edges, weight; /* how many edges lead to each, and their total weight */
};

/* One pass, with memory for the neighbours alone. Start and free `found` as a census. */
weir_status neighbourhood_of(struct edge_source *source, uint32_t vertex,
                             struct neighbourhood *found);

void neighbourhood_free(struct neighbourhood *found);
