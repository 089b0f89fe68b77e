/* Examining one student's file, in the process that has been started for it. */
#pragma once

#include "script/binding.h"
#include "script/classroom/judge.h"

struct exam {
    struct workbench *bench;
    struct task task;
    word_list paths;
    uint64_t seed;
    size_t most_bytes;
    bool weighted; /* the streams have weights */
};

/* The `work` of a job, with an exam as its context. lua/mark.lua says what it reports. */
void examine(void *context, size_t index, int channel);
