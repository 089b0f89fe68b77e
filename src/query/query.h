/* Questions about the graph, and their answers with how far they can be trusted. */
#pragma once

#include "session/session.h"

enum query {
    QUERY_COMPONENTS,
    QUERY_COMPONENT,
    QUERY_CONNECTED,
    QUERY_BIPARTITE,
    QUERY_KCONNECTED,
    QUERY_DIST,
    QUERY_CUT,
    QUERY_MINCUT,
    QUERY_STRENGTH,
    QUERY_MST,
    QUERY_SAMPLE,
    QUERY_ESTIMATE_COMPONENTS,
    QUERY_ESTIMATE_MST
};

struct question {
    id_list vertices;
    enum query query;
    uint32_t number;   /* K of kconnected, N of sample */
    double eps;        /* of an estimate */
    const char *using; /* NULL to let the session choose */
    const struct algorithm *const *extra_algorithms;
    struct observer *observer; /* hears the working */
};

static inline void question_free(struct question *question)
{
    VEC_FREE(&question->vertices);
}

struct answer {
    double value, low, high; /* 1 or 0 for a yes or no */
    double detail;           /* the largest component, the trees, a cut below K, or the probes */
    weir_guarantee guarantee;
    id_list vertices;
    edge_list edges;
    struct live *live; /* NULL for using=pass */
    bool started;
    uint64_t passes;
    char terms[100];
    char note[300];
};

/* `name` and `arguments` are as typed. The caller frees question->vertices. */
weir_status question_parse(const struct session *session, const char *name,
                           const char *const *arguments, size_t count, struct question *question);
weir_status session_ask(struct session *session, const struct question *question,
                        struct answer *answer);
void answer_free(struct answer *answer);

static inline const char *answer_using(const struct answer *answer)
{
    return answer->live ? answer->live->name : "pass";
}

static inline void answer_exactly(struct answer *answer, double value)
{
    answer->value = answer->low = answer->high = value;
}

const char *guarantee_name(weir_guarantee guarantee);

/* From answer_from: the summary holds too little to tell. */
#define CANNOT_TELL ((weir_status)66)

/* The ways to answer, between which session_ask chooses. */
weir_status answer_from(struct session *session, struct live *live, const struct question *question,
                        struct answer *answer);
weir_status answer_by_pass(struct session *session, const struct question *question,
                           struct answer *answer);
weir_status answer_by_probing(struct session *session, const struct graph *graph,
                              const struct question *question, struct answer *answer);
/* Tells question->observer the working behind an answer. */
weir_status explain_answer(struct session *session, const struct question *question,
                           const struct answer *answer);
