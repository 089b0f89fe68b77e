#include "graph/contraction.h"

#include "graph/flow.h"

static void index_members(struct contraction *c)
{
    for (uint32_t g = 0; g < c->count; g++) c->groups[g].first = NO_VERTEX;
    for (uint32_t node = graph_order(c->graph); node-- > 0;) {
        if (c->group_of[node] == NO_GROUP) continue;
        c->next[node] = c->groups[c->group_of[node]].first;
        c->groups[c->group_of[node]].first = node;
    }
    c->alive = c->count;
}

weir_status contraction_begin(struct env *env, struct contraction *c, const struct graph *graph)
{
    const uint32_t n = graph_order(graph);
    *c = (struct contraction){ .env = env, .graph = graph, .vertices = n, .count = n };
    c->rounding = graph_rounding(graph);
    TRY(ALLOC(env, c->node_of, n));
    TRY(ALLOC(env, c->group_of, n));
    TRY(ALLOC(env, c->next, n));
    TRY(ALLOC(env, c->groups, n));
    TRY(ALLOC(env, c->pull, n));
    TRY(VEC_RESERVE(env, &c->row, (size_t)n + 1));
    for (uint32_t x = 0; x < n; x++) c->node_of[x] = c->group_of[x] = x;
    index_members(c);
    return WEIR_OK;
}

void contraction_end(struct contraction *c)
{
    graph_free(&c->rebuilt);
    mem_free(c->node_of);
    mem_free(c->group_of);
    mem_free(c->next);
    mem_free(c->groups);
    mem_free(c->merges.link.at);
    mem_free(c->pull);
    mem_free(c->row.at);
}

void contraction_gather(struct contraction *c, uint32_t group)
{
    struct edge *row = c->row.at;
    double *pull = c->pull;
    size_t count = 0;
    for (uint32_t node = c->groups[group].first; node != NO_VERTEX; node = c->next[node]) {
        const struct neighbours list = c->graph->of.at[node];
        for (uint32_t j = 0; j < list.count; j++) {
            const uint32_t other = c->group_of[list.to[j]];
            const double weight = arc_weight(&list, j);
            if (other == group || other == NO_GROUP || weight == 0) continue;
            row[count].v = other;
            count += pull[other] == 0;
            pull[other] += weight;
        }
    }
    for (size_t i = 0; i < count; i++) {
        row[i].weight = pull[row[i].v];
        pull[row[i].v] = 0;
    }
    c->row.count = count;
}

weir_status contraction_measure(struct contraction *c)
{
    for (uint32_t g = 0; g < c->count; g++) {
        struct group measured = { .first = c->groups[g].first, .partner = g };
        TRY(check_interrupt(c->env));
        contraction_gather(c, g);
        EACH (arc, &c->row) {
            measured.degree += arc->weight;
            if (arc->weight <= measured.heaviest) continue;
            measured.heaviest = arc->weight;
            measured.partner = arc->v;
        }
        c->groups[g] = measured;
    }
    return WEIR_OK;
}

void contraction_remove(struct contraction *c, uint32_t group)
{
    for (uint32_t node = c->groups[group].first; node != NO_VERTEX; node = c->next[node])
        c->group_of[node] = NO_GROUP;
    c->groups[group].first = NO_VERTEX;
    c->alive--;
}

/* The graph that has one vertex for each group. */
static weir_status quotient(struct contraction *c, struct graph *small)
{
    const size_t arcs = MIN(c->graph->arcs, (size_t)c->count * c->count);
    TRY(graph_reserve(c->env, small, c->count, arcs, true));
    for (uint32_t g = 0; g < c->count; g++) {
        TRY(check_interrupt(c->env));
        contraction_gather(c, g);
        graph_open_list(small, g);
        EACH (arc, &c->row) graph_put_arc(small, g, arc->v, arc->weight);
    }
    return WEIR_OK;
}

static weir_status rebuild(struct contraction *c)
{
    OWNED(graph_free) struct graph small = { 0 };
    if (c->count > 1) TRY(quotient(c, &small));
    TRY(graph_grow(c->env, &small, c->count));
    for (uint32_t x = 0; x < c->vertices; x++) c->node_of[x] = contraction_group(c, x);
    for (uint32_t g = 0; g < c->count; g++) c->group_of[g] = g;
    SWAP(c->rebuilt, small);
    c->graph = &c->rebuilt;
    index_members(c);
    return WEIR_OK;
}

weir_status contraction_regroup(struct contraction *c)
{
    SCOPED(uint32_t *, renumbered);
    uint32_t count = 0;
    TRY(ALLOC(c->env, renumbered, c->count));
    for (uint32_t node = 0; node < graph_order(c->graph); node++) {
        if (c->group_of[node] == NO_GROUP) continue;
        const uint32_t root = sets_find(&c->merges, c->group_of[node]);
        if (!renumbered[root]) renumbered[root] = ++count;
        c->group_of[node] = renumbered[root] - 1;
    }
    c->poor_rounds += count > c->alive - c->alive / 8 || count == c->alive;
    c->count = count;
    index_members(c);
    return count <= graph_order(c->graph) / 2 ? rebuild(c) : WEIR_OK;
}

/* Flows are cheap in a sparse graph. In a dense one, poor rounds grow a group that soon swallows
 * the rest, so they get more time. */
bool contraction_stalled(const struct contraction *c)
{
    const size_t degree = c->graph->arcs / MAX(graph_order(c->graph), 1);
    return c->poor_rounds > 2 + degree / 2;
}

/* Lists the groups so that each, where it can, has a neighbour before it. */
static weir_status order_by_breadth(struct contraction *c, const struct graph *small,
                                    id_list *order)
{
    SCOPED(bool *, listed);
    TRY(ALLOC(c->env, listed, c->count));
    TRY(VEC_RESERVE(c->env, order, c->count));
    for (uint32_t root = 0, head = 0; root < c->count; root++) {
        if (listed[root] || c->groups[root].first == NO_VERTEX) continue;
        listed[order->at[order->count++] = root] = true;
        for (; head < order->count; head++) {
            const struct neighbours *list = &small->of.at[order->at[head]];
            for (uint32_t j = 0; j < list->count; j++)
                if (!listed[list->to[j]]) listed[order->at[order->count++] = list->to[j]] = true;
        }
    }
    return WEIR_OK;
}

/* Every cut separates some group from all those before it (as in Hao and Orlin 1994). The flow of
 * one step is mostly what the next one needs, which keeps rings and meshes near linear. */
weir_status contraction_search(struct contraction *c, bool lightest, double *bound, id_list *side)
{
    OWNED(graph_free) struct graph small = { 0 };
    OWNED(network_free) struct network network = { 0 };
    SCOPED_VEC(id_list, order);
    TRY(quotient(c, &small));
    TRY(order_by_breadth(c, &small, &order));
    TRY(network_build(c->env, &network, &small));
    side->count = 0;
    for (size_t i = 1; i < order.count && (lightest || !side->count); i++) {
        const double enough = *bound * (1 - c->rounding);
        double flow;
        network.is_sink[order.at[i - 1]] = true;
        TRY(network_push(&network, order.at[i], enough, &flow));
        if (flow >= enough) continue;
        *bound = flow;
        side->count = 0;
        TRY(VEC_APPEND(c->env, side, network.reached.at, network.reached.count));
    }
    return WEIR_OK;
}
