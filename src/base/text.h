/* Building and examining text. */
#pragma once

#include <stdarg.h>

#include "base/memory.h"

/* Part of a buffer. It need not end in a NUL. */
struct span {
    char *at;
    size_t length;
};

/* A growing string. A failed append is remembered, so a run of them needs one check. */
struct text {
    VEC(char) chars;
    struct env *env;
    weir_status status;
};

static inline void text_free(struct text *text)
{
    VEC_FREE(&text->chars);
}

void text_add(struct text *text, const char *bytes, size_t length);
void text_printf(struct text *text, const char *format, ...) PRINTF(2, 3);
void text_vprintf(struct text *text, const char *format, va_list arguments) PRINTF(2, 0);
/* Adds an item to a list, after `separator` unless the text is empty. */
void text_item(struct text *text, const char *separator, const char *item);
void text_clear(struct text *text);
const char *text_string(const struct text *text);

/* The length of the UTF-8 character at `bytes`, or 0 if there is none. */
size_t utf8_character(const char *bytes, size_t length);
/* Writes up to four bytes, and returns how many; 0 if no character has this code. */
size_t utf8_encode(unsigned long code, char *bytes);
bool utf8_valid(const char *bytes, size_t length);
/* Whether a valid character could steer a terminal: C0, DEL, C1, or a change of direction. */
bool utf8_is_control(const char *character);
/* Adds `bytes` with control characters and invalid bytes spelled out as \xNN. */
void text_add_printable(struct text *text, const char *bytes);

bool starts_with(const char *text, const char *prefix);
bool ends_with_any_case(const char *text, const char *suffix);
/* The place of `word` among the space-separated `words`, or -1. */
int word_index(const char *words, const char *word, size_t length);
/* The same as a test, in which case counts. */
bool is_one_of(const char *words, const char *word);
const char *base_name(const char *path);

/* Finds the nearest of several names to one that was mistyped. */
struct guess {
    const char *typed;
    size_t distance;
    char hint[128]; /* empty, or "; did you mean `name`?" */
};

void guess_offer(struct guess *guess, const char *name);
void guess_offer_words(struct guess *guess, const char *words);
