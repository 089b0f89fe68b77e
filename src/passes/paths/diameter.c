/* The diameter from a few searches (after Takes and Kosters 2011, and Crescenzi et al. 2013).
 *
 * Every search finds real distances, and the longest is a lower bound. A candidate is a vertex that
 * might be an end of a longer one. After a search from s, no candidate is further from v than
 *
 *     d(v, s) + the distance from s to the furthest candidate,
 *
 * so v drops out once that is within the lower bound. Searches from the rim raise the bound, and
 * searches from the middle rule most vertices out, so the two take turns. All components are
 * searched at once, each from a root of its own.
 *
 * In a small world these bounds are coarse, and many candidates stay. Those go 64 at a time. */
#include "passes/paths/diameter.h"

#include "base/number.h"
#include "passes/census.h"
#include "passes/paths/waves.h"

enum {
    SEARCHES_BEFORE_WAVES = 6,
    MOST_LEVELS_FOR_WAVES = 100,
    LONGEST_REST = 32, /* in steps, of searches from the middle that gain nothing */
    BYTES_PER_VERTEX = 2 * sizeof(double) + 2 * sizeof(float) + sizeof(uint32_t),
};

/* Values of `upper` for a vertex that is no candidate. */
#define RULED_OUT (-1.0)
#define SEARCHED (-2.0)

#define NO_COMPONENT UINT32_MAX
#define SLOW_WORK 3e8 /* edges and vertices visited, which take some seconds */

struct component {
    uint32_t root;  /* of this step; NO_VERTEX once there are no candidates */
    double longest; /* of the distances from the root */
    double reach;   /* work space: the distance to the furthest candidate */
    double radius;  /* `longest` for the most central root so far */
};

struct survey {
    struct diameter *result;
    struct searcher searcher;
    struct waves waves;
    uint32_t vertices, candidates, steps;
    VEC(struct component) components; /* those with an edge */

    /* By vertex. The floats only guide the choice of roots. */
    uint32_t *component;
    double *upper;       /* no candidate is further away than this */
    double *from_centre; /* its distance from the most central root */
    float *lower;        /* some vertex is at least this far away */
    float *degree;
};

static void survey_free(struct survey *survey)
{
    searcher_free(&survey->searcher);
    waves_free(&survey->waves);
    VEC_FREE(&survey->components);
    mem_free(survey->component);
    mem_free(survey->upper);
    mem_free(survey->from_centre);
    mem_free(survey->lower);
    mem_free(survey->degree);
}

static weir_status find_components(struct survey *survey)
{
    struct env *env = survey->searcher.source->env;
    OWNED(census_free) struct census census = { 0 };
    TRY(census_take(&census, survey->searcher.source, COUNT_EDGES | COUNT_COMPONENTS, NULL, NULL));
    TRY(ALLOC(env, survey->component, survey->vertices));
    TRY(ALLOC(env, survey->degree, survey->vertices));

    for (uint32_t x = 0; x < survey->vertices; x++) {
        survey->degree[x] = (float)census.degree[x];
        survey->component[x] = NO_COMPONENT;
        if (census.degree[x] == 0 || sets_find(&census.components, x) != x) continue;
        survey->component[x] = (uint32_t)survey->components.count;
        TRY(VEC_PUSH(env, &survey->components, (struct component){ x, .radius = INFINITY }));
    }
    for (uint32_t x = 0; x < survey->vertices; x++)
        survey->component[x] = survey->component[sets_find(&census.components, x)];
    return WEIR_OK;
}

