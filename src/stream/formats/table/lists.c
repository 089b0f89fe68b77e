/* Tables whose rows are not single edges: adjacency lists, SIF, and GraphZeppelin's updates. */
#include "stream/formats/table/table.h"

static bool is_passed_over(const struct table *table, struct span line)
{
    return !span_trim(line).length || is_comment_line(line, &table->layout);
}

weir_status table_line(struct table *table, struct span *line)
{
    do TRY(reader_line(table->reader, line));
    while (line->at && is_passed_over(table, *line));
    return WEIR_OK;
}

weir_status table_line_ahead(const struct table *table, struct lookahead *ahead, struct span *line)
{
    do TRY(input_line(&ahead->input, line));
    while (line->at && line->length <= MAX_LINE && is_passed_over(table, *line));

    if (line->length > MAX_LINE) line->at = NULL;
    return WEIR_OK;
}

/* Text that was copied from a web page has no-break spaces, and so a list looks like one label. */
static weir_status next_list(struct table *table, struct span *line)
{
    TRY(table_line(table, line));
    if (!line->at || table->warned_of_space || table->layout.separator != ' ') return WEIR_OK;
    if (!memmem(line->at, line->length, "\xc2\xa0", 2) || split_words(*line, NULL, 0) > 1)
        return WEIR_OK;

    table->warned_of_space = true;
    reader_warn(table->reader,
                "line %s was taken for one vertex; if its no-break spaces part several, write "
                "plain ones",
                COUNT(table->reader->line));
    return WEIR_OK;
}

/* The next field that has a label. label->at is NULL after the last. */
static weir_status next_label(struct table *table, struct fields *fields, struct span *label)
{
    while (next_field(fields, label)) {
        if (fields->unclosed)
            return reader_fail(table->reader, "a quote is not closed; close it, or give quotes=off "
                                              "if quotes are part of the labels");
        if (!label->length) continue;
        if (fields->quoted) *label = unquote(*label);
        return WEIR_OK;
    }
    *label = (struct span){ 0 };
    return WEIR_OK;
}

/* Under missing=skip, *id is NO_VERTEX for a label such as NA. */
static weir_status listed_vertex(struct reader *reader, struct span label, uint32_t *id)
{
    *id = NO_VERTEX;
    if (!reader_skips(reader, label)) return reader_vertex(reader, label, id);
    reader->report->missing++;
    return WEIR_OK;
}

static weir_status emit_neighbour(struct reader *reader, uint32_t head, struct span label,
                                  double weight)
{
    struct edge edge = { .u = head, .weight = weight };
    TRY(listed_vertex(reader, label, &edge.v));
    return edge.u == NO_VERTEX || edge.v == NO_VERTEX ? WEIR_OK : reader_emit_listed(reader, edge);
}

/* Makes `a: [b, c]` into `a   b  c `. */
static void blank_out_punctuation(struct span line)
{
    bool before_colon = true, quoted = false;

    for (char *c = line.at; c < line.at + line.length; c++) {
        const bool ends_head =
            before_colon && *c == ':' && (c + 1 == line.at + line.length || is_blank(c[1]));
        quoted ^= *c == '"';
        if (quoted) continue;
        if (ends_head || *c == '\t' || (!before_colon && strchr(",[]", *c))) *c = ' ';
        before_colon &= !ends_head;
    }
}

static weir_status read_neighbours(struct table *table, struct span line)
{
    struct reader *reader = table->reader;
    if (table->layout.style == COLON_LIST) blank_out_punctuation(line);

    struct fields fields = fields_of(line, &table->layout);
    struct span label;
    uint32_t head;
    TRY(next_label(table, &fields, &label));
    if (!label.at) return WEIR_OK;
    TRY(listed_vertex(reader, label, &head));

    for (;;) {
        TRY(next_label(table, &fields, &label));
        if (!label.at) return WEIR_OK;
        TRY(emit_neighbour(reader, head, label, 1));
    }
}

