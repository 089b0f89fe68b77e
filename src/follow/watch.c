#include "follow/watch.h"

#include "command/typed.h"
#include "follow/report.h"
#include "query/window.h"

struct watcher {
    struct bystander bystander;
    struct workbench *bench;
    VEC(struct watch) watches;
    bool asking; /* a script that a query calls out to must not change the list */
};

static struct watcher *watcher_of(const struct workbench *bench)
{
    return (struct watcher *)bench->bystanders[WATCHER];
}

/* A watch is ended by clearing its seat. It is freed here, while no one goes through the list. */
static void sweep_up(struct watcher *watcher)
{
    size_t kept = 0;

    EACH (watch, &watcher->watches) {
        if (seat_with_id(watcher->bench, watch->seat)) {
            watcher->watches.at[kept++] = *watch;
            continue;
        }

        if (watch->seat)
            warn(&watcher->bench->env, "`watch %s` has ended, as its session has gone",
                 watch->words.at->text);
        watch_free(watch);
    }
    watcher->watches.count = kept;
}

static void give_up(struct workbench *bench, struct watch *watch, weir_status status)
{
    warn(&bench->env, "`watch %s` has ended: %s", watch->words.at->text,
         env_error(&bench->env, status));
    watch->seat = 0;
}

static double due_at(const struct watch *watch)
{
    return watch->timed ? time_multiple(watch->multiple, watch->every) : -INFINITY;
}

/* Makes the watch wait for the first multiple at or after this time, if it does not already. */
static void put_off(struct watch *watch, double time)
{
    double multiple = floor(time / watch->every);

    if (time_multiple(multiple, watch->every) < time) multiple++;
    watch->multiple = fmax(watch->multiple, multiple);
}

/* Makes the watch go on from where the session stands, whatever it has been asked before. */
static void start_from_now(struct watch *watch, const struct session *session)
{
    watch->timed = session->cursor.position > 0;
    watch->multiple = -INFINITY;

    /* At the end of the stream, the next update may come before a time that was sought. */
    const double time = is_paused(session) ? session_now(session) : session->cursor.time;
    if (watch->timed) put_off(watch, time);
}

/* The session's watch that is due first; NULL if it has none. */
static struct watch *first_due(const struct watcher *watcher, const struct seat *seat)
{
    struct watch *first = NULL;

    EACH (watch, &watcher->watches)
        if (watch->seat == seat->id && (!first || due_at(watch) < due_at(first))) first = watch;
    return first;
}

/* An update that has not been taken yet. */
struct upcoming {
    double time;
    enum time_kind kind;
};

static weir_status start_clock(struct workbench *bench, struct seat *seat, struct watch *watch,
                               struct upcoming upcoming)
{
    const struct tape *tape = &seat->session->tape;

    TRY(watch_read(bench, seat, watch, upcoming.kind));
    watch->timed = true;
    watch->multiple = -INFINITY;
    put_off(watch, tape->length ? tape_earliest(tape) : upcoming.time);
    return WEIR_OK;
}

/* Once the window has emptied, or if there is none, the answer stands until the next update. A
 * silent night would otherwise cost a question for each of its minutes. */
static weir_status skip_silence(struct session *session, struct watch *watch, double until)
{
    const uint64_t position = session->cursor.position;
    struct edge update;

    if (time_before(session_now(session), watch->window) < session->cursor.time) return WEIR_OK;
    if (is_paused(session)) {
        TRY(tape_peek(&session->tape, position, &update));
        until = tape_peeked_time(&session->tape, position);
    }
    put_off(watch, until);
    return WEIR_OK;
}

static weir_status ask_when_due(struct workbench *bench, struct seat *seat, struct watch *watch,
                                struct upcoming upcoming)
{
    struct session *session = seat->session;
    const double time = due_at(watch);

    if (!watch->timed) return start_clock(bench, seat, watch, upcoming);
    if (time + watch->every == time)
        return fail(&bench->env, "every= is too short to tell apart from times as large as these");

