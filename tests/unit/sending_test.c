/* A session that is merged while it is sent gives what `merge` gives, to the byte. */
#include "support.h"

#include "command/handlers/catalog.h"
#include "command/lines.h"
#include "session/merge.h"
#include "session/snapshot.h"

/* Every algorithm is tried with its defaults. These reach the other ways of merging. */
static const char *const VARIANTS[] = {
    "sketch lists=off k=2 bipartite=on",
    "sketch rounds=1",
    "forest sketch msf l0 kforest",
};

/* The two names of the last pair have one key, so the sessions give them their keys in turn. */
static const char *const SHARES[][2] = {
    { "gen gnm n=60 m=300", "gen gnm n=90 m=2500 weights=1..9" },
    { "gen path n=9", "add a b; add b c; add c a; vertex lone" },
    { "vertex a", "gen gnm n=40 m=200 churn=90" },
    { "gen gnm n=40 m=200 churn=90", "gen star n=50" },
    { "add v33765 x; add v65652 y", "add v65652 z; add v33765 z" },
};

/* Holds all that is sent, and gives it back in pieces of any size. */
struct loop {
    struct channel channel;
    struct spool bytes;
    uint64_t taken;
    struct random random;
};

static weir_status send_bytes(struct channel *channel, const char *bytes, size_t size)
{
    return spool_append(&((struct loop *)channel)->bytes, bytes, size);
}

static weir_status receive_bytes(struct channel *channel, char *bytes, size_t room, size_t *got)
{
    struct loop *loop = (struct loop *)channel;
    const uint64_t left = spool_size(&loop->bytes) - loop->taken;
    assert_true(left > 0);

    *got = 1 + random_below(&loop->random, MIN(room, left));
    loop->taken += *got;
    return spool_read(&loop->bytes, loop->taken - *got, bytes, *got);
}

static struct session *make(struct workbench *bench, const char *name, const char *algorithm,
                            const char *share)
{
    char line[300];
    OWNED(lines_free) struct lines lines = { bench, .silent = true };

    snprintf(line, sizeof line, "new %s; run %s; %s", name, algorithm, share);
    const weir_status status = lines_run_text(&lines, line);
    REQUIRE(status == WEIR_OK, "%s: %s\n", line, bench->env.error);
    return bench->current->session;
}

static uint64_t fingerprint(struct session *session)
{
    OWNED(spool_free) struct spool spool = { .env = session->env };
    uint64_t hash;

    OK(snapshot_write(session, &spool));
    OK(spool_hash(&spool, 0, spool_size(&spool), &hash));
    return hash;
}

static uint64_t merged(const char *algorithm, const char *const shares[2], bool is_sent)
{
    struct workbench bench;
    workbench_init(&bench);
    bench.env.on_warning = NULL;
    OK(workbench_open(&bench));

    struct session *here = make(&bench, "here", algorithm, shares[0]);
    struct session *there = make(&bench, "there", algorithm, shares[1]);
    struct loop loop = { { send_bytes, receive_bytes }, { .env = &bench.env } };

    if (is_sent) OK(session_send(there, &loop.channel));
    OK(is_sent ? session_merge_sent(here, &loop.channel) : session_merge(here, there));
    assert_int_equal(loop.taken, spool_size(&loop.bytes));

    const uint64_t hash = fingerprint(here);
    spool_free(&loop.bytes);
    workbench_free(&bench);
    return hash;
}

static void compare(const char *algorithm)
{
    for (size_t i = 0; i < COUNT_OF(SHARES); i++)
        REQUIRE(merged(algorithm, SHARES[i], true) == merged(algorithm, SHARES[i], false),
                "%s differs on `%s`\n", algorithm, SHARES[i][1]);
}

TEST(sending_is_merging)
{
    for (const struct algorithm *const *each = algorithms; *each; each++) compare((*each)->name);
    for (size_t i = 0; i < COUNT_OF(VARIANTS); i++) compare(VARIANTS[i]);
}

int main(void)
{
    const struct CMUnitTest tests[] = { cmocka_unit_test(sending_is_merging) };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
