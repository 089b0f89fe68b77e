/* Every summary's answers, through weir.h, against igraph on seeded random streams. */
#include "support.h"

#include "base/number.h"

#define ID(vertex) format_integer(vertex, NUMBER_BUFFER)

static struct env env;

struct reply {
    double value, low, high;
    weir_guarantee guarantee;
};

static struct reply ask(weir *session, const char *query, const char *first, const char *second)
{
    weir_answer *answer;
    const weir_status status = weir_ask(session, query, (const char *[]){ first, second },
                                        !!first + !!second, "using=it", &answer);
    REQUIRE(status == WEIR_OK, "%s: %s\n", query, weir_error(session));
    const struct reply reply = { weir_answer_value(answer), weir_answer_low(answer),
                                 weir_answer_high(answer), weir_answer_guarantee(answer) };
    weir_answer_free(answer);
    return reply;
}

static bool brackets(struct reply reply, double truth, double factor)
{
    if (isinf(truth) || reply.guarantee == WEIR_EXACT) return close_to(reply.value, truth);
    return reply.low <= truth * (1 + 1e-9) && truth <= reply.high * (1 + 1e-9) &&
           reply.high <= reply.low * factor * (1 + 1e-9);
}

static weir *start(const char *algorithm, const char *options, uint64_t seed, uint32_t vertices)
{
    char named[200];
    weir *session = weir_new(seed);
    snprintf(named, sizeof named, "%s as=it", options);
    OK(weir_run(session, algorithm, named));
    for (uint32_t x = 0; x < vertices; x++) OK(weir_vertex(session, ID(x)));
    return session;
}

/* With `churn`, other edges come and go. Every third stream is two sessions, merged. */
static weir *stream(const struct specimen *s, const char *algorithm, const char *options,
                    uint64_t seed, bool churn)
{
    weir *parts[] = { start(algorithm, options, seed, s->n), start(algorithm, options, seed, 0) };
    for (size_t i = 0; i < s->edges.count; i++) {
        const struct edge edge = s->edges.at[i];
        weir *session = parts[seed % 3 == 0 && i % 2];
        const uint32_t stray = (uint32_t)(mix(seed + i) % s->n);
        if (churn) OK(weir_add(session, ID(edge.u), ID(stray), 0.5));
        OK(weir_add(session, ID(edge.u), ID(edge.v), edge.weight));
        if (churn) OK(weir_del(session, ID(stray), ID(edge.u), 0.5));
    }
    if (seed % 3 == 0) OK(weir_merge(parts[0], parts[1]));
    weir_free(parts[1]);
    return parts[0];
}

typedef bool (*check)(weir *session, const struct specimen *s, double parameter);

static void hold(const char *algorithm, const char *options, bool churn, check holds,
                 double parameter)
{
    for (uint64_t seed = 0; seed < 300; seed++) {
        OWNED(specimen_free) struct specimen s = random_specimen(&env, seed, 30);
        weir *session = stream(&s, algorithm, options, seed, churn);
        const bool held = holds(session, &s, parameter);
        weir_free(session);
        REQUIRE(held, "%s %s, seed %d\n", algorithm, options, (int)seed);
    }
}

static bool components(weir *session, const struct specimen *s, double with_parity)
{
    igraph_integer_t count;
    igraph_bool_t bipartite;
    igraph_connected_components(&s->graph, NULL, NULL, &count, IGRAPH_WEAK);
    igraph_is_bipartite(&s->graph, &bipartite, NULL);
    return ask(session, "components", NULL, NULL).value == (double)count &&
           ask(session, "connected", "0", ID(s->n - 1)).value ==
               (isinf(oracle_distance(s, 0, s->n - 1)) ? 0 : 1) &&
           (with_parity == 0 || ask(session, "bipartite", NULL, NULL).value == bipartite);
}

static bool connectivity(weir *session, const struct specimen *s, double most)
{
    const double truth = oracle_mincut(s, false);
    for (int k = 1; k <= most; k++)
        if (ask(session, "kconnected", ID(k), NULL).value != (truth >= k)) return false;
    return true;
}

static bool distances(weir *session, const struct specimen *s, double stretch)
{
    for (uint32_t v = 0; v < s->n; v++)
        if (!brackets(ask(session, "dist", ID(v / 3), ID(v)), oracle_distance(s, v / 3, v),
                      stretch))
            return false;
    return true;
}

static bool cuts(weir *session, const struct specimen *s, double eps)
{
    const double width = (1 + eps) / (1 - eps);
    return brackets(ask(session, "mincut", NULL, NULL), oracle_mincut(s, true), width) &&
           brackets(ask(session, "mincut", "0", "1"), oracle_flow(s, 0, 1), width);
}

