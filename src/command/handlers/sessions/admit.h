/* What the commands that make a session share: its name, its seat, and the result. */
#pragma once

#include "command/command.h"

/* The first option of each such command. */
enum { UNIQUE };
#define UNIQUE_OPTION                                                               \
    {                                                                               \
        "unique", OPTION_SWITCH, "off", "if the name is in use, add a number to it" \
    }

/* The fields of describe_session. */
#define SESSION_FIELDS "name seed vertices edges updates position live"

void describe_session(json_t *object, const struct session *session);
void show_session(struct page *page, const json_t *result);

/* Which empty session a new one of the same name may replace. */
enum yielding { IMPLICIT_YIELDS, ANY_EMPTY_YIELDS };

/* Gives `wanted` if that is free. Otherwise it adds a number under unique=on, or else fails. */
weir_status find_free_name(const struct call *call, const char *wanted, enum yielding yielding,
                           char name[NAME_SIZE]);

enum switching { STAY, SWITCH };

/* Takes over *session, and describes it in the result. */
weir_status admit_session(struct call *call, struct session **session, enum switching switching);
