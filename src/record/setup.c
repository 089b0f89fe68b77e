/* For `record`: Lua that rebuilds a session, worked out from its tape. */
#include "record/record.h"
#include "session/snapshot.h"

/* A longer stream of typed or piped updates goes into a snapshot beside the scenario. */
enum { READABLE_UPDATES = 2000 };

struct dictation {
    struct recorder *recorder;
    struct session *session;
    uint64_t position;
    uint32_t vertices; /* that the scenario has made so far */
    bool in_list;
};

static void write_method(struct dictation *d, const char *method)
{
    if (d->in_list) text_printf(&d->recorder->text, "})\n");
    d->in_list = false;
    if (!method) return;
    write_variable(&d->recorder->text, d->session->name);
    text_printf(&d->recorder->text, ":%s(", method);
}

static void write_vertices(struct dictation *d, uint32_t count)
{
    if (count <= d->vertices) return;
    write_method(d, "vertex");
    for (const char *before = "{ "; d->vertices < count; d->vertices++, before = ", ") {
        text_printf(&d->recorder->text, "%s", before);
        write_word(&d->recorder->text, LABEL(&d->session->vertices, d->vertices));
    }
    text_printf(&d->recorder->text, " })\n");
}

static weir_status write_updates(void *context, const struct edge *updates, size_t count)
{
    struct dictation *d = context;
    struct text *text = &d->recorder->text;
    for (const struct edge *update = updates; update < updates + count; update++) {
        const bool looks_signed = strchr("+-", *LABEL(&d->session->vertices, update->u));
        write_vertices(d, tape_declared_at(&d->session->tape, d->position++));
        if (!d->in_list) write_method(d, "feed");
        text_printf(text, "%s    { ", d->in_list ? "" : "{\n");
        d->in_list = true;
        write_word(text, LABEL(&d->session->vertices, update->u));
        text_printf(text, ", ");
        write_word(text, LABEL(&d->session->vertices, update->v));
        if (update->weight != 1) text_printf(text, ", %s", EXACT(fabs(update->weight)));
        text_printf(text, "%s },\n",
                    is_deletion(*update) ? ", op = \"-\""
                    : looks_signed       ? ", op = \"+\""
                                         : "");
        d->vertices = MAX(d->vertices, MAX(update->u, update->v) + 1);
    }
    return text->status;
}

/* Ends a call, with the options that are off their defaults. */
static void write_options(struct text *text, const struct options *options, const char *name)
{
    const char *before = ", { ";
    for (size_t i = 0; options->known && options->known[i].name; i++) {
        const struct option *option = &options->known[i];
        const char *value = options->value[i].text;
        if (!*value || (option->fallback && !strcmp(value, option->fallback)) ||
            !strcmp(option->name, "paused"))
            continue;
        text_printf(text, "%s%s = ", before, option->name);
        write_word(text, value);
        before = ", ";
    }
    if (name) text_printf(text, "%sas = \"%s\"", before, name);
    text_printf(text, name || !before[2] ? " })\n" : ")\n");
}

weir_status write_stream(struct recorder *recorder, struct session *session, struct tape_end end,
                         uint32_t vertices)
{
    struct dictation d = { recorder, session, end.length, vertices, false };
    for (size_t i = end.segments - (end.segments > 0); i < session->tape.segments.count; i++) {
        const struct segment *segment = &session->tape.segments.at[i];
        d.position = MAX(segment->start, end.length);
        if (!segment->source)
            TRY(tape_read(&session->tape, d.position, segment->start + segment->count,
                          write_updates, &d));
        if (!segment->source || i < end.segments) continue;
        write_vertices(&d, segment->vertices_before);
        write_method(&d, segment->kind == SEGMENT_FILE ? "feed" : "gen");
        if (segment->kind == SEGMENT_FILE) write_path(recorder, segment->source);
        if (segment->kind != SEGMENT_FILE) write_string(&recorder->text, segment->source);
        write_options(&recorder->text, segment->options, NULL);
        d.vertices = segment->vertices_after;
    }
    write_vertices(&d, vertices_count(&session->vertices));
    write_method(&d, NULL);
    return recorder->text.status;
}

static void write_runs(struct recorder *recorder, struct session *session, bool stored_too)
{
    struct dictation d = { recorder, session };
    EACH (each, &session->lives) {
        const struct live *live = *each;
        if (!live->algorithm->scripted && !stored_too) continue;
        write_method(&d, "run");
        write_string(&recorder->text, live->algorithm->name);
        write_options(&recorder->text, &live->options,
                      strcmp(live->name, live->algorithm->name) != 0 ? live->name : NULL);
    }
}

static weir_status write_snapshot(struct recorder *recorder, struct session *session)
{
    OWNED(text_free) struct text path = { .env = session->env };
    text_printf(&path, "%s.%llu.wsnap", recorder->path, (unsigned long long)++recorder->snapshots);
    TRY(path.status);
    TRY(snapshot_save(session, text_string(&path)));
    warn(
        session->env,
        "%s cannot be rebuilt by commands, so the scenario opens it from %s; keep the two together",
        session->name, text_string(&path));
    text_printf(&recorder->text, "weir.open(");
    write_path(recorder, text_string(&path));
    text_printf(&recorder->text, ", { as = \"%s\", unique = true })\n", session->name);
    write_runs(recorder, session, false);
    return recorder->text.status;
}

weir_status write_setup(struct recorder *recorder, struct session *session)
{
    const struct session_settings *settings = &session->settings;
    struct text *text = &recorder->text;
    text_printf(text, "\n");
    write_declaration(recorder, session->name);
    if (session->irreplaceable || tape_has_gap(&session->tape, 0, session->tape.length) ||
        spool_size(&session->tape.spool) > READABLE_UPDATES * sizeof(struct edge))
        return write_snapshot(recorder, session);
    text_printf(text, "weir.new(\"%s\", { seed = %llu, %s%sunique = true })\n", session->name,
                (unsigned long long)settings->seed, settings->tapeless ? "tape = false, " : "",
                settings->shard ? "shard = true, " : "");
    const bool paused = is_paused(session);
    if (!paused) write_runs(recorder, session, true);
    TRY(write_stream(recorder, session, (struct tape_end){ 0 }, 0));
    if (!paused) return WEIR_OK;
    write_method(&(struct dictation){ recorder, session }, "seek");
    text_printf(text, "%llu)\n", (unsigned long long)session->cursor.position);
    write_runs(recorder, session, true);
    return text->status;
}
