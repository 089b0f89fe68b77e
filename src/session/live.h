/* A summary as a session holds it: named, at some position, and able to come back after a fault. */
#pragma once

#include "base/random.h"
#include "graph/mincut.h"
#include "summary/summary.h"

enum { NAME_SIZE = 64 };

/* A stored state. An empty spool means that there is none. */
struct image {
    struct spool spool;
    uint64_t position;
};

/* What queries have worked out from one list of edges. */
struct view {
    bool has_edges, has_graph, has_sets;
    edge_list recovered;
    struct graph graph;
    struct union_find sets;
};

struct views {
    bool used;
    struct view of[NEEDS];
    struct cut lightest[2]; /* by weight, and by number of edges; no side if not known yet */
    bool has_cycle;
    id_list odd_cycle;
    edge_list distinct, lightest_forest;
};

struct live {
    char name[NAME_SIZE];
    const struct algorithm *algorithm;
    struct options options;
    struct summary *summary; /* NULL after a fault, until it is next needed */
    uint64_t position;
    bool lost; /* it could not be rebuilt */
    struct image checkpoint;
    struct views views;
    struct {
        bool touched;
        uint64_t position;
        struct summary *summary;
        struct image image;
    } undo;
};

typedef VEC(struct live *) live_list;

struct session;

weir_status live_rename(struct env *env, struct live *live, const char *name);
/* It has no summary yet: catching up starts one. Free it even if this fails. */
weir_status live_create(struct env *env, const char *name, const struct algorithm *algorithm,
                        const struct options *options, struct live **created);
void live_free(struct live **live);
void lives_free(live_list *lives);

/* Gives it an empty summary, or with `in` a stored one. */
weir_status live_start(struct session *session, struct live *live, struct decoder *in);
weir_status live_restore(struct session *session, struct live *live, const struct image *image);
/* Leaves the image empty for an algorithm that cannot be stored. */
weir_status live_store(const struct live *live, struct image *image);
void live_discard(struct live *live);
void summary_delete(struct summary *summary);

/* These keep their work until the summary changes. */
weir_status view_edges(struct live *live, enum need need, const edge_list **edges);
weir_status view_graph(struct live *live, enum need need, const struct graph **graph);
weir_status view_sets(struct live *live, const struct union_find **sets);
weir_status view_minimum_cut(struct live *live, bool count_edges, const struct cut **cut);
weir_status view_odd_cycle(struct live *live, const id_list **cycle);
/* Lightest edge first. */
weir_status view_lightest_forest(struct live *live, const edge_list **forest);
/* One copy of each edge. */
weir_status view_distinct(struct live *live, const edge_list **edges);
void views_clear(struct views *views);
