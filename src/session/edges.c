#include "session/edges.h"

static weir_status read_tape(void *owner, uint64_t from, const char *task, edge_visitor visit,
                             void *context)
{
    struct session *session = owner;
    session->passes += from < session->cursor.position;

    session->tape.task = task;
    const weir_status status =
        tape_read(&session->tape, from, session->cursor.position, visit, context);
    session->tape.task = NULL;
    return status;
}

static weir_status refuse_deletion(void *owner, struct edge deletion)
{
    const struct session *session = owner;
    return fail(session->env,
                "the stream deletes the edge %s-%s of weight %s more often than it inserts it; "
                "correct the stream, or `add` that edge",
                LABEL(&session->vertices, deletion.u), LABEL(&session->vertices, deletion.v),
                EXACT(-deletion.weight));
}

struct stream session_stream(struct session *session)
{
    const struct cursor *cursor = &session->cursor;
    const bool keeps_netting =
        !session->settings.shard && session->env->max_cache && cursor->position >= WORTH_CACHING;

    return (struct stream){ .env = session->env,
                            .owner = session,
                            .read = read_tape,
                            .refuse = session->settings.shard ? NULL : refuse_deletion,
                            .length = cursor->position,
                            .loops = cursor->loops,
                            .deletions = cursor->deletions,
                            .first_deletion = cursor->first_deletion,
                            .vertices = cursor->vertices,
                            .weighted = cursor->weighted,
                            .netted = keeps_netting ? &session->netted : NULL };
}

weir_status session_edges(struct session *session, struct summary *summary,
                          struct edge_source *source)
{
    if (!summary) {
        const struct stream stream = session_stream(session);
        return source_of_stream(source, &stream);
    }

    TRY(summary_settle(summary));
    TRY(view_source(summary, NEED_ALL, source));
    source->vertices = session->cursor.vertices;
    source->quiet = false;
    return WEIR_OK;
}
