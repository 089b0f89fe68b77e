/* Verifying a whole session: what the `verify` command and weir_verify() share. */
#pragma once

#include "verify/verify.h"

/* A check, and whom it is about: a summary, or "stream". The name belongs to the session. */
struct finding {
    const char *summary;
    struct check check;
};

typedef VEC(struct finding) finding_list;

/* trials= and strict=. */
extern const struct option verify_options[];

/* Appends the checks of the stream's deletions, if it has some, and then those of the summary
 * `only`, or with NULL of each that is not stale. It holds the whole graph in memory meanwhile. */
weir_status verify_session(struct session *session, const char *only, const struct options *options,
                           finding_list *findings);

/* NULL if they all hold. */
const struct finding *first_broken(const finding_list *findings);
/* Fails with the counterexample of the first that is broken, unless the options say strict=off. */
weir_status verify_verdict(struct env *env, const struct options *options,
                           const finding_list *findings);