static weir_status begin(struct survey *survey)
{
    struct edge_source *source = survey->searcher.source;
    const double spare = (double)survey->vertices * (BYTES_PER_VERTEX + WAVE_BYTES_PER_VERTEX);
    source_expect_rereading(source, spare + adjacency_bytes_for(source));
    TRY(find_components(survey));
    TRY(searcher_store(&survey->searcher, spare));

    TRY(ALLOC(source->env, survey->upper, survey->vertices));
    TRY(ALLOC(source->env, survey->from_centre, survey->vertices));
    TRY(ALLOC(source->env, survey->lower, survey->vertices));
    for (uint32_t x = 0; x < survey->vertices; x++) {
        const bool lone = survey->component[x] == NO_COMPONENT;
        survey->upper[x] = lone ? SEARCHED : (double)INFINITY;
        survey->candidates += !lone;
    }
    return WEIR_OK;
}

/* The component of x, if it still has candidates. */
static struct component *open_component(const struct survey *survey, uint32_t x)
{
    if (survey->component[x] == NO_COMPONENT) return NULL;
    struct component *component = &survey->components.at[survey->component[x]];
    return component->root == NO_VERTEX ? NULL : component;
}

static bool more_central(const struct survey *survey, uint32_t x, uint32_t y)
{
    if (survey->upper[x] == SEARCHED || survey->upper[y] == SEARCHED)
        return survey->upper[x] != SEARCHED;
    if (survey->lower[x] != survey->lower[y]) return survey->lower[x] < survey->lower[y];
    return survey->degree[x] > survey->degree[y];
}

static bool more_remote(const struct survey *survey, uint32_t x, uint32_t y)
{
    if (survey->upper[x] != survey->upper[y]) return survey->upper[x] > survey->upper[y];
    if (survey->lower[x] != survey->lower[y]) return survey->lower[x] > survey->lower[y];
    return survey->degree[x] < survey->degree[y];
}

static weir_status choose_roots(struct survey *survey, bool central, id_list *roots)
{
    for (uint32_t x = 0; x < survey->vertices; x++) {
        struct component *component = open_component(survey, x);
        if (component && (central ? more_central : more_remote)(survey, x, component->root))
            component->root = x;
    }

    roots->count = 0;
    EACH (component, &survey->components)
        if (component->root != NO_VERTEX)
            TRY(VEC_PUSH(survey->searcher.source->env, roots, component->root));
    return WEIR_OK;
}

static void note_distance(struct survey *survey, uint32_t from, uint32_t to, double distance)
{
    struct diameter *result = survey->result;
    if (from == to || (result->ends[0] != NO_VERTEX && distance <= result->low)) return;
    result->low = distance;
    result->ends[0] = MIN(from, to);
    result->ends[1] = MAX(from, to);
}

static void rule_out(struct survey *survey, uint32_t x, double why)
{
    survey->candidates -= survey->upper[x] >= 0;
    survey->upper[x] = MIN(survey->upper[x], why);
}

/* Lowers the upper bounds by the distances from one root in each component. */
static void bound_by(struct survey *survey, const double *distance)
{
    EACH (component, &survey->components) component->reach = RULED_OUT;
    for (uint32_t x = 0; x < survey->vertices; x++) {
        if (survey->upper[x] < 0) continue;
        struct component *component = open_component(survey, x);
        component->reach = MAX(component->reach, distance[x]);
    }

    double high = survey->result->low;
    for (uint32_t x = 0; x < survey->vertices; x++) {
        if (survey->upper[x] < 0) continue;
        const double through_root = onward(distance[x], open_component(survey, x)->reach);
        survey->upper[x] = MIN(survey->upper[x], through_root);
        high = MAX(high, survey->upper[x]);
        if (survey->upper[x] <= survey->result->low) rule_out(survey, x, RULED_OUT);
    }
    survey->result->high = high;

    EACH (component, &survey->components)
        if (component->reach == RULED_OUT) component->root = NO_VERTEX;
}

