#include "query/window.h"

#include "query/question.h"
#include "session/select.h"

weir_status window_read(struct asking *asking)
{
    const char *last = question_option(&asking->question, "last");
    double length;

    asking->after = -INFINITY;
    if (!last) return WEIR_OK;

    TRY(duration_parse(asking->env, last, session_time_kind(asking->session), &length));
    asking->after = session_now(asking->session) - length;
    return WEIR_OK;
}

struct copying {
    const struct session *from;
    const struct stretch *stretch;
};

/* The touched vertices keep their order, as in `select`. *rename gets each one's new number. */
static weir_status declare_touched(const struct copying *copying, struct sink *sink,
                                   uint32_t *rename)
{
    const struct stretch *stretch = copying->stretch;

    for (const struct edge *edge = stretch->updates; edge < stretch->updates + stretch->count;
         edge++)
        if (edge->u != edge->v) rename[edge->u] = rename[edge->v] = 1;

    for (uint32_t x = 0; x < copying->from->cursor.vertices; x++) {
        if (!rename[x]) continue;
        const char *label = LABEL(&copying->from->vertices, x);
        TRY(vertices_add(sink->vertices, label, strlen(label), &rename[x]));
    }
    return sink_declare(sink);
}

static weir_status send_stretch(void *context, struct sink *sink)
{
    enum { BATCH = 1024 };
    const struct copying *copying = context;
    const struct stretch *stretch = copying->stretch;
    SCOPED(uint32_t *, rename);
    struct edge edges[BATCH];
    double times[BATCH];

    TRY(ALLOC(copying->from->env, rename, copying->from->cursor.vertices));
    TRY(declare_touched(copying, sink, rename));

    for (size_t next = 0; next < stretch->count;) {
        size_t count = 0;
        for (; next < stretch->count && count < BATCH; next++) {
            const struct edge edge = stretch->updates[next];
            if (edge.u == edge.v) continue;

            times[count] = stretch->times[next];
            edges[count++] = (struct edge){ rename[edge.u], rename[edge.v], edge.weight };
        }

        sink->time_kind = session_time_kind(copying->from);
        sink->times = sink->time_kind ? times : NULL;
        if (count) TRY(sink->take(sink, edges, count));
    }
    return WEIR_OK;
}

weir_status window_open(const struct asking *asking, const struct stretch *known,
                        struct session **window)
{
    struct session *session = asking->session;

    if (known) {
        const struct session_settings settings = { .seed = session->settings.seed };
        struct appended appended;

        TRY(session_create(asking->env, session->name, settings, window));
        return session_append(*window, send_stretch, &(struct copying){ session, known }, false,
                              &appended);
    }

    if (tape_has_gap(&session->tape, 0, session->cursor.position))
        return fail(
            asking->env,
            "last= needs the stream, and with tape=off it was not kept; `run recent` before "
            "feeding answers components, component and connected, if nothing is deleted");

    struct selection selection = SELECT_ALL;
    selection.times.low = nextafter(asking->after, INFINITY);
    selection.drops_lone = true;
    return session_select(session, session->name, &selection, window);
}
