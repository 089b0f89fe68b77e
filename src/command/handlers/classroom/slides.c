/* The `slides` command: it steps a copy of the session, and puts what happened into slides.html. */
#include "base/replace.h"
#include "command/handlers/classroom/classroom.h"
#include "command/handlers/classroom/layout.h"
#include "command/output.h"
#include "summary/exhibit/figures.h"

#define DATA_MARK "\"DATA\""

enum { UPDATES_PER_VERTEX = 10 };

struct filming {
    struct audience audience;
    struct session *session;
    json_t *updates, *decisions; /* the second by summary, for the current step */
};

static void hear_update(struct audience *audience, uint64_t position, struct edge update)
{
    const struct filming *filming = (const struct filming *)audience;
    (void)position;
    json_array_append_new(filming->updates,
                          json_pack("[iiob]", (int)update.u, (int)update.v,
                                    number_value(fabs(update.weight)), is_deletion(update)));
}

static void hear_decision(struct observer *observer, const char *action, const char *reason)
{
    const struct filming *filming = (const struct filming *)observer;
    put(filming->decisions, filming->audience.speaker->name,
        json_pack("{ssso}", "action", action, "reason", text_value(reason)));
}

/* Each key names a kept edge, its forest and which copy it is. */
static weir_status keys_of(struct live *live, json_t *keys)
{
    SCOPED_VEC(id_list, forest);
    const edge_list *edges;
    const weir_status status = view_edges(live->summary, NEED_ALL, &edges);
    if (status == WEIR_UNDECIDED) return WEIR_OK;
    TRY(status);
    if (summary_promise(live->summary).forests > 1)
        TRY(forest_numbers(live->summary->env, edges, live->summary->vertices, &forest));
    for (size_t i = 0; i < edges->count; i++) {
        char key[64];
        unsigned copy = 0;
        do
            snprintf(key, sizeof key, "%u %u %u %u", MIN(edges->at[i].u, edges->at[i].v),
                     MAX(edges->at[i].u, edges->at[i].v), forest.count ? forest.at[i] : 0, copy++);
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

/* A track has `held`, the keys at the last step, and `steps`, which list the keys that come and go.
 */
static weir_status film_summary(const struct filming *filming, struct live *live, json_t *track)
{
    OWNED(json_release) json_t *keys = json_object();
    json_t *step = json_object_get(filming->decisions, live->name);
    const struct promise promise = summary_promise(live->summary);
    TRY(allocated(keys));
    TRY(keys_of(live, keys));
    put(step, "in", keys_missing_from(keys, json_object_get(track, "held")));
    put(step, "out", keys_missing_from(json_object_get(track, "held"), keys));
    PUT_NUMBER(step, "bound", promise.edge_bound);
    PUT_TEXT(track, "bound", promise.bound);
    PUT_TEXT(track, "terms", promise.terms);
    PUT_FLAG(track, "linear", live->algorithm->linear);
    put(track, "held", json_incref(keys));
    return json_array_append(json_object_get(track, "steps"), step) ? WEIR_NO_MEMORY : WEIR_OK;
}

static weir_status film(struct session *session, json_t *data)
{
    OWNED(json_release) json_t *decisions = json_object();
    struct filming filming = { { { hear_decision, false }, hear_update, NULL },
                               session,
                               json_object_get(data, "updates"),
                               decisions };
    json_t *tracks = json_object_get(data, "summaries"),
           *present = json_object_get(data, "present");
    for (size_t i = session->lives.count; i-- > 0;)
        if (session->lives.at[i]->lost) session_stop(session, session->lives.at[i]);
    EACH (live, &session->lives)
        json_array_append_new(tracks,
                              json_pack("{sss[]s{}}", "name", (*live)->name, "steps", "held"));
    TRY(session_seek(session, 0));
    json_array_append_new(present, json_integer(session->cursor.vertices));
    while (is_paused(session)) {
        json_object_clear(decisions);
        TRY(session_step(session, 1, &filming.audience));
        json_array_append_new(present, json_integer(session->cursor.vertices));
        for (size_t i = 0; i < session->lives.count; i++)
            TRY(film_summary(&filming, session->lives.at[i], json_array_get(tracks, i)));
    }
    for (size_t i = 0; i < session->lives.count; i++)
        json_object_del(json_array_get(tracks, i), "held");
    return WEIR_OK;
}

static weir_status gather(const struct call *call, json_t *data)
{
    OWNED(session_free) struct session *copy = NULL;
    SCOPED_VEC(edge_list, pairs);
    struct session *session = call->session;
    TRY(stream_pairs(session, SIZE_MAX, &pairs));
    TRY(place_vertices(call->seat, &pairs));
    for (uint32_t x = 0; x < vertices_count(&session->vertices); x++)
        json_array_append_new(json_object_get(data, "vertices"),
                              json_pack("[sii]", LABEL(&session->vertices, x),
                                        (int)call->seat->layout.at[x].x,
                                        -(int)call->seat->layout.at[x].y));
    TRY(session_fork(session, session->name, &copy));
    /* The copy's warnings would be about a session that nobody can see. */
    void (*const on_warning)(void *, const char *) = call->env->on_warning;
    call->env->on_warning = NULL;
    const weir_status status = film(copy, data);
    call->env->on_warning = on_warning;
    return status;
}

weir_status run_slides(struct call *call)
{
    const struct session *session = call->session;
    const char *path = resolve_path(call->bench, call->argument[0], false, (char[PATH_MAX]){ 0 });
    const char *page = embedded_text("slides.html"), *mark = strstr(page, DATA_MARK);
    const double limit = call->options.value[0].number, updates = (double)session->tape.length,
                 vertices = vertices_count(&session->vertices);
    OWNED(json_release)
    json_t *data = json_pack("{sss[]s[]s[]s[]}", "name", session->name, "vertices", "updates",
                             "present", "summaries");
    OWNED(text_free) struct text text = { .env = call->env };
    if (!ends_with_any_case(path, ".html") && !ends_with_any_case(path, ".htm"))
        return fail(call->env, "slides are a web page; name the file %s.html", path);
    if (!session->tape.length)
        return fail(call->env, "the stream is empty; `feed` or `gen` something to show");
    if (vertices > limit || updates > UPDATES_PER_VERTEX * limit)
        return fail(call->env,
                    "%s vertices and %s updates are too many for slides, which show up to %s and "
                    "%s; use a smaller stream, or raise limit=",
                    COUNT(vertices), COUNT(updates), COUNT(limit),
                    COUNT(UPDATES_PER_VERTEX * limit));
    if (!session->lives.count)
        warn(call->env, "no summary is live, so the slides show the stream alone; `run` one to see "
                        "its decisions");
    TRY(allocated(data));
    TRY(check_replaceable(call->env, path, FILE_RESULT));
    TRY(gather(call, data));
    text_add(&text, page, (size_t)(mark - page));
    text_add_json(&text, data, true);
    text_printf(&text, "%s", mark + strlen(DATA_MARK));
    TRY(text.status);
    PUT_TEXT(call->result, "file", path);
    PUT_NUMBER(call->result, "updates", updates);
    return replace_file(call->env, path, text.chars.at, text.chars.count);
}
