/* A channel between two ranks. */
#pragma once

#include "base/channel.h"
#include "base/memory.h"

struct link {
    struct channel channel;
    struct env *env;
    int peer;
    uint64_t sent;     /* bytes */
    VEC(char) message; /* the last that came ... */
    size_t taken;      /* ... and how much of it has been given out */
};

struct link link_to(struct env *env, int peer);
void link_close(struct link *link);
