#include "session/snapshot.h"

#include <stdio.h>

#include "base/replace.h"

enum { VERSION = 1, MAGIC_SIZE = 8, HEADER_SIZE = MAGIC_SIZE + 4, TRAILER_SIZE = 16 };

static void put_cursor(struct encoder *out, const struct cursor *cursor)
{
    const uint64_t counts[] = { cursor->position, cursor->loops, cursor->deletions,
                                cursor->first_deletion };
    put_array(out, counts, sizeof counts, sizeof *counts);
    put_u32(out, cursor->vertices);
    put_u32(out, (uint32_t)(cursor->weighted | cursor->fractional << 1));
}

static void put_lives(struct encoder *out, const struct session *session)
{
    EACH (each, &session->lives) {
        const struct live *live = *each;
        if (live->algorithm->scripted || live->lost) continue;
        put_text(out, live->name);
        put_text(out, live->algorithm->name);
        put_options(out, &live->options);
        put_u64(out, live->position);
        summary_save(live->summary, out);
    }
    put_text(out, "");
}

static weir_status put_session(struct spool *spool, struct session *session)
{
    struct encoder out = { spool, session_sync(session) };
    const struct session_settings *settings = &session->settings;
    put_text(&out, session->name);
    put_u64(&out, settings->seed);
    put_u32(&out,
            (uint32_t)(settings->tapeless | settings->shard << 1 | session->ledger.weighted << 2));
    put_u64(&out, session->passes);
    put_u64(&out, vertices_count(&session->vertices));
    for (uint32_t x = 0; x < vertices_count(&session->vertices); x++)
        put_text(&out, LABEL(&session->vertices, x));
    tape_save(&out, &session->tape);
    put_edges(&out, &session->ledger.log);
    put_cursor(&out, &session->cursor);
    if (out.status == WEIR_OK) put_lives(&out, session);
    return out.status;
}

static weir_status get_vertices(struct decoder *in, struct vertices *vertices)
{
    OWNED(text_free) struct text label = { .env = in->env };
    for (size_t x = 0, count = get_count(in, 5); x < count; x++) {
        uint32_t id;
        TRY(get_text(in, &label));
        TRY(vertices_add(vertices, label.chars.at, label.chars.count, &id));
        TRY(decoder_require(in, id == x));
    }
    return in->status;
}

static weir_status get_log(struct decoder *in, struct session *session)
{
    const size_t count = get_count(in, sizeof(struct edge));
    TRY(decoder_require(in, count == MIN(session->tape.length, LEDGER_LIMIT)));
    for (size_t i = 0; i < count; i++)
        TRY(VEC_PUSH(in->env, &session->ledger.log,
                     get_update(in, vertices_count(&session->vertices))));
    return in->status;
}

static weir_status get_cursor(struct decoder *in, struct session *session)
{
    struct cursor *cursor = &session->cursor;
    uint64_t counts[4];
    get_array(in, counts, sizeof counts, sizeof *counts);
    *cursor = (struct cursor){ counts[0],
                               counts[1],
                               counts[2],
                               counts[3],
                               get_below(in, vertices_count(&session->vertices) + 1),
                               false,
                               false };
    const uint32_t flags = get_below(in, 4);
    cursor->weighted = flags & 1;
    cursor->fractional = flags & 2;
    return decoder_require(
        in, cursor->position <= session->tape.length && cursor->loops <= cursor->position &&
                cursor->deletions <= cursor->position - cursor->loops &&
                cursor->first_deletion <= cursor->position &&
                (!session->settings.tapeless || cursor->position == session->tape.length));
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
    const uint64_t position = get_u64(in);
    TRY(live_start(session, live, in));
    live->position = position;
    const bool stale = is_stale(session, live);
    TRY(decoder_require(in, stale ? position == session->cursor.first_deletion
                                  : position == session->cursor.position &&
                                        live->summary->vertices == session->cursor.vertices));
    TRY(VEC_PUSH(in->env, &session->lives, live));
    live = NULL;
    return WEIR_OK;
}

static weir_status get_session(const struct spool *spool, uint64_t from, uint64_t to,
                               struct session **loaded)
{
    OWNED(text_free) struct text name = { .env = spool->env };
    OWNED(session_free) struct session *session = NULL;
    struct decoder in;
    decoder_init(&in, spool, from, to);
    TRY(get_text(&in, &name));
    const uint64_t seed = get_u64(&in);
    const uint32_t flags = get_below(&in, 8);
    TRY(session_create(in.env, text_string(&name),
                       (struct session_settings){ seed, flags & 1, flags & 2 }, &session));
    session->ledger.weighted = flags & 4;
    session->passes = get_u64(&in);
    TRY(get_vertices(&in, &session->vertices));
    TRY(tape_load(&in, &session->tape));
    TRY(get_log(&in, session));
    TRY(get_cursor(&in, session));
    for (;;) {
        TRY(get_text(&in, &name));
        if (!name.chars.count) break;
        TRY(get_live(&in, session, text_string(&name)));
    }
    session->irreplaceable = true;
    SWAP(*loaded, session);
    return WEIR_OK;
}

