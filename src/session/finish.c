#include "session/finish.h"

#include "session/live.h"

bool live_is_unfinished(const struct session *session, const struct live *live)
{
    return live->summary && !is_stale(session, live) && summary_may_repeat(live->summary) &&
           !live->later.finished;
}

bool live_pass_is_over(const struct live *live)
{
    return !live->later.ended || live->later.position == live->position;
}

static weir_status end_pass(struct session *session, struct live *live, struct observer *observer)
{
    const uint32_t pass = live->later.ended + 1;
    bool again = false;

    live->later.ended = pass;
    live->later.position = 0;
    TRY(summary_finish(live->summary, pass, &again));
    views_clear(&live->summary->views);
    live->later.finished = !again;

    if (!again) {
        TELL(observer, "finished", "it needs no more passes");
        return WEIR_OK;
    }
    if (tape_has_gap(&session->tape, 0, live->position))
        return fail(session->env,
                    "%s asks for pass %u, but with tape=off the stream was not kept; use a session "
                    "with a tape",
                    live->name, pass + 1);

    TELL(observer, "again", "it asks for pass %u", pass + 1);
    session->passes += live->position > 0;
    return check_interrupt(session->env);
}

static weir_status show_again(void *context, const struct edge *updates, size_t count)
{
    struct live *live = context;

    /* A summary never sees a loop, so it gets the stretches between them. */
    for (size_t from = 0; from < count;) {
        size_t to = from;
        while (to < count && updates[to].u != updates[to].v) to++;

        TRY(summary_update(live->summary, 0, updates + from, to - from));
        from = to + 1;
    }

    live->later.position += count;
    return WEIR_OK;
}

static weir_status make_passes(struct session *session, struct live *live)
{
    while (!live->later.finished) {
        if (live_pass_is_over(live))
            TRY(end_pass(session, live, NULL));
        else
            TRY(tape_read(&session->tape, live->later.position, live->position, show_again, live));
    }
    return WEIR_OK;
}

static weir_status discard_on_failure(struct live *live, weir_status status)
{
    if (status != WEIR_OK) live_discard(live);
    return status;
}

weir_status live_finish(struct session *session, struct live *live)
{
    if (!live_is_unfinished(session, live)) return WEIR_OK;
    return discard_on_failure(live, make_passes(session, live));
}

weir_status live_end_pass(struct session *session, struct live *live, struct observer *observer)
{
    assert(live_is_unfinished(session, live) && live_pass_is_over(live));
    return discard_on_failure(live, end_pass(session, live, observer));
}

weir_status live_take_later(struct live *live, struct observer *observer, struct edge update)
{
    assert(!live_pass_is_over(live));

    live->summary->observer = observer;
    const weir_status status = show_again(live, &update, 1);
    live->summary->observer = NULL;
    return discard_on_failure(live, status);
}
