/* One pass collects deletions in a bag, and the next marks the insertions that they cancel. If the
 * bag cannot hold them all, a hash splits the edges into shares, which take turns.
 *
 * The marks are one bit for each update, in a spool. So the work is done once however many passes
 * follow, those passes need no bag, and the edges keep their order. A stream may keep the marks,
 * and then only the deletions that have come since are collected. */
#include "passes/netting.h"

#include <stdio.h>

#include "base/number.h"
#include "base/random.h"

enum { AHEAD = 16, LEAST_BAG = 16 << 10, SPOOLED_IN_MEMORY = 64 << 10 };

struct share {
    struct netting *netting;
    uint64_t index, count;
};

static bool in_share(const struct share *share, struct edge update)
{
    if (share->count == 1) return true;
    const uint64_t hash = mix_pair(pair_key(update.u, update.v), bits_of(fabs(update.weight)));
    return hash % share->count == share->index;
}

static weir_status collect(void *context, const struct edge *updates, size_t count)
{
    const struct share *share = context;
    struct netting *netting = share->netting;
    for (size_t i = 0; i < count; i++) {
        if (i + AHEAD < count && is_deletion(updates[i + AHEAD]))
            bag_prefetch(&netting->owed, updates[i + AHEAD]);

        const struct edge update = updates[i];
        if (is_deletion(update) && update.u != update.v && in_share(share, update))
            TRY(bag_update(netting->stream.env, &netting->owed, update));
    }
    return WEIR_OK;
}

/* Sets the bits, from number `first` on, of the insertions that the bag still has a claim on. */
static weir_status cancel(struct netting *netting, const struct edge *updates, size_t count,
                          size_t first)
{
    for (size_t i = 0; i < count && netting->owed.count; i++) {
        if (i + AHEAD < count) bag_prefetch(&netting->owed, updates[i + AHEAD]);
        uint8_t *byte = &netting->bits.at[(first + i) / 8];
        const uint8_t bit = (uint8_t)(1U << (first + i) % 8);
        if (*byte & bit || is_deletion(updates[i]) || !bag_copies(&netting->owed, updates[i]))
            continue;

        TRY(bag_update(netting->stream.env, &netting->owed, updates[i]));
        *byte |= bit;
    }
    return WEIR_OK;
}

/* Brings the marks of the next batch into `bits`, and up to date. */
static weir_status mark(void *context, const struct edge *updates, size_t count)
{
    struct netting *netting = context;
    const uint64_t offset = netting->position / 8;
    const size_t first = netting->position % 8;
    const size_t size = (first + count + 7) / 8;
    netting->position += count;

    TRY(VEC_EXTEND(netting->stream.env, &netting->bits, size));
    TRY(spool_read(&netting->cancelled, offset, netting->bits.at, size));
    if (!netting->owed.count) return WEIR_OK;

    TRY(cancel(netting, updates, count, first));
    return spool_patch(&netting->cancelled, offset, netting->bits.at, size);
}

weir_status netting_sift(struct netting *netting, const struct edge *updates, size_t count,
                         const bool **survives)
{
    TRY(VEC_EXTEND(netting->stream.env, &netting->survives, count));
    bool *flags = netting->survives.at;
    *survives = flags;
    for (size_t i = 0; i < count; i++) flags[i] = updates[i].u != updates[i].v;
    if (!netting->stream.deletions || !count) return WEIR_OK;

    const size_t first = netting->position % 8;
    TRY(mark(netting, updates, count));

    /* More than `edges` can survive only if netting_finish is about to fail. */
    const uint8_t *bits = netting->bits.at;
    uint64_t allowed = netting->edges - netting->survivors;
    for (size_t i = 0; i < count; i++) {
        const bool cancelled = bits[(first + i) / 8] >> (first + i) % 8 & 1;
        flags[i] &= !cancelled & !is_deletion(updates[i]) & (allowed > 0);
        allowed -= flags[i];
    }
    netting->survivors = netting->edges - allowed;
    return WEIR_OK;
}

