/* A session's life, and the summaries that it holds. */
#include "session/session.h"

#include <stdio.h>

#include "session/ledger.h"

static bool was_fed(const void *session, const struct file_identity *file)
{
    return fed_includes(&((const struct session *)session)->tape.fed, file);
}

weir_status session_create(struct env *env, const char *name, struct session_settings settings,
                           struct session **created)
{
    TRY(check_name(env, name));
    TRY(ALLOC(env, *created, 1));

    struct session *session = *created;
    snprintf(session->name, sizeof session->name, "%s", name);
    session->settings = settings;
    session->env = env;
    session->vertices.env = env;
    session->search.env = env;
    tape_init(&session->tape, &session->vertices, &session->ledger.log);

    session->guard =
        (struct file_guard){ .session = session->name, .protects = was_fed, .context = session };
    guard_add(env, &session->guard);
    return WEIR_OK;
}

void session_free(struct session **owned)
{
    struct session *session = *owned;
    if (!session) return;

    guard_remove(session->env, &session->guard);
    lives_free(&session->lives);
    tape_free(&session->tape);
    ledger_free(&session->ledger);
    netted_forget(&session->netted);
    vertices_free(&session->vertices);
    search_free(&session->search);
    mem_free(session->history.at);
    mem_free(session->loopless.at);
    mem_free(session->times.at);
    mem_free(session);
    *owned = NULL;
}

static weir_status refuse_vertex(const struct session *session, const char *label)
{
    enum { WORTH_GUESSING = 200000 };
    const struct vertices *names = &session->vertices;
    struct guess guess = { .typed = label };

    if (!session->cursor.vertices)
        return fail(session->env,
                    "there is no vertex `%.200s`: the graph is empty; `feed` or `add` some edges",
                    label);

    /* One number is no misspelling of another. */
    for (uint32_t x = 0; x < MIN(session->cursor.vertices, WORTH_GUESSING); x++)
        if (names->label.at[x] >= NAMED) guess_offer(&guess, LABEL(names, x));

    if (guess.hint[0])
        return fail(session->env, "there is no vertex `%.200s`%s", label, guess.hint);
    return fail(session->env, "there is no vertex `%.200s`; labels here look like `%.200s`", label,
                LABEL(names, 0));
}

weir_status session_vertex(const struct session *session, const char *label, uint32_t *id)
{
    *id = vertices_find(&session->vertices, label);
    if (*id < session->cursor.vertices) return WEIR_OK;
    if (*id == NO_VERTEX) return refuse_vertex(session, label);

    return fail(session->env,
                "the vertex `%.200s` has not come by position %s; `step` or `play` first", label,
                COUNT(session->cursor.position));
}

static bool has_positions_for_times(const struct session *session)
{
    return session->tape.length && session_time_kind(session) == TIME_NONE;
}

weir_status session_duration(const struct session *session, const char *text, double *length)
{
    const enum time_kind kind = has_positions_for_times(session) ? TIME_NONE : TIME_DATE;
    return duration_parse(session->env, text, kind, length);
}

weir_status session_check_time_kind(const struct session *session, enum time_kind kind)
{
    if (kind != TIME_DATE || !has_positions_for_times(session)) return WEIR_OK;
    return fail(session->env, "this stream has no times, so an update's time is its position; to "
                              "give it times, feed it with time=");
}

weir_status session_require(const struct session *session, const char *name, struct live **live)
{
    struct guess guess = { .typed = name };
    *live = session_find(session, name);
    if (*live) return WEIR_OK;

    EACH (other, &session->lives) guess_offer(&guess, (*other)->name);
    return fail(session->env, "%s has no summary `%.80s`%s", session->name, name,
                guess.hint[0] ? guess.hint : "; `status` lists them, and `run` starts one");
}

weir_status session_require_fresh(struct session *session, const char *name, struct live **live)
{
    TRY(session_sync(session));
    TRY(session_require(session, name, live));

    if ((*live)->lost)
        return fail(session->env, "%s was lost to an earlier fault; `run` it again", name);
    if (!is_stale(session, *live)) return WEIR_OK;

    const uint64_t first = session->cursor.first_deletion;
    if (session->settings.tapeless)
        return fail(session->env,
                    "%s is stale: it cannot follow the deletion at update %s; use one that can",
                    name, COUNT(first + 1));
    return fail(session->env,
                "%s is stale: it cannot follow the deletion at update %s; use one that can, or "
                "`seek %s`, or run it in `select NAME`, which nets deletions out",
                name, COUNT(first + 1), EXACT((double)first));
}

const struct algorithm *algorithm_named(const struct algorithm *const *extra, const char *name)
{
    /* A user's own wins, so that a new built-in one breaks no script. */
    for (; extra && *extra; extra++)
        if (!strcmp((*extra)->name, name)) return *extra;

    for (const struct algorithm *const *each = algorithms; *each; each++)
        if (!strcmp((*each)->name, name)) return *each;
    return NULL;
}

weir_status find_algorithm(struct env *env, const struct algorithm *const *extra, const char *name,
                           const struct algorithm **algorithm)
{
    struct guess guess = { .typed = name };
    *algorithm = algorithm_named(extra, name);
    if (*algorithm) return WEIR_OK;

    for (const struct algorithm *const *each = algorithms; *each; each++)
        guess_offer(&guess, (*each)->name);
    for (; extra && *extra; extra++) guess_offer(&guess, (*extra)->name);
    return fail(env, "there is no algorithm `%.80s`%s", name,
                guess.hint[0] ? guess.hint : "; `help algorithms` lists them");
}

/* Takes it over, in the place of any other of its name. The list must have room. */
static void adopt(live_list *lives, struct live *live)
{
    size_t place = 0;
    while (place < lives->count && strcmp(lives->at[place]->name, live->name) != 0) place++;

    if (place < lives->count)
        live_free(&lives->at[place]);
    else
        lives->count++;
    lives->at[place] = live;
}

weir_status session_run(struct session *session, live_list *starting)
{
    TRY(VEC_RESERVE(session->env, &session->lives, session->lives.count + starting->count));
    TRY(catch_up(session, starting));
    EACH (live, starting) TRY(summary_settle((*live)->summary));
    if (session->cursor.position) session->passes++;

    EACH (live, starting) {
        adopt(&session->lives, *live);
        if (is_stale(session, *live))
            warn(session->env,
                 "%s is stale from the start: it cannot follow the deletion at update %s; it can "
                 "run in `select NAME`, which nets deletions out",
                 (*live)->name, COUNT(session->cursor.first_deletion + 1));
    }

    starting->count = 0;
    return WEIR_OK;
}

void session_stop(struct session *session, struct live *live)
{
    size_t count = 0;
    EACH (other, &session->lives)
        if (*other != live) session->lives.at[count++] = *other;

    session->lives.count = count;
    live_free(&live);
}

weir_status session_graph(struct session *session, struct live **own, struct live **graph)
{
    TRY(session_sync(session));
    *graph = session_exact(session);
    if (*graph) return WEIR_OK;

    TRY(live_create(session->env, "graph", &exact_algorithm, NULL, own));
    *graph = *own;
    return session_catch_up(session, &(live_list){ own, 1, 1 });
}
