/* What a command means beyond its row in the table, when a person gives it as words. */
#pragma once

#include "command/command.h"

/* Whether it has one of these space-separated names, and is not a script's command of that name. */
bool is_built_in(const struct command *command, const char *names);

/* What the value of an option is, for completion and for `record`. */
enum argument option_kind(const struct command *command, const char *key);

/* How many of these words, which follow a file on a program's command line and end in NULL, are
 * options of that file. Such a word reads key=value, and no file has it as its name. */
size_t count_file_options(char *const *words);
/* Adds such a word to a command's. */
weir_status add_file_option(struct env *env, word_list *words, const char *option);

/* The topic that `COMMAND --help` asks about, or NULL if the call is not of that form. */
const char *help_asked_for(const struct call *call);

/* How many of the updates after this position no file or generator can give again. */
uint64_t updates_of_its_own(const struct session *session, uint64_t since);
/* Whether the session has enough work that exists nowhere else to be worth a question. */
bool has_unsaved_work(const struct session *session);
/* These two ask once if unsaved work would be lost, and otherwise say yes. They need a terminal. */
bool user_confirms(const struct call *call);
bool user_confirms_quitting(struct workbench *bench);

/* Unless the user has chosen, the fallback is exact at the prompt alone: a script must give the
 * same answers however it is started. Lessons are about summaries, whatever was chosen. */
struct fallback {
    struct settings *settings; /* NULL if there is nothing to restore */
    bool exact, chosen;
};

/* Sets the fallback that the command runs with, and returns the one to restore after it. */
struct fallback fallback_enter(struct workbench *bench, const struct command *command);
void fallback_restore(const struct fallback *outer);
