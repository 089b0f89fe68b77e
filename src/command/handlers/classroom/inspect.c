/* The `inspect` command: a summary's state, as its algorithm shows it. */
#include "command/handlers/classroom/classroom.h"
#include "command/handlers/classroom/film.h"
#include "render/picture/figures.h"
#include "summary/exhibit/figures.h"

struct surroundings {
    struct env *env;
    const bool *wanted;
    edge_list *updates;
};

static weir_status collect_around(void *context, const struct edge *updates, size_t count)
{
    const struct surroundings *around = context;

    for (size_t i = 0; i < count; i++)
        if (around->wanted[updates[i].u] || around->wanted[updates[i].v])
            TRY(VEC_PUSH(around->env, around->updates, updates[i]));
    return WEIR_OK;
}

/* The updates at the vertices whose vectors will be shown. The graph may be too large to store. */
static weir_status read_around(struct session *session, const id_list *vertices, edge_list *updates)
{
    SCOPED(bool *, wanted);
    TRY(flags_of(session->env, vertices, session->cursor.vertices, &wanted));

    for (uint32_t x = 0; !vertices->count && x < MIN(session->cursor.vertices, FIRST_VERTICES); x++)
        wanted[x] = true;

    struct surroundings around = { session->env, wanted, updates };
    return tape_read(&session->tape, 0, session->cursor.position, collect_around, &around);
}

static weir_status read_vertices(const struct call *call, id_list *vertices)
{
    for (size_t i = 1; i < call->count; i++) {
        uint32_t vertex;
        TRY(session_vertex(call->session, call->argument[i], &vertex));

        if (is_in_focus(&(struct focus){ *vertices }, vertex))
            return fail(call->env, "%.100s is named twice; name each vertex once",
                        call->argument[i]);
        TRY(VEC_PUSH(call->env, vertices, vertex));
    }
    return WEIR_OK;
}

static weir_status put_picture(const struct call *call, struct live *live, struct focus focus)
{
    enum { MOST_VERTICES = 200 };
    struct session *session = call->session;
    OWNED(film_free) struct film film = { session, focus };
    OWNED(text_free) struct text html = { .env = call->env };

    if (vertices_count(&session->vertices) > MOST_VERTICES ||
        session->tape.length > (uint64_t)MOST_VERTICES * UPDATES_PER_VERTEX)
        return fail(call->env,
                    "html=on shows up to %d vertices and %s updates; leave it out, or `select` a "
                    "smaller graph",
                    MOST_VERTICES, COUNT(MOST_VERTICES * UPDATES_PER_VERTEX));

    TRY(film_begin(&film, call->seat));
    TRY(film_add_track(&film, live));
    TRY(film_still(&film));
    TRY(film_html(&film, false, &html));

    PUT_TEXT(call->result, "html", text_string(&html));
    return WEIR_OK;
}

weir_status run_inspect(struct call *call)
{
    struct session *session = call->session;
    OWNED(exhibit_free) struct exhibit exhibit = { .texts.env = call->env };
    SCOPED_VEC(id_list, vertices);
    SCOPED_VEC(edge_list, around);
    struct live *live;

    TRY(session_sync(session));
    TRY(session_require_fresh(session, call->argument[0], &live));
    TRY(read_vertices(call, &vertices));

    const bool has_vectors =
        live->algorithm->linear && !tape_has_gap(&session->tape, 0, session->cursor.position);
    if (has_vectors) TRY(read_around(session, &vertices, &around));

    const struct focus focus = { vertices, .graph = has_vectors ? &around : NULL,
                                 .columns = (uint32_t)call->options.value[COLUMNS].number,
                                 .most = (size_t)call->options.value[LIMIT].number };
    TRY(summary_inspect(live->summary, &focus, &exhibit));

    json_t *figures = figures_value(&exhibit);
    TRY(allocated(figures));
    PUT_TEXT(call->result, "summary", live->name);
    put(call->result, "figures", figures);
    return option_on(&call->options, HTML) ? put_picture(call, live, focus) : WEIR_OK;
}
