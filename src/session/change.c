#include "session/change.h"

#include "session/ledger.h"
#include "session/live.h"

enum { BYTES_WORTH_AN_UPDATE = 1024 };

struct change change_begin(struct session *session, uint64_t size)
{
    const struct stream_end end = { tape_end(&session->tape), vertices_count(&session->vertices),
                                    session->ledger.tally };
    session->change_size = size;
    session->unprotected = false;
    return (struct change){ session, end, session->cursor, session->checkpoint };
}

weir_status protect(struct session *session, struct live *live, size_t batch)
{
    const uint64_t size = MAX(session->change_size, batch);
    if (live->undo.touched) return WEIR_OK;

    if (size > 1 && live->position && !session->unprotected && !live->algorithm->scripted) {
        const bool pays = size >= batch_size(session->env) ||
                          summary_bytes(live->summary) / BYTES_WORTH_AN_UPDATE <= size;
        const weir_status status =
            pays || session->irreplaceable ? live_store(live, &live->undo.image) : WEIR_OK;

        /* A full disk need not stop the change, if a pass could give the summary back. */
        if (status != WEIR_IO_ERROR || session->irreplaceable) TRY(status);
    }

    live->undo.touched = true;
    return WEIR_OK;
}

void change_set_aside(struct live *live)
{
    if (live->summary) views_clear(&live->summary->views);
    live->undo.touched = true;
    live->undo.position = live->position;
    live->undo.later = live->later;
    live->undo.summary = live->summary;

    live->summary = NULL;
    live->position = 0;
    live->later = (struct later_passes){ 0 };
}

void change_spare(struct live *live)
{
    live_discard(live);
    SWAP(live->summary, live->undo.summary);
    if (live->summary) {
        live->position = live->undo.position;
        live->later = live->undo.later;
    }

    if (spool_size(&live->undo.image.spool)) SWAP(live->checkpoint, live->undo.image);
    spool_free(&live->undo.image.spool);
    live->undo.touched = false;
}

void stream_truncate(struct session *session, const struct stream_end *end)
{
    ledger_truncate(&session->ledger, end->tape.length);
    session->ledger.tally = end->tally;
    if (session->netted.length > end->tape.length) netted_forget(&session->netted);
    tape_truncate(&session->tape, end->tape);
    vertices_truncate(&session->vertices, end->vertices);
}

static void undo(const struct change *change)
{
    struct session *session = change->session;
    EACH (live, &session->lives)
        if ((*live)->undo.touched) change_spare(*live);

    stream_truncate(session, &change->end);
    session->cursor = change->cursor;
    session->checkpoint = change->checkpoint;
}

static void commit(struct live *live)
{
    summary_delete(live->undo.summary);
    spool_free(&live->undo.image.spool);
    live->undo.summary = NULL;
    live->undo.touched = false;
}

static void warn_of_staleness(const struct session *session)
{
    const char *remedy =
        " unless you seek back before it; it can run in `select NAME`, which nets deletions out";
    EACH (live, &session->lives)
        if (!(*live)->algorithm->follows_deletions && !(*live)->lost)
            warn(session->env,
                 "%s is stale: it cannot follow the deletion at update %s, and will not answer%s",
                 (*live)->name, COUNT(session->cursor.first_deletion + 1),
                 session->settings.tapeless ? "" : remedy);
}

weir_status change_end(const struct change *change, weir_status status)
{
    struct session *session = change->session;
    if (status != WEIR_OK) undo(change);

    EACH (live, &session->lives)
        if ((*live)->undo.touched) commit(*live);

    if (session->cursor.deletions && !change->cursor.deletions) warn_of_staleness(session);
    return status;
}
