/* Taking back a command that appended. A summary cannot unsee an update, so one that has seen any
 * of the command's is rebuilt from the tape, as for going back. */
#include "session/change.h"
#include "session/session.h"

static bool has_passed(const struct cursor *cursor, const struct stream_end *end)
{
    return cursor->position > end->tape.length || cursor->vertices > end->vertices;
}

/* Checkpoints only save time, so it is no loss if the change then fails. The exception is the state
 * that a fault has left to a merged summary, but `session_sync` has just restored that. */
static void forget_checkpoints(struct session *session, uint64_t from)
{
    if (session->checkpoint.position >= from) session->checkpoint = (struct cursor){ 0 };
    EACH (live, &session->lives)
        if ((*live)->checkpoint.position >= from) spool_free(&(*live)->checkpoint.spool);
}

static weir_status go_back_to(struct session *session, const struct deed *deed)
{
    const uint64_t end = deed->end.tape.length;

    /* The vertices that the command declared at that very position must not arrive. */
    session->tape.declarations.count = deed->end.tape.declarations;

    if (deed->cursor.position < end) {
        TRY(session_rewind(session, end));
        return session_go_forward(session, end);
    }

    /* The position was the end then too, so only summaries need the tape. */
    EACH (live, &session->lives) change_set_aside(*live);
    session->cursor = deed->cursor;
    return catch_up(session, &session->lives);
}

weir_status session_undo(struct session *session, struct undone *undone)
{
    if (session->settings.tapeless)
        return fail(session->env, "`undo` needs the stream, but with tape=off it was not kept; "
                                  "`del` removes an edge");
    if (!session->history.count && (session->tape.length || vertices_count(&session->vertices)))
        return fail(session->env,
                    "there is nothing more to undo: it reaches back %s commands, and not past an "
                    "`open`, `fork`, `merge` or `select`; `use NAME` goes back to another session",
                    COUNT(UNDO_DEPTH));
    if (!session->history.count)
        return fail(session->env, "there is nothing to undo: the stream is empty");

    const struct deed deed = session->history.at[session->history.count - 1];
    *undone = (struct undone){ deed.command, session->tape.length - deed.end.tape.length,
                               vertices_count(&session->vertices) - deed.end.vertices };
    TRY(session_sync(session));
    forget_checkpoints(session, deed.end.tape.length);

    if (has_passed(&session->cursor, &deed.end)) {
        const struct change change = change_begin(session, 0);
        TRY(change_end(&change, go_back_to(session, &deed)));
    }

    stream_truncate(session, &deed.end);
    session->saved_length = MIN(session->saved_length, session->tape.length);
    session->history.count--;
    return WEIR_OK;
}
