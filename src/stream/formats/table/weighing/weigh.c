/* Deciding how to read a table.
 *
 * Nearly any text can be read as "one edge a row, in the first two columns", so that this reading
 * meets no error shows little. It is the ordinary reading, and it must hold its place against
 * rivals. Each rival looks for its own marks in the sample, and says how well it fits:
 *
 *   CLEAR     it is taken, and the later rivals weigh what is left to explain
 *   POSSIBLE  the ordinary reading is taken, with a warning that names the options for both
 *   LIKELY    the ordinary reading is wrong, yet nothing is clear: the file is refused
 *
 * An option settles the rivals that it speaks of. To teach weir another kind of file, write one in
 * rivals/ and add its row here. Later passes use the stored layout, so a change cannot harm a
 * snapshot. */
#include <stdio.h>

#include "stream/formats/table/weighing/rivals/rivals.h"

/* What a rival would change, and so which options rule it out. */
enum matter { SHAPE, PREAMBLE, COLUMNS };

static const struct rival {
    const char *what; /* completes "it may have" */
    enum matter matter;
    enum fit (*fit)(const struct survey *survey, struct proposal *proposal);
    const char *format; /* the one that asks for it */
} rivals[] = {
    { "a count, and then updates of the form `0|1 U V`", SHAPE, fit_updates, "updates" },
    { "the cells of a matrix", SHAPE, fit_matrix, "matrix" },
    { "a list of neighbours in each row", SHAPE, fit_adjacency_list, "adjlist" },
    { "a name for each row, which the header leaves out", COLUMNS, fit_row_names },
    { "counts of its vertices and edges at the top", PREAMBLE, fit_counts },
    { "a time before the ends", COLUMNS, fit_time_first },
    { "its ends in two columns with like names", COLUMNS, fit_paired_names },
    { "its ends in columns 2 and 3", COLUMNS, fit_later_ends },
    { "an arrow between the ends", COLUMNS, fit_arrows },
    { "a kind of relation in column 2, as SIF does", SHAPE, fit_sif, "sif" },
    { "its ends in two columns that share labels", COLUMNS, fit_shared_labels },
    { "each row in brackets", COLUMNS, fit_brackets },
    { "both ends in its first column", COLUMNS, fit_joined_ends },
    { "`::` between its columns", COLUMNS, fit_double_colons },
    { "an edge in each column, or all in one row", COLUMNS, fit_edges_in_columns },
    { "vertices and their names", COLUMNS, fit_vertex_table },
    { "measurements in its first columns", COLUMNS, fit_measurements },
};

static bool is_open(const struct survey *survey, enum matter matter)
{
    const struct reader *reader = survey->reader;
    const char *format = reader_option(reader, FEED_FORMAT);
    const bool ends_given = reader_has(reader, FEED_SOURCE) || reader_has(reader, FEED_TARGET);
    const bool others_given =
        reader_has(reader, FEED_OP) || reader_has(reader, FEED_BIPARTITE) ||
        (reader_has(reader, FEED_TIME) && reader_choice(reader, FEED_TIME) == NO_CHOICE) ||
        (reader_has(reader, FEED_WEIGHT) && reader_wants_weights(reader));

    if (survey->layout.shape != EDGES || !survey->rows) return false;
    if (survey->by_weir || survey->by_konect || !strcmp(format, "edgelist")) return false;
    if (matter == PREAMBLE) return !reader_has(reader, FEED_SKIP) && !survey->layout.width;
    if (survey->has_signs || ends_given) return false;
    return matter == COLUMNS || (!*format && !others_given);
}

/* Makes room among the names for columns that have none. */
static void insert_names(struct survey *survey, size_t place, size_t count)
{
    struct row *names = &survey->names;
    if (names->count + count > MAX_COLUMNS) return;

    memmove(&names->field[place + count], &names->field[place],
            (names->count - place) * sizeof *names->field);
    for (size_t i = place; i < place + count; i++) names->field[i].length = 0;
    names->count += count;
    if (survey->layout.width) survey->layout.width += (int)count;
}

/* Between blanks, the one name `time` stands above both fields of `2024-03-04 10:15`. */
static void spread_time_name(struct survey *survey)
{
    const int time = named_column(survey->reader, &survey->names, TIME);
    if (time == NO_COLUMN || survey->layout.separator != ' ') return;

    const size_t more = (size_t)time_fields_at(survey, time) - 1;
    if (more && survey->names.count + more <= survey->widest)
        insert_names(survey, (size_t)time + 1, more);
}

