/* Commands that move the position. */
#include "command/command.h"
#include "session/finish.h"

enum { SEEK_TIME };

static const struct option seek_options[] = {
    [SEEK_TIME] = { "time", OPTION_TEXT, NULL,
                    "instead of POS: go to just after the last update at or before this time, "
                    "which becomes now" },
    { 0 }
};

struct listener {
    struct audience audience;
    const struct call *call;
    json_t *steps, *events;
    size_t most;
};

static void hear_update(struct audience *audience, uint64_t position, struct edge update)
{
    struct listener *listener = (struct listener *)audience;
    const struct session *session = listener->call->session;

    json_t *step = json_pack("{sIssso}", "position", (json_int_t)position, "op",
                             is_deletion(update) ? "-" : "+", "update",
                             edge_value(&session->vertices, update));
    if (session_time_kind(session))
        PUT_NUMBER(step, "time", tape_peeked_time(&session->tape, position - 1));

    json_array_append_new(listener->steps, step);
    audience->observer.sated = json_array_size(listener->steps) >= listener->most;
}

static void hear_decision(struct observer *observer, const char *action, const char *reason)
{
    struct listener *listener = (struct listener *)observer;
    json_t *event =
        json_copy(json_array_get(listener->steps, json_array_size(listener->steps) - 1));
    PUT_TEXT(event, "summary", listener->audience.speaker->name);
    PUT_TEXT(event, "action", action);
    PUT_TEXT(event, "reason", reason);
    json_array_append_new(listener->events, event);
}

/* A step of a later pass has `pass`. One without an update stands for the end of that pass. */
static weir_status step_later_once(struct listener *listener, struct live *live, bool *moved)
{
    struct session *session = listener->call->session;
    struct observer *observer = &listener->audience.observer;
    const uint32_t pass = live->later.ended + 1;
    struct edge update;

    listener->audience.speaker = live;
    *moved = !live_pass_is_over(live);
    if (!*moved) {
        json_array_append_new(listener->steps, json_pack("{sIsi}", "position",
                                                         (json_int_t)live->position, "pass", pass));
        return live_end_pass(session, live, observer);
    }

    TRY(tape_peek(&session->tape, live->later.position, &update));
    if (observer->sated) return live_take_later(live, NULL, update);

    hear_update(&listener->audience, live->later.position + 1, update);
    PUT_NUMBER(json_array_get(listener->steps, json_array_size(listener->steps) - 1), "pass", pass);
    if (update.u == update.v) hear_decision(observer, "ignored", "it is a loop");
    return live_take_later(live, observer, update);
}

/* At the end of the stream, steps go on into the passes that algorithms ask for. */
static weir_status step_later(struct listener *listener, uint64_t count, uint64_t *steps)
{
    struct session *session = listener->call->session;

    EACH (live, &session->lives)
        while (*steps < count && live_is_unfinished(session, *live)) {
            bool moved;
            TRY(check_interrupt(session->env));
            TRY(step_later_once(listener, *live, &moved));
            *steps += moved;
        }
    return WEIR_OK;
}

static void put_position(const struct call *call)
{
    PUT_NUMBER(call->result, "position", call->session->cursor.position);
    PUT_NUMBER(call->result, "updates", call->session->tape.length);
    put_graph_size(call->result, call->session);

    const enum time_kind kind = session_time_kind(call->session);
    if (!kind) return;
    PUT_FLAG(call->result, "dated", kind == TIME_DATE);

    /* Before the first update there is no now, unless one was sought. */
    const struct cursor *cursor = &call->session->cursor;
    if (cursor->position || cursor->now != cursor->time)
        PUT_NUMBER(call->result, "time", cursor->now);
}

static weir_status run_step(struct call *call)
{
    enum { BYTES_PER_EVENT = 1500, STEPS_PER_ITEM = 5 };
    const struct session *session = call->session;
    OWNED(json_release) json_t *steps = json_array();
    OWNED(json_release) json_t *events = json_array();
    struct listener listener = { { { hear_decision, false }, hear_update, NULL },
                                 call,
                                 steps,
                                 events,
                                 call->whole_lists ? SIZE_MAX
                                                   : STEPS_PER_ITEM * call->bench->settings.items };
    uint64_t wanted;

    TRY(call_whole(call, 0, 1, &wanted));
    uint64_t count = MIN(wanted, session->tape.length - session->cursor.position);
    if (!mem_would_fit(call->env, (double)MIN(count, listener.most) *
                                      (double)(session->lives.count + 1) * BYTES_PER_EVENT))
        return fail(call->env,
                    "the events of %s steps would pass the memory cap; `seek` moves without them",
                    COUNT(count));
    TRY(session_step(call->session, count, &listener.audience));
    TRY(step_later(&listener, wanted, &count));

    put_position(call);
    PUT_NUMBER(call->result, "moved", count);
    put(call->result, "steps", json_incref(steps));
    put(call->result, "events", json_incref(events));
    return WEIR_OK;
}

static weir_status run_move(struct call *call)
{
    const uint64_t now = call->session->cursor.position;
    const bool back = !strcmp(call->command->name, "back");
    uint64_t number;
    TRY(call_whole(call, 0, back ? 1 : call->session->tape.length, &number));
    TRY(session_seek(call->session, back ? now - MIN(now, number) : number));
    put_position(call);
    return WEIR_OK;
}

