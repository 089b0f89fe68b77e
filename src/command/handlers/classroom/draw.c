/* The `draw` command. */
#include "base/map.h"
#include "command/handlers/classroom/classroom.h"
#include "command/handlers/classroom/layout.h"
#include "render/picture/colours.h"
#include "stream/write/export.h"
#include "summary/exhibit/figures.h"

/* Routing edges round the vertices is slow, and helps only while single edges can be followed. */
enum { EDGES_PER_VERTEX = 10, ROUTED_EDGES = 200 };

/* Okabe and Ito's colours, which colour-blind readers can tell apart. Vermilion is kept for marks.
 */
static const char *const STRONG_COLOURS[] = { "#0072B2", "#E69F00", "#009E73",
                                              "#CC79A7", "#56B4E9", "#000000" };
static const char *const FILLS[] = { "#9FD3F2", "#F3CB73", "#7FCEB9",
                                     "#E5BCD3", "#F6EF8E", "#D0D0D0" };
#define MARK_COLOUR "#D55E00"
#define FAINT_COLOUR "#B4B4B4"

struct drawing {
    struct seat *seat;
    struct session *session;
    struct live *live; /* NULL to draw the graph alone */
    const edge_list *all, *kept;
    struct promise promise;
    struct text dot;
    const struct mark *mark;
    struct map marked; /* the pairs of the mark that are still to be drawn so */
    bool *inside;
    bool has_mark, by_component;
    uint32_t forests;
    size_t dropped;
};

static void drawing_free(struct drawing *drawing)
{
    mem_free(drawing->dot.chars.at);
    map_free(&drawing->marked);
    mem_free(drawing->inside);
}

static weir_status prepare_mark(struct drawing *d)
{
    static const struct mark NO_MARK = { MARK_NONE };
    const struct recall *recall = &d->seat->recall;
    struct env *env = d->session->env;

    d->mark = recall->mark_position == d->session->cursor.position ? &recall->mark : &NO_MARK;
    const id_list *vertices = &d->mark->vertices;
    d->has_mark = vertices->count || d->mark->edges.count;
    TRY(flags_of(env, vertices, vertices_count(&d->session->vertices), &d->inside));

    const bool chained = d->mark->kind == MARK_PATH || d->mark->kind == MARK_CYCLE;
    for (size_t i = d->mark->kind == MARK_PATH; chained && i < vertices->count; i++) {
        const uint32_t before = vertices->at[(i ? i : vertices->count) - 1];
        TRY(map_put(env, &d->marked, pair_key(before, vertices->at[i]), 1));
    }
    EACH (edge, &d->mark->edges) TRY(map_put(env, &d->marked, pair_key(edge->u, edge->v), 1));
    return WEIR_OK;
}

/* The colours follow on from the last drawing. A graph that was always seen whole gets none. */
static weir_status colour_components(struct drawing *d)
{
    struct env *env = d->session->env;
    const uint32_t present = d->session->cursor.vertices;
    OWNED(sets_free) struct union_find sets = { 0 };
    SCOPED_VEC(id_list, colours);
    bool was_coloured = false;

    TRY(sets_grow(env, &sets, present));
    EACH (edge, d->all) sets_unite(&sets, edge->u, edge->v);

    EACH (place, &d->seat->layout) {
        TRY(VEC_PUSH(env, &colours, place->colour));
        was_coloured |= place->colour != 0;
    }
    if (sets.sets <= 1 && !was_coloured) return WEIR_OK;

    TRY(colours_follow(env, &sets, &colours));
    for (size_t x = 0; x < d->seat->layout.count; x++)
        d->seat->layout.at[x].colour = x < present ? colours.at[x] : 0;
    return WEIR_OK;
}

static weir_status draw_vertices(struct drawing *d)
{
    TRY(colour_components(d));

    for (uint32_t x = 0; x < vertices_count(&d->session->vertices); x++) {
        const struct point place = d->seat->layout.at[x];

        text_printf(&d->dot, "n%u [pos=\"%.0f,%.0f\", label=", x, place.x, place.y);
        text_add_dot_string(&d->dot,
                            short_label(LABEL(&d->session->vertices, x), (char[SHORT_LABEL]){ 0 }));

        if (place.colour) {
            text_printf(&d->dot, ", fillcolor=\"%s\"", FILLS[(place.colour - 1) % COUNT_OF(FILLS)]);
            d->by_component = true;
        }
        if (x >= d->session->cursor.vertices)
            text_printf(&d->dot, ", style=invis");
        else if (d->inside[x])
            text_printf(&d->dot, ", color=\"" MARK_COLOUR "\", penwidth=3");
        text_printf(&d->dot, "];\n");
    }
    return WEIR_OK;
}

