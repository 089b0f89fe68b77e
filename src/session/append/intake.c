#include "session/append/intake.h"

#include <stdio.h>

/* What has been done so far becomes final. Vertices that no update has named yet do not. */
static void keep_so_far(struct intake *intake)
{
    struct session *session = intake->session;
    change_end(&intake->change, WEIR_OK);
    intake->change = change_begin(session, 0);
    session->unprotected = true;
    if (!intake->waits) intake->change.end.vertices = session->cursor.vertices;
}

static void tell_source_the_time(struct intake *intake)
{
    const struct clock *clock = &intake->session->tape.clock;
    intake->sink.stream_time_kind = clock->kind;
    intake->sink.latest_time = clock->latest;
}

static weir_status goes_back(const struct intake *intake, double time, double latest, bool first)
{
    const struct session *session = intake->session;
    const enum time_kind kind = intake->sink.time_kind;
    if (first && !session->tape.clock.kind)
        return fail(session->env,
                    "the time %s is too early: the %s update%s so far have no times, so each has "
                    "its position for one; give a later time, or start a `new` session",
                    TIME_BRIEF(time, kind), COUNT(session->tape.length),
                    PLURAL(session->tape.length));
    return fail(session->env,
                "the time %s is before %s, the latest so far; give a later one, or put the updates "
                "in a file and feed it to a new session with order=time",
                TIME_BRIEF(time, kind), TIME_BRIEF(latest, kind));
}

/* Sets *in_order to how many of the times come before the first that goes back. */
static weir_status check_times(const struct intake *intake, const double *times, size_t count,
                               size_t *in_order)
{
    const struct tape *tape = &intake->session->tape;
    double latest = tape->length ? tape_latest(tape) : -INFINITY;

    for (size_t i = 0; i < count; i++) {
        assert(isfinite(times[i]));
        *in_order = i;
        if (times[i] < latest) return goes_back(intake, times[i], latest, i == 0);
        latest = times[i];
    }
    *in_order = count;
    return WEIR_OK;
}

/* A reader checks a time column that it found unasked, but not against mere positions. */
static void doubt_guessed_times(struct intake *intake)
{
    const struct sink *sink = &intake->sink;
    const struct tape *tape = &intake->session->tape;
    if (!intake->times_are_guessed || intake->ignores_times || !sink->times) return;
    if (tape->clock.kind || !tape->length) return;

    intake->ignores_times = sink->times[0] < tape_latest(tape);
    if (intake->ignores_times)
        warn(tape->env, "the file's times are left out, as they cannot follow the updates without "
                        "times that came before; feed it to a new session to keep them");
}

/* A later pass reads the file again, and must know what the ledger found. */
static weir_status note_unnamed(struct intake *intake, const struct edge *updates, size_t count)
{
    intake->unnamed.count = 0;
    if (tape_last(&intake->session->tape)->kind != SEGMENT_FILE) return WEIR_OK;

    for (uint32_t i = 0; i < count; i++)
        if (updates[i].weight == UNNAMED_WEIGHT)
            TRY(VEC_PUSH(intake->session->env, &intake->unnamed, i));
    return WEIR_OK;
}

static weir_status note_found(const struct intake *intake, const struct edge *updates)
{
    struct segment *segment = tape_last(&intake->session->tape);
    EACH (i, &intake->unnamed) {
        const struct found_weight found = { segment->count + *i, updates[*i].weight };
        if (found.weight != -1) TRY(VEC_PUSH(intake->session->env, &segment->found, found));
    }
    return WEIR_OK;
}

static void count_appended(const struct intake *intake, const struct cursor *before,
                           const struct edge *updates, size_t count)
{
    struct appended *appended = intake->appended;
    const struct cursor *after = &intake->session->cursor;

    appended->updates += count;
    appended->loops += after->loops - before->loops;
    appended->deletions += after->deletions - before->deletions;

    for (size_t i = 0; intake->waits && i < count; i++) {
        const bool loop = updates[i].u == updates[i].v;
        appended->loops += loop;
        appended->deletions += !loop && is_deletion(updates[i]);
    }
}

