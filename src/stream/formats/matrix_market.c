/* Matrix Market: a banner, % comments, the size, then entries. An entry of a square matrix is an
 * edge, and a symmetric matrix lists it once. Any other matrix is a bipartite graph. */
#include <stdio.h>

#include "stream/formats/formats.h"
#include "stream/formats/numbered_rows.h"

struct matrix {
    bool dense, pattern, symmetric, skew;
    uint64_t size[2], entries, found;
    uint64_t next[2]; /* the row and column of a dense matrix's next entry */
};

bool recognise_matrix_market(const struct reader *reader, struct span head)
{
    struct span word;
    (void)reader;
    return split_words(first_line(&head, ""), &word, 1) &&
           span_is(word, "%%matrixmarket %matrixmarket");
}

static weir_status read_banner(struct reader *reader, const struct span *word,
                               struct matrix *matrix)
{
    if (!span_is(word[1], "matrix") || !span_is(word[2], "coordinate array") ||
        !span_is(word[3], "real double integer unsigned-integer pattern complex") ||
        !span_is(word[4], "general symmetric skew-symmetric hermitian"))
        return reader_fail(reader, "the banner is not understood; it should read like "
                                   "`%%%%MatrixMarket matrix coordinate real symmetric`");
    matrix->dense = span_is(word[2], "array");
    matrix->pattern = span_is(word[3], "pattern");
    matrix->symmetric = !span_is(word[4], "general");
    matrix->skew = span_is(word[4], "skew-symmetric");
    if (span_is(word[3], "complex") && (reader_wants_weights(reader) || matrix->dense))
        return reader_fail(reader, "complex values cannot be weights; %s",
                           matrix->dense ? "save a real matrix" : "ignore them with weight=off");
    reader_note(reader, "%.*s %.*s", SHOWN(word[3]), SHOWN(word[4]));
    return WEIR_OK;
}

static weir_status vertex_at(struct reader *reader, const struct matrix *matrix, int side,
                             uint64_t index, uint32_t *id)
{
    char digits[NUMBER_SIZE];
    if (matrix->size[0] == matrix->size[1])
        return vertices_add_number(reader->sink->vertices, index, id);
    const int length = snprintf(digits, sizeof digits, "%llu", (unsigned long long)index);
    return reader_side_vertex(
        reader, "rc" [side], (struct span) { digits, (size_t)length }, id);
}

static weir_status declare_sides(struct reader *reader, const struct matrix *matrix)
{
    const uint64_t *size = matrix->size;
    if (matrix->symmetric)
        return reader_fail(reader, "a symmetric matrix must be square; correct the size");
    if (vertices_check_room(reader->sink->vertices,
                            MIN(size[0], INT64_MAX) + MIN(size[1], INT64_MAX)) != WEIR_OK)
        return reader_fail(reader, "%s", reader->env->error);
    reader_note(reader, "bipartite, with rows r1... and columns c1...");
    for (int side = 0; side < 2; side++) {
        for (uint64_t i = 1; i <= size[side]; i++) {
            uint32_t id;
            TRY(check_interrupt(reader->env));
            TRY(vertex_at(reader, matrix, side, i, &id));
        }
    }
    return sink_declare(reader->sink);
}

static weir_status read_size(struct reader *reader, const struct span *word, struct matrix *matrix)
{
    uint64_t *size = matrix->size;
    if (!span_whole(word[0], &size[0]) || !span_whole(word[1], &size[1]) ||
        (!matrix->dense && !span_whole(word[2], &matrix->entries)))
        return reader_fail(reader, "the size is missing; write `ROWS COLUMNS%s` here",
                           matrix->dense ? "" : " ENTRIES");
    if (matrix->dense)
        matrix->entries = matrix->symmetric ? size[0] * (size[0] + 1) / 2 - matrix->skew * size[0]
                                            : size[0] * size[1];
    matrix->next[0] = 1 + matrix->skew;
    matrix->next[1] = 1;
    if (size[0] != size[1]) return declare_sides(reader, matrix);
    reader->report->directed = !matrix->symmetric;
    return reader_declare(reader, 1, size[0]);
}

/* Reads this entry, and the plain ones after it. */
static weir_status read_entries(struct reader *reader, const struct span *word,
                                struct matrix *matrix)
{
    const struct span value = word[matrix->dense ? 0 : 2];
    uint64_t place[2] = { matrix->next[0], matrix->next[1] };
    struct edge edge = { .weight = 1 };
    double number;
    matrix->found++;

    /* Fortran writes 1.5D+01. */
    for (size_t i = 1; i < value.length; i++)
        if ((value.at[i] | ' ') == 'd') value.at[i] = 'e';

    if (matrix->dense ? word[1].length : !word[matrix->pattern ? 1 : 2].length)
        return reader_fail(reader, "an entry should read `%s%s`; correct the line or the banner",
                           matrix->dense ? "" : "ROW COLUMN ", matrix->pattern ? "" : "VALUE");
    if (!matrix->pattern) TRY(reader_weight(reader, value, &edge.weight));
    if (matrix->dense) {
        if (++matrix->next[0] > matrix->size[0]) {
            matrix->next[1]++;
            matrix->next[0] = matrix->symmetric ? matrix->next[1] + matrix->skew : 1;
        }
        const bool zero = parse_number(value.at, value.length, &number) && number == 0;
        if (zero || matrix->found > matrix->entries) return WEIR_OK;
    } else {
        TRY(reader_index(reader, word[0], matrix->size[0], &place[0]));
        TRY(reader_index(reader, word[1], matrix->size[1], &place[1]));
    }
    TRY(vertex_at(reader, matrix, 0, place[0], &edge.u));
    TRY(vertex_at(reader, matrix, 1, place[1], &edge.v));
    TRY(reader_emit(reader, edge));
    if (matrix->dense || matrix->size[0] != matrix->size[1]) return WEIR_OK;

    const enum third_field third = matrix->pattern ? THIRD_IS_ABSENT : THIRD_IS_REQUIRED;
    return read_numbered_rows(reader, (struct numbered_rows){ matrix->size[0], 0, third },
                              &matrix->found);
}

weir_status read_matrix_market(struct reader *reader)
{
    enum { BANNER, SIZE, ENTRIES } stage = BANNER;
    struct matrix matrix = { 0 };
    for (;;) {
        struct span line, word[5];
        TRY(reader_line(reader, &line));
        if (!line.at) break;
        if (!split_words(line, word, 5) || (stage != BANNER && word[0].at[0] == '%')) continue;
        TRY((stage == BANNER ? read_banner
             : stage == SIZE ? read_size
                             : read_entries)(reader, word, &matrix));
        stage = stage == BANNER ? SIZE : ENTRIES;
    }
    if (stage != ENTRIES) return reader_fail(reader, "the file ends before its size; get it again");
    return reader_check_count(reader, "entries", matrix.entries, matrix.found);
}
