/* Filming a query. Each call is a parsed one, on the film's session. */
#pragma once

#include "command/handlers/classroom/film.h"

/* Adds the slides of the query's working and its answer, at the position. */
weir_status film_working(struct film *film, const struct call *query);
/* Adds a slide for each pass of `refine`. The call's seat recalls the query. */
weir_status film_refining(struct film *film, struct call *refine);

/* The value of its last=, or NULL. */
const char *window_of(const struct call *query);
/* As film_stream, and asks the query of the window at each shot. */
weir_status film_window(struct film *film, const struct call *query);
