/* Triangles from a fixed number of edges (De Stefani, Epasto, Riondato, Upfal 2016; Shin, Kim,
 * Hooi, Faloutsos 2018).
 *
 *     for each update of u-v:
 *         p = the chance that any two given edges are both in the reservoir
 *         for each x with u-x and v-x in the reservoir:  add 1/p, or subtract it for a deletion
 *         a deletion leaves a gap, inside the reservoir if the edge was there and otherwise outside
 *         an insertion fills one of the gaps, chosen at random
 *         if there is none, the t-th edge takes the place of a random one with probability size/t
 *
 * Filling gaps keeps the reservoir a uniform sample of the edges that are present (Gemulla, Lehner,
 * Haas 2006). A triangle is counted when its last edge comes, with probability p and at 1/p, so the
 * estimate is right on average.
 *
 * Its variance is estimated on the way. Each triangle found adds its own. Two that were found
 * through one sampled edge stand or fall together, so each edge carries a credit for those found
 * through it so far, from which the next one gets its covariance with them. */
#include <stdio.h>

#include "base/random.h"
#include "passes/triangles.h"
#include "summary/answer.h"
#include "summary/exhibit/pseudocode.h"
#include "summary/reservoir/state.h"

static const struct option options[] = {
    [SIZE] = { "size", OPTION_WHOLE, "100000", "the most edges that it holds", NULL, 2, 1e9 },
    { 0 },
};

/* The smallest size for which the bounds were measured. */
enum { LEAST_MEASURED = 100 };

/* The chance that so many given edges are all in the reservoir. */
static double chance_of_holding(const struct summary *self, int edges)
{
    const struct reservoir *reservoir = self->state;
    double chance = 1;

    for (int i = 0; i < edges && has_overflowed(self); i++)
        chance *= ((double)size_of(self) - i) / ((double)reservoir->places - i);
    return chance;
}

static weir_status start(struct summary *self)
{
    struct reservoir *reservoir = self->state;

    reservoir->pool = (struct pool){ .env = self->env, .edges = &self->kept };
    return WEIR_OK;
}

static void blocks(const struct summary *self, struct inventory *inventory)
{
    const struct reservoir *reservoir = self->state;

    pool_blocks(&reservoir->pool, inventory);
    inventory_add(inventory, reservoir->slots.at);
}

/* Counts the triangles that the update makes or breaks, and returns how many it found. */
static uint64_t count_triangles_at(struct summary *self, struct edge update)
{
    struct reservoir *reservoir = self->state;
    const struct pool *pool = &reservoir->pool;
    const int kind = is_deletion(update) ? DELETED : INSERTED;

    uint32_t u = update.u;
    uint32_t v = update.v;
    if (pool->of.at[u].degree > pool->of.at[v].degree) SWAP(u, v);
    if (!pool->of.at[u].degree) return 0;

    const double worth = 1 / chance_of_holding(self, 2);
    const float credit = (float)(worth * (1 - chance_of_holding(self, 1)));
    uint64_t found = 0;
    double earlier_credit = 0;

    for (uint32_t ux = pool_first(pool, u); ux != NO_SLOT; ux = pool_next(pool, u, ux)) {
        const struct edge side = self->kept.at[ux];
        const uint32_t vx = pool_find(pool, v, side.u == u ? side.v : side.u);
        if (vx == NO_SLOT) continue;

        found++;
        earlier_credit += (double)reservoir->slots.at[ux].credit[kind];
        earlier_credit += (double)reservoir->slots.at[vx].credit[kind];
        reservoir->slots.at[ux].credit[kind] += credit;
        reservoir->slots.at[vx].credit[kind] += credit;
    }

    reservoir->sums.found[kind] += (double)found * worth;
    reservoir->sums.variance += (double)found * worth * (worth - 1) + 2 * worth * earlier_credit;
    return found;
}

