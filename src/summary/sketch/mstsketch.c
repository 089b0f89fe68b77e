/* The weight of the minimum spanning forest under deletions (Ahn, Guha, McGregor 2012).
 *
 *     for each update:
 *         round its weight up to a power of 1 + eps, which is its class
 *         give it to the connectivity sketch of that class
 *     when asked, let K(i) count the components of the edges up to class i:
 *         the forest has K(i-1) - K(i) edges of class i
 *
 * That is Kruskal's method on the sketches' forests. A class counts as the heaviest weight that it
 * has seen, which is nearer the truth than its upper end. */
#include <stdio.h>
#include <stdlib.h>

#include "summary/exhibit/figures.h"
#include "summary/exhibit/pseudocode.h"
#include "summary/sketch/bank_exhibit.h"

enum { EPS, LISTS, N, ROUNDS };

static const struct option options[] = {
    [EPS] = { "eps", OPTION_NUMBER, "0.1", "the weight is at most 1 + eps times the truth", NULL, 0,
              1, true },
    BANK_OPTIONS(LISTS, N, ROUNDS),
    { 0 },
};

struct weight_class {
    uint64_t number;
    double heaviest;
    struct bank bank; /* only the vertices that have had an edge of this class */
    struct map node_of;
    edge_list waiting;
};

struct mstsketch {
    struct bank_shape shape;
    struct keys keys;
    VEC(struct weight_class) classes;
    struct map by_number;
    id_list active; /* the classes with updates waiting */
    bool changed;
    unsigned sources; /* of all the banks, as last settled */
};

static weir_status start(struct summary *self)
{
    struct mstsketch *sketch = self->state;

    sketch->shape = bank_shape_for(&self->options, LISTS);
    return WEIR_OK;
}

static void blocks(const struct summary *self, struct inventory *inventory)
{
    const struct mstsketch *sketch = self->state;

    EACH (class, &sketch->classes) {
        bank_blocks(&class->bank, inventory);
        inventory_add(inventory, class->node_of.slots);
        inventory_add(inventory, class->waiting.at);
    }

    keys_blocks(&sketch->keys, inventory);
    inventory_add(inventory, sketch->classes.at);
    inventory_add(inventory, sketch->by_number.slots);
    inventory_add(inventory, sketch->active.at);
}

/* The power's bits, as a double. Weight 0 gets minus infinity, and so a class of its own. */
static uint64_t class_number(const struct summary *self, double weight)
{
    const double power = ceil(log(weight) / log1p(summary_option(self, EPS)));

    /* An eps so small that powers overflow calls for a class for each weight. */
    if (weight > 0 && isinf(power)) return bits_of(weight);
    return bits_of(power + 0.0); /* which turns -0 into 0 */
}

/* Finds or opens the class, and lets it see the weight. Earlier pointers to classes may move. */
static weir_status class_numbered(struct summary *self, uint64_t number, double weight,
                                  struct weight_class **class)
{
    struct mstsketch *sketch = self->state;

    uint32_t index = map_get(&sketch->by_number, number);
    if (index == MAP_ABSENT) {
        index = (uint32_t)sketch->classes.count;
        TRY(VEC_PUSH(self->env, &sketch->classes, (struct weight_class){ .number = number }));
        TRY(bank_start(&sketch->classes.at[index].bank, self, sketch->shape, 1, number));
        TRY(map_put(self->env, &sketch->by_number, number, index));
    }

    struct weight_class *found = &sketch->classes.at[index];
    found->heaviest = MAX(found->heaviest, weight);
    *class = found;
    return WEIR_OK;
}

/* Finds or adds the vertex's node in the class's bank. */
static weir_status node_in(struct summary *self, struct weight_class *class, uint32_t vertex,
                           uint32_t *node)
{
    const struct mstsketch *sketch = self->state;

    *node = map_get(&class->node_of, vertex);
    if (*node != MAP_ABSENT) return WEIR_OK;

    struct bank *bank = &class->bank;
    *node = (uint32_t)bank->nodes.count;
    TRY(bank_add_node(bank, vertex, sketch->keys.of.at[vertex]));
    return map_put(self->env, &class->node_of, vertex, *node);
}

static void narrate(const struct weight_class *class, struct edge update)
{
    char preface[96];

    snprintf(preface, sizeof preface,
             "in the sketch for weights near %s: ", ROUGH(class->heaviest));
    bank_narrate(&class->bank, update, preface);
}

