/* What `help`, the reference page and completion share. */
#pragma once

#include "command/command.h"

extern const char *const group_titles[GROUPS];

/* The algorithms that a name can mean: the built-in ones that none from Lua hides, and then those
 * from Lua. Gives the one at this place, or NULL past the last. */
const struct algorithm *algorithm_at(const struct workbench *bench, size_t place);

/* Paragraphs, a line each, on a topic that is no command or algorithm; NULL if it is none. */
const char *essay_on(const char *topic);
void offer_topics(const struct workbench *bench, void (*offer)(void *context, const char *topic),
                  void *context);
/* Adds its help, and its range where that is worth knowing. */
void describe_option(const struct option *option, struct text *out);
/* Adds the text of docs/commands.md. */
void write_reference(const struct workbench *bench, struct text *out);