static void take_out(struct summary *self, uint32_t slot)
{
    struct reservoir *reservoir = self->state;

    pool_remove(&reservoir->pool, slot);
    reservoir->slots.count--;
    reservoir->slots.at[slot] = reservoir->slots.at[reservoir->slots.count];
}

/* `found` is the start of the reason, which only an observer needs. */
static weir_status insert_edge(struct summary *self, struct edge edge, const char *found)
{
    struct reservoir *reservoir = self->state;
    const uint64_t draw = mix_pair(self->seed, reservoir->updates);
    const uint64_t gaps = reservoir->gaps_inside + reservoir->gaps_outside;

    if (gaps && draw % gaps < reservoir->gaps_inside) {
        reservoir->gaps_inside--;
        TELL(self->observer, "kept", "%s; it fills a gap that a deletion left", found);
        return put_in(self, edge);
    }
    if (gaps) {
        reservoir->gaps_outside--;
        TELL(self->observer, "dropped", "%s; it stands for a deleted edge that was not held",
             found);
        return WEIR_OK;
    }

    reservoir->places++;
    if (!has_overflowed(self)) {
        TELL(self->observer, "kept", "%s; there is room", found);
        return put_in(self, edge);
    }

    const uint64_t place = draw % reservoir->places;
    if (place >= size_of(self)) {
        TELL(self->observer, "dropped", "%s; it had probability %s of being kept", found,
             ROUGH(chance_of_holding(self, 1)));
        return WEIR_OK;
    }

    TELL(self->observer, "swapped", "%s; with probability %s it takes the place of %s-%s", found,
         ROUGH(chance_of_holding(self, 1)), NAME(self, self->kept.at[place].u),
         NAME(self, self->kept.at[place].v));
    take_out(self, (uint32_t)place);
    return put_in(self, edge);
}

static void delete_edge(struct summary *self, struct edge edge, uint32_t slot, const char *found)
{
    struct reservoir *reservoir = self->state;
    const uint64_t outside = reservoir->places - MIN(reservoir->places, size_of(self));

    if (slot != NO_SLOT) {
        take_out(self, slot);
        reservoir->gaps_inside++;
        TELL(self->observer, "removed", "%s; it leaves a gap for a later edge", found);
        return;
    }

    /* With parallel edges the counts mean little, and the answer says so already. */
    const bool is_miscounted = reservoir->repeats && has_overflowed(self);
    if (reservoir->gaps_outside < outside) {
        reservoir->gaps_outside++;
    } else if (!reservoir->overdrawn && !is_miscounted) {
        reservoir->overdrawn = true;
        reservoir->absent = (struct edge){ edge.u, edge.v, 1 };
    }
    TELL(self->observer, "ignored", "%s; it was not held", found);
}

static struct estimate estimate_of(const struct summary *self)
{
    const struct reservoir *reservoir = self->state;
    return estimate_triangles(&reservoir->sums, 1 / chance_of_holding(self, 2));
}

static weir_status take(struct summary *self, struct edge update)
{
    struct reservoir *reservoir = self->state;
    const bool deletes = is_deletion(update);
    const uint32_t slot = pool_find(&reservoir->pool, update.u, update.v);
    reservoir->updates++;

    if (slot != NO_SLOT && (!deletes || reservoir->slots.at[slot].copies > 1)) {
        uint64_t *copies = &reservoir->slots.at[slot].copies;
        *copies = deletes ? *copies - 1 : *copies + 1;
        reservoir->repeats = true;
        TELL(self->observer, "ignored", "it is a parallel edge, which changes no triangle");
        return WEIR_OK;
    }

    const uint64_t triangles = count_triangles_at(self, update);
    char found[200];
    found[0] = '\0';
    if (self->observer && !triangles)
        snprintf(found, sizeof found, "it is in no triangle with the edges held");
    else if (self->observer)
        snprintf(found, sizeof found, "it %s %s triangle%s worth %s each, so the estimate is %s",
                 deletes ? "breaks" : "closes", COUNT(triangles), PLURAL(triangles),
                 ROUGH(1 / chance_of_holding(self, 2)), COUNT(estimate_of(self).value));

    if (!deletes) return insert_edge(self, update, found);
    delete_edge(self, update, slot, found);
    return WEIR_OK;
}

