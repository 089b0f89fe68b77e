/* The weight of the minimum spanning forest under deletions (Ahn, Guha, McGregor 2012).
 *
 *     round each weight up to a power of 1 + eps, and keep a connectivity sketch for each in use
 *     with K_i components among the edges up to class i, the forest has K_(i-1) - K_i edges of
 * class i
 *
 * That is Kruskal's method on the sketches' forests. A class counts as the heaviest weight that it
 * has seen, which is nearer the truth than its upper end. */
#include <stdio.h>
#include <stdlib.h>

#include "summary/sketch/bank.h"

enum { EPS, LISTS, N, ROUNDS };

static const struct option options[] = { [EPS] = { "eps", OPTION_NUMBER, "0.1",
                                                   "the weight is at most 1 + eps times the truth",
                                                   NULL, 0, 1, true },
                                         BANK_OPTIONS(LISTS, N, ROUNDS),
                                         { 0 } };

struct weight_class {
    uint64_t number;
    double heaviest;
    struct bank bank; /* only the vertices that have had an edge of this class */
    struct map node_of;
    edge_list waiting;
};

struct mstsketch {
    struct keys keys;
    VEC(struct weight_class) classes;
    struct map by_number;
    id_list active; /* the classes with updates waiting */
};

static void stop(struct summary *self)
{
    struct mstsketch *sketch = self->state;
    EACH (class, &sketch->classes) {
        bank_free(&class->bank);
        map_free(&class->node_of);
        mem_free(class->waiting.at);
    }
    keys_free(&sketch->keys);
    mem_free(sketch->classes.at);
    map_free(&sketch->by_number);
    mem_free(sketch->active.at);
}

static weir_status class_numbered(struct summary *self, uint64_t number, double weight,
                                  struct weight_class **class)
{
    struct mstsketch *sketch = self->state;
    uint32_t index = map_get(&sketch->by_number, number);
    if (index == MAP_ABSENT) {
        index = (uint32_t)sketch->classes.count;
        TRY(VEC_PUSH(self->env, &sketch->classes, (struct weight_class){ .number = number }));
        TRY(bank_start(&sketch->classes.at[index].bank, self, LISTS, 1, number));
        TRY(map_put(self->env, &sketch->by_number, number, index));
    }
    *class = &sketch->classes.at[index];
    (*class)->heaviest = MAX((*class)->heaviest, weight);
    return WEIR_OK;
}

/* The power's bits, as a double. Weight 0 gets minus infinity, and so a class of its own. */
static uint64_t class_number(const struct summary *self, double weight)
{
    return bits_of(ceil(log(weight) / log1p(summary_option(self, EPS))) + 0.0);
}

static weir_status node_in(struct summary *self, struct weight_class *class, uint32_t *vertex)
{
    uint32_t node = map_get(&class->node_of, *vertex);
    if (node == MAP_ABSENT) {
        node = (uint32_t) class->bank.nodes.count;
        TRY(bank_add_node(&class->bank, *vertex,
                          ((const struct mstsketch *)self->state)->keys.of.at[*vertex]));
        TRY(map_put(self->env, &class->node_of, *vertex, node));
    }
    *vertex = node;
    return WEIR_OK;
}

static weir_status update_class(struct summary *self, struct weight_class *class)
{
    enum { AHEAD = 8 };
    EACH (edge, &class->waiting) {
        const struct edge soon =
            edge[MIN(AHEAD, class->waiting.at + class->waiting.count - 1 - edge)];
        char preface[96];
        TRY(check_interrupt(self->env));
        map_prefetch(&class->node_of, soon.u);
        map_prefetch(&class->node_of, soon.v);
        TRY(node_in(self, class, &edge->u));
        TRY(node_in(self, class, &edge->v));
        if (!self->observer) continue;
        snprintf(preface, sizeof preface,
                 "in the sketch for weights near %s: ", ROUGH(class->heaviest));
        bank_narrate(&class->bank, *edge, preface);
    }
    TRY(bank_update(&class->bank, class->waiting.at, class->waiting.count));
    VEC_FREE(&class->waiting);
    return WEIR_OK;
}

static weir_status update(struct summary *self, const struct edge *updates, size_t count)
{
    struct mstsketch *sketch = self->state;
    struct weight_class *class = NULL;
    TRY(keys_grow(&sketch->keys, self));
    for (size_t i = 0; i < count; i++) {
        const double weight = fabs(updates[i].weight);
        if (!i || weight != fabs(updates[i - 1].weight))
            TRY(class_numbered(self, class_number(self, weight), weight, &class));
        if (!class->waiting.count)
            TRY(VEC_PUSH(self->env, &sketch->active, (uint32_t)(class - sketch->classes.at)));
        TRY(VEC_PUSH(self->env, &class->waiting, updates[i]));
    }
    while (sketch->active.count)
        TRY(update_class(self, &sketch->classes.at[sketch->active.at[--sketch->active.count]]));
    return WEIR_OK;
}

