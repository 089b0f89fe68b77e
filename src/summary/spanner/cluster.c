/* A spanner of stretch 2k-1 in constant time for each edge (Baswana 2008; Elkin 2011).
 *
 *     each vertex starts as the centre of its own cluster, at depth 0,
 *         and draws the cluster's radius: below k, and mostly 0
 *     for each edge u-v, with u the end that lies deeper in its cluster:
 *         if depth(u) is below its cluster's radius:
 *             keep the edge; v moves into that cluster, at depth(u) + 1
 *         else if neither end has kept an edge into the other's cluster:
 *             keep the edge; v now has one into u's cluster
 *         else:
 *             drop the edge
 *
 * Why the stretch holds: a vertex that has ever been in a cluster has a kept path of at most k-1
 * edges to its centre. A dropped edge u-v has a detour from v over the earlier edge into u's
 * cluster, on to the centre, and out to u. That is at most 1 + (k-1) + (k-1) edges.
 *
 * Why it is small: a vertex keeps one edge for each cluster that it meets, and after about n^(1/k)
 * of them it meets one that may still grow. It then moves deeper, which can happen only k-1 times.
 *
 * Hops ignore weight, so each class of weights within a factor √2 has clusters of its own. */
#include <stdio.h>

#include "base/map.h"
#include "summary/exhibit/figures.h"
#include "summary/exhibit/pseudocode.h"
#include "summary/spanner/reach_set.h"
#include "summary/spanner/spanner.h"

/* A vertex, within one class of weights. */
struct member {
    bool has_cluster; /* false until its first edge */
    uint32_t centre;
    uint32_t depth, radius;
    struct reach_set reached; /* the centres of the clusters into which it has kept an edge */
};

struct weight_class {
    uint32_t number;
    double lightest, heaviest;
};

struct clusters {
    VEC(struct weight_class) classes;
    struct map class_by_number;
    VEC(struct member) first;  /* of the first class, by vertex */
    VEC(struct member) others; /* of the rest, through `other_by_key` */
    struct map other_by_key;
    double spread; /* the largest ratio of two weights in a class */
};

/* The k of stretch 2k-1. */
static uint32_t half_stretch(const struct summary *self)
{
    return (uint32_t)((summary_option(self, SPANNER_STRETCH) + 1) / 2);
}

static uint64_t member_key(uint32_t class_index, uint32_t vertex)
{
    return class_index * (UINT64_C(1) << 32) + vertex;
}

static void blocks(const struct summary *self, struct inventory *inventory)
{
    const struct clusters *clusters = self->state;

    EACH (member, &clusters->first) inventory_add(inventory, member->reached.slots);
    EACH (member, &clusters->others) inventory_add(inventory, member->reached.slots);

    inventory_add(inventory, clusters->classes.at);
    inventory_add(inventory, clusters->class_by_number.slots);
    inventory_add(inventory, clusters->first.at);
    inventory_add(inventory, clusters->others.at);
    inventory_add(inventory, clusters->other_by_key.slots);
}

/* Two classes for each power of two, and one for weight 0. */
static uint32_t class_number(double weight)
{
    enum { BELOW_ANY_EXPONENT = -1100 };
    if (weight == 0) return 0;

    int exponent;
    const double fraction = frexp(weight, &exponent);
    return 2 * (uint32_t)(exponent - BELOW_ANY_EXPONENT) + (fraction >= M_SQRT1_2);
}

/* Finds or opens the weight's class, and notes how far that class now spreads. */
static weir_status enter_weight(struct summary *self, double weight, uint32_t *class_index)
{
    struct clusters *clusters = self->state;
    const uint32_t number = class_number(weight);

    *class_index = map_get(&clusters->class_by_number, number);
    if (*class_index == MAP_ABSENT) {
        const struct weight_class opened = { number, weight, weight };
        *class_index = (uint32_t)clusters->classes.count;
        TRY(VEC_PUSH(self->env, &clusters->classes, opened));
        TRY(map_put(self->env, &clusters->class_by_number, number, *class_index));
    }

    struct weight_class *class = &clusters->classes.at[*class_index];
    class->lightest = MIN(class->lightest, weight);
    class->heaviest = MAX(class->heaviest, weight);
    if (weight > 0) clusters->spread = fmax(clusters->spread, class->heaviest / class->lightest);
    return WEIR_OK;
}

/* n is not known, so the i-th vertex takes each step outwards with probability near i^(-1/k). */
static void found_cluster(const struct summary *self, struct member *member, uint32_t vertex,
                          uint32_t class_index)
{
    const double k = half_stretch(self);
    const double chance = pow(vertex + 1.0, -1 / k) / 2;

    const uint64_t hash = mix_pair(self->seed, member_key(class_index, vertex));
    const double above_zero = unit_interval(hash | 1 << 11);
    const double steps = log(above_zero) / log(chance);

    member->has_cluster = true;
    member->centre = vertex;
    member->radius = (uint32_t)fmin(k - 1, steps);
}

