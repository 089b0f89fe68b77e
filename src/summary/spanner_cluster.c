/* A spanner of stretch 2k-1 in constant time for each edge (Baswana 2008; Elkin 2011).
 *
 * Every vertex starts as the centre of a cluster, with a random radius below k that is mostly 0.
 *
 *     for each edge, with u the end that lies deeper in its cluster:
 *         if u's cluster may grow further, v joins it; keep the edge
 *         else if neither end has an edge into the other's cluster yet, keep the edge
 *         else drop it: that earlier edge and two ways to the centre make at most 2k-1 hops
 *
 * Hops ignore weight, so each class of weights within a factor √2 has clusters of its own. */
#include <stdio.h>

#include "base/map.h"
#include "summary/spanner.h"

struct member {
    uint32_t centre_plus_one; /* 0 until its first edge */
    uint32_t depth, radius;
    uint32_t count, size;
    uint32_t *reached; /* a hash set of the centres that it has a short way to, plus one */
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
    size_t slots;
};

static uint32_t half_stretch(const struct summary *self)
{
    return (uint32_t)((summary_option(self, SPANNER_STRETCH) + 1) / 2);
}

static void stop(struct summary *self)
{
    struct clusters *clusters = self->state;
    EACH (member, &clusters->first) mem_free(member->reached);
    EACH (member, &clusters->others) mem_free(member->reached);
    mem_free(clusters->classes.at);
    mem_free(clusters->first.at);
    mem_free(clusters->others.at);
    map_free(&clusters->class_by_number);
    map_free(&clusters->other_by_key);
}

/* A key lies in the first bucket from its home that had room. A bucket is searched without
 * branches. */
enum { BUCKET = 8 };

static uint32_t *bucket_for(const struct member *member, uint32_t centre_plus_one, uint32_t attempt)
{
    return &member->reached[((uint32_t)(centre_plus_one * GOLDEN_GAMMA >> 32) + attempt) * BUCKET &
                            (member->size - 1)];
}

static inline bool reaches(const struct member *member, uint32_t centre_plus_one)
{
    for (uint32_t attempt = 0; member->size; attempt++) {
        const uint32_t *bucket = bucket_for(member, centre_plus_one, attempt);
        uint32_t __attribute__((vector_size(sizeof(uint32_t) * BUCKET / 2))) halves[2];
        uint64_t matches[2];
        memcpy(halves, bucket, sizeof halves);
        halves[0] =
            (__typeof__(*halves))((halves[0] == centre_plus_one) | (halves[1] == centre_plus_one));
        memcpy(matches, halves, sizeof matches);
        const bool found = matches[0] | matches[1];
        if (found | !bucket[BUCKET - 1]) return found;
    }
    return false;
}

static uint32_t *slot_for(const struct member *member, uint32_t centre_plus_one)
{
    for (uint32_t i = 0;; i++) {
        uint32_t *slot = bucket_for(member, centre_plus_one, i / BUCKET) + i % BUCKET;
        if (!*slot || *slot == centre_plus_one) return slot;
    }
}

static weir_status reach(struct summary *self, struct member *member, uint32_t centre_plus_one)
{
    if (4 * member->count >= 3 * member->size) {
        struct member larger = *member;
        larger.size = MAX(2 * member->size, BUCKET);
        TRY(ALLOC(self->env, larger.reached, larger.size));
        for (uint32_t i = 0; i < member->size; i++)
            if (member->reached[i]) *slot_for(&larger, member->reached[i]) = member->reached[i];
        ((struct clusters *)self->state)->slots += larger.size - member->size;
        mem_free(member->reached);
        *member = larger;
    }
    uint32_t *slot = slot_for(member, centre_plus_one);
    member->count += !*slot;
    *slot = centre_plus_one;
    return WEIR_OK;
}

static weir_status class_of(struct summary *self, double weight, uint32_t *index)
{
    struct clusters *clusters = self->state;
    int exponent;
    const bool upper = frexp(weight, &exponent) >= M_SQRT1_2;
    const uint32_t number = weight == 0 ? 0 : 2 * (uint32_t)(exponent + 1100) + upper;
    *index = map_get(&clusters->class_by_number, number);
    if (*index == MAP_ABSENT) {
        *index = (uint32_t)clusters->classes.count;
        TRY(VEC_PUSH(self->env, &clusters->classes,
                     (struct weight_class){ number, weight, weight }));
        TRY(map_put(self->env, &clusters->class_by_number, number, *index));
    }
    struct weight_class *class = &clusters->classes.at[*index];
    class->lightest = MIN(class->lightest, weight);
    class->heaviest = MAX(class->heaviest, weight);
    if (weight > 0) clusters->spread = fmax(clusters->spread, class->heaviest / class->lightest);
    return WEIR_OK;
}

