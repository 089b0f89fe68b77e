/* From labels to vertices, under match= and missing=.
 *
 * Labels match if they have the same key: the shortest spelling of a number, or text with its case
 * and Unicode form folded away. All that match are the vertex that came first, under its own label.
 * Vertices are only ever added at the end, so a later pass finds the same one. */
#include <stdio.h>
#include <stdlib.h>
#include <utf8proc.h>

#include "stream/read/reader.h"

#define MISSING_VALUES "NA N/A #N/A <NA> \\N null NULL nan NaN None"

/* A number as its digits without zeroes at either end, times a power of ten. Going through a double
 * would make long ids equal. */
struct decimal {
    bool negative;
    char digits[48];
    long exponent;
};

static bool read_decimal(struct span label, struct decimal *number)
{
    char text[sizeof number->digits];
    double value;
    if (!label.length || label.length >= sizeof text || !strchr("+-.0123456789", label.at[0]) ||
        !parse_number(label.at, label.length, &value) || !isfinite(value))
        return false;
    snprintf(text, sizeof text, "%.*s", (int)label.length, label.at);

    size_t count = 0;
    bool in_fraction = false;
    const char *at = text;
    number->exponent = 0;
    for (; *at && (*at | ' ') != 'e'; at++) {
        in_fraction |= *at == '.';
        if (*at < '0') continue;
        if (count || *at != '0') number->digits[count++] = *at;
        number->exponent -= in_fraction;
    }
    if (*at && strlen(at) > 6) return false;
    if (*at) number->exponent += strtol(at + 1, NULL, 10);

    for (; count && number->digits[count - 1] == '0'; count--) number->exponent++;
    number->digits[count] = '\0';
    number->negative = count && text[0] == '-';
    if (!count) *number = (struct decimal){ .digits = "0" };
    return true;
}

/* Whether its key is a run of digits, which then serves as the label too. */
static bool is_integer(const struct decimal *number)
{
    return number->exponent >= 0 && number->exponent <= 20;
}

static void spell_decimal(const struct decimal *number, struct text *key)
{
    text_printf(key, "%s%s", number->negative ? "-" : "", number->digits);
    if (is_integer(number))
        text_add(key, "00000000000000000000", (size_t)number->exponent);
    else
        text_printf(key, "e%ld", number->exponent);
}

static weir_status fold_unicode(struct matcher *matcher, struct span label, struct text *key)
{
    const utf8proc_option_t folding = UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD;
    utf8proc_ssize_t count = (utf8proc_ssize_t)label.length;

    do {
        TRY(VEC_RESERVE(key->env, &matcher->letters, (size_t)count + 1));
        count = utf8proc_decompose((const uint8_t *)label.at, (utf8proc_ssize_t)label.length,
                                   matcher->letters.at, (utf8proc_ssize_t)matcher->letters.room,
                                   folding);
    } while (count >= (utf8proc_ssize_t)matcher->letters.room);

    /* What is not UTF-8 is refused when it is added. */
    if (count >= 0) count = utf8proc_reencode(matcher->letters.at, count, 0);
    if (count > 0) text_add(key, (const char *)matcher->letters.at, (size_t)count);
    return key->status;
}

static weir_status make_key(struct matcher *matcher, struct span label, struct text *key)
{
    struct decimal number;
    text_clear(key);
    if (read_decimal(label, &number)) {
        spell_decimal(&number, key);
        return key->status;
    }

    bool ascii = true;
    for (size_t i = 0; i < label.length; i++) ascii &= !(label.at[i] & 0x80);
    if (matcher->match == MATCH_TEXT && !ascii) return fold_unicode(matcher, label, key);

    text_add(key, label.at, label.length);
    for (size_t i = 0; matcher->match == MATCH_TEXT && i < key->chars.count; i++)
        if (key->chars.at[i] >= 'A' && key->chars.at[i] <= 'Z') key->chars.at[i] |= ' ';
    return key->status;
}

