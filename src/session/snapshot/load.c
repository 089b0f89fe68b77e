/* Decoding a session. Format 2 is format 1 cut into sections, with fields added at their ends, so
 * one reader serves both and branches where they differ. */
#include "session/snapshot/format.h"
#include "stream/tape/store.h"

static weir_status get_settings(struct decoder *in, struct session **session)
{
    OWNED(text_free) struct text name = { .env = in->env };
    struct session_settings settings;

    const uint64_t section = get_section(in, "SESS");
    TRY(get_text(in, &name));
    settings.seed = get_u64(in);
    const uint32_t flags = get_below(in, SESSION_FLAGS);
    settings.tapeless = flags & SESSION_TAPELESS;
    settings.shard = flags & SESSION_SHARD;

    TRY(session_create(in->env, text_string(&name), settings, session));
    (*session)->ledger.tally.weighted = flags & SESSION_WEIGHTED;
    (*session)->passes = get_u64(in);
    return get_section_end(in, section);
}

/* They are added some at a time, so that the table's cache misses overlap. */
static weir_status get_some_vertices(struct decoder *in, struct vertices *vertices, size_t *left)
{
    enum { MOST = 512 };
    char text[4 * MAX_LABEL];
    struct span labels[MOST];
    uint32_t ids[MOST];
    size_t count = 0;

    for (char *next = text; count < MIN(*left, MOST) && next + MAX_LABEL <= text + sizeof text;) {
        const size_t length = get_below(in, MAX_LABEL + 1);
        get_bytes(in, next, length);
        labels[count++] = (struct span){ next, length };
        next += length;
    }
    TRY(in->status);
    *left -= count;

    const size_t wanted = vertices_count(vertices) + count;
    TRY(vertices_add_all(vertices, labels, count, ids));
    return decoder_require(in, vertices_count(vertices) == wanted);
}

static weir_status get_vertices(struct decoder *in, struct vertices *vertices)
{
    enum { LEAST_BYTES = 5 };

    const uint64_t section = get_section(in, "VERT");
    for (size_t left = get_count(in, LEAST_BYTES); left;)
        TRY(get_some_vertices(in, vertices, &left));
    return get_section_end(in, section);
}

static weir_status get_tape(struct decoder *in, struct tape *tape, const char *folder)
{
    const uint64_t section = get_section(in, "TAPE");
    TRY(tape_load(in, tape, folder));
    return get_section_end(in, section);
}

static weir_status get_ledger(struct decoder *in, struct session *session)
{
    struct ledger *ledger = &session->ledger;

    const uint64_t section = get_section(in, "LEDG");
    const size_t count = get_count(in, sizeof(struct edge));
    TRY(decoder_require(in, count <= MIN(session->tape.length, LEDGER_LIMIT)));
    TRY(VEC_EXTEND(in->env, &ledger->log, count));
    EACH (update, &ledger->log) *update = get_update(in, vertices_count(&session->vertices));

    if (in->version >= 2) {
        ledger->tally.unchecked = get_u64(in);
        ledger->tally.first_unchecked = get_u64(in);
    }
    TRY(decoder_require(in, ledger->tally.unchecked <= session->tape.length));
    return get_section_end(in, section);
}

static weir_status get_cursor(struct decoder *in, struct session *session)
{
    struct cursor *cursor = &session->cursor;

    const uint64_t section = get_section(in, "CURS");
    cursor->position = get_u64(in);
    cursor->loops = get_u64(in);
    cursor->deletions = get_u64(in);
    cursor->first_deletion = get_u64(in);
    cursor->vertices = get_below(in, vertices_count(&session->vertices) + 1);

    const uint32_t flags = get_below(in, CURSOR_FLAGS);
    cursor->weighted = flags & CURSOR_WEIGHTED;
    cursor->fractional = flags & CURSOR_FRACTIONAL;
    cursor->time = in->version >= 2 ? get_f64(in) : (double)cursor->position;
    cursor->now = in->version >= 2 ? get_f64(in) : cursor->time;

    decoder_require(in, cursor->position <= session->tape.length);
    decoder_require(in, !session->settings.tapeless || !is_paused(session));
    decoder_require(in, cursor->loops <= cursor->position &&
                            cursor->deletions <= cursor->position - cursor->loops &&
                            cursor->first_deletion <= cursor->position);
    decoder_require(in, isfinite(cursor->time) && isfinite(cursor->now));
    return get_section_end(in, section);
}

