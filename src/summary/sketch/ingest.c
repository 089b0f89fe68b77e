/* Taking a batch of updates into a bank: each goes to the lists of its two ends.
 *
 * The lists lie all over memory. So a large batch is first sorted into districts of nodes, and a
 * list is then fetched once for several updates. Each thread owns some districts: no locks are
 * needed, and the order at a node is the stream's, however many threads there are. */
#include "base/parallel.h"
#include "summary/sketch/lists.h"

enum { DISTRICTS = 64, NODES_IN_A_ROW = 16, UPDATES_PER_THREAD = 4096 };

struct delivery {
    uint32_t node, entry;
};

struct ingestion {
    const struct bank *bank;
    const struct edge *updates;
    size_t count;
};

static inline struct delivery delivery_to(struct edge update, bool second_end)
{
    const uint32_t node = second_end ? update.v : update.u;
    const uint32_t other_end = second_end ? update.u : update.v;
    return (struct delivery){ node, entry_for(other_end, is_deletion(update)) };
}

PREFETCHER prefetch_tail(const struct node *node)
{
    if (node->list) __builtin_prefetch(node->list + node->count, 1);
}

static weir_status deliver(const struct bank *bank, const struct delivery *mail, size_t count)
{
    enum { SOON = 48, LATER = 96 };

    for (size_t i = 0; i < MIN(count, LATER); i++)
        __builtin_prefetch(&bank->nodes.at[mail[i].node]);
    for (size_t i = 0; i < MIN(count, SOON); i++) prefetch_tail(&bank->nodes.at[mail[i].node]);

    for (size_t i = 0; i < count; i++) {
        if (i + LATER < count) __builtin_prefetch(&bank->nodes.at[mail[i + LATER].node]);
        if (i + SOON < count) prefetch_tail(&bank->nodes.at[mail[i + SOON].node]);
        TRY(list_push(bank, mail[i].node, mail[i].entry));
    }
    return check_interrupt(bank->owner->env);
}

/* A little more than a district's share of the ends, and no power of two, so that bags do not
 * compete in the cache. */
static uint32_t bag_size(size_t updates)
{
    return (uint32_t)MIN(updates / 27, 1 << 14) / 16 * 16 + 8;
}

static weir_status ingest(void *work, unsigned worker, unsigned workers)
{
    const struct ingestion job = *(const struct ingestion *)work;
    const uint32_t first = worker * DISTRICTS / workers;
    const uint32_t own = (worker + 1) * DISTRICTS / workers - first;
    const uint32_t bag = bag_size(job.count);

    SCOPED(struct delivery *, bags);
    bags = mem_resize(job.bank->owner->env, NULL, (size_t)own * bag + 1, sizeof *bags);
    TRY(allocated(bags));

    /* What is for another worker lands on one spare place, with a step of 0. That saves a branch.
     */
    uint32_t next[DISTRICTS], end[DISTRICTS], step[DISTRICTS];
    for (uint32_t district = 0; district < DISTRICTS; district++) {
        const bool is_own = district >= first && district < first + own;
        step[district] = is_own;
        next[district] = (is_own ? district - first : own) * bag;
        end[district] = next[district] + bag;
    }

    for (size_t i = 0; i < job.count; i++) {
        for (int side = 0; side < 2; side++) {
            const struct delivery delivery = delivery_to(job.updates[i], side);
            const uint32_t district = delivery.node / NODES_IN_A_ROW % DISTRICTS;
            bags[next[district]] = delivery;
            next[district] += step[district];
            if (next[district] != end[district]) continue;

            next[district] -= bag;
            TRY(deliver(job.bank, bags + next[district], bag));
        }
    }

    for (uint32_t i = 0; i < own; i++) {
        const uint32_t start = i * bag;
        TRY(deliver(job.bank, bags + start, next[first + i] - start));
    }
    return WEIR_OK;
}

weir_status bank_update(struct bank *bank, const struct edge *updates, size_t count)
{
    const struct env *env = bank->owner->env;
    const double bag_bytes = (double)DISTRICTS * bag_size(count) * sizeof(struct delivery);

    if (count >= UPDATES_PER_THREAD && mem_would_fit(env, 8 * bag_bytes)) {
        struct ingestion job = { bank, updates, count };
        return run_parallel(env, count / UPDATES_PER_THREAD, ingest, &job);
    }

    if (count) __builtin_prefetch(&bank->nodes.at[updates->v]);
    for (size_t i = 0; i < count; i++) {
        for (int side = 0; side < 2; side++) {
            const struct delivery delivery = delivery_to(updates[i], side);
            TRY(list_push(bank, delivery.node, delivery.entry));
        }
    }
    return WEIR_OK;
}
