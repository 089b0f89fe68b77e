/* Tables: lines of fields, which may be edges, lists of neighbours, or the rows of a matrix.
 * weighing/ works out a table's layout. The files declared here then read it, and guess nothing. */
#pragma once

#include "stream/formats/formats.h"

enum { SOURCE, TARGET, WEIGHT, OPERATION, TIME, ROLES };
enum { NO_COLUMN = -1, MAX_COLUMNS = 256, MAX_TIME_FIELDS = 4 };

/* What a column of operations may hold. */
#define DELETION_WORDS "- -1 -1.0 del delete remove"
#define INSERTION_WORDS "+ +1 1 1.0 add insert"

/* What a row is. Snapshots store these numbers, and those of the styles below. */
enum shape { EDGES, UPDATES, MATRIX, ADJACENCY_LIST, SIF };
/* An adjacency list is plain fields, or has marks between its entries, of which the flags add some.
 * COLON_LIST and WEIGHTED_LIST are narrower forms that only older snapshots hold. */
enum list_style { PLAIN_LIST, COLON_LIST, WEIGHTED_LIST, MARKED_LIST = 4 };
enum { AT_BLANKS = 8, AT_COMMAS = 16, AT_COLONS = 32, WITH_WEIGHTS = 64 };
/* Where a matrix has labels. A corner is the cell above those down the side. */
enum { TOP_LABELS = 1, SIDE_LABELS = 2, CORNER = 4, TOP_IS_IGNORED = 8, NAMED_BY_SIDE = 16 };
/* Edges as a database's shell prints them, between rules and above a count of the rows. */
enum { DRAWN = 1 };

/* All that is needed to read a table. Its fields are of one type so that they can be stored alike.
 */
struct layout {
    int shape;
    int separator; /* a space stands for any run of blanks */
    int comments, quotes;
    int preamble; /* lines up to and including the header */
    int width;    /* the header's fields; 0 without one */
    int column[ROLES];
    int time_fields; /* a date and its clock may be in neighbouring fields */
    int bipartite;   /* the ends get the letters r and c */
    int multiples;   /* the weight's column counts parallel edges */
    int style;       /* its meaning depends on the shape */
};

/* What a table says of its own size. It is checked at the end of the first reading. */
struct declared {
    enum { NOTHING, IN_COMMENT, IN_COUNTS, PERHAPS_IN_FIRST_ROW } where;
    uint64_t vertices, edges; /* 0 if not said */
};

/* ---- fields.c ---- */

/* Goes through the fields of a line, however many they are. */
struct fields {
    char *at, *end;
    char separator;
    bool runs, comments, quotes;
    size_t count;
    bool has_sign, finished;
    bool quoted;   /* the last field was, so that it may hold doubled quotes */
    bool unclosed; /* a quote is still open at the end of the line */
    bool stray;    /* a quote closed before the end of its field */
};

struct fields fields_of(struct span line, const struct layout *layout);
bool next_field(struct fields *fields, struct span *field);

/* The first MAX_COLUMNS fields of a line. */
struct row {
    size_t count; /* without empty fields at the end */
    bool unclosed, stray;
    struct span field[MAX_COLUMNS];
    bool quoted[MAX_COLUMNS];
};

void split_row(struct span line, const struct layout *layout, struct row *row);

static inline struct span field_at(const struct row *row, int column)
{
    return column >= 0 && (size_t)column < row->count ? row->field[column] : (struct span){ 0 };
}

/* Makes doubled quotes single, in place. */
struct span unquote(struct span field);
/* The quote that closes the one at `at`, or NULL. */
char *closing_quote(char *at, const char *end);
/* A line of dashes, as Markdown and SQL shells draw under a header. */
bool is_rule(struct span line);
/* That, or a count such as `(3 rows)`. */
bool is_drawing(struct span line);
/* A comment, or part of the drawing of a table that is DRAWN. */
bool is_comment_line(struct span line, const struct layout *layout);
/* Whether the first field is a lone + or -, which inserts or deletes. */
bool is_sign(const struct row *row);
/* A number, with either decimal mark. */
bool is_numeric(struct span field);

/* Whether a cell of a matrix says that there is no edge, other than by 0. */
bool is_blank_cell(struct span cell);

enum { TIME_SIZE = 128 };
/* The `count` fields from `column` on, with spaces between. They may be copied to `buffer`. */
struct span join_fields(const struct row *row, int column, int count, char buffer[TIME_SIZE]);

/* ---- entries.c ---- */

/* Goes through the labels and weights of a line of a MARKED_LIST. */
struct entries {
    struct span rest;
    struct span head; /* if the list is a quoted cell: the field before it, until that is taken */
    int style;
    bool in_cell, quotes, comments;
};

struct entries entries_of(struct span line, const struct layout *layout);
/* An entry is never empty, and is without its quotes. */
bool next_entry(struct entries *entries, struct span *entry);
/* The length of the arrow that starts the text, or 0. */
size_t arrow_length(struct span text);

/* ---- Reading ---- */

struct table {
    struct reader *reader;
    struct layout layout;
    struct declared declared;
    char doubt[600];      /* other readings that may be meant, and how to ask for them */
    bool expects_numbers; /* all ends in the sample are, and there are rows below it */

    struct row row;
    struct text joined; /* a row whose quoted field spans lines */
    char header[2][64]; /* the header's fields above the ends, to know it if it comes again */
    uint64_t rows;
    char decimal_mark; /* the one that has been seen, in a file that could have either */
    bool guessed_point, sure_of_point;
    bool warned_of_comment, warned_of_header, warned_of_weight, warned_of_quote, warned_of_space;
};

/* weights.c: reads a field that is not empty, with either decimal mark. *is_number tells if it was
 * one. An error means that the mark is unclear. */
weir_status table_number(struct table *table, struct span field, double *value, bool *is_number);
/* The value of a key in `{'weight': 2.5, ...}`, as NetworkX writes it. Empty if there is none. */
struct span dictionary_value(struct span dictionary, const char *key);

/* plain.c: reads on for as long as the lines are plain enough for a fast path. */
weir_status read_plain_rows(struct table *table);

/* Each reads the rows after the preamble, up to the end of the input. After an error, read_edges
 * can go on from the next line. */
weir_status read_edges(struct table *table);
weir_status read_updates(struct table *table);
weir_status read_matrix(struct table *table);
weir_status read_adjacency_list(struct table *table);
weir_status read_sif(struct table *table);

/* matrix.c: looks ahead from the preamble's end, to complete the layout with whether it is square.
 */
weir_status measure_matrix(struct table *table);

/* lists.c: the next line that is not blank or a comment. line->at is NULL at the end. */
weir_status table_line(struct table *table, struct span *line);
/* The same when looking ahead, which a line that is too long also ends. */
weir_status table_line_ahead(const struct table *table, struct lookahead *ahead, struct span *line);

/* table.c: finds or recalls the layout, and passes the preamble. A table that is being followed may
 * have no row yet: then *ready is false, and nothing has been read. Free it even if this fails. */
weir_status table_open(struct reader *reader, struct table *table, bool *ready);
void table_close(struct table *table);
