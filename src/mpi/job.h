/* What weir-mpi has been asked to do, and this rank's part in it. */
#pragma once

#include "command/lines.h"

/* A file, and the key=value words that followed it. */
struct input_file {
    const char *path;
    char **options;
    size_t option_count;
};

struct job {
    struct workbench bench;
    int rank, ranks;
    word_list run;  /* the `run` command */
    word_list feed; /* the options for every file */
    VEC(struct input_file) files;
    const char *save;
    bool tapeless;
    const char *help;   /* to print, instead of doing anything */
    uint64_t sent;      /* bytes, to the rank above */
    uint64_t *sent_by;  /* on rank 0: the same for each rank */
    weir_status saving; /* on rank 0: how that ended */
};

/* Fills in the job from the command line, which it points into and may change. */
weir_status job_read(struct job *job, char **arguments);
