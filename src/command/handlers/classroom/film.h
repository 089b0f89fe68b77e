/* A film is the data from which the player in render/picture draws its slides. scenes.js, which
 * reads it, describes its fields. */
#pragma once

#include "command/command.h"
#include "summary/exhibit/exhibit.h"

enum { UPDATES_PER_VERTEX = 10 };

/* One summary's part in it. */
struct track {
    struct live *live;
    json_t *value;   /* borrowed from the film's data */
    json_t *held;    /* an object with a key for each edge that it had at the last shot */
    json_t *step;    /* what has been gathered for the next shot */
    id_list colours; /* of its groups */
};

/* The caller fills in the first two fields, and frees it even if something fails. */
struct film {
    struct session *session;
    struct focus focus;

    json_t *data;
    VEC(struct track) tracks;
    edge_list graph;      /* at the position, oldest edge first */
    id_list arrivals;     /* for each of those, the number of updates before it */
    uint32_t window_from; /* the edges that arrived before this are left out of the components */
    id_list colours;
};

void film_free(struct film *film);

/* Starts the data with the vertices, which `seat` gets a layout for. It needs Graphviz. */
weir_status film_begin(struct film *film, struct seat *seat);
weir_status film_add_track(struct film *film, struct live *live);

/* One shot, at the position of the session. The updates before it only make the graph. */
weir_status film_still(struct film *film);
/* A shot before the stream, and one after each update. It leaves the session at the end.
 * `between` may be NULL. It is called before each shot, and may add to it. */
weir_status film_stream(struct film *film,
                        weir_status (*between)(void *context, struct film *film, json_t *shot),
                        void *context);

/* The film with its player, as a whole page or as a piece to put inside one. */
weir_status film_html(const struct film *film, bool whole_page, struct text *html);

/* Lists of vertex numbers, and of pairs of them. Each gives a new reference, or NULL. */
json_t *ids_value(const id_list *ids);
json_t *pairs_value(const struct edge *edges, size_t count);
/* Each line with the actions that light it. The pseudocode may be NULL. */
json_t *pseudocode_value(const struct code_line *pseudocode);

/* Takes over `value`, which may be NULL for want of memory. */
static inline weir_status append_value(json_t *list, json_t *value)
{
    return json_array_append_new(list, value) ? WEIR_NO_MEMORY : WEIR_OK;
}
