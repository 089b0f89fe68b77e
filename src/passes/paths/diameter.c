/* The diameter from a few searches (after Takes and Kosters 2011, and Crescenzi et al. 2013).
 * proof.h tells what a search proves.
 *
 * Searches from the rim raise the lower bound, and searches from the middle rule most vertices out,
 * so the two take turns. If that does not soon end it, the graph is of one of two kinds. In a small
 * world the bounds are coarse, and the many candidates that stay go 64 at a time. Otherwise it may
 * have no middle, as a ring has none. Each search from the rim is then followed by one from the far
 * side, and the two are used together. */
#include "passes/paths/diameter.h"

#include "base/number.h"
#include "passes/paths/proof.h"

enum {
    SEARCHES_BEFORE_WAVES = 6,
    SEARCHES_BEFORE_FAR_SIDES = 12,
    MOST_LEVELS_FOR_WAVES = 100,
    LONGEST_REST = 32, /* in steps, of searches from the middle that gain nothing */
};

#define SLOW_WORK 3e8 /* edges and vertices visited, which take some seconds */

/* Where a step searches from. */
enum place { MIDDLE, RIM, FAR_SIDE };

static bool more_central(const struct proof *proof, uint32_t x, uint32_t y)
{
    if (proof->upper[x] == SEARCHED || proof->upper[y] == SEARCHED)
        return proof->upper[x] != SEARCHED;
    if (proof->lower[x] != proof->lower[y]) return proof->lower[x] < proof->lower[y];
    return proof->degree[x] > proof->degree[y];
}

static bool more_remote(const struct proof *proof, uint32_t x, uint32_t y)
{
    if (proof->upper[x] != proof->upper[y]) return proof->upper[x] > proof->upper[y];
    if (proof->lower[x] != proof->lower[y]) return proof->lower[x] > proof->lower[y];
    return proof->degree[x] < proof->degree[y];
}

/* From the last root, among the candidates. */
static bool further(const struct proof *proof, uint32_t x, uint32_t y)
{
    const double *distance = proof->searcher.labels.distance;
    return proof->upper[x] >= 0 && (proof->upper[y] < 0 || distance[x] > distance[y]);
}

static bool is_better_root(const struct proof *proof, enum place place, uint32_t x, uint32_t y)
{
    if (place == FAR_SIDE) return further(proof, x, y);
    return place == MIDDLE ? more_central(proof, x, y) : more_remote(proof, x, y);
}

static weir_status choose_roots(struct proof *proof, enum place place, id_list *roots)
{
    for (uint32_t x = 0; x < proof->vertices; x++) {
        struct component *component = open_component(proof, x);
        if (component && is_better_root(proof, place, x, component->root)) component->root = x;
    }

    roots->count = 0;
    EACH (component, &proof->components)
        if (component->root != NO_VERTEX)
            TRY(VEC_PUSH(proof->searcher.source->env, roots, component->root));
    return WEIR_OK;
}

/* The `wanted` vertices that come first by `before`, of those that could be roots. */
static weir_status choose_many(const struct proof *proof, bool central, size_t wanted,
                               id_list *roots)
{
    bool (*const before)(const struct proof *, uint32_t, uint32_t) =
        central ? more_central : more_remote;
    TRY(VEC_RESERVE(proof->searcher.source->env, roots, wanted + 1));
    roots->count = 0;

    for (uint32_t x = 0; x < proof->vertices; x++) {
        if (proof->upper[x] < (central ? RULED_OUT : 0) || !open_component(proof, x)) continue;
        size_t place = roots->count;
        for (; place && before(proof, x, roots->at[place - 1]); place--)
            roots->at[place] = roots->at[place - 1];
        roots->at[place] = x;
        roots->count = MIN(roots->count + 1, wanted);
    }
    return WEIR_OK;
}

/* How many searches the next step should make. */
static size_t searches_at_once(const struct proof *proof)
{
    const struct edge_source *source = proof->searcher.source;
    const struct diameter *result = proof->result;
    const double bytes = (double)proof->vertices * WAVE_BYTES_PER_VERTEX;
    if (source->weighted || result->searches < SEARCHES_BEFORE_WAVES ||
        result->low > MOST_LEVELS_FOR_WAVES || proof->candidates < result->low ||
        (!proof->waves.reached && bytes > (double)source_room(source)))
        return 1;
    return result->most_searches ? MIN(result->most_searches - result->searches, WAVES) : WAVES;
}

