/* What a summary shows of its insides, as data.
 *
 * An exhibit is a few figures, and a figure is a title, a note and rows of short texts. An
 * algorithm fills one in from its real state. `inspect` prints it and the slides draw it, and
 * neither knows which algorithm it came from. */
#pragma once

#include "summary/summary.h"

/* A list of these ends with a line that has no text. */
struct code_line {
    const char *text;
    const char *actions; /* those words of `tell` that light it, with spaces between; or NULL */
};

/* What is to be shown. */
struct focus {
    id_list vertices;          /* to single out, each once; perhaps none. Borrowed. */
    const struct edge *update; /* that was just taken, or NULL */
    /* Edges and deletions that come to the graph, at least around the vertices that are shown. They
     * give the vectors of which a sketch keeps only sums. NULL if the stream was not kept. */
    const edge_list *graph;
    uint32_t columns; /* the most columns of cells, or forests, to show */
    size_t most;      /* the most vertices or edges to show in one figure */
};

/* With no vertex singled out, a figure with a row for each vertex has the first so many. */
enum { FIRST_VERTICES = 8 };

enum figure_kind {
    FIGURE_TABLE, /* the first row has the heads of the columns */
    FIGURE_LISTS, /* each row is a list of any length */
    FIGURE_TREES, /* a row for each vertex, after its parent's and one deeper */
};

enum tone { TONE_PLAIN, TONE_FAINT, TONE_FOUND, TONE_LIT, TONE_CANCELLED };

/* The figures are kept flat: each piece belongs to the last title, row or cell before it. */
struct piece {
    enum piece_kind { PIECE_TITLE, PIECE_NOTE, PIECE_ROW, PIECE_CELL, PIECE_UNDER } kind;
    enum figure_kind figure; /* of a title */
    enum tone tone;
    uint32_t depth; /* of a row of FIGURE_TREES */
    size_t text;    /* where it starts in the exhibit's `texts` */
};

/* It starts zeroed but for texts.env. */
struct exhibit {
    struct text texts; /* its status is the first failure, so that a run of pieces needs no check */
    VEC(struct piece) pieces;

    /* Sets of vertices that matter more to this algorithm than the components do. */
    const char *groups_are; /* a constant such as "cluster", or NULL if there are none */
    struct union_find groups;
};

void exhibit_free(struct exhibit *exhibit);

static inline const char *piece_text(const struct exhibit *exhibit, const struct piece *piece)
{
    return exhibit->texts.chars.at + piece->text;
}

void exhibit_add(struct exhibit *exhibit, struct piece piece, const char *format, ...) PRINTF(3, 4);

#define FIGURE(exhibit, kind, ...) \
    exhibit_add(exhibit, (struct piece){ PIECE_TITLE, .figure = (kind) }, __VA_ARGS__)
/* A figure's notes are joined with spaces. */
#define FIGURE_NOTE(exhibit, ...) exhibit_add(exhibit, (struct piece){ PIECE_NOTE }, __VA_ARGS__)
#define FIGURE_ROW(exhibit, shade, ...) \
    exhibit_add(exhibit, (struct piece){ PIECE_ROW, .tone = (shade) }, __VA_ARGS__)
#define FIGURE_CELL(exhibit, shade, ...) \
    exhibit_add(exhibit, (struct piece){ PIECE_CELL, .tone = (shade) }, __VA_ARGS__)
/* A second, smaller line for the last cell. */
#define FIGURE_UNDER(exhibit, ...) exhibit_add(exhibit, (struct piece){ PIECE_UNDER }, __VA_ARGS__)

/* Whether the vertex is singled out, or is an end of the update. */
bool is_in_focus(const struct focus *focus, uint32_t vertex);

/* What to point at while the next thing is told. All of it is borrowed, and may be left out. */
struct cue {
    const struct code_line *pseudocode; /* for work that is no summary's */
    uint32_t line;            /* of the pseudocode, from 1, if the action alone does not say */
    const id_list *vertices;  /* that are being looked at */
    const struct edge *edges; /* that have been found */
    size_t edge_count;
    const char *vertices_are, *edges_are; /* constants for the picture's key */
    /* For work that merges components in rounds: those at the start of this one. */
    const struct union_find *sets;
    uint32_t round; /* from 1 */
    bool in_cover;  /* the vertices above are those of the double cover: 2x is x, and 2x+1 is x' */
    const struct exhibit *exhibit;
};

/* An observer has one of these if it draws what it hears. */
struct screen {
    void (*show)(struct screen *self, const struct cue *cue);
    struct focus focus; /* for the exhibit of a cue */
};

static inline struct screen *screen_of(const struct observer *observer)
{
    return observer && !observer->sated ? observer->screen : NULL;
}

/* Takes the fields of a cue. It does nothing, and evaluates nothing, without a screen. */
#define SHOW(observer, ...)                                                                 \
    (screen_of(observer)                                                                    \
         ? (observer)->screen->show((observer)->screen, &(const struct cue){ __VA_ARGS__ }) \
         : (void)0)
