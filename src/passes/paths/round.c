/* Shortest paths by passes.
 *
 * A pass relaxes every edge as it goes by, which alone is Bellman and Ford's method and needs a
 * pass for each edge of a path. So it also keeps a shortlist of the edges that are likeliest to
 * matter, and Dijkstra's method then carries the pass's gains along those as far as they go.
 *
 * After a round, only one kind of edge can still shorten anything: one that missed the shortlist,
 * at a vertex whose label fell in this round. Let L be the least such label, and w the least weight
 * that was in question. Any label that is still wrong belongs to a vertex at distance L + w or
 * more. So labels up to L + w are sure, and edges at sure vertices need no place on the next list.
 * With two sides, a path that beats the best must leave what one side has right by such an edge and
 * enter the other's by one, so it is at least L + w + L' long. That is the lower bound. */
#include "passes/paths/round.h"

#include "passes/shortlist.h"

enum { AHEAD = 16 };

struct round {
    struct labels *labels;
    struct shortlist shortlist;
    struct union_find *components;
    struct random random;
    double lightest; /* of the edges that were offered to the shortlist */
};

static void round_free(struct round *round)
{
    shortlist_free(&round->shortlist);
}

double round_bytes_per_edge(const struct edge_source *source)
{
    return (double)(SHORTLIST_BYTES + 2 * (sizeof(uint32_t) + source_width(source)));
}

/* The last term is for the queues. */
double round_bytes(uint32_t vertices, unsigned sides)
{
    return adjacency_bytes(vertices, 0, UNIT_WEIGHTS) + (double)vertices * sides * sizeof(uint32_t);
}

/* An edge as one side sees it. */
struct sighting {
    uint32_t inner, outer; /* the ends, the one of lower label first */
    double near, far;      /* their labels */
    unsigned side;
};

static inline __attribute__((always_inline)) struct sighting relax(struct labels *labels,
                                                                   unsigned side, struct edge edge)
{
    const double at_u = labels->distance[label_of(labels, side, edge.u)];
    const double at_v = labels->distance[label_of(labels, side, edge.v)];

    /* Which end is nearer is a toss-up, so it is chosen without a branch. */
    const uint32_t swap = (edge.u ^ edge.v) & -(uint32_t)(at_v < at_u);
    const uint64_t near = MIN(bits_of(at_u), bits_of(at_v));
    const uint64_t far = bits_of(at_u) ^ bits_of(at_v) ^ near;
    struct sighting seen = { edge.u ^ swap, edge.v ^ swap, double_of(near), double_of(far), side };

    const double length = onward(seen.near, edge.weight);
    if (length < seen.far && isfinite(seen.near) &&
        labels_offer(labels, side, seen.inner, seen.outer, length))
        seen.far = length;
    return seen;
}

/* An edge is worth more the nearer it is to shortening a label, and the nearer to the sure ones,
 * whose errors spread to all beyond. Chance breaks ties, differently in each round. */
static inline double cost_of(struct round *round, struct sighting seen, double weight)
{
    const struct labels *labels = round->labels;
    const double chance = random_unit(&round->random);
    const double depth = seen.near - labels->sure[seen.side] + weight;
    const double slack = MAX(seen.near + weight - seen.far, 0);
    const double cost = (slack + chance * weight / 32) * depth;
    if (slack > 0 || rank_of(cost * 0x1p-20) >= round->shortlist.cutoff) return cost;

    /* Without the edges of the tree, a gain would not reach the vertices below it. */
    const bool in_tree = labels->via[label_of(labels, seen.side, seen.outer)] == seen.inner;
    return in_tree ? cost * 0x1p-20 : cost;
}

static weir_status take_edges(void *context, const struct edge *edges, size_t count)
{
    struct round *round = context;
    struct labels *labels = round->labels;
    const double sure = labels->sure[0] + labels->sure[1];
    const unsigned last_side = labels->sides == 2;

    for (size_t i = 0; i < count; i++) {
        if (i + AHEAD < count) {
            const struct edge soon = edges[i + AHEAD];
            __builtin_prefetch(&labels->distance[label_of(labels, 0, soon.u)]);
            __builtin_prefetch(&labels->distance[label_of(labels, 0, soon.v)]);
            __builtin_prefetch(&labels->flags[soon.u], 1);
            __builtin_prefetch(&labels->flags[soon.v], 1);
            if (round->components) sets_prefetch(round->components, soon.u, soon.v);
        }

        const struct edge edge = edges[i];
        const bool joins = round->components && sets_unite(round->components, edge.u, edge.v);
        struct sighting by_side[2];
        bool spent = false;
        for (unsigned side = 0; side <= last_side; side++) {
            by_side[side] = relax(labels, side, edge);
            spent |= by_side[side].near <= labels->sure[side];
        }
        if (spent || onward(sure, edge.weight) >= labels->best) continue;
        const struct sighting seen = by_side[by_side[last_side].near < by_side[0].near];

        /* Before there are labels to go by, a spanning forest and the lightest edges do best. */
        double cost;
        if (round->components)
            cost = joins ? 0 : edge.weight * (1 + random_unit(&round->random) / 4);
        else
            cost = isfinite(seen.near) ? cost_of(round, seen, edge.weight) : DBL_MAX;
        round->lightest = MIN(round->lightest, edge.weight);
        shortlist_offer(&round->shortlist, edge, rank_of(cost));
    }
    return WEIR_OK;
}