static weir_status update_class(struct summary *self, struct weight_class *class)
{
    enum { AHEAD = 8 };
    edge_list *waiting = &class->waiting;

    for (size_t i = 0; i < waiting->count; i++) {
        const struct edge soon = waiting->at[MIN(i + AHEAD, waiting->count - 1)];
        map_prefetch(&class->node_of, soon.u);
        map_prefetch(&class->node_of, soon.v);
        TRY(check_interrupt(self->env));

        struct edge *update = &waiting->at[i];
        TRY(node_in(self, class, update->u, &update->u));
        TRY(node_in(self, class, update->v, &update->v));
        if (self->observer) narrate(class, *update);
    }

    TRY(bank_update(&class->bank, waiting->at, waiting->count));
    VEC_FREE(waiting);
    return WEIR_OK;
}

/* The batch is first sorted into classes, so that each bank takes its updates together. */
static weir_status update(struct summary *self, const struct edge *updates, size_t count)
{
    struct mstsketch *sketch = self->state;
    sketch->changed = true;
    TRY(keys_grow(&sketch->keys, self));

    struct weight_class *class = NULL;
    for (size_t i = 0; i < count; i++) {
        const double weight = fabs(updates[i].weight);
        if (!i || weight != fabs(updates[i - 1].weight))
            TRY(class_numbered(self, class_number(self, weight), weight, &class));

        const uint32_t index = (uint32_t)(class - sketch->classes.at);
        if (!class->waiting.count) TRY(VEC_PUSH(self->env, &sketch->active, index));
        TRY(VEC_PUSH(self->env, &class->waiting, updates[i]));
    }

    EACH (index, &sketch->active) TRY(update_class(self, &sketch->classes.at[*index]));
    sketch->active.count = 0;
    return WEIR_OK;
}

static unsigned sources_of(const struct mstsketch *sketch)
{
    unsigned sources = 0;

    EACH (class, &sketch->classes) sources |= bank_sources(&class->bank);
    return sources;
}

static weir_status settle(struct summary *self)
{
    struct mstsketch *sketch = self->state;

    if (sketch->changed && sketch->shape.lists) sketch->sources = sources_of(sketch);
    sketch->changed = false;
    return WEIR_OK;
}

static int lighter_first(const void *a, const void *b)
{
    const struct weight_class *x = *(const struct weight_class *const *)a;
    const struct weight_class *y = *(const struct weight_class *const *)b;
    return (x->heaviest > y->heaviest) - (x->heaviest < y->heaviest);
}

/* One step of Kruskal's method: appends those edges of the class's forest that join two sets. */
static weir_status join_by_class(struct summary *self, const struct weight_class *class,
                                 struct union_find *sets, edge_list *edges)
{
    const struct node *nodes = class->bank.nodes.at;
    SCOPED_VEC(edge_list, forest);
    TRY(bank_recover(&class->bank, 1, &forest));

    EACH (found, &forest) {
        const struct edge edge = { nodes[found->u].vertex, nodes[found->v].vertex,
                                   class->heaviest };
        if (sets_unite(sets, edge.u, edge.v)) TRY(VEC_PUSH(self->env, edges, edge));
    }
    return WEIR_OK;
}

static weir_status recover(struct summary *self, enum need need, edge_list *edges)
{
    const struct mstsketch *sketch = self->state;
    SCOPED_VEC(VEC(const struct weight_class *), order);
    OWNED(sets_free) struct union_find sets = { 0 };
    (void)need;

    self->observer = NULL; /* the table of component counts explains more than the rounds would */

    EACH (class, &sketch->classes) TRY(VEC_PUSH(self->env, &order, class));
    if (order.count) qsort(order.at, order.count, sizeof *order.at, lighter_first);

    TRY(sets_grow(self->env, &sets, self->vertices));
    EACH (class, &order) TRY(join_by_class(self, *class, &sets, edges));
    return WEIR_OK;
}

static void promise(const struct summary *self, struct promise *promise)
{
    const struct mstsketch *sketch = self->state;
    const double eps = summary_option(self, EPS);

    promise->trust = WEIR_WHP;
    promise->components = true;
    promise->weightless = true;
    promise->tree_factor = 1 + eps;

    if (sketch->shape.lists) promise->origin = sources_in_words(sketch->sources);
    snprintf(promise->bound, sizeof promise->bound, "O(n log² n) cells for each class of weights");
    snprintf(promise->terms, sizeof promise->terms, "eps %s", ROUNDED(eps));
}

