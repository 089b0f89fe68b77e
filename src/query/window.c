#include "query/window.h"

#include <float.h>

#include "query/question.h"
#include "session/select.h"

/* The short decimal that `value` stands for, if it is within the rounding of numbers of this size.
 */
static double nearest_decimal(double value, double size)
{
    if (is_whole(value) || !isfinite(value)) return value;

    const int lost_digits = (int)fmax(floor(log10(size)) - floor(log10(fabs(value))), 0);
    const char *text = format_rounded(value, MAX(DBL_DIG - lost_digits, 1), NUMBER_BUFFER);
    double decimal;

    const bool is_near =
        parse_number(text, strlen(text), &decimal) && fabs(decimal - value) <= size * DBL_EPSILON;
    return is_near ? decimal : value;
}

double time_before(double time, double length)
{
    return nearest_decimal(time - length, fmax(fabs(time), length));
}

double time_multiple(double multiple, double length)
{
    return nearest_decimal(multiple * length, fabs(multiple * length));
}

weir_status window_read(struct asking *asking)
{
    const char *last = question_option(&asking->question, "last");
    double length;

    asking->after = -INFINITY;
    if (!last) return WEIR_OK;

    TRY(session_duration(asking->session, last, &length));
    asking->after = time_before(session_now(asking->session), length);
    return WEIR_OK;
}

struct copying {
    const struct session *from;
    const struct stretch *stretch;
    uint32_t *rename; /* by vertex: its number in the window plus one, or 0 */
};

/* Vertices are numbered as they come, as in `select`. */
static weir_status rename_end(const struct copying *copying, struct sink *sink, uint32_t *end)
{
    uint32_t *known = &copying->rename[*end];

    if (!*known) {
        const char *label = LABEL(&copying->from->vertices, *end);
        TRY(vertices_add(sink->vertices, label, strlen(label), known));
        ++*known;
    }
    *end = *known - 1;
    return WEIR_OK;
}

static weir_status send_stretch(void *context, struct sink *sink)
{
    enum { BATCH = 1024 };
    const struct copying *copying = context;
    const struct stretch *stretch = copying->stretch;
    struct edge edges[BATCH];
    double times[BATCH];

    for (size_t next = 0; next < stretch->count;) {
        size_t count = 0;
        for (; next < stretch->count && count < BATCH; next++) {
            struct edge edge = stretch->updates[next];
            if (edge.u == edge.v) continue;

            TRY(rename_end(copying, sink, &edge.u));
            TRY(rename_end(copying, sink, &edge.v));
            times[count] = stretch->times[next];
            edges[count++] = edge;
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
        SCOPED(uint32_t *, rename);
        struct appended appended;

        TRY(ALLOC(asking->env, rename, session->cursor.vertices));
        TRY(session_create(asking->env, session->name, settings, window));
        return session_append(*window, send_stretch, &(struct copying){ session, known, rename },
                              false, &appended);
    }

    if (tape_has_gap(&session->tape, 0, session->cursor.position))
        return fail(
            asking->env,
            "last= needs the stream, and with tape=off it was not kept; `run recent` before "
            "feeding answers components, component and connected, if nothing is deleted");

    struct selection selection = SELECT_ALL;
    selection.times.low = nextafter(asking->after, INFINITY);
    selection.drops_lone = true;
    selection.only_asked = true;
    return session_select(session, session->name, &selection, window);
}
