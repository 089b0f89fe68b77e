/* The `slides` command. It films a copy of the session, so the session itself stays as it is. */
#include "base/replace.h"
#include "command/asking.h"
#include "command/handlers/classroom/classroom.h"
#include "command/handlers/classroom/film_query.h"

/* What comes after the file's name, as a call of its own on the copy. */
struct subject {
    enum { STREAM_ALONE, WORKING, WINDOW, REFINING } kind;
    struct inner_call inner;
    VEC(struct word) words;
    struct text typed;
    struct seat seat; /* of the copy. Its recalled words are borrowed. */
};

static void subject_free(struct subject *subject)
{
    if (subject->kind == REFINING) json_decref(subject->inner.call.result);
    inner_call_free(&subject->inner);
    VEC_FREE(&subject->words);
    text_free(&subject->typed);
    mark_free(&subject->seat.recall.mark);
    session_free(&subject->seat.session);
}

static void add_typed(struct text *typed, const struct word *words, size_t count)
{
    for (const struct word *word = words; word < words + count; word++) {
        text_item(typed, " ", word->key ? word->key : word->text);
        if (word->key) text_printf(typed, "=%s", word->text);
    }
}

/* The options of `slides` may stand anywhere, and all others are the query's. */
static weir_status sort_words(struct call *call, struct subject *subject)
{
    bool has_file = false;

    for (const struct word *word = call->words; word < call->words + call->word_count; word++) {
        const bool is_own =
            word->key && (call->count == 1 || options_find(call->options.known, word->key) >= 0);

        if (is_own)
            TRY(options_set(call->env, &call->options, "slides", word->key, word->text));
        else if (!word->key && !has_file)
            has_file = true;
        else if (word->key && options_find(table_options, word->key) >= 0)
            return fail(call->env, "slides show no table; leave %s= out", word->key);
        else
            TRY(VEC_PUSH(call->env, &subject->words, *word));
    }
    return WEIR_OK;
}

static weir_status parse_refine(const struct call *call, struct subject *subject)
{
    const struct recall *recall = &call->seat->recall;
    struct call *refine = &subject->inner.call;
    if (!recall->words.count)
        return fail(call->env, "%s has no answer to refine; ask a query such as `dist U V` first",
                    call->session->name);

    subject->seat.recall.words = recall->words;
    memcpy(subject->seat.recall.using, recall->using, sizeof recall->using);
    if (recall->mark_position == call->session->tape.length) {
        struct mark *mark = &subject->seat.recall.mark;
        *mark = (struct mark){ recall->mark.kind, recall->mark.legend };
        TRY(VEC_APPEND(call->env, &mark->vertices, recall->mark.vertices.at,
                       recall->mark.vertices.count));
        TRY(VEC_APPEND(call->env, &mark->edges, recall->mark.edges.at, recall->mark.edges.count));
    }

    text_printf(&subject->typed, "refine");
    add_typed(&subject->typed, recall->words.at, recall->words.count);

    EACH (word, &subject->words)
        if (word->key || word->text != call->argument[1])
            TRY(VEC_PUSH(call->env, &subject->inner.words, *word));

    subject->kind = REFINING;
    *refine = (struct call){ call->bench,
                             refine_commands,
                             .words = subject->inner.words.at,
                             .word_count = subject->inner.words.count,
                             .whole_lists = true,
                             .env = call->env,
                             .result = json_object() };
    TRY(allocated(refine->result));
    return call_parse(refine);
}

static weir_status parse_subject(struct call *call, struct subject *subject)
{
    TRY(sort_words(call, subject));
    if (call->count == 1) return WEIR_OK;
    if (!strcmp(call->argument[1], "refine")) return parse_refine(call, subject);

    struct call outer = *call;
    outer.words = subject->words.at;
    outer.word_count = subject->words.count;
    TRY(inner_call_parse(&outer, &subject->inner));

    add_typed(&subject->typed, subject->words.at, subject->words.count);
    subject->kind = window_of(&subject->inner.call) ? WINDOW : WORKING;
    return WEIR_OK;
}

/* A query that cannot be answered fails at once, and a summary that it starts gets a track. */
static weir_status rehearse(struct session *copy, const struct call *query)
{
    OWNED(reply_free) struct reply reply = { 0 };
    const struct request request = request_of(query);
    return query_ask(copy, &request, &reply);
}

