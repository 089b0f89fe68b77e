/* Filming a stream: the graph after each update, and what each summary did and now holds. */
#include "command/handlers/classroom/film.h"

#include "command/handlers/classroom/layout.h"
#include "render/picture/colours.h"
#include "session/finish.h"

void film_free(struct film *film)
{
    EACH (track, &film->tracks) track_free(track);

    json_decref(film->data);
    VEC_FREE(&film->tracks);
    VEC_FREE(&film->graph);
    VEC_FREE(&film->arrivals);
    VEC_FREE(&film->colours);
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

/* A loop stands for no update. */
static weir_status shoot(struct film *film, json_t *shot, struct edge update)
{
    struct session *session = film->session;
    OWNED(sets_free) struct union_find sets = { 0 };

    assert(session->cursor.vertices || !film->graph.count);
    TRY(sets_grow(session->env, &sets, session->cursor.vertices));
    for (size_t i = 0; i < film->graph.count; i++)
        if (film->arrivals.at[i] >= film->window_from)
            sets_unite(&sets, film->graph.at[i].u, film->graph.at[i].v);

    TRY(colours_follow(session->env, &sets, &film->colours));
    put(shot, "colours", ids_value(&film->colours));
    TRY(append_value(json_object_get(film->data, "shots"), json_incref(shot)));

    struct focus focus = film->focus;
    focus.graph = &film->graph;
    focus.update = update.u != update.v ? &update : NULL;
    EACH (track, &film->tracks) TRY(track_shoot(track, session, &focus));
    return WEIR_OK;
}

weir_status film_still(struct film *film)
{
    OWNED(json_release) json_t *shot = json_object();
    struct edge update;

    for (uint64_t i = 0; i < film->session->cursor.position; i++) TRY(add_update(film, &update));
    put(film->data, "singled", ids_value(&film->focus.vertices));
    return shoot(film, shot, (struct edge){ 0 });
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

static void crew_begin(struct crew *crew, struct film *film)
{
    *crew = (struct crew){ { { hear_decision, false, &crew->screen }, hear_update },
                           { see_line, film->focus },
                           film };
}

weir_status film_stream(struct film *film,
                        weir_status (*between)(void *context, struct film *film, json_t *shot),
                        void *context)
{
    struct session *session = film->session;
    struct edge update = { 0 };
    struct crew crew;

    crew_begin(&crew, film);
    TRY(session_seek(session, 0));

    for (;;) {
        OWNED(json_release) json_t *shot = json_object();
        if (between) TRY(between(context, film, shot));

        TRY(shoot(film, shot, update));
        if (!is_paused(session)) return WEIR_OK;

        TRY(add_update(film, &update));
        EACH (track, &film->tracks) TRY(track_find_ways(track, session, update));
        TRY(session_step(session, 1, &crew.audience));
    }
}

static bool has_unfinished(const struct film *film)
{
    EACH (track, &film->tracks)
        if (live_is_unfinished(film->session, track->live)) return true;
    return false;
}

static weir_status film_end_of_pass(struct crew *crew, uint32_t pass)
{
    struct film *film = crew->film;
    OWNED(json_release) json_t *shot = json_pack("{si}", "pass", (int)pass);

    EACH (track, &film->tracks) {
        if (!live_is_unfinished(film->session, track->live)) continue;

        crew->audience.speaker = track->live;
        TRY(live_end_pass(film->session, track->live, &crew->audience.observer));
    }
    return shoot(film, shot, (struct edge){ 0 });
}

static weir_status film_pass(struct crew *crew, uint32_t pass, bool is_shown)
{
    struct film *film = crew->film;
    struct session *session = film->session;

    for (uint64_t position = 0; position < session->tape.length; position++) {
        OWNED(json_release)
        json_t *shot = json_pack("{sisi}", "pass", (int)pass, "at", (int)position + 1);
        struct edge update;
        TRY(tape_peek(&session->tape, position, &update));

        EACH (track, &film->tracks) {
            if (!live_is_unfinished(session, track->live)) continue;

            crew->audience.speaker = track->live;
            TRY(live_take_later(track->live, is_shown ? &crew->audience.observer : NULL, update));
        }
        if (is_shown) TRY(shoot(film, shot, update));
    }
    return WEIR_OK;
}

weir_status film_later_passes(struct film *film)
{
    enum { MOST_PASSES = 100, MOST_LATER_SHOTS = 500 };
    struct crew crew;
    crew_begin(&crew, film);

    for (uint32_t pass = 1; has_unfinished(film) && pass <= MOST_PASSES; pass++) {
        const bool is_shown =
            pass == 2 || (pass - 1) * film->session->tape.length <= MOST_LATER_SHOTS;

        if (pass > 1) TRY(film_pass(&crew, pass, is_shown));
        TRY(film_end_of_pass(&crew, pass));
    }
    return WEIR_OK;
}
