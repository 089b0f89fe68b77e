/* L0 sampling (Jowhari, Sağlam, Tardos 2011): a uniform draw from the distinct edges present.
 *
 *     hash each edge to level j with probability 2^-(j+1)
 *     a level's cell holds the sums of count, count × edge and count × fingerprint(edge)
 *     to draw, take the deepest cell that is not empty: if one edge is there, dividing gives it
 *
 * Deletions subtract. All copies of an edge share a cell, so they do not make it likelier. The
 * deepest cell holds several edges at most one time in three, so a copy has many columns. */
#include <stdio.h>

#include "summary/sketch/keys.h"

enum { COPIES };

static const struct option options[] = { [COPIES] = { "copies", OPTION_WHOLE, "1",
                                                      "how many independent draws it can give",
                                                      NULL, 1, 100000 },
                                         { 0 } };

enum { COLUMNS = 12, MAX_LEVELS = 64 };

/* Each part of an edge has 32 bits, which leaves room for its count. */
enum { COUNTED, SMALLER_KEY, LARGER_KEY, WEIGHT_HIGH, WEIGHT_LOW, FINGERPRINT, SUMS };

struct cell {
    uint64_t sum[SUMS];
};

struct sampler {
    struct keys keys;
    size_t columns;
    VEC(struct cell) cells; /* level by level, as deep as any edge has gone */
};

static weir_status start(struct summary *self)
{
    ((struct sampler *)self->state)->columns = (size_t)summary_option(self, COPIES) * COLUMNS;
    return WEIR_OK;
}

static void stop(struct summary *self)
{
    struct sampler *sampler = self->state;
    keys_free(&sampler->keys);
    mem_free(sampler->cells.at);
}

static struct cell cell_of(const struct summary *self, uint32_t a, uint32_t b, uint64_t weight_bits)
{
    return (struct cell){ { 1, MIN(a, b), MAX(a, b), weight_bits >> 32, (uint32_t)weight_bits,
                            mix_pair(mix_pair(self->seed, pair_key(a, b)), weight_bits) } };
}

static size_t level_of(const struct cell *edge, size_t column)
{
    return (size_t)__builtin_ctzll(mix(edge->sum[FINGERPRINT] + (column + 1) * GOLDEN_GAMMA) |
                                   UINT64_C(1) << 63);
}

static void narrate(const struct summary *self, const struct cell *edge, bool deletes)
{
    OWNED(text_free) struct text levels = { .env = self->env };
    for (size_t column = 0; column < COLUMNS; column++)
        text_printf(&levels, " %zu", level_of(edge, column));
    tell(self->observer, deletes ? "subtracted" : "added",
         "one cell changes in each column%s, at levels%s",
         summary_option(self, COPIES) > 1 ? " of each copy; in the first" : "",
         text_string(&levels));
}

static weir_status update(struct summary *self, const struct edge *updates, size_t count)
{
    struct sampler *sampler = self->state;
    TRY(keys_grow(&sampler->keys, self));
    for (size_t i = 0; i < count; i++) {
        const uint32_t *key = sampler->keys.of.at;
        const struct cell edge =
            cell_of(self, key[updates[i].u], key[updates[i].v], bits_of(fabs(updates[i].weight)));
        struct cell change = edge;
        for (int part = 0; part < SUMS && is_deletion(updates[i]); part++)
            change.sum[part] = -edge.sum[part];
        for (size_t column = 0; column < sampler->columns; column++) {
            const size_t level = level_of(&edge, column);
            TRY(VEC_EXTEND(self->env, &sampler->cells, (level + 1) * sampler->columns));
            struct cell *cell = &sampler->cells.at[level * sampler->columns + column];
            for (int part = 0; part < SUMS; part++) cell->sum[part] += change.sum[part];
        }
        if (self->observer) narrate(self, &edge, is_deletion(updates[i]));
        TRY(check_interrupt(self->env));
    }
    return WEIR_OK;
}

static bool is_empty(const struct cell *cell)
{
    return !memcmp(cell, &(struct cell){ 0 }, sizeof *cell);
}

/* Whether the cell holds copies of one edge. */
static bool decode(const struct summary *self, const struct cell *cell, struct edge *edge)
{
    const struct keys *keys = &((const struct sampler *)self->state)->keys;
    const uint64_t sign = (int64_t)cell->sum[COUNTED] < 0 ? UINT64_MAX : 1,
                   copies = cell->sum[COUNTED] * sign;
    uint32_t part[SUMS];
    if (!copies) return false;
    for (int i = 0; i < FINGERPRINT; i++) part[i] = (uint32_t)(cell->sum[i] * sign / copies);
    const uint64_t weight_bits = (uint64_t)part[WEIGHT_HIGH] << 32 | part[WEIGHT_LOW];
    const struct cell one = cell_of(self, part[SMALLER_KEY], part[LARGER_KEY], weight_bits);
    for (int i = 0; i < SUMS; i++)
        if (one.sum[i] * cell->sum[COUNTED] != cell->sum[i]) return false;
    *edge = (struct edge){ keys_find(keys, self, part[SMALLER_KEY]),
                           keys_find(keys, self, part[LARGER_KEY]), double_of(weight_bits) };
    return MAX(edge->u, edge->v) != NO_VERTEX && edge->u != edge->v && isfinite(edge->weight) &&
           !is_deletion(*edge);
}

