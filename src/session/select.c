/* Every step is a reading of the edges that are chosen so far, and narrows the choice:
 *
 *     the net edges in the ranges -> those among the `inside` vertices -> those that repeat no pair
 *
 * The last reading sends what is left to the new session. */
#include "session/select.h"

#include "graph/union_find.h"
#include "session/edges.h"
#include "session/ledger.h"
#include "stream/renaming.h"
#include "stream/repeats.h"

struct choice {
    struct session *session;
    const struct selection *selection;
    const edge_list *stored; /* all the edges, if they come from a summary and not the tape */
    struct netting netting;
    uint64_t from, to; /* the stretch of the tape that matters */
    bool *inside;      /* NULL while every vertex is */
    struct repeats repeats;
    bool skips_repeats;

    struct session *part;
    struct renaming renaming;
};

/* One reading of the chosen edges. */
struct sifting {
    struct choice *choice;
    timed_visitor visit;
    void *context;
    edge_list edges;
    VEC(double) times;
};

static void sifting_free(struct sifting *sifting)
{
    mem_free(sifting->edges.at);
    mem_free(sifting->times.at);
}

static void choice_free(struct choice *choice)
{
    netting_free(&choice->netting);
    repeats_free(&choice->repeats);
    renaming_free(&choice->renaming);
    mem_free(choice->inside);
}

static bool limits_times(const struct selection *selection)
{
    return isfinite(selection->times.low) || isfinite(selection->times.high);
}

static weir_status sift(void *context, const struct edge *updates, const double *times,
                        size_t count)
{
    struct sifting *sifting = context;
    struct choice *choice = sifting->choice;
    const struct selection *selection = choice->selection;
    const bool *inside = choice->inside, *survives = NULL;

    TRY(VEC_RESERVE(choice->session->env, &sifting->edges, count));
    if (times) TRY(VEC_RESERVE(choice->session->env, &sifting->times, count));
    if (choice->netting.stream.deletions)
        TRY(netting_sift(&choice->netting, updates, count, &survives));

    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const struct edge edge = updates[i];
        if (survives ? !survives[i] : edge.u == edge.v) continue;
        if (!range_holds(selection->weights, edge.weight)) continue;
        if (times && !range_holds(selection->times, times[i])) continue;
        if (inside && !(inside[edge.u] && inside[edge.v])) continue;

        bool repeats = false;
        if (choice->skips_repeats) TRY(repeats_next(&choice->repeats, &repeats));
        if (repeats) continue;

        sifting->edges.at[kept] = edge;
        if (times) sifting->times.at[kept] = times[i];
        kept++;
    }
    return sifting->visit(sifting->context, sifting->edges.at, times ? sifting->times.at : NULL,
                          kept);
}

static weir_status read_stored(struct sifting *sifting)
{
    const struct choice *choice = sifting->choice;
    struct env *env = choice->session->env;
    const edge_list *edges = choice->stored;

    for (size_t done = 0; done < edges->count; done += batch_size(env)) {
        TRY(check_interrupt(env));
        TRY(sift(sifting, edges->at + done, NULL, MIN(batch_size(env), edges->count - done)));
    }
    return WEIR_OK;
}

/* The visitor is sure to get times only if it is `timed`. */
static weir_status read_chosen(struct choice *choice, bool timed, timed_visitor visit,
                               void *context)
{
    struct session *session = choice->session;
    OWNED(sifting_free) struct sifting sifting = { choice, visit, context };
    if (choice->stored) return read_stored(&sifting);

    session->passes += choice->from < choice->to;
    TRY(tape_read_as(&session->tape, choice->from, choice->to,
                     timed || limits_times(choice->selection), sift, &sifting));
    return choice->netting.stream.deletions ? netting_finish(&choice->netting) : WEIR_OK;
}

static weir_status find_source(struct choice *choice)
{
    struct session *session = choice->session;
    const struct range times = choice->selection->times;
    choice->to = session->cursor.position;

    TRY(session_sync(session));
    const struct live *exact = session_exact(session);
    if (exact && tape_has_gap(&session->tape, 0, choice->to) && !limits_times(choice->selection)) {
        TRY(summary_settle(exact->summary));
        return view_edges(exact->summary, NEED_ALL, &choice->stored);
    }

    if (session->cursor.deletions) {
        const struct stream stream = session_stream(session);
        return netting_prepare(&choice->netting, &stream);
    }

    /* With nothing to net out, what came before the range need not be read. */
    if (session->tape.clock.unordered || !isfinite(times.low)) return WEIR_OK;
    return tape_position_at(&session->tape, nextafter(times.low, -INFINITY), &choice->from);
}

static weir_status unite_ends(void *sets, const struct edge *edges, const double *times,
                              size_t count)
{
    (void)times;
    for (size_t i = 0; i < count; i++) sets_unite(sets, edges[i].u, edges[i].v);
    return WEIR_OK;
}

static weir_status keep_component(struct choice *choice)
{
    OWNED(sets_free) struct union_find sets = { 0 };
    struct env *env = choice->session->env;
    const uint32_t vertices = choice->session->cursor.vertices;
    if (!vertices) return WEIR_OK;

    TRY(sets_grow(env, &sets, vertices));
    TRY(read_chosen(choice, false, unite_ends, &sets));

    /* Of several that are largest, the giant is the one whose vertex came first. */
    uint32_t member = choice->selection->component;
    for (uint32_t x = 0; member == NO_VERTEX; x++)
        if (sets_size(&sets, sets_find(&sets, x)) == sets.largest) member = x;

    TRY(ALLOC(env, choice->inside, vertices));
    const uint32_t root = sets_find(&sets, member);
    for (uint32_t x = 0; x < vertices; x++) choice->inside[x] = sets_find(&sets, x) == root;
    return WEIR_OK;
}