static weir_status film_subject(struct film *film, struct subject *subject, bool with_stream)
{
    struct session *copy = film->session;
    struct call *inner = &subject->inner.call;

    /* The copy's warnings would be about a session that nobody can see. */
    MUTED(copy->env, MUTE_WARNINGS);

    inner->seat = &subject->seat;
    inner->session = copy;
    for (size_t i = copy->lives.count; i-- > 0;)
        if (copy->lives.at[i]->lost) session_stop(copy, copy->lives.at[i]);

    if (subject->kind != STREAM_ALONE) TRY(session_seek(copy, copy->tape.length));
    if (subject->kind == WORKING) TRY(rehearse(copy, inner));
    EACH (live, &copy->lives) TRY(film_add_track(film, *live));

    PUT_TEXT(film->data, "query", text_string(&subject->typed));
    if (subject->kind == WINDOW) return film_window(film, inner);

    TRY(with_stream ? film_stream(film, NULL, NULL) : film_still(film));
    if (with_stream) TRY(film_later_passes(film));

    if (subject->kind == WORKING) return film_working(film, inner);
    return subject->kind == REFINING ? film_refining(film, inner) : WEIR_OK;
}

static weir_status check_request(const struct call *call, const struct subject *subject)
{
    const struct session *session = call->session;
    const double limit = call->options.value[LIMIT].number;
    const double updates = (double)session->tape.length;
    const double vertices = vertices_count(&session->vertices);

    if (!session->tape.length)
        return fail(call->env, "the stream is empty; `feed` or `gen` something to show");
    if (vertices > limit || updates > UPDATES_PER_VERTEX * limit)
        return fail(call->env,
                    "%s vertices and %s updates are too many for slides, which show up to %s and "
                    "%s; use a smaller stream, or raise limit=",
                    COUNT(vertices), COUNT(updates), COUNT(limit),
                    COUNT(UPDATES_PER_VERTEX * limit));

    if (!option_on(&call->options, STREAM) && subject->kind == STREAM_ALONE)
        return fail(call->env,
                    "stream=off leaves nothing to show; add a query, such as `components`");
    if (!option_on(&call->options, STREAM) && subject->kind == WINDOW)
        return fail(call->env, "a window slides along the stream; leave stream=off out");

    if (!session->lives.count && subject->kind == STREAM_ALONE)
        warn(call->env, "no summary is live, so the slides show the stream alone; `run` one to see "
                        "its decisions");
    return WEIR_OK;
}

weir_status run_slides(struct call *call)
{
    enum { MOST_IN_A_FIGURE = 48 };
    const bool to_file = strcmp(call->argument[0], "-") != 0;
    const char *path = resolve_path(call->bench, call->argument[0], false, (char[PATH_MAX]){ 0 });
    OWNED(subject_free) struct subject subject = { .typed.env = call->env };
    OWNED(film_free) struct film film = { .focus.most = MOST_IN_A_FIGURE };
    OWNED(text_free) struct text html = { .env = call->env };

    if (to_file && !ends_with_any_case(path, ".html") && !ends_with_any_case(path, ".htm"))
        return fail(call->env, "slides are a web page; name the file %s.html", path);
    TRY(parse_subject(call, &subject));
    TRY(check_request(call, &subject));
    if (to_file) TRY(check_replaceable(call->env, path, FILE_RESULT));

    TRY(film_begin(&film, call->seat));
    TRY(session_fork(call->session, call->session->name, &subject.seat.session));
    film.session = subject.seat.session;
    film.focus.columns = (uint32_t)call->options.value[COLUMNS].number;

    TRY(film_subject(&film, &subject, option_on(&call->options, STREAM)));
    TRY(film_html(&film, to_file, &html));

    PUT_NUMBER(call->result, "updates", call->session->tape.length);
    if (json_object_get(film.data, "frames"))
        PUT_NUMBER(call->result, "working", json_array_size(json_object_get(film.data, "frames")));
    PUT_TEXT(call->result, to_file ? "file" : "html", to_file ? path : text_string(&html));
    return to_file ? replace_file(call->env, path, html.chars.at, html.chars.count) : WEIR_OK;
}