static void narrate_levels(const struct summary *self, size_t column, size_t levels)
{
    const struct sampler *sampler = self->state;
    OWNED(text_free) struct text counts = { .env = self->env };
    for (size_t level = 0; level < levels; level++)
        text_printf(&counts, " %lld",
                    (long long)sampler->cells.at[level * sampler->columns + column].sum[COUNTED]);
    tell(self->observer, "levels", "draw %zu, column %zu: the counts from level 0 down are%s",
         column / COLUMNS + 1, column % COLUMNS + 1, text_string(&counts));
}

static weir_status draw(struct summary *self, size_t copy, edge_list *edges)
{
    const struct sampler *sampler = self->state;
    for (size_t column = copy * COLUMNS; column < (copy + 1) * COLUMNS; column++) {
        size_t levels = sampler->cells.count / sampler->columns;
        struct edge edge;
        while (levels && is_empty(&sampler->cells.at[(levels - 1) * sampler->columns + column]))
            levels--;
        if (!levels) {
            TELL(self->observer, "empty", "every cell is zero, so no edge is present");
            return WEIR_OK;
        }
        const struct cell *deepest = &sampler->cells.at[(levels - 1) * sampler->columns + column];
        if (self->observer) narrate_levels(self, column, levels);
        if (!decode(self, deepest, &edge)) {
            TELL(self->observer, "collision",
                 "level %zu fails its fingerprint, so it holds several edges; try the next column",
                 levels - 1);
            continue;
        }
        if ((int64_t)deepest->sum[COUNTED] < 0) return fail_overdrawn(self, edge.u, edge.v);
        TELL(self->observer, "decoded",
             "level %zu holds one edge: its sums divided by its count give %s-%s, and the "
             "fingerprint agrees",
             levels - 1, NAME(self, edge.u), NAME(self, edge.v));
        return VEC_PUSH(self->env, edges, edge);
    }
    return fail_as(self->env, WEIR_UNDECIDED,
                   "the sampler failed: edges are present, but no column of draw %zu isolated one; "
                   "try a session with another seed",
                   copy + 1);
}

static weir_status sample(struct summary *self, uint32_t count, edge_list *edges)
{
    for (size_t copy = 0; copy < count; copy++) TRY(draw(self, copy, edges));
    return WEIR_OK;
}

static weir_status recover(struct summary *self, enum need need, edge_list *edges)
{
    (void)need;
    return sample(self, (uint32_t)summary_option(self, COPIES), edges);
}

static void promise(const struct summary *self, struct promise *promise)
{
    promise->trust = WEIR_WHP;
    promise->samples = (uint32_t)summary_option(self, COPIES);
    snprintf(promise->bound, sizeof promise->bound, "O(copies log m) cells");
}

static size_t bytes(const struct summary *self)
{
    const struct sampler *sampler = self->state;
    return sampler->cells.count * sizeof(struct cell) + keys_bytes(&sampler->keys);
}

static weir_status merge(struct summary *self, const struct summary *other, const uint32_t *rename)
{
    struct sampler *sampler = self->state;
    const struct sampler *theirs = other->state;
    if (!keys_agree(&sampler->keys, &theirs->keys, rename)) return MERGE_NEEDS_REPLAY;
    TRY(VEC_EXTEND(self->env, &sampler->cells, theirs->cells.count));
    for (size_t i = 0; i < theirs->cells.count; i++)
        for (int part = 0; part < SUMS; part++)
            sampler->cells.at[i].sum[part] += theirs->cells.at[i].sum[part];
    return WEIR_OK;
}

static void save(const struct summary *self, struct encoder *out)
{
    const struct sampler *sampler = self->state;
    put_u64(out, sampler->cells.count);
    put_array(out, sampler->cells.at, sampler->cells.count * sizeof(struct cell), sizeof(uint64_t));
}

static weir_status load(struct summary *self, struct decoder *in)
{
    struct sampler *sampler = self->state;
    const size_t cells = get_count(in, sizeof(struct cell));
    TRY(decoder_require(in,
                        cells % sampler->columns == 0 && cells / sampler->columns <= MAX_LEVELS));
    TRY(VEC_EXTEND(self->env, &sampler->cells, cells));
    get_array(in, sampler->cells.at, cells * sizeof(struct cell), sizeof(uint64_t));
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
    .stop = stop,
    .update = update,
    .promise = promise,
    .bytes = bytes,
    .recover = recover,
    .sample = sample,
    .merge = merge,
    .save = save,
    .load = load,
};
