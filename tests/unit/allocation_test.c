/* Each allocation of each command fails in turn. Nothing may crash, leak or change. */
#include "support.h"

#include "command/handlers/catalog.h"
#include "command/lines.h"

static const char SETUP[] =
    "new other; run forest sketch lists=off rounds=8 spanner msf; add a b; add b 3 2; use main;"
    "run forest kforest spanner spanner method=cluster as=quick sparsifier rho=2 msf l0 "
    "sketch lists=off rounds=8 mstsketch exact; gen gnm n=9 m=20 weights=1..3; add a 1";

static const char FILES[] = "save base.wsnap; export g.csv; export g.graphml; export g.graph;"
                            "export g.mtx; export g.bin weight=off";

static const char *const COMMANDS[] = {
    "add x y 2",
    "del a 1",
    "vertex p q",
    "feed g.csv",
    "feed g.graphml",
    "feed g.graph",
    "feed g.mtx paused=on",
    "feed g.bin",
    "gen cycle n=12 churn=3",
    "gen rmat n=8 m=9 order=sorted",
    "back 3",
    "seek 0",
    "run kforest k=3 sparsifier rho=1 strength=exact",
    "run sparsifier method=offline rho=1",
    "components using=sketch",
    "bipartite",
    "kconnected 3",
    "dist a 5 using=quick",
    "dist a 5 using=pass",
    "cut 1 2",
    "mincut using=sparsifier",
    "mincut 1 2",
    "strength a 1",
    "mst using=mstsketch",
    "sample using=l0",
    "estimate components eps=0.5",
    "explain components using=sketch",
    "verify forest",
    "verify spanner trials=2",
    "verify sparsifier trials=1",
    "sweep spanner stretch=1,3",
    "describe using=pass",
    "degrees using=pass",
    "neighbors 1 using=pass",
    "distances 1 using=pass",
    "distances pairs=g.csv using=pass",
    "diameter using=pass",
    "bridges using=pass",
    "triangles using=pass",
    "mincut using=pass",
    "mincut 1 2 using=pass",
    "mst maximum=on using=pass",
    "select part giant=on",
    "undo",
    "add x y 2 time=50",
    "seek time=3",
    "feed g.c?v",
    "components last=5 rows=all",
    "timeline components every=8",
    "watch components every=1",
    "fork copy",
    "merge other",
    "save again.wsnap",
    "open base.wsnap as=again",
    "export out.txt",
    "new third",
    "status",
};

static weir_status run(struct workbench *bench, const char *line, json_t *results)
{
    OWNED(lines_free) struct lines lines = { bench, .silent = true, .keeps_result = true };
    const weir_status status = lines_run_text(&lines, line);
    json_object_del(lines.last_result, "warnings");
    json_array_append(results, lines.last_result);
    return status;
}

static json_t *portrait(struct workbench *bench)
{
    char line[100];
    json_t *results = json_array();
    OK(run(bench, "sessions", results));
    EACH (live, &bench->current->session->lives) {
        snprintf(line, sizeof line, "edges %s", (*live)->name);
        (void)run(bench, line, results);
    }
    return results;
}

static void open_bench(struct workbench *bench, const char *then)
{
    workbench_init(bench);
    bench->env.on_warning = NULL;
    OK(workbench_open(bench));
    OK(run(bench, SETUP, NULL));
    OK(run(bench, then, NULL));
}

static void fail_each_allocation(const char *before, const char *command)
{
    struct workbench bench;
    open_bench(&bench, before);
    OWNED(json_release) json_t *untouched = portrait(&bench);
    OK(run(&bench, command, NULL));
    OWNED(json_release) json_t *done = portrait(&bench);
    workbench_free(&bench);
    bool reached = true;
    for (long n = 1; reached; n++) {
        open_bench(&bench, before);
        bench.env.failing_allocation = n;
        const weir_status status = run(&bench, command, NULL);
        reached = !bench.env.failing_allocation;
        bench.env.failing_allocation = 0;
        REQUIRE(status == WEIR_OK || status == WEIR_NO_MEMORY, "`%s`, allocation %ld: %s\n",
                command, n, bench.env.error);
        OWNED(json_release) json_t *after = portrait(&bench);
        REQUIRE(json_equal(after, status == WEIR_OK ? done : untouched),
                "`%s` changed the session at allocation %ld\n", command, n);
        if (status != WEIR_OK) OK(run(&bench, command, NULL));
        OWNED(json_release) json_t *retried = portrait(&bench);
        REQUIRE(json_equal(retried, done), "`%s` differs when tried again after allocation %ld\n",
                command, n);
        workbench_free(&bench);
        REQUIRE(!bench.env.used, "`%s` leaked at allocation %ld\n", command, n);
    }
}

TEST(commands_survive)
{
    struct workbench bench;
    open_bench(&bench, FILES);
    workbench_free(&bench);
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++) fail_each_allocation("", COMMANDS[i]);
}

TEST(moving_forward_survives)
{
    fail_each_allocation("seek 15", "step 3");
    fail_each_allocation("seek 15", "play");
}

int main(void)
{
    const struct CMUnitTest tests[] = { cmocka_unit_test(commands_survive),
                                        cmocka_unit_test(moving_forward_survives) };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
