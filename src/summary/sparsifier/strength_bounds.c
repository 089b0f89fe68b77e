#include "summary/sparsifier/strength_bounds.h"

#include "graph/strength.h"

/* A refresh waits for one part in GROWTH of the edges that it will read. */
enum { GROWTH = 8 };

weir_status bounds_grow(struct strength_bounds *bounds, uint32_t vertices)
{
    TRY(VEC_EXTEND(bounds->env, &bounds->tree, vertices));
    return VEC_EXTEND(bounds->env, &bounds->of, vertices);
}

weir_status bounds_count(struct strength_bounds *bounds, const edge_list *edges, size_t index)
{
    const struct edge edge = edges->at[index];
    if (index >= UINT32_MAX) return WEIR_NO_MEMORY;
    for (int end = 0; end < 2; end++) {
        struct tally *tally = &bounds->of.at[end ? edge.v : edge.u];
        tally->degree += edge.weight;
        TRY(check_total_weight(bounds->env, tally->degree));
        bounds->volume += tally->touched;
        TRY(VEC_PUSH(bounds->env, &tally->edges, (uint32_t)index));
    }
    return WEIR_OK;
}

static void try_to_join(struct strength_bounds *bounds, uint32_t x, uint32_t neighbour,
                        double weight)
{
    struct tally *tally = &bounds->of.at[x];
    const double tie =
        tally->anchor_plus_one
            ? bottleneck_between(&bounds->tree, tally->anchor_plus_one - 1, neighbour)
            : 0;
    if (MIN(tie, tally->floor) > tally->pull) {
        tally->floor = MIN(tally->floor, tie);
        tally->pull += weight;
    } else if ((tally->misses += weight) > tally->pull / 4) {
        tally->anchor_plus_one = neighbour + 1;
        tally->floor = INFINITY;
        tally->pull = weight;
        tally->misses = 0;
    } else {
        return;
    }
    bottleneck_link(&bounds->tree,
                    (struct edge){ x, tally->anchor_plus_one - 1, MIN(tally->pull, tally->floor) });
}

static weir_status touch(struct strength_bounds *bounds, uint32_t x)
{
    struct tally *tally = &bounds->of.at[x];
    if (tally->touched) return WEIR_OK;
    tally->touched = true;
    bounds->volume += tally->edges.count;
    return VEC_PUSH(bounds->env, &bounds->touched, x);
}

static weir_status place_of(struct strength_bounds *bounds, id_list *members, uint32_t *x)
{
    struct tally *tally = &bounds->of.at[*x];
    if (!tally->place) {
        TRY(VEC_PUSH(bounds->env, members, *x));
        tally->place = (uint32_t)members->count;
    }
    *x = tally->place - 1;
    return WEIR_OK;
}

static weir_status take_edge(struct strength_bounds *bounds, struct edge edge, id_list *members,
                             edge_list *nearby)
{
    if (MIN(bounds->of.at[edge.u].degree, bounds->of.at[edge.v].degree) < bounds->least)
        return WEIR_OK;
    TRY(place_of(bounds, members, &edge.u));
    TRY(place_of(bounds, members, &edge.v));
    return VEC_PUSH(bounds->env, nearby, edge);
}

/* The edges at the touched vertices, renumbered by `members`. */
static weir_status gather(struct strength_bounds *bounds, const edge_list *edges, id_list *members,
                          edge_list *nearby)
{
    const struct tally *of = bounds->of.at;
    if (bounds->volume > edges->count / 4) {
        EACH (edge, edges)
            if (of[edge->u].touched || of[edge->v].touched)
                TRY(take_edge(bounds, *edge, members, nearby));
        return WEIR_OK;
    }
    EACH (x, &bounds->touched) {
        EACH (index, &of[*x].edges) {
            const struct edge edge = edges->at[*index];
            if (edge.u == *x || !of[edge.u].touched) TRY(take_edge(bounds, edge, members, nearby));
        }
    }
    return WEIR_OK;
}

