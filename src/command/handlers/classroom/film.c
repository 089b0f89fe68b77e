/* Filming a stream: the graph after each update, and what each summary did and now holds. */
#include "command/handlers/classroom/film.h"

#include "command/handlers/classroom/layout.h"
#include "render/picture/colours.h"
#include "render/picture/figures.h"
#include "summary/exhibit/figures.h"

void film_free(struct film *film)
{
    EACH (track, &film->tracks) {
        json_decref(track->held);
        json_decref(track->step);
        VEC_FREE(&track->colours);
    }

    json_decref(film->data);
    VEC_FREE(&film->tracks);
    VEC_FREE(&film->graph);
    VEC_FREE(&film->arrivals);
    VEC_FREE(&film->colours);
}

json_t *ids_value(const id_list *ids)
{
    json_t *list = json_array();

    EACH (id, ids) json_array_append_new(list, json_integer(*id));
    return list;
}

json_t *pairs_value(const struct edge *edges, size_t count)
{
    json_t *list = json_array();

    for (size_t i = 0; i < count; i++)
        json_array_append_new(list, json_pack("[ii]", (int)edges[i].u, (int)edges[i].v));
    return list;
}

json_t *pseudocode_value(const struct code_line *pseudocode)
{
    json_t *lines = json_array();

    for (const struct code_line *line = pseudocode; line && line->text; line++)
        json_array_append_new(
            lines, json_pack("[os]", text_value(line->text), line->actions ? line->actions : ""));
    return lines;
}

weir_status film_begin(struct film *film, struct seat *seat)
{
    struct session *session = seat->session;
    SCOPED_VEC(edge_list, pairs);

    TRY(stream_pairs(session, SIZE_MAX, &pairs));
    TRY(place_vertices(seat, &pairs));

    film->data = json_pack("{sss[]s[]s[]s[]}", "name", session->name, "vertices", "updates",
                           "shots", "summaries");
    TRY(allocated(film->data));

    for (uint32_t x = 0; x < vertices_count(&session->vertices); x++) {
        const struct point place = seat->layout.at[x];
        TRY(append_value(json_object_get(film->data, "vertices"),
                         json_pack("[oii]", text_value(LABEL(&session->vertices, x)), (int)place.x,
                                   -(int)place.y)));
    }
    return WEIR_OK;
}

weir_status film_add_track(struct film *film, struct live *live)
{
    json_t *value =
        json_pack("{sssbs[]}", "name", live->name, "linear", live->algorithm->linear, "steps");

    TRY(append_value(json_object_get(film->data, "summaries"), value));
    TRY(VEC_PUSH(film->session->env, &film->tracks, (struct track){ live, value }));

    struct track *track = &film->tracks.at[film->tracks.count - 1];
    track->step = json_object();
    return allocated(track->step);
}

/* A deletion takes the oldest copy, as it does in `exact`. */
static void remove_from_graph(struct film *film, struct edge deletion)
{
    edge_list *graph = &film->graph;

    for (size_t i = 0; i < graph->count; i++) {
        const struct edge edge = graph->at[i];
        if (pair_key(edge.u, edge.v) != pair_key(deletion.u, deletion.v)) continue;
        if (edge.weight != -deletion.weight) continue;

        graph->count--;
        film->arrivals.count--;
        memmove(graph->at + i, graph->at + i + 1, (graph->count - i) * sizeof *graph->at);
        memmove(film->arrivals.at + i, film->arrivals.at + i + 1,
                (graph->count - i) * sizeof *film->arrivals.at);
        return;
    }
}

/* Reads the next update that the film lacks. */
static weir_status add_update(struct film *film, struct edge *update)
{
    struct session *session = film->session;
    const enum time_kind kind = session_time_kind(session);
    json_t *updates = json_object_get(film->data, "updates");
    const uint32_t position = (uint32_t)json_array_size(updates);
    TRY(tape_peek(&session->tape, position, update));

    const char *time = kind ? TIME_BRIEF(tape_peeked_time(&session->tape, position), kind) : "";
    TRY(append_value(updates,
                     json_pack("[iiobs]", (int)update->u, (int)update->v,
                               number_value(fabs(update->weight)), is_deletion(*update), time)));

    if (is_deletion(*update)) {
        remove_from_graph(film, *update);
        return WEIR_OK;
    }
    TRY(VEC_PUSH(session->env, &film->graph, *update));
    return VEC_PUSH(session->env, &film->arrivals, position);
}