static weir_status adopt(struct survey *survey, const struct rival *rival,
                         const struct proposal *proposal)
{
    survey->layout = proposal->layout;
    survey->declared = proposal->declared;
    survey->header_doubt[0] = '\0';
    survey_from(survey, proposal->first);

    if (proposal->row_names) {
        if (!survey->names.count)
            split_row(survey->sample.line[survey->first - 1], &survey->layout, &survey->names);
        insert_names(survey, 0, 1);
    }
    return reader_corrected(survey->reader, rival->what);
}

/* Two rivals may come to the same advice. */
static void add_doubt(struct table *table, const struct rival *rival, const char *advice)
{
    const size_t used = strlen(table->doubt);
    if (strstr(table->doubt, advice)) return;

    snprintf(table->doubt + used, sizeof table->doubt - used, "%sif it has %s, %s",
             used ? "; " : "", rival->what, advice);
}

static weir_status weigh_rivals(struct survey *survey, struct table *table)
{
    struct reader *reader = survey->reader;
    bool ordinary_fits = true;

    for (const struct rival *rival = rivals; rival < rivals + COUNT_OF(rivals); rival++) {
        const bool asked =
            rival->format && !strcmp(reader_option(reader, FEED_FORMAT), rival->format);
        const bool other_is_asked =
            span_is(span_of(reader_option(reader, FEED_FORMAT)), SHAPE_NAMES);
        if (!asked && (other_is_asked || !is_open(survey, rival->matter))) continue;

        struct proposal proposal = { survey->layout, survey->declared, survey->first };
        if (rival->format) advise(&proposal, "give format=%s", rival->format);
        const enum fit fit = rival->fit(survey, &proposal);

        if (asked || fit == CLEAR) {
            TRY(adopt(survey, rival, &proposal));
            table->doubt[0] = '\0';
            ordinary_fits = true;
        } else if (fit != NO_FIT) {
            add_doubt(table, rival, proposal.advice);
            ordinary_fits &= fit == POSSIBLE;
        }
    }
    if (ordinary_fits) return WEIR_OK;

    reader->line = line_number(survey, survey->first);
    return reader_fail(reader,
                       "it is unclear how to read this table: %s; to take the first two "
                       "columns of every row for an edge all the same, give format=edgelist",
                       table->doubt);
}

weir_status weigh_readings(struct table *table, size_t *rows)
{
    struct reader *reader = table->reader;
    struct survey survey = { .reader = reader, .layout = table->layout };

    read_comments(&survey, head_of(reader->in));
    TRY(find_separator(&survey));
    TRY(find_header(&survey));
    *rows = survey.rows;
    if (reader->follows && !survey.rows) return WEIR_OK;

    spread_time_name(&survey);
    TRY(weigh_rivals(&survey, table));

    if (survey.layout.shape == EDGES) {
        if (survey.header_doubt[0]) reader_warn(reader, "%s", survey.header_doubt);
        if (survey.layout.width && survey.first > 1)
            reader_note(reader, "header on line %s", COUNT(line_number(&survey, survey.first - 1)));
        if (is_open(&survey, PREAMBLE)) suspect_first_row(&survey);
        TRY(assign_roles(&survey));
        give_cautions(&survey, table);
    }

    table->layout = survey.layout;
    table->declared = survey.declared;
    return WEIR_OK;
}

bool recognise_table(const struct reader *reader, struct span head)
{
    struct layout layout = { .comments = option_on(reader->options, FEED_COMMENTS),
                             .quotes = true };
    struct sample sample;
    take_sample(head, &layout, &sample);
    layout.separator = (unsigned char)guess_separator(&sample, &layout);

    size_t alike = 0, before = 0;
    for (size_t i = 0; i < sample.count; i++) {
        struct row row;
        split_row(sample.line[i], &layout, &row);
        const bool sentence = layout.separator == ' ' && row.count > 2 && !is_sign(&row) &&
                              !is_numeric(row.field[2]) && row.field[2].at[0] != '{';
        alike += row.count >= 2 && !sentence && (row.count <= 4 || row.count == before);
        before = row.count;
    }
    return 2 * alike >= sample.count && alike;
}
