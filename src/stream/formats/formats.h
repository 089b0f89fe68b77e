/* The formats that `feed` reads. Each has a file here, and a row in the table in formats.c. */
#pragma once

#include "stream/read/reader.h"

/* The tables whose rows are not single edges. */
#define SHAPE_NAMES "adjlist matrix sif updates"
#define FORMAT_NAMES \
    "edgelist csv tsv mtx metis dimacs gml graphml pajek binary gexf json jsonl " SHAPE_NAMES

/* Column and attribute names by what they mean, the likeliest first, as span_rank takes them. */
#define SOURCE_NAMES                                                                \
    "source src from sourceid srcid fromid sourcenode fromnode fromnodeid startid " \
    "startnode origin sender node1 vertex1 id1 nodea"
#define TARGET_NAMES                                                                   \
    "target dst dest to targetid dstid toid targetnode tonode tonodeid endid endnode " \
    "destination receiver recipient node2 vertex2 id2 nodeb"
#define WEIGHT_NAMES "weight weights edgeweight wt w cost length distance dist capacity value"
/* These may be weights too, but are not taken for them by their name alone. */
#define MEASURE_NAMES                                                                            \
    "score probability prob strength count counts amount rating similarity frequency freq "      \
    "duration minutes seconds hours km miles metres meters price flow volume total correlation " \
    "confidence latency delay bytes n gewicht entfernung kosten poids peso distancia"

/* One row of the table in formats.c. */
struct format {
    const char *name;
    bool (*recognise)(const struct reader *reader, struct span head); /* NULL if it cannot be */
    weir_status (*read)(struct reader *reader);
    const char *ignores; /* the options of `feed` that mean nothing to it */
};

/* The same bytes however the input arrived, so that a pipe is understood as its file would be. */
static inline struct span head_of(const struct input *in)
{
    const struct span unread = input_unread(in);
    return (struct span){ unread.at, MIN(unread.length, HEAD_SIZE) };
}

/* The one that was stored, or that format= names, or else that the head suggests. Fails, saying
 * what the file is, if it is text of a kind that weir does not read. */
weir_status choose_format(const struct reader *reader, struct span head,
                          const struct format **format);
/* Warns of options that mean nothing to the format, and refuses time= if it has no times. */
weir_status check_options(const struct reader *reader, const struct format *format);
/* Tells a graph from the notes that are packed with it. */
bool may_be_graph(const struct reader *reader, struct span head);

bool recognise_binary(const struct reader *reader, struct span head);
bool recognise_dimacs(const struct reader *reader, struct span head);
bool recognise_gexf(const struct reader *reader, struct span head);
bool recognise_json(const struct reader *reader, struct span head);
bool recognise_json_lines(const struct reader *reader, struct span head);
bool recognise_gml(const struct reader *reader, struct span head);
bool recognise_graphml(const struct reader *reader, struct span head);
bool recognise_matrix_market(const struct reader *reader, struct span head);
bool recognise_metis(const struct reader *reader, struct span head);
bool recognise_pajek(const struct reader *reader, struct span head);
bool recognise_table(const struct reader *reader, struct span head);

weir_status read_binary(struct reader *reader);
weir_status read_dimacs(struct reader *reader);
weir_status read_gexf(struct reader *reader);
weir_status read_json(struct reader *reader);
weir_status read_json_lines(struct reader *reader);
weir_status read_gml(struct reader *reader);
weir_status read_graphml(struct reader *reader);
weir_status read_matrix_market(struct reader *reader);
weir_status read_metis(struct reader *reader);
weir_status read_pajek(struct reader *reader);
weir_status read_table(struct reader *reader);

#define AS_CSV "save its edges as CSV, and feed that"

/* foreign.c and foreign_text.c: these fail, saying what the file is and how to convert it, unless
 * format= is given. */
weir_status refuse_binary(const struct reader *reader, struct span head);
weir_status refuse_text(const struct reader *reader, struct span head);
