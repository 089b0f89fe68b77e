/* In a dense regular graph, showing every cut to weigh k takes k edges at every vertex, which is
 * most of the graph. But it need not take them all at once. A core is a group that no cut below k
 * splits, and a vertex may join it once it can send it a flow of k. That needs the vertex's own
 * edges, and few others. So each pass holds the edges of some candidates.
 *
 * While the core is small, their flows find their way to it through a random sample of the graph.
 * Soon most vertices have an edge to the core. Paths of two edges then do (Padberg and Rinaldi
 * 1990), and one number for each vertex, its tie to the core, stands for all the second edges. The
 * candidates' lists can be bare, so a pass takes ten times as many. Once a vertex has half of its
 * weight tied, it joins without being a candidate, as in shrink.c.
 *
 * A core stops at a light cut. The next then starts from a vertex that is still alone. */
#include "passes/cuts/cores.h"

#include "graph/flow.h"
#include "passes/shortlist.h"

enum {
    BYTES_PER_SAMPLED = SHORTLIST_BYTES + 2 * sizeof(struct flow_arc),
    PATIENCE = 3,       /* tries in a row to start a core */
    LEAST_SUCCESS = 16, /* a pass gains if one in so many candidates joins */
};

#define CANDIDATES_SHARE 0.4 /* of a sample's edges */

struct growth {
    struct edge_source *source;
    double bound;
    const double *degree;
    double mean_weight;
    struct union_find *groups;
    uint32_t core; /* its root */
    struct random random;

    bool *near;         /* by vertex: a pass has seen an edge from it to the core */
    uint32_t cursor;    /* where the choice of candidates goes on */
    id_list candidates; /* of this pass; each is alone at its start */
    uint32_t *place;    /* by vertex: its index among them plus one, or 0 */
};

static void growth_free(struct growth *growth)
{
    VEC_FREE(&growth->candidates);
    mem_free(growth->place);
    mem_free(growth->near);
}

static bool is_alone(const struct growth *growth, uint32_t x)
{
    return growth->groups->link.at[x] == -1 && x != growth->core;
}

static void join(struct growth *growth, uint32_t root)
{
    sets_unite(growth->groups, growth->core, root);
    growth->core = sets_find(growth->groups, root);
}

struct loners {
    uint32_t count, heaviest;
    double weight; /* the sum of their degrees */
};

static struct loners survey_loners(const struct growth *growth)
{
    struct loners loners = { 0 };

    for (uint32_t x = 0; x < growth->source->vertices; x++) {
        if (!is_alone(growth, x)) continue;
        if (!loners.count || growth->degree[x] > growth->degree[loners.heaviest])
            loners.heaviest = x;
        loners.count++;
        loners.weight += growth->degree[x];
    }
    return loners;
}

/* What is still wanted of candidates. */
struct quota {
    double least_degree;
    size_t vertices;
    double weight; /* the sum of their degrees */
};

static weir_status add_candidates(struct growth *growth, struct quota *quota, bool near)
{
    const uint32_t vertices = growth->source->vertices;
    const uint64_t start = growth->cursor;

    for (uint32_t seen = 0; seen < vertices && quota->vertices; seen++) {
        const uint32_t x = (uint32_t)((start + seen) % vertices);
        const double degree = growth->degree[x];
        if (growth->near[x] != near || !is_alone(growth, x)) continue;
        if (degree < quota->least_degree || degree > quota->weight) continue;

        TRY(VEC_PUSH(growth->source->env, &growth->candidates, x));
        growth->place[x] = (uint32_t)growth->candidates.count;
        growth->cursor = x + 1;
        quota->vertices--;
        quota->weight -= degree;
    }
    return WEIR_OK;
}

/* Lone vertices take turns. The core's neighbours go first, as they are likely to be on its side of
 * any light cut. */
static weir_status choose_candidates(struct growth *growth, struct quota quota)
{
    EACH (x, &growth->candidates) growth->place[*x] = 0;
    growth->candidates.count = 0;

    TRY(add_candidates(growth, &quota, true));
    return add_candidates(growth, &quota, false);
}

/* Gives the edge roots for ends. Returns whether it adds to any cut between groups. */
static inline bool lift(struct growth *growth, struct edge *edge)
{
    edge->u = sets_find(growth->groups, edge->u);
    edge->v = sets_find(growth->groups, edge->v);
    if (edge->u == growth->core) growth->near[edge->v] = true;
    if (edge->v == growth->core) growth->near[edge->u] = true;
    return edge->u != edge->v && edge->weight > 0;
}

/* By flows in a sample. */

struct sample {
    struct growth *growth;
    struct shortlist shortlist;
};

static void sample_free(struct sample *sample)
{
    shortlist_free(&sample->shortlist);
}

