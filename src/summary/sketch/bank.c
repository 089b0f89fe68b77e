/* Starting, describing, merging and storing a bank. */
#include "summary/sketch/kernel.h"
#include "summary/sketch/lists.h"

enum { LISTS, N, ROUNDS };

/* Each round leaves at most about a third of the components, so log3 n rounds and a margin do. */
static uint32_t rounds_for(double vertices)
{
    const double times_the_default = fmax(vertices / 65536, 1);
    return 16 + 2 * (uint32_t)ceil(log(times_the_default) / log(9));
}

struct bank_shape bank_shape_for(const struct options *options, int first)
{
    const struct option_value *value = &options->value[first];
    const bool rounds_given = value[ROUNDS].text[0];

    return (struct bank_shape){
        .lists = option_on(options, first + LISTS),
        .rounds = rounds_given ? (uint32_t)value[ROUNDS].number : rounds_for(value[N].number),
    };
}

void bank_shape_save(struct bank_shape shape, struct encoder *out)
{
    put_u32(out, shape.rounds);
}

weir_status bank_shape_load(struct bank_shape *shape, struct decoder *in)
{
    if (in->version == 1) return WEIR_OK;

    shape->rounds = get_below(in, MOST_ROUNDS + 1);
    return decoder_require(in, shape->rounds > 0);
}

weir_status bank_start(struct bank *bank, struct summary *owner, struct bank_shape shape,
                       uint32_t forests, uint64_t tag)
{
    bank->owner = owner;
    bank->lists = shape.lists;
    bank->rounds = shape.rounds;
    bank->columns = forests * shape.rounds;
    bank->kernel = best_kernel(owner->env);
    bank->seed = mix_pair(owner->seed, tag);

    mem_free(bank->salts);
    TRY(ALLOC(owner->env, bank->salts, (size_t)bank->columns + BANK_LANES));
    for (uint32_t i = 0; i < bank->columns; i++) bank->salts[i] = mix_pair(bank->seed, i) | 1;
    return WEIR_OK;
}

void bank_blocks(const struct bank *bank, struct inventory *inventory)
{
    EACH (node, &bank->nodes) {
        inventory_add(inventory, node->list);
        inventory_add(inventory, node->cells);
    }

    inventory_add(inventory, bank->salts);
    inventory_add(inventory, bank->nodes.at);
    inventory_add(inventory, bank->key.at);
}

weir_status bank_add_node(struct bank *bank, uint32_t vertex, uint32_t key)
{
    TRY(VEC_PUSH(bank->owner->env, &bank->key, key));
    return VEC_PUSH(bank->owner->env, &bank->nodes, (struct node){ .vertex = vertex });
}

/* The signs are told as those of the edge, which a deletion then subtracts. */
void bank_narrate(const struct bank *bank, struct edge update, const char *preface)
{
    const struct summary *owner = bank->owner;
    OWNED(text_free) struct text levels = { .env = owner->env };

    const struct node *plus = &bank->nodes.at[update.u];
    const struct node *minus = &bank->nodes.at[update.v];
    if (is_minus_end(bank, update.u, bank->key.at[update.u], bank->key.at[update.v]))
        SWAP(plus, minus);

    const struct item item = item_of_entry(bank, update.u, entry_for(update.v, false));
    for (uint32_t round = 0; round < bank->rounds; round++)
        text_printf(&levels, " %u", level_in(bank, item.hash, round));

    const bool listed = bank->lists && !plus->cells && !minus->cells;
    tell(owner->observer, is_deletion(update) ? "subtracted" : "added",
         "%s+1 at %s and -1 at %s, in the cells at levels%s%s", preface, NAME(owner, plus->vertex),
         NAME(owner, minus->vertex), text_string(&levels),
         listed ? " (held in their lists for now)" : "");
}

unsigned bank_sources(const struct bank *bank)
{
    unsigned sources = 0;

    EACH (node, &bank->nodes) {
        if (node->cells)
            sources |= IN_SUMS;
        else if (node->count)
            sources |= IN_LISTS;
    }
    return sources;
}

const char *sources_in_words(unsigned sources)
{
    if (sources == IN_SUMS) return "recovered from the sums";
    return sources & IN_SUMS ? "found in the lists and the sums" : "read from the lists";
}

/* The lists lie all over memory, so those who go through the nodes fetch them this far ahead. */
enum { AHEAD = 8 };