static weir_status get_state(struct decoder *in, struct session *session, struct live *live)
{
    const uint64_t position = get_u64(in);
    if (in->version >= 2) {
        live->started_by_query = get_u32(in) & LIVE_STARTED_BY_QUERY;
        if (!decoder_has_more(in)) return decoder_require(in, position == 0);
    }

    TRY(live_start(session, live, in));
    live->position = position;
    return decoder_require(in, position <= live_goal(session, live) &&
                                   live->summary->vertices <= session->cursor.vertices);
}

static weir_status get_live(struct decoder *in, struct session *session, const char *name)
{
    OWNED(text_free) struct text kind = { .env = in->env };
    OWNED(live_free) struct live *live = NULL;
    const struct algorithm *algorithm;

    TRY(decoder_require(in, !session_find(session, name)));
    TRY(get_text(in, &kind));
    TRY(find_algorithm(in->env, NULL, text_string(&kind), &algorithm));
    TRY(live_create(in->env, name, algorithm, NULL, &live));
    TRY(get_options(in, &live->options, algorithm->name));
    TRY(get_state(in, session, live));

    TRY(VEC_PUSH(in->env, &session->lives, live));
    live = NULL;
    return WEIR_OK;
}

/* Format 1 does not count them, but ends them with an empty name. */
static weir_status get_lives(struct decoder *in, struct session *session)
{
    OWNED(text_free) struct text name = { .env = in->env };

    const uint64_t all = get_section(in, "LIVE");
    for (size_t left = in->version >= 2 ? get_count(in, 1) : SIZE_MAX; left; left--) {
        const uint64_t section = get_section(in, "SUMM");
        TRY(get_text(in, &name));
        if (in->version < 2 && !name.chars.count) break;

        TRY(get_live(in, session, text_string(&name)));
        TRY(get_section_end(in, section));
    }
    return get_section_end(in, all);
}

/* Format 1 does not say which deletions were checked, so any past the log may not have been. */
static void guess_unchecked(struct session *session)
{
    bool doubtful = false;
    EACH (segment, &session->tape.segments)
        doubtful |= segment->kind != SEGMENT_GENERATOR &&
                    segment->start + segment->count > LEDGER_LIMIT + 1;
    if (!doubtful || session_exact(session)) return;

    uint64_t logged = 0;
    EACH (update, &session->ledger.log) logged += update->u != update->v && is_deletion(*update);

    session->ledger.tally.unchecked =
        session->cursor.deletions - MIN(session->cursor.deletions, logged);
    session->ledger.tally.first_unchecked = LEDGER_LIMIT;
}

weir_status get_stream(struct decoder *in, const char *folder, struct session **session)
{
    TRY(get_settings(in, session));
    TRY(get_vertices(in, &(*session)->vertices));
    TRY(get_tape(in, &(*session)->tape, folder));
    TRY(get_ledger(in, *session));
    return get_cursor(in, *session);
}

weir_status get_session(const struct spool *spool, uint64_t from, uint64_t to, unsigned version,
                        const char *folder, struct session **loaded)
{
    OWNED(session_free) struct session *session = NULL;
    struct decoder in;
    decoder_init(&in, spool, from, to);
    in.version = version;

    TRY(get_stream(&in, folder, &session));
    TRY(get_lives(&in, session));
    TRY(get_other_sections(&in));

    if (version < 2) guess_unchecked(session);
    session->irreplaceable = true;
    session->saved_length = session->tape.length;
    SWAP(*loaded, session);
    return WEIR_OK;
}
