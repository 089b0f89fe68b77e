/* What the fuzz targets share: a small workbench that must end with nothing allocated. */
#pragma once

#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "command/handlers/catalog.h"
#include "command/lines.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Work that reports progress this often is slow but not wrong, so it is interrupted. */
static inline void count_progress(void *listener, const struct progress *progress)
{
    struct workbench *bench = listener;
    if (progress->done > 20000) bench->env.interrupted = true;
}

static inline void fuzz_begin(struct workbench *bench)
{
    workbench_init(bench);
    bench->env.on_warning = NULL;
    bench->env.on_progress = count_progress;
    bench->env.max_memory = 4 << 20;
    bench->env.threads = 1;
    if (workbench_open(bench) != WEIR_OK) abort();
}

static inline weir_status fuzz_run(struct workbench *bench, const char *text)
{
    OWNED(lines_free) struct lines lines = { bench, .silent = true, .keeps_result = true };
    return lines_run_text(&lines, text);
}

static inline void fuzz_end(struct workbench *bench)
{
    workbench_free(bench);
    if (bench->env.used) abort();
}
