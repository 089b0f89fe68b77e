/* L0 sampling (Jowhari, Sağlam, Tardos 2011): a uniform draw from the distinct edges present.
 *
 *     for each update, in each column:
 *         hash the edge to level j with probability 2^-(j+1)
 *         add ±(1, edge, fingerprint(edge)) to that level's cell: + to insert, and - to delete
 *     to draw, take a column's deepest cell that is not empty:
 *         if one edge is there, dividing by the count gives it; otherwise try the next column
 *
 * All copies of an edge share a cell, so they do not make it likelier. The deepest cell holds
 * several edges at most one time in three, so each draw has 12 columns. Among many draws one might
 * still run out, so they share some spare columns. None is used twice, which keeps draws
 * independent.
 *
 * Many draws make for a large table, and a slow one. Such a sampler keeps a list of its edges for
 * as long as that is smaller, and works out only the columns that its draws reach. They are the
 * same. */
#include <stdio.h>

#include "summary/exhibit/pseudocode.h"
#include "summary/sampler/l0_draw.h"
#include "summary/sampler/l0_exhibit.h"

enum { COPIES };

static const struct option options[] = {
    [COPIES] = { "copies", OPTION_WHOLE, "1", "how many independent draws it can give", NULL, 1,
                 100000 },
    { 0 },
};

enum {
    MOST_SPARES = 64,
    FEWEST_COPIES_TO_LIST = 16,
    LISTED_FOR_A_COPY = 144, /* edges that take about the room of one draw's cells */
    CHUNK = 256,             /* items that go to the table together */
};

static const double COLUMN_FAILURE = 1.0 / 3;
static const double MOST_FAILURE = 2e-6;

/* The chance that fewer than `needed` of so many columns can be read. */
static double too_few_readable(size_t columns, size_t needed)
{
    double exactly = pow(COLUMN_FAILURE, (double)columns);
    double total = 0;

    for (size_t readable = 0; readable < needed && readable <= columns; readable++) {
        total += exactly;
        exactly *= (double)(columns - readable) / (double)(readable + 1);
        exactly *= (1 - COLUMN_FAILURE) / COLUMN_FAILURE;
    }
    return total;
}

/* At least the chance that some draw fails. That f of them use up their own columns has a chance of
 * at most λ^f / f!, where λ is the number expected. */
static double failure_chance(size_t copies, size_t spares)
{
    const double expected = (double)copies * pow(COLUMN_FAILURE, COLUMNS);
    double so_many_run_out = 1;
    double total = 0;

    for (size_t f = 1; f <= MIN(copies, MOST_SPARES); f++) {
        so_many_run_out *= expected / (double)f;
        total += so_many_run_out * too_few_readable(spares, f);
    }
    return total;
}

static weir_status start(struct summary *self)
{
    struct sampler *sampler = self->state;

    sampler->copies = (size_t)summary_option(self, COPIES);
    while (failure_chance(sampler->copies, sampler->spares) > MOST_FAILURE) sampler->spares++;
    assert(sampler->spares <= MOST_SPARES);

    sampler->table.columns = sampler->copies * COLUMNS + sampler->spares;
    sampler->listed = sampler->copies >= FEWEST_COPIES_TO_LIST;
    return WEIR_OK;
}

static void blocks(const struct summary *self, struct inventory *inventory)
{
    const struct sampler *sampler = self->state;

    keys_blocks(&sampler->keys, inventory);
    inventory_add(inventory, sampler->list.slots);
    inventory_add(inventory, sampler->table.cells.at);
}

static weir_status move_list_to_table(struct summary *self)
{
    struct sampler *sampler = self->state;
    SCOPED_VEC(l0_items, items);

    TRY(l0_list_items(self, &items));
    bag_free(&sampler->list);
    sampler->listed = false;
    return l0_table_add(self->env, &sampler->table, items.at, items.count);
}

/* `copies` is below 0 for deletions. */
static weir_status add_copies(struct summary *self, struct edge edge, int64_t copies)
{
    struct sampler *sampler = self->state;
    if (!sampler->listed) {
        const struct l0_item item = l0_item_of(self, &sampler->keys, edge, copies);
        return l0_table_add(self->env, &sampler->table, &item, 1);
    }

    /* A bag counts by ones, and must itself see an entry come and go. */
    edge.weight = fabs(edge.weight);
    const int64_t total = (int64_t)((uint64_t)bag_copies(&sampler->list, edge) + (uint64_t)copies);
    if (!bag_find(&sampler->list, edge)) TRY(bag_update(self->env, &sampler->list, edge));
    bag_find(&sampler->list, edge)->copies = total ? total : 1;
    if (!total) TRY(bag_update(self->env, &sampler->list, opposite(edge)));

    const bool outgrown = sampler->list.count > sampler->copies * LISTED_FOR_A_COPY;
    return outgrown ? move_list_to_table(self) : WEIR_OK;
}

static void narrate(const struct summary *self, struct edge update)
{
    const struct sampler *sampler = self->state;
    const struct l0_item item = l0_item_of(self, &sampler->keys, update, 1);
    OWNED(text_free) struct text levels = { .env = self->env };

    for (size_t column = 0; column < COLUMNS; column++)
        text_printf(&levels, " %zu", l0_level(item.fingerprint, column));

    tell(self->observer, is_deletion(update) ? "subtracted" : "added",
         "one cell changes in each column%s, at levels%s%s",
         sampler->copies > 1 ? " of each copy; in the first" : "", text_string(&levels),
         sampler->listed ? " (held in a list for now)" : "");
}

