/* What a reservoir holds, and its form in a snapshot. reservoir.c tells the method. */
#pragma once

#include "summary/reservoir/pool.h"
#include "summary/reservoir/triangle_sums.h"
#include "summary/summary.h"

enum { SIZE }; /* its one option */

struct slot {
    uint64_t copies;
    float credit[2]; /* kept apart by INSERTED and DELETED, as letting them cancel would be rash */
};

struct reservoir {
    struct pool pool;
    VEC(struct slot) slots;

    uint64_t updates;
    uint64_t places; /* the edges that are present, and the gaps */
    uint64_t gaps_inside, gaps_outside;

    struct triangle_sums sums;

    bool repeats;       /* an edge has come while it was in the reservoir */
    bool overdrawn;     /* an edge that cannot have been present has been deleted ... */
    struct edge absent; /* ... and this was the first */
};

static inline uint64_t size_of(const struct summary *self)
{
    return (uint64_t)summary_option(self, SIZE);
}

static inline bool has_overflowed(const struct summary *self)
{
    const struct reservoir *reservoir = self->state;
    return reservoir->places > size_of(self);
}

/* The edge must not be held, and there must be room. */
static inline weir_status put_in(struct summary *self, struct edge edge)
{
    struct reservoir *reservoir = self->state;
    assert(self->kept.count < size_of(self));

    TRY(pool_add(&reservoir->pool, (struct edge){ edge.u, edge.v, 1 }));
    return VEC_PUSH(self->env, &reservoir->slots, (struct slot){ .copies = 1 });
}

/* The descriptor's `save` and `load`. */
void reservoir_save(const struct summary *self, struct encoder *out);
weir_status reservoir_load(struct summary *self, struct decoder *in);
