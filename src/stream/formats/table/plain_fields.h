/* Scanning the fields of plain rows, eight bytes at a time, for plain.c and numbered_rows.c.
 *
 * A field's function returns where it ends, or NULL if it is not plain. The zeroes after
 * the buffer's last byte match nothing, so no loop needs to look for the buffer's end. */
#pragma once

#include "stream/read/reader.h"

#define EACH_BYTE(value) (UINT64_C(0x0101010101010101) * (unsigned char)(value))

/* How many of the eight bytes at `at` are digits before any that is not; *value gets them. */
static inline unsigned leading_digits(const char *at, uint64_t *value)
{
    uint64_t word = load_little(at, 8) ^ EACH_BYTE('0');
    const uint64_t others = ((word + EACH_BYTE(0x76)) | word) & EACH_BYTE(0x80);
    const unsigned digits = others ? (unsigned)__builtin_ctzll(others) / 8 : 8;

    /* Move the digits to the top, then join neighbours: pairs, fours, and all eight. */
    word <<= (64 - 8 * digits) & 63;
    word = (word * (10 * 256 + 1) >> 8) & UINT64_C(0x00ff00ff00ff00ff);
    word = (word * (100 * 65536 + 1) >> 16) & UINT64_C(0x0000ffff0000ffff);
    *value = word * ((UINT64_C(10000) << 32) + 1) >> 32;
    return digits;
}

/* A whole number that fits 32 bits, without leading zeroes. */
static inline char *plain_number(char *at, uint32_t *number)
{
    uint64_t value;
    const unsigned digits = leading_digits(at, &value);
    if (__builtin_expect(!digits || (at[0] == '0' && digits > 1), 0)) return NULL;

    for (at += digits; __builtin_expect(digits == 8, 0) && *at >= '0' && *at <= '9'; at++) {
        value = 10 * value + (uint64_t)(*at - '0');
        if (value > UINT32_MAX) return NULL;
    }
    *number = (uint32_t)value;
    return at;
}

/* A decimal without a sign. */
static inline char *plain_decimal(char *at, double *number)
{
    static const double tens[] = { 1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7 };
    uint64_t whole, fraction = 0;
    const unsigned before = leading_digits(at, &whole);
    const bool has_point = at[before] == '.';
    const unsigned after = has_point ? leading_digits(at + before + 1, &fraction) : 0;
    char *end = at + before + has_point + after;

    /* Up to 14 digits and a power of ten are both exact, so their quotient is correctly rounded. */
    if (before && before < 8 && after < 8 && (after || !has_point) && *end != 'e') {
        *number = (double)(int64_t)whole;
        if (after) *number = (*number * tens[after] + (double)(int64_t)fraction) / tens[after];
        return end;
    }

    size_t length = 0;
    while ((at[length] >= '0' && at[length] <= '9') || at[length] == '.') length++;
    if (at[length] == 'e' && (at[length + 1] == '-' || at[length + 1] == '+')) {
        length += 2;
        while (at[length] >= '0' && at[length] <= '9') length++;
    }
    const bool is_read = length < 32 && parse_number(at, length, number) && isfinite(*number);
    return is_read ? at + length : NULL;
}

/* The first separator, or byte up to the quote, which takes in the space and the line's end. The
 * high bits of the bytes before it are gathered in *high. */
static inline char *next_stop(char *at, char separator, uint64_t *high)
{
    for (;; at += 8) {
        const uint64_t word = load_little(at, 8);
        const uint64_t same = word ^ EACH_BYTE(separator);

        /* A borrow can only mark bytes after the first that is truly marked. */
        const uint64_t is_low = (word - EACH_BYTE('"' + 1)) & ~word;
        const uint64_t is_same = (same - EACH_BYTE(1)) & ~same;
        const uint64_t stops = (is_low | is_same) & EACH_BYTE(0x80);

        *high |= word & EACH_BYTE(0x80) & (stops ^ (stops - 1));
        if (stops) return at + __builtin_ctzll(stops) / 8;
    }
}

static inline char *skip_spaces(char *at)
{
    while (*at == ' ') at++;
    return at;
}

/* UTF-8 that fits a label, and that cannot be a byte-order mark. */
static inline bool is_sound_text(struct span text, uint64_t high)
{
    if (!text.length || text.length > MAX_LABEL) return false;
    return !high || (text.at[0] != '\xef' && utf8_valid(text.at, text.length));
}

/* Text that starts no remark or dictionary. It may have spaces in it, unless they separate. */
static inline char *bare_word(char *at, char separator, struct span *word)
{
    uint64_t high = 0;
    char *end = next_stop(at, separator, &high);
    while (*end == '!' || (*end == ' ' && separator != ' '))
        end = next_stop(end + 1, separator, &high);
    while (end > at && end[-1] == ' ') end--;

    *word = (struct span){ at, (size_t)(end - at) };
    if (*at == '#' || *at == '%' || *at == '{') return NULL;
    return is_sound_text(*word, high) ? end : NULL;
}

/* Text between quotes, with no control character in it. A doubled quote will be found after it. */
static inline char *quoted_word(char *quote, struct span *word)
{
    uint64_t high = 0;
    char *end = next_stop(quote + 1, '"', &high);
    while (*end == ' ' || *end == '!') end = next_stop(end + 1, '"', &high);

    *word = (struct span){ quote + 1, (size_t)(end - quote - 1) };
    return *end == '"' && is_sound_text(*word, high) ? end + 1 : NULL;
}

static inline bool ends_line(const char *at)
{
    return *at == '\n' || *at == '\r';
}

/* The next line, or NULL unless LF or CRLF is at `at`. */
static inline char *past_line_end(char *at)
{
    at += *at == '\r';
    return *at == '\n' ? at + 1 : NULL;
}

/* Reads the row at `at` as update `index` of `out`. Returns the next line, or NULL if the row is
 * not plain. */
typedef char *row_parser(char *at, const void *plan, struct run_output *out, size_t index);

/* The loop of a run_parser. It is inlined, so that the row's parser is too. */
static inline size_t parse_lines(row_parser *parse_row, const void *plan, struct span *rest,
                                 struct run_output *out)
{
    char *line = rest->at;
    size_t count = 0;

    for (; count < out->room; count++) {
        char *next = parse_row(line, plan, out, count);
        if (!next) break;
        line = next;
    }

    *rest = span_after(*rest, (size_t)(line - rest->at));
    return count;
}
