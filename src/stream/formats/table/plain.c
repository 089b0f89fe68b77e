/* The fast paths: rows that start with two plain numbers, and rows of plain words. They must give
 * just what edges.c would, and leave to it any row about which there could be doubt. */
#include "stream/formats/table/plain_fields.h"
#include "stream/formats/table/table.h"

enum { IGNORED = ROLES, MORE_TIME, PLANNED_COLUMNS = 64 };

/* The layout, in the form that the loops need. */
struct plan {
    char separator, other; /* between blanks, numbers may have a tab instead */
    unsigned char role[PLANNED_COLUMNS];
    size_t fewest, most; /* fields in a row */
    bool signs;          /* a row may start with one */
    bool only_ones;      /* other weights mean something else */
    bool whole_weights;  /* a point may not be the decimal mark */
    bool quotes, skips_missing;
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

static inline char *plain_word(char *at, const struct plan *plan, struct span *word)
{
    if (*at == '"') return plan->quotes ? quoted_word(at, word) : NULL;
    return bare_word(at, plan->separator, word);
}

static inline char *plain_weight(char *at, const struct plan *plan, double *weight)
{
    const bool quoted = *at == '"' && plan->quotes;
    char *end = plain_decimal(at + quoted, weight);

    if (!end || (quoted && *end != '"') || (plan->only_ones && *weight != 1)) return NULL;
    if (plan->whole_weights && memchr(at, '.', (size_t)(end - at))) return NULL;
    return end + quoted;
}

/* Reads a field that is no end, and returns where it stops, or NULL. */
static inline char *plain_value(char *at, const struct plan *plan, int role, struct values *values)
{
    struct span word;
    if (role == WEIGHT) return plain_weight(at, plan, &values->weight);
    if (role == IGNORED && (*at == plan->separator || ends_line(at))) return at;
    if (role == IGNORED && plan->quotes && at[0] == '"' && at[1] == '"') return at + 2;

    char *end = plain_word(at, plan, &word);
    if (!end) return NULL;
    if (role == TIME) values->time = word;
    if (role == MORE_TIME) values->time.length = (size_t)(word.at + word.length - values->time.at);
    if (role != OPERATION) return end;

    values->deletes = span_is(word, DELETION_WORDS);
    return values->deletes || span_is(word, INSERTION_WORDS) ? end : NULL;
}

/* Moves *at from the end of a field to the start of the next. If there is none, it stops where the
 * line should end, and is false. */
static inline bool to_next_field(char **at, const struct plan *plan)
{
    if (plan->separator == ' ') {
        const bool is_apart = **at == ' ';
        *at = skip_spaces(*at);
        return is_apart && !ends_line(*at);
    }

    *at = skip_spaces(*at);
    if (**at != plan->separator) return false;
    *at = skip_spaces(*at + 1);
    return true;
}

/* Checks that the row ends at `at`, and stores its weight and time. Returns the next line. */
static inline char *finish_row(char *at, const struct plan *plan, const struct values *values,
                               struct run_output *out, size_t index)
{
    char *next = past_line_end(at);
    if (!next) return NULL;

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
    return next;
}

/* The fields after two plain numbers, one separator apart. */
static char *rest_of_row(char *at, const struct plan *plan, bool deletes, struct run_output *out,
                         size_t index)
{
    struct values values = { .weight = NAN, .deletes = deletes };
    const bool has_blanks = plan->separator == ' ';
    size_t fields = 2;

    for (; *at == plan->separator || *at == plan->other; fields++) {
        char *start = at + 1;
        if (has_blanks && ends_line(start)) {
            at = start;
            break;
        }
        if (fields >= plan->most || is_blank(*start)) return NULL;

        const int role = plan->role[fields];
        at = plain_value(start, plan, role, &values);
        if (!at) return NULL;

        /* Where tabs and spaces both separate, only numbers are sure to be split alike. */
        const bool is_checked = role == WEIGHT && *start != '"';
        if (has_blanks && !is_checked && strspn(start, "+-.0123456789") < (size_t)(at - start))
            return NULL;
    }
    return fields >= plan->fewest ? finish_row(at, plan, &values, out, index) : NULL;
}

static size_t parse_numbers(const void *shape, struct span *rest, struct run_output *out)
{
    const struct plan *plan = shape;
    const char separator = plan->separator, other = plan->other;
    const bool two_will_do = plan->fewest == 2;
    struct edge *updates = out->updates;
    char *line = rest->at;
    size_t count = 0;

    for (const size_t room = out->room; count < room; count++) {
        char *at = plain_number(line, &updates[count].u);
        if (!at || (*at != separator && *at != other)) break;
        at = plain_number(at + 1, &updates[count].v);
        if (!at) break;

        if (__builtin_expect(*at == '\n' && two_will_do, 1)) {
            updates[count].weight = 1;
            at++;
        } else {
            at = rest_of_row(at, plan, false, out, count);
            if (!at) break;
        }
        line = at;
    }

    *rest = span_after(*rest, (size_t)(line - rest->at));
    return count;
}

/* The same after a sign, which a row may lack. A date is no number, so beside one, tabs and spaces
 * must not be mixed. */
static inline char *signed_row(char *at, const void *shape, struct run_output *out, size_t index)
{
    const struct plan *plan = shape;
    const char other = out->times ? plan->separator : plan->other;
    const bool deletes = *at == '-';

    if (deletes || *at == '+') {
        if (at[1] != plan->separator && at[1] != other) return NULL;
        at += 2;
    }

    at = plain_number(at, &out->updates[index].u);
    if (!at || (*at != plan->separator && *at != other)) return NULL;
    at = plain_number(at + 1, &out->updates[index].v);
    return at ? rest_of_row(at, plan, deletes, out, index) : NULL;
}

static size_t parse_signed_numbers(const void *plan, struct span *rest, struct run_output *out)
{
    return parse_lines(signed_row, plan, rest, out);
}

static inline bool is_doubtful_pair(const struct plan *plan, const struct span labels[2])
{
    if (span_equal(labels[SOURCE], plan->header)) return true;
    return plan->skips_missing &&
           (is_missing_value(labels[SOURCE]) || is_missing_value(labels[TARGET]));
}

static inline char *word_row(char *at, const void *shape, struct run_output *out, size_t index)
{
    const struct plan *plan = shape;
    struct span *labels = out->labels + 2 * index;
    struct values values = { .weight = NAN };
    at = skip_spaces(at);

    const bool is_signed = (*at == '+' || *at == '-') && (at[1] == plan->separator || at[1] == ' ');
    if (is_signed && plan->role[0] != OPERATION) {
        values.deletes = *at == '-';
        at++;
        if (!plan->signs || !to_next_field(&at, plan)) return NULL;
    }

    size_t fields = 0;
    do {
        if (fields >= plan->most) return NULL;
        const int role = plan->role[fields];
        fields++;

        at = role <= TARGET ? plain_word(at, plan, &labels[role])
                            : plain_value(at, plan, role, &values);
        if (!at) return NULL;
    } while (to_next_field(&at, plan));

    if (fields < plan->fewest || is_doubtful_pair(plan, labels)) return NULL;
    return finish_row(at, plan, &values, out, index);
}

static size_t parse_words(const void *plan, struct span *rest, struct run_output *out)
{
    return parse_lines(word_row, plan, rest, out);
}

/* Fails if no row of this table could take a fast path. */
static bool make_plan(const struct table *table, struct plan *plan)
{
    const struct reader *reader = table->reader;
    const struct layout *layout = &table->layout;
    const char separator = (char)layout->separator;
    if (layout->bipartite || layout->style || strchr(".!+-", separator)) return false;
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
                           .quotes = layout->quotes,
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

    const bool starts_with_ends = plan.role[0] == SOURCE && plan.role[1] == TARGET;
    if (starts_with_ends)
        TRY(reader_read_runs(reader, (struct run_parser){ parse_numbers, &plan, false }));
    if (starts_with_ends && plan.signs)
        TRY(reader_read_runs(reader, (struct run_parser){ parse_signed_numbers, &plan, false }));
    TRY(reader_read_runs(reader, (struct run_parser){ parse_words, &plan, true }));

    table->rows += reader->line - before;
    return WEIR_OK;
}
