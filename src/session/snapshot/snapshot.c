/* A snapshot's header and checksum, and its file. A fork is a snapshot that is read at once. */
#include <stdio.h>
#include <stdlib.h>

#include "session/snapshot/format.h"

static weir_status write_snapshot(struct session *session, struct spool *spool, const char *folder)
{
    struct encoder out = { spool, WEIR_OK };
    put_bytes(&out, SNAPSHOT_MAGIC, MAGIC_SIZE);
    put_u32(&out, FORMAT_VERSION);
    TRY(out.status);

    TRY(put_session(spool, session, folder));

    uint64_t checksum;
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

static weir_status read_snapshot(const struct spool *spool, const char *folder,
                                 struct session **session)
{
    struct env *env = spool->env;
    const uint64_t size = spool_size(spool);
    if (!has_magic(spool))
        return fail(env, "it is not a weir snapshot; use `feed` for a graph file");
    if (size < HEADER_SIZE + TRAILER_SIZE) return fail(env, "it is cut off; copy or save it again");

    char header[HEADER_SIZE], trailer[TRAILER_SIZE];
    TRY(spool_read(spool, 0, header, sizeof header));
    TRY(spool_read(spool, size - sizeof trailer, trailer, sizeof trailer));

    const unsigned version = (unsigned)load_little(header + MAGIC_SIZE, 4);
    if (version > FORMAT_VERSION)
        return fail(env,
                    "it has format version %u, which is newer than the %d that this weir reads; "
                    "upgrade weir",
                    version, FORMAT_VERSION);
    if (load_little(trailer, 8) != size)
        return fail(env, "it is cut off, or damaged at its end; copy or save it again");

    uint64_t checksum;
    TRY(spool_hash(spool, 0, size - 8, &checksum));
    if (!version || checksum != load_little(trailer + 8, 8))
        return fail(env, "it is damaged: its checksum does not match; copy or save it again");

    return get_session(spool, HEADER_SIZE, size - TRAILER_SIZE, version, folder, session);
}

weir_status snapshot_write(struct session *session, struct spool *spool)
{
    return write_snapshot(session, spool, NULL);
}

weir_status snapshot_read(const struct spool *spool, struct session **session)
{
    return read_snapshot(spool, NULL, session);
}

/* The folder in which the file really is, or will be. NULL if that cannot be told. */
static const char *folder_of(const char *path, char folder[PATH_MAX])
{
    char named[PATH_MAX + 2];
    if (realpath(path, folder)) path = folder;

    snprintf(named, sizeof named, "%.*s.", (int)(base_name(path) - path), path);
    return realpath(named, folder);
}

weir_status snapshot_save(struct session *session, const char *path)
{
    OWNED(replacement_end) struct replacement file = { 0 };
    char folder[PATH_MAX];

    TRY(replacement_begin_as(session->env, &file, path, FILE_SNAPSHOT));
    TRY(write_snapshot(session, &file.spool, folder_of(path, folder)));
    TRY(replacement_commit(&file));

    session->saved_length = session->tape.length;
    return WEIR_OK;
}

weir_status snapshot_open(struct env *env, const char *path, struct session **session)
{
    OWNED(spool_free) struct spool spool = { .env = env };
    char folder[PATH_MAX];
    TRY(spool_open(&spool, path));

    const weir_status status = read_snapshot(&spool, folder_of(path, folder), session);
    return status == WEIR_INVALID ? fail(env, "cannot open %s: %s", path, env->error) : status;
}

bool is_snapshot(const char *path)
{
    return file_kind_of(path) == FILE_SNAPSHOT;
}

/* What cannot be stored takes its place among the copy's summaries, and is rebuilt by a pass. */
static weir_status add_unstorable(struct session *copy, const struct session *session)
{
    TRY(VEC_RESERVE(copy->env, &copy->lives, session->lives.count));

    for (size_t i = 0; i < session->lives.count; i++) {
        const struct live *live = session->lives.at[i];
        struct live *twin;
        if (is_storable(live)) continue;

        TRY(live_create(copy->env, live->name, live->algorithm, &live->options, &twin));
        twin->started_by_query = live->started_by_query;
        memmove(copy->lives.at + i + 1, copy->lives.at + i,
                (copy->lives.count - i) * sizeof(struct live *));
        copy->lives.at[i] = twin;
        copy->lives.count++;
    }
    return session_sync(copy);
}

weir_status session_fork(struct session *session, const char *name, struct session **forked)
{
    OWNED(spool_free) struct spool spool = { .env = session->env };
    OWNED(session_free) struct session *copy = NULL;
    TRY(check_name(session->env, name));

    TRY(put_session(&spool, session, NULL));
    TRY(get_session(&spool, 0, spool_size(&spool), FORMAT_VERSION, NULL, &copy));
    snprintf(copy->name, sizeof copy->name, "%s", name);
    copy->saved_length = session->saved_length;

    TRY(add_unstorable(copy, session));
    SWAP(*forked, copy);
    return WEIR_OK;
}