PREFETCHER prefetch_list(const struct node *node)
{
    if (!node->list) return;
    __builtin_prefetch(node->list);
    __builtin_prefetch(node->list + node->count);
}

/* Adds node x of another bank, which has `nodes` of them. */
static weir_status add_node(struct bank *bank, const struct node *theirs, uint32_t x, size_t nodes,
                            const uint32_t *node_of)
{
    struct node *node = &bank->nodes.at[node_of[x]];
    TRY(check_interrupt(bank->owner->env));
    if (x + 2 * AHEAD < nodes) __builtin_prefetch(&bank->nodes.at[node_of[x + 2 * AHEAD]]);
    if (x + AHEAD < nodes) prefetch_list(&bank->nodes.at[node_of[x + AHEAD]]);

    TRY(node_deepen(bank, node, theirs->levels));
    for (size_t i = 0; i < cells_in(bank, theirs->levels); i++) node->cells[i] += theirs->cells[i];

    for (uint32_t i = 0; i < theirs->count; i++) {
        const uint32_t entry = theirs->list[i];
        const uint32_t other_end = node_of[entry_end(entry)];
        TRY(list_push(bank, node_of[x], entry_for(other_end, entry_deletes(entry))));
    }
    return WEIR_OK;
}

weir_status bank_merge(struct bank *bank, const struct bank *other, const uint32_t *node_of)
{
    assert(bank->columns == other->columns);

    for (uint32_t x = 0; x < other->nodes.count; x++)
        TRY(add_node(bank, &other->nodes.at[x], x, other->nodes.count, node_of));
    return WEIR_OK;
}

void bank_save(const struct bank *bank, struct encoder *out)
{
    EACH (node, &bank->nodes) {
        const uint32_t sizes[] = { node->room, node->count, node->levels };
        if (bank->nodes.at + bank->nodes.count - node > AHEAD) prefetch_list(node + AHEAD);

        put_array(out, sizes, sizeof sizes, sizeof *sizes);
        put_array(out, node->list, node->count * sizeof *node->list, sizeof *node->list);
        put_array(out, node->cells, cells_in(bank, node->levels) * sizeof(cell), sizeof(uint64_t));
    }
}

/* A stored node's sizes. It has no list or cells yet. */
static struct node get_sizes(const struct bank *bank, struct decoder *in)
{
    struct node sizes = { 0 };
    sizes.room = get_below(in, (uint64_t)list_most_room(bank) + 1);
    sizes.count = get_below(in, sizes.room + 1);
    sizes.levels = get_below(in, BANK_LEVELS + 1);
    return sizes;
}

/* Fills the list and cells of node x of `nodes`, as far as its sizes say. */
static weir_status get_contents(const struct bank *bank, const struct node *node, uint32_t x,
                                size_t nodes, struct decoder *in)
{
    bool is_sound = true;
    get_array(in, node->list, node->count * sizeof *node->list, sizeof *node->list);
    get_array(in, node->cells, cells_in(bank, node->levels) * sizeof(cell), sizeof(uint64_t));

    for (uint32_t i = 0; i < node->count; i++) {
        const uint32_t other_end = entry_end(node->list[i]);
        is_sound &= other_end < nodes && other_end != x;
    }
    return decoder_require(in, is_sound);
}

weir_status bank_load(struct bank *bank, struct decoder *in)
{
    for (uint32_t x = 0; x < bank->nodes.count; x++) {
        struct node *node = &bank->nodes.at[x];
        struct node stored = get_sizes(bank, in);
        TRY(in->status);

        TRY(list_resize(bank, node, stored.room));
        TRY(node_deepen(bank, node, stored.levels));
        stored.list = node->list;
        stored.cells = node->cells;

        TRY(get_contents(bank, &stored, x, bank->nodes.count, in));
        node->count = stored.count;
    }
    return WEIR_OK;
}

weir_status bank_merge_stored(struct bank *bank, struct decoder *in, size_t nodes,
                              const uint32_t *node_of)
{
    SCOPED(uint32_t *, list);
    SCOPED(cell *, cells);
    TRY(ALLOC(in->env, list, list_most_room(bank)));
    TRY(ALLOC(in->env, cells, cells_in(bank, BANK_LEVELS)));

    for (uint32_t x = 0; x < nodes; x++) {
        struct node stored = get_sizes(bank, in);
        stored.list = list;
        stored.cells = cells;

        TRY(get_contents(bank, &stored, x, nodes, in));
        TRY(add_node(bank, &stored, x, nodes, node_of));
    }
    return WEIR_OK;
}
