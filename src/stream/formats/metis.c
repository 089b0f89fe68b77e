/* METIS: `N M [FMT [NCON]]`, then one line for each vertex 1..N that lists its neighbours. The
 * digits of FMT say whether a line starts with a size, whether NCON vertex weights follow, and
 * whether each neighbour has an edge weight. Each edge is listed at both ends, and counts once. */
#include "stream/formats/formats.h"

struct metis {
    uint64_t vertices, edges;
    uint64_t skipped; /* numbers before a line's first neighbour */
    bool weighted;
    uint64_t vertex, entries, loops;
    uint64_t balance; /* a signed fingerprint, which cancels if the lists are symmetric */
};

static bool parse_header(struct span line, struct metis *metis)
{
    struct span word[4];
    uint64_t flags = 0, weights = 1;
    const size_t count = split_words(line, word, 4);
    if (count > 4 || !span_whole(word[0], &metis->vertices) ||
        !span_whole(word[1], &metis->edges) ||
        (count > 2 && (word[2].length > 3 || !span_whole(word[2], &flags))) ||
        (count > 3 && !span_whole(word[3], &weights)) || flags % 10 > 1 || flags / 10 % 10 > 1 ||
        flags > 111 || weights > MAX_LINE)
        return false;
    metis->weighted = flags % 10;
    metis->skipped = flags / 100 + (flags / 10 % 10 ? MAX(weights, 1) : 0);
    return true;
}

static void weigh_entry(struct metis *metis, uint64_t neighbour, double weight)
{
    const uint64_t pair = pair_key((uint32_t)metis->vertex, (uint32_t)neighbour);
    const uint64_t hash = mix_pair(pair, bits_of(weight));
    if (neighbour != metis->vertex) metis->balance += neighbour > metis->vertex ? hash : -hash;
}

struct survey {
    uint64_t rows, filled, inner; /* `inner` counts entries that name one of these rows */
    uint64_t unlike_edges, changes;
};

/* Fails if the line could not be in this file. */
static bool survey_line(struct span line, struct metis *metis, struct survey *survey)
{
    struct span word;
    uint64_t number;
    double weight = 1;
    for (uint64_t i = 0; next_word(&line, &word); i++) {
        if (!span_whole(word, &number)) return false;
        if (i < metis->skipped) continue;
        if (metis->weighted &&
            !(next_word(&line, &word) && parse_number(word.at, word.length, &weight)))
            return false;
        if (number > metis->vertices) return false;
        metis->entries++;
        survey->inner += number <= survey->rows && number != metis->vertex;
        if (number <= survey->rows) weigh_entry(metis, number, weight);
    }
    return true;
}

static bool is_comment(struct span line)
{
    line = span_trim(line);
    return line.length && line.at[0] == '%';
}

/* An edge list may start with two numbers too. What tells them apart is that METIS lines are
 * ragged, and that their lists are symmetric. */
bool recognise_metis(const struct reader *reader, struct span head)
{
    struct metis metis = { 0 };
    struct survey survey = { 0 };
    const bool whole = head.length < HEAD_SIZE;
    const struct span header = first_line(&head, "%");
    if (!parse_header(header, &metis)) return false;
    size_t before = split_words(header, NULL, 0);
    struct span line;
    for (struct span rest = head; next_line(&rest, &line);) survey.rows += !is_comment(line);
    survey.rows -= !whole && survey.rows;
    while (next_line(&head, &line)) {
        if (is_comment(line)) continue;
        const size_t words = split_words(line, NULL, 0);
        if (++metis.vertex > survey.rows) {
            if (!survey.filled && words > 100) return true;
            break;
        }
        if (!survey_line(line, &metis, &survey)) return false;
        if (words) survey.filled = metis.vertex;
        survey.unlike_edges += words == 1 || words > 3;
        survey.changes += words && words != before;
        before = words ? words : before;
    }
    const bool named =
        ends_with_any_case(reader->name, ".graph") || ends_with_any_case(reader->name, ".metis");
    const bool ragged = survey.unlike_edges && 10 * survey.changes > survey.filled;
    if (survey.filled > metis.vertices) return ragged && (named || survey.unlike_edges > 8);
    if (!survey.filled)
        return whole && !metis.edges &&
               (named || (survey.rows == metis.vertices && survey.rows > 1));
    if (ragged) return named || !whole || survey.rows >= metis.vertices || survey.unlike_edges > 2;
    if (whole)
        return metis.entries == 2 * metis.edges && (named || (survey.inner && !metis.balance));
    return !metis.balance && (named || survey.inner);
}

static weir_status read_list(struct reader *reader, struct span line, struct metis *metis)
{
    struct span word;
    for (uint64_t i = 0; next_word(&line, &word); i++) {
        uint64_t neighbour;
        double weight = 1;
        if (metis->vertex > metis->vertices)
            return reader_fail(reader,
                               "the header declares %s vertices, but this METIS file has a "
                               "list for one more; correct it, or give format=edgelist",
                               COUNT(metis->vertices));
        if (i < metis->skipped) continue;
        TRY(reader_index(reader, word, metis->vertices, &neighbour));
        if (metis->weighted && !next_word(&line, &word))
            return reader_fail(reader,
                               "the last neighbour has no weight; add it, or correct the header");
        if (metis->weighted) TRY(reader_weight(reader, word, &weight));
        weigh_entry(metis, neighbour, weight);
        metis->entries += neighbour != metis->vertex;
        metis->loops += neighbour == metis->vertex;
        if (neighbour >= metis->vertex)
            TRY(reader_emit_numbers(reader, metis->vertex, neighbour, weight));
    }
    return WEIR_OK;
}

weir_status read_metis(struct reader *reader)
{
    struct metis metis = { 0 };
    struct span line;
    do TRY(reader_line(reader, &line));
    while (line.at && (is_comment(line) || !span_trim(line).length));
    if (!line.at || !parse_header(line, &metis))
        return reader_fail(reader,
                           "a METIS file starts with `VERTICES EDGES [FMT [NCON]]`; correct "
                           "the line, or give another format=");
    TRY(reader_declare(reader, 1, metis.vertices));
    if (metis.weighted && reader_wants_weights(reader)) reader_note(reader, "with edge weights");
    for (;;) {
        TRY(reader_line(reader, &line));
        if (!line.at) break;
        if (is_comment(line)) continue;
        metis.vertex++;
        TRY(read_list(reader, line, &metis));
    }
    /* Editors trim the empty lines of isolated vertices from the end, and symmetry covers those. */
    if (metis.balance)
        return fail(reader->env,
                    "%s: the METIS adjacency lists are not symmetric: some edge is "
                    "listed at one end only, or with two weights%s; correct the file, or give "
                    "format=edgelist if it is not METIS",
                    reader->name,
                    metis.vertex < metis.vertices ? ", and the file may be cut off" : "");
    const uint64_t edges = metis.entries / 2;
    if (metis.edges > edges && metis.edges <= edges + metis.loops) return WEIR_OK;
    return reader_check_count(reader, "edges", metis.edges, edges);
}
