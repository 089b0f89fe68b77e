/* Appending to a session's stream: typed updates, files, pipes and generators. */
#include <limits.h>
#include <stdlib.h>

#include "session/change.h"
#include "session/ledger.h"
#include "session/session.h"
#include "stream/generate.h"

struct intake {
    struct sink sink;
    struct session *session;
    struct change change;
    struct appended *appended;
    bool waits; /* the position stays where it is */
    id_list unnamed;
};

/* Without a tape there is no way back, so what has been done so far becomes final. */
static void keep_so_far(struct intake *intake)
{
    struct session *session = intake->session;
    change_end(&intake->change, WEIR_OK);
    intake->change = change_begin(session, 0);
    intake->change.vertices = session->cursor.vertices;
}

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
    EACH (i, &intake->unnamed)
        if (updates[*i].weight != -1)
            TRY(VEC_PUSH(intake->session->env, &segment->found,
                         (struct found_weight){ segment->count + *i, updates[*i].weight }));
    return WEIR_OK;
}

static weir_status accept_updates(struct intake *intake, const struct edge *updates, size_t count)
{
    struct session *session = intake->session;
    const struct cursor before = session->cursor;
    struct appended *appended = intake->appended;
    TRY(note_found(intake, updates));
    TRY(tape_append(&session->tape, updates, count));
    const bool masked = session->env->uninterruptible;
    session->env->uninterruptible |= session->settings.tapeless || session->change_size == 1;
    const weir_status status = intake->waits ? WEIR_OK : session_advance(session, updates, count);
    session->env->uninterruptible = masked;
    if (session->settings.tapeless && session->cursor.position == session->tape.length)
        keep_so_far(intake);
    if (!appended) return status;
    appended->updates += count;
    appended->loops += session->cursor.loops - before.loops;
    appended->deletions += session->cursor.deletions - before.deletions;
    for (size_t i = 0; intake->waits && i < count; i++) {
        appended->loops += updates[i].u == updates[i].v;
        appended->deletions += updates[i].u != updates[i].v && is_deletion(updates[i]);
    }
    return status;
}

static weir_status take(struct sink *sink, struct edge *updates, size_t count)
{
    struct intake *intake = (struct intake *)sink;
    size_t admitted;
    TRY(note_unnamed(intake, updates, count));
    const weir_status status = ledger_admit(intake->session, updates, count, &admitted);
    if (status == WEIR_INVALID) sink->culprit = admitted;
    if (status == WEIR_OK || (sink->keeps_prefix && admitted))
        TRY(accept_updates(intake, updates, admitted));
    return status;
}

static weir_status declare(struct sink *sink)
{
    struct intake *intake = (struct intake *)sink;
    struct session *session = intake->session;
    TRY(tape_declare(&session->tape, session->tape.length, vertices_count(&session->vertices)));
    const weir_status status = session_arrive(session);
    if (session->settings.tapeless) keep_so_far(intake);
    return status;
}

static weir_status intake_begin(struct intake *intake, struct session *session, bool paused,
                                struct appended *appended)
{
    if (paused && session->settings.tapeless)
        return fail(session->env, "paused=on keeps updates for later, and tape=off keeps none; use "
                                  "a session with a tape");
    TRY(session_sync(session));
    *intake = (struct intake){ .sink = { &session->vertices, take, declare, NO_CULPRIT,
                                         session->settings.tapeless },
                               .session = session,
                               .change = change_begin(session, appended ? 0 : 1),
                               .appended = appended,
                               .waits = paused || is_paused(session) };
    if (appended) *appended = (struct appended){ .report = { .format = "list" } };
    return intake->waits && appended ? ledger_prepare_to_wait(session) : WEIR_OK;
}

static weir_status open_segment(struct intake *intake, enum segment_kind kind, const char *source,
                                const struct options *options)
{
    struct tape *tape = &intake->session->tape;
    if (intake->session->settings.tapeless) return tape_open_segment(tape, SEGMENT_GAP, NULL, NULL);
    TRY(tape_open_segment(tape, kind, source, options));
    if (source) tape_last(tape)->vertices_before = vertices_count(tape->vertices);
    return WEIR_OK;
}

static weir_status close_segment(struct intake *intake)
{
    tape_last(&intake->session->tape)->vertices_after = vertices_count(&intake->session->vertices);
    return declare(&intake->sink);
}

static weir_status intake_end(struct intake *intake, uint64_t start, weir_status status)
{
    struct session *session = intake->session;
    mem_free(intake->unnamed.at);
    session->env->uninterruptible = false;
    change_end(&intake->change, status);
    const uint64_t kept = session->tape.length - start;
    if (status != WEIR_OK && session->settings.tapeless && intake->appended)
        warn(session->env,
             "with tape=off a feed cannot be undone: the %s update%s before the fault %s kept",
             COUNT(kept), PLURAL(kept), kept == 1 ? "is" : "are");
    return status;
}

