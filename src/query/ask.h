/* Asking a query: what every front end calls. */
#pragma once

#include "query/window.h"

struct request {
    const struct query *query;
    const char *const *arguments;
    size_t count;
    const struct options *options; /* made from query_options, perhaps with more after those */
    const struct algorithm *const *extra_algorithms; /* ends in NULL, or is NULL */
    bool exact_fallback; /* when no live summary can answer, take the cheapest exact way */
    const char *using;   /* in the place of the option, unless it is NULL */
    bool repeats; /* it will be asked again as the stream moves on, so storing beats passes */
    const struct stretch *window; /* under last=, its updates if the caller holds them; or NULL */
    struct observer *observer;
    struct row_sink *rows;
    struct refinement *refinement;
};

struct reply {
    struct answer answer;
    struct live *live; /* that answered; NULL if the stream was read */
    bool started;      /* it was started for this question, and stays live */
    uint64_t passes;
    struct session *window; /* that was asked instead, under last=; `live` is then one of its own */
    int64_t window_edges;
    char assumes[120]; /* what the answer takes on trust; empty if nothing */
};

/* Lists the query's own options and then those that all queries take, and returns their number. */
size_t query_options(const struct query *query, struct option options[MAX_OPTIONS + 1]);

/* `reply` starts zeroed, and must be freed even if this fails. A failure leaves the session as it
 * was. */
weir_status query_ask(struct session *session, const struct request *request, struct reply *reply);
/* Takes back what asking did to the session, for a caller that cannot use the reply after all. */
void reply_retract(struct session *session, struct reply *reply);
void reply_free(struct reply *reply);

/* Whether the summary might be the one to answer the request, at some position of the stream. */
bool may_answer(struct session *session, const struct request *request, const struct live *live);

/* Adds the answer in plain words. */
void reply_say(const struct query *query, const struct reply *reply, struct text *out);

static inline const char *reply_using(const struct reply *reply)
{
    return reply->live ? reply->live->name : "pass";
}