struct ball {
    uint32_t *spare; /* one more than the hops that are left at a vertex; 0 outside the ball */
    bool grew;
};

static weir_status widen_ball(void *context, const struct edge *edges, const double *times,
                              size_t count)
{
    struct ball *ball = context;
    uint32_t *spare = ball->spare;
    (void)times;

    for (size_t i = 0; i < count; i++) {
        uint32_t near = edges[i].u, far = edges[i].v;
        if (spare[near] < spare[far]) SWAP(near, far);
        if (spare[far] + 1 >= spare[near]) continue;
        spare[far] = spare[near] - 1;
        ball->grew = true;
    }
    return WEIR_OK;
}

/* After k readings every vertex within k edges has been reached, and often long before. */
static weir_status keep_ball(struct choice *choice)
{
    SCOPED(uint32_t *, spare);
    struct env *env = choice->session->env;
    const struct selection *selection = choice->selection;
    const uint32_t vertices = choice->session->cursor.vertices;
    const uint32_t hops = MIN(selection->hops, vertices);

    TRY(ALLOC(env, spare, vertices));
    const bool has_centre = !choice->inside || choice->inside[selection->around];
    if (has_centre) spare[selection->around] = hops + 1;

    struct ball ball = { spare, has_centre };
    for (uint32_t reading = 0; reading < hops && ball.grew; reading++) {
        ball.grew = false;
        TRY(read_chosen(choice, false, widen_ball, &ball));
    }

    if (!choice->inside) TRY(ALLOC(env, choice->inside, vertices));
    for (uint32_t x = 0; x < vertices; x++) choice->inside[x] = spare[x] > 0;
    return WEIR_OK;
}

static weir_status keep_first_of_pairs(struct choice *choice)
{
    repeats_begin(&choice->repeats, choice->session->env);
    TRY(read_chosen(choice, false, repeats_add, &choice->repeats));
    TRY(repeats_find(&choice->repeats, choice->session->cursor.vertices));

    choice->skips_repeats = true;
    return WEIR_OK;
}

static weir_status add_by_label(const void *names, uint32_t vertex, struct vertices *table,
                                uint32_t *id)
{
    const char *label = LABEL(names, vertex);
    return vertices_add(table, label, strlen(label), id);
}

static weir_status send_edges(void *context, const struct edge *edges, const double *times,
                              size_t count)
{
    struct choice *choice = context;
    TRY(renaming_send(&choice->renaming, edges, times, count));

    if (choice->selection->only_asked) ledger_drop_log(&choice->part->ledger);
    return WEIR_OK;
}

static weir_status send_chosen(void *context, struct sink *sink)
{
    struct choice *choice = context;
    const struct session *session = choice->session;
    struct renaming *renaming = &choice->renaming;
    OWNED(sorter_free) struct sorter sorter = { .runs.env = session->env };

    const enum time_kind kind = choice->stored ? TIME_NONE : session_time_kind(session);
    const struct other_names names = { 0, session->cursor.vertices, add_by_label,
                                       &session->vertices };
    TRY(renaming_begin(renaming, names, sink, kind));

    if (kind && session->tape.clock.unordered) {
        TRY(read_chosen(choice, true, sorter_add, &sorter));
        TRY(sorter_drain(&sorter, send_edges, choice));
    } else {
        TRY(read_chosen(choice, kind, send_edges, choice));
    }
    TRY(renaming_flush(renaming));

    for (uint32_t x = 0; !choice->selection->drops_lone && x < session->cursor.vertices; x++)
        if (!choice->inside || choice->inside[x]) TRY(renaming_add(renaming, x));
    return WEIR_OK;
}

static weir_status fill(struct session *part, struct choice *choice)
{
    const struct selection *selection = choice->selection;
    choice->part = part;

    TRY(find_source(choice));
    if (selection->giant || selection->component != NO_VERTEX) TRY(keep_component(choice));
    if (selection->around != NO_VERTEX) TRY(keep_ball(choice));
    if (selection->simple) TRY(keep_first_of_pairs(choice));

    struct appended appended;
    TRY(session_append(part, send_chosen, choice, false, &appended));

    /* It is no one's typing, and can be selected again. */
    part->history.count = 0;
    part->saved_length = part->tape.length;

    if (choice->stored && session_time_kind(choice->session))
        warn(part->env, "%s has no times, as with tape=off they were not kept", part->name);
    return WEIR_OK;
}

weir_status session_select(struct session *session, const char *name,
                           const struct selection *selection, struct session **selected)
{
    OWNED(session_free) struct session *part = NULL;
    OWNED(choice_free) struct choice choice = { session, selection };
    const struct session_settings settings = { .seed = session->settings.seed };
    TRY(session_create(session->env, name, settings, &part));

    const uint64_t passes = session->passes;
    const weir_status status = fill(part, &choice);
    if (status == WEIR_OK)
        SWAP(*selected, part);
    else
        session->passes = passes;
    return status;
}
