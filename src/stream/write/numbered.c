/* Formats that number their vertices: Matrix Market, METIS, and GraphZeppelin's binary stream. */
#include "graph/graph.h"
#include "stream/write/export.h"

/* The format counts from `first`, and labels serve if none is above `last`. Returns how many
 * vertices it must then declare. */
static uint64_t choose_numbers(struct export *export, uint64_t first, uint64_t last)
{
    uint64_t largest = 0;
    for (uint32_t x = 0; x < export->vertices; x++) {
        const uint64_t label = export->names->label.at[x];
        export->renumbered |= label < first || label > last;
        largest = MAX(largest, label);
    }
    if (!export->renumbered) return export->vertices ? largest + 1 - first : 0;

    warn(export->env,
         "%s cannot hold these labels, so the vertices are numbered from %d in order of first "
         "appearance%s",
         export->format->name, (int)first, first ? "; comments in the file list the labels" : "");
    return export->vertices;
}

static unsigned long long number_of(const struct export *export, uint32_t vertex)
{
    return export->renumbered ? vertex + (export->format != &EXPORT_BINARY)
                              : export->names->label.at[vertex];
}

static weir_status list_labels(struct export *export)
{
    choose_numbers(export, 1, export->vertices);

    for (uint32_t x = 0; export->renumbered && x < export->vertices; x++) {
        text_printf(&export->text, "%% vertex %u is ", x + 1);
        text_add_printable(&export->text, NAME_OF(export, x));
        text_add(&export->text, "\n", 1);
        TRY(export_flush(export));
    }
    return WEIR_OK;
}

static weir_status warn_of_parallel_edges(const struct export *export, const struct graph *graph)
{
    SCOPED(uint32_t *, seen_from);
    TRY(ALLOC(export->env, seen_from, export->vertices));

    for (uint32_t x = 0; x < export->vertices; x++) {
        const struct neighbours *list = &graph->of.at[x];
        for (uint32_t i = 0; i < list->count; i++) {
            const uint32_t y = list->to[i];
            if (seen_from[y] == x + 1) {
                warn(export->env,
                     "parallel edges such as %s-%s are written once for each copy; weir reads them "
                     "back, but other readers of %s may add them up or refuse them",
                     NAME_OF(export, x), NAME_OF(export, y), export->format->name);
                return WEIR_OK;
            }
            seen_from[y] = x + 1;
        }
    }
    return WEIR_OK;
}

static weir_status build_lists(const struct export *export, const struct edge *edges, size_t count,
                               struct graph *graph)
{
    const edge_list list = { (struct edge *)edges, count, count };
    TRY(graph_build(export->env, graph, export->vertices, &list));
    return warn_of_parallel_edges(export, graph);
}

/* ---- Matrix Market ---- */

static weir_status begin_matrix(struct export *export)
{
    text_printf(&export->text, "%%%%MatrixMarket matrix coordinate %s symmetric\n",
                export->weighted ? "real" : "pattern");
    TRY(list_labels(export));
    text_printf(&export->text, "%u %u %llu\n", export->vertices, export->vertices,
                (unsigned long long)export->count);
    return WEIR_OK;
}

static weir_status check_matrix(struct export *export, const struct edge *edges, size_t count)
{
    OWNED(graph_free) struct graph graph = { 0 };
    return build_lists(export, edges, count, &graph);
}

static weir_status write_entry(struct export *export, struct edge edge, double time)
{
    const unsigned long long u = number_of(export, edge.u), v = number_of(export, edge.v);
    (void)time;

    text_printf(&export->text, "%llu %llu%s%s\n", MAX(u, v), MIN(u, v), export->weighted ? " " : "",
                export->weighted ? EXACT(edge.weight) : "");
    return WEIR_OK;
}

const struct export_format EXPORT_MTX = { "mtx", "mtx mm", .begin = begin_matrix,
                                          .all = check_matrix, .edge = write_entry };

/* ---- METIS ---- */

static weir_status begin_metis(struct export *export)
{
    TRY(list_labels(export));
    text_printf(&export->text, "%u %llu%s\n", export->vertices, (unsigned long long)export->count,
                export->weighted ? " 001" : "");
    return WEIR_OK;
}