static weir_status update(struct summary *self, const struct edge *updates, size_t count)
{
    enum { AHEAD = 8 };
    struct reservoir *reservoir = self->state;
    TRY(pool_grow(&reservoir->pool, self->vertices));

    for (size_t i = 0; i < count; i++) {
        if (i + AHEAD < count) {
            __builtin_prefetch(&reservoir->pool.of.at[updates[i + AHEAD].u]);
            __builtin_prefetch(&reservoir->pool.of.at[updates[i + AHEAD].v]);
        }
        TRY(check_interrupt(self->env));
        TRY(take(self, updates[i]));
    }

    assert(self->kept.count + reservoir->gaps_inside == MIN(reservoir->places, size_of(self)));
    return WEIR_OK;
}

static void promise(const struct summary *self, struct promise *promise)
{
    const struct reservoir *reservoir = self->state;

    promise->weightless = true;
    promise->edge_bound = (double)size_of(self);
    snprintf(promise->bound, sizeof promise->bound, "size");

    if (!has_overflowed(self)) {
        snprintf(promise->terms, sizeof promise->terms, "nothing sampled");
        return;
    }

    promise->trust = WEIR_UNCHECKED;
    snprintf(promise->terms, sizeof promise->terms, "size %s, if no edges are parallel",
             COUNT(size_of(self)));

    if (reservoir->repeats)
        snprintf(promise->note, sizeof promise->note,
                 "this stream has parallel edges, and reservoir counts their triangles more than "
                 "once; `select NAME simple=on` leaves them out");
    else if (size_of(self) < LEAST_MEASURED)
        snprintf(promise->note, sizeof promise->note,
                 "size=%s is below the %d for which its bounds were measured", COUNT(size_of(self)),
                 LEAST_MEASURED);
    else
        promise->trust = WEIR_EMPIRICAL;
}

static weir_status answer_triangles(struct summary *self, const struct question *question,
                                    struct answer *answer)
{
    const struct reservoir *reservoir = self->state;
    (void)question;
    if (reservoir->overdrawn) return fail_overdrawn(self, reservoir->absent.u, reservoir->absent.v);

    const struct estimate estimate = estimate_of(self);
    answer->value = estimate.value;
    answer->low = estimate.low;
    answer->high = estimate.high;

    answer_number(answer, "count", estimate.value);
    return answer->status;
}

static weir_status check(struct summary *self, const edge_list *truth, struct text *fault)
{
    OWNED(source_free) struct edge_source source = { 0 };
    OWNED(triangles_free) struct triangles exact = { 0 };

    source_of_list(&source, self->env, self->vertices, truth);
    source.quiet = true;
    TRY(count_triangles(&source, &exact));

    const struct estimate estimate = estimate_of(self);
    const uint64_t triangles = exact.count;
    if ((double)triangles < estimate.low || (double)triangles > estimate.high)
        text_printf(fault, "the graph has %s triangle%s, and it says %s to %s", COUNT(triangles),
                    PLURAL(triangles), COUNT(estimate.low), COUNT(estimate.high));
    return WEIR_OK;
}

static const struct own_answer answers[] = { { "triangles", answer_triangles }, { 0 } };

const struct algorithm reservoir_algorithm = {
    .name = "reservoir",
    .help = "Holds a uniform sample of the edges, and counts the triangles that each update makes "
            "with them. Estimates triangles, with bounds. It takes the stream to have no parallel "
            "edges.",
    .options = options,
    .follows_deletions = true,
    .state_size = sizeof(struct reservoir),
    .start = start,
    .blocks = blocks,
    .update = update,
    .promise = promise,
    .pseudocode = reservoir_code,
    .answers = answers,
    .check = check,
    .save = reservoir_save,
    .load = reservoir_load,
};
