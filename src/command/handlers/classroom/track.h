/* One summary's part in a film: what it decided, which edges came and went, and its state. */
#pragma once

#include "command/command.h"
#include "command/handlers/classroom/film_values.h"

struct track {
    struct live *live;
    json_t *value;   /* borrowed from the film's data */
    json_t *held;    /* an object with a key for each edge that it had at the last shot */
    json_t *step;    /* what has been gathered for the next shot */
    id_list colours; /* of its groups */
};

void track_free(struct track *track);

/* Notes the ways between the update's ends. Call it before the summary takes the update. */
weir_status track_find_ways(struct track *track, struct session *session, struct edge update);
/* Adds a step, with what has been gathered since the last. */
weir_status track_shoot(struct track *track, const struct session *session,
                        const struct focus *focus);
