/* `when U V`: the update that first connected them.
 *
 *     for each insertion:  unite its ends, and stop once U and V are together
 *
 * Union-find cannot forget, so after a deletion "together" is only a suspicion. The sets are then
 * rebuilt from the edges that are present, which settles it. That is why a stream with deletions
 * is held in memory, and one without is not. */
#include "query/solving.h"
#include "query/window.h"

struct watch {
    const struct asking *asking;
    struct union_find sets;
    struct edge_bag present; /* only if the stream deletes */
    bool suspect;            /* an edge has gone since the sets were built */
    uint64_t position;
    double time;
    struct edge last;
    bool connected;
};

static void watch_free(struct watch *watch)
{
    sets_free(&watch->sets);
    bag_free(&watch->present);
}

static bool are_together(struct watch *watch)
{
    return sets_find(&watch->sets, asked_vertex(watch->asking, 0)) ==
           sets_find(&watch->sets, asked_vertex(watch->asking, 1));
}

static weir_status rebuild(struct watch *watch)
{
    const struct asking *asking = watch->asking;
    TRY(sets_reset(asking->env, &watch->sets, asking->session->cursor.vertices));

    for (size_t i = 0; i < watch->present.size; i++) {
        const struct bag_entry *entry = &watch->present.slots[i];
        if (entry->copies > 0)
            sets_unite(&watch->sets, (uint32_t)(entry->pair >> 32), (uint32_t)entry->pair);
    }

    watch->suspect = false;
    return check_interrupt(asking->env);
}

static weir_status take(struct watch *watch, struct edge update)
{
    const struct asking *asking = watch->asking;

    /* Under last=, a deletion may be of an edge from before the window. */
    if (is_windowed(asking) && is_deletion(update) && bag_copies(&watch->present, update) <= 0)
        return WEIR_OK;

    if (asking->session->cursor.deletions) {
        /* In merged shards, an insertion may only pay off a deletion that came before it. */
        const bool is_owed = bag_copies(&watch->present, update) < 0;
        TRY(bag_update(asking->env, &watch->present, update));
        if (is_owed) return WEIR_OK;
    }

    watch->suspect |= is_deletion(update);
    if (is_deletion(update) || !sets_unite(&watch->sets, update.u, update.v)) return WEIR_OK;

    if (watch->suspect && are_together(watch)) TRY(rebuild(watch));
    watch->connected = are_together(watch);
    return WEIR_OK;
}

static weir_status take_all(void *context, const struct edge *updates, const double *times,
                            size_t count)
{
    struct watch *watch = context;

    for (size_t i = 0; i < count; i++) {
        watch->position++;
        if (times[i] <= watch->asking->after || updates[i].u == updates[i].v) continue;

        TRY(take(watch, updates[i]));
        if (!watch->connected) continue;

        watch->time = times[i];
        watch->last = updates[i];
        return CANNOT_TELL; /* there is no need to read on */
    }
    return WEIR_OK;
}

static weir_status solve(struct asking *asking)
{
    struct session *session = asking->session;
    struct answer *answer = asking->answer;
    OWNED(watch_free) struct watch watch = { asking };

    TRY(sets_grow(asking->env, &watch.sets, session->cursor.vertices));
    session->passes += session->cursor.position > 0;
    const weir_status status =
        tape_read_timed(&session->tape, 0, session->cursor.position, take_all, &watch);
    if (!watch.connected) TRY(status);

    answer_exactly(answer, watch.connected);
    answer_flag(answer, "connected", watch.connected);
    if (!watch.connected) return WEIR_OK;

    answer_number(answer, "position", (double)watch.position);
    if (session_time_kind(session) == TIME_DATE)
        answer_date(answer, "time", watch.time);
    else
        answer_number(answer, "time", watch.time);

    answer_mark(answer, MARK_SUBGRAPH, "the edge that connected them", &asking->question.vertices,
                &(edge_list){ &watch.last, 1, 1 });
    TELL(asking->observer, "joined",
         "until update %s no path joined them; %s-%s then completed one", COUNT(watch.position),
         LABEL_OF(asking, watch.last.u), LABEL_OF(asking, watch.last.v));
    return WEIR_OK;
}

static weir_status check(const struct asking *asking)
{
    const struct session *session = asking->session;

    if (asked_vertex(asking, 0) == asked_vertex(asking, 1))
        return fail(asking->env, "when needs two different vertices");
    if (tape_has_gap(&session->tape, 0, session->cursor.position))
        return fail(asking->env, "when reads the stream again, and with tape=off it was not kept; "
                                 "`watch connected U V` tells as it happens");
    return check_times_in_order(session);
}

static void say(const struct answer *answer, struct text *out)
{
    const struct field *time = answer_field(answer, "time");
    const double position = answer_number_at(answer, "position");

    if (!time) {
        text_printf(out, "never connected so far");
        return;
    }

    text_printf(out, "first connected by update %s", COUNT(position));
    if (time->kind == VALUE_DATE)
        text_printf(out, ", at %s", TIME_BRIEF(time->number, TIME_DATE));
    else if (time->number != position)
        text_printf(out, ", at time %s", EXACT(time->number));
}

const struct query when_query = {
    .name = "when",
    .usage = "U V",
    .help = "Find when two vertices were first connected. A deletion may have parted them since. A "
            "stream with deletions is held in memory for this.",
    .example = "add a b time=10; add c d time=20; add b c time=35; when a d",
    .fewest = 2,
    .most = 2,
    .check = check,
    .fields = "connected position time |",
    .value = "connected",
    .keeps_time = true,
    .exact_only = true,
    .by_passes = solve,
    .trusts_deletions = true,
    .say = say,
};
