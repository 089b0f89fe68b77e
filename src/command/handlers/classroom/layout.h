/* What `draw` and `slides` share: Graphviz, and where the vertices go. */
#pragma once

#include "command/command.h"

/* Runs neato on `input`, without a shell. `output` starts empty. */
weir_status run_graphviz(struct env *env, const char *format, bool placed, const struct text *input,
                         struct text *output);

/* Gives every vertex of the whole stream a place in seat->layout, in points. Those that have one
 * keep it. */
weir_status place_vertices(struct seat *seat, const edge_list *edges);

enum { SHORT_LABEL = 40 };
const char *short_label(const char *label, char buffer[SHORT_LABEL]);

/* The first `limit` distinct pairs of the whole stream. */
weir_status stream_pairs(struct session *session, size_t limit, edge_list *pairs);