/* A sketch that cannot recover its edges at this point is shown with none. */
static weir_status edges_by_forest(struct summary *summary, const edge_list **edges,
                                   id_list *forest)
{
    static const edge_list NONE;
    const weir_status status = view_edges(summary, NEED_ALL, edges);

    if (status == WEIR_UNDECIDED) *edges = &NONE;
    if (status != WEIR_UNDECIDED) TRY(status);

    if (summary_promise(summary).forests <= 1)
        return VEC_EXTEND(summary->env, forest, (*edges)->count);
    return forest_numbers(summary->env, *edges, summary->vertices, forest);
}

/* Each key names a kept edge, its forest, its weight and which copy it is. */
static weir_status keys_of(struct summary *summary, json_t *keys)
{
    SCOPED_VEC(id_list, forest);
    const edge_list *edges;
    TRY(edges_by_forest(summary, &edges, &forest));

    for (size_t i = 0; i < edges->count; i++) {
        const struct edge edge = edges->at[i];
        char key[96];
        unsigned copy = 0;

        do
            snprintf(key, sizeof key, "%u %u %u %s %u", MIN(edge.u, edge.v), MAX(edge.u, edge.v),
                     forest.at[i], EXACT(edge.weight), copy++);
        while (json_object_get(keys, key));
        put(keys, key, json_true());
    }
    return WEIR_OK;
}

static json_t *keys_missing_from(json_t *keys, const json_t *others)
{
    json_t *list = json_array(), *value;
    const char *key;

    json_object_foreach (keys, key, value)
        if (!json_object_get(others, key)) json_array_append_new(list, json_string(key));
    return list;
}

/* The reason for most decisions is a way between the update's ends by the edges kept before it: the
 * spanner's detour, or the cycle that a forest avoids. There is one in each forest that has one. */
static weir_status find_ways(const struct film *film, struct track *track, struct edge update)
{
    enum { MOST_WAYS = 6 };
    struct session *session = film->session;
    struct summary *summary = track->live->summary;
    const struct promise promise = summary_promise(summary);
    SCOPED_VEC(id_list, forest);
    SCOPED_VEC(edge_list, part);
    const edge_list *edges;

    if (!promise.components || promise.whole || track->live->algorithm->linear) return WEIR_OK;
    if (is_deletion(update) || update.u == update.v || is_stale(session, track->live))
        return WEIR_OK;
    if (MAX(update.u, update.v) >= summary->vertices) return WEIR_OK;

    TRY(edges_by_forest(summary, &edges, &forest));
    put(track->step, "ways", json_array());

    for (uint32_t number = 0; number < MOST_WAYS; number++) {
        OWNED(graph_free) struct graph graph = { 0 };
        SCOPED_VEC(id_list, way);
        double length;

        part.count = 0;
        for (size_t i = 0; i < edges->count; i++)
            if (forest.at[i] == number) TRY(VEC_PUSH(session->env, &part, edges->at[i]));

        TRY(graph_build(session->env, &graph, summary->vertices, &part));
        TRY(search_path(&session->search, &graph, update.u, update.v, &length, &way));
        if (!way.count) break;
        TRY(append_value(json_object_get(track->step, "ways"), ids_value(&way)));
    }
    return WEIR_OK;
}

static weir_status shoot_state(const struct film *film, struct track *track)
{
    struct env *env = film->session->env;
    OWNED(exhibit_free) struct exhibit exhibit = { .texts.env = env };
    struct focus focus = film->focus;

    focus.graph = &film->graph;
    const weir_status status = summary_inspect(track->live->summary, &focus, &exhibit);
    if (status == WEIR_UNDECIDED) return WEIR_OK;
    TRY(status);

    put(track->step, "figures", figures_value(&exhibit));
    if (!exhibit.groups_are) return WEIR_OK;

    TRY(colours_follow(env, &exhibit.groups, &track->colours));
    PUT_TEXT(track->step, "groups", exhibit.groups_are);
    put(track->step, "colours", ids_value(&track->colours));
    return WEIR_OK;
}

