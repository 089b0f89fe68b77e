/* Reading a table whose rows are pairs of a session's vertices. */
#pragma once

#include "session/session.h"

/* Fills the empty list with the pairs in the file's order, and leaves the session alone. The table
 * is read as `feed` would read it, but for any weights and times. An unknown vertex is an error
 * with its line. */
weir_status read_pair_file(const struct session *session, const char *path, edge_list *pairs);
