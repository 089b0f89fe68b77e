/* A question, and its answer: named fields, rows that flow to a sink, and how far to trust them.
 *
 * The types stand here, below the queries, because an algorithm may answer a query itself. */
#pragma once

#include "stream/vertices.h"

struct question {
    const char *query;
    const char *const *words; /* the arguments as typed */
    size_t word_count;
    id_list vertices; /* the same, if they are vertices */
    uint32_t number;  /* the same, if it is a count such as the K of `kconnected`; otherwise 1 */
    const struct options *options;
};

enum value_kind {
    VALUE_NONE, /* an empty cell */
    VALUE_NUMBER,
    VALUE_FLAG,
    VALUE_DATE, /* in Unix seconds */
    VALUE_TEXT,
    VALUE_VERTEX, /* only a cell can be a single vertex, and only a field any of the rest */
    VALUE_VERTICES,
    VALUE_EDGES,
    VALUE_NUMBERS,
    VALUE_JSON /* any value that a script gave, as JSON text */
};

struct table_cell {
    enum value_kind kind;
    union {
        double number;
        uint32_t vertex;
        const char *text;
    };
};

#define EMPTY_CELL ((struct table_cell){ VALUE_NONE })
#define NUMBER_CELL(value) ((struct table_cell){ VALUE_NUMBER, .number = (double)(value) })
#define FLAG_CELL(value) ((struct table_cell){ VALUE_FLAG, .number = (value) ? 1 : 0 })
#define VERTEX_CELL(id) ((struct table_cell){ VALUE_VERTEX, .vertex = (id) })
#define TEXT_CELL(string) ((struct table_cell){ VALUE_TEXT, .text = (string) })

/* Takes the rows of a table one by one, so that nobody has to hold them all. */
struct row_sink {
    /* Names the columns, with spaces between, where the descriptor could not. At most once. */
    weir_status (*name_columns)(struct row_sink *self, const char *columns);
    /* One cell for each column. `names` spells the vertices. */
    weir_status (*take)(struct row_sink *self, const struct vertices *names,
                        const struct table_cell *cells, size_t count);
};

enum { FIELD_NAME_SIZE = 64 };

typedef VEC(double) number_list;

/* The member that `kind` calls for is set, and the others are empty. */
struct field {
    char name[FIELD_NAME_SIZE];
    enum value_kind kind;
    double number;
    char *text;
    id_list vertices;
    edge_list edges;
    number_list numbers;
};

/* What `draw` picks out after a query. */
struct mark {
    enum mark_kind {
        MARK_NONE,
        MARK_PATH,     /* the vertices, and an edge between each and the next */
        MARK_CYCLE,    /* the same, and back to the first */
        MARK_CUT,      /* the vertices, and the edges that leave them */
        MARK_SUBGRAPH, /* the vertices and the edges as they are listed */
    } kind;
    const char *legend; /* a constant, such as "the last path" */
    id_list vertices;
    edge_list edges;
};

struct answer {
    struct env *env;
    const struct vertices *names;
    weir_status status; /* the first failure to add a field, so that a run of them needs no check */
    VEC(struct field) fields;
    struct row_sink *rows; /* NULL if nobody wants them */
    struct mark mark;
    uint32_t vertices; /* of the window that it is about, under last= */

    double value, low, high; /* the main number, and the bounds on the truth; 1 or 0 for a flag */
    weir_guarantee guarantee;
    double failure;  /* if not 0, the proved chance that it is wrong */
    char terms[100]; /* the options that the guarantee rests on */
    char note[300];
};

/* Frees the fields and the mark, and leaves an answer that can be filled in again. */
void answer_free(struct answer *answer);
void mark_free(struct mark *mark);

static inline void answer_exactly(struct answer *answer, double value)
{
    answer->value = value;
    answer->low = value;
    answer->high = value;
}

/* Each of these sets a field to a copy of its argument. A failure goes to answer->status. */
void answer_number(struct answer *answer, const char *name, double number);
void answer_flag(struct answer *answer, const char *name, bool flag);
void answer_date(struct answer *answer, const char *name, double seconds);
void answer_text(struct answer *answer, const char *name, const char *text);
void answer_json(struct answer *answer, const char *name, const char *json);
void answer_vertices(struct answer *answer, const char *name, const id_list *vertices);
void answer_edges(struct answer *answer, const char *name, const edge_list *edges);
void answer_numbers(struct answer *answer, const char *name, const double *numbers, size_t count);

/* Sets the mark to a copy of the lists, either of which may be NULL. A picture is of a small graph,
 * so a very long list leaves no mark. */
void answer_mark(struct answer *answer, enum mark_kind kind, const char *legend,
                 const id_list *vertices, const edge_list *edges);

/* NULL if there is none. */
const struct field *answer_field(const struct answer *answer, const char *name);
/* A number, flag or date; 0 if there is none. */
double answer_number_at(const struct answer *answer, const char *name);

/* Sends one row, given as cells, if rows are wanted. Send none before the answer is certain to be
 * given, as they cannot be called back. */
#define ANSWER_ROW(answer, ...)                                    \
    answer_row(answer, (const struct table_cell[]){ __VA_ARGS__ }, \
               sizeof((const struct table_cell[]){ __VA_ARGS__ }) / sizeof(struct table_cell))
weir_status answer_row(const struct answer *answer, const struct table_cell *cells, size_t count);

#define EDGE_COLUMNS "source target weight"

/* Sends a row of EDGE_COLUMNS for each edge. */
weir_status answer_edge_rows(const struct answer *answer, const struct edge *edges, size_t count);

/* No more digits than an approximate answer can claim. */
#define ABOUT(value) format_rounded(value, 4, NUMBER_BUFFER)

const char *guarantee_name(weir_guarantee guarantee);