/* A set that is strong in a subgraph is strong in the whole. */
static weir_status refresh(struct strength_bounds *bounds, const edge_list *edges)
{
    SCOPED_VEC(id_list, members);
    SCOPED_VEC(edge_list, nearby);
    SCOPED_VEC(edge_list, links);
    TRY(VEC_RESERVE(bounds->env, &members, bounds->touched.count + 1));
    TRY(gather(bounds, edges, &members, &nearby));
    TRY(strength_links(bounds->env, &nearby, (uint32_t)members.count, bounds->least, &links));
    EACH (link, &links)
        bottleneck_link(&bounds->tree,
                        (struct edge){ members.at[link->u], members.at[link->v], link->weight });
    EACH (x, &members) bounds->of.at[*x].place = 0;
    EACH (x, &bounds->touched) bounds->of.at[*x].touched = false;
    bounds->touched.count = bounds->recent = bounds->volume = 0;
    return WEIR_OK;
}

weir_status bounds_learn(struct strength_bounds *bounds, const edge_list *edges, double threshold)
{
    const struct edge edge = edges->at[edges->count - 1];
    TRY(bounds_count(bounds, edges, edges->count - 1));
    try_to_join(bounds, edge.u, edge.v, edge.weight);
    try_to_join(bounds, edge.v, edge.u, edge.weight);
    if (MIN(bounds->of.at[edge.u].degree, bounds->of.at[edge.v].degree) <= threshold)
        return WEIR_OK;
    bounds->least = bounds->recent++ ? MIN(bounds->least, threshold) : threshold;
    TRY(touch(bounds, edge.u));
    TRY(touch(bounds, edge.v));
    const bool due = 2 * bounds->recent * GROWTH >= bounds->volume &&
                     bounds->recent >= 2 * bounds->touched.count;
    return due ? refresh(bounds, edges) : WEIR_OK;
}

weir_status bounds_merge(struct strength_bounds *bounds, const struct strength_bounds *other,
                         const uint32_t *rename)
{
    for (uint32_t x = 0; x < other->tree.count; x++)
        bottleneck_link(&bounds->tree, (struct edge){ rename[x], rename[other->tree.at[x].parent],
                                                      other->tree.at[x].strength });
    return WEIR_OK;
}

void bounds_save(const struct strength_bounds *bounds, struct encoder *out)
{
    for (uint32_t x = 0; x < bounds->of.count; x++) {
        const struct tally *tally = &bounds->of.at[x];
        const double weights[] = { tally->pull, tally->floor, tally->misses };
        put_edge(out, (struct edge){ x, bounds->tree.at[x].parent, bounds->tree.at[x].strength });
        put_u32(out, tally->anchor_plus_one);
        put_array(out, weights, sizeof weights, sizeof *weights);
    }
    put_u64(out, bounds->recent);
    put_f64(out, bounds->least);
    put_u64(out, bounds->touched.count);
    put_array(out, bounds->touched.at, bounds->touched.count * sizeof(uint32_t), sizeof(uint32_t));
}

weir_status bounds_load(struct strength_bounds *bounds, struct decoder *in)
{
    const uint32_t vertices = (uint32_t)bounds->of.count;
    EACH (tally, &bounds->of) {
        const struct edge link = get_update(in, vertices);
        TRY(in->status);
        bottleneck_link(&bounds->tree, link);
        tally->anchor_plus_one = get_below(in, vertices + 1);
        tally->pull = get_f64(in);
        tally->floor = get_f64(in);
        tally->misses = get_f64(in);
        TRY(decoder_require(in, tally->pull >= 0 && tally->floor >= 0 && tally->misses >= 0));
    }
    bounds->recent = get_u64(in);
    bounds->least = get_f64(in);
    TRY(decoder_require(in, bounds->least >= 0 && bounds->recent >> 48 == 0));
    for (size_t left = get_count(in, sizeof(uint32_t)); left; left--) {
        const uint32_t x = get_below(in, vertices);
        TRY(in->status);
        TRY(touch(bounds, x));
    }
    return WEIR_OK;
}

void bounds_free(struct strength_bounds *bounds)
{
    EACH (tally, &bounds->of) mem_free(tally->edges.at);
    VEC_FREE(&bounds->of);
    VEC_FREE(&bounds->tree);
    VEC_FREE(&bounds->touched);
}
