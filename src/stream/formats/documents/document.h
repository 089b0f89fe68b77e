/* Documents: files that list nodes with ids and attributes, and edges between those ids.
 *
 * A document may give its nodes after its edges, and only its end shows whether all labels differ
 * and which attribute is the likeliest weight. So the nodes are kept in memory, and the edges wait
 * in a spool. A format that knows all this sooner says so, and its edges then go straight to the
 * sink. */
#pragma once

#include "stream/formats/formats.h"

/* How deep lists, objects and elements may lie within one another. */
enum { MAX_NESTING = 200 };

/* ---- attributes.c ---- */

enum { NO_RANK = INT32_MAX };

/* The choice of one attribute among those that a file has. */
struct choice {
    int option;                    /* that names it */
    const char *usual;             /* else the likeliest of these names */
    char wanted[OPTION_TEXT_SIZE]; /* by the option, or by an earlier reading */
    int rank;                      /* of the best so far */
    bool is_final;
    char name[OPTION_TEXT_SIZE];
    char others[200]; /* the first names that were offered, for an error */
};

void choice_init(struct choice *choice, const struct reader *reader, int option, const char *usual);
/* Whether choice_offer would take this name. */
bool choice_would_take(const struct choice *choice, struct span name);
/* Whether this name is the best so far. The choice then has its rank. */
bool choice_offer(struct choice *choice, struct span name);
/* Makes the best so far final, if there is one. A later pass knows only the name that was chosen in
 * the end, so one that has been used must stay. */
void choice_keep(struct choice *choice);
/* Stores the choice. Fails if the option names an attribute that was never offered. */
weir_status choice_finish(const struct choice *choice, struct reader *reader);

/* The weight and the time of the edge that is being read. */
struct attributes {
    struct reader *reader;
    struct choice weight, time;
    struct text weight_text, time_text;
    int weight_rank; /* NO_RANK if this edge has none */
    char stray[32];  /* a weight's usual name that this edge has, but that was not chosen */
    char used[32];   /* the usual name that gave earlier edges their weights */
    bool has_two_names;
    uint64_t edges;
};

void attributes_init(struct attributes *attributes, struct reader *reader);
void attributes_free(struct attributes *attributes);
void attributes_clear(struct attributes *attributes);
/* An empty value is none. Of two values for one name, the later counts. */
weir_status attributes_offer(struct attributes *attributes, struct span name, struct span value);
/* Ends an edge, and moves the reader's clock to its time. The first edge settles if there are any.
 */
weir_status attributes_take_time(struct attributes *attributes);
/* 1 if the edge has none, and NAN if it is not a number. */
double attributes_weight(const struct attributes *attributes);
weir_status not_a_weight(const struct reader *reader, const char *text);
weir_status attributes_finish(struct attributes *attributes);

/* ---- document.c ---- */

struct node {
    size_t label;   /* 1 more than its place in `labels`; 0 for none */
    int rank;       /* of the attribute that it came from */
    uint32_t place; /* in `order`; NO_VERTEX while it has none */
    uint32_t vertex;
    bool declared, is_end;
};

struct document {
    struct reader *reader;
    struct attributes attributes;
    struct choice label;

    /* The format sets these. */
    bool directed;           /* if not, the end that came first is put first */
    bool mention_declares;   /* an edge may bring new nodes */
    bool ends_may_be_places; /* numbers that are no ids count the nodes from 0 */

    struct vertices ids; /* their numbers index `nodes` */
    VEC(struct node) nodes;
    id_list order;
    VEC(char) labels;

    struct spool waiting;
    struct mirrors as_written; /* of edges whose ends are then put in order */
    bool is_flowing, uses_labels;
    struct {
        uint64_t line;
        int rank;
        char text[64];
    } bad_weight; /* the first of the best rank, which is an error if that rank wins */
};

/* `usual_labels` are the attributes that label a node, the likeliest first. */
void document_init(struct document *document, struct reader *reader, const char *usual_labels);
void document_free(struct document *document);

/* Declares a node, or finds it. *is_new tells which, and may be NULL. */
weir_status document_node(struct document *document, struct span id, uint32_t *node, bool *is_new);
weir_status document_label(struct document *document, uint32_t node, struct span name,
                           struct span value);
/* The node of an edge's end, which may be declared later. */
weir_status document_mention(struct document *document, struct span id, uint32_t *node);
/* Adds an edge with the attributes that were offered since they were cleared. */
weir_status document_edge(struct document *document, uint32_t source, uint32_t target);

/* Whether edges name ids that no node has, and every id that they name is the place of a node. */
bool document_ends_are_places(const struct document *document);

/* Says that the direction and the choice of attributes are known, and that no labels will follow.
 */
weir_status document_flow(struct document *document);
weir_status document_finish(struct document *document);

/* One spelling for a number that serves as an id or a label: 7 for 007 and 7.0. Other text stays.
 */
struct span plain_spelling(struct span text, char buffer[NUMBER_SIZE]);
weir_status too_deep(const struct reader *reader);
void warn_of_second_graph(const struct reader *reader);

/* ---- scan.c: bytes, for formats in which lines do not matter ---- */

enum { END_OF_INPUT = -1 };

/* Passes blanks and line ends, and gives the next byte without taking it. */
weir_status scan_blanks(struct reader *reader, int *next);
/* Adds the bytes before the first of `stops` to `token`, and gives that one without taking it. */
weir_status scan_until(struct reader *reader, const char *stops, struct text *token, int *next);
/* Makes the token UTF-8. */
weir_status scan_recode(struct reader *reader, struct text *token);
/* Resolves &amp;, &uuml; and &#252; in place. What is no such reference stays. */
struct span resolve_references(struct span text);

static inline struct span span_of_text(const struct text *text)
{
    return (struct span){ (char *)text_string(text), text->chars.count };
}

/* ---- json_lines.c: JSON Lines, which can be read while they are written ---- */

struct json;

/* Close it even if this fails. */
weir_status json_lines_open(struct reader *reader, struct json **json);
/* Reads to the end of the input. After an error it can go on from the next line. */
weir_status json_lines_read(struct json *json);
void json_lines_close(struct json **json);
