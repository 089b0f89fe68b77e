/* Taking updates into a bank, and storing one. */
#include "summary/sketch/bank.h"

#include <stdlib.h>

#include "base/parallel.h"

enum { LISTS, N, ROUNDS };

/* A vertex that outgrows its list gets enough levels at once for a degree of about 60,000. */
enum { FIRST_LEVELS = 20, FIRST_ROOM = 10, WAITING_ROOM = 192, UPDATES_PER_THREAD = 4096 };

/* Each round leaves at most about a third of the components, so log3 n rounds and a margin do. */
static uint32_t rounds_for(const struct option_value *shape)
{
    if (shape[ROUNDS].text[0]) return (uint32_t)shape[ROUNDS].number;
    return 16 + 2 * (uint32_t)ceil(log(fmax(shape[N].number / 65536, 1)) / log(9));
}

weir_status bank_start(struct bank *bank, struct summary *owner, int shape, uint32_t forests,
                       uint64_t tag)
{
    bank->owner = owner;
    bank->lists = option_on(&owner->options, shape + LISTS);
    bank->rounds = rounds_for(&owner->options.value[shape]);
    bank->columns = forests * bank->rounds;
    bank->seed = mix_pair(owner->seed, tag);
    TRY(ALLOC(owner->env, bank->salts, (size_t)bank->columns + BANK_LANES));
    for (uint32_t i = 0; i < bank->columns; i++) bank->salts[i] = mix_pair(bank->seed, i) | 1;
    return WEIR_OK;
}

weir_status bank_add_node(struct bank *bank, uint32_t vertex, uint32_t key)
{
    TRY(VEC_PUSH(bank->owner->env, &bank->key, key));
    return VEC_PUSH(bank->owner->env, &bank->nodes, (struct node){ .vertex = vertex });
}

static uint32_t list_limit(const struct bank *bank)
{
    return FIRST_LEVELS * bank->columns * (uint32_t)(sizeof(cell) / sizeof(uint32_t));
}

static int compare_entries(const void *a, const void *b)
{
    const uint32_t x = *(const uint32_t *)a, y = *(const uint32_t *)b;
    return (x > y) - (x < y);
}

/* Removes each deletion together with an insertion, if enough of them could halve the list. */
static void cancel_pairs(struct node *node)
{
    uint32_t deletions = 0, count = 0;
    for (uint32_t i = 0; i < node->count; i++) deletions += node->list[i] & 1;
    if (!deletions || 4 * deletions < node->count) return;
    qsort(node->list, node->count, sizeof *node->list, compare_entries);
    for (uint32_t i = 0; i < node->count; i++) {
        if (count && node->list[count - 1] == (node->list[i] ^ 1))
            count--;
        else
            node->list[count++] = node->list[i];
    }
    node->count = count;
}

static weir_status resize_list(const struct bank *bank, struct node *node, uint32_t room)
{
    if (room == node->room) return WEIR_OK;
    if (!node->count) {
        mem_free(node->list);
        node->list = NULL;
    }
    uint32_t *list = mem_resize(bank->owner->env, node->list, room, sizeof *list);
    TRY(allocated(list));
    node->list = list;
    node->room = room;
    return WEIR_OK;
}

static weir_status make_room(const struct bank *bank, uint32_t x)
{
    struct node *node = &bank->nodes.at[x];
    if (bank->lists && !node->cells) {
        cancel_pairs(node);
        if (node->room && node->count <= node->room / 2) return WEIR_OK;
        if (node->room < list_limit(bank))
            return resize_list(
                bank, node,
                MIN(node->room == FIRST_ROOM ? 4 * FIRST_ROOM : MAX(2 * node->room, FIRST_ROOM),
                    list_limit(bank)));
        TRY(bank_deepen(bank, node, FIRST_LEVELS));
    }
    TRY(bank_empty_list(bank, x));
    return resize_list(bank, node, MIN(MAX(2 * node->room, 1), WAITING_ROOM));
}

