/* Each allocation of each command fails in turn. Nothing may crash, leak or change. */
#include "support.h"

#include "base/checksum.h"
#include "command/handlers/catalog.h"
#include "command/lines.h"
#include "session/finish.h"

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
    "edges last=5",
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

/* As workbench_init leaves one. Copying it saves measuring the machine thousands of times. */
static struct workbench fresh;

static weir_status run(struct workbench *bench, const char *line)
{
    OWNED(lines_free) struct lines lines = { bench, .silent = true, .keeps_result = true };
    return lines_run_text(&lines, line);
}

static uint64_t hash_text(uint64_t hash, const char *text)
{
    return XXH3_64bits_withSeed(text, strlen(text), hash);
}

/* What `edges NAME` would give, or why it would not. */
static uint64_t hash_summary(uint64_t hash, struct session *session, const char *name)
{
    struct live *live;
    const edge_list *edges;

    weir_status status = session_require_fresh(session, name, &live);
    if (status == WEIR_OK) status = live_finish(session, live);
    if (status == WEIR_OK) status = view_edges(live->summary, NEED_ALL, &edges);
    if (status != WEIR_OK) return hash_text(hash, env_error(session->env, status));

    EACH (edge, edges) {
        hash = hash_text(hash, LABEL(&session->vertices, edge->u));
        hash = hash_text(hash, LABEL(&session->vertices, edge->v));
        hash = mix_pair(hash, bits_of(edge->weight));
    }
    return mix_pair(hash, summary_promise(live->summary).trust);
}

/* A hash of the list of sessions, and of the edges in each summary of the current one. */
static uint64_t portrait(struct workbench *bench)
{
    OWNED(lines_free) struct lines lines = { bench, .silent = true, .keeps_result = true };
    OWNED(text_free) struct text sessions = { .env = &bench->env };
    struct session *session = bench->current->session;

    OK(lines_run_text(&lines, "sessions"));
    json_object_del(lines.last_result, "warnings");
    text_add_json(&sessions, lines.last_result, false);
    OK(sessions.status);

    uint64_t hash = hash_text(0, text_string(&sessions));
    EACH (live, &session->lives) hash = hash_summary(hash, session, (*live)->name);
    return hash;
}

static void open_bench(struct workbench *bench, const char *then)
{
    *bench = fresh;
    bench->env.listener = bench;

    OK(workbench_open(bench));
    OK(run(bench, SETUP));
    OK(run(bench, then));
}

struct portraits {
    uint64_t untouched, done;
};

/* Returns whether the command made that many allocations. */
static bool fail_allocation(const char *before, const char *command, long n,
                            struct portraits expected)
{
    struct workbench bench;
    open_bench(&bench, before);

    bench.env.failing_allocation = n;
    const weir_status status = run(&bench, command);
    const bool reached = !bench.env.failing_allocation;
    bench.env.failing_allocation = 0;

    if (status != WEIR_OK) {
        REQUIRE(status == WEIR_NO_MEMORY, "`%s`, allocation %ld: %s\n", command, n,
                bench.env.error);
        REQUIRE(portrait(&bench) == expected.untouched,
                "`%s` changed the session at allocation %ld\n", command, n);
        OK(run(&bench, command));
    }
    REQUIRE(portrait(&bench) == expected.done,
            "`%s` ends differently after allocation %ld failed\n", command, n);

    workbench_free(&bench);
    REQUIRE(!bench.env.used, "`%s` leaked at allocation %ld\n", command, n);
    return reached;
}

static struct portraits portraits_around(const char *before, const char *command)
{
    struct workbench bench;
    struct portraits portraits;

    open_bench(&bench, before);
    portraits.untouched = portrait(&bench);
    OK(run(&bench, command));
    portraits.done = portrait(&bench);

    workbench_free(&bench);
    return portraits;
}

static void fail_each_allocation(const char *before, const char *command)
{
    const struct portraits expected = portraits_around(before, command);

    long n = 1;
    while (fail_allocation(before, command, n, expected)) n++;
}

TEST(a_portrait_shows_what_a_summary_holds)
{
    const struct portraits portraits = portraits_around("", "run kforest k=1");
    assert_int_not_equal(portraits.untouched, portraits.done);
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
    const struct CMUnitTest tests[] = { cmocka_unit_test(a_portrait_shows_what_a_summary_holds),
                                        cmocka_unit_test(commands_survive),
                                        cmocka_unit_test(moving_forward_survives) };

    workbench_init(&fresh);
    fresh.env.on_warning = NULL;
    return cmocka_run_group_tests(tests, NULL, NULL);
}