static weir_status read_marked_neighbours(struct table *table, struct span line)
{
    struct reader *reader = table->reader;
    struct entries entries = entries_of(line, &table->layout);
    struct span label, field;
    uint32_t head;
    if (!next_entry(&entries, &label)) return WEIR_OK;
    TRY(listed_vertex(reader, label, &head));

    while (next_entry(&entries, &label)) {
        double weight = 1;
        if (entries.style & WITH_WEIGHTS) {
            if (!next_entry(&entries, &field))
                return reader_fail(
                    reader, "the neighbour `%.*s` has no weight, as those before it do; add one",
                    SHOWN(label));
            TRY(reader_weight(reader, field, &weight));
        }
        TRY(emit_neighbour(reader, head, label, weight));
    }
    return WEIR_OK;
}

weir_status read_adjacency_list(struct table *table)
{
    int *style = &table->layout.style;
    if (*style == WEIGHTED_LIST)
        *style = MARKED_LIST | AT_BLANKS | AT_COMMAS | AT_COLONS | WITH_WEIGHTS;

    for (;;) {
        struct span line;
        TRY(next_list(table, &line));
        if (!line.at) return WEIR_OK;
        TRY(*style & MARKED_LIST ? read_marked_neighbours(table, line)
                                 : read_neighbours(table, line));
    }
}

/* `SOURCE RELATION TARGET...`, or a vertex alone. SIF ignores an entry that it has had before. */
static weir_status read_relations(struct table *table, struct span line, struct map *seen)
{
    struct reader *reader = table->reader;
    struct fields fields = fields_of(line, &table->layout);
    struct span label, relation;
    struct edge edge = { .weight = 1 };

    TRY(next_label(table, &fields, &label));
    if (!label.at) return WEIR_OK;
    TRY(listed_vertex(reader, label, &edge.u));
    TRY(next_label(table, &fields, &relation));
    if (!relation.at) return WEIR_OK;

    TRY(next_label(table, &fields, &label));
    if (!label.at)
        return reader_fail(reader, "a line of SIF is a vertex alone, or a vertex, a relation and "
                                   "more vertices; complete this one, or give format=edgelist");

    while (label.at) {
        TRY(listed_vertex(reader, label, &edge.v));
        const uint64_t key =
            mix_pair(XXH3_64bits(relation.at, relation.length), (uint64_t)edge.u << 32 | edge.v);
        const bool is_new = map_get(seen, key) == MAP_ABSENT;
        reader->report->duplicates += !is_new;

        if (is_new && edge.u != NO_VERTEX && edge.v != NO_VERTEX) {
            TRY(map_put(reader->env, seen, key, 0));
            TRY(reader_emit(reader, edge));
        }
        TRY(next_label(table, &fields, &label));
    }
    return WEIR_OK;
}

weir_status read_sif(struct table *table)
{
    OWNED(map_free) struct map seen = { 0 };

    for (;;) {
        struct span line;
        TRY(next_list(table, &line));
        if (!line.at) return WEIR_OK;
        TRY(read_relations(table, line, &seen));
    }
}

/* Whether the line is exactly `count` whole numbers. */
static bool read_numbers(struct table *table, struct span line, uint64_t *numbers, size_t count)
{
    split_row(line, &table->layout, &table->row);

    for (size_t i = 0; i < count; i++)
        if (!span_whole(field_at(&table->row, (int)i), &numbers[i])) return false;
    return table->row.count == count;
}

/* `VERTICES UPDATES`, then for each update 0 to insert or 1 to delete, and two ids from 0. */
weir_status read_updates(struct table *table)
{
    struct reader *reader = table->reader;
    struct span line;
    uint64_t counts[2], found = 0;

    TRY(table_line(table, &line));
    if (!line.at || !read_numbers(table, line, counts, 2))
        return reader_fail(reader,
                           "a stream of updates starts with `VERTICES UPDATES`; correct the "
                           "line, or give another format=");
    TRY(reader_declare(reader, 0, counts[0]));

    for (;; found++) {
        uint64_t update[3];
        TRY(table_line(table, &line));
        if (!line.at) return reader_check_count(reader, "updates", counts[1], found);

        if (!read_numbers(table, line, update, 3) || update[0] > 1 ||
            MAX(update[1], update[2]) >= counts[0])
            return reader_fail(
                reader,
                "an update is 0 or 1 and then two vertices below %s; correct the "
                "line, or give format=edgelist skip=1 if the rows are weighted edges",
                COUNT(counts[0]));
        TRY(reader_emit_numbers(reader, update[1], update[2], update[0] ? -1 : 1));
    }
}