static inline weir_status push(const struct bank *bank, uint32_t x, uint32_t entry)
{
    struct node *node = &bank->nodes.at[x];
    if (__builtin_expect(node->count == node->room, 0)) TRY(make_room(bank, x));
    node->list[node->count++] = entry;
    return WEIR_OK;
}

struct delivery {
    uint32_t node, entry;
};

static weir_status deliver(const struct bank *bank, const struct delivery *mail, size_t count)
{
    enum { AHEAD = 12 };
    for (size_t i = 0; i < count; i++) {
        if (i + 2 * (size_t)AHEAD < count) {
            const struct node *soon = &bank->nodes.at[mail[i + AHEAD].node];
            __builtin_prefetch(&bank->nodes.at[mail[i + 2 * (size_t)AHEAD].node]);
            if (soon->list) __builtin_prefetch(soon->list + soon->count, 1);
        }
        TRY(push(bank, mail[i].node, mail[i].entry));
    }
    return check_interrupt(bank->owner->env);
}

static inline struct delivery delivery_to(struct edge update, bool second)
{
    return (struct delivery){ second ? update.v : update.u,
                              2 * (second ? update.u : update.v) + is_deletion(update) };
}

struct ingestion {
    const struct bank *bank;
    const struct edge *updates;
    size_t count;
};

enum { DISTRICTS = 64 };

/* A little more than a district's share of the ends, and no power of two, so that bags do not
 * compete in the cache. */
static uint32_t bag_for(size_t count)
{
    return (uint32_t)MIN(count / 27, 1 << 14) / 16 * 16 + 8;
}

/* Updates are first sorted into districts of nodes, so that a list is fetched once for several of
 * them. Each worker owns some districts: no locks are needed, and the order at a node is the
 * stream's. */
static weir_status ingest(void *work, unsigned worker, unsigned workers)
{
    const struct ingestion job = *(const struct ingestion *)work;
    const uint32_t first = worker * DISTRICTS / workers,
                   own = (worker + 1) * DISTRICTS / workers - first;
    const uint32_t bag = bag_for(job.count);
    SCOPED(struct delivery *, bags);
    bags = mem_resize(job.bank->owner->env, NULL, (size_t)own * bag + 1, sizeof *bags);
    uint32_t next[DISTRICTS], end[DISTRICTS], step[DISTRICTS];
    TRY(allocated(bags));
    /* What is for another worker lands on one spare place, which saves a branch. */
    for (uint32_t district = 0; district < DISTRICTS; district++) {
        step[district] = district - first < own;
        next[district] = (step[district] ? district - first : own) * bag;
        end[district] = next[district] + bag;
    }
    for (size_t i = 0; i < job.count; i++) {
        for (int side = 0; side < 2; side++) {
            const struct delivery delivery = delivery_to(job.updates[i], side);
            const uint32_t district = delivery.node / 16 % DISTRICTS;
            bags[next[district]] = delivery;
            if ((next[district] += step[district]) == end[district])
                TRY(deliver(job.bank, bags + (next[district] -= bag), bag));
        }
    }
    for (uint32_t i = 0; i < own; i++)
        TRY(deliver(job.bank, bags + (size_t)i * bag, next[first + i] - i * bag));
    return WEIR_OK;
}

weir_status bank_update(struct bank *bank, const struct edge *updates, size_t count)
{
    if (count >= UPDATES_PER_THREAD &&
        mem_would_fit(bank->owner->env, 8.0 * DISTRICTS * bag_for(count) * sizeof(struct delivery)))
        return run_parallel(bank->owner->env, count / UPDATES_PER_THREAD, ingest,
                            &(struct ingestion){ bank, updates, count });
    if (count) __builtin_prefetch(&bank->nodes.at[updates->v]);
    for (size_t i = 0; i < 2 * count; i++) {
        const struct delivery delivery = delivery_to(updates[i / 2], i % 2);
        TRY(push(bank, delivery.node, delivery.entry));
    }
    return WEIR_OK;
}

