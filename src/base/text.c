#include "base/text.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

static bool make_room(struct text *text, size_t length)
{
    if (text->status == WEIR_OK)
        text->status = VEC_RESERVE(text->env, &text->chars, text->chars.count + length + 1);
    return text->status == WEIR_OK;
}

void text_add(struct text *text, const char *bytes, size_t length)
{
    if (!make_room(text, length)) return;
    memcpy(text->chars.at + text->chars.count, bytes, length);
    text->chars.count += length;
    text->chars.at[text->chars.count] = '\0';
}

void text_vprintf(struct text *text, const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    const int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    if (length < 0 || !make_room(text, (size_t)length)) return;
    vsnprintf(text->chars.at + text->chars.count, (size_t)length + 1, format, arguments);
    text->chars.count += (size_t)length;
}

void text_printf(struct text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(text, format, arguments);
    va_end(arguments);
}

void text_item(struct text *text, const char *separator, const char *item)
{
    text_printf(text, "%s%s", text->chars.count ? separator : "", item);
}

void text_clear(struct text *text)
{
    text->chars.count = 0;
    text->status = WEIR_OK;
}

const char *text_string(const struct text *text)
{
    return text->chars.count ? text->chars.at : "";
}

size_t utf8_character(const char *bytes, size_t length)
{
    static const uint32_t least[] = { 0, 0, 0x80, 0x800, 0x10000 };
    const unsigned char lead = (unsigned char)bytes[0];
    if (lead < 0x80) return 1;
    const size_t size = 2U + (lead >= 0xe0) + (lead >= 0xf0);
    if (lead < 0xc2 || lead > 0xf4 || size > length) return 0;
    uint32_t code = lead & (0x7fU >> size);
    for (size_t i = 1; i < size; i++) {
        if ((bytes[i] & 0xc0) != 0x80) return 0;
        code = code << 6 | (bytes[i] & 0x3f);
    }
    return code < least[size] || code > 0x10ffff || (code >= 0xd800 && code < 0xe000) ? 0 : size;
}

size_t utf8_encode(unsigned long code, char *bytes)
{
    const size_t size = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    if (code > 0x10ffff) return 0;
    for (size_t i = size - 1; i; i--, code >>= 6) bytes[i] = (char)(0x80 | (code & 0x3f));
    bytes[0] = (char)(size == 1 ? code : code | 0xf00U >> size);
    return utf8_character(bytes, size);
}

bool utf8_valid(const char *bytes, size_t length)
{
    for (size_t i = 0, size; i < length; i += size) {
        size = bytes[i] & 0x80 ? utf8_character(bytes + i, length - i) : 1;
        if (!size) return false;
    }
    return true;
}

bool utf8_is_control(const char *character)
{
    const unsigned char *c = (const unsigned char *)character;
    if (c[0] == 0xe2)
        return (c[1] == 0x80 && c[2] >= 0xaa && c[2] <= 0xae) ||
               (c[1] == 0x81 && c[2] >= 0xa6 && c[2] <= 0xa9);
    return c[0] < 0x20 || c[0] == 0x7f || (c[0] == 0xc2 && c[1] < 0xa0);
}

void text_add_printable(struct text *text, const char *bytes)
{
    for (size_t left = strlen(bytes), size; left; left -= size, bytes += size) {
        size = utf8_character(bytes, left);
        if (size && !utf8_is_control(bytes)) {
            text_add(text, bytes, size);
            continue;
        }
        text_printf(text, "\\x%02x", (unsigned char)*bytes);
        size = 1;
    }
}

bool starts_with(const char *text, const char *prefix)
{
    return !strncmp(text, prefix, strlen(prefix));
}

bool ends_with_any_case(const char *text, const char *suffix)
{
    const size_t length = strlen(text);
    return length >= strlen(suffix) && !strcasecmp(text + length - strlen(suffix), suffix);
}

int word_index(const char *words, const char *word, size_t length)
{
    for (int index = 0; *words; index++) {
        /* Readers ask this of every row, and the words are too short for strcspn to pay. */
        size_t size = 0;
        while (words[size] && words[size] != ' ') size++;

        if (size == length && !strncasecmp(words, word, length)) return index;
        words += size + (words[size] == ' ');
    }
    return -1;
}

bool is_one_of(const char *words, const char *word)
{
    const size_t length = strlen(word);

    for (const char *at = words; length && (at = strstr(at, word)); at++)
        if ((at == words || at[-1] == ' ') && (at[length] == ' ' || !at[length])) return true;
    return false;
}

const char *base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

enum { LONGEST_GUESS = 48 };

/* Edits from a to b, where swapping two neighbours is one edit and letter case is none. */
static size_t edit_distance(const char *a, size_t rows, const char *b, size_t columns)
{
    uint8_t cost[LONGEST_GUESS + 1][LONGEST_GUESS + 1];
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            if (!i || !j) {
                cost[i][j] = (uint8_t)(i + j);
                continue;
            }
            const bool same = tolower((unsigned char)a[i - 1]) == tolower((unsigned char)b[j - 1]);
            int best = MIN(cost[i - 1][j], cost[i][j - 1]) + 1;
            best = MIN(best, cost[i - 1][j - 1] + !same);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = MIN(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = (uint8_t)best;
        }
    }
    return cost[rows][columns];
}

void guess_offer(struct guess *guess, const char *name)
{
    const size_t typed = strlen(guess->typed);
    const size_t length = strlen(name);
    if (typed > LONGEST_GUESS || length > LONGEST_GUESS) return;
    size_t distance = edit_distance(guess->typed, typed, name, length);
    if (typed >= 3 &&
        (starts_with(name, guess->typed) || (length >= 4 && starts_with(guess->typed, name))))
        distance = MIN(distance, 1);
    if (distance > (typed + 1) / 3 || distance > 2) return;
    if (guess->hint[0] && distance >= guess->distance) return;
    guess->distance = distance;
    snprintf(guess->hint, sizeof guess->hint, "; did you mean `%s`?", name);
}

void guess_offer_words(struct guess *guess, const char *words)
{
    for (size_t length; (length = strcspn(words, " ")); words += length + (words[length] == ' ')) {
        char word[64];
        snprintf(word, sizeof word, "%.*s", (int)length, words);
        guess_offer(guess, word);
    }
}