/* A single update, or one that will not be undone, must reach every summary or none. */
static weir_status advance(const struct intake *intake, const struct edge *updates,
                           const double *times, size_t count)
{
    struct session *session = intake->session;
    const bool masked = session->env->uninterruptible;

    session->env->uninterruptible |= intake->sink.keeps_prefix || session->change_size == 1;
    const weir_status status = session_advance(session, updates, times, count);
    session->env->uninterruptible = masked;
    return status;
}

static weir_status accept_updates(struct intake *intake, const struct edge *updates,
                                  const double *times, size_t count)
{
    struct session *session = intake->session;
    struct tape *tape = &session->tape;
    const struct cursor before = session->cursor;

    TRY(note_found(intake, updates));
    TRY(tape_append(tape, updates, times, intake->sink.time_kind, count));
    if (intake->caches) cache_add(&tape->cache, &tape_last(tape)->cached, updates, times, count);
    tell_source_the_time(intake);

    const weir_status status = intake->waits ? WEIR_OK : advance(intake, updates, times, count);
    if (intake->sink.keeps_prefix && (intake->waits || !is_paused(session))) keep_so_far(intake);
    if (intake->appended) count_appended(intake, &before, updates, count);
    return status;
}

static weir_status take(struct sink *sink, struct edge *updates, size_t count)
{
    struct intake *intake = (struct intake *)sink;
    doubt_guessed_times(intake);
    const double *times = intake->ignores_times ? NULL : sink->times;

    size_t in_order = count, admitted = 0;
    weir_status status = times ? check_times(intake, times, count, &in_order) : WEIR_OK;

    TRY(note_unnamed(intake, updates, in_order));
    const weir_status verdict =
        ledger_admit(intake->session, updates, in_order, intake->doubt, &admitted);
    if (verdict != WEIR_OK) status = verdict;
    if (status == WEIR_INVALID) sink->culprit = admitted;

    if (admitted && (status == WEIR_OK || sink->keeps_prefix))
        TRY(accept_updates(intake, updates, times, admitted));
    return status;
}

static weir_status declare(struct sink *sink)
{
    struct intake *intake = (struct intake *)sink;
    struct session *session = intake->session;
    TRY(tape_declare(&session->tape, session->tape.length, vertices_count(&session->vertices)));

    const weir_status status = session_arrive(session);
    if (sink->keeps_prefix) keep_so_far(intake);
    return status;
}

/* Only for a file, which can be read again without its times. */
static weir_status drop_times(struct sink *sink)
{
    struct intake *intake = (struct intake *)sink;
    struct session *session = intake->session;
    struct tape *tape = &session->tape;
    if (!tape_last(tape)->clock.kind) return WEIR_OK;

    tape_drop_times(tape, intake->clock_before);
    tell_source_the_time(intake);
    if (intake->waits) return WEIR_OK;

    session->cursor.time = tape_latest(tape);
    session->cursor.now = session->cursor.time;
    EACH (live, &session->lives)
        if ((*live)->algorithm->timed && (*live)->undo.touched) change_spare(*live);
    return WEIR_OK;
}

weir_status intake_open(struct intake *intake, enum segment_kind kind, const char *source,
                        const struct options *options)
{
    struct tape *tape = &intake->session->tape;
    intake->clock_before = tape->clock;
    intake->times_are_guessed = false;
    intake->ignores_times = false;
    intake->caches = false;
    intake->sink.times = NULL;
    intake->sink.time_kind = TIME_NONE;
    intake->sink.keeps_times = kind != SEGMENT_FILE || intake->session->settings.tapeless;
    intake->sink.bad_times = 0;
    tell_source_the_time(intake);

    if (intake->session->settings.tapeless) return tape_open_segment(tape, SEGMENT_GAP, NULL, NULL);
    TRY(tape_open_segment(tape, kind, source, options));
    if (source) tape_last(tape)->vertices_before = vertices_count(tape->vertices);
    return WEIR_OK;
}

weir_status intake_close(struct intake *intake)
{
    struct tape *tape = &intake->session->tape;
    tape_last(tape)->vertices_after = vertices_count(tape->vertices);
    if (intake->caches) tape_trim_cache(tape);
    return declare(&intake->sink);
}