static weir_status run_seek(struct call *call)
{
    const char *text = call_option(call, SEEK_TIME);
    if (!text == !call->count)
        return fail(call->env,
                    "`seek` takes either a position or a time: seek POS, or seek time=T");
    if (!text) return run_move(call);

    double time;
    enum time_kind kind = session_time_kind(call->session);
    TRY(time_parse(call->env, text, &kind, &time));
    TRY(session_check_time_kind(call->session, kind));

    TRY(session_seek_time(call->session, time));
    put_position(call);
    return WEIR_OK;
}

static const char *time_text(const json_t *result, double time, char buffer[NUMBER_SIZE])
{
    return format_time(time, flag_at(result, "dated") ? TIME_DATE : TIME_NUMBER, true, buffer);
}

static void show_position(struct page *page, const json_t *result)
{
    say(page, "at update %s of %s", COUNT(number_at(result, "position")),
        COUNT(number_at(result, "updates")));
    if (json_object_get(result, "time"))
        say(page, ", time %s", time_text(result, number_at(result, "time"), NUMBER_BUFFER));

    say(page, ": ");
    say_graph_size(page, result);
    say_line(page);
}

static enum style style_of(const char *action)
{
    return word_index("kept added swapped", action, strlen(action)) >= 0 ? GOOD
           : word_index("stale ignored", action, strlen(action)) >= 0    ? FAINT
                                                                         : NOTABLE;
}

static void say_step(struct page *page, const json_t *result, const json_t *step)
{
    const json_t *update = json_object_get(step, "update");
    const double pass = number_at(step, "pass");

    if (!update) {
        say_as(page, FAINT, "end of pass %s\n", COUNT(pass));
        return;
    }

    if (pass > 0) say_as(page, FAINT, "pass %s, ", COUNT(pass));
    say_as(page, FAINT, "%s/%s ", COUNT(number_at(step, "position")),
           COUNT(number_at(result, "updates")));
    say_as(page, STRONG, "%s ", *text_at(step, "op") == '-' ? "del" : "add");
    say_edge(page, update);
    if (json_object_get(step, "time"))
        say_as(page, FAINT, "  at %s", time_text(result, number_at(step, "time"), NUMBER_BUFFER));
    say_line(page);
}

static bool is_of_step(const json_t *event, const json_t *step)
{
    return number_at(event, "position") == number_at(step, "position") &&
           number_at(event, "pass") == number_at(step, "pass") &&
           text_at_is(event, "op", text_at(step, "op"));
}

static void show_step(struct page *page, const json_t *result)
{
    const json_t *steps = json_object_get(result, "steps"),
                 *events = json_object_get(result, "events"), *step, *event;
    size_t i, next = 0;
    int name_width = 0, action_width = 0;
    json_array_foreach (events, i, event) {
        name_width = MAX(name_width, (int)strlen(text_at(event, "summary")));
        action_width = MAX(action_width, (int)strlen(text_at(event, "action")));
    }
    json_array_foreach (steps, i, step) {
        say_step(page, result, step);
        for (; (event = json_array_get(events, next)) && is_of_step(event, step); next++) {
            say(page, "  %-*s  ", name_width, text_at(event, "summary"));
            say_as(page, style_of(text_at(event, "action")), "%-*s  ", action_width,
                   text_at(event, "action"));
            say_wrapped(page, (size_t)name_width + (size_t)action_width + 6,
                        text_at(event, "reason"));
        }
    }
    if (!json_array_size(steps) && number_at(result, "position") == number_at(result, "updates"))
        say(page, "the stream is at its end; `seek 0` or `back` to step through it again\n");
    if (json_array_size(steps) && !next)
        say_as(page, FAINT, "no summary is watching; `run` one to see its decisions\n");
    if ((double)json_array_size(steps) >= number_at(result, "moved")) return;
    say_as(page, FAINT, "... and %s more; now ",
           COUNT(number_at(result, "moved") - (double)json_array_size(steps)));
    show_position(page, result);
}

#define MOVED "position | updates vertices edges time dated"

const struct command step_commands[] = {
    { .name = "step",
      .usage = "[N]",
      .group = GROUP_STREAM,
      .arguments = { ARG_OTHER },
      .help =
          "Take N updates, and hear what each summary does and why. An event has `update`, "
          "`op`, `position`, `summary`, `action` and `reason`. At the end of the stream it goes on "
          "into any further passes that an algorithm asks for; those events have `pass`.",
      .example = "run forest spanner; gen cycle n=4 paused=on; step 4",
      .fields = MOVED " moved steps events",
      .run = run_step,
      .show = show_step },
    { .name = "back",
      .usage = "[N]",
      .group = GROUP_STREAM,
      .arguments = { ARG_OTHER },
      .help = "Go back N updates. Updates that are appended now wait at the end.",
      .example = "run forest; gen cycle n=4; back; step",
      .fields = MOVED,
      .run = run_move,
      .show = show_position },
    { .name = "seek",
      .usage = "[POS]",
      .group = GROUP_STREAM,
      .arguments = { ARG_OTHER },
      .options = seek_options,
      .help = "Go to just after update POS, or to a time. 0 is the start.",
      .example = "gen path n=10; seek 5; components",
      .fields = MOVED,
      .run = run_seek,
      .show = show_position },
    { .name = "play",
      .usage = "",
      .group = GROUP_STREAM,
      .help = "Go to the end of the stream.",
      .example = "feed samples/karate.txt paused=on; play",
      .fields = MOVED,
      .run = run_move,
      .show = show_position },
    { 0 }
};
