#include "summary/sparsifier/strength_bounds.h"

#include "graph/strength.h"

enum {
    GROWTH = 8, /* a refresh waits for one part in so many of the edges that it will read */
    SEARCHES_WORTH_AN_INDEX = 24,
};

weir_status bounds_grow(struct strength_bounds *bounds, uint32_t vertices)
{
    TRY(VEC_EXTEND(bounds->env, &bounds->tree, vertices));
    if (bounds->indexed) TRY(VEC_EXTEND(bounds->env, &bounds->edges_at, vertices));
    return VEC_EXTEND(bounds->env, &bounds->of, vertices);
}

static void index_blocks(const struct strength_bounds *bounds, struct inventory *inventory)
{
    EACH (places, &bounds->edges_at) inventory_add(inventory, places->at);
    inventory_add(inventory, bounds->edges_at.at);
}

void bounds_blocks(const struct strength_bounds *bounds, struct inventory *inventory)
{
    index_blocks(bounds, inventory);
    inventory_add(inventory, bounds->of.at);
    inventory_add(inventory, bounds->tree.at);
    inventory_add(inventory, bounds->touched.at);
}

weir_status bounds_count(struct strength_bounds *bounds, const edge_list *edges, size_t index)
{
    const struct edge edge = edges->at[index];
    if (index >= UINT32_MAX) return WEIR_NO_MEMORY;

    for (int side = 0; side < 2; side++) {
        const uint32_t x = side ? edge.v : edge.u;
        struct tally *tally = &bounds->of.at[x];

        tally->degree += edge.weight;
        tally->edges++;
        bounds->volume += tally->touched;

        TRY(check_total_weight(bounds->env, tally->degree));
        if (bounds->indexed) TRY(VEC_PUSH(bounds->env, &bounds->edges_at.at[x], (uint32_t)index));
    }
    return WEIR_OK;
}

/* A vertex with weight k into a k-strong set is part of that set. Each vertex follows one set, that
 * of its anchor, and gives it up when too many of its edges go elsewhere. */
static void try_to_join(struct strength_bounds *bounds, uint32_t x, uint32_t neighbour,
                        double weight)
{
    struct tally *tally = &bounds->of.at[x];

    double tie = 0;
    if (tally->anchor_plus_one)
        tie = bottleneck_between(&bounds->tree, tally->anchor_plus_one - 1, neighbour);

    if (MIN(tie, tally->floor) > tally->pull) {
        tally->floor = MIN(tally->floor, tie);
        tally->pull += weight;
    } else {
        tally->misses += weight;
        if (tally->misses <= tally->pull / 4) return;

        tally->anchor_plus_one = neighbour + 1;
        tally->floor = INFINITY;
        tally->pull = weight;
        tally->misses = 0;
    }

    const struct edge link = { x, tally->anchor_plus_one - 1, MIN(tally->pull, tally->floor) };
    bottleneck_link(&bounds->tree, link);
}

static weir_status touch(struct strength_bounds *bounds, uint32_t x)
{
    struct tally *tally = &bounds->of.at[x];
    if (tally->touched) return WEIR_OK;

    tally->touched = true;
    bounds->volume += tally->edges;
    return VEC_PUSH(bounds->env, &bounds->touched, x);
}

/* The edges at the touched vertices, with their ends renumbered as places in `members`. */
struct neighbourhood {
    id_list members;
    edge_list edges;
};

static void neighbourhood_free(struct neighbourhood *nearby)
{
    VEC_FREE(&nearby->members);
    VEC_FREE(&nearby->edges);
}

static weir_status renumber(struct strength_bounds *bounds, id_list *members, uint32_t *x)
{
    struct tally *tally = &bounds->of.at[*x];

    if (!tally->place) {
        TRY(VEC_PUSH(bounds->env, members, *x));
        tally->place = (uint32_t)members->count;
    }
    *x = tally->place - 1;
    return WEIR_OK;
}

static weir_status take_edge(struct strength_bounds *bounds, struct edge edge,
                             struct neighbourhood *nearby)
{
    const double most_strength = MIN(bounds->of.at[edge.u].degree, bounds->of.at[edge.v].degree);
    if (most_strength < bounds->least) return WEIR_OK;

    TRY(renumber(bounds, &nearby->members, &edge.u));
    TRY(renumber(bounds, &nearby->members, &edge.v));
    return VEC_PUSH(bounds->env, &nearby->edges, edge);
}

static weir_status gather_from_all(struct strength_bounds *bounds, const edge_list *edges,
                                   struct neighbourhood *nearby)
{
    const struct tally *of = bounds->of.at;