/* The least label of a vertex that has changed and has one of these flags. */
static double least_unfinished(const struct labels *labels, unsigned side, unsigned flags)
{
    double least = INFINITY;
    for (uint32_t x = 0; x < labels->vertices; x++)
        if (labels->flags[x] & CHANGED << side && labels->flags[x] & flags)
            least = MIN(least, labels->distance[label_of(labels, side, x)]);
    return least;
}

/* Works out what the round has proved so far. Returns the lower bound. */
static double take_stock(const struct round *round, bool settled)
{
    struct labels *labels = round->labels;
    double low = round->lightest;
    for (unsigned side = 0; side < labels->sides; side++) {
        const unsigned unfinished = settled ? LOST_AN_EDGE | QUEUED << side : CHANGED << side;
        const double least = least_unfinished(labels, side, unfinished);
        const double sure = least + round->lightest;
        if (isfinite(sure)) labels->sure[side] = fmax(labels->sure[side], sure);
        low = isinf(least) || isinf(low) ? (double)INFINITY : onward(low, least);
    }
    return fmin(low, labels->best);
}

static weir_status settle_in_shortlist(struct round *round)
{
    struct labels *labels = round->labels;
    OWNED(adjacency_free) struct adjacency graph = { 0 };
    TRY(adjacency_of_list(labels->env, &graph, labels->vertices, &round->shortlist.edges));

    shortlist_free(&round->shortlist);
    return labels_settle(labels, &graph);
}

weir_status search_round(struct labels *labels, struct edge_source *source, size_t budget,
                         struct union_find *components, double *low)
{
    OWNED(round_free)
    struct round round = {
        .labels = labels,
        .shortlist = { .flags = labels->flags, .lost = LOST_AN_EDGE },
        .components = components,
        .random = { labels->rounds++ },
        .lightest = INFINITY,
    };
    TRY(shortlist_begin(labels->env, &round.shortlist, budget));
    for (unsigned side = 0; side < labels->sides && !source->weighted; side++)
        labels->sure[side] = fmax(labels->sure[side], 1);
    memset(labels->flags, 0, labels->vertices);
    TRY(source_read(source, take_edges, &round));

    *low = take_stock(&round, false);
    if (*low == labels->best) return WEIR_OK;

    /* The queues' size is only a guess. Without room for them, the pass alone has to do. */
    const weir_status status = budget ? settle_in_shortlist(&round) : WEIR_NO_MEMORY;
    if (status != WEIR_NO_MEMORY) TRY(status);
    *low = take_stock(&round, status == WEIR_OK);
    return WEIR_OK;
}

/* Only the flags are read for most edges, and those fit the processor's cache. */
static weir_status cross_level(void *context, const struct edge *edges, size_t count)
{
    struct labels *labels = context;
    const uint8_t *flags = labels->flags;
    for (const struct edge *edge = edges; edge < edges + count; edge++) {
        const unsigned either = flags[edge->u] | flags[edge->v];
        if (!(either & (QUEUED | QUEUED << 1))) continue;

        for (unsigned side = 0; side < labels->sides; side++)
            if (either & QUEUED << side) relax(labels, side, *edge);
    }
    return WEIR_OK;
}

weir_status search_level(struct labels *labels, struct edge_source *source, double *low)
{
    assert(!source->weighted && labels->sides == 2);

    /* Every vertex below `sure` has its label, so the rim is one step short of that. */
    const double rim[] = { fmax(labels->sure[0] - 1, 0), fmax(labels->sure[1] - 1, 0) };
    bool has_rim[] = { false, false };
    for (uint32_t x = 0; x < labels->vertices; x++) {
        unsigned flags = 0;
        for (unsigned side = 0; side < 2; side++) {
            const double distance = labels->distance[label_of(labels, side, x)];
            has_rim[side] |= distance == rim[side];
            if (distance == rim[side]) flags |= QUEUED << side;
            if (distance > rim[side] && isfinite(distance)) flags |= CHANGED << side;
        }
        labels->flags[x] = (uint8_t)flags;
    }

    *low = labels->best;
    if (!has_rim[0] || !has_rim[1]) return WEIR_OK;
    TRY(source_read(source, cross_level, labels));

    for (uint32_t x = 0; x < labels->vertices; x++) labels->flags[x] &= CHANGED | CHANGED << 1;
    labels->sure[0] = rim[0] + 2;
    labels->sure[1] = rim[1] + 2;
    *low = fmin(rim[0] + rim[1] + 3, labels->best);
    return WEIR_OK;
}