    if (time < session->cursor.time && tape_has_gap(&session->tape, 0, session->cursor.position)) {
        warn(&bench->env,
             "`watch %s` has missed some times, as with tape=off it cannot go back to them; "
             "`follow` asks it on the way",
             watch->words.at->text);
        watch->multiple++;
        put_off(watch, session->cursor.time);
        return WEIR_OK;
    }

    TRY(session_seek_time(session, time));
    TRY(watch_ask(bench, seat, watch));
    watch->multiple++;
    return skip_silence(session, watch, upcoming.time);
}

/* Puts the session back where it stood, even after an interruption. */
static void return_to(struct session *session, const struct cursor *home)
{
    struct env *env = session->env;

    env->uninterruptible = true;
    const weir_status status = session->cursor.position == home->position
                                   ? WEIR_OK
                                   : session_seek(session, home->position);
    env->uninterruptible = false;

    if (status == WEIR_OK)
        session->cursor.now = home->now;
    else
        warn(env, "a watch has left %s paused, so `play` it: %s", session->name,
             env_error(env, status));
}

/* Asks, in order of time, at every multiple before the upcoming update. With `to_last` it goes on
 * to the first multiple after that. Later updates may still change that one, so it stays due. */
static void ask_all(struct workbench *bench, struct seat *seat, struct upcoming upcoming,
                    bool to_last)
{
    struct watcher *watcher = watcher_of(bench);
    struct watch *watch;
    if (!watcher || watcher->asking || !first_due(watcher, seat)) return;

    const struct cursor home = seat->session->cursor;
    const bool was_busy = seat->busy;
    seat->busy = true;
    watcher->asking = true;

    while ((watch = first_due(watcher, seat)) && due_at(watch) < upcoming.time) {
        const weir_status status = ask_when_due(bench, seat, watch, upcoming);
        if (status != WEIR_OK) give_up(bench, watch, status);
    }

    EACH (last, &watcher->watches) {
        if (!to_last || last->seat != seat->id) continue;
        weir_status status = session_seek_time(seat->session, due_at(last));
        if (status == WEIR_OK) status = watch_ask(bench, seat, last);
        if (status != WEIR_OK) give_up(bench, last, status);
    }

    return_to(seat->session, &home);
    watcher->asking = false;
    seat->busy = was_busy;
}

double watches_next(const struct workbench *bench, const struct seat *seat)
{
    const struct watcher *watcher = watcher_of(bench);
    const struct watch *first = watcher ? first_due(watcher, seat) : NULL;

    /* Updates that wait behind a pause are watched when they are played. */
    const bool can_ask = first && !watcher->asking && !is_paused(seat->session);
    return can_ask ? due_at(first) : INFINITY;
}

void watches_foresee(struct workbench *bench, struct seat *seat, double time, enum time_kind kind)
{
    if (time > watches_next(bench, seat))
        ask_all(bench, seat, (struct upcoming){ time, kind }, false);
}

void watches_catch_up(struct workbench *bench, struct seat *seat, bool ended)
{
    const struct session *session = seat->session;
    const enum time_kind kind = session_time_kind(session);
    if (!session->cursor.position) return;

    /* The next update may tie with the last, unless times are positions. */
    const double soonest = kind ? session->cursor.time : (double)session->cursor.position + 1;
    if (ended && !is_paused(session))
        ask_all(bench, seat, (struct upcoming){ session->cursor.time, kind }, true);
    else
        ask_all(bench, seat, (struct upcoming){ soonest, kind }, false);
}

/* A typed update shows its time beforehand, which saves going back. */
void watches_before(const struct call *call)
{
    struct workbench *bench = call->bench;
    enum time_kind kind = session_time_kind(call->seat->session);
    double time;
    if (!watcher_of(bench) || call->seat->busy || !is_built_in(call->command, "add del")) return;

    for (const struct word *word = call->words; word < call->words + call->word_count; word++) {
        const bool is_time = word->key && !strcmp(word->key, "time");
        if (is_time && time_parse(&bench->env, word->text, &kind, &time) == WEIR_OK)
            watches_foresee(bench, call->seat, time, kind);
    }
}

