/* A film is the data from which the player in render/picture draws its slides. scenes.js, which
 * reads it, describes its fields. */
#pragma once

#include "command/handlers/classroom/track.h"

enum { UPDATES_PER_VERTEX = 10 };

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
/* After film_stream: the end of each pass, and the passes that summaries then ask for. Of many
 * passes, the later ones have only their ends shown, and the summary may be left unfinished. */
weir_status film_later_passes(struct film *film);

/* The film with its player, as a whole page or as a piece to put inside one. */
weir_status film_html(const struct film *film, bool whole_page, struct text *html);
