#include "summary/spanner/growing_graph.h"

/* Two places before each list say whose it is, or NO_VERTEX once it has moved, and how many places
 * follow. The weights lie at the same places of their own block. */
enum { OWNER, ROOM, HEAD };

/* A list or a block that is full grows by one part in so many. */
enum { GROWTH = 4, LEAST_ROOM = 4 };

static void point_list_at(struct graph *graph, uint32_t vertex, size_t place)
{
    struct neighbours *list = &graph->of.at[vertex];

    list->to = graph->shared_to + place;
    list->weight = graph->weighted ? graph->shared_weight + place : NULL;
}

static void move_places(struct graph *graph, size_t to, size_t from, size_t count)
{
    memmove(graph->shared_to + to, graph->shared_to + from, count * sizeof(uint32_t));
    if (graph->weighted)
        memmove(graph->shared_weight + to, graph->shared_weight + from, count * sizeof(double));
}

/* It reads only the blocks, so it also mends the lists' pointers after the blocks have moved. */
static void close_gaps(struct growing_graph *growing)
{
    struct graph *graph = &growing->graph;
    size_t packed = 0;

    for (size_t place = 0; place < growing->used;) {
        const uint32_t owner = graph->shared_to[place + OWNER];
        const size_t length = HEAD + (size_t)graph->shared_to[place + ROOM];

        if (owner != NO_VERTEX) {
            if (packed < place) move_places(graph, packed, place, length);
            point_list_at(graph, owner, packed + HEAD);
            packed += length;
        }
        place += length;
    }

    assert(packed == growing->used - growing->vacated);
    growing->used = packed;
    growing->vacated = 0;
}

static weir_status resize_blocks(struct env *env, struct growing_graph *growing, size_t room)
{
    struct graph *graph = &growing->graph;

    uint32_t *to = mem_resize(env, graph->shared_to, room, sizeof *to);
    TRY(allocated(to));
    graph->shared_to = to;

    if (graph->weighted) {
        double *weight = mem_resize(env, graph->shared_weight, room, sizeof *weight);
        TRY(allocated(weight));
        graph->shared_weight = weight;
    }

    growing->room = room;
    return WEIR_OK;
}

static weir_status free_places(struct env *env, struct growing_graph *growing, size_t count)
{
    if (growing->used + count <= growing->room) return WEIR_OK;

    const size_t needed = growing->used - growing->vacated + count;
    const size_t wanted = needed + needed / GROWTH;
    if (wanted > growing->room) TRY(resize_blocks(env, growing, wanted));

    close_gaps(growing);
    return WEIR_OK;
}

static weir_status lengthen_list(struct env *env, struct growing_graph *growing, uint32_t vertex)
{
    struct graph *graph = &growing->graph;
    struct neighbours *list = &graph->of.at[vertex];

    const size_t room = (size_t)list->room + list->room / GROWTH + LEAST_ROOM;
    if (room > UINT32_MAX) return WEIR_NO_MEMORY;
    TRY(free_places(env, growing, HEAD + room));

    const size_t head = growing->used;
    graph->shared_to[head + OWNER] = vertex;
    graph->shared_to[head + ROOM] = (uint32_t)room;
    growing->used += HEAD + room;

    if (list->room) {
        const size_t old_head = (size_t)(list->to - graph->shared_to) - HEAD;
        move_places(graph, head + HEAD, old_head + HEAD, list->count);
        graph->shared_to[old_head + OWNER] = NO_VERTEX;
        growing->vacated += HEAD + (size_t)list->room;
    }

    point_list_at(graph, vertex, head + HEAD);
    list->room = (uint32_t)room;
    return WEIR_OK;
}

static weir_status become_weighted(struct env *env, struct growing_graph *growing)
{
    struct graph *graph = &growing->graph;

    graph->weighted = true;
    TRY(resize_blocks(env, growing, growing->room));
    for (size_t place = 0; place < growing->used; place++) graph->shared_weight[place] = 1;

    close_gaps(growing);
    return WEIR_OK;
}

weir_status growing_graph_add(struct env *env, struct growing_graph *growing, struct edge edge)
{
    struct graph *graph = &growing->graph;
    const struct neighbours *u = &graph->of.at[edge.u];
    const struct neighbours *v = &graph->of.at[edge.v];

    if (edge.weight != 1 && !graph->weighted) TRY(become_weighted(env, growing));
    if (u->count == u->room) TRY(lengthen_list(env, growing, edge.u));
    if (v->count == v->room) TRY(lengthen_list(env, growing, edge.v));

    graph_put_arc(graph, edge.u, edge.v, edge.weight);
    graph_put_arc(graph, edge.v, edge.u, edge.weight);
    return WEIR_OK;
}