static int64_t sign_of(struct edge update)
{
    return is_deletion(update) ? -1 : 1;
}

static weir_status update(struct summary *self, const struct edge *updates, size_t count)
{
    struct sampler *sampler = self->state;
    TRY(keys_grow(&sampler->keys, self));

    size_t done = 0;
    for (; done < count && sampler->listed; done++)
        TRY(add_copies(self, updates[done], sign_of(updates[done])));

    for (; done < count; done += CHUNK) {
        struct l0_item items[CHUNK];
        const size_t size = MIN(count - done, CHUNK);

        for (size_t i = 0; i < size; i++) {
            const struct edge next = updates[done + i];
            items[i] = l0_item_of(self, &sampler->keys, next, sign_of(next));
        }
        TRY(l0_table_add(self->env, &sampler->table, items, size));
    }

    for (size_t i = 0; self->observer && i < count; i++) narrate(self, updates[i]);
    return WEIR_OK;
}

static weir_status recover(struct summary *self, enum need need, edge_list *edges)
{
    (void)need;
    return l0_sample(self, (uint32_t)summary_option(self, COPIES), edges);
}

static void promise(const struct summary *self, struct promise *promise)
{
    const struct sampler *sampler = self->state;

    promise->trust = WEIR_WHP;
    promise->failure = failure_chance(sampler->copies, sampler->spares);
    promise->samples = (uint32_t)sampler->copies;

    if (sampler->listed) promise->origin = "drawn from its list";
    snprintf(promise->bound, sizeof promise->bound, "O(copies log m) cells");
}

static weir_status inspect(struct summary *self, const struct focus *focus, struct exhibit *exhibit)
{
    const struct sampler *sampler = self->state;
    SCOPED_VEC(l0_items, items);
    TRY(l0_list_items(self, &items));

    const struct l0_contents contents = { self, &sampler->keys, &sampler->table, &items };
    l0_exhibit(&contents, 0, COLUMNS, focus, exhibit);
    return WEIR_OK;
}

/* A draw from a list reads it once or twice. A table costs a cell in every column. */
static double work(const struct options *given, double updates)
{
    const double copies = given->value[COPIES].number;
    if (copies < FEWEST_COPIES_TO_LIST) return 0;

    const bool stays_listed = updates <= copies * LISTED_FOR_A_COPY;
    return updates * copies * (stays_listed ? 2 : 3 * COLUMNS);
}

static weir_status merge(struct summary *self, const struct summary *other, const uint32_t *rename)
{
    struct sampler *sampler = self->state;
    const struct sampler *theirs = other->state;

    if (!theirs->listed) {
        if (!keys_agree(&sampler->keys, &theirs->keys, rename)) return MERGE_NEEDS_REPLAY;

        TRY(move_list_to_table(self));
        sampler->spares = MIN(sampler->spares, theirs->spares);
        return l0_table_merge(self->env, &sampler->table, &theirs->table,
                              sampler->copies * COLUMNS + sampler->spares);
    }

    for (size_t i = 0; i < theirs->list.size; i++) {
        const struct bag_entry *entry = &theirs->list.slots[i];
        if (!entry->copies) continue;

        const struct edge edge = bag_edge(entry);
        TRY(add_copies(self, (struct edge){ rename[edge.u], rename[edge.v], edge.weight },
                       entry->copies));
    }
    return WEIR_OK;
}

static void save(const struct summary *self, struct encoder *out)
{
    const struct sampler *sampler = self->state;

    put_u32(out, (uint32_t)(sampler->table.columns - sampler->copies * COLUMNS));
    put_u32(out, (uint32_t)sampler->spares);
    put_u32(out, sampler->listed);
    if (!sampler->listed) {
        l0_table_save(&sampler->table, out);
        return;
    }

    put_u64(out, sampler->list.count);
    for (size_t i = 0; i < sampler->list.size; i++) {
        const struct bag_entry *entry = &sampler->list.slots[i];
        if (!entry->copies) continue;

        put_edge(out, bag_edge(entry));
        put_u64(out, (uint64_t)entry->copies);
    }
}

static weir_status load(struct summary *self, struct decoder *in)
{
    struct sampler *sampler = self->state;

    /* Format 1 had no spare columns, and no list. */
    const bool first_format = in->version == 1;
    const uint32_t spares_in_table = first_format ? 0 : get_below(in, MOST_SPARES + 1);
    sampler->spares = first_format ? 0 : get_below(in, spares_in_table + 1);
    sampler->listed = !first_format && get_below(in, 2);

    sampler->table.columns = sampler->copies * COLUMNS + spares_in_table;
    if (!sampler->listed) return l0_table_load(&sampler->table, in);

    for (size_t left = get_count(in, sizeof(struct edge) + sizeof(uint64_t)); left; left--) {
        const struct edge edge = get_update(in, self->vertices);
        const int64_t copies = (int64_t)get_u64(in);
        TRY(decoder_require(in, edge.u != edge.v));
        TRY(add_copies(self, edge, copies));
    }
    return WEIR_OK;
}

const struct algorithm l0_algorithm = {
    .name = "l0",
    .help = "Hashes edges into a few sums that deletions can undo. Answers sample, uniformly over "
            "the distinct edges present.",
    .options = options,
    .follows_deletions = true,
    .linear = true,
    .seeded = true,
    .state_size = sizeof(struct sampler),
    .start = start,
    .blocks = blocks,
    .update = update,
    .promise = promise,
    .pseudocode = l0_code,
    .inspect = inspect,
    .work = work,
    .recover = recover,
    .sample = l0_sample,
    .merge = merge,
    .save = save,
    .load = load,
};
