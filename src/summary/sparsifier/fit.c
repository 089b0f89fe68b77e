/* The cuts that a sparsifier gets most wrong are those around one vertex or a few: there are many
 * of them, and each has the fewest edges over which errors can cancel. But a degree is cheap to
 * count exactly, so that error is known, and can be taken out.
 *
 *     repeat:
 *         for each vertex:  error = its true degree - its degree in the sample
 *         share each vertex's error among its edges, in proportion to their variance
 *
 * An edge of own weight w that was kept at weight W adds about W(W-w) to the variance of a cut.
 * Sharing in that proportion is the least-squares correction, as in the calibration of a survey. It
 * leaves alone the light edges of a thin cut, which scaling all of a vertex's edges alike would
 * not.
 */
#include "summary/sparsifier/fit.h"

enum { MOST_SWEEPS = 48 };

/* Both ends correct an edge at once, so a whole step would overshoot. */
static const double STEP = 0.7;
static const double CLOSE_ENOUGH = 1e-12;

/* A sampled edge, with the share that it takes of the error at each end. */
struct adjustable {
    uint32_t u, v;
    float share_u, share_v;
    double extra, most_extra; /* its weight beyond its own */
};

struct fitting {
    struct env *env;
    uint32_t vertices;
    VEC(struct adjustable) edges;
    double *heaviest; /* by vertex, of its sampled edges */
    double *variance; /* by vertex, in units of the heaviest, so that squares cannot overflow */
    double *error;
};

static void fitting_free(struct fitting *fitting)
{
    VEC_FREE(&fitting->edges);
    mem_free(fitting->heaviest);
    mem_free(fitting->variance);
    mem_free(fitting->error);
}

static double variance_at(const struct fitting *fitting, uint32_t x, double weight, double own)
{
    const double unit = fitting->heaviest[x];
    return weight / unit * ((weight - own) / unit);
}

static float share_at(const struct fitting *fitting, uint32_t x, double weight, double own)
{
    return (float)(STEP * variance_at(fitting, x, weight, own) / fitting->variance[x]);
}

static weir_status list_adjustable(struct fitting *fitting, const edge_list *sample,
                                   const double *own)
{
    for (size_t i = 0; i < sample->count; i++) {
        const struct edge edge = sample->at[i];
        if (edge.weight <= own[i]) continue;

        fitting->heaviest[edge.u] = MAX(fitting->heaviest[edge.u], edge.weight);
        fitting->heaviest[edge.v] = MAX(fitting->heaviest[edge.v], edge.weight);
    }

    for (size_t i = 0; i < sample->count; i++) {
        const struct edge edge = sample->at[i];
        if (edge.weight <= own[i]) continue;

        fitting->variance[edge.u] += variance_at(fitting, edge.u, edge.weight, own[i]);
        fitting->variance[edge.v] += variance_at(fitting, edge.v, edge.weight, own[i]);
    }

    TRY(VEC_RESERVE(fitting->env, &fitting->edges, sample->count));
    for (size_t i = 0; i < sample->count; i++) {
        const struct edge edge = sample->at[i];
        if (edge.weight <= own[i]) continue;

        const struct adjustable adjustable = {
            .u = edge.u,
            .v = edge.v,
            .share_u = share_at(fitting, edge.u, edge.weight, own[i]),
            .share_v = share_at(fitting, edge.v, edge.weight, own[i]),
            .extra = edge.weight - own[i],
            .most_extra = 2 * edge.weight - own[i],
        };
        TRY(VEC_PUSH(fitting->env, &fitting->edges, adjustable));
    }
    return WEIR_OK;
}

/* Returns whether any error that an edge could take is worth correcting. */
static bool measure_errors(struct fitting *fitting, const double *dropped)
{
    double *error = fitting->error;

    memcpy(error, dropped, fitting->vertices * sizeof *error);
    EACH (edge, &fitting->edges) {
        error[edge->u] -= edge->extra;
        error[edge->v] -= edge->extra;
    }

    for (uint32_t x = 0; x < fitting->vertices; x++)
        if (fitting->heaviest[x] > 0 && fabs(error[x]) > CLOSE_ENOUGH * dropped[x]) return true;
    return false;
}

static void share_errors(struct fitting *fitting)
{
    EACH (edge, &fitting->edges) {
        const double from_u = (double)edge->share_u * fitting->error[edge->u];
        const double from_v = (double)edge->share_v * fitting->error[edge->v];

        const double extra = MAX(edge->extra + from_u + from_v, 0);
        edge->extra = MIN(extra, edge->most_extra);
    }
}

weir_status fit_to_degrees(struct env *env, edge_list *sample, const double *own,
                           const double *dropped, uint32_t vertices)
{
    OWNED(fitting_free) struct fitting fitting = { env, vertices };
    TRY(ALLOC(env, fitting.heaviest, vertices));
    TRY(ALLOC(env, fitting.variance, vertices));
    TRY(ALLOC(env, fitting.error, vertices));
    TRY(list_adjustable(&fitting, sample, own));

    for (int sweep = 0; sweep < MOST_SWEEPS && measure_errors(&fitting, dropped); sweep++) {
        TRY(check_interrupt(env));
        share_errors(&fitting);
    }

    size_t next = 0;
    for (size_t i = 0; i < sample->count; i++) {
        if (sample->at[i].weight <= own[i]) continue;

        sample->at[i].weight = own[i] + fitting.edges.at[next].extra;
        next++;
    }
    assert(next == fitting.edges.count);
    return WEIR_OK;
}