    EACH (edge, edges)
        if (of[edge->u].touched || of[edge->v].touched) TRY(take_edge(bounds, *edge, nearby));
    return WEIR_OK;
}

/* Fills `edges_at` for the touched vertices, or for all of them and for good. */
static weir_status search_for_places(struct strength_bounds *bounds, const edge_list *edges)
{
    bounds->searched += edges->count + bounds->of.count;
    bounds->indexed = bounds->searched > SEARCHES_WORTH_AN_INDEX * edges->count;
    TRY(VEC_EXTEND(bounds->env, &bounds->edges_at, bounds->of.count));

    /* A copy of the flags that fits the cache. */
    SCOPED(bool *, wanted);
    TRY(flags_of(bounds->env, &bounds->touched, (uint32_t)bounds->of.count, &wanted));
    if (bounds->indexed) memset(wanted, true, bounds->of.count);

    for (uint32_t i = 0; i < edges->count; i++) {
        const struct edge edge = edges->at[i];
        if (wanted[edge.u]) TRY(VEC_PUSH(bounds->env, &bounds->edges_at.at[edge.u], i));
        if (wanted[edge.v]) TRY(VEC_PUSH(bounds->env, &bounds->edges_at.at[edge.v], i));
    }
    return WEIR_OK;
}

static weir_status gather_by_vertex(struct strength_bounds *bounds, const edge_list *edges,
                                    struct neighbourhood *nearby)
{
    if (!bounds->indexed) TRY(search_for_places(bounds, edges));

    EACH (x, &bounds->touched) {
        EACH (place, &bounds->edges_at.at[*x]) {
            /* An edge with two touched ends is taken at its first. */
            const struct edge edge = edges->at[*place];
            if (edge.u == *x || !bounds->of.at[edge.u].touched)
                TRY(take_edge(bounds, edge, nearby));
        }
    }

    if (!bounds->indexed) {
        index_blocks(bounds, &(struct inventory){ .frees = true });
        memset(&bounds->edges_at, 0, sizeof bounds->edges_at);
    }
    return WEIR_OK;
}

/* A set that is strong in a subgraph is strong in the whole. */
static weir_status refresh(struct strength_bounds *bounds, const edge_list *edges)
{
    OWNED(neighbourhood_free) struct neighbourhood nearby = { 0 };
    SCOPED_VEC(edge_list, links);

    TRY(VEC_RESERVE(bounds->env, &nearby.members, bounds->touched.count + 1));
    if (bounds->volume > edges->count / 4)
        TRY(gather_from_all(bounds, edges, &nearby));
    else
        TRY(gather_by_vertex(bounds, edges, &nearby));

    const uint32_t *member = nearby.members.at;
    TRY(strength_links(bounds->env, &nearby.edges, (uint32_t)nearby.members.count, bounds->least,
                       &links));
    EACH (link, &links)
        bottleneck_link(&bounds->tree,
                        (struct edge){ member[link->u], member[link->v], link->weight });

    EACH (x, &nearby.members) bounds->of.at[*x].place = 0;
    EACH (x, &bounds->touched) bounds->of.at[*x].touched = false;
    bounds->touched.count = 0;
    bounds->recent = 0;
    bounds->volume = 0;
    return WEIR_OK;
}

weir_status bounds_learn(struct strength_bounds *bounds, const edge_list *edges, double threshold)
{
    assert(edges->count);
    const struct edge edge = edges->at[edges->count - 1];

    TRY(bounds_count(bounds, edges, edges->count - 1));
    try_to_join(bounds, edge.u, edge.v, edge.weight);
    try_to_join(bounds, edge.v, edge.u, edge.weight);

    /* No strength exceeds a degree, so no better bound would have changed this edge's fate. */
    if (MIN(bounds->of.at[edge.u].degree, bounds->of.at[edge.v].degree) <= threshold)
        return WEIR_OK;

    bounds->least = bounds->recent ? MIN(bounds->least, threshold) : threshold;
    bounds->recent++;
    TRY(touch(bounds, edge.u));
    TRY(touch(bounds, edge.v));

    const bool grown = 2 * bounds->recent * GROWTH >= bounds->volume;
    const bool dense = bounds->recent >= 2 * bounds->touched.count;
    return grown && dense ? refresh(bounds, edges) : WEIR_OK;
}

void bounds_merge(struct strength_bounds *bounds, const struct strength_bounds *other,
                  const uint32_t *rename)
{
    for (uint32_t x = 0; x < other->tree.count; x++) {
        const struct bottleneck_node node = other->tree.at[x];
        bottleneck_link(&bounds->tree,
                        (struct edge){ rename[x], rename[node.parent], node.strength });
    }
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
