/* The fast paths: rows of plain numbers, eight bytes at a time, and rows of plain words.
 * They leave to edges.c any row about which there could be doubt. */
#include "stream/formats/table/table.h"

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
static inline const char *plain_weight(const char *at, double *weight)
{
    static const double tens[] = { 1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7 };
    uint64_t whole, fraction = 0;
    const unsigned before = leading_digits(at, &whole);
    const bool has_point = at[before] == '.';
    const unsigned after = has_point ? leading_digits(at + before + 1, &fraction) : 0;
    const char *end = at + before + has_point + after;

    /* Up to 14 digits and a power of ten are both exact, so their quotient is correctly rounded. */
    if (before && before < 8 && after < 8 && (after || !has_point) && *end != 'e') {
        *weight =
            after ? ((double)whole * tens[after] + (double)fraction) / tens[after] : (double)whole;
        return end;
    }

    size_t length = 0;
    while ((at[length] >= '0' && at[length] <= '9') || at[length] == '.') length++;
    if (at[length] == 'e' && (at[length + 1] == '-' || at[length + 1] == '+'))
        for (length += 2; at[length] >= '0' && at[length] <= '9';) length++;
    return length < 32 && parse_number(at, length, weight) && isfinite(*weight) ? at + length
                                                                                : NULL;
}

/* Where the field that starts here ends: at the separator, or at any byte up to the quote, which
 * takes in the space and the line's end. The high bits of its bytes are gathered in *high. */
static inline char *next_stop(char *at, char separator, uint64_t *high)
{
    const uint64_t ones = UINT64_C(0x0101010101010101), tops = ones * 0x80;

    for (;; at += 8) {
        const uint64_t word = load_little(at, 8);
        const uint64_t same = word ^ ones * (unsigned char)separator;

        /* A borrow can only mark bytes after the first that is truly marked. */
        const uint64_t stops =
            (((word - ones * ('"' + 1)) & ~word) | ((same - ones) & ~same)) & tops;
        *high |= word & tops & (stops ^ (stops - 1));
        if (stops) return at + __builtin_ctzll(stops) / 8;
    }
}

/* The end of a field without quotes, remarks or blanks around it, or NULL. */
static inline char *plain_word(char *at, char separator, struct span *word)
{
    uint64_t high = 0;
    char *end = next_stop(at, separator, &high);
    while (*end == ' ' && separator != ' ') end = next_stop(end + 1, separator, &high);

    *word = (struct span){ at, (size_t)(end - at) };
    if (end == at || word->length > MAX_LABEL || *at == '#' || *at == '%' || *at == '{' ||
        *at == ' ' || end[-1] == ' ')
        return NULL;
    return !high || (*at != '\xef' && utf8_valid(at, word->length)) ? end : NULL;
}

enum { IGNORED = ROLES, MORE_TIME, PLANNED_COLUMNS = 64 };

/* The layout, in the form that the loops need. */
struct plan {
    char separator, other; /* between blanks, numbers may have a tab instead */
    unsigned char role[PLANNED_COLUMNS];
    size_t fewest, most; /* fields in a row */
    bool signs;          /* a row may start with one */
    bool only_ones;      /* other weights mean something else */
    bool whole_weights;  /* a point may not be the decimal mark */
    bool skips_missing;
    double unnamed; /* the weight of a deletion that gives none */
    struct span header;
    struct row_clock clock;
};

/* What a row holds besides its ends. */
struct values {
    double weight; /* NAN if it has none */
    struct span time;
    bool deletes;
};

/* Reads a field that is no end, and returns where it stops, or NULL. */
static inline char *plain_value(char *at, const struct plan *plan, int role, struct values *values)
{
    struct span word;

    if (role == WEIGHT) {
        const char *end = plain_weight(at, &values->weight);
        if (!end || (plan->only_ones && values->weight != 1)) return NULL;
        if (plan->whole_weights && memchr(at, '.', (size_t)(end - at))) return NULL;
        return at + (end - at);
    }
    if (role == IGNORED && *at == plan->separator && *at != ' ') return at;

    char *end = plain_word(at, plan->separator, &word);
    if (!end) return NULL;
    if (role == TIME) values->time = word;
    if (role == MORE_TIME) values->time.length = (size_t)(end - values->time.at);
    if (role != OPERATION) return end;

    values->deletes = span_is(word, "-1");
    return values->deletes || span_is(word, "1 +1") ? end : NULL;
}

/* Checks that the row ends at `at`, stores its weight and time, and returns the next line or NULL.
 */
static inline char *finish_row(char *at, const struct plan *plan, const struct values *values,
                               struct run_output *out, size_t index)
{
    at += *at == '\r';
    if (*at != '\n') return NULL;

    if (out->times) {
        double time;
        if (!row_clock_read(&plan->clock, values->time, &time)) return NULL;
        if (time < out->latest && plan->clock.keeps_order) return NULL;
        out->times[index] = time;
        out->latest = time;
    }

    if (isnan(values->weight))
        out->updates[index].weight = values->deletes ? plan->unnamed : 1;
    else
        out->updates[index].weight = values->deletes ? -values->weight : values->weight;
    return at + 1;
}