static bool should_try_far_side(const struct proof *proof)
{
    const struct edge_source *source = proof->searcher.source;
    const double bytes = (double)proof->vertices * SECOND_SEARCH_BYTES_PER_VERTEX;
    return proof->result->searches >= SEARCHES_BEFORE_FAR_SIDES && searches_at_once(proof) == 1 &&
           2 * bytes <= (double)source_room(source);
}

static weir_status take_step(struct proof *proof, enum place place, size_t at_once)
{
    struct diameter *result = proof->result;
    SCOPED_VEC(id_list, roots);
    if (at_once > 1) {
        TRY(choose_many(proof, place == MIDDLE && proof->candidates > at_once, at_once, &roots));
        TRY(proof_search_in_waves(proof, &roots));
    } else {
        TRY(choose_roots(proof, place, &roots));
        TRY((place == FAR_SIDE ? proof_search_second : proof_search)(proof, &roots));
    }
    result->searches += at_once > 1 ? roots.count : 1;

    if (result->after_step)
        result->after_step(result->listener, result, roots.at[0], roots.count, proof->candidates);
    return check_distance(proof->searcher.source->env, result->low);
}

/* Ctrl-C would lose the bounds, so the way to keep them is named before much time has gone. */
static void warn_if_slow(const struct proof *proof, uint32_t steps)
{
    struct edge_source *source = proof->searcher.source;
    const struct diameter *result = proof->result;
    const double readings = (double)(source->passes + steps);
    const double work = readings * ((double)source->edges + source->vertices);
    if (source->warned || result->most_searches || work < SLOW_WORK) return;
    if (proof->candidates <= result->searches) return;

    source->warned = true;
    warn(source->env,
         "the diameter is %s to %s so far, and up to %s more searches may be needed; searches=N "
         "stops early with the bounds",
         ROUNDED(result->low), ROUNDED(result->high), COUNT(proof->candidates));
}

static weir_status find_path(struct proof *proof)
{
    struct diameter *result = proof->result;
    struct labels *labels = &proof->searcher.labels;
    if (!proof->searcher.whole.first || result->ends[0] == NO_VERTEX) return WEIR_OK;

    TRY(search_from(&proof->searcher, &(id_list){ &result->ends[1], 1, 1 }));
    for (uint32_t x = result->ends[0]; x != NO_VERTEX; x = labels->via[x])
        TRY(VEC_PUSH(labels->env, &result->path, x));
    return WEIR_OK;
}

weir_status find_diameter(struct edge_source *source, struct diameter *diameter)
{
    OWNED(proof_free)
    struct proof proof = { diameter, { source }, source->vertices };
    diameter->low = diameter->high = 0;
    diameter->ends[0] = diameter->ends[1] = NO_VERTEX;
    diameter->searches = 0;
    TRY(proof_begin(&proof));

    /* A search from the middle that gains less than one from the rim rests twice as long. */
    uint32_t steps = 0, rest = 1, rested = 1, gain_at_rim = 0;
    bool was_one_at_rim = false;
    while (diameter->low < diameter->high || (proof.candidates && !diameter->searches)) {
        if (diameter->most_searches && diameter->searches >= diameter->most_searches) break;

        enum place place = rested >= rest ? MIDDLE : RIM;
        if (was_one_at_rim && should_try_far_side(&proof)) place = FAR_SIDE;
        const size_t at_once = searches_at_once(&proof);
        const uint32_t before = proof.candidates;
        TRY(take_step(&proof, place, at_once));
        steps++;

        const uint32_t gain = before - proof.candidates;
        if (place == MIDDLE) rest = gain >= gain_at_rim ? 1 : MIN(2 * rest, LONGEST_REST);
        if (place == RIM) gain_at_rim = gain;
        rested = place == MIDDLE ? 0 : rested + 1;
        was_one_at_rim = place == RIM && at_once == 1;

        TRY(source_narrow(source, diameter->low, diameter->high));
        TRY(source_report(source, "searches", diameter->searches));
        if (source_is_done(source)) break;
        warn_if_slow(&proof, steps);
    }
    return diameter->wants_path ? find_path(&proof) : WEIR_OK;
}