/* This may lengthen `others`. Reserve room first if an earlier pointer into it must last. */
static inline weir_status member_of(struct summary *self, uint32_t vertex, uint32_t class_index,
                                    struct member **member)
{
    struct clusters *clusters = self->state;
    *member = &clusters->first.at[vertex];

    if (class_index) {
        const uint64_t key = member_key(class_index, vertex);
        uint32_t index = map_get(&clusters->other_by_key, key);
        if (index == MAP_ABSENT) {
            index = (uint32_t)clusters->others.count;
            TRY(VEC_EXTEND(self->env, &clusters->others, (size_t)index + 1));
            TRY(map_put(self->env, &clusters->other_by_key, key, index));
        }
        *member = &clusters->others.at[index];
    }

    if (!(*member)->has_cluster) found_cluster(self, *member, vertex, class_index);
    return WEIR_OK;
}

static bool may_grow(const struct member *member)
{
    return member->depth < member->radius;
}

/* Whether a is the u of the pseudocode. At equal depths, a cluster that may grow leads. */
static bool leads(const struct member *a, const struct member *b)
{
    if (a->depth != b->depth) return a->depth > b->depth;
    if (may_grow(a) != may_grow(b)) return may_grow(a);
    return a->centre > b->centre;
}

static weir_status keep(struct summary *self, struct edge edge, struct member *u, struct member *v)
{
    uint32_t follower = edge.v;
    if (leads(v, u)) {
        SWAP(u, v);
        follower = edge.u;
    }

    if (may_grow(u)) {
        v->centre = u->centre;
        v->depth = u->depth + 1;
        v->radius = u->radius;
        assert(v->depth < half_stretch(self));
        TELL(self->observer, "kept", "%s joins the cluster of %s", NAME(self, follower),
             NAME(self, u->centre));
    } else {
        TELL(self->observer, "kept", "it is the first edge from %s into the cluster of %s",
             NAME(self, follower), NAME(self, u->centre));
    }

    TRY(reach_add(self->env, &v->reached, u->centre));
    return summary_keep(self, edge);
}

static weir_status take(struct summary *self, struct edge edge, uint32_t class_index)
{
    struct member *u;
    struct member *v;
    TRY(member_of(self, edge.u, class_index, &u));
    TRY(member_of(self, edge.v, class_index, &v));

    /* Each of these is a coin toss to the processor, so they are joined without branches. */
    const bool u_takes_v = may_grow(u) & (u->depth >= v->depth);
    const bool v_takes_u = may_grow(v) & (v->depth >= u->depth);
    const bool u_has_way = reach_has(&u->reached, v->centre);
    const bool v_has_way = reach_has(&v->reached, u->centre);
    if ((u_takes_v | v_takes_u) || !(u_has_way | v_has_way)) return keep(self, edge, u, v);

    TELL(self->observer, "dropped", "%s has a way into the cluster of %s already",
         NAME(self, u_has_way ? edge.u : edge.v), NAME(self, u_has_way ? v->centre : u->centre));
    return WEIR_OK;
}

PREFETCHER prefetch_ways(const struct clusters *clusters, struct edge edge)
{
    const struct member *u = &clusters->first.at[edge.u];
    const struct member *v = &clusters->first.at[edge.v];

    reach_prefetch(&u->reached, v->centre);
    reach_prefetch(&v->reached, u->centre);
}

static weir_status update(struct summary *self, const struct edge *updates, size_t count)
{
    enum { AHEAD = 24 };
    struct clusters *clusters = self->state;
    TRY(VEC_EXTEND(self->env, &clusters->first, self->vertices));

    uint32_t class_index = 0;
    for (size_t i = 0; i < count; i++) {
        TRY(check_interrupt(self->env));
        if (i + AHEAD < count) prefetch_ways(clusters, updates[i + AHEAD]);

        if (!i || updates[i].weight != updates[i - 1].weight)
            TRY(enter_weight(self, updates[i].weight, &class_index));
        if (class_index) TRY(VEC_RESERVE(self->env, &clusters->others, clusters->others.count + 2));

        TRY(take(self, updates[i], class_index));
    }
    return WEIR_OK;
}

static void promise(const struct summary *self, struct promise *promise)
{
    const struct clusters *clusters = self->state;
    const double k = half_stretch(self);
    const double spread = fmax(clusters->spread, 1);

    promise->components = true;
    promise->stretch = (2 * k - 1) * spread;

    snprintf(promise->terms, sizeof promise->terms, "stretch %s%s", ROUGH(promise->stretch),
             spread > 1 ? " with the rounding of weights" : "");
    snprintf(promise->bound, sizeof promise->bound, "O(k n^%s) expected", ROUGH(1 + 1 / k));
}