/* The fields after two plain numbers. */
static char *rest_of_row(char *at, const struct plan *plan, struct run_output *out, size_t index)
{
    struct values values = { .weight = NAN };
    size_t fields = 2;

    for (; at && (*at == plan->separator || *at == plan->other); fields++) {
        if (fields >= plan->most) return NULL;

        /* Where tabs and spaces both separate, only numbers are sure to be split alike. */
        const int role = plan->role[fields];
        char *start = at + 1;
        at = plain_value(start, plan, role, &values);
        if (at && role != WEIGHT && plan->other != plan->separator &&
            strspn(start, "+-.0123456789") < (size_t)(at - start))
            return NULL;
    }
    return at && fields >= plan->fewest ? finish_row(at, plan, &values, out, index) : NULL;
}

/* The zeroes after the buffer's last byte match nothing, so no loop needs to look for its end. */
static size_t parse_numbers(const void *shape, struct span *rest, struct run_output *out)
{
    const struct plan *plan = shape;
    const char separator = plan->separator, other = plan->other;
    const bool two_will_do = plan->fewest == 2;
    struct edge *updates = out->updates;
    char *line = rest->at;
    size_t count = 0;

    for (const size_t room = out->room; count < room; count++) {
        const char *at = plain_number(line, &updates[count].u);
        if (!at || (*at != separator && *at != other)) break;
        at = plain_number(at + 1, &updates[count].v);
        if (!at) break;

        char *next = line + (at - line);
        if (__builtin_expect(*next == '\n' && two_will_do, 1)) {
            updates[count].weight = 1;
            next++;
        } else {
            next = rest_of_row(next, plan, out, count);
            if (!next) break;
        }
        line = next;
    }

    *rest = span_after(*rest, (size_t)(line - rest->at));
    return count;
}

/* The next line after a row of words, or NULL. */
static char *word_row(char *at, const struct plan *plan, struct run_output *out, size_t index)
{
    struct span *labels = out->labels + 2 * index;
    struct values values = { .weight = NAN };

    if ((*at == '+' || *at == '-') && at[1] == plan->separator) {
        if (!plan->signs) return NULL;
        values.deletes = *at == '-';
        at += 2;
    }

    size_t fields = 0;
    for (;; at++) {
        if (fields >= plan->most) return NULL;
        const int role = plan->role[fields++];
        at = role <= TARGET ? plain_word(at, plan->separator, &labels[role])
                            : plain_value(at, plan, role, &values);
        if (!at) return NULL;
        if (*at != plan->separator) break;
    }

    if (fields < plan->fewest || span_equal(labels[SOURCE], plan->header)) return NULL;
    if (plan->skips_missing &&
        (is_missing_value(labels[SOURCE]) || is_missing_value(labels[TARGET])))
        return NULL;
    return finish_row(at, plan, &values, out, index);
}

static size_t parse_words(const void *plan, struct span *rest, struct run_output *out)
{
    size_t count = 0;

    for (; count < out->room; count++) {
        char *next = word_row(rest->at, plan, out, count);
        if (!next) break;
        *rest = span_after(*rest, (size_t)(next - rest->at));
    }
    return count;
}

/* Fails if no row of this table could take a fast path. */
static bool make_plan(const struct table *table, struct plan *plan)
{
    const struct reader *reader = table->reader;
    const struct layout *layout = &table->layout;
    const char separator = (char)layout->separator;
    if (layout->bipartite || layout->style || separator == '.') return false;
    if (reader->matcher.match > MATCH_EXACT) return false;
    if (reader->clock.running && reader->clock.kind == TIME_NONE) return false;
    if (layout->column[OPERATION] != NO_COLUMN && reader_is_released(reader)) return false;

    *plan = (struct plan){ .separator = separator,
                           .other = separator == ' ' ? (char)'\t' : separator,
                           .most = layout->width ? MIN((size_t)layout->width, PLANNED_COLUMNS)
                                                 : PLANNED_COLUMNS,
                           .signs = !layout->width && layout->column[OPERATION] == NO_COLUMN,
                           .only_ones = layout->multiples,
                           .whole_weights = separator == ';' || reader_has(reader, FEED_DECIMAL),
                           .skips_missing = reader_choice(reader, FEED_MISSING) == MISSING_SKIP,
                           .unnamed = reader_wants_weights(reader) ? UNNAMED_WEIGHT : -1,
                           .header = span_of(table->header[SOURCE]),
                           .clock = reader->clock };
    memset(plan->role, IGNORED, sizeof plan->role);

    for (int role = 0; role < ROLES; role++) {
        const int column = layout->column[role];
        const int fields = role == TIME ? layout->time_fields : 1;
        if (column == NO_COLUMN || (role == TIME && !reader->clock.running)) continue;
        if (column + fields > PLANNED_COLUMNS) return false;

        for (int i = column; i < column + fields; i++) {
            if (plan->role[i] != IGNORED) return false;
            plan->role[i] = (unsigned char)(i == column ? role : MORE_TIME);
        }
        if (role != WEIGHT || layout->width)
            plan->fewest = MAX(plan->fewest, (size_t)(column + fields));
    }
    return true;
}

weir_status read_plain_rows(struct table *table)
{
    struct reader *reader = table->reader;
    const uint64_t before = reader->line;
    struct plan plan;
    if (!make_plan(table, &plan)) return WEIR_OK;

    if (plan.role[0] == SOURCE && plan.role[1] == TARGET)
        TRY(reader_read_runs(reader, (struct run_parser){ parse_numbers, &plan, false }));
    TRY(reader_read_runs(reader, (struct run_parser){ parse_words, &plan, true }));

    table->rows += reader->line - before;
    return WEIR_OK;
}
