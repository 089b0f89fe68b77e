/* `when U V`: the update that first connected them.
 *
 *     for each insertion:  unite its ends, and stop once U and V are together
 *
 * Union-find cannot forget, so after a deletion "together" is only a suspicion. The sets are then
 * rebuilt from the edges that are present, which settles it. For that a stream with deletions is
 * held in memory. If it does not fit, each rebuilding nets the stream so far by passes. */
#include "graph/stock.h"
#include "passes/census.h"
#include "query/solving.h"
#include "query/window.h"

enum { AHEAD = 16 };

struct watch {
    const struct asking *asking;
    struct union_find sets;
    bool holds_graph;
    struct stock present;                /* if it does */
    struct edge_bag older;               /* see list_window_deletions */
    bool suspect;                        /* an edge has gone since the sets were built */
    uint64_t position, loops, deletions; /* so far */
    double time;
    struct edge last;
    bool connected;
};

static void watch_free(struct watch *watch)
{
    sets_free(&watch->sets);
    stock_free(&watch->present);
    bag_free(&watch->older);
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
    stock_unite_ends(&watch->present, &watch->sets);

    watch->suspect = false;
    return check_interrupt(asking->env);
}

/* A deletion cancels the oldest equal edge, which under last= may be from before the window. So
 * each edge that the window deletes gets an entry in `older`, whose scratch counts such copies. */
static weir_status list_window_deletions(void *context, const struct edge *updates,
                                         const double *times, size_t count)
{
    struct watch *watch = context;

    for (size_t i = 0; i < count; i++)
        if (is_deletion(updates[i]) && times[i] > watch->asking->after)
            TRY(bag_update(watch->asking->env, &watch->older, updates[i]));
    return WEIR_OK;
}

static void count_older_copy(struct watch *watch, struct edge update)
{
    struct bag_entry *entry = bag_find(&watch->older, update);
    if (entry) entry->scratch += is_deletion(update) ? UINT64_MAX : 1;
}

static bool has_older_copy(const struct watch *watch, struct edge update)
{
    const struct bag_entry *entry = bag_find(&watch->older, update);
    return entry && (int64_t)entry->scratch > 0;
}

static weir_status take(struct watch *watch, struct edge update)
{
    if (is_deletion(update) && has_older_copy(watch, update)) {
        count_older_copy(watch, update);
        return WEIR_OK;
    }

    if (watch->holds_graph) {
        /* In merged shards, an insertion may only pay off a deletion that came before it. */
        const bool is_owed = stock_owes(&watch->present, update);
        TRY(stock_update(&watch->present, update));
        if (is_owed) return WEIR_OK;
    }

    watch->suspect |= is_deletion(update);
    if (is_deletion(update) || !sets_unite(&watch->sets, update.u, update.v)) return WEIR_OK;

    if (watch->holds_graph && watch->suspect && are_together(watch)) TRY(rebuild(watch));
    watch->connected = are_together(watch);
    return WEIR_OK;
}

static weir_status take_all(void *context, const struct edge *updates, const double *times,
                            size_t count)
{
    struct watch *watch = context;

    for (size_t i = 0; i < count; i++) {
        if (i + AHEAD < count) stock_prefetch(&watch->present, updates[i + AHEAD]);
        watch->position++;
        const bool is_loop = updates[i].u == updates[i].v;
        watch->loops += is_loop;
        watch->deletions += !is_loop && is_deletion(updates[i]);
        if (is_loop) continue;

        if (times[i] <= watch->asking->after) {
            count_older_copy(watch, updates[i]);
            continue;
        }

        TRY(take(watch, updates[i]));
        if (!watch->connected) continue;

        watch->time = times[i];
        watch->last = updates[i];
        return CANNOT_TELL; /* there is no need to read on */
    }
    return WEIR_OK;
}

/* Reads on until the sets have the two together, or to the end. */
static weir_status read_on(struct watch *watch)
{
    struct session *session = watch->asking->session;
    const weir_status status =
        tape_read_timed(&session->tape, watch->position, session->cursor.position, take_all, watch);
    return watch->connected ? WEIR_OK : status;
}

static weir_status read_so_far(void *owner, uint64_t from, const char *task, edge_visitor visit,
                               void *context)
{
    const struct watch *watch = owner;
    struct session *session = watch->asking->session;
    (void)task;

    session->passes++;
    return tape_read(&session->tape, from, watch->position, visit, context);
}

static weir_status rebuild_by_passes(struct watch *watch)
{
    const struct asking *asking = watch->asking;
    const struct cursor *cursor = &asking->session->cursor;
    const struct stream so_far = { asking->env,
                                   watch,
                                   read_so_far,
                                   .length = watch->position,
                                   .loops = watch->loops,
                                   .deletions = watch->deletions,
                                   .first_deletion = cursor->first_deletion,
                                   .vertices = cursor->vertices };
    OWNED(source_free) struct edge_source source = { 0 };
    OWNED(census_free) struct census census = { 0 };

    sets_free(&watch->sets);
    TRY(source_of_stream(&source, &so_far));
    TRY(census_take(&census, &source, COUNT_COMPONENTS, NULL, NULL));
    SWAP(watch->sets, census.components);
    return WEIR_OK;
}

/* Without the graph, any insertion after a deletion may only pay that off. So the sets stay
 * suspect. */
static weir_status follow(struct watch *watch)
{
    const struct asking *asking = watch->asking;
    TRY(sets_grow(asking->env, &watch->sets, asking->session->cursor.vertices));
    asking->session->passes += asking->session->cursor.position > 0;

    for (;;) {
        TRY(read_on(watch));
        if (!watch->connected || !watch->suspect || watch->holds_graph) return WEIR_OK;

        TRY(rebuild_by_passes(watch));
        watch->connected = are_together(watch);
        if (watch->connected) return WEIR_OK;
    }
}

static weir_status solve(struct asking *asking)
{
    struct session *session = asking->session;
    struct answer *answer = asking->answer;
    OWNED(watch_free) struct watch watch = { asking, .holds_graph = session->cursor.deletions > 0 };
    watch.present.env = asking->env;

    if (watch.holds_graph && is_windowed(asking)) {
        session->passes++;
        TRY(tape_read_timed(&session->tape, session->cursor.first_deletion,
                            session->cursor.position, list_window_deletions, &watch));
    }

    weir_status status = follow(&watch);
    if (status == WEIR_NO_MEMORY && watch.holds_graph && !is_windowed(asking)) {
        watch_free(&watch);
        watch = (struct watch){ asking };
        status = follow(&watch);
    }
    TRY(status);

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
            "stream with deletions is held in memory for this if it fits, and else takes passes.",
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
