/* Finding a table's header, and which column holds what. */
#include <ctype.h>
#include <stdio.h>
#include <strings.h>

#include "stream/formats/table.h"

enum { TITLE_ROWS = 12 };

static const int option_of[ROLES] = { FEED_SOURCE, FEED_TARGET, FEED_WEIGHT, FEED_OP };

/* In lower case, without punctuation. */
static const char *const names_of[ROLES] = {
    [SOURCE] = "source src from sourceid srcid fromid sourcenode fromnode fromnodeid startid "
               "startnode origin sender node1 vertex1 id1 nodea",
    [TARGET] = "target dst dest to targetid dstid toid targetnode tonode tonodeid endid endnode "
               "destination receiver recipient node2 vertex2 id2 nodeb",
    [WEIGHT] = WEIGHT_NAMES,
    [OPERATION] = "op",
};

struct search {
    struct reader *reader;
    const struct sample *sample;
    struct layout *layout;
    size_t first;    /* the sample's first row of data */
    struct row head; /* the header, or else the first row */
};

static const char *given_name(const struct search *search, int role)
{
    const struct option_value *value = &search->reader->options->value[option_of[role]];
    uint64_t number;
    const bool named =
        value->choice == NO_CHOICE && !parse_whole(value->text, strlen(value->text), &number);
    return named ? value->text : "";
}

static int known_column(const struct row *row, const char *names)
{
    int best = NO_COLUMN, best_rank = INT32_MAX;
    for (size_t i = 0; i < row->count; i++) {
        char plain[32];
        size_t length = 0;
        for (size_t j = 0; j < row->field[i].length && length < sizeof plain; j++)
            if (isalnum((unsigned char)row->field[i].at[j]) || row->field[i].at[j] & 0x80)
                plain[length++] = row->field[i].at[j];
        const int rank = length ? word_index(names, plain, length) : -1;
        if (rank < 0 || rank >= best_rank) continue;
        best = (int)i;
        best_rank = rank;
    }
    return best;
}

static int named_column(const struct search *search, const struct row *row, int role)
{
    const char *name = given_name(search, role);
    if (!*name) return known_column(row, names_of[role]);
    for (size_t i = 0; i < row->count; i++) {
        const struct span field = span_trim(row->field[i]);
        if (field.length == strlen(name) && !strncasecmp(field.at, name, field.length))
            return (int)i;
    }
    return NO_COLUMN;
}

static bool same(struct span a, struct span b)
{
    return a.length && a.length == b.length && !memcmp(a.at, b.at, a.length);
}

/* Whether one, but not both, of two fields of row `index` is an end in a later row. A vertex is
 * likely to be, and a column's name is not. */
static bool recurs(const struct search *search, size_t index, int left, int right)
{
    struct row first, row;
    split_row(search->sample->line[index], search->layout, &first);
    const struct span a = field_at(&first, left), b = field_at(&first, right);
    for (size_t i = index + 1; i < search->sample->count; i++) {
        split_row(search->sample->line[i], search->layout, &row);
        const struct span u = field_at(&row, left + is_sign(&row)),
                          v = field_at(&row, right + is_sign(&row));
        if (same(a, u) && same(b, v)) continue;
        if (same(a, u) || same(a, v) || same(b, u) || same(b, v)) return true;
    }
    return false;
}

/* Whether the rows from `from` on have numbers in this column, and nothing else. */
static bool holds_numbers(const struct search *search, size_t from, int column)
{
    size_t numbers = 0;
    for (size_t i = from; i < search->sample->count; i++) {
        struct row row;
        split_row(search->sample->line[i], search->layout, &row);
        const struct span field =
            field_at(&row, column + (!search->layout->width && is_sign(&row)));
        if (field.length && !is_numeric(field)) return false;
        numbers += field.length > 0;
    }
    return numbers > 0;
}

static bool names_the_columns(const struct search *search, size_t index)
{
    const struct row *row = &search->head;
    const int source = named_column(search, row, SOURCE),
              target = named_column(search, row, TARGET);
    for (int role = 0; role < ROLES; role++)
        if (*given_name(search, role))
            return row->count > 1 && named_column(search, row, role) != NO_COLUMN;
    if (source == NO_COLUMN || target == NO_COLUMN) return false;
    return known_column(row, WEIGHT_NAMES) != NO_COLUMN || span_is(row->field[source], "source") ||
           (!is_numeric(field_at(row, 2)) && !recurs(search, index, source, target));
}

