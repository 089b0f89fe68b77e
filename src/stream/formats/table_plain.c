/* The fast paths: rows of plain numbers, eight bytes at a time, and rows of plain words.
 * They leave to table.c any row about which there could be doubt. */
#include "stream/formats/table.h"

/* How many of the eight bytes at `at` are digits before any that is not; *value gets them. */
static inline unsigned leading_digits(const char *at, uint64_t *value)
{
    const uint64_t ones = UINT64_C(0x0101010101010101);
    uint64_t word = load_little(at, 8) ^ ones * '0';
    const uint64_t others = ((word + ones * 0x76) | word) & ones * 0x80;
    const unsigned digits = others ? (unsigned)__builtin_ctzll(others) / 8 : 8;
    /* Move the digits to the top, then join neighbours: pairs, fours, and all eight. */
    word <<= (64 - 8 * digits) & 63;
    word = (word * (10 * 256 + 1) >> 8) & UINT64_C(0x00ff00ff00ff00ff);
    word = (word * (100 * 65536 + 1) >> 16) & UINT64_C(0x0000ffff0000ffff);
    *value = word * ((UINT64_C(10000) << 32) + 1) >> 32;
    return digits;
}

/* The end of a plain number that fits 32 bits, or NULL. */
static inline const char *plain_number(const char *at, uint32_t *number)
{
    uint64_t value;
    const unsigned digits = leading_digits(at, &value);
    if (__builtin_expect(!digits || (at[0] == '0' && digits > 1), 0)) return NULL;
    for (at += digits; __builtin_expect(digits == 8, 0) && *at >= '0' && *at <= '9'; at++)
        if ((value = 10 * value + (uint64_t)(*at - '0')) > UINT32_MAX) return NULL;
    *number = (uint32_t)value;
    return at;
}

/* The end of an unsigned decimal weight, or NULL. */
static const char *plain_weight(const char *at, double *weight)
{
    size_t length = 0;
    while (at[length] >= '0' && at[length] <= '9') length++;
    if (at[length] == '.') length++;
    while (at[length] >= '0' && at[length] <= '9') length++;
    if (at[length] == 'e' && (at[length + 1] == '-' || at[length + 1] == '+'))
        for (length += 2; at[length] >= '0' && at[length] <= '9';) length++;
    return length < 32 && parse_number(at, length, weight) && isfinite(*weight) ? at + length
                                                                                : NULL;
}

struct shape {
    char separator, other;
    bool third_column, weighted, needs_weight;
    const struct layout *layout;
    double unnamed; /* the weight of a deletion that gives none */
};

/* The next line after `U V` or `U V W`, or NULL. The zeroes after the buffer's last byte match
 * nothing. */
static inline const char *plain_row(const char *line, struct shape shape, struct edge *edge)
{
    double weight = NAN;
    edge->weight = 1;
    const char *at = plain_number(line, &edge->u);
    if (!at || (*at != shape.separator && *at != shape.other) ||
        !(at = plain_number(at + 1, &edge->v)))
        return NULL;
    if (__builtin_expect(*at == '\n', 1)) return shape.needs_weight ? NULL : at + 1;
    if ((*at == shape.separator || *at == shape.other) && shape.third_column)
        at = plain_weight(at + 1, &weight);
    if (!at || (isnan(weight) && shape.needs_weight)) return NULL;
    if (shape.weighted && !isnan(weight)) edge->weight = weight;
    at += *at == '\r';
    return *at == '\n' ? at + 1 : NULL;
}

static size_t parse_numbers(const void *given, struct span *rest, struct edge *updates,
                            struct span *labels, size_t room)
{
    (void)labels;
    const struct shape shape = *(const struct shape *)given;
    const char *line = rest->at;
    size_t count = 0;
    for (const char *next; count < room && (next = plain_row(line, shape, &updates[count]));
         count++)
        line = next;
    rest->length -= (size_t)(line - rest->at);
    rest->at += line - rest->at;
    return count;
}

/* The end of a field without quotes, remarks or blanks around it, or NULL. */
static inline char *plain_word(char *at, char separator, struct span *word)
{
    unsigned char bits = 0;
    char *end = at;
    for (; *end != separator && ((unsigned char)*end > '"' || (*end == ' ' && separator != ' '));
         end++)
        bits |= (unsigned char)*end;
    *word = (struct span){ at, (size_t)(end - at) };
    if (end == at || word->length > MAX_LABEL || *at == '#' || *at == '%' || *at == ' ' ||
        end[-1] == ' ')
        return NULL;
    return bits < 0x80 || (*at != '\xef' && utf8_valid(at, word->length)) ? end : NULL;
}

static bool may_be_header(const struct layout *layout, struct span first)
{
    return layout->width && !strncmp(layout->first_names[SOURCE], first.at, first.length) &&
           strlen(layout->first_names[SOURCE]) == first.length;
}

/* The next line after `[+|-] U V [W] ...`, or NULL. */
static char *word_row(char *at, const struct shape *shape, struct edge *edge, struct span *labels)
{
    const struct layout *layout = shape->layout;
    const char separator = shape->separator;
    const bool has_sign = (*at == '+' || *at == '-') && at[1] == separator,
               deletes = has_sign && *at == '-';
    struct span extra;
    size_t fields = 2;
    if (has_sign && layout->width) return NULL;
    at = plain_word(at + (has_sign ? 2 : 0), separator, &labels[0]);
    if (!at || *at != separator || may_be_header(layout, labels[0]) ||
        !(at = plain_word(at + 1, separator, &labels[1])))
        return NULL;
    edge->weight = deletes ? shape->unnamed : 1;
    for (; at && *at == separator; fields++) {
        at = plain_word(at + 1, separator, &extra);
        if (!at || fields > 2 || !shape->weighted) continue;
        if (!shape->third_column || plain_weight(extra.at, &edge->weight) != at) return NULL;
        if (deletes) edge->weight = -edge->weight;
    }
    if (!at || (fields == 2 && shape->needs_weight) || (layout->width && fields > layout->width))
        return NULL;
    at += *at == '\r';
    return *at == '\n' ? at + 1 : NULL;
}

static size_t parse_words(const void *shape, struct span *rest, struct edge *updates,
                          struct span *labels, size_t room)
{
    size_t count = 0;
    for (char *next;
         count < room && (next = word_row(rest->at, shape, &updates[count], labels + 2 * count));
         count++)
        *rest = (struct span){ next, rest->length - (size_t)(next - rest->at) };
    return count;
}

weir_status read_plain_rows(struct reader *reader, const struct layout *layout)
{
    const bool weighted = layout->column[WEIGHT] == 2;
    const struct shape shape = { layout->separator,
                                 layout->separator == ' ' ? (char)'\t' : layout->separator,
                                 layout->separator != ';' && layout->width != 2 &&
                                     !*reader_option(reader, FEED_DECIMAL),
                                 weighted,
                                 weighted && layout->width,
                                 layout,
                                 reader_wants_weights(reader) ? UNNAMED_WEIGHT : -1 };
    TRY(reader_read_runs(reader, (struct run_parser){ parse_numbers, &shape, false }));
    return reader_read_runs(reader, (struct run_parser){ parse_words, &shape, true });
}
