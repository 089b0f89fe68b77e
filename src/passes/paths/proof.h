/* What searches prove about the diameter. diameter.c chooses which to make.
 *
 * Every search finds real distances, and the longest is a lower bound. A candidate is a vertex that
 * might be an end of a longer one. After a search from s, no candidate is further from v than
 *
 *     d(v, s) + the distance from s to the furthest candidate,
 *
 * so v drops out once that is within the lower bound. All components are searched at once, each
 * from a root of its own. */
#pragma once

#include "passes/paths/diameter.h"
#include "passes/paths/waves.h"

/* Values of `upper` for a vertex that is no candidate. */
#define RULED_OUT (-1.0)
#define SEARCHED (-2.0)

#define NO_COMPONENT UINT32_MAX

struct component {
    uint32_t root;  /* of this step; NO_VERTEX once there are no candidates */
    double longest; /* of the distances from the root */
    double reach;   /* work space: the distance to the furthest candidate */
    double radius;  /* `longest` for the most central root so far */
};

/* Set the first three fields, and leave the rest zero. */
struct proof {
    struct diameter *result;
    struct searcher searcher;
    uint32_t vertices;

    uint32_t candidates;
    struct waves waves;
    VEC(struct component) components; /* those with an edge */

    /* By vertex. The floats only guide the choice of roots. */
    uint32_t *component;
    double *upper;       /* no candidate is further away than this */
    double *from_centre; /* its distance from the most central root */
    float *lower;        /* some vertex is at least this far away */
    float *degree;
};

/* Finds the components, and stores the graph if it fits. Free the proof even if this fails. */
weir_status proof_begin(struct proof *proof);
void proof_free(struct proof *proof);

/* The component of x, if it still has candidates. */
static inline struct component *open_component(const struct proof *proof, uint32_t x)
{
    if (proof->component[x] == NO_COMPONENT) return NULL;
    struct component *component = &proof->components.at[proof->component[x]];
    return component->root == NO_VERTEX ? NULL : component;
}

/* Each of these searches, and then brings the result's bounds and the candidates up to date. */

/* `roots` has the root of each open component. */
weir_status proof_search(struct proof *proof, const id_list *roots);

/* The same, straight after that. It also bounds each distance by the shorter of the ways through
 * the two roots, which takes so many more bytes for each vertex. */
enum { SECOND_SEARCH_BYTES_PER_VERTEX = sizeof(double) + 2 * sizeof(uint32_t) };
weir_status proof_search_second(struct proof *proof, const id_list *roots);

/* From any WAVES vertices or fewer, in a graph without weights. It cannot be the first search. */
weir_status proof_search_in_waves(struct proof *proof, const id_list *roots);
