/* What the tests in C share: cmocka, and seeded random graphs with igraph as their oracle. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <igraph.h>
#undef fail

#include "base/random.h"
#include "graph/edges.h"

#define OK(call) assert_int_equal(call, WEIR_OK)
#define TEST(name) static void name(__attribute__((unused)) void **state)
#define REQUIRE(condition, ...)                     \
    do {                                            \
        if (!(condition)) print_error(__VA_ARGS__); \
        assert_true(condition);                     \
    } while (0)

static inline bool close_to(double a, double b)
{
    return a == b || fabs(a - b) <= 1e-9 * fmin(fabs(a), fabs(b));
}

struct specimen {
    edge_list edges;
    uint32_t n;
    igraph_t graph;
    igraph_vector_t weights;
};

enum weighing { UNIT, SMALL_WHOLE, WITH_ZEROES, REAL, WIDE, WEIGHINGS };

static inline double random_weight(struct random *random, enum weighing weighing)
{
    switch (weighing) {
    case UNIT: return 1;
    case SMALL_WHOLE: return (double)(1 + random_below(random, 4));
    case WITH_ZEROES: return (double)random_below(random, 4) / 4;
    case REAL: return 0.01 + random_unit(random);
    default: return ldexp(1, (int)random_below(random, 20) - 10);
    }
}

static inline void specimen_finish(struct specimen *s)
{
    igraph_vector_int_t ends;
    igraph_vector_int_init(&ends, 0);
    igraph_vector_init(&s->weights, 0);
    EACH (edge, &s->edges) {
        igraph_vector_int_push_back(&ends, edge->u);
        igraph_vector_int_push_back(&ends, edge->v);
        igraph_vector_push_back(&s->weights, edge->weight);
    }
    igraph_create(&s->graph, &ends, s->n, IGRAPH_UNDIRECTED);
    igraph_vector_int_destroy(&ends);
}

/* Sparse or dense, often with blocks, a ring, parallel edges or several components. */
static inline struct specimen random_specimen(struct env *env, uint64_t seed,
                                              uint32_t most_vertices)
{
    struct random random = { mix(seed) };
    struct specimen s = { .n = 2 + (uint32_t)random_below(&random, most_vertices - 1) };
    const uint32_t blocks = 1 + (uint32_t)random_below(&random, 4);
    const uint64_t draws = random_below(&random, (uint64_t)s.n << random_below(&random, 7)),
                   laps = random_below(&random, 5);
    for (uint64_t i = 0; i < draws + (laps < 3 ? laps * s.n : 0); i++) {
        const uint32_t u = (uint32_t)(i < draws ? random_below(&random, s.n) : i % s.n);
        const uint32_t v = (uint32_t)(i < draws ? random_below(&random, s.n) : (i + 1) % s.n);
        const bool allowed =
            i >= draws || u * blocks / s.n == v * blocks / s.n || !random_below(&random, 40);
        if (u != v && allowed)
            OK(VEC_PUSH(env, &s.edges,
                        (struct edge){ u, v, random_weight(&random, seed % WEIGHINGS) }));
    }
    specimen_finish(&s);
    return s;
}

static inline void specimen_free(struct specimen *s)
{
    mem_free(s->edges.at);
    igraph_destroy(&s->graph);
    igraph_vector_destroy(&s->weights);
}

static inline double oracle_distance(const struct specimen *s, uint32_t u, uint32_t v)
{
    igraph_matrix_t matrix;
    igraph_matrix_init(&matrix, 0, 0);
    igraph_distances_dijkstra(&s->graph, &matrix, igraph_vss_1(u), igraph_vss_1(v), &s->weights,
                              IGRAPH_ALL);
    const double distance = MATRIX(matrix, 0, 0);
    igraph_matrix_destroy(&matrix);
    return distance;
}

static inline double oracle_mincut(const struct specimen *s, bool weighted)
{
    double value;
    igraph_mincut_value(&s->graph, &value, weighted ? &s->weights : NULL);
    return value;
}

static inline double oracle_flow(const struct specimen *s, uint32_t u, uint32_t v)
{
    double value;
    igraph_maxflow_value(&s->graph, &value, u, v, &s->weights, NULL);
    return value;
}
