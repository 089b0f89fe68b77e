/* Exact distances from the stream itself, in memory that grows with the vertices alone. */
#pragma once

#include "session/session.h"

/* INFINITY and no path if nothing joins them. It takes a pass for each edge of the path. */
weir_status distance_by_pass(struct session *session, uint32_t s, uint32_t t, double *distance,
                             id_list *path);
