/* Stored graphs whose weights lie far apart or very close, against brute force with exact sums. */
#include "support.h"

#include <float.h>

#include "graph/bottleneck.h"
#include "graph/exact_sum.h"
#include "graph/mincut.h"
#include "graph/search.h"
#include "graph/strength.h"

static struct env env;

enum { FEW = 7, SETS = 1 << FEW };
enum spread { ANY_MAGNITUDE, THREE_MAGNITUDES, SUBNORMAL, NEARLY_EQUAL_WHOLE, SPREADS };

static double spread_weight(struct random *random, enum spread spread)
{
    const double small = (double)random_below(random, 4);
    switch (spread) {
    case ANY_MAGNITUDE: return pow(10, 610 * random_unit(random) - 310);
    case THREE_MAGNITUDES: return small * (double[]){ 1e-310, 1, 1e300 }[random_below(random, 3)];
    case SUBNORMAL: return small * DBL_TRUE_MIN;
    default: return 0x1p45 * (double)random_below(random, 3) + small;
    }
}

struct sample {
    edge_list edges;
    struct graph graph;
    uint32_t n;
    double tolerance;
};

static void sample_free(struct sample *s)
{
    mem_free(s->edges.at);
    graph_free(&s->graph);
}

static struct sample random_sample(uint64_t seed)
{
    struct random random = { mix(seed) };
    struct sample s = { .n = 2 + (uint32_t)random_below(&random, FEW - 1) };
    const enum spread spread = seed % SPREADS;
    s.tolerance = spread == SUBNORMAL || spread == NEARLY_EQUAL_WHOLE ? 0 : 2e-11;

    for (uint64_t draws = 1 + random_below(&random, 4 * (uint64_t)s.n); draws; draws--) {
        const uint32_t u = (uint32_t)random_below(&random, s.n);
        const uint32_t v = (u + 1 + (uint32_t)random_below(&random, s.n - 1)) % s.n;
        OK(VEC_PUSH(&env, &s.edges, (struct edge){ u, v, spread_weight(&random, spread) }));
    }
    OK(graph_build(&env, &s.graph, s.n, &s.edges));
    return s;
}

static bool agrees(const struct sample *s, double found, double truth)
{
    return found == truth || (isfinite(truth) && fabs(found - truth) <= s->tolerance * truth);
}

/* Sets of vertices are bit masks. */
static double weight_between(const struct sample *s, unsigned a, unsigned b)
{
    struct exact_sum sum = { 0 };
    EACH (edge, &s->edges)
        if ((a >> edge->u & b >> edge->v & 1) || (b >> edge->u & a >> edge->v & 1))
            sum_add(&sum, edge->weight);
    return sum_value(&sum);
}

static double lightest_cut_of(const struct sample *s, unsigned set)
{
    double lightest = INFINITY;
    for (unsigned side = (set - 1) & set; side > (set ^ side); side = (side - 1) & set)
        lightest = fmin(lightest, weight_between(s, side, set ^ side));
    return lightest;
}

TEST(cuts)
{
    for (uint64_t seed = 0; seed < 8000; seed++) {
        OWNED(sample_free) struct sample s = random_sample(seed);
        OWNED(cut_free) struct cut cut = { 0 };
        const unsigned all = (1U << s.n) - 1;
        OK(minimum_cut(&env, &s.graph, &cut));
        REQUIRE(agrees(&s, cut.value, lightest_cut_of(&s, all)), "seed %d\n", (int)seed);

        double between = INFINITY;
        for (unsigned side = 1; side < all; side += 4)
            between = fmin(between, weight_between(&s, side, all ^ side));
        OK(minimum_cut_between(&env, &s.graph, 0, 1, &cut));
        REQUIRE(cut.value == between || cut.value == nextafter(between, INFINITY), "seed %d\n",
                (int)seed);

        unsigned side = 0;
        EACH (vertex, &cut.side) side |= 1U << *vertex;
        assert_true((side & 3) == 1 && weight_between(&s, side, all ^ side) == cut.value);
    }
}

/* Lengths in thousandths, between two ends whose edges are far heavier. igraph gets the whole
 * numbers of thousandths, on which its flow is exact. */
TEST(cuts_across_a_grid_of_decimal_weights)
{
    enum { SIDE = 24, S = SIDE * SIDE, T };

    for (uint64_t seed = 0; seed < 40; seed++) {
        struct random random = { mix(seed) };
        OWNED(specimen_free) struct specimen whole = { .n = T + 1 };
        SCOPED_VEC(edge_list, decimal);

        for (uint32_t i = 0; i < 2 * S + SIDE; i++) {
            const uint32_t x = i / 2;
            struct edge edge = { x, i % 2 ? x + SIDE : x + 1 };
            if (i >= 2 * S) edge = (struct edge){ S, i - 2 * S };
            if (i < 2 * S && i % 2 == 0 && edge.v % SIDE == 0) continue;
            if (edge.v >= S) edge.v = T;

            const bool is_at_end = edge.u == S || edge.v == T;
            edge.weight = is_at_end ? 1e9 : (double)random_below(&random, seed % 2 ? 20000 : 9);
            OK(VEC_PUSH(&env, &whole.edges, edge));
            edge.weight = is_at_end ? pow(10, 6 + 7 * (double)seed) : edge.weight / 1000;
            OK(VEC_PUSH(&env, &decimal, edge));
        }
        specimen_finish(&whole);

        OWNED(graph_free) struct graph graph = { 0 };
        OWNED(cut_free) struct cut cut = { 0 };
        SCOPED(bool *, inside);
        OK(graph_build(&env, &graph, whole.n, &decimal));
        OK(minimum_cut_between(&env, &graph, S, T, &cut));
        OK(flags_of(&env, &cut.side, whole.n, &inside));

        assert_true(inside[S] && !inside[T]);
        assert_true(cut.value == crossing_weight(decimal.at, decimal.count, inside));
        REQUIRE(crossing_weight(whole.edges.at, whole.edges.count, inside) ==
                    oracle_flow(&whole, S, T),
                "seed %d\n", (int)seed);
    }
}

