/* Holding a list of edges to the promise that some other algorithm makes. */
#pragma once

#include "verify/verify.h"

/* What is asked of the students: to do what this algorithm does with these options. */
struct task {
    const struct algorithm *algorithm;
    struct options options;
    struct promise promise; /* on an empty stream */
    bool by_chance;         /* a right answer to it may fail under some seeds */
};

/* Fills in the rest from the first two fields. Fails if the algorithm promises nothing that a list
 * of edges can be held to. */
weir_status task_prepare(struct env *env, struct task *task);

struct ruling {
    char fault[MESSAGE_SIZE]; /* empty if the promise is kept */
    double most_edges;        /* the algorithm's bound, or else twice what it keeps, plus n */
    uint32_t passes;          /* that the algorithm took */
};

/* `session` has the stream, and no summaries. */
weir_status task_judge(const struct task *task, struct session *session, const edge_list *kept,
                       struct ruling *ruling);
