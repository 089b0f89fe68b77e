#include "command/handlers/classroom/film_query.h"

#include "command/asking.h"
#include "render/answer_text.h"
#include "render/picture/colours.h"
#include "render/picture/figures.h"

enum { MOST_FRAMES = 400, MOST_LINES = 10, FEW_VERTICES = 12, SHOWN_IN_A_ROUND = 3 };

/* `names` spells the mark's vertices. Those of a window are numbered apart from the session's. */
static json_t *mark_value(const struct film *film, const struct mark *mark,
                          const struct vertices *names)
{
    static const char *const KINDS[] = {
        [MARK_PATH] = "path", [MARK_CYCLE] = "cycle", [MARK_CUT] = "cut", [MARK_SUBGRAPH] = "set"
    };
    const struct vertices *ours = &film->session->vertices;
    if (mark->kind == MARK_NONE || !(mark->vertices.count + mark->edges.count)) return json_null();

    json_t *vertices = json_array();
    json_t *edges = json_array();
    EACH (x, &mark->vertices)
        json_array_append_new(vertices, json_integer(vertices_find(ours, LABEL(names, *x))));
    EACH (edge, &mark->edges)
        json_array_append_new(edges,
                              json_pack("[ii]", (int)vertices_find(ours, LABEL(names, edge->u)),
                                        (int)vertices_find(ours, LABEL(names, edge->v))));

    return json_pack("{sssssoso}", "kind", KINDS[mark->kind], "legend", mark->legend, "vertices",
                     vertices, "edges", edges);
}

/* The answer's sentence and, unless it is exact, how far it can be trusted, as at the prompt. */
static weir_status put_words(const struct call *asked, const struct reply *reply, json_t *frame)
{
    OWNED(json_release) json_t *result = json_object();
    OWNED(page_free) struct page trust = { .text.env = asked->env };
    struct call call = *asked;

    call.result = result;
    TRY(put_reply(&call, reply));
    PUT_TEXT(frame, "answer", text_at(result, "sentence"));
    if (reply->answer.guarantee == WEIR_EXACT && !reply->assumes[0]) return WEIR_OK;

    say_trust(&trust, result, call.command->query->noun);
    PUT_TEXT(frame, "trust", text_string(&trust.text));
    return trust.text.status;
}

static weir_status put_answer(const struct film *film, const struct call *asked,
                              const struct reply *reply, json_t *frame)
{
    const struct query *query = asked->command->query;

    /* An answer that is a list of edges, as that of `sample`, marks none of them itself. */
    const struct field *listed = query->lists_edges ? answer_field(&reply->answer, "edges") : NULL;
    const struct mark mark =
        listed && reply->answer.mark.kind == MARK_NONE
            ? (struct mark){ MARK_SUBGRAPH, "the answer", .edges = listed->edges }
            : reply->answer.mark;

    put(frame, "mark", mark_value(film, &mark, reply->answer.names));
    return put_words(asked, reply, frame);
}

/* What is told with a cue makes a frame. What is told without one waits for the next frame. */
struct working {
    struct observer observer;
    struct screen screen;
    struct film *film;
    json_t *frames; /* borrowed */
    json_t *frame;  /* the next */
    bool cued;
    weir_status status;

    /* Of the round that is under way, if one is. */
    uint32_t round, components_heard;
    bool in_cover;
    struct union_find sets;
    edge_list drawn, forest;
    id_list colours, counts; /* the second has the components before each round */
};

static void working_free(struct working *working)
{
    json_decref(working->frame);
    sets_free(&working->sets);
    VEC_FREE(&working->drawn);
    VEC_FREE(&working->forest);
    VEC_FREE(&working->colours);
    VEC_FREE(&working->counts);
}

static json_t *new_frame(void)
{
    return json_pack("{s[]}", "lines");
}

static weir_status put_round(struct working *working, json_t *frame)
{
    TRY(colours_follow(working->film->session->env, &working->sets, &working->colours));

    PUT_NUMBER(frame, "round", working->round);
    PUT_FLAG(frame, "cover", working->in_cover);
    put(frame, "colours", ids_value(&working->colours));
    put(frame, "forest", pairs_value(working->forest.at, working->forest.count));
    put(frame, "found", pairs_value(working->drawn.at, working->drawn.count));
    put(frame, "counts", ids_value(&working->counts));
    return WEIR_OK;
}

