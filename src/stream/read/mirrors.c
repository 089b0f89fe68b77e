/* An edge and its mirror image get the same hash, and opposite signs. The signed sum of the hashes
 * then tells whether all edges pair off. To tell whether most do, the edges with the smallest
 * hashes are counted one by one: that is a fair sample, and it never parts an edge from its image.
 */
#include "stream/read/mirrors.h"

#include <stdio.h>

#include "base/checksum.h"

static uint64_t largest_hash(const struct mirrors *mirrors)
{
    return UINT64_MAX >> mirrors->halvings;
}

static void halve(struct mirrors *mirrors)
{
    mirrors->halvings++;
    while (mirrors->count && mirrors->sample[mirrors->count - 1].hash > largest_hash(mirrors))
        mirrors->count--;
}

static void offer(struct mirrors *mirrors, struct sampled_edge edge)
{
    while (mirrors->count == MIRROR_SAMPLE) halve(mirrors);
    if (edge.hash > largest_hash(mirrors)) return;

    size_t low = 0, high = mirrors->count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (mirrors->sample[middle].hash < edge.hash)
            low = middle + 1;
        else
            high = middle;
    }

    struct sampled_edge *place = &mirrors->sample[low];
    if (low < mirrors->count && place->hash == edge.hash) {
        place->copies[0] += edge.copies[0];
        place->copies[1] += edge.copies[1];
        return;
    }
    memmove(place + 1, place, (mirrors->count - low) * sizeof *place);
    *place = edge;
    mirrors->count++;
}

static uint32_t hash_of_label(const struct vertices *labels, uint32_t vertex)
{
    const uint64_t number = labels->label.at[vertex];
    if (number < NAMED) return (uint32_t)mix(number);

    const char *name = LABEL(labels, vertex);
    return (uint32_t)XXH3_64bits(name, strlen(name));
}

weir_status hash_new_labels(const struct vertices *table, id_list *hashes)
{
    hashes->count = MIN(hashes->count, vertices_count(table));
    for (uint32_t x = (uint32_t)hashes->count; x < vertices_count(table); x++)
        TRY(VEC_PUSH(table->env, hashes, hash_of_label(table, x)));
    return WEIR_OK;
}

void mirrors_add(struct mirrors *mirrors, const struct edge *updates, size_t count,
                 const uint32_t *label_hashes)
{
    enum { AHEAD = 24 };
    uint64_t balance = 0, signs = 0;
    uint64_t largest = largest_hash(mirrors);

    for (size_t i = 0; i < count; i++) {
        if (label_hashes && i + AHEAD < count) {
            __builtin_prefetch(&label_hashes[updates[i + AHEAD].u]);
            __builtin_prefetch(&label_hashes[updates[i + AHEAD].v]);
        }

        const uint32_t u = label_hashes ? label_hashes[updates[i].u] : updates[i].u;
        const uint32_t v = label_hashes ? label_hashes[updates[i].v] : updates[i].v;
        const uint64_t pair = pair_key(u, v), weight = bits_of(updates[i].weight);
        const uint64_t hash = multiply_fold(pair ^ GOLDEN_GAMMA, (weight + pair) * GOLDEN_GAMMA);

        balance += hash * (uint64_t)((u < v) - (v < u));
        signs |= weight;
        if (__builtin_expect(hash <= largest && u != v, 0)) {
            offer(mirrors, (struct sampled_edge){ hash, { u < v, v < u } });
            largest = largest_hash(mirrors);
        }
    }

    mirrors->balance += balance;
    mirrors->has_deletions |= signs >> 63;
}

void mirrors_merge(struct mirrors *into, const struct mirrors *other)
{
    into->balance += other->balance;
    into->has_deletions |= other->has_deletions;

    while (into->halvings < other->halvings) halve(into);
    for (uint32_t i = 0; i < other->count; i++) offer(into, other->sample[i]);
}

bool mirrors_warning(const struct mirrors *mirrors, bool timed, char message[MESSAGE_SIZE])
{
    enum { FEWEST_TO_JUDGE = 6 };
    if (mirrors->has_deletions || !mirrors->count) return false;

    if (!mirrors->balance) {
        snprintf(message, MESSAGE_SIZE,
                 "every edge comes in both directions, so each counts twice and every cut doubles; "
                 "to count them once, give dedupe=mirror");
        return true;
    }

    double all = 0, mirrored = 0;
    for (uint32_t i = 0; i < mirrors->count; i++) {
        const uint32_t *copies = mirrors->sample[i].copies;
        all += (double)copies[0] + copies[1];
        mirrored += copies[0] == copies[1] ? 2.0 * copies[0] : 0;
    }
    if (timed || all < FEWEST_TO_JUDGE || mirrored < 0.75 * all) return false;

    snprintf(message, MESSAGE_SIZE,
             "about %.0f%% of the edges also come in the other direction, and cuts count both "
             "directions; to count each pair once, give dedupe=all",
             floor(100 * mirrored / all));
    return true;
}