static weir_status draw_edge(struct drawing *d, struct edge edge, const char *colour)
{
    enum { FEW_EDGES = 80 };
    const uint64_t pair = pair_key(edge.u, edge.v);
    const bool marked = d->mark->kind == MARK_CUT ? d->inside[edge.u] != d->inside[edge.v]
                                                  : map_get(&d->marked, pair) == 1;
    if (marked) TRY(map_put(d->session->env, &d->marked, pair, 0));
    text_printf(&d->dot, "n%u -- n%u [color=\"%s\", penwidth=%s%s", edge.u, edge.v,
                marked   ? MARK_COLOUR
                : colour ? colour
                         : FAINT_COLOUR,
                marked   ? (colour ? "5" : "3")
                : colour ? "2.2"
                         : "1",
                colour ? "" : ", style=dashed");
    if (edge.weight != 1 && d->all->count <= FEW_EDGES)
        text_printf(&d->dot, ", label=\"%s\"%s", ROUGH(edge.weight),
                    colour ? "" : ", fontcolor=\"#767676\"");
    text_printf(&d->dot, "];\n");
    return WEIR_OK;
}

/* Dropped edges go first, so that kept ones lie on top. */
static weir_status draw_edges(struct drawing *d)
{
    struct env *env = d->session->env;
    OWNED(bag_free) struct edge_bag held = { 0 };
    OWNED(map_free) struct map places = { 0 }; /* in the graph, which knows the true weights */
    SCOPED_VEC(id_list, forest);
    const bool by_ends = d->promise.weightless || d->promise.cuts;
    EACH (edge, d->kept)
        TRY(bag_update(env, &held, (struct edge){ edge->u, edge->v, by_ends ? 1 : edge->weight }));
    if (d->promise.forests > 1)
        TRY(forest_numbers(env, d->kept, d->session->cursor.vertices, &forest));
    EACH (edge, d->all) {
        struct bag_entry *entry =
            bag_find(&held, (struct edge){ edge->u, edge->v, by_ends ? 1 : edge->weight });
        if (entry)
            TRY(map_put(env, &places, pair_key(edge->u, edge->v), (uint32_t)(edge - d->all->at)));
        if (entry && entry->scratch++ < (uint64_t)entry->copies) continue;
        const bool has_kept_twin = entry && d->mark->kind != MARK_CUT &&
                                   map_get(&d->marked, pair_key(edge->u, edge->v)) == 1;
        if (has_kept_twin) TRY(map_put(env, &d->marked, pair_key(edge->u, edge->v), 0));
        TRY(draw_edge(d, *edge, NULL));
        if (has_kept_twin) TRY(map_put(env, &d->marked, pair_key(edge->u, edge->v), 1));
        d->dropped++;
    }
    for (size_t i = 0; i < d->kept->count; i++) {
        const uint32_t number = forest.count ? forest.at[i] : 0;
        d->forests = MAX(d->forests, number + 1);
        struct edge edge = d->kept->at[i];
        const struct bag_entry *entry =
            d->promise.weightless ? bag_find(&held, (struct edge){ edge.u, edge.v, 1 }) : NULL;
        if (entry && entry->scratch == 1)
            edge.weight = d->all->at[map_get(&places, pair_key(edge.u, edge.v))].weight;
        TRY(draw_edge(d, edge, STRONG_COLOURS[number % COUNT_OF(STRONG_COLOURS)]));
    }
    return WEIR_OK;
}

/* A summary's name has no character that means anything in a label. */
static void draw_legend(struct drawing *d)
{
    static const char KEY[] =
        "<td bgcolor=\"%s\" fixedsize=\"true\" width=\"26\" height=\"%d\"></td>";
    struct text *dot = &d->dot;
    text_printf(dot,
                "label=<<table border=\"0\" cellspacing=\"6\"><tr><td colspan=\"2\" "
                "align=\"left\"><b>%s, at update %s of %s</b></td></tr>\n",
                d->live ? d->live->name : d->session->name, COUNT(d->session->cursor.position),
                COUNT(d->session->tape.length));
    const bool from_sums = d->live && d->live->algorithm->linear;
    for (uint32_t i = 0; i < MIN(MAX(d->forests, 1), COUNT_OF(STRONG_COLOURS)); i++) {
        text_printf(dot, "<tr>");
        text_printf(dot, KEY, STRONG_COLOURS[i], 4);
        text_printf(dot, "<td align=\"left\">%s%s %s</td></tr>\n",
                    d->forests > 1 ? "forest"
                    : from_sums    ? d->promise.origin
                    : d->live      ? "kept"
                                   : "edges",
                    d->forests > 1 ? "" : ":", COUNT(d->forests > 1 ? i + 1 : d->kept->count));
    }
    if (d->dropped)
        text_printf(dot,
                    "<tr><td><font color=\"#767676\">- - -</font></td><td align=\"left\">%s: "
                    "%s</td></tr>\n",
                    from_sums ? "others" : "dropped", COUNT(d->dropped));
    for (int key = 0; key < 2; key++) {
        if (!(key ? d->by_component : d->has_mark)) continue;
        text_printf(dot, "<tr>");
        text_printf(dot, KEY, key ? FILLS[0] : MARK_COLOUR, key ? 14 : 6);
        text_printf(dot, "<td align=\"left\">%s</td></tr>\n",
                    key ? "a fill for each component" : d->mark->legend);
    }
    text_printf(dot, "</table>>;\n");
}

