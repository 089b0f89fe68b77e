/* Colours for sets of vertices that stay put from one picture to the next. */
#pragma once

#include "graph/union_find.h"

/* `colours` has each vertex's colour in the last picture, and gets those for `sets`. A colour is a
 * number from 1, or 0 for a vertex that is alone. No two sets share one. When sets merge the larger
 * keeps its colour, and when one splits the larger part does. */
weir_status colours_follow(struct env *env, const struct union_find *sets, id_list *colours);