weir_status session_fork(struct session *session, const char *name, struct session **forked)
{
    OWNED(spool_free) struct spool spool = { .env = session->env };
    OWNED(session_free) struct session *copy = NULL;
    TRY(check_name(session->env, name));
    TRY(put_session(&spool, session));
    TRY(get_session(&spool, 0, spool_size(&spool), &copy));
    snprintf(copy->name, sizeof copy->name, "%s", name);
    TRY(VEC_RESERVE(session->env, &copy->lives, session->lives.count));
    /* What cannot be stored is rebuilt by a pass. */
    for (size_t i = 0; i < session->lives.count; i++) {
        const struct live *live = session->lives.at[i];
        struct live *twin;
        if (!live->algorithm->scripted && !live->lost) continue;
        TRY(live_create(session->env, live->name, live->algorithm, &live->options, &twin));
        memmove(copy->lives.at + i + 1, copy->lives.at + i,
                (copy->lives.count++ - i) * sizeof(struct live *));
        copy->lives.at[i] = twin;
    }
    TRY(session_sync(copy));
    SWAP(*forked, copy);
    return WEIR_OK;
}

weir_status snapshot_write(struct session *session, struct spool *spool)
{
    struct encoder out = { spool, WEIR_OK };
    uint64_t checksum;
    put_bytes(&out, SNAPSHOT_MAGIC, MAGIC_SIZE);
    put_u32(&out, VERSION);
    TRY(out.status);
    TRY(put_session(spool, session));
    put_u64(&out, spool_size(spool) + TRAILER_SIZE);
    TRY(spool_hash(spool, 0, spool_size(spool), &checksum));
    put_u64(&out, checksum);
    EACH (live, &session->lives)
        if ((*live)->algorithm->scripted)
            warn(session->env,
                 "%s is written in Lua, and a snapshot holds no code, so it is left out; after "
                 "`open`, load its script and `run` it again",
                 (*live)->name);
    return out.status;
}

static bool has_magic(const struct spool *spool)
{
    char magic[MAGIC_SIZE];
    const size_t size = MIN(spool_size(spool), sizeof magic);
    return size && spool_read(spool, 0, magic, size) == WEIR_OK &&
           !memcmp(magic, SNAPSHOT_MAGIC, size);
}

weir_status snapshot_read(const struct spool *spool, struct session **session)
{
    struct env *env = spool->env;
    const uint64_t size = spool_size(spool);
    char header[HEADER_SIZE], trailer[TRAILER_SIZE];
    uint64_t checksum;
    if (!has_magic(spool))
        return fail(env, "it is not a weir snapshot; use `feed` for a graph file");
    if (size < HEADER_SIZE + TRAILER_SIZE) return fail(env, "it is cut off; copy or save it again");
    TRY(spool_read(spool, 0, header, sizeof header));
    TRY(spool_read(spool, size - sizeof trailer, trailer, sizeof trailer));
    const uint64_t version = load_little(header + MAGIC_SIZE, 4);
    if (version > VERSION)
        return fail(env,
                    "it has format version %s, which is newer than the %d that this weir reads; "
                    "upgrade weir",
                    EXACT((double)version), VERSION);
    if (load_little(trailer, 8) != size)
        return fail(env, "it is cut off, or damaged at its end; copy or save it again");
    TRY(spool_hash(spool, 0, size - 8, &checksum));
    if (!version || checksum != load_little(trailer + 8, 8))
        return fail(env, "it is damaged: its checksum does not match; copy or save it again");
    return get_session(spool, HEADER_SIZE, size - TRAILER_SIZE, session);
}

weir_status snapshot_save(struct session *session, const char *path)
{
    OWNED(replacement_end) struct replacement file = { 0 };
    TRY(replacement_begin_as(session->env, &file, path, FILE_SNAPSHOT));
    TRY(snapshot_write(session, &file.spool));
    return replacement_commit(&file);
}

weir_status snapshot_open(struct env *env, const char *path, struct session **session)
{
    OWNED(spool_free) struct spool spool = { .env = env };
    TRY(spool_open(&spool, path));
    const weir_status status = snapshot_read(&spool, session);
    return status == WEIR_INVALID ? fail(env, "cannot open %s: %s", path, env->error) : status;
}

bool is_snapshot(const char *path)
{
    return file_kind_of(path) == FILE_SNAPSHOT;
}