static weir_status search_once(struct survey *survey, const id_list *roots)
{
    TRY(search_from(&survey->searcher, roots));
    const double *distance = survey->searcher.labels.distance;
    EACH (root, roots) rule_out(survey, *root, SEARCHED);

    EACH (component, &survey->components) component->longest = 0;
    for (uint32_t x = 0; x < survey->vertices; x++) {
        struct component *component = open_component(survey, x);
        if (!component) continue;
        component->longest = MAX(component->longest, distance[x]);
        note_distance(survey, component->root, x, distance[x]);
    }

    for (uint32_t x = 0; x < survey->vertices; x++) {
        const struct component *component = open_component(survey, x);
        if (!component) continue;
        const double lower =
            MIN(MAX(distance[x], component->longest - distance[x]), (double)FLT_MAX);
        survey->lower[x] = MAX(survey->lower[x], (float)lower);
        if (component->longest < component->radius) survey->from_centre[x] = distance[x];
    }
    EACH (component, &survey->components)
        component->radius = MIN(component->radius, component->longest);

    bound_by(survey, distance);
    return WEIR_OK;
}

/* The `wanted` vertices that come first by `before`, of those that could be roots. */
static weir_status choose_many(const struct survey *survey, bool central, size_t wanted,
                               id_list *roots)
{
    bool (*const before)(const struct survey *, uint32_t, uint32_t) =
        central ? more_central : more_remote;
    TRY(VEC_RESERVE(survey->searcher.source->env, roots, wanted + 1));
    roots->count = 0;

    for (uint32_t x = 0; x < survey->vertices; x++) {
        if (survey->upper[x] < (central ? RULED_OUT : 0) || !open_component(survey, x)) continue;
        size_t place = roots->count;
        for (; place && before(survey, x, roots->at[place - 1]); place--)
            roots->at[place] = roots->at[place - 1];
        roots->at[place] = x;
        roots->count = MIN(roots->count + 1, wanted);
    }
    return WEIR_OK;
}

/* Runs the waves to their end. reach[i] gets the distance from root i to the furthest candidate. */
static weir_status measure_waves(struct survey *survey, const id_list *roots, uint32_t reach[WAVES])
{
    struct waves *waves = &survey->waves;
    TRY(waves_start(waves, &survey->searcher, roots));
    while (waves->moving) {
        TRY(waves_advance(waves, &survey->searcher));

        uint64_t at_candidates = 0;
        for (uint32_t x = 0; x < survey->vertices; x++) {
            const uint64_t arrived = waves->reached[x] ^ waves->before[x];
            if (!arrived) continue;
            note_distance(survey, roots->at[__builtin_ctzll(arrived)], x, waves->level);
            survey->lower[x] = MAX(survey->lower[x], (float)waves->level);
            if (survey->upper[x] >= 0) at_candidates |= arrived;
        }
        for (unsigned i = 0; i < WAVES; i++)
            if (at_candidates >> i & 1) reach[i] = waves->level;
    }
    return WEIR_OK;
}

/* With the reaches known, runs the waves again for as long as they can rule anything out. */
static weir_status search_in_waves(struct survey *survey, const id_list *roots)
{
    struct waves *waves = &survey->waves;
    uint32_t reach[WAVES] = { 0 };
    EACH (root, roots) rule_out(survey, *root, SEARCHED);
    TRY(measure_waves(survey, roots, reach));

    TRY(waves_start(waves, &survey->searcher, roots));
    for (;;) {
        uint64_t near_enough = 0;
        for (unsigned i = 0; i < roots->count; i++)
            if (waves->level + 1 + reach[i] <= survey->result->low) near_enough |= UINT64_C(1) << i;
        waves->moving &= near_enough;
        if (!waves->moving) return WEIR_OK;

        TRY(waves_advance(waves, &survey->searcher));
        for (uint32_t x = 0; x < survey->vertices; x++)
            if (waves->reached[x] & near_enough) rule_out(survey, x, RULED_OUT);
    }
}

