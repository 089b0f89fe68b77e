/* The routines on stored graphs, against igraph and brute force. */
#include "support.h"

#include "graph/bottleneck.h"
#include "graph/flow.h"
#include "graph/mincut.h"
#include "graph/search.h"
#include "graph/strength.h"

static struct env env;

static double weight_of_side(const struct specimen *s, const id_list *side)
{
    SCOPED(bool *, inside);
    double sum = 0;
    OK(flags_of(&env, side, s->n, &inside));
    EACH (edge, &s->edges) sum += inside[edge->u] != inside[edge->v] ? edge->weight : 0;
    return sum;
}

static void check_minimum_cut(const struct specimen *s, uint64_t seed)
{
    OWNED(graph_free) struct graph graph = { 0 };
    OWNED(cut_free) struct cut cut = { 0 };
    OK(graph_build(&env, &graph, s->n, &s->edges));
    OK(minimum_cut(&env, &graph, &cut));
    REQUIRE(close_to(cut.value, oracle_mincut(s, true)), "seed %d: %g, not %g\n", (int)seed,
            cut.value, oracle_mincut(s, true));
    assert_true(cut.side.count >= 1 && 2 * cut.side.count <= s->n);
    assert_true(close_to(weight_of_side(s, &cut.side), cut.value));
}

TEST(minimum_cuts_agree_with_igraph)
{
    for (uint64_t seed = 0; seed < 6000; seed++) {
        OWNED(specimen_free) struct specimen s = random_specimen(&env, seed, seed % 20 ? 30 : 200);
        check_minimum_cut(&s, seed);
    }
}

/* Rings and tori give contraction nothing to work with, so they reach the search by flows. */
TEST(minimum_cuts_of_regular_graphs)
{
    for (uint32_t seed = 0; seed < 60; seed++) {
        OWNED(specimen_free) struct specimen s = { .n = 200 + 7 * seed };
        const uint32_t jumps[] = { 1, 2 + seed % 17, 23 };
        for (uint32_t i = 0; i < s.n * (2 + seed % 2); i++) {
            const double weight = seed % 3 == 0 && mix(i + seed) % 50 == 0 ? 0.75 : 1;
            OK(VEC_PUSH(&env, &s.edges,
                        (struct edge){ i % s.n, (i + jumps[i / s.n]) % s.n, weight }));
        }
        specimen_finish(&s);
        check_minimum_cut(&s, seed);
    }
}

/* Of several equally light cuts, each method gives the one nearest to the source. */
static void check_side_against_dinic(const struct graph *graph, const struct cut *cut)
{
    OWNED(network_free) struct network network = { 0 };
    double flow;
    OK(network_build(&env, &network, graph));
    network.is_sink[graph_order(graph) - 1] = true;
    OK(network_push(&network, 0, INFINITY, &flow));

    assert_int_equal(cut->side.count, network.reached.count);
    EACH (x, &cut->side) assert_true(network.level[*x] > 0);
}

TEST(flows_agree_with_igraph)
{
    for (uint64_t seed = 0; seed < 4000; seed++) {
        OWNED(specimen_free) struct specimen s = random_specimen(&env, seed, 40);
        OWNED(graph_free) struct graph graph = { 0 };
        OWNED(cut_free) struct cut cut = { 0 };
        OK(graph_build(&env, &graph, s.n, &s.edges));
        OK(minimum_cut_between(&env, &graph, 0, s.n - 1, &cut));
        REQUIRE(close_to(cut.value, oracle_flow(&s, 0, s.n - 1)), "seed %d\n", (int)seed);
        assert_true(cut.side.at[0] == 0 && cut.side.at[cut.side.count - 1] != s.n - 1);
        assert_true(close_to(weight_of_side(&s, &cut.side), cut.value));
        check_side_against_dinic(&graph, &cut);
    }
}

TEST(distances_agree_with_igraph)
{
    OWNED(search_free) struct search search = { &env };
    for (uint64_t seed = 0; seed < 4000; seed++) {
        OWNED(specimen_free) struct specimen s = random_specimen(&env, seed, 60);
        OWNED(graph_free) struct graph graph = { 0 };
        SCOPED_VEC(id_list, path);
        const uint32_t target = (uint32_t)(mix(seed) % s.n);
        const double truth = oracle_distance(&s, 0, target);
        double distance;
        bool within, below;
        OK(graph_build(&env, &graph, s.n, &s.edges));
        OK(search_path(&search, &graph, 0, target, &distance, &path));
        REQUIRE(close_to(distance, truth), "seed %d\n", (int)seed);
        if (isinf(truth) || truth == 0) continue;
        assert_true(path.at[0] == 0 && path.at[path.count - 1] == target);
        OK(search_within(&search, &graph, 0, target, truth * (1 + 1e-9), &within));
        OK(search_within(&search, &graph, 0, target, truth * (1 - 1e-6), &below));
        assert_true(within && !below);
    }
}