static weir_status sample_edges(void *context, const struct edge *edges, size_t count)
{
    struct sample *sample = context;
    struct growth *growth = sample->growth;

    for (size_t i = 0; i < count; i++) {
        struct edge edge = edges[i];
        if (!lift(growth, &edge)) continue;

        const double chance = random_unit(&growth->random);
        uint16_t rank = MAX(rank_of(chance / edge.weight), 2);
        if (edge.u == growth->core || edge.v == growth->core) rank = 1;
        if (growth->place[edge.u] || growth->place[edge.v]) rank = 0;
        shortlist_offer(&sample->shortlist, edge, rank);
    }
    return WEIR_OK;
}

static size_t sample_size(const struct edge_source *source)
{
    const size_t room = source_room(source);
    const size_t for_vertices = (size_t)source->vertices * NETWORK_BYTES_PER_VERTEX;
    const size_t affordable = (room - MIN(for_vertices, room)) / BYTES_PER_SAMPLED;

    /* A larger one gains less than lists do. */
    return MIN(affordable, 16 * (size_t)source->vertices);
}

/* The flows stay in the network. One that ended at a sink costs no cut anything, and one that fell
 * short only makes later flows smaller. */
static weir_status grow_by_flows(struct growth *growth)
{
    struct edge_source *source = growth->source;
    OWNED(sample_free) struct sample sample = { growth };
    OWNED(network_free) struct network network = { 0 };

    /* A sample leads only some of a vertex's edges on, so those with edges to spare go first. */
    const struct loners loners = survey_loners(growth);
    const double least = loners.weight / MAX(loners.count, 1);
    const double for_candidates = CANDIDATES_SHARE * (double)sample_size(source);
    TRY(choose_candidates(growth,
                          (struct quota){ least, SIZE_MAX, for_candidates * growth->mean_weight }));
    TRY(shortlist_begin(source->env, &sample.shortlist, sample_size(source)));
    TRY(source_read(source, sample_edges, &sample));

    TRY(network_of_edges(source->env, &network, source->vertices, &sample.shortlist.edges));
    network.is_sink[growth->core] = true;

    EACH (x, &growth->candidates) {
        double flow;
        TRY(network_push(&network, *x, growth->bound, &flow));
        if (flow < growth->bound) continue;

        network.is_sink[*x] = true;
        join(growth, *x);
    }
    return WEIR_OK;
}

/* By paths of two edges. */

struct lists {
    struct growth *growth;
    double *tie; /* by root: some of its weight to the core */

    size_t length;    /* the room of each list; further edges are left out */
    uint32_t *filled; /* by candidate */
    uint32_t *to;
    void *weights;
    enum weight_width width;
    double *saved; /* work space, for the ties along one list */
};

static void lists_free(struct lists *lists)
{
    mem_free(lists->tie);
    mem_free(lists->filled);
    mem_free(lists->to);
    mem_free(lists->weights);
    mem_free(lists->saved);
}

static inline void note_arc(struct lists *lists, uint32_t from, uint32_t to, double weight)
{
    const struct growth *growth = lists->growth;
    const uint32_t place = growth->place[from];
    if (to == growth->core) lists->tie[from] += weight;
    if (!place || to == growth->core || lists->filled[place - 1] == lists->length) return;

    const size_t arc = (place - 1) * lists->length + lists->filled[place - 1];
    lists->filled[place - 1]++;
    lists->to[arc] = to;
    put_weight(lists->weights, lists->width, arc, weight);
}

static weir_status list_edges(void *context, const struct edge *edges, size_t count)
{
    struct lists *lists = context;

    for (size_t i = 0; i < count; i++) {
        struct edge edge = edges[i];
        if (!lift(lists->growth, &edge)) continue;

        note_arc(lists, edge.u, edge.v, edge.weight);
        note_arc(lists, edge.v, edge.u, edge.weight);
    }
    return WEIR_OK;
}

/* A flow from a candidate to the core. Parallel edges share a tie, so each uses up what it takes.
 */
static double short_flow(struct lists *lists, size_t candidate)
{
    const struct growth *growth = lists->growth;
    const size_t first = candidate * lists->length;
    const uint32_t *to = lists->to + first;
    double flow = lists->tie[growth->candidates.at[candidate]];

    for (size_t i = 0; i < lists->filled[candidate]; i++) {
        const double weight = weight_in(lists->weights, lists->width, first + i);
        const double tie = lists->tie[to[i]];
        lists->saved[i] = tie;
        lists->tie[to[i]] = tie - MIN(weight, tie);
        flow += MIN(weight, tie);
    }

    for (size_t i = lists->filled[candidate]; i-- > 0;) lists->tie[to[i]] = lists->saved[i];
    return flow;
}

/* Its edges become ties. A member of the core keeps none, as its edges are counted at their far
 * ends. */