/* Contraction gains little on a long ring, so these cuts are left to the flows. */
TEST(rings_of_triangles)
{
    for (uint64_t seed = 0; seed < 400; seed++) {
        struct random random = { mix(seed) };
        OWNED(sample_free) struct sample s = { .n = 120, .tolerance = seed % 2 ? 2e-11 : 0 };
        const double base = seed % 2 ? pow(10, 600 * random_unit(&random) - 310) : 0x1p42;
        const double step = seed % 2 ? base / 1000 : 1;
        for (uint32_t i = 0; i < 2 * s.n; i++) {
            const double weight = base + step * (double)random_below(&random, 3);
            OK(VEC_PUSH(&env, &s.edges, (struct edge){ i / 2, (i / 2 + 1 + i % 2) % s.n, weight }));
        }
        OK(graph_build(&env, &s.graph, s.n, &s.edges));

        /* Only single vertices have four edges, and every other cut has six or more. */
        double truth = INFINITY;
        EACH (list, &s.graph.of) truth = fmin(truth, weighted_degree(list));
        OWNED(cut_free) struct cut cut = { 0 };
        OK(minimum_cut(&env, &s.graph, &cut));
        REQUIRE(agrees(&s, cut.value, truth), "seed %d\n", (int)seed);
    }
}

TEST(strengths)
{
    for (uint64_t seed = 0; seed < 1600; seed++) {
        OWNED(sample_free) struct sample s = random_sample(seed);
        double lightest[SETS] = { 0 };
        for (unsigned set = 1; set < 1U << s.n; set++) lightest[set] = lightest_cut_of(&s, set);

        SCOPED_VEC(edge_list, links);
        SCOPED_VEC(bottleneck, tree);
        OK(VEC_EXTEND(&env, &tree, s.n));
        if (seed % 5 == 0) OK(strength_links(&env, &s.edges, s.n, DBL_MIN, &links));
        EACH (link, &links) bottleneck_link(&tree, *link);

        for (size_t i = 0; i < MIN(s.edges.count, 6); i++) {
            const struct edge edge = s.edges.at[i];
            double truth = 0;
            for (unsigned set = 1; set < 1U << s.n; set++)
                if (set >> edge.u & set >> edge.v & 1) truth = fmax(truth, lightest[set]);

            double strength;
            OK(exact_strength(&env, &s.graph, edge.u, edge.v, &strength));
            REQUIRE(agrees(&s, strength, truth), "seed %d: %a, not %a\n", (int)seed, strength,
                    truth);

            if (seed % 5 || truth < DBL_MIN) continue;
            const double bound = bottleneck_between(&tree, edge.u, edge.v);
            REQUIRE(bound <= truth * (1 + 1e-11) && bound * 1.125 >= truth * (1 - 1e-11),
                    "seed %d: %a for %a\n", (int)seed, bound, truth);
        }
    }
}

/* Tries every path that repeats no vertex. */
// NOLINTNEXTLINE(misc-no-recursion)
static double shortest_way(const struct sample *s, uint32_t at, unsigned visited,
                           const struct exact_sum *so_far)
{
    if (at == 1) return sum_value(so_far);

    double shortest = INFINITY;
    const struct neighbours *list = &s->graph.of.at[at];
    for (uint32_t i = 0; i < list->count; i++) {
        if (visited >> list->to[i] & 1) continue;
        struct exact_sum longer = *so_far;
        sum_add(&longer, arc_weight(list, i));
        shortest = fmin(shortest, shortest_way(s, list->to[i], visited | 1U << at, &longer));
    }
    return shortest;
}

TEST(paths)
{
    OWNED(search_free) struct search search = { &env };
    for (uint64_t seed = 0; seed < 8000; seed++) {
        OWNED(sample_free) struct sample s = random_sample(seed);
        SCOPED_VEC(id_list, path);
        double distance;
        OK(search_path(&search, &s.graph, 0, 1, &distance, &path));
        REQUIRE(agrees(&s, distance, shortest_way(&s, 0, 0, &(struct exact_sum){ 0 })), "seed %d\n",
                (int)seed);

        unsigned visited = 0;
        EACH (vertex, &path) {
            REQUIRE(!(visited >> *vertex & 1), "seed %d: the path has a loop\n", (int)seed);
            visited |= 1U << *vertex;
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cuts),
        cmocka_unit_test(cuts_across_a_grid_of_decimal_weights),
        cmocka_unit_test(rings_of_triangles),
        cmocka_unit_test(strengths),
        cmocka_unit_test(paths),
    };
    env_init(&env);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
