/* Splitting a command line into words and key=value options. */
#pragma once

#include "base/text.h"

struct word {
    char *key; /* NULL for a plain word */
    char *text;
};

typedef VEC(struct word) word_list;

weir_status words_add(struct env *env, word_list *words, const char *key, const char *text);
void words_free(word_list *words);

/* Reads one command, up to a `;`, a comment or the end of the line, and moves *line past it.
 * On failure `words` holds those before the fault. */
weir_status words_read(struct env *env, const char **line, word_list *words);

/* Adds `word`, quoted if need be, so that words_read gives it back. */
void text_add_word(struct text *text, const char *word);
