/* Any bytes as a snapshot. The length and checksum are put right, so that the reader gets to see
 * them. */
#include "fuzz.h"

#include "session/snapshot.h"

static void use(struct workbench *bench)
{
    static const char *const commands[] = { "status",  "components", "add 1 2",   "dist 1 2",
                                            "mincut",  "mst",        "sample",    "add x 1 3",
                                            "del x 1", "fork copy",  "merge copy" };
    char line[100];
    EACH (live, &bench->current->session->lives) {
        snprintf(line, sizeof line, "edges %s", (*live)->name);
        (void)fuzz_run(bench, line);
    }
    for (size_t i = 0; i < COUNT_OF(commands); i++) (void)fuzz_run(bench, commands[i]);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    enum { TRAILER = 16 };
    struct workbench bench;
    struct session *session = NULL;
    uint64_t checksum = 0;
    fuzz_begin(&bench);
    struct spool spool = { .env = &bench.env };
    struct encoder out = { &spool, WEIR_OK };
    put_bytes(&out, data, size - MIN(size, TRAILER));
    put_u64(&out, spool_size(&spool) + TRAILER);
    (void)spool_hash(&spool, 0, spool_size(&spool), &checksum);
    put_u64(&out, checksum);
    if (snapshot_read(&spool, &session) == WEIR_OK &&
        seat_add(&bench, &session, &bench.current) == WEIR_OK)
        use(&bench);
    session_free(&session);
    spool_free(&spool);
    fuzz_end(&bench);
    return 0;
}
