/* Asking one question under many seeds, and holding the answers against the truth. */
#pragma once

#include "query/ask.h"

struct outcome {
    uint64_t seed;
    double value;     /* NAN if the summary declared a failure */
    double low, high; /* NAN if the answer claims no bounds */
};

struct trials {
    uint64_t first_seed, count; /* the caller sets these two */
    VEC(struct outcome) outcomes;
    double truth;          /* NAN if there is no exact way to it */
    bool by_chance;        /* some answer was not certain to be within its bounds */
    char using[NAME_SIZE]; /* who gave the last answer */
};

/* Each trial builds its summaries anew, in a pass, and drops them. The session keeps its own seed
 * and summaries. Free `trials` even if this fails. */
weir_status trials_make(struct session *session, const struct request *request,
                        struct trials *trials);
void trials_free(struct trials *trials);

/* Whether `value` lies in low..high, but for rounding. False if any of them is NAN. */
bool lies_within(double value, double low, double high);

/* Finds the answers that a typical trial could give and still have the truth within its bounds.
 * Both ends are NAN if no trial claims bounds. */
weir_status trials_band(struct env *env, const struct trials *trials, double *low, double *high);
