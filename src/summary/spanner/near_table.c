#include "summary/spanner/near_table.h"

enum { MOST_BYTES = 32 << 20, BYTES_FOR_AN_EDGE = 64, SMALLEST_BATCH = 1024 };

static void mark(struct near_table *table, size_t u, size_t v)
{
    table->bits[(u * table->order + v) / 64] |= UINT64_C(1) << (v % 64);
    table->bits[(v * table->order + u) / 64] |= UINT64_C(1) << (u % 64);
}

/* Marks u as near to its neighbour v and to all of v's neighbours, u itself among them. */
static void mark_through(struct near_table *table, const struct graph *graph, uint32_t u,
                         uint32_t v)
{
    const struct neighbours *list = &graph->of.at[v];

    mark(table, u, v);
    for (uint32_t i = 0; i < list->count; i++) mark(table, u, list->to[i]);
}

void near_add(struct near_table *table, const struct graph *graph, struct edge edge)
{
    assert(MAX(edge.u, edge.v) < table->order);

    mark_through(table, graph, edge.u, edge.v);
    mark_through(table, graph, edge.v, edge.u);
}

void near_free(struct near_table *table)
{
    mem_free(table->bits);
    *table = (struct near_table){ 0 };
}

weir_status near_prepare(struct env *env, struct near_table *table, const struct graph *graph,
                         uint64_t edges, size_t batch)
{
    const uint32_t vertices = graph_order(graph);
    if (vertices <= table->order) return WEIR_OK;

    /* A table that has been outgrown once gets room to spare. */
    const size_t wanted = vertices + (table->bits ? vertices / 4 : 0);
    const size_t order = wanted / 64 * 64 + 64;
    const double bytes = (double)order * (double)order / 8;
    near_free(table);

    const bool pays = batch >= SMALLEST_BATCH && bytes <= (double)edges * BYTES_FOR_AN_EDGE;
    if (!pays || bytes > MOST_BYTES || !mem_would_fit(env, 8 * bytes)) return WEIR_OK;

    TRY(ALLOC(env, table->bits, order * order / 64));
    table->order = order;

    for (uint32_t u = 0; u < vertices; u++) {
        const struct neighbours *list = &graph->of.at[u];
        TRY(check_interrupt(env));
        for (uint32_t i = 0; i < list->count; i++) mark_through(table, graph, u, list->to[i]);
    }
    return WEIR_OK;
}