static void admit(struct lists *lists, size_t candidate)
{
    struct growth *growth = lists->growth;
    const uint32_t x = growth->candidates.at[candidate];
    const size_t first = candidate * lists->length;
    join(growth, x);
    lists->tie[x] = 0;

    for (size_t arc = first; arc < first + lists->filled[candidate]; arc++)
        if (sets_find(growth->groups, lists->to[arc]) != growth->core)
            lists->tie[lists->to[arc]] += weight_in(lists->weights, lists->width, arc);
}

/* Each that joins helps the others, so those that failed try again. */
static weir_status admit_candidates(struct lists *lists)
{
    struct growth *growth = lists->growth;

    for (size_t joined = 1, failed = 0; joined > failed / 64;) {
        joined = failed = 0;
        for (size_t i = 0; i < growth->candidates.count; i++) {
            if (!is_alone(growth, growth->candidates.at[i])) continue;
            TRY(check_interrupt(growth->source->env));

            const bool joins = short_flow(lists, i) >= growth->bound;
            if (joins) admit(lists, i);
            joined += joins;
            failed += !joins;
        }
    }
    return WEIR_OK;
}

static weir_status open_lists(struct lists *lists)
{
    struct growth *growth = lists->growth;
    const struct edge_source *source = growth->source;
    struct env *env = source->env;

    /* A tenth more than the mean, which no minimum cut exceeds. */
    lists->length = 1 + (size_t)(2.2 * (double)source->edges / source->vertices);
    lists->width = source_width(source);
    TRY(ALLOC(env, lists->tie, source->vertices));
    TRY(ALLOC(env, lists->saved, lists->length));

    const size_t each = lists->length * (sizeof *lists->to + lists->width) + 3 * sizeof(uint32_t);
    TRY(choose_candidates(growth, (struct quota){ 0, source_room(source) / each, INFINITY }));

    const size_t arcs = growth->candidates.count * lists->length;
    TRY(ALLOC(env, lists->filled, growth->candidates.count));
    TRY(ALLOC(env, lists->to, arcs));
    return allocated(lists->weights = mem_zeroed(env, arcs, lists->width));
}

static weir_status grow_by_lists(struct growth *growth)
{
    OWNED(lists_free) struct lists lists = { growth };
    TRY(open_lists(&lists));
    TRY(source_read(growth->source, list_edges, &lists));
    TRY(admit_candidates(&lists));

    for (uint32_t x = 0; x < growth->source->vertices; x++) {
        const bool follows = is_alone(growth, x) && 2 * lists.tie[x] >= growth->degree[x];
        if (follows || lists.tie[x] >= growth->bound) join(growth, x);
    }
    return WEIR_OK;
}

/* Makes one pass in one of those ways, unless the work is over. */
static weir_status try_to_grow(struct growth *growth, weir_status (*grow)(struct growth *),
                               bool *gains)
{
    const uint32_t before = growth->groups->sets;
    *gains = false;
    if (!survey_loners(growth).count || source_is_done(growth->source)) return WEIR_OK;

    TRY(grow(growth));
    *gains = before - growth->groups->sets > growth->candidates.count / LEAST_SUCCESS;
    return growth->groups->sets == 1 ? WEIR_OK : source_narrow(growth->source, 0, INFINITY);
}

weir_status grow_cores(struct edge_source *source, double bound, const double *degree,
                       struct union_find *groups)
{
    OWNED(growth_free) struct growth growth = { source, bound, degree, 0, groups, NO_VERTEX };
    TRY(sets_grow(source->env, groups, source->vertices));
    TRY(ALLOC(source->env, growth.place, source->vertices));
    TRY(ALLOC(source->env, growth.near, source->vertices));
    if (sample_size(source) < source->vertices + source->vertices / 2) return WEIR_OK;

    for (uint32_t x = 0; x < source->vertices; x++) growth.mean_weight += degree[x] / 2;
    growth.mean_weight /= (double)source->edges;

    for (unsigned idle = 0; idle < PATIENCE;) {
        /* Shrinking can hold a few. */
        growth.core = NO_VERTEX;
        const struct loners loners = survey_loners(&growth);
        if (loners.weight / growth.mean_weight <= (double)sample_size(source) / 4) break;

        /* Vertices that are close in number are often close in the graph. */
        growth.core = loners.heaviest;
        if (!idle) growth.cursor = growth.core;
        if (!idle) memset(growth.near, false, source->vertices);

        bool gains;
        TRY(try_to_grow(&growth, grow_by_flows, &gains));
        idle = gains ? 0 : idle + 1;

        while (gains) {
            TRY(try_to_grow(&growth, grow_by_lists, &gains));
            if (!gains) TRY(try_to_grow(&growth, grow_by_flows, &gains));
        }
    }
    return WEIR_OK;
}