static int lighter_first(const void *a, const void *b)
{
    const double x = (*(const struct weight_class *const *)a)->heaviest,
                 y = (*(const struct weight_class *const *)b)->heaviest;
    return (x > y) - (x < y);
}

static weir_status recover(struct summary *self, enum need need, edge_list *edges)
{
    const struct mstsketch *sketch = self->state;
    SCOPED_VEC(VEC(const struct weight_class *), order);
    OWNED(sets_free) struct union_find sets = { 0 };
    SCOPED_VEC(edge_list, forest);
    (void)need;
    self->observer = NULL; /* the table of component counts explains more than the rounds would */
    TRY(sets_grow(self->env, &sets, self->vertices));
    EACH (class, &sketch->classes) TRY(VEC_PUSH(self->env, &order, class));
    if (order.count) qsort(order.at, order.count, sizeof(void *), lighter_first);
    EACH (class, &order) {
        const struct node *nodes = (*class)->bank.nodes.at;
        forest.count = 0;
        TRY(bank_recover(&(*class)->bank, 1, &forest));
        EACH (found, &forest) {
            const struct edge edge = { nodes[found->u].vertex, nodes[found->v].vertex,
                                       (*class)->heaviest };
            if (sets_unite(&sets, edge.u, edge.v)) TRY(VEC_PUSH(self->env, edges, edge));
        }
    }
    return WEIR_OK;
}

static void promise(const struct summary *self, struct promise *promise)
{
    promise->trust = WEIR_WHP;
    promise->components = promise->weightless = true;
    promise->tree_factor = 1 + summary_option(self, EPS);
    snprintf(promise->bound, sizeof promise->bound, "O(n log² n) cells for each class of weights");
    snprintf(promise->terms, sizeof promise->terms, "eps %s", ROUNDED(summary_option(self, EPS)));
}

static size_t bytes(const struct summary *self)
{
    const struct mstsketch *sketch = self->state;
    size_t total = keys_bytes(&sketch->keys);
    EACH (class, &sketch->classes)
        total += sizeof *class + bank_bytes(&class->bank) + map_bytes(&class->node_of);
    return total;
}

static weir_status merge(struct summary *self, const struct summary *other, const uint32_t *rename)
{
    const struct mstsketch *theirs = other->state;
    if (!keys_agree(&((const struct mstsketch *)self->state)->keys, &theirs->keys, rename))
        EACH (from, &theirs->classes)
            if (bank_has_cells(&from->bank)) return MERGE_NEEDS_REPLAY;
    EACH (from, &theirs->classes) {
        SCOPED_VEC(id_list, node_of);
        struct weight_class *class;
        TRY(class_numbered(self, from->number, from->heaviest, &class));
        EACH (node, &from->bank.nodes) {
            uint32_t x = rename[node->vertex];
            TRY(node_in(self, class, &x));
            TRY(VEC_PUSH(self->env, &node_of, x));
        }
        TRY(bank_merge(&class->bank, &from->bank, node_of.at));
    }
    return WEIR_OK;
}

static void save(const struct summary *self, struct encoder *out)
{
    const struct mstsketch *sketch = self->state;
    put_u64(out, sketch->classes.count);
    EACH (class, &sketch->classes) {
        put_u64(out, class->number);
        put_f64(out, class->heaviest);
        put_u64(out, class->bank.nodes.count);
        EACH (node, &class->bank.nodes) put_u32(out, node->vertex);
        bank_save(&class->bank, out);
    }
}

static weir_status load(struct summary *self, struct decoder *in)
{
    for (size_t left = get_count(in, 24); left; left--) {
        struct weight_class *class;
        const uint64_t number = get_u64(in);
        const double heaviest = get_f64(in);
        TRY(decoder_require(in, isfinite(heaviest) && !signbit(heaviest)));
        TRY(class_numbered(self, number, heaviest, &class));
        TRY(decoder_require(in, !class->bank.nodes.count));
        for (size_t nodes = get_count(in, 16); nodes; nodes--) {
            uint32_t x = get_below(in, self->vertices);
            TRY(in->status);
            TRY(node_in(self, class, &x));
        }
        TRY(bank_load(&class->bank, in));
    }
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
    .stop = stop,
    .update = update,
    .promise = promise,
    .bytes = bytes,
    .recover = recover,
    .merge = merge,
    .save = save,
    .load = load,
};
