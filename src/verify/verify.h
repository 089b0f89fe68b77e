/* Holding a summary to its promise. The checks are plain on purpose, and share as little as they
 * can with the code that they check. They need the whole graph in memory, to compare with. */
#pragma once

#include "session/session.h"

struct check {
    const char *name;
    bool holds;
    bool is_error; /* `worst` measures how far off answers can be */
    double promised, worst;
    uint64_t tried;
    const char *unit;  /* of `tried` */
    char witness[400]; /* where the worst was found */
};

typedef VEC(struct check) check_list;

/* For the commands that take a number of `trials`. */
#define TRIALS_OPTION                                                                            \
    {                                                                                            \
        "trials", OPTION_WHOLE, NULL,                                                            \
            "how many sources, dropped edges or starting cuts each costly check tries", NULL, 1, \
            1e12                                                                                 \
    }

/* These two add to `checks`. A broken promise is a check that does not hold, and no failure.
 * `graph` is from session_graph. */
weir_status verify_stream(struct session *session, struct live *graph, check_list *checks);
/* `trials` limits the costly checks; 0 picks as many as take a second or two. */
weir_status verify_summary(struct session *session, struct live *graph, struct live *live,
                           uint64_t trials, check_list *checks);

/* What the checks share. G is the graph, and H the summary's edges. */
struct trial {
    struct env *env;
    const struct vertices *names;
    uint32_t vertices;
    int64_t edges;
    bool weighted;
    struct live *graph, *live;
    const edge_list *g, *h;
    struct promise promise;
    uint64_t trials;
    struct random random;
};

#define TRIAL_ENDS(trial, edge) LABEL((trial)->names, (edge).u), LABEL((trial)->names, (edge).v)
#define WITNESS(check, ...) snprintf((check)->witness, sizeof(check)->witness, __VA_ARGS__)

/* How many tries to make, when each costs about `cost` steps and there are `all` to choose from. */
static inline uint64_t trial_count(const struct trial *trial, double cost, uint64_t all)
{
    const uint64_t affordable = (uint64_t)fmax(1e8 / (cost + 1), 8);
    return MIN(all, trial->trials ? trial->trials : affordable);
}

weir_status check_stretch(struct trial *trial, struct check *check);
weir_status check_girth(struct trial *trial, struct check *check);
weir_status check_cuts(struct trial *trial, struct check *check);
weir_status check_small_cuts(struct trial *trial, struct check *check);