enum { FEW = 8 };

/* By the definition: every vertex set, and every cut of it. */
static void brute_strengths(const struct specimen *s, double strength[FEW][FEW])
{
    double inner[1 << FEW] = { 0 };
    for (unsigned set = 0; set < 1U << s->n; set++)
        EACH (edge, &s->edges) inner[set] += set >> edge->u & set >> edge->v & 1 ? edge->weight : 0;
    for (unsigned set = 0; set < 1U << s->n; set++) {
        double lightest = INFINITY;
        for (unsigned side = (set - 1) & set; set && side; side = (side - 1) & set)
            lightest = fmin(lightest, inner[set] - inner[side] - inner[set ^ side]);
        EACH (edge, &s->edges)
            if (set >> edge->u & set >> edge->v & 1)
                strength[edge->u][edge->v] = fmax(strength[edge->u][edge->v], lightest);
    }
}

TEST(strengths_agree_with_brute_force)
{
    for (uint64_t seed = 0; seed < 2500; seed++) {
        OWNED(specimen_free) struct specimen s = random_specimen(&env, seed, FEW);
        OWNED(graph_free) struct graph graph = { 0 };
        SCOPED_VEC(edge_list, links);
        SCOPED_VEC(bottleneck, tree);
        double truth[FEW][FEW] = { 0 }, strength;
        brute_strengths(&s, truth);
        OK(graph_build(&env, &graph, s.n, &s.edges));
        OK(strength_links(&env, &s.edges, s.n, 1e-4, &links));
        OK(VEC_EXTEND(&env, &tree, s.n));
        EACH (link, &links) bottleneck_link(&tree, *link);
        for (size_t i = 0; i < MIN(s.edges.count, 12); i++) {
            const struct edge edge = s.edges.at[i];
            const double bound = bottleneck_between(&tree, edge.u, edge.v),
                         exact = truth[edge.u][edge.v];
            OK(exact_strength(&env, &graph, edge.u, edge.v, &strength));
            REQUIRE(fabs(strength - exact) < 1e-7, "seed %d: %g, not %g\n", (int)seed, strength,
                    exact);
            REQUIRE(bound <= exact + 1e-7 && bound * 1.125 >= exact - 1e-7, "seed %d: %g for %g\n",
                    (int)seed, bound, exact);
        }
    }
}

TEST(bottlenecks_agree_with_brute_force)
{
    for (uint64_t seed = 0; seed < 500; seed++) {
        OWNED(specimen_free) struct specimen s = random_specimen(&env, seed, 16);
        SCOPED_VEC(bottleneck, tree);
        double widest[16][16] = { 0 };
        OK(VEC_EXTEND(&env, &tree, s.n));
        EACH (edge, &s.edges) {
            bottleneck_link(&tree, *edge);
            widest[edge->u][edge->v] = widest[edge->v][edge->u] =
                fmax(widest[edge->u][edge->v], edge->weight);
        }
        for (uint32_t i = 0; i < s.n * s.n * s.n; i++) {
            const uint32_t via = i / s.n / s.n, u = i / s.n % s.n, v = i % s.n;
            widest[u][v] = fmax(widest[u][v], fmin(widest[u][via], widest[via][v]));
        }
        for (uint32_t v = 1; v < s.n; v++)
            assert_true(bottleneck_between(&tree, v / 2, v) == widest[v / 2][v]);
    }
}

TEST(nothing_is_left_allocated)
{
    assert_int_equal(env.used, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(minimum_cuts_agree_with_igraph),
        cmocka_unit_test(minimum_cuts_of_regular_graphs),
        cmocka_unit_test(flows_agree_with_igraph),
        cmocka_unit_test(distances_agree_with_igraph),
        cmocka_unit_test(strengths_agree_with_brute_force),
        cmocka_unit_test(bottlenecks_agree_with_brute_force),
        cmocka_unit_test(nothing_is_left_allocated),
    };
    env_init(&env);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