static weir_status inspect(struct summary *self, const struct focus *focus, struct exhibit *exhibit)
{
    const struct mstsketch *sketch = self->state;
    SCOPED_VEC(bank_classes, classes);

    EACH (class, &sketch->classes)
        TRY(VEC_PUSH(self->env, &classes, (struct bank_class){ &class->bank, class->heaviest }));

    TRY(exhibit_kruskal(self, focus, exhibit));
    return classes_exhibit(&classes, focus, exhibit);
}

static weir_status merge_class(struct summary *self, const struct weight_class *theirs,
                               const uint32_t *rename)
{
    SCOPED(uint32_t *, node_of);
    struct weight_class *class;
    TRY(class_numbered(self, theirs->number, theirs->heaviest, &class));

    TRY(ALLOC(self->env, node_of, theirs->bank.nodes.count));
    for (size_t x = 0; x < theirs->bank.nodes.count; x++)
        TRY(node_in(self, class, rename[theirs->bank.nodes.at[x].vertex], &node_of[x]));

    return bank_merge(&class->bank, &theirs->bank, node_of);
}

static weir_status merge(struct summary *self, const struct summary *other, const uint32_t *rename)
{
    struct mstsketch *sketch = self->state;
    const struct mstsketch *theirs = other->state;

    /* Lists can be renamed, but sums have the keys baked in. */
    if (sources_of(theirs) & IN_SUMS && !keys_agree(&sketch->keys, &theirs->keys, rename))
        return MERGE_NEEDS_REPLAY;
    if (sketch->shape.rounds != theirs->shape.rounds) return MERGE_NEEDS_REPLAY;

    sketch->changed = true;
    EACH (class, &theirs->classes) TRY(merge_class(self, class, rename));
    return WEIR_OK;
}

static void save(const struct summary *self, struct encoder *out)
{
    const struct mstsketch *sketch = self->state;

    bank_shape_save(sketch->shape, out);
    put_u64(out, sketch->classes.count);

    EACH (class, &sketch->classes) {
        put_u64(out, class->number);
        put_f64(out, class->heaviest);
        put_u64(out, class->bank.nodes.count);
        EACH (node, &class->bank.nodes) put_u32(out, node->vertex);
        bank_save(&class->bank, out);
    }
}

static weir_status load_class(struct summary *self, struct decoder *in)
{
    enum { LEAST_NODE_BYTES = 4 * sizeof(uint32_t) };
    const uint64_t number = get_u64(in);
    const double heaviest = get_f64(in);
    TRY(decoder_require(in, isfinite(heaviest) && !signbit(heaviest)));

    struct weight_class *class;
    TRY(class_numbered(self, number, heaviest, &class));
    TRY(decoder_require(in, !class->bank.nodes.count));

    for (size_t left = get_count(in, LEAST_NODE_BYTES); left; left--) {
        const uint32_t vertex = get_below(in, self->vertices);
        uint32_t node;
        TRY(in->status);
        TRY(node_in(self, class, vertex, &node));
    }
    return bank_load(&class->bank, in);
}

static weir_status load(struct summary *self, struct decoder *in)
{
    enum { LEAST_CLASS_BYTES = 3 * sizeof(uint64_t) };
    struct mstsketch *sketch = self->state;

    TRY(bank_shape_load(&sketch->shape, in));
    for (size_t left = get_count(in, LEAST_CLASS_BYTES); left; left--) TRY(load_class(self, in));
    return WEIR_OK;
}

const struct algorithm mstsketch_algorithm = {
    .name = "mstsketch",
    .help = "Keeps a connectivity sketch for each class of weights. Answers mst within a factor "
            "1 + eps, under deletions.",
    .options = options,
    .follows_deletions = true,
    .linear = true,
    .seeded = true,
    .state_size = sizeof(struct mstsketch),
    .start = start,
    .blocks = blocks,
    .update = update,
    .promise = promise,
    .pseudocode = mstsketch_code,
    .inspect = inspect,
    .settle = settle,
    .recover = recover,
    .merge = merge,
    .save = save,
    .load = load,
};