/* Text above columns of numbers. */
static bool looks_like_header(const struct search *search, size_t index)
{
    const struct row *row = &search->head;
    for (size_t i = 0; i < row->count; i++)
        if (is_numeric(row->field[i]) || is_sign(row)) return false;
    if (holds_numbers(search, index + 1, 0) && holds_numbers(search, index + 1, 1)) return true;
    if (row->count < 3 || recurs(search, index, 0, 1)) return false;
    const int weight = known_column(row, WEIGHT_NAMES);
    if (weight >= 2) return holds_numbers(search, index + 1, weight);
    return search->layout->separator != ' ' && holds_numbers(search, index + 1, 2);
}

/* Leaves the header in `head` and returns true, or the first row and false. */
static bool find_header(struct search *search)
{
    const struct sample *sample = search->sample;
    const struct option_value *header = &search->reader->options->value[FEED_HEADER];
    const bool allowed = header->text[0] ? header->number != 0 : !search->layout->exported;
    size_t first = 0;
    for (size_t i = 0; allowed && i < MIN(sample->count, TITLE_ROWS); i++) {
        split_row(sample->line[i], search->layout, &search->head);
        search->first = i + 1;
        if (names_the_columns(search, i)) return true;
        if (search->head.count < 2 && first == i) first++;
        if (is_numeric(field_at(&search->head, 0)) && is_numeric(field_at(&search->head, 1))) break;
    }
    if (first >= sample->count) first = 0;
    split_row(sample->line[first], search->layout, &search->head);
    search->first = first + 1;
    if (allowed && (header->text[0] || looks_like_header(search, first))) {
        if (!header->text[0] && known_column(&search->head, WEIGHT_NAMES " u v") == NO_COLUMN)
            reader_warn(search->reader,
                        "line %s was taken for a header; if it is an edge, give header=off",
                        COUNT(sample->number[first]));
        return true;
    }
    search->first = 0;
    return false;
}

static weir_status missing_column(const struct search *search, int role)
{
    OWNED(text_free) struct text names = { .env = search->reader->env };
    for (size_t i = 0; i < search->head.count; i++)
        text_printf(&names, "%s%.*s", i ? ", " : "", SHOWN(search->head.field[i]));
    search->reader->line = search->sample->number[search->first - (search->first > 0)];
    return reader_fail(search->reader,
                       "no column is `%s`, which %s= asks for; this row has: %s; give one of "
                       "those, or a number from 1",
                       reader_option(search->reader, option_of[role]),
                       feed_options[option_of[role]].name, text_string(&names));
}

static bool taken(const int *column, int candidate)
{
    return column[SOURCE] == candidate || column[TARGET] == candidate ||
           column[WEIGHT] == candidate || column[OPERATION] == candidate;
}

static size_t widest_row(const struct search *search)
{
    size_t widest = search->layout->width;
    for (size_t i = search->first; i < search->sample->count; i++) {
        struct row row;
        split_row(search->sample->line[i], search->layout, &row);
        widest = MAX(widest, row.count);
    }
    return widest;
}

static weir_status assign_given(const struct search *search)
{
    int *column = search->layout->column;
    for (int role = 0; role < ROLES; role++) {
        const char *text = reader_option(search->reader, option_of[role]);
        uint64_t number;
        int found = NO_COLUMN;
        if (!*text || (role == WEIGHT && !reader_wants_weights(search->reader))) continue;
        if (parse_whole(text, strlen(text), &number) && number && number <= widest_row(search))
            found = (int)number - 1;
        else if (search->layout->width && *given_name(search, role))
            found = named_column(search, &search->head, role);
        if (found == NO_COLUMN) return missing_column(search, role);
        if (taken(column, found))
            return fail(search->reader->env,
                        "column %d is named twice; give each option its own column", found + 1);
        column[role] = found;
    }
    return WEIR_OK;
}

/* A column with a familiar name gets that role. Other roles take the first free columns. */
static void assign_others(const struct search *search)
{
    int *column = search->layout->column;
    const bool header = search->layout->width > 0;
    const bool wants_weights = reader_wants_weights(search->reader);
    for (int role = 0; header && role < ROLES; role++) {
        const int known = known_column(&search->head, names_of[role]);
        if (column[role] == NO_COLUMN && !taken(column, known) && (role != WEIGHT || wants_weights))
            column[role] = known;
    }
    /* Beside `from` and `to`, a column called `source` tells where a row came from. */
    const int from = header ? known_column(&search->head, "from") : NO_COLUMN;
    if (from != NO_COLUMN && !taken(column, from) && !*reader_option(search->reader, FEED_SOURCE) &&
        column[TARGET] == known_column(&search->head, "to"))
        column[SOURCE] = from;
    const bool by_place = column[SOURCE] == NO_COLUMN && column[TARGET] == NO_COLUMN;
    int free = header && search->head.count > 2 &&
               !search->head.field[0].length; /* a data frame's index */
    for (int role = SOURCE; role <= TARGET; role++) {
        while (taken(column, free)) free++;
        if (column[role] == NO_COLUMN) column[role] = free;
    }
    const int next = column[TARGET] + 1;
    if (column[WEIGHT] == NO_COLUMN && wants_weights && by_place && !taken(column, next) &&
        (!header || holds_numbers(search, search->first, next)))
        column[WEIGHT] = next;
}

