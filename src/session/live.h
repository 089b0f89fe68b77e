/* A summary as a session holds it: named, at some position, and able to come back after a fault. */
#pragma once

#include "session/state.h"

/* For sessions and summaries alike. */
weir_status check_name(struct env *env, const char *name);

/* NULL if there is none. */
struct live *session_find(const struct session *session, const char *name);
/* The summary that stores every edge, if one is live. */
struct live *session_exact(const struct session *session);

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