static weir_status append_from(struct session *session, update_source source, void *context,
                               bool paused, struct appended *appended)
{
    struct intake intake;
    const uint64_t start = session->tape.length;
    TRY(intake_begin(&intake, session, paused, appended));
    return intake_end(&intake, start, source(context, &intake.sink));
}

weir_status check_weight(struct env *env, double *weight)
{
    if (!(*weight >= 0) || isinf(*weight))
        return fail(env, "the weight %s will not do: it must be a finite number, zero or more",
                    EXACT(*weight));
    *weight = fabs(*weight);
    return WEIR_OK;
}

struct typed {
    const char *const *labels;
    size_t count;
    double weight;
};

static weir_status send_update(void *context, struct sink *sink)
{
    const struct typed *typed = context;
    struct edge update = { .weight = typed->weight };
    TRY(vertices_add(sink->vertices, typed->labels[0], strlen(typed->labels[0]), &update.u));
    TRY(vertices_add(sink->vertices, typed->labels[1], strlen(typed->labels[1]), &update.v));
    TRY(open_segment((struct intake *)sink, SEGMENT_SPOOL, NULL, NULL));
    return take(sink, &update, 1);
}

weir_status session_update(struct session *session, const char *u, const char *v, double weight)
{
    return append_from(session, send_update, &(struct typed){ (const char *[]){ u, v }, 2, weight },
                       false, NULL);
}

static weir_status send_vertices(void *context, struct sink *sink)
{
    const struct typed *typed = context;
    uint32_t id;
    for (size_t i = 0; i < typed->count; i++)
        TRY(vertices_add(sink->vertices, typed->labels[i], strlen(typed->labels[i]), &id));
    return declare(sink);
}

weir_status session_declare(struct session *session, const char *const *labels, size_t count)
{
    return append_from(session, send_vertices, &(struct typed){ labels, count, 0 }, false, NULL);
}

struct named_sources {
    const char *const *names;
    size_t count;
    const struct options *options;
    struct feed_report *report;
};

static weir_status send_file(struct intake *intake, const char *path, const struct options *options,
                             struct feed_report *report)
{
    struct session *session = intake->session;
    OWNED(file_close) struct file_input file = { 0 };
    char absolute[PATH_MAX];
    TRY(file_open(session->env, &file, path));
    const bool standard = !strcmp(path, "-") || !strcmp(path, "/dev/stdin");
    const bool ordinary =
        S_ISREG(file.status.st_mode) && realpath(standard ? "/dev/stdin" : path, absolute);
    const bool by_reference = ordinary && !standard;
    if (ordinary)
        TRY(fed_add(session->env, &session->tape.fed,
                    (struct fed_file){ absolute, fed_share(options) }));
    TRY(open_segment(intake, by_reference ? SEGMENT_FILE : SEGMENT_SPOOL,
                     by_reference ? absolute : NULL, options));
    *report =
        (struct feed_report){ .directed = report->directed, .duplicates = report->duplicates };
    TRY(feed_read(&file, options, &intake->sink, report));
    tape_last(&session->tape)->print = report->print;
    return close_segment(intake);
}

static weir_status send_files(void *context, struct sink *sink)
{
    const struct named_sources *files = context;
    if (files->count > 1)
        ((struct intake *)sink)->session->change_size = batch_size(sink->vertices->env);
    for (size_t i = 0; i < files->count; i++)
        TRY(send_file((struct intake *)sink, files->names[i], files->options, files->report));
    return WEIR_OK;
}

weir_status session_feed(struct session *session, const char *const *paths, size_t count,
                         const struct options *options, struct appended *appended)
{
    return append_from(session, send_files,
                       &(struct named_sources){ paths, count, options, &appended->report },
                       option_on(options, FEED_PAUSED), appended);
}

static weir_status send_generated(void *context, struct sink *sink)
{
    const struct named_sources *kind = context;
    struct intake *intake = (struct intake *)sink;
    const uint64_t seed = intake->session->settings.seed;
    kind->report->format = "generator";
    TRY(open_segment(intake, SEGMENT_GENERATOR, kind->names[0], kind->options));
    tape_last(&intake->session->tape)->seed = seed;
    TRY(generate(kind->names[0], kind->options, seed, sink));
    return close_segment(intake);
}

weir_status session_generate(struct session *session, const char *kind,
                             const struct options *options, struct appended *appended)
{
    return append_from(session, send_generated,
                       &(struct named_sources){ &kind, 1, options, &appended->report },
                       option_on(options, GEN_PAUSED), appended);
}

struct foreign_source {
    update_source send;
    void *context;
};

static weir_status send_foreign(void *context, struct sink *sink)
{
    const struct foreign_source *source = context;
    TRY(open_segment((struct intake *)sink, SEGMENT_SPOOL, NULL, NULL));
    TRY(source->send(source->context, sink));
    return close_segment((struct intake *)sink);
}

weir_status session_append(struct session *session, update_source source, void *context,
                           bool paused, struct appended *appended)
{
    return append_from(session, send_foreign, &(struct foreign_source){ source, context }, paused,
                       appended);
}
