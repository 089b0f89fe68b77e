/* One pass counts the arcs. Each further pass gathers the lists of as many vertices as fit, and
 * appends them to the file. An arc's record is its far end and then its weight. */
#include "passes/paths/filed.h"

union weight_cell {
    uint8_t byte;
    uint16_t whole;
    float narrow;
    double wide;
};

/* Reading a list holds each record, and its two parts. */
enum { BYTES_TO_READ_AN_ARC = 2 * (sizeof(uint32_t) + sizeof(double)) };

static size_t record_bytes(enum weight_width width)
{
    return sizeof(uint32_t) + width;
}

static double file_bytes(const struct edge_source *source)
{
    return 2 * (double)source->edges * (double)record_bytes(source_width(source));
}

double passes_to_file(const struct edge_source *source)
{
    const struct env *env = source->env;
    const double room =
        (double)source_room(source) - adjacency_bytes(source->vertices, 0, UNIT_WEIGHTS);

    if (room <= 0 || (double)env->cached + file_bytes(source) > (double)env->max_cache)
        return INFINITY;
    return 1 + ceil(file_bytes(source) / room);
}

static weir_status count_arcs(void *context, const struct edge *edges, size_t count)
{
    size_t *degree = context;
    for (size_t i = 0; i < count; i++) {
        degree[edges[i].u]++;
        degree[edges[i].v]++;
    }
    return WEIR_OK;
}

/* The lists of the vertices from `low` up to `high`. */
struct gathering {
    enum weight_width width;
    uint32_t low, high;
    size_t *next; /* by vertex: first its degree, and then where its next arc goes */
    size_t filed; /* the arcs before these lists */
    char *records;
};

static void gathering_free(struct gathering *gathering)
{
    mem_free(gathering->records);
}

static inline void gather_arc(const struct gathering *gathering, uint32_t from, uint32_t to,
                              double weight)
{
    if (from - gathering->low >= gathering->high - gathering->low) return;

    const size_t place = gathering->next[from] - gathering->filed;
    char *record = gathering->records + place * record_bytes(gathering->width);
    gathering->next[from]++;

    union weight_cell cell = { 0 };
    put_weight(&cell, gathering->width, 0, weight);
    memcpy(record, &to, sizeof to);
    memcpy(record + sizeof to, &cell, gathering->width);
}

static weir_status gather_edges(void *gathering, const struct edge *edges, size_t count)
{
    for (const struct edge *edge = edges; edge < edges + count; edge++) {
        gather_arc(gathering, edge->u, edge->v, edge->weight);
        gather_arc(gathering, edge->v, edge->u, edge->weight);
    }
    return WEIR_OK;
}

/* `room` is in arcs, and holds any one list. Placing the arcs of x moves first[x + 1] from their
 * start to their end. */
static weir_status write_lists(struct filed_graph *graph, struct edge_source *source, size_t room)
{
    const size_t size = record_bytes(graph->width);
    OWNED(gathering_free) struct gathering part = { graph->width, .next = graph->first + 1 };
    TRY(allocated(part.records = mem_resize(source->env, NULL, room, size)));

    while (part.low < source->vertices) {
        size_t arcs = 0;
        for (; part.high < source->vertices && arcs + part.next[part.high] <= room; part.high++) {
            const size_t degree = part.next[part.high];
            part.next[part.high] = part.filed + arcs;
            arcs += degree;
        }

        TRY(source_read(source, gather_edges, &part));
        TRY(spool_append_through(&graph->file, part.records, arcs * size));
        part.filed += arcs;
        part.low = part.high;
    }
    return WEIR_OK;
}

/* As a cache, it takes at most half of what is free. */
static bool disk_has_room(struct spool *file, double bytes)
{
    return spool_flush(file) == WEIR_OK && 2 * bytes <= (double)spool_free_space(file);
}

weir_status file_graph(struct filed_graph *graph, struct edge_source *source)
{
    graph->file.env = source->env;
    if (!disk_has_room(&graph->file, file_bytes(source))) return WEIR_OK;

    TRY(ALLOC(source->env, graph->first, (size_t)source->vertices + 1));
    TRY(source_read(source, count_arcs, graph->first + 1));
    graph->width = source_width(source);

    size_t longest = 0;
    for (uint32_t x = 0; x < source->vertices; x++) longest = MAX(longest, graph->first[x + 1]);

    const size_t room = source_room(source);
    if (longest * BYTES_TO_READ_AN_ARC > room) {
        filed_graph_free(graph);
        return WEIR_OK;
    }

    TRY(write_lists(graph, source, MIN(room / record_bytes(graph->width), 2 * source->edges)));
    TRY(VEC_RESERVE(source->env, &graph->records, longest * record_bytes(graph->width)));
    TRY(VEC_RESERVE(source->env, &graph->to, longest));
    return VEC_RESERVE(source->env, &graph->weights, longest);
}

weir_status filed_arcs(struct filed_graph *graph, uint32_t vertex, struct arcs *arcs)
{
    const size_t size = record_bytes(graph->width);
    const size_t count = graph->first[vertex + 1] - graph->first[vertex];
    *arcs = (struct arcs){ graph->to.at, graph->weights.at, DOUBLE_WEIGHTS, count };
    if (count)
        TRY(spool_read(&graph->file, graph->first[vertex] * size, graph->records.at, count * size));

    for (size_t i = 0; i < count; i++) {
        const char *record = graph->records.at + i * size;
        union weight_cell cell = { 0 };
        memcpy(&graph->to.at[i], record, sizeof(uint32_t));
        memcpy(&cell, record + sizeof(uint32_t), graph->width);
        graph->weights.at[i] = weight_in(&cell, graph->width, 0);
    }
    return WEIR_OK;
}

void filed_graph_free(struct filed_graph *graph)
{
    spool_free(&graph->file);
    mem_free(graph->first);
    VEC_FREE(&graph->records);
    VEC_FREE(&graph->to);
    VEC_FREE(&graph->weights);
    *graph = (struct filed_graph){ 0 };
}
