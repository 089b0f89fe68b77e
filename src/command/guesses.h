/* Words that people try because other tools have them, and what weir calls those things. */
#pragma once

#include "command/command.h"

/* What to do instead of a word that is no command, as a clause; or NULL. */
const char *advice_for_guess(const char *word);
