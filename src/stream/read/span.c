#include "stream/read/span.h"

#include <strings.h>

struct span span_trim(struct span text)
{
    while (text.length && is_blank(text.at[0]))
        text = (struct span){ text.at + 1, text.length - 1 };
    while (text.length && is_blank(text.at[text.length - 1])) text.length--;
    return text;
}

bool span_is(struct span text, const char *words)
{
    return text.length && word_index(words, text.at, text.length) >= 0;
}

bool span_is_named(struct span text, const char *name)
{
    return text.length && text.length == strlen(name) && !strncasecmp(text.at, name, text.length);
}

int span_rank(struct span text, const char *names)
{
    char plain[40];
    size_t length = 0;
    if (text.length >= sizeof plain) return -1;

    for (size_t i = 0; i < text.length; i++) {
        const char c = text.at[i];
        const bool letter = (c | ' ') >= 'a' && (c | ' ') <= 'z';
        if (letter || (c >= '0' && c <= '9') || c & 0x80) plain[length++] = c;
    }
    return length ? word_index(names, plain, length) : -1;
}

bool span_whole(struct span text, uint64_t *value)
{
    return parse_whole(text.at, text.length, value);
}

bool next_word(struct span *rest, struct span *word)
{
    size_t i = 0;
    if (!rest->length) return false;
    while (i < rest->length && is_blank(rest->at[i])) i++;
    word->at = rest->at + i;
    while (i < rest->length && !is_blank(rest->at[i])) i++;
    word->length = (size_t)(rest->at + i - word->at);
    *rest = (struct span){ rest->at + i, rest->length - i };
    return word->length > 0;
}

bool next_line(struct span *rest, struct span *line)
{
    size_t i = 0;
    if (!rest->length) return false;
    while (i < rest->length && rest->at[i] != '\n' && rest->at[i] != '\r') i++;
    *line = (struct span){ rest->at, i };
    if (i + 1 < rest->length && rest->at[i] == '\r' && rest->at[i + 1] == '\n') i++;
    i += i < rest->length;
    *rest = (struct span){ rest->at + i, rest->length - i };
    return true;
}

size_t split_words(struct span line, struct span *words, size_t room)
{
    size_t count = 0;
    for (size_t i = 0; i < room; i++) words[i] = (struct span){ line.at, 0 };
    for (struct span word; next_word(&line, &word); count++)
        if (count < room) words[count] = word;
    return count;
}

struct span first_line(struct span *rest, const char *comments)
{
    for (struct span line; next_line(rest, &line);) {
        line = span_trim(line);
        if (line.length && !strchr(comments, line.at[0])) return line;
    }
    return *rest;
}
