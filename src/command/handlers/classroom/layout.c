/* Starting Graphviz, and laying a stream out with it. */
#include <stdlib.h>

#include "base/map.h"
#include "command/handlers/classroom/layout.h"
#include "render/program.h"
#include "stream/write/export.h"

enum { POINTS_PER_INCH = 72 };

weir_status run_graphviz(struct env *env, const char *format, bool placed, const struct text *input,
                         struct text *output)
{
    static const struct program NEATO = { "Graphviz", "neato", "pictures",
                                          "install the package graphviz, or `export` a .dot file" };
    const char *const arguments[] = { "-T", format, placed ? "-n2" : NULL, NULL };
    return program_run(env, &NEATO, arguments, input, output);
}

static weir_status read_places(struct seat *seat, const char *plain, uint32_t vertices)
{
    struct env *env = seat->session->env;
    const size_t known = seat->layout.count;
    TRY(VEC_EXTEND(env, &seat->layout, vertices));
    for (const char *line = plain; (line = strstr(line, "\nnode n"));) {
        char *rest;
        const unsigned long x = strtoul(line + strlen("\nnode n"), &rest, 10);
        double place[2] = { 0, 0 };
        for (int axis = 0; axis < 2 && *rest; axis++, rest += 1 + strcspn(rest + 1, " "))
            parse_number(rest + 1, strcspn(rest + 1, " "), &place[axis]);
        if (x >= known && x < vertices)
            seat->layout.at[x] = (struct point){ round(place[0] * POINTS_PER_INCH),
                                                 round(place[1] * POINTS_PER_INCH) };
        line = rest;
    }
    return WEIR_OK;
}

weir_status place_vertices(struct seat *seat, const edge_list *edges)
{
    const struct vertices *names = &seat->session->vertices;
    OWNED(text_free) struct text dot = { .env = names->env };
    OWNED(text_free) struct text plain = { .env = names->env };
    if (seat->layout.count >= vertices_count(names)) return WEIR_OK;
    text_printf(&dot,
                "graph {\nstart=1; %s\nnode [fontname=Helvetica, width=0.4, height=0.4, "
                "margin=0.04]; edge [len=1.25];\n",
                seat->layout.count ? "notranslate=true;" : "overlap=false; sep=\"+7\"; pack=24;");
    for (uint32_t x = 0; x < vertices_count(names); x++) {
        text_printf(&dot, "n%u [label=", x);
        text_add_dot_string(&dot, short_label(LABEL(names, x), (char[SHORT_LABEL]){ 0 }));
        if (x < seat->layout.count)
            text_printf(&dot, ", pos=\"%s,%s!\"", ROUNDED(seat->layout.at[x].x / POINTS_PER_INCH),
                        ROUNDED(seat->layout.at[x].y / POINTS_PER_INCH));
        text_printf(&dot, "];\n");
    }
    EACH (edge, edges) text_printf(&dot, "n%u -- n%u;\n", edge->u, edge->v);
    text_printf(&dot, "}\n");
    TRY(run_graphviz(names->env, "plain", false, &dot, &plain));
    return read_places(seat, text_string(&plain), vertices_count(names));
}

const char *short_label(const char *label, char buffer[SHORT_LABEL])
{
    int length = SHORT_LABEL - 4;
    if (strlen(label) < SHORT_LABEL) return label;
    while ((label[length] & 0xc0) == 0x80) length--;
    snprintf(buffer, SHORT_LABEL, "%.*s...", length, label);
    return buffer;
}

struct pair_list {
    struct env *env;
    struct map seen;
    edge_list *pairs;
    size_t limit;
};

static weir_status collect_pairs(void *context, const struct edge *updates, size_t count)
{
    struct pair_list *list = context;
    for (const struct edge *update = updates;
         update < updates + count && list->pairs->count < list->limit; update++) {
        if (update->u == update->v ||
            map_get(&list->seen, pair_key(update->u, update->v)) != MAP_ABSENT)
            continue;
        TRY(map_put(list->env, &list->seen, pair_key(update->u, update->v), 0));
        TRY(VEC_PUSH(list->env, list->pairs, *update));
    }
    return WEIR_OK;
}

weir_status stream_pairs(struct session *session, size_t limit, edge_list *pairs)
{
    struct pair_list list = { session->env, .pairs = pairs, .limit = limit };
    const weir_status status =
        tape_read(&session->tape, 0, session->tape.length, collect_pairs, &list);
    map_free(&list.seen);
    return status;
}
