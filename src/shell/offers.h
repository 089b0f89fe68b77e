/* Collecting the words that could complete the one being typed. Only those that start as it does
 * are kept. Without memory there are none. */
#pragma once

#include "command/command.h"

struct offers {
    struct env *env;
    const char *typed;
    size_t settled;    /* how much of it is not in question, such as "using=" */
    word_list matches; /* whole words, the settled part included; the caller frees them */
};

void offer(struct offers *offers, const char *word);
void offer_with(struct offers *offers, const char *word, const char *suffix);
/* `words` are space-separated, or NULL. */
void offer_words(struct offers *offers, const char *words);
/* Labels get quotes where they need them. Of very many, only the first are offered. */
void offer_vertices(struct offers *offers, const struct vertices *names);
void offer_files(struct offers *offers, bool samples_too);
