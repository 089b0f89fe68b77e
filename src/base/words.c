#include "base/words.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define BLANKS " \t\r"

weir_status words_add(struct env *env, word_list *words, const char *key, const char *text)
{
    TRY(VEC_PUSH(env, words, (struct word){ 0 }));
    struct word *word = &words->at[words->count - 1];

    word->text = mem_copy_text(env, text);
    word->key = key ? mem_copy_text(env, key) : NULL;
    return word->text && (word->key || !key) ? WEIR_OK : WEIR_NO_MEMORY;
}

void words_free(word_list *words)
{
    EACH (word, words) {
        mem_free(word->key);
        mem_free(word->text);
    }
    VEC_FREE(words);
}

/* Reads one character of a double-quoted word. An unknown escape stays as it was typed. */
static const char *read_escaped(const char *at, char *byte)
{
    static const char letters[] = "nt\\\"";
    const char *letter = at[0] == '\\' && at[1] ? strchr(letters, at[1]) : NULL;

    if (letter) {
        *byte = "\n\t\\\""[letter - letters];
        return at + 2;
    }

    if (starts_with(at, "\\x") && isxdigit((unsigned char)at[2]) &&
        isxdigit((unsigned char)at[3])) {
        *byte = (char)strtol((char[]){ at[2], at[3], '\0' }, NULL, 16);
        if (*byte) return at + 4;
    }

    *byte = *at;
    return at + 1;
}

static weir_status read_quoted(const char **line, struct text *word)
{
    const char quote = **line;
    const char *at = *line + 1;

    while (*at != quote) {
        char byte = *at;
        if (!byte || byte == '\n')
            return fail(word->env, "a quote is not closed; add %c after %.*s", quote,
                        (int)MIN(at - *line, 40), *line);
        at = quote == '"' ? read_escaped(at, &byte) : at + 1;
        text_add(word, &byte, 1);
    }

    *line = at + 1;
    return WEIR_OK;
}

/* A quote opens only at the start of a word or value, so O'Brien needs none. */
static weir_status read_word(struct env *env, const char **line, word_list *words)
{
    OWNED(text_free) struct text key = { .env = env };
    OWNED(text_free) struct text word = { .env = env };

    const size_t name = strcspn(*line, BLANKS "\n;=\"'");
    if (name && (*line)[name] == '=') {
        text_add(&key, *line, name);
        *line += name + 1;
    }

    while (**line == '"' || **line == '\'') TRY(read_quoted(line, &word));
    const size_t rest = strcspn(*line, BLANKS "\n;");
    text_add(&word, *line, rest);
    *line += rest;

    TRY(key.status);
    TRY(word.status);
    return words_add(env, words, key.chars.at, text_string(&word));
}

weir_status words_read(struct env *env, const char **line, word_list *words)
{
    for (;;) {
        *line += strspn(*line, BLANKS);
        if (**line == '#') *line += strcspn(*line, "\n");
        if (!**line) return WEIR_OK;
        if (**line == ';' || **line == '\n') {
            ++*line;
            return WEIR_OK;
        }
        TRY(read_word(env, line, words));
    }
}

void text_add_word(struct text *text, const char *word)
{
    OWNED(text_free) struct text printable = { .env = text->env };
    text_add_printable(&printable, word);

    const bool is_printable = printable.chars.count == strlen(word);
    if (is_printable && *word && !strchr("#\"'", *word) && !strpbrk(word, " ;=")) {
        text_add(text, word, strlen(word));
        return;
    }

    OWNED(text_free) struct text escaped = { .env = text->env };
    for (; *word; word++) {
        if (*word == '"' || *word == '\\') text_add(&escaped, "\\", 1);
        text_add(&escaped, word, 1);
    }

    text_add(text, "\"", 1);
    text_add_printable(text, text_string(&escaped));
    text_add(text, "\"", 1);
}
