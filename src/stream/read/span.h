/* Cutting text into lines and words, without copying. */
#pragma once

#include "base/number.h"
#include "base/text.h"

/* For "%.*s": the start of a field. */
#define SHOWN(span) (int)MIN((span).length, 60), (span).at ? (span).at : ""

static inline bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

/* For reading only. */
static inline struct span span_of(const char *string)
{
    return (struct span){ (char *)string, strlen(string) };
}

/* What follows the first `count` bytes. */
static inline struct span span_after(struct span text, size_t count)
{
    assert(count <= text.length);
    return (struct span){ text.at + count, text.length - count };
}

/* Two empty spans are not equal: an empty cell is no value. */
static inline bool span_equal(struct span a, struct span b)
{
    return a.length && a.length == b.length && !memcmp(a.at, b.at, a.length);
}

static inline bool span_has(struct span text, char c)
{
    return text.length && memchr(text.at, c, text.length);
}

struct span span_trim(struct span text);
/* Whether it is one of the space-separated `words`, in any letter case. */
bool span_is(struct span text, const char *words);
/* Whether it is `name`, in any letter case. */
bool span_is_named(struct span text, const char *name);
/* Its place among `names`, whatever its letter case and punctuation, or -1. */
int span_rank(struct span text, const char *names);
bool span_whole(struct span text, uint64_t *value);

/* Take the next blank-separated word, or the next line, off the front of `rest`. */
bool next_word(struct span *rest, struct span *word);
bool next_line(struct span *rest, struct span *line);
/* Splits at blanks into at most `room` words, and returns how many there are in all. */
size_t split_words(struct span line, struct span *words, size_t room);
/* The first line that is not blank and does not start with one of `comments`. */
struct span first_line(struct span *rest, const char *comments);
