/* Putting the updates of a plan in order, and sending them. */
#include "stream/generate/shapes.h"

/* A stable counting sort by one end. `spare` has room for the edges. */
static weir_status sort_by_end(struct env *env, uint64_t vertices, bool by_first, edge_list *edges,
                               edge_list *spare)
{
    SCOPED(size_t *, start);
    TRY(ALLOC(env, start, vertices + 1));

    EACH (edge, edges) start[(by_first ? edge->u : edge->v) + 1]++;
    for (uint64_t x = 0; x < vertices; x++) start[x + 1] += start[x];

    EACH (edge, edges) {
        size_t *place = &start[by_first ? edge->u : edge->v];
        TRY(check_interrupt(env));
        spare->at[*place] = *edge;
        ++*place;
    }

    spare->count = edges->count;
    SWAP(*edges, *spare);
    return WEIR_OK;
}

static weir_status sort_edges(struct env *env, const struct plan *plan, edge_list *edges)
{
    SCOPED_VEC(edge_list, spare);
    TRY(VEC_RESERVE(env, edges, plan->edges));
    TRY(VEC_RESERVE(env, &spare, plan->edges));

    for (; edges->count < plan->edges; edges->count++) {
        const struct edge edge = planned_edge(plan, edges->count);
        TRY(check_interrupt(env));
        edges->at[edges->count] =
            (struct edge){ MIN(edge.u, edge.v), MAX(edge.u, edge.v), edge.weight };
    }

    /* The end that matters most is sorted by last. */
    const bool by_first = plan->order == SORTED;
    TRY(sort_by_end(env, plan->n, !by_first, edges, &spare));
    return sort_by_end(env, plan->n, by_first, edges, &spare);
}

static double time_at(const struct plan *plan, uint64_t index, uint64_t total)
{
    const struct range times = plan->times;
    if (!index) return times.low;

    const double length = times.high - times.low;
    if (is_whole(times.low) && is_whole(times.high))
        return fmin(times.low + floor(length * (double)index / (double)(total - 1)), times.high);
    return fmin(times.low + length * ((double)index / (double)(total - 1)), times.high);
}

/* The updates of a plan, one after another. */
struct walk {
    const struct plan *plan;
    const edge_list *sorted;
    uint64_t plain, extra; /* how many edges that stay, and updates of the churn, have come */
};

static struct edge ordered_edge(const struct walk *walk, uint64_t index)
{
    if (walk->sorted->count) return walk->sorted->at[index];
    return walk->plan->order == RANDOM ? shuffled_edge(walk->plan, index)
                                       : planned_edge(walk->plan, index);
}

/* The churn is spread evenly, so each extra edge comes among the first half of the others, and goes
 * among the second. */
static struct edge next_update(struct walk *walk)
{
    const struct plan *plan = walk->plan;
    const bool due =
        walk->plain == plan->edges || (double)(walk->extra + 1) * (double)plan->edges <=
                                          2 * (double)plan->churn * (double)walk->plain;

    if (walk->extra < 2 * plan->churn && due) return churn_update(plan, walk->extra++);
    return ordered_edge(walk, walk->plain++);
}

static weir_status send_all(struct walk *walk, struct sink *sink)
{
    SCOPED(struct edge *, updates);
    SCOPED(double *, times);
    struct env *env = sink->vertices->env;
    const struct plan *plan = walk->plan;
    const uint64_t total = plan->edges + 2 * plan->churn;

    const size_t room = MIN(batch_size(env), total);
    TRY(ALLOC(env, updates, room));
    if (plan->time_kind) TRY(ALLOC(env, times, room));

    for (uint64_t done = 0; done < total;) {
        const size_t count = MIN(room, total - done);
        for (size_t i = 0; i < count; i++) {
            updates[i] = next_update(walk);
            TRY(vertices_add_number(sink->vertices, updates[i].u + 1, &updates[i].u));
            TRY(vertices_add_number(sink->vertices, updates[i].v + 1, &updates[i].v));
            if (times) times[i] = time_at(plan, done + i, total);
        }

        sink->times = times;
        sink->time_kind = plan->time_kind;
        TRY(sink->take(sink, updates, count));
        done += count;

        /* A later pass declares nothing, and reports its own progress. */
        const struct progress progress = { "generating", "updates", done,
                                           (double)done / (double)total };
        if (sink->declare) TRY(report_progress(env, progress));
    }
    return WEIR_OK;
}

weir_status generate(const char *kind, const struct options *options, uint64_t seed,
                     struct sink *sink)
{
    SCOPED_VEC(edge_list, sorted);
    struct env *env = sink->vertices->env;
    struct plan plan;

    TRY(plan_make(env, kind, options, seed, sink->stream_time_kind, &plan));
    TRY(sink_declare_numbers(sink, 1, plan.n));
    if (plan.order >= SORTED) TRY(sort_edges(env, &plan, &sorted));
    return send_all(&(struct walk){ &plan, &sorted }, sink);
}
