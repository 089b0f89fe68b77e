/* For `record`: Lua that rebuilds a session, worked out from its tape. */
#include "command/typed.h"
#include "follow/watch.h"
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
    enum time_kind times; /* of the segment being written */
};

/* Closes any open list of updates, and begins the call of a method unless that is NULL. */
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

static void write_update(struct dictation *d, struct edge update, double time)
{
    struct text *text = &d->recorder->text;
    const char *u = LABEL(&d->session->vertices, update.u);
    const char *v = LABEL(&d->session->vertices, update.v);

    text_printf(text, "    { ");
    write_word(text, u);
    text_printf(text, ", ");
    write_word(text, v);
    if (update.weight != 1) text_printf(text, ", %s", EXACT(fabs(update.weight)));

    /* A first label that looks like a sign would be taken for one. */
    if (is_deletion(update))
        text_printf(text, ", op = \"-\"");
    else if (strchr("+-", *u))
        text_printf(text, ", op = \"+\"");

    if (d->times != TIME_NONE) {
        text_printf(text, ", time = ");
        write_word(text, TIME_TEXT(time, d->times));
    }
    text_printf(text, " },\n");
}

static weir_status write_updates(void *context, const struct edge *updates, const double *times,
                                 size_t count)
{
    struct dictation *d = context;

    for (size_t i = 0; i < count; i++) {
        write_vertices(d, tape_declared_at(&d->session->tape, d->position));
        if (!d->in_list) {
            write_method(d, "feed");
            text_printf(&d->recorder->text, "{\n");
            d->in_list = true;
        }

        write_update(d, updates[i], times[i]);
        d->position++;
        d->vertices = MAX(d->vertices, MAX(updates[i].u, updates[i].v) + 1);
    }
    return d->recorder->text.status;
}

/* Ends a call, with the options that are off their defaults. */
static void write_options(struct text *text, const struct options *options, const char *name)
{
    bool in_table = false;

    for (int i = 0; options->known && options->known[i].name; i++) {
        const struct option *option = &options->known[i];
        const char *value = option_text(options, i);
        const bool is_default = !value || (option->fallback && !strcmp(value, option->fallback));
        if (is_default || !strcmp(option->name, "paused")) continue;

        text_printf(text, "%s%s = ", in_table ? ", " : ", { ", option->name);
        write_word(text, value);
        in_table = true;
    }

    if (name) text_printf(text, "%sas = \"%s\"", in_table ? ", " : ", { ", name);
    text_printf(text, in_table || name ? " })\n" : ")\n");
}

static void write_reference_to(struct dictation *d, const struct segment *segment)
{
    write_vertices(d, segment->vertices_before);
    if (segment->kind == SEGMENT_FILE) {
        write_method(d, "feed");
        write_path(d->recorder, segment->source);
    } else {
        write_method(d, "gen");
        write_string(&d->recorder->text, segment->source);
    }

    write_options(&d->recorder->text, segment->options, NULL);
    d->vertices = segment->vertices_after;
}

static weir_status write_stream(struct recorder *recorder, struct session *session,
                                const struct extent *since)
{
    struct dictation d = { recorder, session, since->end.length, since->vertices };
    struct tape *tape = &session->tape;

    /* The segment that was last then may have grown since, if it is a spool. */
    for (size_t i = since->end.segments ? since->end.segments - 1 : 0; i < tape->segments.count;
         i++) {
        const struct segment *segment = &tape->segments.at[i];
        if (segment->source) {
            if (i >= since->end.segments) write_reference_to(&d, segment);
            continue;
        }

        if (segment->clock.kind != d.times) write_method(&d, NULL);
        d.times = segment->clock.kind;
        d.position = MAX(segment->start, since->end.length);
        TRY(tape_read_timed(tape, d.position, segment->start + segment->count, write_updates, &d));
    }

    write_vertices(&d, vertices_count(&session->vertices));
    write_method(&d, NULL);
    return recorder->text.status;
}

static void write_position(struct recorder *recorder, struct session *session)
{
    struct dictation d = { recorder, session };
    const struct cursor *cursor = &session->cursor;

    if (cursor->now != cursor->time) {
        write_method(&d, "seek");
        text_printf(&recorder->text, "{ time = ");
        write_word(&recorder->text, TIME_TEXT(cursor->now, session_time_kind(session)));
        text_printf(&recorder->text, " })\n");
    } else if (is_paused(session)) {
        write_method(&d, "seek");
        text_printf(&recorder->text, "%s)\n", EXACT((double)cursor->position));
    }
}

bool can_dictate(const struct session *session, const struct extent *since)
{
    return updates_of_its_own(session, since->end.length) <= READABLE_UPDATES &&
           !tape_has_gap(&session->tape, since->end.length, session->tape.length);
}

weir_status write_gain(struct recorder *recorder, struct session *session,
                       const struct extent *since)
{
    TRY(write_stream(recorder, session, since));
    write_position(recorder, session);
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

    recorder->snapshots++;
    text_printf(&path, "%s.%llu.wsnap", recorder->path, (unsigned long long)recorder->snapshots);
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
    const struct extent nothing = { 0 };
    struct text *text = &recorder->text;

    text_printf(text, "\n");
    write_declaration(recorder, session->name);
    if (session->irreplaceable || !can_dictate(session, &nothing))
        return write_snapshot(recorder, session);

    text_printf(text, "weir.new(\"%s\", { seed = %llu, %s%sunique = true })\n", session->name,
                (unsigned long long)settings->seed, settings->tapeless ? "tape = false, " : "",
                settings->shard ? "shard = true, " : "");

    /* Summaries that start first cost no pass, but in a paused session they would overshoot. */
    const bool paused = is_paused(session);
    if (!paused) write_runs(recorder, session, true);
    TRY(write_gain(recorder, session, &nothing));
    if (paused) write_runs(recorder, session, true);
    return text->status;
}

void write_watches(struct recorder *recorder, const struct seat *seat)
{
    OWNED(json_release) json_t *watches = watches_value(recorder->bench, seat);

    for (size_t i = 0; i < json_array_size(watches); i++) {
        OWNED(text_free) struct text line = { .env = recorder->text.env };
        text_printf(&line, "watch %s", text_of(json_array_get(watches, i)));

        write_method(&(struct dictation){ recorder, seat->session }, "exec");
        write_string(&recorder->text, text_string(&line));
        text_printf(&recorder->text, ")\n");
    }
}

void write_last_query(struct recorder *recorder, const struct seat *seat)
{
    const struct recall *recall = &seat->recall;
    const struct live *live = session_find(seat->session, recall->using);
    struct text *text = &recorder->text;
    OWNED(text_free) struct text line = { .env = text->env };
    if (!recall->words.count) return;

    EACH (word, &recall->words) {
        if (word->key && !strcmp(word->key, "using")) continue;
        if (word->key) text_printf(&line, "%s=", word->key);
        text_add_word(&line, word->text);
        text_printf(&line, " ");
    }
    text_printf(&line, "using=%s", live && !is_stale(seat->session, live) ? live->name : "pass");

    /* The graph may have changed since, so that the query no longer fits it. */
    text_printf(text, "pcall(function() ");
    write_method(&(struct dictation){ recorder, seat->session }, "exec");
    write_string(text, text_string(&line));
    text_printf(text, ") end)\n");
}
