/* Working out a table's layout from its first rows. weigh.c tells how, and decides. */
#pragma once

#include "stream/formats/table/table.h"

enum { SAMPLE_ROWS = 200 };

#define ARROWS "-> <- <-> -- - => --> → ="

/* The first rows of a table that are neither blank nor comments. */
struct sample {
    size_t count;
    bool whole; /* there are no others */
    struct span line[SAMPLE_ROWS];
    int number[SAMPLE_ROWS];  /* of the line, from where the table starts */
    struct span last_comment; /* before the first row */
};

struct survey {
    struct reader *reader;
    struct sample sample;
    struct layout layout;
    struct declared declared;

    /* What the comments say. */
    bool by_weir, by_konect, by_networkx;
    struct span konect_weights;

    size_t first;     /* the sample's first row of data */
    size_t rows;      /* how many of those it has */
    struct row names; /* of the columns, from the header or a comment; none if count is 0 */
    size_t narrowest, widest;
    bool has_signs;
    bool has_rule;          /* under the header */
    char header_doubt[120]; /* a warning that stands unless a rival reading explains the line */
};

/* ---- sample.c: the rows, and what their columns hold ---- */

void take_sample(struct span head, const struct layout *layout, struct sample *sample);
/* Notes what SNAP, KONECT, NetworkX and weir say in the comments at the top. */
void read_comments(struct survey *survey, struct span head);
/* Makes `first` the first row of data, and measures the rows. */
void survey_from(struct survey *survey, size_t first);
/* Splits a row of data, counted from 0. */
void survey_row(const struct survey *survey, size_t index, struct row *row);
/* The number in the file of a line of the sample. */
uint64_t line_number(const struct survey *survey, size_t index);

/* One column of the rows of data. Each flag holds for all its cells that are filled, and is false
 * if there are none. */
struct column {
    size_t filled;
    struct span cell[SAMPLE_ROWS];
    bool numbers, whole_numbers, words; /* a word is anything but a number */
    bool dates, unix_times, quoted;
    bool ascending, counts_rows; /* 0, 1, 2... or 1, 2, 3... */
    double least, most;
};

void survey_column(const struct survey *survey, int index, struct column *column);
bool column_has(const struct column *column, struct span cell);
bool has_fractions(const struct column *column);
/* Whether some cell starts with a digit. Among numbers there may be `NA`, or `1.234,5`. */
bool has_figures(const struct column *column);
size_t distinct_cells(const struct column *column);
/* How many different values are in both. The two ends of edges share some, sooner or later. */
size_t shared_cells(const struct column *a, const struct column *b);
bool is_date(struct span field);
/* How many fields the time in this column takes in every row. */
int time_fields_at(const struct survey *survey, int column);

/* ---- separator.c ---- */

char guess_separator(const struct sample *sample, const struct layout *layout);
/* Takes the sample, and sets the separator. */
weir_status find_separator(struct survey *survey);

/* ---- names.c: what a column's name says ---- */

/* The column with the likeliest of the names that mean this role, or NO_COLUMN. */
int column_for_role(const struct row *names, int role);
/* The column that the role's option names, or else column_for_role. */
int named_column(const struct reader *reader, const struct row *names, int role);
/* The name that the role's option gives, or "" if it gives none, or a number. */
const char *given_name(const struct reader *reader, int role);
int option_of_role(int role);
/* Whether two names differ only as `id_l` and `id_r`, `node1` and `node2` or `u` and `v` do. */
bool names_are_a_pair(struct span a, struct span b);
/* Whether a word of the name is one of `words`. */
bool name_has_word(struct span name, const char *words);
bool names_a_measure(struct span name);
bool names_an_identity(struct span name);
bool names_a_relation(struct span name);
/* Whether it is a name for what tells rows apart or puts them in order, such as `index`. */
bool names_a_serial(struct span name);
/* Whether two names are of different kinds of thing, as `userId` and `movieId` are. */
bool names_two_kinds(struct span a, struct span b);
/* Whether a header is like `node,neighbours`, or like `id,label`. */
bool names_a_list(const struct row *names);
bool names_vertices(const struct row *names);
/* How many of the first columns are a data frame's index, which has no name of its own. */
int index_columns(const struct row *names);

/* ---- header.c, ends.c and roles.c: the ordinary reading, of one edge a row ---- */

weir_status find_header(struct survey *survey);
/* Whether the header or an option says which columns are the ends. */
bool ends_are_named(const struct survey *survey);
/* Sets the columns that would be the ends for want of anything better. False if there is better. */
bool ends_by_place(const struct survey *survey, int ends[2]);
/* Whether, besides, those are the first two. */
bool ends_come_first(const struct survey *survey);
/* Whole numbers in both, or words in both, as the two ends of edges would be. */
bool could_be_ends(const struct survey *survey, const struct column *a, const struct column *b);
/* Gives a column to each role that has none yet, and describes the result. */
weir_status assign_roles(struct survey *survey);

/* ---- cautions.c: what may be amiss though the columns are right ---- */

/* Warns of it, and tells the table what to expect. Call it when the roles have their columns. */
void give_cautions(const struct survey *survey, struct table *table);

/* ---- weigh.c ---- */

/* Sets the table's layout, what it declares, and its doubt. *rows is how many rows of data it saw.
 */
weir_status weigh_readings(struct table *table, size_t *rows);
