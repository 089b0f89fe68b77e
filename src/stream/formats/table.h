/* Tables of edges: edge lists, CSV and TSV. Their layout is worked out from the first rows. */
#pragma once

#include "stream/formats/formats.h"

enum { SOURCE, TARGET, WEIGHT, OPERATION, ROLES };
enum { NO_COLUMN = -1, MAX_COLUMNS = 256 };

struct row {
    size_t count;  /* without empty fields at the end */
    bool unclosed; /* a quote is still open at the end of the line */
    struct span field[MAX_COLUMNS];
    char quote[MAX_COLUMNS]; /* nonzero if the field was quoted, so that it may hold doubled quotes
                              */
};

struct layout {
    char separator; /* a space stands for any run of blanks */
    bool comments;
    int column[ROLES];
    uint64_t preamble; /* lines up to and including the header */
    size_t width;      /* the header's fields; 0 without one */
    char first_names[2][64];
    bool exported; /* by weir, so that nothing needs guessing */
    bool bipartite;
    bool counted; /* a comment says how many edges there are */
    uint64_t declared_edges;
    uint64_t first_row[2]; /* if the first row is two numbers, which might be counts */
};

void split_row(struct span line, const struct layout *layout, struct row *row);
bool is_comment_line(struct span line, const struct layout *layout);
/* Whether the field is a lone + or -, which inserts or deletes. */
bool is_sign(const struct row *row);
/* A number, with either decimal mark. */
bool is_numeric(struct span field);

static inline struct span field_at(const struct row *row, int column)
{
    return column >= 0 && (size_t)column < row->count ? row->field[column] : (struct span){ 0 };
}

/* The first rows of a table that are neither blank nor comments. */
struct sample {
    size_t count;
    bool whole; /* there are no others */
    struct span line[200];
    uint64_t number[200];
};

/* Takes the sample, and finds the separator and what the comments declare. */
weir_status sample_table(struct reader *reader, struct sample *sample, struct layout *layout);
/* Finds the header, if there is one, and the column for each role. */
weir_status find_columns(struct reader *reader, const struct sample *sample, struct layout *layout);
/* Reads on for as long as the lines are plain enough for a fast path. */
weir_status read_plain_rows(struct reader *reader, const struct layout *layout);
/* For a table without a header: stops or warns if its rows may be something other than edges. */
weir_status check_doubts(struct reader *reader, const struct sample *sample,
                         const struct layout *layout);
