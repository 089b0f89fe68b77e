/* The windows of `recent`, asked for in the middle of seeded streams, against igraph. */
#include "support.h"

#include "summary/summary.h"

static struct env env;

/* The graph of those among the first `count` edges that came after a time. */
static struct specimen edges_after(const struct specimen *s, const double *times, size_t count,
                                   double after)
{
    struct specimen part = { .n = s->n };

    for (size_t i = 0; i < count; i++)
        if (times[i] > after) OK(VEC_PUSH(&env, &part.edges, s->edges.at[i]));
    specimen_finish(&part);
    return part;
}

static void compare(const struct window *window, const struct specimen *part)
{
    igraph_vector_int_t component, sizes;
    igraph_vector_int_init(&component, 0);
    igraph_vector_int_init(&sizes, 0);
    igraph_connected_components(&part->graph, &component, &sizes, NULL, IGRAPH_WEAK);

    igraph_integer_t components = 0, touched = 0, largest = 0;
    for (igraph_integer_t i = 0; i < igraph_vector_int_size(&sizes); i++) {
        const igraph_integer_t size = VECTOR(sizes)[i];
        if (size == 1) continue;

        components++;
        touched += size;
        largest = MAX(largest, size);
    }
    assert_int_equal(window->components, components);
    assert_int_equal(window->touched->count, touched);
    assert_int_equal(window->largest, largest);
    assert_int_equal(window->forest_edges, touched - components);

    EACH (x, window->touched) assert_true(VECTOR(sizes)[VECTOR(component)[*x]] > 1);
    for (uint32_t u = 0; u < part->n; u++)
        for (uint32_t v = 0; v < u; v++)
            assert_int_equal(sets_peek(window->sets, u) == sets_peek(window->sets, v),
                             VECTOR(component)[u] == VECTOR(component)[v]);

    igraph_vector_int_destroy(&component);
    igraph_vector_int_destroy(&sizes);
}

TEST(every_window_is_exact)
{
    static const double STEPS[] = { 0, 0, 0.5, 1, 9 };

    for (uint64_t seed = 0; seed < 200; seed++) {
        OWNED(specimen_free) struct specimen s = random_specimen(&env, seed, 30);
        OWNED(summary_stop) struct summary summary = { &recent_algorithm, &env };
        SCOPED(double *, times);
        struct random random = { seed };

        /* In every fifth stream, time now and then goes back. */
        double now = -20;
        OK(ALLOC(&env, times, s.edges.count));
        for (size_t i = 0; i < s.edges.count; i++) {
            now += STEPS[random_below(&random, COUNT_OF(STEPS))];
            if (seed % 5 == 0 && !random_below(&random, 20)) now -= 30;
            times[i] = now;
        }

        OK(summary_start(&summary));
        for (size_t done = 0; done < s.edges.count;) {
            const size_t wanted = 1 + random_below(&random, 40);
            const size_t batch = MIN(wanted, s.edges.count - done);
            OK(summary_update_timed(&summary, s.n, s.edges.at + done, times + done, batch));
            done += batch;

            const double after = times[random_below(&random, done)] - (double)(done % 2);
            OWNED(specimen_free) struct specimen part = edges_after(&s, times, done, after);
            struct window window;
            OK(summary_window(&summary, after, &window));
            compare(&window, &part);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = { cmocka_unit_test(every_window_is_exact) };

    env_init(&env);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
