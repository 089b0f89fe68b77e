#include "passes/paths/proof.h"

#include "graph/ids.h"
#include "passes/census.h"

enum { BYTES_PER_VERTEX = 2 * sizeof(double) + 2 * sizeof(float) + sizeof(uint32_t) };

void proof_free(struct proof *proof)
{
    searcher_free(&proof->searcher);
    waves_free(&proof->waves);
    VEC_FREE(&proof->components);
    mem_free(proof->component);
    mem_free(proof->upper);
    mem_free(proof->from_centre);
    mem_free(proof->lower);
    mem_free(proof->degree);
}

static weir_status find_components(struct proof *proof)
{
    struct env *env = proof->searcher.source->env;
    OWNED(census_free) struct census census = { 0 };
    TRY(census_take(&census, proof->searcher.source, COUNT_EDGES | COUNT_COMPONENTS, NULL, NULL));
    TRY(ALLOC(env, proof->component, proof->vertices));
    TRY(ALLOC(env, proof->degree, proof->vertices));

    for (uint32_t x = 0; x < proof->vertices; x++) {
        proof->degree[x] = (float)census.degree[x];
        proof->component[x] = NO_COMPONENT;
        if (census.degree[x] == 0 || sets_find(&census.components, x) != x) continue;
        proof->component[x] = (uint32_t)proof->components.count;
        TRY(VEC_PUSH(env, &proof->components, (struct component){ x, .radius = INFINITY }));
    }
    for (uint32_t x = 0; x < proof->vertices; x++)
        proof->component[x] = proof->component[sets_find(&census.components, x)];
    return WEIR_OK;
}

weir_status proof_begin(struct proof *proof)
{
    struct edge_source *source = proof->searcher.source;
    const double spare = (double)proof->vertices * (BYTES_PER_VERTEX + WAVE_BYTES_PER_VERTEX);
    source_expect_rereading(source, spare + adjacency_bytes_for(source));
    TRY(find_components(proof));
    TRY(searcher_store(&proof->searcher, spare));

    TRY(ALLOC(source->env, proof->upper, proof->vertices));
    TRY(ALLOC(source->env, proof->from_centre, proof->vertices));
    TRY(ALLOC(source->env, proof->lower, proof->vertices));
    for (uint32_t x = 0; x < proof->vertices; x++) {
        const bool lone = proof->component[x] == NO_COMPONENT;
        proof->upper[x] = lone ? SEARCHED : (double)INFINITY;
        proof->candidates += !lone;
    }
    return WEIR_OK;
}

static void note_distance(struct proof *proof, uint32_t from, uint32_t to, double distance)
{
    struct diameter *result = proof->result;
    if (from == to || (result->ends[0] != NO_VERTEX && distance <= result->low)) return;
    result->low = distance;
    result->ends[0] = MIN(from, to);
    result->ends[1] = MAX(from, to);
}

static void rule_out(struct proof *proof, uint32_t x, double why)
{
    proof->candidates -= proof->upper[x] >= 0;
    proof->upper[x] = MIN(proof->upper[x], why);
}

/* Lowers the upper bounds by the distances from one root in each component. */
static void bound_by(struct proof *proof, const double *distance)
{
    EACH (component, &proof->components) component->reach = RULED_OUT;
    for (uint32_t x = 0; x < proof->vertices; x++) {
        if (proof->upper[x] < 0) continue;
        struct component *component = open_component(proof, x);
        component->reach = MAX(component->reach, distance[x]);
    }

    double high = proof->result->low;
    for (uint32_t x = 0; x < proof->vertices; x++) {
        if (proof->upper[x] < 0) continue;
        const double through_root = onward(distance[x], open_component(proof, x)->reach);
        proof->upper[x] = MIN(proof->upper[x], through_root);
        high = MAX(high, proof->upper[x]);
        if (proof->upper[x] <= proof->result->low) rule_out(proof, x, RULED_OUT);
    }
    proof->result->high = high;

    EACH (component, &proof->components)
        if (component->reach == RULED_OUT) component->root = NO_VERTEX;
}

static weir_status search_once(struct proof *proof, const id_list *roots)
{
    TRY(search_from(&proof->searcher, roots));
    const double *distance = proof->searcher.labels.distance;
    EACH (root, roots) rule_out(proof, *root, SEARCHED);

    EACH (component, &proof->components) component->longest = 0;
    for (uint32_t x = 0; x < proof->vertices; x++) {
        struct component *component = open_component(proof, x);
        if (!component) continue;
        component->longest = MAX(component->longest, distance[x]);
        note_distance(proof, component->root, x, distance[x]);
    }

    for (uint32_t x = 0; x < proof->vertices; x++) {
        const struct component *component = open_component(proof, x);
        if (!component) continue;
        const double lower =
            MIN(MAX(distance[x], component->longest - distance[x]), (double)FLT_MAX);
        proof->lower[x] = MAX(proof->lower[x], (float)lower);
        if (component->longest < component->radius) proof->from_centre[x] = distance[x];
    }
    EACH (component, &proof->components)
        component->radius = MIN(component->radius, component->longest);

    bound_by(proof, distance);
    return WEIR_OK;
}