/* Merges along the drawn edges in their order, as the recovery does. */
static weir_status end_round(struct working *working)
{
    struct env *env = working->film->session->env;
    const uint32_t before = working->sets.sets;
    const size_t known = working->forest.count;
    if (!working->drawn.count) return WEIR_OK;

    EACH (edge, &working->drawn)
        if (sets_unite(&working->sets, edge->u, edge->v))
            TRY(VEC_PUSH(env, &working->forest, *edge));
    TRY(VEC_PUSH(env, &working->counts, working->sets.sets));

    working->drawn.count = 0;
    TRY(VEC_APPEND(env, &working->drawn, working->forest.at + known,
                   working->forest.count - known));

    json_t *frame =
        json_pack("{sss[o]}", "action", "merged", "lines",
                  json_sprintf("merging along the drawn edges takes %s components down to %s",
                               COUNT(before), COUNT(working->sets.sets)));
    TRY(append_value(working->frames, frame));
    TRY(put_round(working, frame));

    working->drawn.count = 0;
    return WEIR_OK;
}

static weir_status begin_round(struct working *working, const struct cue *cue)
{
    struct env *env = working->film->session->env;
    TRY(end_round(working));

    const bool goes_on = working->round && cue->round == working->round + 1;
    working->round = cue->round;
    working->components_heard = 0;
    working->in_cover = cue->in_cover;
    if (goes_on) return WEIR_OK;

    const uint32_t vertices = (uint32_t)cue->sets->link.count;
    TRY(sets_reset(env, &working->sets, vertices));
    for (uint32_t x = 0; x < vertices; x++) sets_unite(&working->sets, x, sets_peek(cue->sets, x));

    working->forest.count = 0;
    working->counts.count = 0;
    return VEC_PUSH(env, &working->counts, working->sets.sets);
}

static weir_status take_cue(struct working *working, const struct cue *cue)
{
    static const id_list NONE;
    json_t *frame = working->frame;

    if (cue->round && cue->round != working->round) TRY(begin_round(working, cue));
    if (cue->round) {
        working->components_heard++;
        TRY(put_round(working, frame));
        TRY(VEC_APPEND(working->film->session->env, &working->drawn, cue->edges, cue->edge_count));
    }

    put(frame, "mark",
        json_pack("{ssss*ss*soso}", "kind", "set", "rings", cue->vertices_are, "legend",
                  cue->edges_are, "vertices", ids_value(cue->vertices ? cue->vertices : &NONE),
                  "edges", pairs_value(cue->edges, cue->edge_count)));
    if (cue->exhibit) put(frame, "figures", figures_value(cue->exhibit));
    if (cue->pseudocode) put(frame, "pseudocode", pseudocode_value(cue->pseudocode));
    if (cue->line) PUT_NUMBER(frame, "line", cue->line);
    return WEIR_OK;
}

static void see(struct screen *screen, const struct cue *cue)
{
    struct working *working = (struct working *)((char *)screen - offsetof(struct working, screen));

    working->cued = true;
    if (working->status == WEIR_OK) working->status = take_cue(working, cue);
}

/* In a larger graph the first components of a round stand for the rest. */
static weir_status end_frame(struct working *working, const char *action)
{
    const bool is_one_of_many = working->round && working->components_heard > SHOWN_IN_A_ROUND &&
                                working->sets.sets > FEW_VERTICES;
    OWNED(json_release) json_t *frame = working->frame;

    working->frame = new_frame();
    working->observer.sated = json_array_size(working->frames) >= MOST_FRAMES;
    if (is_one_of_many) return WEIR_OK;

    PUT_TEXT(frame, "action", action);
    return append_value(working->frames, json_incref(frame));
}

static void hear(struct observer *observer, const char *action, const char *reason)
{
    struct working *working = (struct working *)observer;
    json_t *lines = json_object_get(working->frame, "lines");
    const size_t count = json_array_size(lines);
    if (working->status != WEIR_OK) return;

    if (count < MOST_LINES || working->cued)
        json_array_append_new(lines, text_value(reason));
    else if (count == MOST_LINES)
        json_array_append_new(lines, json_string("... and so on"));

    if (working->cued) {
        working->status = end_frame(working, action);
    } else {
        working->status = end_round(working);
        working->round = 0;
        PUT_TEXT(working->frame, "action", action);
    }
    working->cued = false;
}

static weir_status add_frames(struct film *film, json_t **frames)
{
    put(film->data, "frames", json_array());
    *frames = json_object_get(film->data, "frames");
    return allocated(*frames);
}