/* How many searches the next step should make. */
static size_t searches_at_once(const struct survey *survey)
{
    const struct edge_source *source = survey->searcher.source;
    const struct diameter *result = survey->result;
    const double bytes = (double)survey->vertices * WAVE_BYTES_PER_VERTEX;
    if (source->weighted || result->searches < SEARCHES_BEFORE_WAVES ||
        result->low > MOST_LEVELS_FOR_WAVES || survey->candidates < result->low ||
        (!survey->waves.reached && bytes > (double)source_room(source)))
        return 1;
    return result->most_searches ? MIN(result->most_searches - result->searches, WAVES) : WAVES;
}

static weir_status take_step(struct survey *survey, bool central)
{
    struct diameter *result = survey->result;
    SCOPED_VEC(id_list, roots);
    const size_t at_once = searches_at_once(survey);
    if (at_once > 1) {
        TRY(choose_many(survey, central && survey->candidates > at_once, at_once, &roots));
        TRY(search_in_waves(survey, &roots));
    } else {
        TRY(choose_roots(survey, central, &roots));
        TRY(search_once(survey, &roots));
    }
    survey->steps++;
    result->searches += at_once > 1 ? roots.count : 1;

    /* As the furthest candidates go, the centre rules out more. */
    bound_by(survey, survey->from_centre);
    if (result->after_step)
        result->after_step(result->listener, result, roots.at[0], roots.count, survey->candidates);
    return check_distance(survey->searcher.source->env, result->low);
}

/* Ctrl-C would lose the bounds, so the way to keep them is named before much time has gone. */
static void warn_if_slow(const struct survey *survey)
{
    struct edge_source *source = survey->searcher.source;
    const struct diameter *result = survey->result;
    const double readings = (double)(source->passes + survey->steps);
    const double work = readings * ((double)source->edges + source->vertices);
    if (source->warned || result->most_searches || work < SLOW_WORK) return;
    if (survey->candidates <= result->searches) return;

    source->warned = true;
    warn(source->env,
         "the diameter is %s to %s so far, and up to %s more searches may be needed; searches=N "
         "stops early with the bounds",
         ROUNDED(result->low), ROUNDED(result->high), COUNT(survey->candidates));
}

static weir_status find_path(struct survey *survey)
{
    struct diameter *result = survey->result;
    struct labels *labels = &survey->searcher.labels;
    if (!survey->searcher.whole.first || result->ends[0] == NO_VERTEX) return WEIR_OK;

    TRY(search_from(&survey->searcher, &(id_list){ &result->ends[1], 1, 1 }));
    for (uint32_t x = result->ends[0]; x != NO_VERTEX; x = labels->via[x])
        TRY(VEC_PUSH(labels->env, &result->path, x));
    return WEIR_OK;
}

weir_status find_diameter(struct edge_source *source, struct diameter *diameter)
{
    OWNED(survey_free)
    struct survey survey = { diameter, { source }, .vertices = source->vertices };
    diameter->low = diameter->high = 0;
    diameter->ends[0] = diameter->ends[1] = NO_VERTEX;
    diameter->searches = 0;
    TRY(begin(&survey));

    /* A search from the middle that gains less than one from the rim rests twice as long. */
    uint32_t rest = 1, rested = 1, gain_at_rim = 0;
    while (diameter->low < diameter->high || (survey.candidates && !diameter->searches)) {
        if (diameter->most_searches && diameter->searches >= diameter->most_searches) break;
        const bool central = rested >= rest;
        const uint32_t before = survey.candidates;
        TRY(take_step(&survey, central));

        const uint32_t gain = before - survey.candidates;
        if (central) rest = gain >= gain_at_rim ? 1 : MIN(2 * rest, LONGEST_REST);
        if (!central) gain_at_rim = gain;
        rested = central ? 0 : rested + 1;

        TRY(source_narrow(source, diameter->low, diameter->high));
        TRY(source_report(source, "searches", diameter->searches));
        if (source_is_done(source)) break;
        warn_if_slow(&survey);
    }
    return diameter->wants_path ? find_path(&survey) : WEIR_OK;
}
