#include "command/handlers/sessions/admit.h"

void describe_session(json_t *object, const struct session *session)
{
    PUT_TEXT(object, "name", session->name);
    PUT_NUMBER(object, "seed", session->settings.seed);
    put_graph_size(object, session);
    PUT_NUMBER(object, "updates", session->tape.length);
    PUT_NUMBER(object, "position", session->cursor.position);

    json_t *names = json_array();
    EACH (live, &session->lives) json_array_append_new(names, text_value((*live)->name));
    put(object, "live", names);
}

void show_session(struct page *page, const json_t *result)
{
    const json_t *live = json_object_get(result, "live");

    say_as(page, STRONG, "%s", text_at(result, "name"));
    say(page, ": ");
    say_graph_size(page, result);

    if (json_array_size(live)) say(page, "; live: ");
    say_labels(page, live, ", ", (double)json_array_size(live));
    say_line(page);
}

static bool is_free(const struct workbench *bench, const char *name, enum yielding yielding)
{
    const struct seat *seat = seat_named(bench, name);
    if (!seat) return true;

    const bool may_yield = yielding == ANY_EMPTY_YIELDS || seat->implicit;
    return may_yield && !seat->busy && session_is_empty(seat->session);
}

/* A long name is cut to make room, but not in the middle of a character. */
static void add_number(const char *wanted, unsigned number, char name[NAME_SIZE])
{
    int length = (int)strnlen(wanted, NAME_SIZE - sizeof "_4294967295");
    while ((wanted[length] & 0xc0) == 0x80) length--;

    snprintf(name, NAME_SIZE, "%.*s_%u", length, wanted, number);
}

weir_status find_free_name(const struct call *call, const char *wanted, enum yielding yielding,
                           char name[NAME_SIZE])
{
    TRY(check_name(call->env, wanted));
    snprintf(name, NAME_SIZE, "%s", wanted);

    for (unsigned number = 2; !is_free(call->bench, name, yielding); number++) {
        if (!option_on(&call->options, UNIQUE))
            return fail(call->env,
                        "there is a session %s already; `drop %s` first, or choose another name%s",
                        name, name,
                        options_find(call->options.known, "as") >= 0 ? " with as=" : "");
        add_number(wanted, number, name);
    }
    return WEIR_OK;
}

weir_status admit_session(struct call *call, struct session **session, enum switching switching)
{
    struct seat *seat;
    TRY(seat_add(call->bench, session, &seat));

    if (switching == SWITCH) call->bench->current = seat;
    describe_session(call->result, seat->session);
    return WEIR_OK;
}