static bool tree(weir *session, const struct specimen *s, double factor)
{
    igraph_vector_int_t chosen;
    double truth = 0;
    igraph_vector_int_init(&chosen, 0);
    igraph_minimum_spanning_tree(&s->graph, &chosen, &s->weights);
    for (igraph_integer_t i = 0; i < igraph_vector_int_size(&chosen); i++)
        truth += VECTOR(s->weights)[VECTOR(chosen)[i]];
    igraph_vector_int_destroy(&chosen);
    return brackets(ask(session, "mst", NULL, NULL), truth, factor);
}

TEST(forests)
{
    hold("forest", "", false, components, true);
    hold("kforest", "k=5", false, connectivity, 5);
    hold("msf", "", false, tree, 1);
}

TEST(spanners)
{
    hold("spanner", "stretch=1", false, distances, 1);
    hold("spanner", "stretch=2.5", false, distances, 2.5);
    hold("spanner", "", false, components, false);
    hold("spanner", "method=cluster", false, distances, 3 * M_SQRT2);
    hold("spanner", "method=cluster stretch=7", false, distances, 7 * M_SQRT2);
}

TEST(sparsifiers)
{
    hold("sparsifier", "eps=0.7", false, cuts, 0.7);
    hold("sparsifier", "eps=0.6 method=offline", false, cuts, 0.9); /* it claims 1.5 eps */
    hold("sparsifier", "eps=0.7 method=resample", false, cuts, 0.7);
    hold("sparsifier", "eps=0.7 strength=exact", false, cuts, 0.7);
}

TEST(sketches)
{
    hold("sketch", "bipartite=on", true, components, true);
    hold("sketch", "bipartite=on lists=off", true, components, true);
    hold("sketch", "k=4", true, connectivity, 4);
    hold("sketch", "k=4 lists=off", true, connectivity, 4);
    hold("mstsketch", "eps=0.1", true, tree, 1.1);
    hold("mstsketch", "eps=0.5 lists=off", true, tree, 1.5);
}

TEST(exact)
{
    hold("exact", "", true, components, true);
    hold("exact", "", true, connectivity, 4);
    hold("exact", "", true, distances, 1);
    hold("exact", "", true, cuts, 0);
    hold("exact", "", true, tree, 1);
}

TEST(the_public_interface_reports_faults)
{
    weir *session = weir_new(1), *again = weir_new(2);
    weir_answer *answer;
    assert_string_equal(weir_version(), WEIR_VERSION);
    OK(weir_run(session, "forest", NULL));
    OK(weir_add(session, "a", "b", 2));
    OK(weir_add(session, "b", "c", 3));
    assert_int_equal(weir_add(session, "c", "d", -1), WEIR_INVALID);
    assert_int_equal(weir_add(session, "c", NULL, 1), WEIR_INVALID);
    assert_int_equal(weir_vertex(session, NULL), WEIR_INVALID);
    assert_int_equal(weir_feed(session, "missing.txt", NULL), WEIR_IO_ERROR);
    assert_non_null(strstr(weir_error(session), "missing.txt"));
    assert_int_equal(weir_vertices(session), 3);
    OK(weir_save(session, "a.wsnap"));
    OK(weir_del(session, "a", "b", 2));
    assert_non_null(strstr(weir_warnings(session), "stale"));
    OK(weir_open(again, "a.wsnap"));
    assert_int_equal(weir_edges(again), 2);
    OK(weir_ask(again, "dist", (const char *[]){ "a", "c" }, 2, "using=pass", &answer));
    weir_limit(again, 1, 0);
    assert_int_equal(weir_run(again, "sketch", NULL), WEIR_NO_MEMORY);
    weir_free(session);
    weir_free(again);
    assert_true(weir_answer_value(answer) == 5);
    assert_string_equal(weir_answer_using(answer), "pass");
    assert_string_equal(weir_answer_vertex(answer, 1), "b");
    assert_null(weir_answer_vertex(answer, 3));
    weir_answer_free(answer);
}

TEST(an_interruption_while_idle_stops_nothing)
{
    weir *session = weir_new(1);
    FILE *file = fopen("edges.txt", "we");
    fputs("1 2\n2 3\n", file);
    fclose(file);

    weir_interrupt(session);
    OK(weir_feed(session, "edges.txt", NULL));
    assert_int_equal(weir_edges(session), 2);
    weir_free(session);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(forests),
        cmocka_unit_test(spanners),
        cmocka_unit_test(sparsifiers),
        cmocka_unit_test(sketches),
        cmocka_unit_test(exact),
        cmocka_unit_test(the_public_interface_reports_faults),
        cmocka_unit_test(an_interruption_while_idle_stops_nothing),
    };
    env_init(&env);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
