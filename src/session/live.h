/* A summary as a session holds it: named, at some position, and able to come back after a fault. */
#pragma once

#include "base/random.h"
#include "summary/summary.h"

enum { NAME_SIZE = 64 };

/* A stored state. An empty spool means that there is none. */
struct image {
    struct spool spool;
    uint64_t position;
};

struct live {
    char name[NAME_SIZE];
    const struct algorithm *algorithm;
    struct options options;
    struct summary *summary; /* NULL after a fault, until it is next needed */
    uint64_t position;
    bool lost; /* it could not be rebuilt */
    struct image checkpoint;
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