/* A script may delete in a loop, so the warning is given only a few times. */
static void warn_of_unchecked(struct session *session, uint64_t count)
{
    enum { MOST_WARNINGS = 3 };
    if (!count || session->settings.shard || session->ledger.warnings == MOST_WARNINGS) return;

    char cause[MESSAGE_SIZE] = "checking would pass the memory cap";
    if (session->tape.length > LEDGER_LIMIT)
        snprintf(cause, sizeof cause, "the stream has more than %s updates", COUNT(LEDGER_LIMIT));

    session->ledger.warnings++;
    warn(session->env,
         "%s deletion%s went unchecked, as %s; answers assume "
         "that %s there to delete; %s",
         COUNT(count), PLURAL(count), cause, count == 1 ? "its edge was" : "their edges were",
         session->settings.tapeless ? "`run exact` first to have deletions checked"
                                    : "`verify` checks that");
}

static void warn_of_undated(const struct session *session, const struct tape_end *before)
{
    if (!before->length || before->clock.kind || session_time_kind(session) != TIME_DATE) return;
    warn(session->env,
         "the %s earlier update%s had no time, so among dates %s from 1970; give time= from the "
         "first update on",
         COUNT(before->length), PLURAL(before->length),
         before->length == 1 ? "it counts as" : "they count as");
}

static weir_status reserve_history(struct session *session)
{
    struct history *history = &session->history;
    if (session->settings.tapeless) return WEIR_OK;

    if (history->count == 2 * UNDO_DEPTH) {
        memcpy(history->at, history->at + UNDO_DEPTH, UNDO_DEPTH * sizeof *history->at);
        history->count = UNDO_DEPTH;
    }
    return VEC_RESERVE(session->env, history, history->count + 1);
}

/* All the arrivals in a row are one deed. */
static void remember(struct session *session, const struct deed *deed, enum intake_manner manner)
{
    struct history *history = &session->history;
    const bool continues =
        history->count && !strcmp(history->at[history->count - 1].command, deed->command);
    if (manner != ARRIVING || !continues) history->at[history->count++] = *deed;
}

weir_status intake_run(struct session *session, const char *command, intake_source source,
                       void *context, enum intake_manner manner, struct appended *appended)
{
    const bool tapeless = session->settings.tapeless;
    if (manner == PAUSED && tapeless)
        return fail(session->env, "paused=on keeps updates for later, and tape=off keeps none; use "
                                  "a session with a tape");
    TRY(session_sync(session));
    TRY(reserve_history(session));

    struct intake intake = { .sink = { .vertices = &session->vertices,
                                       .take = take,
                                       .declare = declare,
                                       .culprit = NO_CULPRIT,
                                       .keeps_prefix = tapeless || manner == ARRIVING,
                                       .drop_times = drop_times },
                             .session = session,
                             .appended = appended,
                             .waits = manner == PAUSED || is_paused(session) };
    if (appended) *appended = (struct appended){ .report = { .format = "list" } };
    if (appended && intake.waits) TRY(ledger_prepare_to_wait(session));

    intake.change = change_begin(session, appended ? 0 : 1);
    session->unprotected = intake.sink.keeps_prefix;
    const struct deed deed = { command, intake.change.end, session->cursor };
    const weir_status status = source(&intake, context);
    mem_free(intake.unnamed.at);
    session->env->uninterruptible = false;
    change_end(&intake.change, status);

    const uint64_t kept = session->tape.length - deed.end.tape.length;
    if (status != WEIR_OK && kept && tapeless && appended && manner != ARRIVING)
        warn(session->env,
             "with tape=off a feed cannot be undone: the %s update%s before the fault %s kept",
             COUNT(kept), PLURAL(kept), kept == 1 ? "is" : "are");
    if (!tapeless && (manner == ARRIVING ? kept > 0 : status == WEIR_OK))
        remember(session, &deed, manner);
    if (!intake.times_are_guessed) warn_of_undated(session, &deed.end.tape);
    warn_of_unchecked(session, session->ledger.tally.unchecked - deed.end.tally.unchecked);
    return status;
}