void bank_narrate(const struct bank *bank, struct edge update, const char *preface)
{
    const struct summary *owner = bank->owner;
    OWNED(text_free) struct text levels = { .env = owner->env };
    const struct item item = bank_item(bank, update.u, 2 * update.v + is_deletion(update));
    const bool plus_at_u = (item.print & 2) == 0;
    const struct node *plus = &bank->nodes.at[plus_at_u ? update.u : update.v];
    const struct node *minus = &bank->nodes.at[plus_at_u ? update.v : update.u];
    for (uint32_t round = 0; round < bank->rounds; round++)
        text_printf(&levels, " %u", bank_level(bank, item.hash, round));
    tell(owner->observer, is_deletion(update) ? "subtracted" : "added",
         "%s+1 at %s and -1 at %s, in the cells at levels%s%s", preface, NAME(owner, plus->vertex),
         NAME(owner, minus->vertex), text_string(&levels),
         bank->lists && !plus->cells && !minus->cells ? " (held in their lists for now)" : "");
}

bool bank_has_cells(const struct bank *bank)
{
    EACH (node, &bank->nodes)
        if (node->cells) return true;
    return false;
}

weir_status bank_merge(struct bank *bank, const struct bank *other, const uint32_t *node_of)
{
    for (uint32_t x = 0; x < other->nodes.count; x++) {
        const struct node *theirs = &other->nodes.at[x];
        struct node *node = &bank->nodes.at[node_of[x]];
        TRY(check_interrupt(bank->owner->env));
        TRY(bank_deepen(bank, node, theirs->levels));
        for (size_t i = 0; i < (size_t)theirs->levels * bank->columns; i++)
            node->cells[i] += theirs->cells[i];
        for (uint32_t i = 0; i < theirs->count; i++)
            TRY(push(bank, node_of[x], 2 * node_of[theirs->list[i] / 2] + theirs->list[i] % 2));
    }
    return WEIR_OK;
}

size_t bank_bytes(const struct bank *bank)
{
    size_t total = bank->nodes.count * (sizeof(struct node) + sizeof(uint32_t));
    EACH (node, &bank->nodes)
        total +=
            node->room * sizeof(uint32_t) + (size_t)node->levels * bank->columns * sizeof(cell);
    return total;
}

void bank_save(const struct bank *bank, struct encoder *out)
{
    EACH (node, &bank->nodes) {
        const uint32_t sizes[] = { node->room, node->count, node->levels };
        put_array(out, sizes, sizeof sizes, sizeof *sizes);
        put_array(out, node->list, node->count * sizeof *node->list, sizeof *node->list);
        put_array(out, node->cells, (size_t)node->levels * bank->columns * sizeof(cell),
                  sizeof(uint64_t));
    }
}

weir_status bank_load(struct bank *bank, struct decoder *in)
{
    for (uint32_t x = 0; x < bank->nodes.count; x++) {
        struct node *node = &bank->nodes.at[x];
        const uint32_t room = get_below(in, (uint64_t)list_limit(bank) + 1);
        const uint32_t count = get_below(in, room + 1), levels = get_below(in, BANK_LEVELS + 1);
        TRY(in->status);
        TRY(resize_list(bank, node, room));
        TRY(bank_deepen(bank, node, levels));
        get_array(in, node->list, count * sizeof *node->list, sizeof *node->list);
        get_array(in, node->cells, (size_t)levels * bank->columns * sizeof(cell), sizeof(uint64_t));
        for (; node->count < count; node->count++)
            TRY(decoder_require(in, node->list[node->count] / 2 < bank->nodes.count &&
                                        node->list[node->count] / 2 != x));
    }
    return WEIR_OK;
}

void bank_free(struct bank *bank)
{
    EACH (node, &bank->nodes) {
        mem_free(node->list);
        mem_free(node->cells);
    }
    mem_free(bank->salts);
    mem_free(bank->nodes.at);
    mem_free(bank->key.at);
}