static weir_status choose_edges(const struct call *call, struct drawing *d, struct live **own)
{
    struct session *session = call->session;
    struct live *graph;
    TRY(session_sync(session));
    if (call->count > 1) TRY(session_require_fresh(session, call->argument[1], &d->live));
    EACH (live, &session->lives)
        if (!d->live && !is_stale(session, *live) && !(*live)->algorithm->stores_graph)
            d->live = *live;
    if (d->live) TRY(view_edges(d->live->summary, NEED_ALL, &d->kept));
    if (d->live) d->promise = summary_promise(d->live->summary);
    d->all = d->kept;
    if (d->live && !session_exact(session) &&
        tape_has_gap(&session->tape, 0, session->cursor.position))
        return WEIR_OK;
    TRY(session_graph(session, own, &graph));
    TRY(view_edges(graph->summary, NEED_ALL, &d->all));
    if (!d->live) d->kept = d->all;
    return WEIR_OK;
}

static weir_status compose(const struct call *call, struct drawing *d, size_t most_edges)
{
    OWNED(live_free) struct live *own = NULL;
    SCOPED_VEC(edge_list, pairs);
    TRY(choose_edges(call, d, &own));
    const bool readable = !tape_has_gap(&d->session->tape, 0, d->session->tape.length);
    if (readable && d->seat->layout.count < vertices_count(&d->session->vertices))
        TRY(stream_pairs(d->session, most_edges, &pairs));
    TRY(place_vertices(d->seat, readable ? &pairs : d->all));
    TRY(prepare_mark(d));
    text_printf(&d->dot, "graph {\noutputorder=edgesfirst; fontname=Helvetica; labeljust=l; "
                         "pad=0.2; notranslate=true;\n"
                         "node [fontname=Helvetica, width=0.4, height=0.4, margin=0.04, "
                         "style=filled, fillcolor=white];\n"
                         "edge [fontname=Helvetica, fontsize=11];\n");
    if (d->all->count <= ROUTED_EDGES) text_printf(&d->dot, "splines=true; esep=\"+4\";\n");
    TRY(draw_vertices(d));
    TRY(draw_edges(d));
    draw_legend(d);
    text_printf(&d->dot, "}\n");
    PUT_NUMBER(call->result, "kept", d->kept->count);
    PUT_NUMBER(call->result, "dropped", d->dropped);
    return d->dot.status;
}

weir_status run_draw(struct call *call)
{
    static const char *const formats[] = { "svg", "png", "pdf", "dot", "dot" };
    const char *path = resolve_path(call->bench, call->argument[0], false, (char[PATH_MAX]){ 0 }),
               *dot = strrchr(base_name(path), '.');
    const int format = dot ? word_index("svg png pdf dot gv", dot + 1, strlen(dot + 1)) : -1;
    const double limit = call->options.value[LIMIT].number,
                 vertices = vertices_count(&call->session->vertices);
    const double edges = (double)cursor_edges(&call->session->cursor);
    OWNED(drawing_free)
    struct drawing drawing = { call->seat, call->session, .dot = { .env = call->env } };
    OWNED(text_free) struct text picture = { .env = call->env };
    if (format < 0)
        return fail(call->env, "the extension of %s names no picture; use .svg, .png, .pdf or .dot",
                    path);
    if (vertices > limit || edges > EDGES_PER_VERTEX * limit)
        return fail(call->env,
                    "%s vertices and %s edges are too many to read in a picture, which shows up to "
                    "%s and %s; raise limit=, or `export` a .graphml file for a graph viewer",
                    COUNT(vertices), COUNT(edges), COUNT(limit), COUNT(EDGES_PER_VERTEX * limit));
    TRY(check_replaceable(call->env, path, FILE_RESULT));
    TRY(compose(call, &drawing, (size_t)(EDGES_PER_VERTEX * limit)));
    const bool is_source = !strcmp(formats[format], "dot");
    if (!is_source) TRY(run_graphviz(call->env, formats[format], true, &drawing.dot, &picture));
    const struct text *contents = is_source ? &drawing.dot : &picture;
    PUT_TEXT(call->result, "file", path);
    if (drawing.live) PUT_TEXT(call->result, "summary", drawing.live->name);
    return replace_file(call->env, path, contents->chars.at, contents->chars.count);
}