/* n is not known, so the i-th vertex takes each step outwards with probability near i^(-1/k). */
static void found_cluster(const struct summary *self, struct member *member, uint32_t vertex,
                          uint32_t class)
{
    const double k = half_stretch(self);
    const double chance = pow(vertex + 1.0, -1 / k) / 2;
    const double draw =
        unit_interval(mix_pair(self->seed, (uint64_t) class << 32 | vertex) | 1 << 11);
    member->centre_plus_one = vertex + 1;
    member->radius = (uint32_t)fmin(k - 1, log(draw) / log(chance));
}

/* `others` must have room for one more. */
static inline weir_status member_of(struct summary *self, uint32_t vertex, uint32_t class,
                                    struct member **member)
{
    struct clusters *clusters = self->state;
    *member = &clusters->first.at[vertex];
    if (class) {
        const uint64_t key = (uint64_t) class << 32 | vertex;
        uint32_t index = map_get(&clusters->other_by_key, key);
        if (index == MAP_ABSENT) {
            index = (uint32_t)clusters->others.count;
            TRY(VEC_EXTEND(self->env, &clusters->others, (size_t)index + 1));
            TRY(map_put(self->env, &clusters->other_by_key, key, index));
        }
        *member = &clusters->others.at[index];
    }
    if (!(*member)->centre_plus_one) found_cluster(self, *member, vertex, class);
    return WEIR_OK;
}

static bool leads(const struct member *a, const struct member *b)
{
    if (a->depth != b->depth) return a->depth > b->depth;
    if ((a->depth < a->radius) != (b->depth < b->radius)) return a->depth < a->radius;
    return a->centre_plus_one > b->centre_plus_one;
}

static weir_status take(struct summary *self, struct edge edge, uint32_t class)
{
    struct member *u, *v;
    TRY(member_of(self, edge.u, class, &u));
    TRY(member_of(self, edge.v, class, &v));
    const bool from_u = reaches(u, v->centre_plus_one), from_v = reaches(v, u->centre_plus_one);
    const bool grows = ((u->depth < u->radius) & (u->depth >= v->depth)) |
                       ((v->depth < v->radius) & (v->depth >= u->depth));
    if (!grows && (from_u | from_v)) {
        TELL(self->observer, "dropped", "%s has a way into the cluster of %s already",
             NAME(self, from_u ? edge.u : edge.v),
             NAME(self, (from_u ? v : u)->centre_plus_one - 1));
        return WEIR_OK;
    }
    const uint32_t follower = leads(v, u) ? edge.u : edge.v;
    if (follower == edge.u) SWAP(u, v);
    const uint32_t centre = u->centre_plus_one;
    if (grows) {
        v->centre_plus_one = centre;
        v->depth = u->depth + 1;
        v->radius = u->radius;
        TELL(self->observer, "kept", "%s joins the cluster of %s", NAME(self, follower),
             NAME(self, centre - 1));
    } else {
        TELL(self->observer, "kept", "it is the first edge from %s into the cluster of %s",
             NAME(self, follower), NAME(self, centre - 1));
    }
    TRY(reach(self, v, centre));
    return summary_keep(self, edge);
}

PREFETCHER prefetch_slots(const struct clusters *clusters, struct edge edge)
{
    const struct member *u = &clusters->first.at[edge.u], *v = &clusters->first.at[edge.v];
    if (u->size) __builtin_prefetch(bucket_for(u, v->centre_plus_one, 0));
    if (v->size) __builtin_prefetch(bucket_for(v, u->centre_plus_one, 0));
}

static weir_status update(struct summary *self, const struct edge *updates, size_t count)
{
    enum { AHEAD = 8 };
    struct clusters *clusters = self->state;
    uint32_t class = 0;
    TRY(VEC_EXTEND(self->env, &clusters->first, self->vertices));
    for (size_t i = 0; i < count; i++) {
        if (!i || updates[i].weight != updates[i - 1].weight)
            TRY(class_of(self, updates[i].weight, &class));
        if (i + AHEAD < count) prefetch_slots(clusters, updates[i + AHEAD]);
        if (class) TRY(VEC_RESERVE(self->env, &clusters->others, clusters->others.count + 2));
        TRY(check_interrupt(self->env));
        TRY(take(self, updates[i], class));
    }
    return WEIR_OK;
}