weir_status netting_finish(struct netting *netting)
{
    netting->position = 0;
    netting->survivors = 0;

    for (size_t i = 0; netting->owed.count && i < netting->owed.size; i++) {
        const struct bag_entry *entry = &netting->owed.slots[i];
        if (!entry->copies) continue;
        if (netting->stream.refuse)
            return netting->stream.refuse(netting->stream.owner, opposite(bag_edge(entry)));

        /* Each was reckoned to take an insertion with it, and took none. */
        netting->edges += (uint64_t)-entry->copies;
    }
    bag_free(&netting->owed);
    if (netting->stage == MARKING_LAST) netting->stage = MARKED;
    return WEIR_OK;
}

static weir_status read_stream(struct netting *netting, uint64_t from, edge_visitor visit,
                               void *context)
{
    char task[64];
    netting->passes++;
    snprintf(task, sizeof task, "pass %s, netting out deletions", COUNT(netting->passes));
    return netting->stream.read(netting->stream.owner, from, task, visit, context);
}

/* Adds clear marks until each update has one. */
static weir_status extend_marks(struct netting *netting)
{
    static const char zeroes[4096];
    for (uint64_t left = netting->stream.length / 8 + 1 - spool_size(&netting->cancelled); left;) {
        const size_t size = MIN(left, sizeof zeroes);
        if (netting->cancelled.tail.count >= SPOOLED_IN_MEMORY)
            TRY(spool_flush(&netting->cancelled));
        TRY(spool_append(&netting->cancelled, zeroes, size));
        left -= size;
    }
    return WEIR_OK;
}

/* Takes over the marks that the stream has kept, if they are of use. Gives the number of deletions
 * that they leave open, and in *from a position before all of those. */
static uint64_t resume(struct netting *netting, uint64_t *from)
{
    const struct stream *stream = &netting->stream;
    struct netted *netted = stream->netted;
    *from = stream->first_deletion;
    if (!netted || !netted->length || netted->length > stream->length) return stream->deletions;

    assert(stream->refuse);
    const uint64_t open = stream->deletions - netted->deletions;
    *from = netted->length;
    SWAP(netting->cancelled, netted->cancelled);
    netted_forget(netted);
    return open;
}

weir_status netting_prepare(struct netting *netting, const struct stream *stream)
{
    const uint64_t insertions = stream->length - stream->loops - stream->deletions;
    netting->stream = *stream;
    netting->cancelled.env = stream->env;
    netting->edges = insertions - stream->deletions; /* wraps until the surplus is added back */
    if (!stream->deletions) return WEIR_OK;

    uint64_t from;
    const uint64_t deletions = resume(netting, &from);
    TRY(extend_marks(netting));
    if (!deletions) {
        netting->stage = MARKED;
        return WEIR_OK;
    }

    /* A tenth is left free, as shares differ in size. */
    const size_t room = room_beside_reading(stream->env);
    const size_t capacity = bag_capacity(MAX(room / 4 * 3, LEAST_BAG));
    const uint64_t shares = 1 + deletions / (capacity - capacity / 10);

    for (struct share share = { netting, 0, shares }; share.index < shares; share.index++) {
        /* A bag that grows is there twice for a moment, so a large one gets its size at once. */
        if (deletions >= capacity / 2) TRY(bag_reserve(stream->env, &netting->owed, capacity));
        TRY(read_stream(netting, from, collect, &share));
        if (share.index + 1 == shares) netting->stage = MARKING_LAST;

        /* A small bag can stay for the first reading, provided that `edges` is known already. */
        const bool small = netting->owed.size * sizeof *netting->owed.slots <= room / 8;
        if (shares == 1 && small && stream->refuse && stream->deletions <= insertions) break;

        TRY(read_stream(netting, 0, mark, netting));
        TRY(netting_finish(netting));
    }
    return WEIR_OK;
}

void netting_free(struct netting *netting)
{
    struct netted *netted = netting->stream.netted;
    if (netted && netting->stage == MARKED) {
        SWAP(netted->cancelled, netting->cancelled);
        netted->length = netting->stream.length;
        netted->deletions = netting->stream.deletions;
    }

    netting->stage = COLLECTING;
    spool_free(&netting->cancelled);
    bag_free(&netting->owed);
    VEC_FREE(&netting->bits);
    VEC_FREE(&netting->survives);
}