/* The vertex entered under this label's key, or else NO_VERTEX and the *place to enter one. */
static weir_status find_alike(struct matcher *matcher, const struct vertices *table,
                              struct span label, uint64_t *place, uint32_t *found)
{
    TRY(make_key(matcher, label, &matcher->key));
    const char *key = text_string(&matcher->key);

    for (*place = XXH3_64bits(key, strlen(key));; ++*place) {
        *found = map_get(&matcher->by_key, *place);
        if (*found == MAP_ABSENT) return WEIR_OK;

        TRY(make_key(matcher, span_of(LABEL(table, *found)), &matcher->other_key));
        if (!strcmp(key, text_string(&matcher->other_key))) return WEIR_OK;
    }
}

/* Enters the vertices that the matcher has not seen. */
static weir_status catch_up(struct matcher *matcher, const struct vertices *table)
{
    if (matcher->first_alike.count > vertices_count(table)) {
        matcher->first_alike.count = 0;
        map_free(&matcher->by_key);
    }

    for (uint32_t x = (uint32_t)matcher->first_alike.count; x < vertices_count(table); x++) {
        uint64_t place;
        uint32_t first;
        TRY(check_interrupt(table->env));
        TRY(find_alike(matcher, table, span_of(LABEL(table, x)), &place, &first));

        if (first == NO_VERTEX) TRY(map_put(table->env, &matcher->by_key, place, x));
        TRY(VEC_PUSH(table->env, &matcher->first_alike, MIN(first, x)));
    }
    return WEIR_OK;
}

static weir_status matching_vertex(struct matcher *matcher, struct vertices *table,
                                   struct span label, uint32_t *id)
{
    TRY(catch_up(matcher, table));

    vertices_find_all(table, &label, 1, id);
    if (*id != NO_VERTEX) {
        *id = matcher->first_alike.at[*id];
        return WEIR_OK;
    }

    uint64_t place;
    TRY(find_alike(matcher, table, label, &place, id));
    if (*id != NO_VERTEX) return WEIR_OK;

    struct decimal number;
    if (read_decimal(label, &number) && is_integer(&number))
        label = span_of(text_string(&matcher->key));
    return vertices_add(table, label.at, label.length, id);
}

weir_status reader_vertex(struct reader *reader, struct span label, uint32_t *id)
{
    struct vertices *table = reader->sink->vertices;
    const bool exact = reader->matcher.match <= MATCH_EXACT || !label.length;

    return reader_placed(reader, exact ? vertices_add(table, label.at, label.length, id)
                                       : matching_vertex(&reader->matcher, table, label, id));
}

weir_status reader_side_vertex(struct reader *reader, char side, struct span number, uint32_t *id)
{
    char label[MAX_LABEL + 1];
    const size_t length = MIN(number.length, MAX_LABEL);

    label[0] = side;
    memcpy(label + 1, number.at, length);
    return reader_vertex(reader, (struct span){ label, length + 1 }, id);
}

bool is_missing_value(struct span label)
{
    struct span rest = span_of(MISSING_VALUES), word;
    while (label.length <= 4 && next_word(&rest, &word))
        if (span_equal(label, word)) return true;
    return !label.length;
}

bool reader_skips(const struct reader *reader, struct span label)
{
    return reader_choice(reader, FEED_MISSING) == MISSING_SKIP && is_missing_value(label);
}

static bool check_missing_values(const struct reader *reader)
{
    struct span rest = span_of(MISSING_VALUES), word;

    while (next_word(&rest, &word)) {
        uint32_t id;
        vertices_find_all(reader->sink->vertices, &word, 1, &id);
        if (id == NO_VERTEX || id < reader->first_vertex) continue;

        reader_warn(reader,
                    "`%.*s` was taken for a vertex, which joins all rows that have it; if "
                    "it means that there is none, give missing=skip, and if not, missing=keep",
                    SHOWN(word));
        return true;
    }
    return false;
}

/* Whether the label is one that a program may have respelled. That leaves out 007 and 1.10, which
 * are more likely codes, and single letters, where `a` and `A` are commonly two vertices. */