static weir_status inspect(struct summary *self, const struct focus *focus, struct exhibit *exhibit)
{
    const struct clusters *clusters = self->state;
    size_t shown = 0;

    /* By centre, plus one. A centre may have left its own cluster. */
    SCOPED(uint32_t *, first_member);
    TRY(ALLOC(self->env, first_member, self->vertices));

    exhibit->groups_are = "cluster";
    TRY(sets_grow(self->env, &exhibit->groups, self->vertices));
    FIGURE(exhibit, FIGURE_LISTS, "Clusters%s",
           clusters->classes.count > 1 ? " of the first class of weights" : "");

    for (uint32_t x = 0; x < clusters->first.count; x++) {
        const struct member *member = &clusters->first.at[x];
        if (!member->has_cluster) continue;

        if (!first_member[member->centre]) first_member[member->centre] = x + 1;
        sets_unite(&exhibit->groups, x, first_member[member->centre] - 1);

        const bool is_wanted =
            focus->update || focus->vertices.count ? is_in_focus(focus, x) : shown < focus->most;
        if (!is_wanted) continue;

        shown++;
        FIGURE_ROW(exhibit, TONE_PLAIN, "%s", NAME(self, x));
        FIGURE_CELL(exhibit, TONE_PLAIN, "centre %s", NAME(self, member->centre));
        FIGURE_CELL(exhibit, TONE_PLAIN, "depth %u of %u", member->depth, member->radius);
        FIGURE_CELL(exhibit, TONE_PLAIN, "edges into %s cluster%s", COUNT(member->reached.count),
                    PLURAL(member->reached.count));
    }
    return exhibit_edges(self, focus, exhibit);
}

/* The union keeps the stretch, and our own clusters stay true. */
static weir_status merge(struct summary *self, const struct summary *other, const uint32_t *rename)
{
    struct clusters *clusters = self->state;
    const struct clusters *theirs = other->state;

    clusters->spread = fmax(clusters->spread, theirs->spread);
    return edges_append_renamed(self->env, &self->kept, &other->kept, rename);
}

static void save_member(struct encoder *out, uint64_t key, const struct member *member)
{
    const struct reach_set *reached = &member->reached;
    const uint32_t fields[] = { (uint32_t)(key >> 32), (uint32_t)key,  member->centre,
                                member->depth,         member->radius, reached->count };

    put_array(out, fields, sizeof fields, sizeof *fields);
    for (uint32_t i = 0; i < reached->size; i++)
        if (reached->slots[i]) put_u32(out, reached->slots[i] - 1);
}

static void save(const struct summary *self, struct encoder *out)
{
    const struct clusters *clusters = self->state;

    put_f64(out, clusters->spread);
    put_u64(out, clusters->classes.count);
    EACH (class, &clusters->classes) {
        put_f64(out, class->lightest);
        put_f64(out, class->heaviest);
    }

    size_t members = clusters->others.count;
    EACH (member, &clusters->first) members += member->has_cluster;
    put_u64(out, members);

    for (uint32_t vertex = 0; vertex < clusters->first.count; vertex++) {
        const struct member *member = &clusters->first.at[vertex];
        if (member->has_cluster) save_member(out, member_key(0, vertex), member);
    }
    for (size_t i = 0; i < clusters->other_by_key.size; i++) {
        const struct map_slot slot = clusters->other_by_key.slots[i];
        if (slot.value_plus_one)
            save_member(out, slot.key, &clusters->others.at[slot.value_plus_one - 1]);
    }
}

static weir_status load_member(struct summary *self, struct decoder *in)
{
    const struct clusters *clusters = self->state;
    const uint32_t class_index = get_below(in, clusters->classes.count);
    const uint32_t vertex = get_below(in, self->vertices);
    TRY(in->status);

    struct member *member;
    TRY(member_of(self, vertex, class_index, &member));
    member->centre = get_below(in, self->vertices);
    member->depth = get_below(in, half_stretch(self));
    member->radius = get_below(in, half_stretch(self));

    for (uint32_t left = get_u32(in); left && in->status == WEIR_OK; left--) {
        const uint32_t centre = get_below(in, self->vertices);
        TRY(reach_add(self->env, &member->reached, centre));
    }
    return in->status;
}

static weir_status load(struct summary *self, struct decoder *in)
{
    enum { CLASS_BYTES = 2 * sizeof(double), MEMBER_BYTES = 6 * sizeof(uint32_t) };
    struct clusters *clusters = self->state;

    clusters->spread = get_f64(in);
    TRY(decoder_require(in, clusters->spread >= 0 && clusters->spread < 2));

    /* A class is opened again by entering its lightest and its heaviest weight. */
    for (size_t left = 2 * get_count(in, CLASS_BYTES); left; left--) {
        const double weight = get_f64(in);
        uint32_t class_index;
        TRY(decoder_require(in, isfinite(weight) && !signbit(weight)));
        TRY(enter_weight(self, weight, &class_index));
    }

    for (size_t left = get_count(in, MEMBER_BYTES); left; left--) TRY(load_member(self, in));
    return WEIR_OK;
}

const struct algorithm cluster_spanner_algorithm = {
    .name = "spanner",
    .options = spanner_options,
    .state_size = sizeof(struct clusters),
    .blocks = blocks,
    .update = update,
    .promise = promise,
    .pseudocode = cluster_spanner_code,
    .inspect = inspect,
    .merge = merge,
    .save = save,
    .load = load,
};
