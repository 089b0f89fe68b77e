/* The greedy spanner's shortcuts, against the rule itself on seeded streams that are large enough
 * to have hubs, rounds, threads and a landmark. */
#include "support.h"

#include "summary/summary.h"

enum { VERTICES = 6000, EDGES = 24000 };
enum shape { UNIFORM, SKEWED, LATE_STARS, LOCAL, SHAPES };

static struct env env;

static uint32_t skewed_vertex(struct random *random)
{
    return (uint32_t)(pow(random_unit(random), 3) * VERTICES);
}

static struct edge draw_edge(struct random *random, enum shape shape, size_t place)
{
    const uint32_t u = (uint32_t)random_below(random, VERTICES);
    const uint32_t v = (uint32_t)random_below(random, VERTICES);

    /* Each star outgrows every list before it can be chosen as a hub. */
    const bool in_star = shape == LATE_STARS && place % 6000 >= 4000;
    if (in_star) return (struct edge){ (uint32_t)(place / 6000), v, 1 };

    /* Edges that are near in time are near in the graph, so most detours are of the same round. */
    const uint32_t here = (uint32_t)(place * (VERTICES - 60) / EDGES);
    if (shape == LOCAL) return (struct edge){ here + u % 60, here + v % 60, 1 };

    if (shape != SKEWED) return (struct edge){ u, v, 1 };
    const uint32_t first = skewed_vertex(random);
    return (struct edge){ first, skewed_vertex(random), 1 };
}

static void draw_stream(enum shape shape, edge_list *edges)
{
    struct random random = { mix(shape + 1) };

    while (edges->count < EDGES) {
        const struct edge edge = draw_edge(&random, shape, edges->count);
        if (edge.u != edge.v) OK(VEC_PUSH(&env, edges, edge));
    }
}

/* Whether one or two hops from x lead to where `is_goal` is set. */
static bool reaches(const id_list *lists, uint32_t x, const bool *is_goal)
{
    EACH (y, &lists[x]) {
        if (is_goal[*y]) return true;

        EACH (z, &lists[*y])
            if (is_goal[*z]) return true;
    }
    return false;
}

static void follow_the_rule(const edge_list *edges, edge_list *kept)
{
    id_list *lists = test_calloc(VERTICES, sizeof *lists);

    EACH (edge, edges) {
        bool is_goal[VERTICES] = { 0 };
        is_goal[edge->u] = true;
        EACH (x, &lists[edge->u]) is_goal[*x] = true;
        if (reaches(lists, edge->v, is_goal)) continue;

        OK(VEC_PUSH(&env, &lists[edge->u], edge->v));
        OK(VEC_PUSH(&env, &lists[edge->v], edge->u));
        OK(VEC_PUSH(&env, kept, *edge));
    }

    for (uint32_t x = 0; x < VERTICES; x++) VEC_FREE(&lists[x]);
    test_free(lists);
}

static void run_spanner(const edge_list *edges, uint32_t vertices, size_t batch, edge_list *kept)
{
    OWNED(summary_stop) struct summary summary = { &spanner_algorithm, &env };
    options_init(&summary.options, spanner_algorithm.options);
    OK(summary_start(&summary));

    for (size_t done = 0; done < edges->count; done += batch)
        OK(summary_update(&summary, vertices, edges->at + done, MIN(batch, edges->count - done)));
    OK(spanner_algorithm.recover(&summary, NEED_COMPONENTS, kept));
}

TEST(it_keeps_what_the_rule_keeps)
{
    static const struct {
        size_t batch;
        unsigned threads;
        size_t max_memory;
    } WAYS[] = {
        { 1, 1, SIZE_MAX },
        { 777, 1, SIZE_MAX },
        { EDGES, 3, SIZE_MAX },
        { EDGES, 2, 3 << 20 }, /* no room for hubs */
    };

    for (enum shape shape = 0; shape < SHAPES; shape++) {
        SCOPED_VEC(edge_list, edges);
        SCOPED_VEC(edge_list, expected);

        env.max_memory = SIZE_MAX;
        draw_stream(shape, &edges);
        follow_the_rule(&edges, &expected);
        assert_in_range(expected.count, EDGES / 10, EDGES - 100);

        for (size_t i = 0; i < COUNT_OF(WAYS); i++) {
            SCOPED_VEC(edge_list, kept);

            env.threads = WAYS[i].threads;
            env.max_memory = WAYS[i].max_memory;
            run_spanner(&edges, VERTICES, WAYS[i].batch, &kept);

            assert_int_equal(kept.count, expected.count);
            assert_memory_equal(kept.at, expected.at, kept.count * sizeof *kept.at);
        }
    }
}

enum { FEW_VERTICES = 200 };

/* By the distances between all pairs. The weights are whole, so every sum is exact. An edge
 * whose limit overflows is kept. */
static void follow_the_weighted_rule(const edge_list *edges, edge_list *kept)
{
    static double distance[FEW_VERTICES][FEW_VERTICES];

    for (uint32_t x = 0; x < FEW_VERTICES; x++)
        for (uint32_t y = 0; y < FEW_VERTICES; y++) distance[x][y] = x == y ? 0 : INFINITY;

    EACH (edge, edges) {
        const double limit = 3 * edge->weight;
        if (distance[edge->u][edge->v] <= limit && isfinite(limit)) continue;
        OK(VEC_PUSH(&env, kept, *edge));

        for (uint32_t x = 0; x < FEW_VERTICES; x++) {
            const double to_v = distance[x][edge->u] + edge->weight;
            if (to_v >= distance[x][edge->v]) continue;

            for (uint32_t y = 0; y < FEW_VERTICES; y++) {
                distance[x][y] = MIN(distance[x][y], to_v + distance[edge->v][y]);
                distance[y][x] = distance[x][y];
            }
        }
    }
}

TEST(with_weights_too)
{
    env.max_memory = SIZE_MAX;

    for (uint64_t seed = 0; seed < 8; seed++) {
        SCOPED_VEC(edge_list, edges);
        SCOPED_VEC(edge_list, expected);
        SCOPED_VEC(edge_list, kept);
        struct random random = { mix(seed) };

        /* Every other stream has two components, and the last has the largest weights of all. */
        const uint32_t size = FEW_VERTICES >> seed % 2;
        const double unit = seed < 7 ? 1 : 0x1p992;
        while (edges.count < 3000) {
            const uint32_t u = (uint32_t)random_below(&random, FEW_VERTICES);
            const uint32_t v = u / size * size + (uint32_t)random_below(&random, size);
            const double weight = floor(pow(2, (double)(4 + 4 * seed) * random_unit(&random)));
            if (u != v) OK(VEC_PUSH(&env, &edges, (struct edge){ u, v, unit * weight }));
        }

        follow_the_weighted_rule(&edges, &expected);
        run_spanner(&edges, FEW_VERTICES, 100, &kept);
        assert_int_equal(kept.count, expected.count);
        assert_memory_equal(kept.at, expected.at, kept.count * sizeof *kept.at);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = { cmocka_unit_test(it_keeps_what_the_rule_keeps),
                                        cmocka_unit_test(with_weights_too) };

    env_init(&env);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
