/* The sizes that `status` and `sweep` show are what the counted allocator gets back. */
#include "support.h"

#include "command/handlers/catalog.h"
#include "command/lines.h"

/* Every algorithm is tried with its defaults. These reach the other ways of holding things. */
static const char *const VARIANTS[] = {
    "spanner method=cluster",
    "spanner stretch=5",
    "sparsifier rho=3",
    "sparsifier rho=3 method=offline",
    "sparsifier method=offline",
    "sparsifier rho=3 method=resample",
    "reservoir size=100",
    "l0 copies=16",
    "sketch lists=off k=2 bipartite=on",
    "sketch rounds=3",
    "mstsketch lists=off",
};

static const char *const STREAMS[] = {
    "vertex a",
    "gen gnm n=300 m=6000",
    "gen rmat n=200 m=2000 weights=0.1..100; add a b",
    "gen planted n=1600 m=15000 blocks=80 order=sorted",
    "gen gnm n=100 m=1000 churn=500",
};

static json_t *run(struct workbench *bench, const char *format, const char *words)
{
    char line[200];
    OWNED(lines_free) struct lines lines = { bench, .silent = true, .keeps_result = true };

    snprintf(line, sizeof line, format, words);
    const weir_status status = lines_run_text(&lines, line);
    REQUIRE(status == WEIR_OK, "%s: %s\n", line, bench->env.error);
    return json_incref(lines.last_result);
}

static size_t bytes_in_first(const json_t *result, const char *list)
{
    const json_t *row = json_array_get(json_object_get(result, list), 0);
    return (size_t)json_number_value(json_object_get(row, "bytes"));
}

static void open_bench(struct workbench *bench)
{
    workbench_init(bench);
    bench->env.on_warning = NULL;
    OK(workbench_open(bench));
}

/* What stopping the only live summary gives back, less the views that queries have left with it. */
static size_t bytes_held(struct workbench *bench)
{
    struct summary *summary = bench->current->session->lives.at[0]->summary;
    const size_t before = bench->env.used - summary_view_bytes(summary);

    summary_stop(summary);
    return before - bench->env.used;
}

static void hold_to_allocator(const char *algorithm, const char *stream)
{
    struct workbench bench;
    open_bench(&bench);
    json_decref(run(&bench, "run %s as=it", algorithm));
    json_decref(run(&bench, "%s", stream));

    /* Views come and go, so they are no part of the size. */
    const struct graph *graph;
    struct summary *summary = bench.current->session->lives.at[0]->summary;
    (void)view_graph(summary, NEED_ALL, &graph);

    json_t *status = run(&bench, "%s", "status");
    const size_t shown = bytes_in_first(status, "summaries");
    const size_t held = bytes_held(&bench);
    REQUIRE(shown == held, "%s on `%s` shows %zu bytes, and holds %zu\n", algorithm, stream, shown,
            held);

    json_decref(status);
    workbench_free(&bench);
    REQUIRE(!bench.env.used, "%s on `%s` has a block that it does not name\n", algorithm, stream);
}

TEST(status_shows_all_that_is_held)
{
    for (size_t i = 0; i < COUNT_OF(STREAMS); i++) {
        for (const struct algorithm *const *each = algorithms; *each; each++)
            hold_to_allocator((*each)->name, STREAMS[i]);
        for (size_t j = 0; j < COUNT_OF(VARIANTS); j++) hold_to_allocator(VARIANTS[j], STREAMS[i]);
    }
}

TEST(sweep_shows_the_same)
{
    static const char *const SWEPT[] = { "spanner stretch=3", "kforest k=3", "sparsifier rho=3",
                                         "sketch k=2", "l0 copies=2" };

    for (size_t i = 0; i < COUNT_OF(SWEPT); i++) {
        struct workbench bench;
        open_bench(&bench);

        json_t *sweep = run(&bench, "gen gnm n=200 m=3000; sweep %s trials=1", SWEPT[i]);
        json_decref(run(&bench, "run %s", SWEPT[i]));
        assert_int_equal(bytes_in_first(sweep, "rows"), bytes_held(&bench));

        json_decref(sweep);
        workbench_free(&bench);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = { cmocka_unit_test(status_shows_all_that_is_held),
                                        cmocka_unit_test(sweep_shows_the_same) };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