static weir_status add_metis_weight(struct export *export, double weight)
{
    if (weight < 1 || !is_whole(weight))
        return fail(
            export->env,
            "METIS cannot hold the weight %s, only whole weights from 1 up; export to .mtx, "
            "or give weight=off",
            EXACT(weight));

    if (weight > INT32_MAX && !export->has_warned)
        warn(export->env,
             "the weight %s does not fit in 32 bits; weir reads it back, but METIS "
             "refuses it unless it was built for 64",
             COUNT(weight));
    export->has_warned |= weight > INT32_MAX;

    text_printf(&export->text, " %.0f", weight);
    return WEIR_OK;
}

static weir_status write_lists(struct export *export, const struct edge *edges, size_t count)
{
    OWNED(graph_free) struct graph graph = { 0 };
    TRY(build_lists(export, edges, count, &graph));

    for (uint32_t number = 1; number <= export->vertices; number++) {
        const uint32_t x =
            export->renumbered ? number - 1 : vertices_find_number(export->names, number);
        const struct neighbours *list = &graph.of.at[x];

        for (uint32_t i = 0; i < list->count; i++) {
            text_printf(&export->text, "%s%llu", i ? " " : "", number_of(export, list->to[i]));
            if (export->weighted) TRY(add_metis_weight(export, arc_weight(list, i)));
        }
        text_add(&export->text, "\n", 1);
        TRY(export_flush(export));
    }
    return WEIR_OK;
}

const struct export_format EXPORT_METIS = { "metis", "graph metis", .begin = begin_metis,
                                            .all = write_lists };

/* ---- GraphZeppelin ---- */

static void add_little(struct text *text, uint64_t value, size_t width)
{
    char bytes[8];
    for (size_t i = 0; i < width; i++) bytes[i] = (char)(value >> 8 * i);
    text_add(text, bytes, width);
}

static weir_status begin_binary(struct export *export)
{
    if (export->weighted)
        return fail(export->env,
                    "a binary stream cannot hold weights; export to .stream, or give weight=off");

    const uint64_t last = MIN(2 * (uint64_t)(export->vertices) + 1000, MAX_VERTICES - 1);
    const uint64_t declared = choose_numbers(export, 0, last);
    if (declared > export->vertices)
        warn(
            export->env,
            "a binary stream has every vertex from 0 up, so it declares %s more than the graph has",
            COUNT(declared - export->vertices));

    add_little(&export->text, declared, 4);
    add_little(&export->text, export->count, 8);
    return WEIR_OK;
}

/* Finding every parallel edge would take memory for each edge. So once that is much, only the pairs
 * that are known by then are watched. */
static weir_status is_unfit(struct export *export, struct edge update, bool *unfit)
{
    const size_t most_pairs = MIN(1 << 20, export->env->max_memory / 512);
    const uint64_t pair = pair_key(update.u, update.v);
    const uint32_t present = map_get(&export->copies, pair);

    *unfit = update.u == update.v || (present == 1 && !is_deletion(update));
    if (present == MAP_ABSENT && export->copies.count >= most_pairs) return WEIR_OK;
    return map_put(export->env, &export->copies, pair, !is_deletion(update));
}

static weir_status write_record(struct export *export, struct edge update, double time)
{
    bool unfit = false;
    (void)time;

    if (!export->has_warned) TRY(is_unfit(export, update, &unfit));
    if (unfit)
        warn(export->env,
             "the stream has %s, such as %s-%s; weir reads them back, but GraphZeppelin "
             "takes neither loops nor parallel edges; `select` with simple=on drops both",
             update.u == update.v ? "loops" : "parallel edges", NAME_OF(export, update.u),
             NAME_OF(export, update.v));
    export->has_warned |= unfit;

    add_little(&export->text, is_deletion(update), 1);
    add_little(&export->text, number_of(export, update.u), 4);
    add_little(&export->text, number_of(export, update.v), 4);
    return WEIR_OK;
}

const struct export_format EXPORT_BINARY = { "binary", "bin", .takes_updates = true,
                                             .begin = begin_binary, .edge = write_record };
