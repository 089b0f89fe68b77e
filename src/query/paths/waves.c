#include "query/paths/waves.h"

static weir_status read_stream(struct session *session, tape_visitor visit, void *context)
{
    session->passes += session->cursor.position > 0;
    return tape_read(&session->tape, 0, session->cursor.position, visit, context);
}

struct wave {
    double *distance;
    uint32_t *from;
    int64_t *count;
    uint32_t target; /* while tracing the path back, its current end */
    double level;
    bool changed, overflowed;
};

static void wave_free(struct wave *wave)
{
    mem_free(wave->distance);
    mem_free(wave->from);
    mem_free(wave->count);
}

static weir_status relax(void *context, const struct edge *updates, size_t count)
{
    struct wave *wave = context;
    double *distance = wave->distance;
    for (size_t i = 0; i < count; i++) {
        struct edge edge = updates[i];
        if (distance[edge.u] > distance[edge.v]) SWAP(edge.u, edge.v);
        const double through = distance[edge.u] + edge.weight;
        wave->overflowed |= isinf(through) && isfinite(distance[edge.u]);
        if (through >= distance[edge.v] || through >= distance[wave->target] || edge.u == edge.v)
            continue;
        distance[edge.v] = through;
        wave->from[edge.v] = edge.u;
        wave->changed = true;
    }
    return WEIR_OK;
}

/* After p passes every shortest path of p edges has been found. */
static weir_status relax_until_still(struct session *session, struct wave *wave)
{
    wave->changed = true;
    for (uint64_t passes = 0; wave->changed && (session->cursor.weighted ||
                                                (double)passes + 1 < wave->distance[wave->target]);
         passes++) {
        wave->changed = false;
        TRY(read_stream(session, relax, wave));
    }
    return WEIR_OK;
}

static weir_status count_edges_from_level(void *context, const struct edge *updates, size_t count)
{
    const struct wave *wave = context;
    for (const struct edge *update = updates; update < updates + count; update++) {
        const int sign = is_deletion(*update) ? -1 : 1;
        if (wave->distance[update->u] == wave->level) wave->count[update->v] += sign;
        if (wave->distance[update->v] == wave->level) wave->count[update->u] += sign;
    }
    return WEIR_OK;
}

static weir_status count_edges_from_target(void *context, const struct edge *updates, size_t count)
{
    const struct wave *wave = context;
    for (const struct edge *update = updates; update < updates + count; update++)
        if (update->u == wave->target || update->v == wave->target)
            wave->count[update->u ^ update->v ^ wave->target] += is_deletion(*update) ? -1 : 1;
    return WEIR_OK;
}

/* A count shows that a vertex is reached but not from where, so the path takes a pass for each edge
 * too. */
static weir_status trace_back(struct session *session, struct wave *wave)
{
    const uint32_t vertices = session->cursor.vertices;
    while (wave->distance[wave->target] > 0) {
        uint32_t x = 0;
        memset(wave->count, 0, vertices * sizeof *wave->count);
        TRY(read_stream(session, count_edges_from_target, wave));
        while (x < vertices &&
               (wave->count[x] <= 0 || wave->distance[x] + 1 != wave->distance[wave->target]))
            x++;
        if (x == vertices)
            return fail(session->env, "the stream changed between passes; ask again");
        wave->from[wave->target] = x;
        wave->target = x;
    }
    return WEIR_OK;
}

static weir_status spread_by_levels(struct session *session, struct wave *wave)
{
    const uint32_t vertices = session->cursor.vertices;
    TRY(ALLOC(session->env, wave->count, vertices));
    for (wave->changed = true; wave->changed && isinf(wave->distance[wave->target]);
         wave->level++) {
        TRY(read_stream(session, count_edges_from_level, wave));
        wave->changed = false;
        for (uint32_t x = 0; x < vertices; x++) {
            const bool reached = wave->count[x] > 0 && isinf(wave->distance[x]);
            if (reached) wave->distance[x] = wave->level + 1;
            wave->changed |= reached;
            wave->count[x] = 0;
        }
    }
    return isinf(wave->distance[wave->target]) ? WEIR_OK : trace_back(session, wave);
}

weir_status distance_by_pass(struct session *session, uint32_t s, uint32_t t, double *distance,
                             id_list *path)
{
    OWNED(wave_free) struct wave wave = { .target = s };
    if (session->cursor.deletions && session->cursor.weighted)
        return fail(session->env,
                    "a pass cannot find weighted distances under deletions; ask with using=exact");
    TRY(ALLOC(session->env, wave.distance, session->cursor.vertices));
    TRY(ALLOC(session->env, wave.from, session->cursor.vertices));
    /* The wave starts at t, so that following `from` gives the path from s. */
    for (uint32_t x = 0; x < session->cursor.vertices; x++)
        wave.distance[x] = x == t ? 0 : INFINITY;
    TRY(session->cursor.deletions ? spread_by_levels(session, &wave)
                                  : relax_until_still(session, &wave));
    *distance = wave.distance[s];
    if (isinf(*distance) && wave.overflowed)
        return fail(session->env,
                    "distances here are too large for a number; scale the weights down");
    if (isinf(*distance)) return WEIR_OK;
    for (uint32_t x = s; x != t; x = wave.from[x]) TRY(VEC_PUSH(session->env, path, x));
    return VEC_PUSH(session->env, path, t);
}