static void promise(const struct summary *self, struct promise *promise)
{
    const double spread = fmax(((const struct clusters *)self->state)->spread, 1);
    promise->components = true;
    promise->stretch = (2.0 * half_stretch(self) - 1) * spread;
    snprintf(promise->terms, sizeof promise->terms, "stretch %s%s", ROUGH(promise->stretch),
             spread > 1 ? " with the rounding of weights" : "");
    snprintf(promise->bound, sizeof promise->bound, "O(k n^%s) expected",
             ROUGH(1 + 1.0 / half_stretch(self)));
}

static size_t bytes(const struct summary *self)
{
    const struct clusters *clusters = self->state;
    return (self->vertices + clusters->others.count) * sizeof(struct member) +
           clusters->slots * sizeof(uint32_t) + map_bytes(&clusters->other_by_key);
}

/* The union keeps the stretch, and our own clusters stay true. */
static weir_status merge(struct summary *self, const struct summary *other, const uint32_t *rename)
{
    struct clusters *clusters = self->state;
    clusters->spread = fmax(clusters->spread, ((const struct clusters *)other->state)->spread);
    return edges_append_renamed(self->env, &self->kept, &other->kept, rename);
}

static void save_member(struct encoder *out, uint64_t key, const struct member *member)
{
    const uint32_t fields[] = { (uint32_t)(key >> 32), (uint32_t)key,  member->centre_plus_one - 1,
                                member->depth,         member->radius, member->count };
    put_array(out, fields, sizeof fields, sizeof *fields);
    for (uint32_t i = 0; i < member->size; i++)
        if (member->reached[i]) put_u32(out, member->reached[i] - 1);
}

static void save(const struct summary *self, struct encoder *out)
{
    const struct clusters *clusters = self->state;
    size_t members = clusters->others.count;
    put_f64(out, clusters->spread);
    put_u64(out, clusters->classes.count);
    EACH (class, &clusters->classes) {
        put_f64(out, class->lightest);
        put_f64(out, class->heaviest);
    }
    EACH (member, &clusters->first) members += member->centre_plus_one != 0;
    put_u64(out, members);
    for (size_t vertex = 0; vertex < clusters->first.count; vertex++)
        if (clusters->first.at[vertex].centre_plus_one)
            save_member(out, vertex, &clusters->first.at[vertex]);
    for (size_t i = 0; i < clusters->other_by_key.size; i++) {
        const struct map_slot slot = clusters->other_by_key.slots[i];
        if (slot.value_plus_one)
            save_member(out, slot.key, &clusters->others.at[slot.value_plus_one - 1]);
    }
}

static weir_status load(struct summary *self, struct decoder *in)
{
    struct clusters *clusters = self->state;
    uint32_t class;
    clusters->spread = get_f64(in);
    TRY(decoder_require(in, clusters->spread >= 0 && clusters->spread < 2));
    for (size_t left = 2 * get_count(in, 16); left; left--) {
        const double weight = get_f64(in);
        TRY(decoder_require(in, isfinite(weight) && !signbit(weight)));
        TRY(class_of(self, weight, &class));
    }
    for (size_t left = get_count(in, 24); left; left--) {
        struct member *member;
        class = get_below(in, clusters->classes.count);
        const uint32_t vertex = get_below(in, self->vertices);
        TRY(in->status);
        TRY(member_of(self, vertex, class, &member));
        member->centre_plus_one = get_below(in, self->vertices) + 1;
        member->depth = get_below(in, half_stretch(self));
        member->radius = get_below(in, half_stretch(self));
        for (uint32_t count = get_u32(in); count && in->status == WEIR_OK; count--)
            TRY(reach(self, member, get_below(in, self->vertices) + 1));
    }
    return WEIR_OK;
}

const struct algorithm cluster_spanner_algorithm = {
    .name = "spanner",
    .options = spanner_options,
    .state_size = sizeof(struct clusters),
    .stop = stop,
    .update = update,
    .promise = promise,
    .bytes = bytes,
    .merge = merge,
    .save = save,
    .load = load,
};
