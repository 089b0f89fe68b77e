/* The formats that `feed` reads. Each has a file here, and a row in the table in formats.c. */
#pragma once

#include "stream/read/reader.h"

#define FORMAT_NAMES "edgelist csv tsv mtx metis dimacs gml graphml pajek binary"

/* Column and attribute names that mean a weight, the likeliest first. */
#define WEIGHT_NAMES "weight weights edgeweight wt w cost length distance dist capacity value"

/* The same bytes however the input arrived, so that a pipe is understood as its file would be. */
static inline struct span head_of(const struct input *in)
{
    const struct span unread = input_unread(in);
    return (struct span){ unread.at, MIN(unread.length, HEAD_SIZE) };
}

/* The one that format= names, or else the one that the head suggests. */
const struct format *choose_format(const struct reader *reader, struct span head);
void warn_of_idle_options(const struct reader *reader, const struct format *format);
/* Fails, saying what the file is, if it is binary or text of another kind. */
weir_status refuse_foreign(const struct reader *reader, struct span head);
/* Tells a graph from the notes that are packed with it. */
bool may_be_graph(const struct reader *reader, struct span head);

bool recognise_binary(const struct reader *reader, struct span head);
bool recognise_dimacs(const struct reader *reader, struct span head);
bool recognise_gml(const struct reader *reader, struct span head);
bool recognise_graphml(const struct reader *reader, struct span head);
bool recognise_matrix_market(const struct reader *reader, struct span head);
bool recognise_metis(const struct reader *reader, struct span head);
bool recognise_pajek(const struct reader *reader, struct span head);
bool recognise_table(const struct reader *reader, struct span head);

weir_status read_binary(struct reader *reader);
weir_status read_dimacs(struct reader *reader);
weir_status read_gml(struct reader *reader);
weir_status read_graphml(struct reader *reader);
weir_status read_matrix_market(struct reader *reader);
weir_status read_metis(struct reader *reader);
weir_status read_pajek(struct reader *reader);
weir_status read_table(struct reader *reader);

/* In a bipartite file both sides count from 1, so they are told apart by a letter: r7 and c7. */
weir_status reader_side_vertex(struct reader *reader, char side, struct span number, uint32_t *id);