/* As the furthest candidates go, the centre rules out more. */
static void bound_by_centre(struct proof *proof)
{
    bound_by(proof, proof->from_centre);
}

weir_status proof_search(struct proof *proof, const id_list *roots)
{
    TRY(search_once(proof, roots));
    bound_by_centre(proof);
    return WEIR_OK;
}

/* A candidate stays only if some other is too far from it by way of both roots. On a ring no one
 * root rules out much, but every path between the two arcs leads through one root or the other.
 *
 * As x moves away from the first root, more candidates are too far from it by that root. Of those,
 * only the furthest from the second root matters. */
static weir_status bound_by_two(struct proof *proof, const double *first, const double *second)
{
    struct env *env = proof->searcher.source->env;
    const double low = proof->result->low;

    SCOPED_VEC(id_list, order);
    TRY(VEC_RESERVE(env, &order, proof->candidates));
    for (uint32_t x = 0; x < proof->vertices; x++)
        if (proof->upper[x] >= 0) order.at[order.count++] = x;
    TRY(ids_sort(env, &order, first, RISING));

    size_t near = order.count; /* so many are near enough to x by the first root */
    EACH (component, &proof->components) component->reach = -INFINITY;
    EACH (x, &order) {
        for (; near && first[*x] + first[order.at[near - 1]] > low; near--) {
            const uint32_t far = order.at[near - 1];
            struct component *component = open_component(proof, far);
            component->reach = MAX(component->reach, second[far]);
        }
        if (second[*x] + open_component(proof, *x)->reach <= low) rule_out(proof, *x, RULED_OUT);
    }
    return WEIR_OK;
}

weir_status proof_search_second(struct proof *proof, const id_list *roots)
{
    const struct labels *labels = &proof->searcher.labels;
    SCOPED(double *, first);
    TRY(ALLOC(labels->env, first, proof->vertices));
    memcpy(first, labels->distance, proof->vertices * sizeof *first);

    TRY(search_once(proof, roots));
    TRY(bound_by_two(proof, first, labels->distance));
    bound_by_centre(proof);
    return WEIR_OK;
}

/* Runs the waves to their end. reach[i] gets the distance from root i to the furthest candidate. */
static weir_status measure_waves(struct proof *proof, const id_list *roots, uint32_t reach[WAVES])
{
    struct waves *waves = &proof->waves;
    TRY(waves_start(waves, &proof->searcher, roots));
    while (waves->moving) {
        TRY(waves_advance(waves, &proof->searcher));

        uint64_t at_candidates = 0;
        for (uint32_t x = 0; x < proof->vertices; x++) {
            const uint64_t arrived = waves->reached[x] ^ waves->before[x];
            if (!arrived) continue;
            note_distance(proof, roots->at[__builtin_ctzll(arrived)], x, waves->level);
            proof->lower[x] = MAX(proof->lower[x], (float)waves->level);
            if (proof->upper[x] >= 0) at_candidates |= arrived;
        }
        for (unsigned i = 0; i < WAVES; i++)
            if (at_candidates >> i & 1) reach[i] = waves->level;
    }
    return WEIR_OK;
}

/* With the reaches known, runs the waves again for as long as they can rule anything out. */
static weir_status search_in_waves(struct proof *proof, const id_list *roots)
{
    struct waves *waves = &proof->waves;
    uint32_t reach[WAVES] = { 0 };
    EACH (root, roots) rule_out(proof, *root, SEARCHED);
    TRY(measure_waves(proof, roots, reach));

    TRY(waves_start(waves, &proof->searcher, roots));
    for (;;) {
        uint64_t near_enough = 0;
        for (unsigned i = 0; i < roots->count; i++)
            if (waves->level + 1 + reach[i] <= proof->result->low) near_enough |= UINT64_C(1) << i;
        waves->moving &= near_enough;
        if (!waves->moving) return WEIR_OK;

        TRY(waves_advance(waves, &proof->searcher));
        for (uint32_t x = 0; x < proof->vertices; x++)
            if (waves->reached[x] & near_enough) rule_out(proof, x, RULED_OUT);
    }
}

weir_status proof_search_in_waves(struct proof *proof, const id_list *roots)
{
    TRY(search_in_waves(proof, roots));
    bound_by_centre(proof);
    return WEIR_OK;
}
