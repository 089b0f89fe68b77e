/* How much of the machine this process may use. */
#pragma once

#include <stdint.h>

struct machine {
    uint64_t memory; /* in bytes */
    unsigned cores;  /* at least 1 */
};

/* The hardware, less what the process's affinity and control groups (version 1 or 2) withhold.
 * /proc and /sys are looked for under `root`, which is "" except in tests. It cannot fail: a limit
 * that cannot be read is no limit. */
struct machine machine_measure(const char *root);