static bool may_be_respelled(struct span label)
{
    struct decimal number;
    if (read_decimal(label, &number))
        return is_integer(&number) && (span_has(label, '.') || span_has(label, '+'));

    bool foldable = false;
    for (size_t i = 0; i < label.length; i++)
        foldable |= (label.at[i] >= 'A' && label.at[i] <= 'Z') || label.at[i] & 0x80;
    return foldable && label.length > 1;
}

/* Most labels are their own key, and the vertex table finds those. So only the others are entered.
 */
static weir_status find_twin(struct matcher *matcher, const struct vertices *table, uint32_t vertex,
                             uint32_t *twin)
{
    *twin = NO_VERTEX;
    const struct span label = span_of(LABEL(table, vertex));
    if (!may_be_respelled(label)) return WEIR_OK;

    uint64_t place;
    TRY(find_alike(matcher, table, label, &place, twin));
    if (*twin != NO_VERTEX) return WEIR_OK;

    const uint32_t plain = vertices_find(table, text_string(&matcher->key));
    if (plain != vertex) *twin = plain;
    return map_put(table->env, &matcher->by_key, place, vertex);
}

static void warn_of_twins(const struct reader *reader, const char *first, const char *second)
{
    struct decimal number;
    const bool numeric = read_decimal(span_of(first), &number);

    reader_warn(reader,
                "`%.60s` and `%.60s` were taken for two vertices, though they %s; if they "
                "are one, give match=%s, and if not, match=exact",
                first, second,
                numeric ? "are the same number" : "differ only in letter case or Unicode form",
                numeric ? "number" : "text");
}

/* It is only a warning, so it gives up if memory is short. */
static bool check_twins(const struct reader *reader)
{
    enum { CHEAP = 1 << 16 };
    const struct vertices *table = reader->sink->vertices;
    const uint32_t added = vertices_count(table) - MIN(reader->first_vertex, vertices_count(table));
    if (!added) return false;

    /* Feeding many small files must not go through all the old vertices each time. */
    const bool few_are_old = reader->first_vertex < CHEAP + 4 * (uint64_t)added;
    OWNED(matcher_free)
    struct matcher matcher = { .match = MATCH_TEXT,
                               .key = { .env = reader->env },
                               .other_key = { .env = reader->env } };

    for (uint32_t x = few_are_old ? 0 : reader->first_vertex; x < vertices_count(table); x++) {
        uint32_t twin;
        if (table->label.at[x] < NAMED) continue;
        if (find_twin(&matcher, table, x, &twin) != WEIR_OK) return false;
        if (twin == NO_VERTEX || MAX(x, twin) < reader->first_vertex) continue;

        warn_of_twins(reader, LABEL(table, MIN(x, twin)), LABEL(table, MAX(x, twin)));
        return true;
    }
    return false;
}

/* In `+ 1,2` the sign is no column, so it has become part of a label. */
static bool check_signs(const struct reader *reader)
{
    const struct vertices *table = reader->sink->vertices;

    for (uint32_t x = reader->first_vertex; x < vertices_count(table); x++) {
        if (table->label.at[x] < NAMED) continue;
        const char *label = LABEL(table, x);
        if (!starts_with(label, "+ ") && !starts_with(label, "- ")) continue;
        if (vertices_find(table, label + 2) == NO_VERTEX) continue;

        reader_warn(reader,
                    "`%.60s` and `%.60s` were taken for two vertices; if the sign marks an "
                    "insertion or a deletion, put the separator after it, and if not, give "
                    "match=exact",
                    label, label + 2);
        return true;
    }
    return false;
}

bool reader_check_labels(struct reader *reader)
{
    if (reader->labels_are_declared) return false;

    const bool of_missing = !reader_has(reader, FEED_MISSING) && check_missing_values(reader);
    const bool of_twins = !reader_has(reader, FEED_MATCH) && check_twins(reader);
    const bool of_signs = !reader_has(reader, FEED_MATCH) && check_signs(reader);
    return of_missing || of_twins || of_signs;
}