/* Times that were undone may come again, and so may those before an update that was refused. */
static bool takes_times_back(const struct call *call, weir_status outcome)
{
    if (outcome == WEIR_OK) return is_built_in(call->command, "undo");
    return is_built_in(call->command, "add del") && !call->seat->busy && !is_paused(call->session);
}

void watches_after(const struct call *call, weir_status outcome)
{
    struct workbench *bench = call->bench;
    struct watcher *watcher = watcher_of(bench);
    if (!watcher || watcher->asking || check_interrupt(&bench->env) != WEIR_OK) return;

    if (takes_times_back(call, outcome))
        EACH (watch, &watcher->watches)
            if (watch->seat == call->seat->id) start_from_now(watch, call->session);

    const bool brought_all = outcome == WEIR_OK && is_built_in(call->command, "feed gen play");
    for (size_t i = 0; i < bench->seats.count; i++) {
        struct seat *seat = bench->seats.at[i];
        if (!seat->busy) watches_catch_up(bench, seat, brought_all && seat == call->seat);
    }
    sweep_up(watcher);
}

static weir_status before_command(struct bystander *self, const struct call *call)
{
    (void)self;
    watches_before(call);
    return WEIR_OK;
}

static void after_command(struct bystander *self, const struct call *call, weir_status outcome)
{
    (void)self;
    watches_after(call, outcome);
}

static void release(struct bystander *self)
{
    struct watcher *watcher = (struct watcher *)self;

    EACH (watch, &watcher->watches) watch_free(watch);
    VEC_FREE(&watcher->watches);
    mem_free(watcher);
}

/* Gives the watcher, which is made if there is none, for changing its list. */
static weir_status open_watcher(struct workbench *bench, struct watcher **watcher)
{
    *watcher = watcher_of(bench);
    if (*watcher && (*watcher)->asking)
        return fail(&bench->env,
                    "a watch is being asked; change the watches after that has returned");
    if (*watcher) return WEIR_OK;

    TRY(ALLOC(&bench->env, *watcher, 1));
    **watcher = (struct watcher){ { before_command, after_command, release }, bench };
    bench->bystanders[WATCHER] = &(*watcher)->bystander;
    return WEIR_OK;
}

weir_status watch_add(struct call *call)
{
    const struct session *session = call->session;
    OWNED(watch_free) struct watch watch = { call->seat->id, call->command };
    struct watcher *watcher;

    for (const struct word *word = call->words; word < call->words + call->word_count; word++)
        TRY(words_add(call->env, &watch.words, word->key, word->text));

    /* An empty stream may yet bring dates, which go with any unit. */
    const enum time_kind kind = session->tape.length ? session_time_kind(session) : TIME_DATE;
    TRY(watch_read(call->bench, call->seat, &watch, kind));
    start_from_now(&watch, session);

    TRY(open_watcher(call->bench, &watcher));
    TRY(VEC_PUSH(call->env, &watcher->watches, watch));
    watch.words = (word_list){ 0 };
    return WEIR_OK;
}

weir_status watches_remove(struct workbench *bench, const struct seat *seat, size_t *count)
{
    struct watcher *watcher;

    TRY(open_watcher(bench, &watcher));
    *count = 0;
    EACH (watch, &watcher->watches) {
        if (watch->seat != seat->id) continue;
        watch->seat = 0;
        ++*count;
    }
    sweep_up(watcher);
    return WEIR_OK;
}

json_t *watches_value(const struct workbench *bench, const struct seat *seat)
{
    const struct watcher *watcher = watcher_of(bench);
    json_t *list = json_array();

    for (size_t i = 0; watcher && i < watcher->watches.count; i++) {
        OWNED(text_free) struct text words = { .env = seat->session->env };
        if (watcher->watches.at[i].seat != seat->id) continue;

        watch_spell(&watcher->watches.at[i], &words);
        json_array_append_new(list, text_value(text_string(&words)));
    }
    return list;
}