static void describe(const struct search *search)
{
    static const char *const roles[] = { "source", "target", "weight", "op" };
    const struct layout *layout = search->layout;
    const int widest = (int)widest_row(search);
    bool signs = false;
    for (size_t i = search->first; i < search->sample->count; i++) {
        struct row row;
        split_row(search->sample->line[i], layout, &row);
        signs |= is_sign(&row);
    }
    for (int role = 0; role < ROLES; role++) {
        const int column = layout->column[role];
        const struct span name =
            layout->width ? field_at(&search->head, column) : (struct span){ 0 };
        if (name.length)
            reader_note(search->reader, "%s=%.*s", roles[role], SHOWN(name));
        else if (column != NO_COLUMN && column < widest - (signs && role == WEIGHT))
            reader_note(search->reader, "%s=%d", roles[role], column + 1);
    }
    if (layout->column[WEIGHT] != NO_COLUMN || !reader_wants_weights(search->reader)) return;
    for (int i = 0; i < (int)layout->width; i++) {
        const struct span name = search->head.field[i];
        if (taken(layout->column, i) || !name.length || span_is(name, "id") ||
            !holds_numbers(search, search->first, i))
            continue;
        reader_warn(search->reader,
                    "every weight is 1; if column `%.*s` holds the weights, give weight=%d",
                    SHOWN(name), i + 1);
        return;
    }
}

static bool is_adjacency_matrix(const struct search *search)
{
    const size_t rows = search->sample->count - search->first;
    const bool labelled = search->layout->width && !search->head.field[0].length;
    if (rows < 4 || *reader_option(search->reader, FEED_FORMAT)) return false;
    for (size_t i = 0; i < rows; i++) {
        struct row row;
        double diagonal;
        split_row(search->sample->line[search->first + i], search->layout, &row);
        const struct span field = field_at(&row, (int)(i + labelled));
        if (row.count < rows + labelled ||
            (search->sample->whole && row.count != rows + labelled) ||
            !parse_number(field.at, field.length, &diagonal) || diagonal != 0)
            return false;
    }
    return true;
}

static void check_first_row(const struct search *search)
{
    struct layout *layout = search->layout;
    const struct row *row = &search->head;
    if (row->count == 2 && !layout->exported && span_whole(row->field[0], &layout->first_row[0]))
        span_whole(row->field[1], &layout->first_row[1]);
    if (row->count < 2 || search->sample->count < 3 || is_sign(row) || layout->exported ||
        *reader_option(search->reader, FEED_HEADER))
        return;
    /* Between blanks a header is rare, so it is suspected only above rows that have weights. */
    if (layout->separator == ' ' && (row->count > 2 || !holds_numbers(search, 1, 2))) return;
    for (size_t i = 0; i < row->count; i++)
        if (is_numeric(row->field[i])) return;
    if (!recurs(search, 0, 0, 1))
        reader_warn(search->reader,
                    "line %s was taken for an edge; if it names the columns, give header=on",
                    COUNT(search->sample->number[0]));
}

weir_status find_columns(struct reader *reader, const struct sample *sample, struct layout *layout)
{
    struct search search = { reader, sample, layout, 0, { 0 } };
    for (int role = 0; role < ROLES; role++) layout->column[role] = NO_COLUMN;
    if (sample->count && find_header(&search)) {
        layout->width = search.head.count;
        layout->preamble = sample->number[search.first - 1];
        if (search.first > 1) reader_note(reader, "header on line %s", COUNT(layout->preamble));
    } else if (sample->count) {
        check_first_row(&search);
    }
    if (is_adjacency_matrix(&search))
        return reader_fail(
            reader, "this looks like an adjacency matrix; save it as Matrix Market or as "
                    "one edge a row, or give format=edgelist if it is one edge a row already");
    if (sample->count) TRY(assign_given(&search));
    assign_others(&search);
    for (int role = SOURCE; layout->width && role <= TARGET; role++) {
        const struct span name = field_at(&search.head, layout->column[role]);
        if (name.length)
            snprintf(layout->first_names[role], sizeof layout->first_names[role], "%.*s",
                     SHOWN(name));
    }
    describe(&search);
    return layout->width || !sample->count ? WEIR_OK : check_doubts(reader, sample, layout);
}
