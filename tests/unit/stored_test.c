/* `exact` packs its edges. Held against a plain list, that must change no edge, order or path. */
#include "support.h"

#include "graph/search.h"
#include "graph/stock.h"
#include "summary/exact.h"

enum { VERTICES = 3000, UPDATES = 30000, STRETCH = 5000 };

static struct env env;

struct stored {
    struct summary summary;
    edge_list model;
    struct random random;
};

static void stored_free(struct stored *stored)
{
    summary_stop(&stored->summary);
    VEC_FREE(&stored->model);
}

static void start(struct stored *stored, uint64_t seed)
{
    *stored = (struct stored){ { &exact_algorithm, &env }, .random = { mix(seed) } };
    OK(summary_start(&stored->summary));
}

/* Each kind needs a wider column than the one before. */
static double weight_of_kind(struct random *random, uint64_t kind)
{
    const double draw = (double)random_below(random, 4);
    const double weights[] = { 1, 85 * draw, 256 * draw, 65536 * draw, draw / 4, draw / 10 };
    return weights[kind];
}

/* By the definition: the oldest equal edge goes. */
static struct edge delete_from_model(struct stored *stored)
{
    edge_list *model = &stored->model;
    const struct edge doomed = model->at[random_below(&stored->random, model->count)];

    struct edge *oldest = model->at;
    while (pair_key(oldest->u, oldest->v) != pair_key(doomed.u, doomed.v) ||
           oldest->weight != doomed.weight)
        oldest++;
    model->count--;
    memmove(oldest, oldest + 1, (size_t)(model->at + model->count - oldest) * sizeof *oldest);
    return opposite(doomed);
}

/* The stream changes its kind of weight and its range of vertices in stretches. */
static void feed(struct stored *stored, uint64_t kinds, uint64_t percent_deleted)
{
    struct random *random = &stored->random;
    uint64_t kind = 0, range = 0;

    for (size_t i = 0; i < UPDATES; i++) {
        if (i % STRETCH == 0) kind = random_below(random, kinds);
        if (i % STRETCH == 0) range = random_below(random, 3) ? VERTICES : 12;

        struct edge update = { (uint32_t)random_below(random, range), 0,
                               weight_of_kind(random, kind) };
        update.v = (uint32_t)((update.u + 1 + random_below(random, range - 1)) % range);
        if (i > STRETCH && random_below(random, 100) < percent_deleted)
            update = delete_from_model(stored);
        else
            OK(VEC_PUSH(&env, &stored->model, update));
        OK(summary_update(&stored->summary, VERTICES, &update, 1));
    }
}

static void hold_to_model(struct stored *stored)
{
    const edge_list *edges;
    OK(view_edges(&stored->summary, NEED_ALL, &edges));

    assert_int_equal(summary_edges(&stored->summary), stored->model.count);
    assert_int_equal(edges->count, stored->model.count);
    assert_memory_equal(edges->at, stored->model.at, edges->count * sizeof *edges->at);
}

TEST(edges_keep_their_weights_and_order_through_deletions_and_merges)
{
    uint32_t same[VERTICES];
    for (uint32_t x = 0; x < VERTICES; x++) same[x] = x;

    for (uint64_t seed = 0; seed < 6; seed++) {
        OWNED(stored_free) struct stored first, second;
        start(&first, seed);
        start(&second, ~seed);
        feed(&first, 6, 10 * seed);
        feed(&second, 1 + seed, 0);
        hold_to_model(&first);

        OK(summary_merge(&first.summary, &second.summary, same));
        OK(VEC_APPEND(&env, &first.model, second.model.at, second.model.count));
        hold_to_model(&first);
    }
}

TEST(paths_are_those_of_the_plain_graph)
{
    for (uint64_t kinds = 1; kinds <= 6; kinds++) {
        OWNED(stored_free) struct stored stored;
        OWNED(graph_free) struct graph plain = { 0 };
        OWNED(search_free) struct search search = { &env };
        SCOPED_VEC(id_list, expected);
        SCOPED_VEC(id_list, path);
        start(&stored, kinds);
        feed(&stored, kinds, 2);
        OK(graph_build(&env, &plain, VERTICES, &stored.model));

        for (uint32_t s = 0; s < 30; s++) {
            const uint32_t t = (uint32_t)random_below(&stored.random, VERTICES);
            double length, distance;
            OK(search_path(&search, &plain, s, t, &length, &expected));
            OK(view_path(&stored.summary, &search, s, t, &distance, &path));

            assert_true(distance == length && path.count == expected.count);
            if (path.count) assert_memory_equal(path.at, expected.at, path.count * sizeof *path.at);
        }
    }
}

TEST(an_edge_without_weight_takes_under_half_of_a_plain_one)
{
    OWNED(stored_free) struct stored stored;
    start(&stored, 1);
    feed(&stored, 1, 0);

    assert_true(summary_bytes(&stored.summary) < UPDATES * sizeof(struct edge) / 2);
}

enum { ENDS = 24, WEIGHTS = 4 };

/* `copies` is by weight, and is for the edge's pair. */
static void hold_stock_to_counts(const struct stock *stock, struct edge edge, const int *copies)
{
    int64_t weights = 0;
    double only = -1, found = -1;

    for (int weight = 0; weight < WEIGHTS; weight++) {
        edge.weight = weight;
        assert_int_equal(stock_has(stock, edge), copies[weight] > 0);
        assert_int_equal(stock_owes(stock, edge), copies[weight] < 0);
        if (weight == 1 || copies[weight] <= 0) continue;

        weights++;
        only = weight;
    }

    assert_int_equal(stock_weights(stock, edge.u, edge.v, &found), weights);
    assert_true(found == (weights == 1 ? only : -1));
}

/* Weights other than 1 come later with each seed, when the table is larger. */
TEST(a_stock_counts_as_an_array_does)
{
    for (uint64_t seed = 0; seed < 20; seed++) {
        OWNED(stock_free) struct stock stock = { &env };
        struct random random = { mix(seed) };
        int copies[ENDS][ENDS][WEIGHTS] = { 0 };

        for (uint64_t step = 0; step < 4000; step++) {
            const uint32_t u = (uint32_t)random_below(&random, ENDS);
            const uint32_t v = (u + 1 + (uint32_t)random_below(&random, ENDS - 1)) % ENDS;
            const uint64_t weight = step < 100 * seed ? 1 : random_below(&random, WEIGHTS);
            const struct edge edge = { u, v, (double)weight };
            int *of_pair = copies[MIN(u, v)][MAX(u, v)];

            const uint64_t move = random_below(&random, 8);
            if (move < 4) {
                OK(stock_update(&stock, move ? edge : opposite(edge)));
                of_pair[weight] += move ? 1 : -1;
            } else {
                /* Taking needs no memory. */
                env.failing_allocation = 1;
                assert_int_equal(stock_take(&stock, edge), of_pair[weight] > 0);
                env.failing_allocation = 0;
                of_pair[weight] -= of_pair[weight] > 0;
            }
            hold_stock_to_counts(&stock, edge, of_pair);
        }
    }
}

TEST(nothing_is_left_allocated)
{
    assert_int_equal(env.used, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(edges_keep_their_weights_and_order_through_deletions_and_merges),
        cmocka_unit_test(paths_are_those_of_the_plain_graph),
        cmocka_unit_test(an_edge_without_weight_takes_under_half_of_a_plain_one),
        cmocka_unit_test(a_stock_counts_as_an_array_does),
        cmocka_unit_test(nothing_is_left_allocated),
    };
    env_init(&env);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