static weir_status shoot_track(const struct film *film, struct track *track)
{
    OWNED(json_release) json_t *keys = json_object();
    json_t *step = track->step;

    /* The summary's descriptor is the variant that its options call for, and the live's is not. */
    if (!track->held)
        put(track->value, "pseudocode",
            pseudocode_value(track->live->summary->algorithm->pseudocode));

    TRY(allocated(keys));
    TRY(keys_of(track->live->summary, keys));
    put(step, "in", keys_missing_from(keys, track->held));
    put(step, "out", keys_missing_from(track->held, keys));
    SWAP(track->held, keys);

    const struct promise promise = summary_promise(track->live->summary);
    PUT_NUMBER(step, "bound", promise.edge_bound);
    if (track->live->algorithm->linear) PUT_TEXT(step, "origin", promise.origin);
    PUT_TEXT(track->value, "bound", promise.bound);
    PUT_TEXT(track->value, "terms", promise.terms);
    PUT_FLAG(track->value, "reweighs", promise.cuts && !promise.whole);
    PUT_FLAG(track->value, "detours", promise.stretch > 0);
    if (!is_stale(film->session, track->live)) TRY(shoot_state(film, track));

    track->step = json_object();
    TRY(append_value(json_object_get(track->value, "steps"), step));
    return allocated(track->step);
}

static weir_status shoot(struct film *film, json_t *shot)
{
    struct session *session = film->session;
    OWNED(sets_free) struct union_find sets = { 0 };

    TRY(sets_grow(session->env, &sets, session->cursor.vertices));
    for (size_t i = 0; i < film->graph.count; i++)
        if (film->arrivals.at[i] >= film->window_from)
            sets_unite(&sets, film->graph.at[i].u, film->graph.at[i].v);

    TRY(colours_follow(session->env, &sets, &film->colours));
    put(shot, "colours", ids_value(&film->colours));
    TRY(append_value(json_object_get(film->data, "shots"), json_incref(shot)));

    EACH (track, &film->tracks) TRY(shoot_track(film, track));
    return WEIR_OK;
}

weir_status film_still(struct film *film)
{
    OWNED(json_release) json_t *shot = json_object();
    struct edge update;

    for (uint64_t i = 0; i < film->session->cursor.position; i++) TRY(add_update(film, &update));
    put(film->data, "singled", ids_value(&film->focus.vertices));
    return shoot(film, shot);
}

struct crew {
    struct audience audience;
    struct screen screen;
    struct film *film;
    uint32_t line; /* of the decision that is about to be told */
};

static void hear_update(struct audience *audience, uint64_t position, struct edge update)
{
    (void)audience, (void)position, (void)update; /* add_update has read it already */
}

static void see_line(struct screen *screen, const struct cue *cue)
{
    struct crew *crew = (struct crew *)((char *)screen - offsetof(struct crew, screen));
    crew->line = cue->line;
}

static void hear_decision(struct observer *observer, const char *action, const char *reason)
{
    struct crew *crew = (struct crew *)observer;

    EACH (track, &crew->film->tracks) {
        if (track->live != crew->audience.speaker) continue;

        PUT_TEXT(track->step, "action", action);
        PUT_TEXT(track->step, "reason", reason);
        if (crew->line) PUT_NUMBER(track->step, "line", crew->line);
    }
    crew->line = 0;
}

weir_status film_stream(struct film *film,
                        weir_status (*between)(void *context, struct film *film, json_t *shot),
                        void *context)
{
    struct session *session = film->session;
    struct crew crew = { { { hear_decision, false, &crew.screen }, hear_update },
                         { see_line, film->focus },
                         film };
    struct edge update = { 0 }; /* a loop stands for none */
    TRY(session_seek(session, 0));

    for (;;) {
        OWNED(json_release) json_t *shot = json_object();
        if (between) TRY(between(context, film, shot));

        film->focus.update = update.u != update.v ? &update : NULL;
        const weir_status status = shoot(film, shot);
        film->focus.update = NULL;
        if (status != WEIR_OK || !is_paused(session)) return status;

        TRY(add_update(film, &update));
        EACH (track, &film->tracks) TRY(find_ways(film, track, update));
        TRY(session_step(session, 1, &crew.audience));
    }
}
