/* Moving the position. Going back is going forward from an earlier state, which determinism makes
 * exact. */
#include "session/change.h"
#include "session/session.h"

/* Going back leaves a checkpoint at most this far behind, so that the next step back is quick. */
enum { CHECKPOINT_SPACING = 2048, LARGEST_CHECKPOINT = 64 << 20 };

static weir_status leave_checkpoint(struct session *session)
{
    session->checkpoint = session->cursor;
    EACH (live, &session->lives) {
        if (!(*live)->summary || (*live)->algorithm->scripted) continue;
        if (summary_bytes((*live)->summary) > LARGEST_CHECKPOINT) continue;
        if (live_store(*live, &(*live)->checkpoint) == WEIR_INTERRUPTED) return WEIR_INTERRUPTED;
    }
    return WEIR_OK;
}

static weir_status go_back(struct session *session, uint64_t position)
{
    const uint64_t landmark = position - position % CHECKPOINT_SPACING;

    TRY(session_rewind(session, position));
    if (landmark > session->cursor.position) {
        TRY(session_go_forward(session, landmark));
        TRY(leave_checkpoint(session));
    }
    return session_go_forward(session, position);
}

weir_status session_seek(struct session *session, uint64_t position)
{
    const uint64_t now = session->cursor.position;
    if (position > session->tape.length)
        return fail(session->env, "the stream has %s update%s; give a position from 0 to %s",
                    COUNT(session->tape.length), PLURAL(session->tape.length),
                    EXACT((double)session->tape.length));
    if (position < now && tape_has_gap(&session->tape, 0, now))
        return fail(session->env, "going back needs the stream, but with tape=off it was not kept; "
                                  "use a session with a tape");

    TRY(session_sync(session));
    const struct change change = change_begin(session, position - MIN(position, now));
    return change_end(&change, position < now ? go_back(session, position)
                                              : session_go_forward(session, position));
}

struct speaker {
    struct observer observer;
    struct audience *audience;
    const struct live *live;
};

static void relay(struct observer *observer, const char *action, const char *reason)
{
    const struct speaker *speaker = (const struct speaker *)observer;
    speaker->audience->speaker = speaker->live;
    speaker->audience->observer.hear(&speaker->audience->observer, action, reason);
}

static weir_status step_once(struct session *session, struct speaker *speakers)
{
    struct edge update;
    struct audience *audience = speakers->audience;

    TRY(check_interrupt(session->env));
    TRY(tape_peek(&session->tape, session->cursor.position, &update));
    audience->next(audience, session->cursor.position + 1, update);

    for (size_t i = 0; i < session->lives.count; i++)
        if (session->lives.at[i]->summary)
            session->lives.at[i]->summary->observer = &speakers[i].observer;
    const weir_status status = session_take_next(session);

    for (size_t i = 0; i < session->lives.count; i++) {
        const struct live *live = session->lives.at[i];
        if (live->summary) live->summary->observer = NULL;
        if (is_stale(session, live))
            relay(&speakers[i].observer, "stale",
                  live->lost ? "it was lost" : "it cannot follow deletions");
        else if (update.u == update.v)
            relay(&speakers[i].observer, "ignored", "a loop changes no cut and no distance");
    }

    TRY(status);
    return session_arrive(session);
}

static weir_status step(struct session *session, uint64_t position, struct audience *audience)
{
    SCOPED(struct speaker *, speakers);
    TRY(ALLOC(session->env, speakers, session->lives.count + 1));
    for (size_t i = 0; i <= session->lives.count; i++)
        speakers[i] = (struct speaker){ { relay, false, audience->observer.screen },
                                        audience,
                                        i < session->lives.count ? session->lives.at[i] : NULL };

    while (session->cursor.position < position && !audience->observer.sated)
        TRY(step_once(session, speakers));
    return session_go_forward(session, position);
}

weir_status session_step(struct session *session, uint64_t count, struct audience *audience)
{
    count = MIN(count, session->tape.length - session->cursor.position);
    TRY(session_sync(session));
    const struct change change = change_begin(session, count);
    return change_end(&change, step(session, session->cursor.position + count, audience));
}

weir_status session_seek_time(struct session *session, double time)
{
    uint64_t position;
    TRY(tape_position_at(&session->tape, time, &position));
    TRY(session_seek(session, position));

    session->cursor.now = time;
    return WEIR_OK;
}