weir_status film_working(struct film *film, const struct call *query)
{
    OWNED(working_free)
    struct working working = { { hear, false, &working.screen }, { see, film->focus }, film };
    OWNED(reply_free) struct reply reply = { 0 };
    struct request request = request_of(query);

    TRY(add_frames(film, &working.frames));
    working.frame = new_frame();
    working.screen.focus.graph = &film->graph;

    request.observer = &working.observer;
    TRY(query_ask(film->session, &request, &reply));
    TRY(working.status);
    TRY(end_round(&working));

    PUT_TEXT(film->data, "using", reply_using(&reply));
    if (working.counts.count) put(working.frame, "counts", ids_value(&working.counts));
    TRY(put_answer(film, query, &reply, working.frame));
    return append_value(working.frames, json_incref(working.frame));
}

/* Leaves the result in the call, and what it found in the seat's mark. `passes` may be NULL. */
static weir_status refine_once(struct call *refine, const char *passes)
{
    mark_free(&refine->seat->recall.mark);
    json_object_clear(refine->result);

    if (passes) TRY(options_set(refine->env, &refine->options, "refine", "passes", passes));
    return refine->command->run(refine);
}

static json_t *recalled_mark(const struct film *film, const struct seat *seat)
{
    return mark_value(film, &seat->recall.mark, &film->session->vertices);
}

/* What the first passes have found is seen by stopping after each of them. */
weir_status film_refining(struct film *film, struct call *refine)
{
    enum { MOST_MARKED = 20 };
    OWNED(json_release) json_t *first_mark = recalled_mark(film, refine->seat);
    json_t *frames, *row;
    size_t i;

    PUT_TEXT(film->data, "using", refine->seat->recall.using);
    TRY(add_frames(film, &frames));
    TRY(refine_once(refine, NULL));

    OWNED(json_release) json_t *last = new_frame();
    PUT_TEXT(last, "answer", text_at(refine->result, "sentence"));
    put(last, "mark", recalled_mark(film, refine->seat));

    put(film->data, "bounds", json_incref(json_object_get(refine->result, "rows")));
    json_t *rows = json_object_get(film->data, "bounds");

    json_array_foreach (rows, i, row) {
        const bool is_last = i + 1 == json_array_size(rows);
        const double pass = number_at(row, "pass");
        json_t *frame = is_last ? json_incref(last) : new_frame();

        TRY(append_value(frames, frame));
        PUT_NUMBER(frame, "bounds", i);
        if (is_last || pass > MOST_MARKED) continue;

        if (pass > 0) TRY(refine_once(refine, EXACT(pass)));
        put(frame, "mark", pass > 0 ? recalled_mark(film, refine->seat) : json_incref(first_mark));
    }
    return WEIR_OK;
}

const char *window_of(const struct call *query)
{
    const int last = options_find(query->options.known, "last");
    return last < 0 ? NULL : call_option(query, last);
}

struct sliding {
    const struct call *query;
    double length;
    number_list times; /* of the updates so far */
};

/* A query may have no answer yet, say as its vertices have not come. The slide then says why. */
static weir_status ask_of_window(void *context, struct film *film, json_t *shot)
{
    struct sliding *sliding = context;
    struct session *session = film->session;
    const struct request request = request_of(sliding->query);
    OWNED(reply_free) struct reply reply = { 0 };
    if (!session->cursor.position) return WEIR_OK;

    const double now = session_now(session);
    TRY(VEC_PUSH(session->env, &sliding->times, now));
    while (film->window_from < sliding->times.count &&
           sliding->times.at[film->window_from] <= now - sliding->length)
        film->window_from++;
    PUT_NUMBER(shot, "window", film->window_from);

    const weir_status status = query_ask(session, &request, &reply);
    if (status == WEIR_INVALID || status == WEIR_UNDECIDED) {
        PUT_TEXT(shot, "answer", env_error(session->env, status));
        return WEIR_OK;
    }
    TRY(status);

    if (request.query->value) PUT_NUMBER(shot, "value", reply.answer.value);
    return put_answer(film, sliding->query, &reply, shot);
}

weir_status film_window(struct film *film, const struct call *query)
{
    struct sliding sliding = { query };
    TRY(session_duration(film->session, window_of(query), &sliding.length));

    const weir_status status = film_stream(film, ask_of_window, &sliding);
    VEC_FREE(&sliding.times);
    return status;
}
